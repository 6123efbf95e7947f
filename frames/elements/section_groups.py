"""The stations that share one section's laws."""

from dataclasses import dataclass, replace

import numpy as np

from frames.elements.elements import AXIAL, MOMENT, SHEAR, TORQUE
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.errors import InputError, within
from stiffness.response.prestressed_laws import PrestressedLaws
from stiffness.response.section_laws import History, SectionLaws, require_stiffness
from stiffness.sections.section import Section

EVERY = slice(None)


@dataclass(frozen=True, eq=False)
class Group:
    """Methods take (rows, stations) forces, at `part` of the group's stations."""

    laws: SectionLaws
    index: Indices
    """Among all stations."""
    least: Array
    """The lowest stiffness at each station."""
    scale: Array | None = None
    """(2, stations): factors on EI and GJ."""
    history: History | None = None

    @property
    def place(self) -> str:
        return place_of(self.laws.section)

    def after(self, history: History | None) -> "Group":
        """With its part of the `history` of all stations."""
        return replace(self, history=history and history.part(self.index))

    def only(self, kept: Mask) -> "Group":
        """Some of its stations, before any history."""
        scale = None if self.scale is None else self.scale[:, kept]
        return Group(self.laws, self.index[kept], self.least[kept], scale)

    def on_concrete(self, forces: Array, part: Indices | slice = EVERY) -> Array:
        """The forces that the laws take: without the tendons' part, if there are any."""
        return forces

    def own(self, forces: Array) -> Array:
        """`on_concrete` at these stations, out of the forces at all."""
        return self.on_concrete(forces.take(self.index, axis=1))

    def take(self, forces: Array) -> tuple[Array, Array, Array]:
        """The moment, torque and axial force of `own`."""
        own = self.own(forces)
        return own[MOMENT], own[TORQUE], own[AXIAL]

    def stiffness(self, kind: int, forces: Array, part: Indices | slice = EVERY) -> Array:
        """The secant EI or GJ."""
        found = self._unscaled(kind, forces, part)
        return found if self.scale is None else found * self.scale[kind, part]

    def strain(self, kind: int, forces: Array, part: Indices | slice = EVERY) -> Array:
        """Curvature, or twist per unit length."""
        unscaled = self._unscaled(kind, forces, part)
        stiffness = unscaled if self.scale is None else unscaled * self.scale[kind, part]
        strain: Array = forces[kind] / np.maximum(stiffness, self.least[part])
        if kind == MOMENT and self.laws.shrinkage:
            strain += self.laws.initial_curvature(forces[MOMENT], unscaled)
        return strain

    def _unscaled(self, kind: int, forces: Array, part: Indices | slice) -> Array:
        history = self.history and self.history.part(part)
        moment, torque, shear, axial = self.on_concrete(forces, part)[:4]
        laws = self.laws.part(part)
        try:
            if kind == MOMENT:
                found = laws.EI(moment, axial, history, torque=torque, shear=shear)
            else:
                found = laws.GJ(moment, torque, axial, history, shear=shear)
            return require_stiffness(found)
        except InputError as error:
            raise error.under(self.place) from None


@dataclass(frozen=True, eq=False)
class PrestressedGroup(Group):
    """Stations with tendons. Their EI is the secant from the moment that leaves them straight."""

    laws: PrestressedLaws

    def on_concrete(self, forces: Array, part: Indices | slice = EVERY) -> Array:
        moment, axial, relief = self.laws.prestressed.on_concrete(forces[MOMENT], self.laws.index[part])
        return np.array([moment, forces[TORQUE], forces[SHEAR] - relief, axial])

    def stiffness(self, kind: int, forces: Array, part: Indices | slice = EVERY) -> Array:
        found = super().stiffness(kind, forces, part)
        return found / self.laws.bending_line[1, part] if kind == MOMENT else found

    def strain(self, kind: int, forces: Array, part: Indices | slice = EVERY) -> Array:
        if kind != MOMENT:
            return super().strain(kind, forces, part)
        moment, torque, _, axial = self.on_concrete(forces, part)
        history = self.history and self.history.part(part)
        with within(self.place):
            return self.laws.part(part).curvature(moment, axial, history, torque=torque)


def place_of(section: Section) -> str:
    return f"sections.{section.name}" if section.name else "section"
