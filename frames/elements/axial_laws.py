"""The elongation of elements that carry their load as tension: ties, and webs under a slab."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frames.elements.elements import AXIAL, MOMENT
from frames.elements.laws import ElementLaws
from frames.elements.station_selection import StationSelection
from stiffness.inputs.arrays import Array, Mask
from stiffness.response.axial_strain import AxialLaw

_BEAM, _TIE = 0.5, 1.0
"""Values of N h/M. Up to the first an element keeps its EA; from the second it has the whole cracked law.

A beam in pure bending lengthens as it cracks. That is left out, as in a grillage, since the thrust that it
would raise in a restrained beam lowers the deflection, and is lost again to shrinkage. A web under a slab has
N h/M of 2 or more.
"""
_HUNG = 5.0
"""In a web on links or offsets even a small tension is composite action, so it counts this many times."""


@dataclass(frozen=True, eq=False)
class AxialLaws:
    laws: ElementLaws
    EA: Array
    """Of each element, uncracked."""
    share: Array
    """Of each element: how much of its section's axial law it has, from 0 to 1."""
    frozen: Array | float = 0.0
    """The elongation that a sustained load has left."""

    @classmethod
    def under(cls, laws: ElementLaws, EA: Array, hung: Mask, forces: Array) -> "AxialLaws":
        """The shares follow from the `forces` at the stations in the uncracked solve.

        `hung` are the elements that are known to be tied to another level.
        """
        first = laws.elements.stations.ends[0]
        pull, moment = np.zeros(forces.shape[1]), np.abs(forces[MOMENT])
        for group in laws.groups:
            pull[group.index] = forces[AXIAL, group.index] * group.laws.section.shape.height
            # Near a point of contraflexure any tension is large beside the moment, but it cracks nothing.
            least = np.full(len(group.index), group.laws.moment_scale)
            if group.history is not None:
                least[group.history.level.max(axis=0) > 1] *= 1e-3
            moment[group.index] = np.maximum(moment[group.index], least)
        ratio = np.maximum.reduceat(pull, first) / (np.maximum.reduceat(moment, first) + 1e-300)
        ratio[hung] *= _HUNG
        return cls(laws, EA, np.clip((ratio - _BEAM) / (_TIE - _BEAM), 0, 1))

    def elongation(self, forces: Array, selection: StationSelection) -> Array:
        """Of the selection's elements, under the forces at its stations."""
        added = np.zeros(forces.shape[1])
        for number, own, part in selection.groups:
            if 0 <= number < len(self.laws.groups):
                history = self.laws.groups[number].history
                history = history and history.part(part)
                moment, axial = forces[MOMENT, own], forces[AXIAL, own]
                added[own] = self._sections[number].added_strain(moment, axial, history)
        elastic = selection.integral(forces[AXIAL]) / self.EA[selection.elements]
        frozen = np.broadcast_to(self.frozen, self.EA.shape)[selection.elements]
        return np.asarray(elastic + self.share[selection.elements] * selection.integral(added) + frozen)

    def elongations(self, forces: Array) -> Array:
        """Of all elements, under the forces at all stations."""
        whole = self.laws.whole
        return self.elongation(forces.take(whole.stations, axis=1), whole)

    def secant(self, axial: Array, elongation: Array) -> Array:
        """The EA that gives each element its `elongation` under a mean `axial` tension; else its own."""
        stretch = axial * self.laws.elements.length
        softened = (stretch > 0) & (elongation * self.EA > stretch) & (self.share > 0)
        secant = np.divide(stretch, elongation, out=self.EA.copy(), where=softened)
        return np.asarray(np.maximum(secant, 1e-4 * self.EA))

    @cached_property
    def _sections(self) -> list[AxialLaw]:
        return [AxialLaw(group.laws) for group in self.laws.groups]
