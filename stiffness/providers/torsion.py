"""What a torsion provider must offer. Arguments are one-dimensional arrays of one length."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

from stiffness.inputs.arrays import Array, Mask
from stiffness.sections.cracks import Crack, CrackField
from stiffness.sections.reinforcement import Bar
from stiffness.sections.section import Section

THRESHOLD = 0.25
"""Below this share of the cracking torque, torsion does not matter for strength (ACI 318-19, 22.7.4)."""


@dataclass(frozen=True)
class TorsionCheck:
    """How the torque passes a normal crack at each station; all zero where there is no crack."""

    use: Array
    """The utilisation: the torque divided by the torsional strength at the crack."""
    dowel_share: Array
    """The bars' share of the torque."""
    dowel_force: Array
    """The largest resultant on any one bar, N."""


@dataclass(frozen=True)
class CrackTorsion:
    """How one torque passes one fully formed crack, solved directly."""

    GJ: float
    """The secant stiffness, N m2."""
    GJ_cut: float
    """The stiffness with the bars cut and no diagonal cracks, N m2."""
    bars: tuple[Bar, ...]
    """The bars that the crack crosses."""
    dowel_forces: Array
    """The force on each of those bars along y and z, with the torque's sign, N: (bars, 2)."""
    dowel_share: float
    """The bars' share of the torque."""
    torsion_limit: float
    """The torque at which the uncracked zone fails in torsion, N m."""
    shear_limit: float
    """The torque at which the uncracked zone shears off, N m; infinite where no dowel acts."""

    @property
    def strength(self) -> float:
        """The lesser of the two limits, N m."""
        return min(self.torsion_limit, self.shear_limit)


class TorsionLaw(ABC):
    """One section's torsional stiffness under one provider.

    Arguments are one-dimensional arrays of one length, with a value for each station. Only `GJ` must be
    written; the other methods have working defaults.
    """

    @abstractmethod
    def GJ(self, torque: Array, cracks: CrackField) -> Array:
        """The secant torsional stiffness, N m2.

        It must be finite and continuous, the same for either sign of the torque, and never rise with it.

        Args:
            torque: The torque, N m.
            cracks: The normal (bending) cracks at each station.
        """

    def combined_GJ(self, torque: Array, equivalent: Array, cracks: CrackField) -> Array:
        """`GJ` where shear and axial force act too, N m2. By default it is `GJ` at the equivalent torque.

        Args:
            torque: The magnitude of the torque, N m.
            equivalent: The pure torque that comes as near to diagonal cracking as all the forces do, N m.
            cracks: The normal (bending) cracks at each station.
        """
        return self.GJ(equivalent, cracks)

    def combined_warnings(self, torque: Array, equivalent: Array, cracks: CrackField) -> dict[str, Mask]:
        """`warnings` where shear and axial force act too.

        Args:
            torque: The magnitude of the torque, N m.
            equivalent: The pure torque that comes as near to diagonal cracking as all the forces do, N m.
            cracks: The normal (bending) cracks at each station.
        """
        return self.warnings(torque, cracks)

    def warning_ratios(self, torque: Array, equivalent: Array, cracks: CrackField) -> dict[str, Array]:
        """How far the warnings' limits are passed: by warning code, each value divided by its limit.

        Args:
            torque: The magnitude of the torque, N m.
            equivalent: The pure torque that comes as near to diagonal cracking as all the forces do, N m.
            cracks: The normal (bending) cracks at each station.
        """
        return {}

    @property
    def interacts(self) -> bool:
        """Whether the forces crack a beam together under this law; false for one that ignores cracks."""
        return True

    @property
    def cracking_torque(self) -> float:
        """The torque at which diagonal cracks open, N m; infinite for a law without them."""
        return math.inf

    @property
    def failure_torque(self) -> float:
        """The torque that the section cannot carry at any twist, N m; infinite if the law sets none."""
        return math.inf

    def check(self, torque: Array, cracks: CrackField) -> TorsionCheck | None:
        """Strength and dowel action, or None for a law that models neither.

        Args:
            torque: The torque, N m.
            cracks: The normal (bending) cracks at each station.
        """
        return None

    def warnings(self, torque: Array, cracks: CrackField) -> dict[str, Mask]:
        """What a user should know at these final forces, each text with the stations that it may concern.

        Args:
            torque: The torque, N m.
            cracks: The normal (bending) cracks at each station.
        """
        return {}

    def at_crack(self, crack: Crack, torque: float) -> CrackTorsion | None:
        """Everything about one crack under one torque, or None for a law that does not model cracks.

        Args:
            crack: The normal crack, with its face, height and spacing.
            torque: The torque, N m.
        """
        return None

    def with_surveyed(self, cracks: tuple[Crack, ...]) -> "TorsionLaw":
        """The law for a member that has these cracks, which it may solve exactly instead of interpolating.

        Args:
            cracks: The surveyed cracks, which are there whatever the forces.
        """
        return self

    def with_moving_tip(self) -> "TorsionLaw":
        """The law for a prestressed member, where crack height differs at every station and sets the spacing.

        A law whose cracks are costly may solve fewer of them.
        """
        return self


class TorsionProvider(ABC):
    """A method for torsional stiffness, with its options."""

    @abstractmethod
    def law(self, section: Section) -> TorsionLaw:
        """Set up the law; leave costly work on a crack until a station has that crack.

        Args:
            section: The concrete section. Under creep, it comes at its effective modulus.
        """
