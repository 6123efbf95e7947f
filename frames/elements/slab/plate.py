"""The slab strips that crack together, as a plate."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from frames.elements.elements import AXIAL, MOMENT, TORQUE
from frames.elements.section_groups import EVERY, Group
from frames.elements.slab.crossings import Crossings, strip_width
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import within
from stiffness.response import tensors
from stiffness.response.crack_history import History
from stiffness.response.plate_law import PlateFace
from stiffness.response.strip_curves import FaceCurves, softens
from stiffness.sections.cracked_section import cracked_table
from stiffness.sections.reinforcement import FACES, SIGNS
from stiffness.torsion.baselines import ConstantLaw


@dataclass(frozen=True, eq=False)
class Plate:
    """Methods take the strips' own forces and those `across` them, at `part` of the plate's stations."""

    crossings: Crossings
    groups: tuple[Group, ...]
    """One for each section."""
    index: Indices
    """Their stations among all, in rising order."""
    faces: tuple[PlateFace, ...]
    scale: Array
    """(2, stations): factors on EI and GJ."""
    memory: Array | None = None
    """As `History.slab`."""

    @classmethod
    def build(cls, crossings: Crossings, groups: Sequence[Group]) -> "Plate":
        index = np.concatenate([group.index for group in groups])
        own = np.repeat(np.arange(len(groups)), [len(group.index) for group in groups])
        order = np.argsort(index)
        index, own = index[order], own[order]
        to_bars = crossings.to_bars(index)
        faces = []
        for face in FACES:
            with within("slab"):
                curves = FaceCurves.of([group.laws for group in groups], face)
            other = _softest_crossing(crossings, curves, index, own)
            faces.append(PlateFace(curves, np.array([own, other]), to_bars))
        scale = [np.ones((2, len(group.index))) if group.scale is None else group.scale for group in groups]
        return cls(crossings, tuple(groups), index, tuple(faces), np.hstack(scale)[:, order])

    def after(self, history: History | None) -> "Plate":
        """With the cracks of earlier stages."""
        groups = tuple(group.after(history) for group in self.groups)
        if history is None or history.slab is None:
            faces = [replace(face, memory=None) for face in self.faces]
            return replace(self, groups=groups, faces=tuple(faces), memory=None)
        faces = []
        for face, (peak, overload) in zip(self.faces, history.slab, strict=True):
            values, axis = tensors.principal(peak)
            for group, own in self.parts():
                values[:, own] = [group.laws.bending.remembered_level(row) for row in values[:, own]]
            faces.append(replace(face, memory=np.array([tensors.composed(values, axis), overload])))
        return replace(self, groups=groups, faces=tuple(faces), memory=history.slab)

    def parts(self) -> Iterator[tuple[Group, Indices]]:
        """Each group, with its places among the plate's stations."""
        return ((group, np.searchsorted(self.index, group.index)) for group in self.groups)

    def take(self, forces: Array) -> tuple[Array, Array]:
        """The strips' own forces and those across them, out of the forces at all stations."""
        return forces[:, self.index], self.crossings.forces_across(forces)[:, self.index]

    def levels(self, forces: Array, across: Array, part: Indices | slice = EVERY) -> list[Array]:
        """For each face, the moment tensor that opens it, divided by its cracking moment."""
        moments = self.crossings.moments(forces, across[0], self.index[part])
        width, own = self._width[part], self.faces[0].strips[0, part]
        axial = np.array([forces[AXIAL] / width, across[1]])
        levels = []
        for name, face in zip(FACES, self.faces, strict=True):
            opening = SIGNS[name] * moments
            if axial.any():
                opening[:2] += axial * face.curves.kern[own]
            levels.append(opening * (width / face.curves.cracking_moment[own]))
        return levels

    def strains(self, forces: Array, across: Array, part: Indices | slice = EVERY) -> Array:
        """(2, stations): curvature, and twist per unit length."""
        own = self.faces[0].strips[0, part]
        bottom, top = (face.curves.EI[own] for face in self.faces)
        strains = np.array(
            [forces[MOMENT] / np.where(forces[MOMENT] > 0, bottom, top), forces[TORQUE] / self._GJ[own]]
        )
        for name, face, level in zip(FACES, self.faces, self.levels(forces, across, part), strict=True):
            here = face.part(part)
            soft = here.softened(level)
            if len(soft):
                added = here.part(soft).curvature(level.take(soft, axis=1))
                at_cracking = face.curves.cracking_moment / face.curves.EI
                strains[:, soft] += SIGNS[name] * at_cracking[own[soft]] * added[[0, 2]]
        strains /= self.scale[:, part]
        strains[MOMENT] += self._shrinkage[own]
        if not self.twists:
            strains[TORQUE] = forces[TORQUE] / self._baseline_GJ[part]
        return strains

    def stiffness(self, forces: Array, across: Array) -> Array:
        """(2, stations): the secant EI and GJ, as results show them.

        A strip may bend under no moment of its own. So each is kept between its uncracked value and the
        least that the station's cracks allow.
        """
        own = self.faces[0].strips[0]
        uncracked = np.array([self.faces[0].curves.EI[own], self._GJ[own]])
        nudged = forces.copy()
        nudged[:2] = np.copysign(np.maximum(np.abs(forces[:2]), 1e-10 * uncracked[MOMENT]), forces[:2])
        uncracked[MOMENT] = np.where(nudged[MOMENT] > 0, uncracked[MOMENT], self.faces[1].curves.EI[own])
        loaded = replace(self, faces=tuple(_without_shrinkage(face) for face in self.faces))
        strains = loaded.strains(nudged, across)
        strains[MOMENT] -= self._shrinkage[own]
        softening = strains * self.scale * uncracked / nudged[:2]
        most = np.ones((2, len(own)))
        for face, level in zip(loaded.faces, self.levels(nudged, across), strict=True):
            most += np.array([[1], [2]]) * face.most_flexibility(level)
        stiffness = uncracked * self.scale / np.clip(softening, 1, most)
        if not self.twists:
            for group, own in self.parts():
                stiffness[TORQUE, own] = group.stiffness(TORQUE, forces[:, own])
        return np.asarray(stiffness)

    def remember(self, forces: Array, history: History) -> History:
        """`history`, of all stations, once these have carried their part of the `forces` at all."""
        slab = np.zeros((2, 2, 3, len(self.index))) if self.memory is None else self.memory.copy()
        for side, (face, level) in enumerate(zip(self.faces, self.levels(*self.take(forces)), strict=True)):
            slab[side] = (
                tensors.envelope(slab[side, 0], level),
                tensors.envelope(slab[side, 1], face.overload(level)),
            )
            reached = tensors.largest(slab[side, 0])
            history.level[side, self.index] = reached
            for group, own in self.parts():
                height, spacing, *_ = cracked_table(group.laws.section.with_creep(0), FACES[side]).pure
                cracked = group.index[reached[own] > 1]
                history.height[side, cracked], history.spacing[side, cracked] = height, spacing
                formed = (reached[own] - 1) / max(group.laws.formation - 1, 1e-9)
                history.formed[side, group.index] = np.clip(formed, 0, 1)
        return replace(history, slab=slab)

    @cached_property
    def twists(self) -> bool:
        """Whether the plate's law gives the twist too. Under a baseline provider, GJ is its constant."""
        return not all(isinstance(group.laws.torsion, ConstantLaw) for group in self.groups)

    @cached_property
    def _baseline_GJ(self) -> Array:
        GJ = np.empty(len(self.index))
        for group, own in self.parts():
            GJ[own] = np.maximum(group.stiffness(TORQUE, np.zeros((4, len(own)))), group.least)
        return GJ

    @cached_property
    def _width(self) -> Array:
        return np.asarray(self.crossings.width[self.crossings.elements.stations.element[self.index]])

    @cached_property
    def _GJ(self) -> Array:
        return np.array([group.laws.uncracked[TORQUE] for group in self.groups])

    @cached_property
    def _shrinkage(self) -> Array:
        return np.array([group.laws.uncracked_curvature for group in self.groups])


