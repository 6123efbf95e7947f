"""The `fibre` bending provider: the deformation method, through yield to failure."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

import numpy as np

from stiffness.bending.aci318 import Aci318Law
from stiffness.bending.ec2 import LONG_TERM_BETA, Ec2Law
from stiffness.bending.fibre_curve_family import MOST_SOFTENING, CurveFamily
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError, unknown
from stiffness.inputs.validation import require_plausible, require_switch
from stiffness.providers.bending import (
    BREAKING_STRAIN,
    BendingLaw,
    BendingLimits,
    BendingProvider,
    stress_level,
)
from stiffness.sections.reinforcement import FACES, Face
from stiffness.sections.section import Section

Stiffening = Literal["ec2", "aci318", "branson"]


@dataclass(frozen=True)
class FibreLaw(BendingLaw):
    """The curvature at a crack from the fibres, with a linear law's tension stiffening between cracks."""

    options: "Fibre"
    curves: CurveFamily
    linear: Ec2Law | Aci318Law
    """The law whose state II the curve at a crack replaces."""

    def EI(self, moment: Array, axial: Array) -> Array:
        EI = np.empty(len(moment))
        # A zero moment takes the slope at the origin, in sagging.
        for face, opens in zip(FACES, (moment >= 0, moment < 0), strict=True):
            EI[opens] = self._first_loading_EI(face, np.abs(moment[opens]), axial[opens])
        return EI

    def softened_EI(self, face: Face, opening: Array, axial: Array, level: Array) -> Array:
        """The EI between that of the uncracked section and that at a crack (EN 1992-1-1, eq. 7.18)."""
        zeta = self.linear.distribution(face, level, axial) if self.options.tension else np.ones(len(level))
        EI = np.full(len(opening), self.uncracked_EI())
        index = np.flatnonzero(zeta)
        if len(index):
            uncracked_flexibility = 1 / self.uncracked_EI()
            at_crack = self.curves.flexibility(face, np.maximum(opening[index], 1e-9), axial[index])
            at_crack = np.clip(at_crack, uncracked_flexibility, MOST_SOFTENING * uncracked_flexibility)
            EI[index] = 1 / (uncracked_flexibility + zeta[index] * (at_crack - uncracked_flexibility))
        return EI

    def cracking_moment(self, face: Face, axial: Array) -> Array:
        return self.linear.cracking_moment(face, axial)

    def remembered_level(self, level: Array) -> Array:
        return self.linear.remembered_level(level)

    def uncracked_EI(self) -> float:
        return self.linear.uncracked_EI()

    def cracked_share(self, face: Face, level: Array, axial: Array, cracked_EI: Array) -> Array:
        if not self.options.tension:
            return np.ones(len(level))
        return self.linear.cracked_share(face, level, axial, cracked_EI)

    def centroid_shift(self) -> float:
        return self.linear.centroid_shift()

    def breaking_strain(self) -> float:
        return self.options.steel_strain

    def limits(self, face: Face, axial: Array) -> BendingLimits:
        # A section that is weaker cracked than uncracked fails as it cracks.
        cracking_moment = np.maximum(self.cracking_moment(face, axial) * self.options.tension, 1e-12)
        yield_moment, ultimate_moment = np.maximum(self.curves.limit_moments(face, axial), cracking_moment)
        return BendingLimits(
            yield_moment=yield_moment,
            yield_curvature=self._curvature(face, yield_moment, axial),
            ultimate_moment=ultimate_moment,
            ultimate_curvature=self._curvature(face, ultimate_moment, axial),
        )

    def _curvature(self, face: Face, moment: Array, axial: Array) -> Array:
        return moment / self._first_loading_EI(face, moment, axial)

    def _first_loading_EI(self, face: Face, opening: Array, axial: Array) -> Array:
        return self.softened_EI(face, opening, axial, stress_level(self, face, opening, axial))


@dataclass(frozen=True)
class Fibre(BendingProvider):
    """Plane sections with EN 1992's nonlinear concrete and steel that yields."""

    tension: bool = True
    """Whether to count the concrete in tension, before cracking and between cracks."""
    beta: float | None = None
    """The factor for the load's duration, as for `ec2`."""
    steel_strain: float = BREAKING_STRAIN
    """The strain at which the bars break."""
    stiffening: Stiffening = "ec2"
    """Whose cracking moment and tension stiffening to take: "ec2", "aci318" or "branson"."""

    def __post_init__(self) -> None:
        require_switch(self.tension, "tension")
        if self.stiffening not in get_args(Stiffening):
            raise unknown("tension stiffening", self.stiffening, get_args(Stiffening), "stiffening")
        if self.beta is not None:
            require_plausible(self.beta, 0, 1, "", "beta")
            if self.stiffening != "ec2":
                raise InputError('belongs to stiffening = "ec2"; leave it out', "beta")
        require_plausible(self.steel_strain, 0.005, 0.3, "", "steel_strain")

    def law(self, section: Section) -> BendingLaw:
        if section.concrete.fc is None:
            raise InputError("the fibre law needs the compressive strength; give fc or a grade", "concrete")
        linear: Ec2Law | Aci318Law
        if self.stiffening == "ec2":
            linear = Ec2Law(section, 1.0 if self.beta is None else self.beta)
        else:
            linear = Aci318Law(section, self.stiffening == "branson")
        return FibreLaw(self, CurveFamily(section, section.concrete.fc, self.steel_strain), linear)

    def long_term(self) -> BendingProvider:
        default_beta = self.beta is None and self.stiffening == "ec2"
        return replace(self, beta=LONG_TERM_BETA) if default_beta else self

    def multiplier_choice(self) -> str | None:
        default_beta = self.beta is None and self.stiffening == "ec2" and self.tension
        return '{ name = "fibre", stiffening = "aci318" }' if default_beta else None
