"""The `fibre` bending provider: the deformation method, through yield to failure."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Literal, get_args

import numpy as np

from stiffness.bending.aci318 import Aci318Law
from stiffness.bending.ec2 import LONG_TERM_BETA, Ec2Law
from stiffness.bending.fibre_curve import Curve, crack_curve, past_ultimate
from stiffness.inputs.arrays import Array, Indices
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

_AXIAL_STEP = 0.004
"""Curves are tabulated at multiples of this share of fc A."""
MOST_COMPRESSION = 0.6


@dataclass(frozen=True)
class _Law(BendingLaw):
    section: Section
    options: "Fibre"
    fc: float
    linear: Ec2Law | Aci318Law
    """The law whose state II the curve at a crack replaces."""
    _tabulated: dict[tuple[Face, int], Curve | None] = field(default_factory=dict, compare=False)

    def EI(self, moment: Array, axial: Array) -> Array:
        EI = np.empty(len(moment))
        # A zero moment takes the slope at the origin, in sagging.
        for face, opens in zip(FACES, (moment >= 0, moment < 0), strict=True):
            opening, force = np.abs(moment[opens]), axial[opens]
            EI[opens] = self.softened_EI(face, opening, force, stress_level(self, face, opening, force))
        return EI

    def softened_EI(self, face: Face, opening: Array, axial: Array, level: Array) -> Array:
        """Between the uncracked section and that at a crack (EN 1992-1-1, eq. 7.18)."""
        zeta = self.linear.distribution(face, level, axial) if self.options.tension else np.ones(len(level))
        uncracked = 1 / self.uncracked_EI()
        EI = np.full(len(opening), self.uncracked_EI())
        index = np.flatnonzero(zeta)
        if len(index):
            at_crack = self._flexibility(face, np.maximum(opening[index], 1e-9), axial[index])
            cracked = np.clip(at_crack, uncracked, 1e6 * uncracked)
            EI[index] = 1 / (uncracked + zeta[index] * (cracked - uncracked))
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
        onset = np.maximum(self.cracking_moment(face, axial) * self.options.tension, 1e-12)
        first, last = np.maximum(self._landmarks(face, axial), onset)
        return BendingLimits(
            first, self._curvature(face, first, axial), last, self._curvature(face, last, axial)
        )

    def _curvature(self, face: Face, moment: Array, axial: Array) -> Array:
        return moment / self.softened_EI(face, moment, axial, stress_level(self, face, moment, axial))

    def _flexibility(self, face: Face, moment: Array, axial: Array) -> Array:
        """Curvature divided by moment, at a crack."""
        first, last = self._landmarks(face, axial)
        flexibility = np.zeros(len(moment))
        for curve, index, weight in self._curves(face, axial):
            # Neighbouring curves are read at the same stage of their way to yield and on to failure.
            own_first, own_last = _marks(curve, self._least)
            m, a, b = moment[index], first[index], last[index]
            plastic = own_first + (m - a) / (b - a) * (own_last - own_first)
            own = np.where(m <= a, m * own_first / a, np.where(m < b, plastic, m * own_last / b))
            flexibility[index] += weight * (
                _on_curve(curve, own) / own if curve else 1e6 / self.section.EI_uncracked
            )
        return flexibility

    @property
    def _least(self) -> float:
        return 1e-9 * self.fc * self.section.shape.area * self.section.shape.height

    def _landmarks(self, face: Face, axial: Array) -> Array:
        """(2, stations): the yield and the ultimate moment at a crack."""
        marks = np.zeros((2, len(axial)))
        for curve, index, weight in self._curves(face, axial):
            marks[:, index] += np.array(_marks(curve, self._least))[:, None] * weight
        return marks

    def _curves(
        self, face: Face, axial: Array
    ) -> Iterator[tuple[Curve | None, Indices | slice, Array | float]]:
        """The tabulated curves on either side of each station's axial force, with their weights."""
        squash = self.fc * self.section.shape.area
        if not len(axial):
            return
        if axial.min() < -MOST_COMPRESSION * squash:
            raise InputError(
                f"an axial compression of {-axial.min() / squash:.2f} fc A is beyond the fibre law's "
                f"range of {MOST_COMPRESSION} fc A; such a member is a column, not a beam"
            )
        if not axial.any():
            yield self._curve(face, 0), slice(None), 1.0
            return
        steps = np.minimum(axial / squash, 1) / _AXIAL_STEP
        for node in range(int(np.floor(steps.min())), int(np.ceil(steps.max())) + 1):
            index = np.flatnonzero(np.abs(steps - node) < 1 - 1e-9)
            if len(index):
                yield self._curve(face, node), index, 1 - np.abs(steps[index] - node)

    def _curve(self, face: Face, node: int) -> Curve | None:
        if (face, node) not in self._tabulated:
            axial = node * _AXIAL_STEP * self.fc * self.section.shape.area
            curve = crack_curve(self.section, face, axial, self.fc, self.options.steel_strain)
            self._tabulated[face, node] = curve
        return self._tabulated[face, node]


def _marks(curve: Curve | None, least: float) -> tuple[float, float]:
    last = max(float(curve.moment[-1]), least) if curve else least
    return float(np.clip(curve.yield_moment if curve else 0, 1e-3 * last, (1 - 1e-9) * last)), last


def _on_curve(curve: Curve, moment: Array) -> Array:
    """The curvature for any moment: the curve goes on past failure, so that the loop can converge."""
    beyond = past_ultimate(moment / curve.moment[-1])
    return np.asarray(np.interp(moment, curve.moment, curve.curvature) * beyond)


@dataclass(frozen=True)
class Fibre(BendingProvider):
    """Plane sections with EN 1992's nonlinear concrete and steel that yields."""

    tension: bool = True
    """Count the concrete in tension, before cracking and between cracks."""
    beta: float | None = None
    """As for `ec2`."""
    steel_strain: float = BREAKING_STRAIN
    """At which the bars break."""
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
        return _Law(section, self, section.concrete.fc, linear)

    def long_term(self) -> BendingProvider:
        unset = self.beta is None and self.stiffening == "ec2"
        return replace(self, beta=LONG_TERM_BETA) if unset else self

    def multiplier_choice(self) -> str | None:
        unset = self.beta is None and self.stiffening == "ec2" and self.tension
        return '{ name = "fibre", stiffening = "aci318" }' if unset else None
