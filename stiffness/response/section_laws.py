"""A section's bending and torsion laws together: forces in; EI, GJ and curvature out."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.errors import InputError
from stiffness.inputs.validation import require_between, require_switch
from stiffness.providers.bending import (
    BendingLaw,
    BendingLimits,
    BendingProvider,
    stress_level,
    unloaded_cracking_moment,
)
from stiffness.providers.registry import CRACK_FORMATION
from stiffness.providers.torsion import THRESHOLD, TorsionLaw, TorsionProvider
from stiffness.response.crack_history import History
from stiffness.response.interaction import Interaction
from stiffness.response.shrinkage_curvature import Shrinkage
from stiffness.sections.cracked_section import CrackedState, CrackedTable, cracked_table
from stiffness.sections.cracks import Crack, CrackField
from stiffness.sections.creep_and_shrinkage import long_term_multiplier
from stiffness.sections.reinforcement import FACES, SIGNS, Face
from stiffness.sections.section import Section
from stiffness.sections.surveyed_cracks import surveyed_EI

__all__ = ["SIGNS", "History", "SectionLaws", "no_cracks"]

_REOPENING = 1e-3
"""Old cracks soften a section only while the moment opens them: fully, from this share of Mcr on."""
_SHRINKAGE_REOPENING = 0.05
"""Likewise for the shrinkage curvature that they add, which would else be a step at zero moment."""


@dataclass(frozen=True)
class SectionLaws:
    """Make them with `build`. The methods take one-dimensional arrays of one length, a value a station.

    Moment is sagging positive and axial force tension positive. A torque or a shear of None is zero.
    """

    section: Section
    """At its effective modulus."""
    bending: BendingLaw
    torsion: TorsionLaw
    formation: float = CRACK_FORMATION
    surveyed: tuple[Crack, ...] = ()
    interaction: bool = False
    """A caller that turns it on must pass the torque to `EI` and the shear to `GJ`."""
    short_term: BendingLaw | None = None
    """The law without creep, which judges whether the section cracks; None if that is `bending`."""
    shrinkage: float = 0.0
    multiplier: float = 0.0

    @classmethod
    def build(
        cls,
        section: Section,
        bending: BendingProvider,
        torsion: TorsionProvider,
        *,
        formation: float = CRACK_FORMATION,
        surveyed: tuple[Crack, ...] = (),
        interaction: bool = True,
        creep: float = 0.0,
        shrinkage: float = 0.0,
        multiplier: float = 0.0,
    ) -> "SectionLaws":
        """The laws of a section at one age.

        Args:
            section: The short-term one.
            bending: The method for EI.
            torsion: The method for GJ.
            formation: The multiple of the cracking moment at which the crack pattern is complete.
            surveyed: Cracks that are there whatever the forces.
            interaction: Whether moment, torque, shear and axial force crack a beam together.
            creep: The creep coefficient; 0 leaves the concrete its own.
            shrinkage: The free strain, shortening positive.
            multiplier: ACI 318's time factor xi, in place of creep and shrinkage; 2 from five years on.
        """
        require_switch(interaction, "interaction")
        require_between(creep, 0, 10, "creep")
        require_between(shrinkage, 0, 3e-3, "shrinkage", "a strain, shortening positive, such as 450e-6")
        require_between(multiplier, 0, 5, "multiplier", "ACI 318's time factor, 2 from five years on")
        aged = section.with_creep(creep) if creep else section
        crept = aged.concrete.creep > 0
        if multiplier and (crept or shrinkage):
            raise InputError("stands for both creep and shrinkage; give either it or them", "multiplier")
        return cls(
            aged,
            (bending.long_term() if crept or shrinkage else bending).law(aged),
            torsion.law(aged).with_surveyed(surveyed),
            formation,
            surveyed,
            interaction,
            bending.law(section.with_creep(0)) if crept else None,
            shrinkage,
            multiplier,
        )

    def part(self, index: Indices | slice) -> "SectionLaws":
        """The laws for some of the stations. Only tendons make them differ."""
        return self

    @cached_property
    def moving_torsion(self) -> TorsionLaw:
        """The torsion law for stations that each have their own crack height."""
        return self.torsion.with_moving_tip()

    @property
    def long_term(self) -> bool:
        return bool(self.section.concrete.creep or self.shrinkage or self.multiplier)

    @property
    def interacts(self) -> bool:
        """Whether torque changes EI, and shear GJ."""
        return self._interaction is not None

    @cached_property
    def cracking_moments(self) -> dict[Face, float]:
        """Without axial force."""
        return {face: unloaded_cracking_moment(self.short_term or self.bending, face) for face in FACES}

    @cached_property
    def moment_scale(self) -> float:
        """The smaller cracking moment without axial force."""
        return min(self.cracking_moments.values())

    @cached_property
    def uncracked_curvature(self) -> float:
        """What shrinkage gives the uncracked section, sagging positive, 1/m."""
        return self._shrinkage.uncracked if self.shrinkage else 0.0

    @cached_property
    def uncracked(self) -> tuple[float, float]:
        """EI and GJ without cracks at this age; under a multiplier, with the mean of the two faces'."""
        growth = self._mean_growth
        return self.section.EI_uncracked / growth, self.section.GJ_uncracked / growth

    def uncracked_EI(self, face: Face) -> float:
        """The bending law's own state I at this age, with `face` in tension."""
        return self.bending.uncracked_EI() / (self._growth[face] if self.multiplier else 1.0)

    def cracking_moment(self, face: Face, axial: Array) -> Array:
        """A magnitude, without torque. It is that of the short-term section at any age."""
        return (self.short_term or self.bending).cracking_moment(face, axial)

    def stress_level(self, face: Face, moment: Array, axial: Array, torque: Array | None = None) -> Array:
        """The face's principal tension, uncracked, divided by its strength: it cracks above 1."""
        opening = SIGNS[face] * moment
        level = stress_level(self.short_term or self.bending, face, opening, axial)
        if self._interaction is None or torque is None or not torque.any():
            return level
        return self._interaction.face_level(face, level, torque, axial)

    def equivalent_torque(self, torque: Array, axial: Array, shear: Array | None = None) -> Array:
        """The pure torque, a magnitude, that comes as near to diagonal cracking as these forces."""
        if self._interaction is None:
            return np.abs(torque)
        return self._interaction.equivalent_torque(np.abs(torque), axial, shear)

    def fails_in_torsion(self, torque: Array, axial: Array, shear: Array | None = None) -> Mask:
        """Where the section cannot carry its torque at any twist."""
        passed = self.equivalent_torque(torque, axial, shear) > self.torsion.failure_torque
        matters = np.abs(torque) > THRESHOLD * min(self.torsion.cracking_torque, self.torsion.failure_torque)
        return passed & matters

    def EI(
        self,
        moment: Array,
        axial: Array,
        history: History | None = None,
        *,
        torque: Array | None = None,
        shear: Array | None = None,
    ) -> Array:
        """The secant, without shrinkage. Shear puts no stress on a face, and so changes nothing."""
        EI = self._cracked_EI(moment, axial, history, torque)
        return EI / self.growth(moment) if self.multiplier else EI

    def growth(self, moment: Array) -> Array | float:
        """The factor that `multiplier` puts on the curvature."""
        if not self.multiplier:
            return 1.0
        least = min(self._growth.values())
        own = np.where(moment > 0, self._growth["bottom"], self._growth["top"])
        return least + (own - least) * self._opened_share(moment, _REOPENING)

    def virgin_EI(self, moment: Array, axial: Array) -> Array:
        """The bending law's own, to which its `limits` belong."""
        return self.bending.EI(moment, axial)

    def limits(self, face: Face, axial: Array) -> BendingLimits | None:
        """Yield and failure, or None under a law whose steel stays linear."""
        return self.bending.limits(face, axial)

    def cracked_state(self, face: Face, opening: Array, axial: Array) -> CrackedState:
        """State II at this age. `opening` is the magnitude of a moment that puts `face` in tension."""
        return cracked_table(self.section, face).state(opening, axial)

    def has_tension_steel(self, face: Face) -> Mask | bool:
        """Whether any bonded steel lies in the half of the section next to `face`."""
        middle = (self.section.shape.top + self.section.shape.bottom) / 2
        return any(SIGNS[face] * (middle - bar.z) >= 0 for bar in self.section.bars)

    def curvature(
        self,
        moment: Array,
        axial: Array,
        history: History | None = None,
        *,
        torque: Array | None = None,
        shear: Array | None = None,
    ) -> Array:
        """M/EI plus the initial curvature, sagging positive, 1/m."""
        EI = self.EI(moment, axial, history, torque=torque, shear=shear)
        return moment / EI + self.initial_curvature(moment, EI)

    def initial_curvature(self, moment: Array, EI: Array) -> Array | float:
        """What shrinkage adds at stations whose secant is `EI`, sagging positive, 1/m."""
        if not self.shrinkage:
            return 0.0
        opened = self._opened_share(moment, _SHRINKAGE_REOPENING)
        return self._shrinkage.uncracked + opened * self._shrinkage.added_by_cracks(moment, EI)

    def GJ(
        self,
        moment: Array,
        torque: Array,
        axial: Array,
        history: History | None = None,
        *,
        shear: Array | None = None,
    ) -> Array:
        """The softest that any of the station's cracks makes it."""
        carried = np.abs(torque)
        equivalent = self.equivalent_torque(torque, axial, shear)
        if history is not None:
            carried = np.maximum(carried, history.torque)
            equivalent = np.maximum(equivalent, history.diagonal)
        GJ = np.array(self.torsion.combined_GJ(carried, equivalent, no_cracks(len(torque))))
        for index, cracks in self.cracks(moment, axial, history, torque=torque):
            cracked = self.torsion.combined_GJ(carried[index], equivalent[index], cracks)
            GJ[index] = np.minimum(GJ[index], cracked)
        return GJ / self._mean_growth if self.multiplier else GJ

    def cracks(
        self, moment: Array, axial: Array, history: History | None = None, *, torque: Array | None = None
    ) -> Iterator[tuple[Indices, CrackField]]:
        """Every set of cracks, with the stations that have it: today's, earlier stages' and surveyed ones."""
        for side, face in enumerate(FACES):
            yield from self._opened(face, moment, axial, self.stress_level(face, moment, axial, torque))
            if history is not None and len(index := np.flatnonzero(history.formed[side])):
                kept = (values[side, index] for values in (history.height, history.spacing, history.formed))
                yield index, CrackField(face, *kept)
        for crack in self.surveyed:
            if crack.height > 0:
                ones = np.ones(len(moment))
                field = CrackField(crack.face, crack.height * ones, crack.spacing * ones, ones)
                yield np.arange(len(moment)), field

    def remember(
        self, moment: Array, torque: Array, axial: Array, history: History, *, shear: Array | None = None
    ) -> History:
        """The history once these forces have been carried."""
        after = History.blank(len(moment)).put(slice(None), history)
        for side, face in enumerate(FACES):
            level = self.stress_level(face, moment, axial, torque)
            after.level[side] = np.maximum(history.level[side], level)
            for index, cracks in self._opened(face, moment, axial, level):
                deeper = cracks.height > history.height[side, index]
                after.height[side, index[deeper]] = cracks.height[deeper]
                after.spacing[side, index[deeper]] = cracks.spacing[deeper]
                after.formed[side, index] = np.maximum(history.formed[side, index], cracks.formed)
            earlier = self._past_yield(face, history.moment[side], history.axial[side])
            worse = self._past_yield(face, moment, axial) > earlier
            after.moment[side, worse] = moment[worse]
            after.axial[side, worse] = axial[worse]
        equivalent = self.equivalent_torque(torque, axial, shear)
        opened = equivalent > self.torsion.cracking_torque
        after.torque[opened] = np.maximum(history.torque, np.abs(torque))[opened]
        after.diagonal[opened] = np.maximum(history.diagonal, equivalent)[opened]
        return after

    def _cracked_EI(
        self, moment: Array, axial: Array, history: History | None, torque: Array | None
    ) -> Array:
        twisted = self.interacts and torque is not None and torque.any()
        if not (twisted or self.short_term or self.surveyed or history):
            return self.bending.EI(moment, axial)
        EI = np.empty(len(moment))
        for face, opens in zip(FACES, (moment >= 0, moment < 0), strict=True):
            index = np.flatnonzero(opens)
            if len(index):
                twist = torque[index] if twisted and torque is not None else None
                EI[index] = self._face_EI(face, moment[index], axial[index], twist, history, index)
        # The two faces meet at the section's own EI, so that it is continuous and curvature still rises.
        near = np.flatnonzero(np.abs(moment) < _REOPENING * self.moment_scale)
        if len(near):
            closed = 1 / self.bending.EI(moment[near], axial[near])
            share = self._opened_share(moment[near], _REOPENING)
            EI[near] = 1 / (closed + share * (1 / EI[near] - closed))
        return EI

    def _face_EI(
        self,
        face: Face,
        moment: Array,
        axial: Array,
        torque: Array | None,
        history: History | None,
        index: Indices,
    ) -> Array:
        """At the stations `index` of `history`, whose moments open `face`."""
        side = FACES.index(face)
        level = self.stress_level(face, moment, axial, torque)
        if history is not None:
            level = np.maximum(level, self.bending.remembered_level(history.level[side, index]))
        EI = self.bending.softened_EI(face, np.abs(moment), axial, level)
        EI = np.minimum(EI, self._surveyed_EI[face])
        if history is not None and history.moment[side].any():
            yielded = np.flatnonzero(history.moment[side, index])
            peak, force, reached = (
                values[side, index[yielded]] for values in (history.moment, history.axial, history.level)
            )
            EI[yielded] = np.minimum(
                EI[yielded], self.bending.softened_EI(face, np.abs(peak), force, reached)
            )
        return EI

    def _opened(
        self, face: Face, moment: Array, axial: Array, level: Array
    ) -> Iterator[tuple[Indices, CrackField]]:
        index = np.flatnonzero(level > 1)
        if not len(index):
            return
        axial = axial[index]
        unloaded = self.cracking_moments[face]
        excess = (level[index] - 1) * unloaded
        # Tension can bring the cracking moment to nothing; the pattern still takes some load to form.
        onset = (
            np.maximum(self.cracking_moment(face, axial), self.moment_scale / 2) if axial.any() else unloaded
        )
        width = np.maximum((self.formation - 1) * onset, 1e-9 * self.moment_scale)
        state = self.part(index)._first_crack(face, np.maximum(SIGNS[face] * moment[index], 0), axial)
        yield index, CrackField(face, state.crack_height, state.crack_spacing, np.minimum(excess / width, 1))

    def _first_crack(self, face: Face, opening: Array, axial: Array) -> CrackedState:
        return self._tables[face].state(opening, axial)

    def _past_yield(self, face: Face, moment: Array, axial: Array) -> Array:
        """By how much the moment passes first yield; zero where it does not, and under a linear law."""
        excess = np.zeros(len(moment))
        opening = SIGNS[face] * moment
        index = np.flatnonzero(opening > np.maximum(self.cracking_moment(face, axial), 0))
        if len(index) and (limits := self.part(index).limits(face, axial[index])):
            excess[index] = np.maximum(opening[index] - limits.yield_moment, 0)
        return excess

    def _opened_share(self, moment: Array, width: float) -> Array:
        return np.minimum(np.abs(moment) / (width * self.moment_scale), 1)

    @cached_property
    def _interaction(self) -> Interaction | None:
        applies = self.interaction and self.torsion.interacts and self.section.shape.kind != "slab"
        return Interaction(self.section.with_creep(0), self.torsion) if applies else None

    @cached_property
    def _tables(self) -> dict[Face, CrackedTable]:
        """Of the short-term section: creep lowers the neutral axis, but the crack does not heal."""
        return {face: cracked_table(self.section.with_creep(0), face) for face in FACES}

    @cached_property
    def _growth(self) -> dict[Face, float]:
        return {face: 1 + long_term_multiplier(self.section, face, self.multiplier) for face in FACES}

    @cached_property
    def _mean_growth(self) -> float:
        return sum(self._growth.values()) / 2 if self.multiplier else 1.0

    @cached_property
    def _shrinkage(self) -> Shrinkage:
        return Shrinkage(self.section, self.shrinkage, self.bending.uncracked_EI())

    @cached_property
    def _surveyed_EI(self) -> dict[Face, float]:
        return {
            face: min((surveyed_EI(self.section, c) for c in self.surveyed if c.face == face), default=np.inf)
            for face in FACES
        }


def no_cracks(count: int) -> CrackField:
    return CrackField("bottom", np.zeros(count), np.ones(count), np.zeros(count))


def require_stiffness(values: Array) -> Array:
    """What a provider gave, if it can be a stiffness."""
    if not (values.min() >= 0 and np.isfinite(values.max())):
        raise InputError("a provider gave a stiffness that is negative or not finite")
    return values
