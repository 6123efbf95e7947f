"""What cracks and yield add to the curvature of a slab, under its whole moment tensor.

The equations are in docs/theory/slabs.md. Everything here is for one face. A "level" is a moment divided by
the cracking moment, positive where it puts that face in tension. Curvatures are divided by the curvature at
cracking. Direction 1 is that of the strip's own bars, and 2 that of the bars that cross them.
"""

from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array, Indices
from stiffness.response import tensors
from stiffness.response.crack_fronts import CrackFronts
from stiffness.response.strip_curves import FaceCurves

_REOPENING_LEVEL = 0.05
"""An old crack has its whole shrinkage curvature from this level on; at zero it is closed."""
_DISTINCT_LEVELS = 0.1
"""Principal levels that are this far apart each have their own crack front."""
_TINY = 1e-300
"""Added to a divisor, so that zero divided by zero is zero."""


@dataclass(frozen=True, eq=False)
class PlateFace:
    """One face of a slab at some stations. Tensors are in the strip's axes, unless they are in the bars'."""

    curves: FaceCurves
    strips: Indices
    """The strips whose curves stand for the bars of directions 1 and 2: (2, stations)."""
    to_bars: Array | None
    """The transformation of a moment into the axes of the bars; None if those are the strip's axes."""
    memory: Array | None = None
    """The envelope of earlier levels, and that of earlier `overload`: (2, 3, stations)."""
    fronts: CrackFronts | None = None
    """Where the cracked lengths end, for the major principal level and the minor: (2, stations)."""

    def part(self, index: Indices | slice) -> "PlateFace":
        """This face at some of its stations."""
        to_bars = None if self.to_bars is None else self.to_bars[..., index]
        memory = None if self.memory is None else self.memory[..., index]
        fronts = None if self.fronts is None else self.fronts.part(index)
        return PlateFace(self.curves, self.strips[:, index], to_bars, memory, fronts)

    def softened(self, level: Array) -> Indices:
        """The stations at which `curvature` may not be zero."""
        peak = tensors.largest(level)
        if self.memory is not None:
            peak = np.where(peak > 0, np.maximum(peak, tensors.largest(self.memory[0])), 0)
        onset = self.curves.onset[self.strips].min(axis=0)
        if self.fronts is not None:
            onset = np.minimum(onset, np.maximum(self.fronts.onset.min(axis=0), 0))
        return np.flatnonzero(peak > onset)

    def curvature(self, level: Array) -> Array:
        """The curvature that cracks and yield add, in the strip's axes: (3, stations)."""
        in_bars = tensors.transformed(self.to_bars, level)
        curvature = self._from_cracks(level, in_bars)
        if self.curves.plastic is not None:
            curvature += self.from_yield(level)
        if self.to_bars is None:
            return curvature
        # Curvatures change axes so that the moments do the same work; twist counts twice in that.
        curvature[2] *= 2
        curvature = tensors.transformed(self.to_bars.swapaxes(0, 1), curvature)
        curvature[2] /= 2
        return curvature

    def peak(self, level: Array) -> Array:
        """The tensor that has cracked the face: the envelope of this level and the earlier ones."""
        return (
            tensors.positive_part(level) if self.memory is None else tensors.envelope(self.memory[0], level)
        )

    def most_flexibility(self, level: Array) -> Array:
        """The most that cracks and yield add to the flexibility in any direction."""
        cracked, plastic = self.curves.cracked, self.curves.plastic
        own_strip, crossing_strip = self.strips
        peaks = np.maximum(tensors.principal(self.peak(level))[0], 0)
        by_strip = [cracked.at(strip, self._softening_level(strip, peaks)) for strip in self.strips]
        from_cracks: Array = np.vstack(by_strip).max(axis=0)
        if plastic is None:
            return from_cracks
        peak_overload = self._peak_overload(self.overload(level))
        overload = np.maximum(tensors.largest(peak_overload), 1)
        logarithm = np.maximum(plastic.at(own_strip, overload), plastic.at(crossing_strip, overload))
        return from_cracks + np.expm1(logarithm)

    def overload(self, level: Array) -> Array:
        """The bars' moments divided by their yield moments. A principal value of 1 is Johansen's limit."""
        return np.asarray(tensors.transformed(self.to_bars, level) / self._yield_scale())

    def bar_levels(self, level: Array) -> Array:
        """The level in pure bending that would stress each set of bars as much: (2, stations).

        It is Wood and Armer's, but no more than what the slab's margin against yield leaves to those bars.
        """
        in_bars = tensors.transformed(self.to_bars, level)
        wood_armer = in_bars[:2] + np.abs(in_bars[2])
        johansen = tensors.largest(self.overload(level)) * self.curves.first_yield[self.strips]
        return np.asarray(np.maximum(np.minimum(wood_armer, johansen), 0))

    def from_yield(self, level: Array) -> Array:
        """The plastic curvature, normal to the yield surface, in the bars' axes: (3, stations)."""
        curvature = np.zeros(level.shape)
        overload = self.overload(level)
        peak = self._peak_overload(overload)
        index = np.flatnonzero(tensors.largest(peak) > 1)
        if self.curves.plastic is None or not len(index):
            return curvature
        yielded = self.part(index)
        values, axis = tensors.principal(peak[:, index])
        shares = yield_shares(values, axis)
        logarithms = [self.curves.plastic.at(strip, np.maximum(values, 1)) for strip in yielded.strips]
        mean_logarithm = shares[0] * logarithms[0] + shares[1] * logarithms[1]
        flexibility = tensors.composed(np.expm1(mean_logarithm), axis)
        flow = tensors.product(flexibility, tensors.positive_part(overload[:, index]))
        scale = yielded._yield_scale()
        mean_yield_level = np.prod(scale[:2] ** shares, axis=0)
        curvature[:, index] = flow * mean_yield_level**2 / scale
        return curvature

    def _from_cracks(self, level: Array, in_bars: Array) -> Array:
        """The curvature that cracks add, in the bars' axes: (3, stations)."""
        by_each_strip = self._curvature_by_each_strip(level)
        first, second = (tensors.transformed(self.to_bars, curvature) for curvature in by_each_strip)
        twist_squared = in_bars[2] ** 2
        norm_squared = in_bars[0] ** 2 + in_bars[1] ** 2 + 2 * twist_squared + _TINY
        first_share = (in_bars[0] ** 2 + twist_squared) / norm_squared
        mean_twist = first_share * first[2] + (1 - first_share) * second[2]
        # Bars that cross a crack at an angle hold it less well: in pure twist, half as well.
        obliquity = 1 + np.minimum(4 * twist_squared / norm_squared, 1)
        return np.array([first[0], second[1], obliquity * mean_twist])

    def _curvature_by_each_strip(self, level: Array) -> list[Array]:
        """The tensors G1 and G2: what cracks would add if one strip's law held in every direction."""
        principal_levels, axis = tensors.principal(level)
        principal_levels = np.maximum(principal_levels, 0)
        curvatures = []
        if self.memory is None:
            for strip in self.strips:
                flexibility = self._flexibility(strip, principal_levels, principal_levels)
                curvatures.append(tensors.composed(flexibility * principal_levels, axis))
            return curvatures
        # Old cracks keep their own direction, which need not be that of today's principal moments.
        opening = tensors.composed(principal_levels, axis)
        peaks, crack_axis = tensors.principal(tensors.envelope(self.memory[0], level))
        across_cracks = tensors.normal_components(opening, crack_axis)
        for strip in self.strips:
            flexibility = self._flexibility(strip, np.maximum(peaks, 0), across_cracks)
            curvatures.append(tensors.product(tensors.composed(flexibility, crack_axis), opening))
        return curvatures

    def _flexibility(self, strip: Indices, peak: Array, opening: Array) -> Array:
        """The flexibility added across cracks that were made at the level `peak`, shrinkage included."""
        peak = self._softening_level(strip, peak)
        flexibility = self.curves.cracked.at(strip, peak)
        if self.curves.shrinkage is not None:
            flexibility += self.curves.shrinkage.at(strip, peak) / np.maximum(opening, _REOPENING_LEVEL)
        return flexibility

    def _softening_level(self, strip: Indices, peak: Array) -> Array:
        """The level at which the strips' curves are read, from the (2, stations) principal `peak`."""
        if self.fronts is None or self.curves.jump_rise is None:
            return peak
        # Equal principal levels have no direction, so they must share one front, or the law would jump.
        distinct = np.minimum((peak[0] - peak[1]) / _DISTINCT_LEVELS, 1)
        onset, width = (
            values.mean(axis=0) + distinct * (values - values.mean(axis=0))
            for values in (self.fronts.onset, self.fronts.width)
        )
        return CrackFronts(onset, width).softening_level(peak, self.curves.jump_rise.at(strip, peak))

    def _peak_overload(self, overload: Array) -> Array:
        return overload if self.memory is None else tensors.envelope(self.memory[1], overload)

    def _yield_scale(self) -> Array:
        """What `overload` divides each component by: the two yield levels, and their geometric mean."""
        first, second = self.curves.first_yield[self.strips]
        return np.array([first, second, np.sqrt(first * second)])


def yield_shares(values: Array, axis: Array) -> Array:
    """The share of the yielding in each set of bars, from the principal overloads: (2, stations)."""
    excess = tensors.composed(np.maximum(values - 1, 0), axis)[:2]
    return np.asarray(excess / (excess.sum(axis=0) + _TINY))
