"""What cracks and yield add to the curvature of a slab, under its whole moment tensor.

The equations are in docs/theory/slabs.md. Everything here is for one face. Moments are levels, positive
where they put that face in tension, and curvatures are divided by the curvature at cracking. Direction 1 is
that of the strip's own bars, and 2 that of the bars that cross them.
"""

from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array, Indices
from stiffness.response import tensors
from stiffness.response.strip_curves import FaceCurves

_REOPENING = 0.05
"""An old crack has its whole shrinkage curvature from this level on; at none it is closed."""


@dataclass(frozen=True, eq=False)
class PlateFace:
    """One face of a slab at some stations. Tensors are in the strip's axes, unless they are in the bars'."""

    curves: FaceCurves
    strips: Indices
    """(2, stations): the strips whose curves stand for the bars of directions 1 and 2."""
    to_bars: Array | None
    """Takes a moment to the parts that the two sets of bars would carry; None if they lie along the axes."""
    memory: Array | None = None
    """(2, 3, stations): the envelopes of earlier levels, and of earlier `overload`."""

    def part(self, index: Indices | slice) -> "PlateFace":
        """At some of the stations."""
        to_bars = None if self.to_bars is None else self.to_bars[..., index]
        memory = None if self.memory is None else self.memory[..., index]
        return PlateFace(self.curves, self.strips[:, index], to_bars, memory)

    def softened(self, level: Array) -> Indices:
        """The stations at which `curvature` may not be zero."""
        peak = tensors.largest(level)
        if self.memory is not None:
            peak = np.where(peak > 0, np.maximum(peak, tensors.largest(self.memory[0])), 0)
        return np.flatnonzero(peak > self.curves.onset[self.strips].min(axis=0))

    def curvature(self, level: Array) -> Array:
        """(3, stations), in the strip's axes."""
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
        peak = np.maximum(tensors.largest(self.peak(level)), 0)
        most = np.maximum(*(self.curves.cracked.at(strip, peak) for strip in self.strips))
        if self.curves.plastic is None:
            return most
        overload = np.maximum(tensors.largest(self._peak_overload(self.overload(level))), 1)
        return most + np.expm1(np.maximum(*(self.curves.plastic.at(one, overload) for one in self.strips)))

    def overload(self, level: Array) -> Array:
        """The bars' moments divided by their yield moments. A principal value of 1 is Johansen's limit."""
        return np.asarray(tensors.transformed(self.to_bars, level) / self._yield_scale())

    def bar_levels(self, level: Array) -> Array:
        """(2, stations): the pure bending that would stress each set of bars as much.

        It is Wood and Armer's, but no more than what the slab's margin against yield leaves to those bars.
        """
        in_bars = tensors.transformed(self.to_bars, level)
        shared = tensors.largest(self.overload(level)) * self.curves.first_yield[self.strips]
        return np.asarray(np.maximum(np.minimum(in_bars[:2] + np.abs(in_bars[2]), shared), 0))

    def from_yield(self, level: Array) -> Array:
        """(3, stations), in the bars' axes: plastic curvature, normal to the yield surface."""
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
        flexibility = tensors.composed(np.expm1(shares[0] * logarithms[0] + shares[1] * logarithms[1]), axis)
        flow = tensors.product(flexibility, tensors.positive_part(overload[:, index]))
        scale = yielded._yield_scale()
        curvature[:, index] = flow * np.prod(scale[:2] ** shares, axis=0) ** 2 / scale
        return curvature

    def _from_cracks(self, level: Array, in_bars: Array) -> Array:
        """(3, stations), in the bars' axes. Each set of bars lends its strip's law to the whole tensor."""
        first, second = (tensors.transformed(self.to_bars, one) for one in self._by_each_law(level))
        twist = in_bars[2] ** 2
        size = in_bars[0] ** 2 + in_bars[1] ** 2 + 2 * twist + 1e-300
        share = (in_bars[0] ** 2 + twist) / size
        # Bars that cross a crack at an angle hold it less well: in pure twist, half as well.
        obliquity = 1 + np.minimum(4 * twist / size, 1)
        return np.array([first[0], second[1], obliquity * (share * first[2] + (1 - share) * second[2])])

    def _by_each_law(self, level: Array) -> list[Array]:
        values, axis = tensors.principal(level)
        values = np.maximum(values, 0)
        if self.memory is None:
            return [
                tensors.composed(self._flexibility(one, values, values) * values, axis) for one in self.strips
            ]
        opening = tensors.composed(values, axis)
        peaks, axis = tensors.principal(tensors.envelope(self.memory[0], level))
        across_cracks = tensors.normal_components(opening, axis)
        flexibilities = (self._flexibility(one, np.maximum(peaks, 0), across_cracks) for one in self.strips)
        return [tensors.product(tensors.composed(one, axis), opening) for one in flexibilities]

    def _flexibility(self, strip: Indices, peak: Array, opening: Array) -> Array:
        """What is added across cracks that were made at the level `peak`, shrinkage included."""
        flexibility = self.curves.cracked.at(strip, peak)
        if self.curves.shrinkage is not None:
            flexibility += self.curves.shrinkage.at(strip, peak) / np.maximum(opening, _REOPENING)
        return flexibility

    def _peak_overload(self, overload: Array) -> Array:
        return overload if self.memory is None else tensors.envelope(self.memory[1], overload)

    def _yield_scale(self) -> Array:
        first, second = self.curves.first_yield[self.strips]
        return np.array([first, second, np.sqrt(first * second)])


def yield_shares(values: Array, axis: Array) -> Array:
    """(2, stations): how much of the yielding is in each set of bars, from the principal overloads."""
    excess = tensors.composed(np.maximum(values - 1, 0), axis)[:2]
    return np.asarray(excess / (excess.sum(axis=0) + 1e-300))
