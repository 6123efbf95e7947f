"""State determination: from an element's basic forces to its deformations, under given span loads."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from frames.elements.elements import MOMENT, SHEAR, TORQUE
from frames.elements.laws import KINDS, ElementLaws
from frames.elements.station_selection import StationSelection
from stiffness.inputs.arrays import Array, Indices

BASIC = {MOMENT: slice(0, 2), TORQUE: slice(2, 3)}
"""The rows of the basic forces and deformations that belong to bending, and to torsion."""


@dataclass(frozen=True, eq=False)
class StateDetermination:
    """The law of some elements about one solve. All but their basic forces stay as they are in it."""

    laws: ElementLaws
    selection: StationSelection
    all_forces: Array
    """(rows, stations): the solve's forces, in every element."""
    all_basic: Array
    forces: Array
    """The same at the selection's stations."""
    basic: Array
    """(3, selected elements)."""
    across: Array | None = None
    """(2, all stations): what the strips that cross a plate's carry. It stays as it is in the solve."""

    @classmethod
    def about(cls, laws: ElementLaws, forces: Array) -> "StateDetermination":
        """For all elements, about the `forces` at the stations."""
        basic = laws.elements.basic_forces(forces)
        across = laws.plate.crossings.forces_across(forces) if laws.plate else None
        return cls(laws, laws.whole, forces, basic, forces.take(laws.whole.stations, axis=1), basic, across)

    def moved_to(self, forces: Array) -> "StateDetermination":
        """For all elements, about other forces at the stations."""
        return self if forces is self.all_forces else StateDetermination.about(self.laws, forces)

    def part(self, index: Indices) -> "StateDetermination":
        """For some of these elements."""
        if len(index) == len(self.selection.elements):
            return self
        selection = self.laws.select(self.selection.elements[index])
        forces = self.all_forces.take(selection.stations, axis=1)
        basic = self.all_basic.take(selection.elements, axis=1)
        return replace(self, selection=selection, forces=forces, basic=basic)

    @cached_property
    def strains(self) -> Array:
        """(2, stations): curvature and rate of twist in the selection, under the solve's own forces."""
        return self.strains_under(self.forces, KINDS)

    @cached_property
    def deformations(self) -> Array:
        """(3, elements), under the solve's own forces."""
        return np.vstack([self.integrated(kind, self.forces, self.strains[kind]) for kind in BASIC])

    def secant(self, basic: Array) -> Array:
        """(2, elements): the uniform EI and GJ that store the same energy under some basic forces."""
        forces = self.forces_under(basic)
        equivalent = partial(self.laws.equivalent, selection=self.selection)
        strains = self.strains_under(forces, KINDS)
        return np.array([equivalent(kind, forces[kind], strains[kind]) for kind in KINDS])

    def deformations_under(self, basic: Array, kinds: Sequence[int] = KINDS) -> Array:
        """The end rotations, the twist or both, under (3, elements) basic forces."""
        forces = self.forces_under(basic)
        strains = zip(kinds, self.strains_under(forces, kinds), strict=True)
        return np.vstack([self.integrated(kind, forces, strain) for kind, strain in strains])

    def forces_under(self, basic: Array) -> Array:
        """At the selection's stations."""
        selection, (first, second, torque) = self.selection, basic - self.basic
        forces = self.forces.copy()
        if first.any() or second.any():
            rise = (second - first)[selection.owner]
            forces[MOMENT] += first[selection.owner] + rise * selection.position
            forces[SHEAR] += rise / selection.length
        if torque.any():
            forces[TORQUE] += torque[selection.owner]
        return forces

    def strains_under(self, forces: Array, kinds: Sequence[int]) -> Array:
        """(kinds, stations): at the selection's stations, for the forces there."""
        laws, rows = self.laws, list(kinds)
        strains = np.empty((len(rows), forces.shape[1]))
        for number, own, part in self.selection.groups:
            stations = self.selection.stations[own]
            if number < 0:
                strains[:, own] = [forces[kind, own] * laws.elastic[kind, stations] for kind in kinds]
            elif number < len(laws.groups):
                strains[:, own] = [laws.groups[number].strain(kind, forces[:, own], part) for kind in kinds]
            else:
                assert laws.plate is not None
                assert self.across is not None
                strains[:, own] = laws.plate.strains(
                    forces[:, own], self.across.take(stations, axis=1), part
                )[rows]
        if laws.imposed is not None:
            strains += [laws.imposed[kind, self.selection.stations] for kind in kinds]
        return strains

    def integrated(self, kind: int, forces: Array, strain: Array) -> Array:
        """The end rotations from the curvature, or the twist from its rate."""
        selection = self.selection
        if kind == TORQUE:
            return selection.integral(strain)[None]
        strain = self.laws.curvature_taken(forces[MOMENT], strain, selection)
        second = selection.integral(strain * selection.position)
        return np.array([selection.integral(strain) - second, second])