def split_groups(groups: Sequence[Group], crossings: Crossings) -> tuple[list[Group], list[Group]]:
    """The groups that crack alone, and those of the plate.

    The plate takes a generated slab's strips and all that cross, but for those with a given axial force, a
    tendon or surveyed cracks, which its tables do not hold.
    """
    elements = crossings.elements
    joined = (crossings.crossed | (elements.bars is not None)) & (elements.axial == 0)
    if elements.tendons is not None:
        joined[elements.stations.element[elements.tendons.layout.force.any(axis=0)]] = False
    alone, strips = [], []
    for group in groups:
        joins = joined[elements.stations.element[group.index]]
        if not strip_width(group.laws.section) or group.laws.surveyed or not softens(group.laws):
            alone.append(group)
            continue
        strips += [group.only(joins)] if joins.any() else []
        alone += [] if joins.all() else [group.only(~joins)]
    return alone, strips


def _without_shrinkage(face: PlateFace) -> PlateFace:
    return replace(face, curves=replace(face.curves, shrinkage=None))


def _softest_crossing(crossings: Crossings, curves: FaceCurves, index: Indices, own: Indices) -> Indices:
    """At each station, the softest of the plate's strips that cross its element; its own, if none do."""
    elements = crossings.elements
    element, count = elements.stations.element[index], len(curves.EI)
    order = np.argsort(curves.cracked.at(np.arange(count), np.full(count, 100.0)), kind="stable")
    rank = np.full(len(elements.length), -1)
    rank[element] = np.argsort(order)[own]
    end, other, _ = crossings.pairs
    softest = np.full(len(rank), -1)
    np.maximum.at(softest, end % len(rank), rank[other])
    return np.where(softest[element] < 0, own, order[softest[element]])
