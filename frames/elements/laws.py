"""The laws of all stations: from their forces to their strains."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from frames.elements.elements import MOMENT, SHEAR, TORQUE, Elements
from frames.elements.section_groups import Group, PrestressedGroup, place_of
from frames.elements.slab.crossings import Crossings
from frames.elements.slab.plate import Plate, split_groups
from frames.elements.state import StationState
from frames.elements.station_selection import StationSelection
from frames.elements.tendons import Prestress
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import within
from stiffness.response.equivalent_stiffness import energy_equivalent
from stiffness.response.prestressed_laws import PrestressedLaws
from stiffness.response.section_laws import History, SectionLaws
from stiffness.sections.cracked_section import cracked_state, cracked_table
from stiffness.sections.cracks import Crack, CrackField
from stiffness.sections.prestressed_section import PrestressedSection
from stiffness.sections.section import Section

SOFTEST = 1e-7
"""No stiffness is below this share of the uncracked EI: zero would be singular."""
KINDS = (MOMENT, TORQUE)

LawMaker = Callable[[Section, tuple[Crack, ...]], SectionLaws]
"""Gives the laws of a section with its surveyed cracks."""


@dataclass(frozen=True, eq=False)
class ElementLaws:
    """The laws of every station. Those in no group are elastic."""

    elements: Elements
    groups: tuple[Group, ...]
    """The stations that crack on their own forces alone."""
    uncracked: Array
    """(2, stations): EI and GJ."""
    frozen: Array | None = None
    """(2, stations): curvature and twist per unit length that are added to what the laws give."""
    crossings: Crossings | None = None
    plate: Plate | None = None
    prestress: Prestress | None = None
    balanced: Array | None = None
    """At each station, the moment under which its tendons leave it straight."""

    @classmethod
    def build(cls, elements: Elements, laws_of: LawMaker, *, plate: bool) -> "ElementLaws":
        """`plate` says whether slab strips crack together."""
        counts = np.bincount(elements.zone, minlength=len(elements.zones))
        indices = np.split(np.argsort(elements.zone, kind="stable"), np.cumsum(counts)[:-1])
        scale = None if elements.scale is None else elements.stations.spread(elements.scale)
        uncracked = np.ones((2, len(elements.stations))) if scale is None else scale.copy()
        groups = []
        for zone, index in zip(elements.zones, indices, strict=True):
            section = zone.section
            if not (isinstance(section, Section) and len(index)):
                uncracked[:, index] *= [[section.EI_uncracked], [section.GJ_uncracked]]
                continue
            with within(place_of(section)):
                laws = laws_of(section, zone.surveyed)
            uncracked[:, index] *= np.array(laws.uncracked)[:, None]
            least = SOFTEST * uncracked[MOMENT, index]
            groups.append(Group(laws, index, least, None if scale is None else scale[:, index]))
        crossings = Crossings.of(elements)
        if crossings is None or not plate:
            return cls(elements, tuple(groups), uncracked, crossings=crossings)
        alone, strips = split_groups(groups, crossings)
        slab = Plate.build(crossings, strips) if strips else None
        return cls(elements, tuple(alone), uncracked, crossings=crossings, plate=slab)

    @property
    def all_groups(self) -> tuple[Group, ...]:
        """With the plate's."""
        return self.groups + (self.plate.groups if self.plate else ())

    def after(self, history: History | None) -> "ElementLaws":
        """The same laws, with the cracks of earlier stages."""
        groups = tuple(group.after(history) for group in self.groups)
        return replace(self, groups=groups, plate=self.plate and self.plate.after(history))

    def with_prestress(self, prestress: Prestress) -> "ElementLaws":
        """The same laws with tendons, before any history."""
        stressed, layout = prestress.force > 0, prestress.layout
        axial = self.elements.stations.spread(self.elements.axial)
        uncracked, balanced = self.uncracked.copy(), -layout.primary_moment
        groups = [group.only(~stressed[group.index]) for group in self.groups]
        for group in (group.only(stressed[group.index]) for group in self.groups):
            if len(index := group.index):
                section, secondary = group.laws.section.with_creep(0), prestress.secondary[MOMENT, index]
                prestressed = PrestressedSection(section, layout.part(index), secondary, axial[index])
                laws = PrestressedLaws.on(group.laws, prestressed)
                unloaded, share = laws.bending_line
                uncracked[MOMENT, index] /= share
                balanced[index] = -unloaded / share
                groups.append(PrestressedGroup(laws, index, group.least, group.scale))
        return replace(
            self,
            groups=tuple(group for group in groups if len(group.index)),
            uncracked=uncracked,
            plate=self.plate
            and replace(self.plate, crossings=self.plate.crossings.with_prestress(prestress)),
            prestress=prestress,
            balanced=balanced,
        )

    def without_cracks(self) -> "ElementLaws":
        """The linear laws of `uncracked_strains`."""
        return ElementLaws(self.elements, (), self.uncracked, self.initial)

    def with_frozen(self, frozen: Array | None) -> "ElementLaws":
        """The same laws, on top of the strains that creep and shrinkage have left."""
        return self if frozen is self.frozen else replace(self, frozen=frozen)

    @cached_property
    def initial(self) -> Array | None:
        """(2, stations): the strains under no force, frozen or from shrinkage or prestress, if any."""
        shrunk = [group for group in self.all_groups if group.laws.shrinkage]
        if not shrunk and self.balanced is None:
            return self.frozen
        values = np.zeros_like(self.uncracked) if self.frozen is None else self.frozen.copy()
        for group in shrunk:
            values[MOMENT, group.index] += group.laws.uncracked_curvature
        if self.balanced is not None:
            values[MOMENT] -= self.balanced * self.elastic[MOMENT]
        return values

    @cached_property
    def imposed(self) -> Array | None:
        """(2, stations): what no section's law holds: `frozen`, and prestress in an elastic section."""
        if self.balanced is None:
            return self.frozen
        values = np.zeros_like(self.uncracked) if self.frozen is None else self.frozen.copy()
        values[MOMENT] -= self.balanced * self.elastic[MOMENT] * (self._membership[0] < 0)
        return values

    def uncracked_strains(self, forces: Array) -> Array:
        """(2, stations): as `strains`, if nothing cracked."""
        values: Array = forces[:2] * self.elastic
        return values if self.initial is None else values + self.initial

    def remember(self, forces: Array) -> History:
        """The history once `forces` have been carried."""
        history = History.blank(len(self.elements.stations))
        for group in self.groups:
            before = group.history or History.blank(len(group.index))
            shear = group.own(forces)[SHEAR]
            history.put(group.index, group.laws.remember(*group.take(forces), before, shear=shear))
        return history if self.plate is None else self.plate.remember(forces, history)

    @cached_property
    def least(self) -> Array:
        """The lowest stiffness at each station."""
        return np.asarray(SOFTEST * self.uncracked[MOMENT])

    @cached_property
    def elastic(self) -> Array:
        """(2, stations): the uncracked flexibility."""
        return np.asarray(1 / np.maximum(self.uncracked, self.least))

    @cached_property
    def trace(self) -> Array:
        """At each station, a force too small to matter that is still clear of round-off."""
        return np.asarray(1e-8 * self.uncracked[MOMENT])

    @cached_property
    def uncracked_prisms(self) -> Array:
        """(2, elements): EI and GJ."""
        return np.asarray(1 / self.elastic[:, self.elements.middle])

    def cracked_prisms(self) -> Array:
        """(2, elements): state II in sagging, and the GJ of the crack that goes with it."""
        values = self.uncracked.copy()
        for group in self.plate.groups if self.plate else ():
            section = group.laws.section
            values[:, group.index] *= cracked_table(section, "bottom").pure[2] / section.EI_uncracked
        for group in self.groups:
            state = cracked_state(group.laws.section, "bottom", np.ones(1), np.zeros(1))
            cracks = CrackField("bottom", state.crack_height, state.crack_spacing, np.ones(1))
            with within(group.place):
                cracked = np.array([state.EI, group.laws.torsion.GJ(np.zeros(1), cracks)])
            values[:, group.index] = cracked if group.scale is None else cracked * group.scale
        return np.asarray(np.maximum(values, self.least)[:, self.elements.middle])

    def stiffness(self, forces: Array) -> Array:
        """(2, stations): the secant EI and GJ."""
        values = self.uncracked.copy()
        for group in self.groups:
            own = forces[:, group.index]
            values[:, group.index] = [group.stiffness(kind, own) for kind in KINDS]
        if self.plate:
            values[:, self.plate.index] = self.plate.stiffness(*self.plate.take(forces))
        return values

    def strains(self, forces: Array) -> Array:
        """(2, stations): curvature, and twist per unit length."""
        values: Array = forces[:2] * self.elastic
        for group in self.groups:
            own = forces.take(group.index, axis=1)
            for kind in KINDS:
                values[kind, group.index] = group.strain(kind, own)
        if self.plate:
            values[:, self.plate.index] = self.plate.strains(*self.plate.take(forces))
        return values if self.imposed is None else values + self.imposed

    @cached_property
    def element_trace(self) -> Array:
        return self.trace[self.elements.middle]

    @property
    def torque_bends(self) -> bool:
        """Whether the torque changes any station's curvature."""
        return self.plate is not None or any(group.laws.interacts for group in self.groups)

    def select(self, elements: Indices) -> StationSelection:
        return StationSelection.of(self.elements.stations, elements, *self._membership)

    @cached_property
    def whole(self) -> StationSelection:
        return self.select(np.arange(len(self.elements.length)))

    @cached_property
    def _membership(self) -> tuple[Indices, Indices]:
        """Each station's group, and its rank there. The plate is numbered after the groups."""
        number, rank = np.full((2, len(self.elements.stations)), -1)
        for i, group in enumerate((*self.groups, self.plate)):
            if group is not None:
                number[group.index], rank[group.index] = i, np.arange(len(group.index))
        return number, rank

    def curvature_taken(
        self, moment: Array, curvature: Array, selection: StationSelection | None = None
    ) -> Array:
        """`curvature`, at the stations of a selection or else at all.

        An element that has one EI takes instead the curvature of the prism that stores the same energy.
        """
        uniform, quadrature = self.elements.uniform, self.elements.stations
        if uniform is None:
            return curvature
        stations = slice(None) if selection is None else selection.stations
        owner = quadrature.element if selection is None else selection.owner
        EI = self.equivalent(MOMENT, moment, curvature, selection)
        initial = 0.0 if self.initial is None else self.initial[MOMENT, stations]
        return np.where(uniform[quadrature.element[stations]], moment / EI[owner] + initial, curvature)

    def equivalent(
        self, kind: int, force: Array, strain: Array, selection: StationSelection | None = None
    ) -> Array:
        """Each element's secant EI or GJ, from force and strain at the stations of a selection, or at all."""
        stations = slice(None) if selection is None else selection.stations
        trace, elastic = self.trace[stations], self.elastic[kind, stations]
        if self.initial is not None:
            strain = strain - self.initial[kind, stations]
        secant = (force**2 + trace**2) / (np.abs(force * strain) + trace**2 * elastic)
        return energy_equivalent(force, secant, (selection or self.elements.stations).integral, trace)

    def state(self, forces: Array, displacements: Array, *, cracked: bool) -> StationState:
        """For the `forces` at the stations and the (nodes, 3) `displacements` of one solve."""
        stiffness = self.stiffness(forces) if cracked else self.uncracked
        strains = self.strains(forces) if cracked else self.uncracked_strains(forces)
        curvature = self.curvature_taken(forces[MOMENT], strains[MOMENT])
        uz = self.elements.deflections(forces[MOMENT], curvature, displacements)
        return StationState(forces, stiffness, strains, uz)
