"""The cracked elongation of elements that carry their load as tension: ties, and webs under a slab."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frames.elements.elements import AXIAL, MOMENT
from frames.elements.laws import ElementLaws
from frames.elements.station_selection import StationSelection
from stiffness.inputs.arrays import Array, Mask
from stiffness.response.axial_strain import AxialLaw

_BEAM_RATIO, _TIE_RATIO = 0.5, 1.0
"""Values of N h/M. Up to the first an element keeps its EA; from the second it has the whole cracked law.

A beam in pure bending lengthens as it cracks. That is left out, as in a grillage, since the thrust that it
would raise in a restrained beam lowers the deflection, and is lost again to shrinkage. A web under a slab has
N h/M of 2 or more.
"""
_HUNG_WEB_FACTOR = 5.0
"""In a web on links or offsets even a small tension is composite action, so it counts this many times."""
_CRACKED_MOMENT_SHARE = 1e-3
"""In N h/M, M is at least the section's moment scale; at a station with earlier cracks, this share of it."""
_LEAST_EA_SHARE = 1e-4
"""No secant EA is below this share of the uncracked one."""


@dataclass(frozen=True, eq=False)
class AxialLaws:
    """The elongation of every element as a function of its axial force and its moments."""

    laws: ElementLaws
    EA: Array
    """Each element's uncracked axial stiffness, N."""
    share: Array
    """How much of its section's cracked axial law each element has, from 0 to 1."""
    added_elongation: Array | float = 0.0
    """The elongation that creep and shrinkage have left in each element under a sustained load, m."""

    @classmethod
    def from_forces(cls, laws: ElementLaws, EA: Array, hung: Mask, forces: Array) -> "AxialLaws":
        """Give each element the share of the cracked law that its ratio N h/M calls for.

        Args:
            laws: The laws in bending and torsion.
            EA: Each element's uncracked axial stiffness, N.
            hung: Whether each element is known to be tied to another level, as a web is to its slab.
            forces: (4, stations): the forces of the first solve.
        """
        tension_times_depth, moment = np.zeros(forces.shape[1]), np.abs(forces[MOMENT])
        for group in laws.groups:
            tension_times_depth[group.index] = forces[AXIAL, group.index] * group.laws.section.shape.height
            # Near a point of contraflexure any tension is large beside the moment, but it cracks nothing.
            least_moment = np.full(len(group.index), group.laws.moment_scale)
            if group.history is not None:
                was_cracked = group.history.level.max(axis=0) > 1
                least_moment[was_cracked] *= _CRACKED_MOMENT_SHARE
            moment[group.index] = np.maximum(moment[group.index], least_moment)

        first_stations = laws.elements.stations.ends[0]
        largest_moment = np.maximum.reduceat(moment, first_stations)
        ratio = np.maximum.reduceat(tension_times_depth, first_stations) / (largest_moment + 1e-300)
        ratio[hung] *= _HUNG_WEB_FACTOR
        share = np.clip((ratio - _BEAM_RATIO) / (_TIE_RATIO - _BEAM_RATIO), 0, 1)
        return cls(laws, EA, share)

    def elongation(self, forces: Array, selection: StationSelection) -> Array:
        """The elongation of the selected elements under the `forces` at the selected stations, m."""
        cracking_strain = np.zeros(forces.shape[1])
        for number, in_selection, in_group in selection.groups:
            if 0 <= number < len(self.laws.groups):
                history = self.laws.groups[number].history
                history = history and history.part(in_group)
                moment, axial = forces[MOMENT, in_selection], forces[AXIAL, in_selection]
                cracking_strain[in_selection] = self._section_laws[number].added_strain(
                    moment, axial, history
                )
        elastic = selection.integral(forces[AXIAL]) / self.EA[selection.elements]
        from_cracks = self.share[selection.elements] * selection.integral(cracking_strain)
        added = np.broadcast_to(self.added_elongation, self.EA.shape)[selection.elements]
        return np.asarray(elastic + from_cracks + added)

    def elongations(self, forces: Array) -> Array:
        """The elongation of all elements under the `forces` at all stations, m."""
        selection = self.laws.full_selection
        return self.elongation(forces.take(selection.stations, axis=1), selection)

    def secant_EA(self, tension: Array, elongation: Array) -> Array:
        """The EA that gives each element its `elongation` under its mean `tension`, N.

        An element that is in compression, or has not softened, keeps its uncracked EA.
        """
        force_times_length = tension * self.laws.elements.length
        softened = (force_times_length > 0) & (elongation * self.EA > force_times_length) & (self.share > 0)
        secant = np.divide(force_times_length, elongation, out=self.EA.copy(), where=softened)
        return np.asarray(np.maximum(secant, _LEAST_EA_SHARE * self.EA))

    @cached_property
    def _section_laws(self) -> list[AxialLaw]:
        return [AxialLaw(group.laws) for group in self.laws.groups]
