"""What a bending provider must offer.

Moments are sagging positive and refer to the centroid of the uncracked transformed section; axial force is
tension positive and acts there. Arguments are one-dimensional arrays of one length.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.sections.reinforcement import SIGNS, Face
from stiffness.sections.section import Section

BREAKING_STRAIN = 0.05
"""The strain at which bars break, by default."""
_HIGHEST_CRACKING_MOMENT_NM = 1e12
"""This stands in for the infinite cracking moment of a law that never cracks."""


@dataclass(frozen=True)
class BendingLimits:
    """First yield and failure with one face in tension, as magnitudes."""

    yield_moment: Array
    """The moment at first yield, N m."""
    yield_curvature: Array
    """The curvature at first yield, 1/m."""
    ultimate_moment: Array
    """The moment at failure, N m."""
    ultimate_curvature: Array
    """The curvature at failure, 1/m."""


class BendingLaw(ABC):
    """One section's bending stiffness under one provider.

    Arguments are one-dimensional arrays of one length, with a value for each station. Only `EI` and
    `cracking_moment` must be written; the other methods have working defaults.
    """

    @abstractmethod
    def EI(self, moment: Array, axial: Array) -> Array:
        """The secant bending stiffness, N m2.

        It must be positive, finite and continuous, and give a curvature that rises with the moment.

        Args:
            moment: The bending moment, sagging positive, N m.
            axial: The axial force, tension positive, N.
        """

    @abstractmethod
    def cracking_moment(self, face: Face, axial: Array) -> Array:
        """Magnitude of the moment at which this law cracks a face, N m; negative if tension alone does.

        Args:
            face: The face in tension.
            axial: The axial force, tension positive, N.
        """

    def limits(self, face: Face, axial: Array) -> BendingLimits | None:
        """Yield and failure, or None for a law whose steel stays linear.

        Args:
            face: The face in tension.
            axial: The axial force, tension positive, N.
        """
        return None

    def softened_EI(self, face: Face, opening: Array, axial: Array, level: Array) -> Array:
        """`EI` where torque or an earlier load has cracked a section further than its moment would, N m2.

        By default it is `EI` at the moment that cracks the face as far, short of yield.

        Args:
            face: The face that the moment puts in tension.
            opening: The moment's magnitude, N m.
            axial: The axial force, tension positive, N.
            level: The face's tension, uncracked, divided by its strength: M/Mcr in pure bending.
        """
        equivalent = np.maximum(moment_at_level(self, face, level, axial), 0)
        if limits := self.limits(face, axial):
            equivalent = np.maximum(np.minimum(equivalent, limits.yield_moment), opening)
        return self.EI(SIGNS[face] * equivalent, axial)

    def remembered_level(self, level: Array) -> Array:
        """The stress level that stands for the cracks of an earlier load.

        By default it is that load's own level. A law that smooths a jump at Mcr may raise it, so that old
        cracks take the whole jump.

        Args:
            level: The earlier load's tension in the face, uncracked, divided by its strength.

        Returns:
            The ratio to give `softened_EI`.
        """
        return level

    def uncracked_EI(self) -> float:
        """This law's EI in state I, N m2.

        Shrinkage curvature measures from it how far a section has cracked.
        """
        return float(self.EI(np.zeros(1), np.zeros(1))[0])

    def cracked_share(self, face: Face, level: Array, axial: Array, cracked_EI: Array) -> Array | None:
        """The share of state II in the curvature of a section with tendons.

        None, the default, takes the share that `softened_EI` shows without the tendons' steel.

        Args:
            face: The face in tension.
            level: The face's tension, uncracked, divided by its strength.
            axial: The axial force with the tendons' compression, tension positive, N.
            cracked_EI: The bending stiffness in state II, with the tendons, N m2.
        """
        return None

    def centroid_shift(self) -> float:
        """How far the centroid of this law's state I lies above that of the transformed section, m."""
        return 0.0

    def breaking_strain(self) -> float | None:
        """The strain at which the bars break, in a law whose steel yields. Tendons then yield too."""
        return BREAKING_STRAIN if self.limits("bottom", np.zeros(1)) else None

    def yielding_choice(self) -> str:
        """The `bending` setting that adds yield to this law, as a warning should advise it."""
        return '"fibre"'


class BendingProvider(ABC):
    """A method for bending stiffness, with its options."""

    @abstractmethod
    def law(self, section: Section) -> BendingLaw:
        """Do the work that depends on the section alone.

        Args:
            section: The concrete section. Under creep, it comes at its effective modulus.
        """

    def long_term(self) -> "BendingProvider":
        """The provider to use where there is creep or shrinkage."""
        return self

    def multiplier_choice(self) -> str | None:
        """The `bending` setting to advise, where this one is too stiff for ACI 318's multiplier."""
        return None

    def softens_when_cracked(self) -> bool:
        """Whether cracks lower EI. If not, no check that depends on them passes in a cracked structure."""
        return True


def unloaded_cracking_moment(law: BendingLaw, face: Face) -> float:
    """The cracking moment without axial force, N m: positive and finite under any law."""
    cracking_moment = float(law.cracking_moment(face, np.zeros(1))[0])
    return min(max(cracking_moment, 1e-9), _HIGHEST_CRACKING_MOMENT_NM)


def stress_level(law: BendingLaw, face: Face, opening: Array, axial: Array) -> Array:
    """A face's normal stress, uncracked, divided by its strength. `opening` puts it in tension."""
    pure_cracking_moment = unloaded_cracking_moment(law, face)
    if not axial.any():
        return opening / pure_cracking_moment
    return 1 + (opening - _finite_cracking_moment(law, face, axial)) / pure_cracking_moment


def moment_at_level(law: BendingLaw, face: Face, level: Array, axial: Array) -> Array:
    """The moment that takes a face to this stress level, N m: the inverse of `stress_level`."""
    pure_cracking_moment = unloaded_cracking_moment(law, face)
    if not axial.any():
        return level * pure_cracking_moment
    return _finite_cracking_moment(law, face, axial) + (level - 1) * pure_cracking_moment


def _finite_cracking_moment(law: BendingLaw, face: Face, axial: Array) -> Array:
    return np.minimum(law.cracking_moment(face, axial), _HIGHEST_CRACKING_MOMENT_NM)
