"""Moment against curvature at a crack under any axial force, interpolated between tabulated curves."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from stiffness.bending.fibre_curve import Curve, crack_curve
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import InputError
from stiffness.sections.reinforcement import Face
from stiffness.sections.section import Section

MOST_COMPRESSION = 0.6
"""An axial compression above this share of fc A is refused."""
MOST_SOFTENING = 1e6
"""A section's flexibility at a crack is at most this multiple of the uncracked one."""
_AXIAL_STEP = 0.004
"""Curves are tabulated at multiples of this share of fc A."""


@dataclass(frozen=True)
class CurveFamily:
    """One section's curves at steps of the axial force. Each is worked out when it is first needed."""

    section: Section
    fc: float
    """The concrete's compressive strength, Pa."""
    steel_strain: float
    """The strain at which the bars break."""
    _tabulated: dict[tuple[Face, int], Curve | None] = field(default_factory=dict, compare=False)

    def limit_moments(self, face: Face, axial: Array) -> Array:
        """The yield moment and the ultimate one at a crack, N m: (2, stations)."""
        moments = np.zeros((2, len(axial)))
        for curve, index, weight in self._neighbours(face, axial):
            moments[:, index] += np.array(self._limits_of(curve))[:, None] * weight
        return moments

    def flexibility(self, face: Face, moment: Array, axial: Array) -> Array:
        """The curvature at a crack divided by the moment, a magnitude that puts `face` in tension."""
        yield_moment, ultimate_moment = self.limit_moments(face, axial)
        flexibility = np.zeros(len(moment))
        for curve, index, weight in self._neighbours(face, axial):
            if curve is None:
                flexibility[index] += weight * (MOST_SOFTENING / self.section.EI_uncracked)
                continue
            on_curve = self._matching_moment(
                curve, moment[index], yield_moment[index], ultimate_moment[index]
            )
            flexibility[index] += weight * (curve.curvature_at(on_curve) / on_curve)
        return flexibility

    def _matching_moment(
        self, curve: Curve, moment: Array, yield_moment: Array, ultimate_moment: Array
    ) -> Array:
        """The moment on `curve` that is as far on the way to yield, or on to failure, as each station's."""
        curve_yield, curve_ultimate = self._limits_of(curve)
        elastic = moment * curve_yield / yield_moment
        plastic_share = (moment - yield_moment) / (ultimate_moment - yield_moment)
        plastic = curve_yield + plastic_share * (curve_ultimate - curve_yield)
        failed = moment * curve_ultimate / ultimate_moment
        return np.where(moment <= yield_moment, elastic, np.where(moment < ultimate_moment, plastic, failed))

    def _limits_of(self, curve: Curve | None) -> tuple[float, float]:
        """A curve's yield and ultimate moments, kept positive and apart so that they can divide."""
        least = 1e-9 * self.fc * self.section.shape.area * self.section.shape.height
        ultimate_moment = max(float(curve.moment[-1]), least) if curve else least
        yield_moment = curve.yield_moment if curve else 0
        yield_moment = np.clip(yield_moment, 1e-3 * ultimate_moment, (1 - 1e-9) * ultimate_moment)
        return float(yield_moment), ultimate_moment

    def _neighbours(
        self, face: Face, axial: Array
    ) -> Iterator[tuple[Curve | None, Indices | slice, Array | float]]:
        """The curves on either side of the axial forces, each with its stations and its weight at them."""
        squash_load = self.fc * self.section.shape.area
        if not len(axial):
            return
        if axial.min() < -MOST_COMPRESSION * squash_load:
            raise InputError(
                f"an axial compression of {-axial.min() / squash_load:.2f} fc A is beyond the fibre law's "
                f"range of {MOST_COMPRESSION} fc A; such a member is a column, not a beam"
            )
        if not axial.any():
            yield self._curve(face, 0), slice(None), 1.0
            return
        steps = np.minimum(axial / squash_load, 1) / _AXIAL_STEP
        for step in range(int(np.floor(steps.min())), int(np.ceil(steps.max())) + 1):
            index = np.flatnonzero(np.abs(steps - step) < 1 - 1e-9)
            if len(index):
                yield self._curve(face, step), index, 1 - np.abs(steps[index] - step)

    def _curve(self, face: Face, step: int) -> Curve | None:
        if (face, step) not in self._tabulated:
            axial = step * _AXIAL_STEP * self.fc * self.section.shape.area
            self._tabulated[face, step] = crack_curve(self.section, face, axial, self.fc, self.steel_strain)
        return self._tabulated[face, step]
