"""The torsion law of every provider that works from a crack's flexibility."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from stiffness.inputs.arrays import Array, Indices, Mask, finite
from stiffness.inputs.notices import Notice, as_notice, as_text, notice_of
from stiffness.inputs.validation import require_finite, require_not_negative
from stiffness.providers.torsion import CrackTorsion, TorsionCheck, TorsionLaw
from stiffness.sections.cracks import Crack, CrackField
from stiffness.sections.reinforcement import FACES, Face
from stiffness.sections.section import Section
from stiffness.torsion.block_response import BlockResponse
from stiffness.torsion.diagonal_cracking import DiagonalCracking
from stiffness.torsion.outlines import as_beam
from stiffness.torsion.torque_tables import FaceTables

_STRENGTH_PASSED = notice_of(
    "crack-torsion-strength",
    "the torsional strength at a normal crack is passed; it counts the uncracked zone and the dowels but no "
    "stirrups, and past it GJ may be lower than computed; "
    "enlarge the section or its bars, or lessen the torque",
)
_STRENGTH_PERHAPS_PASSED = notice_of(
    "crack-torsion-strength-uncertain",
    "the torsional strength at a normal crack may be passed, since this method overstates the dowels' share; "
    'check it with torsion = "solid"',
)
_DIAGONAL_CRACKING_OFF = notice_of(
    "diagonal-cracking-off",
    "the cracking torque is passed, but diagonal cracking is switched off: GJ is too high; switch it on",
)


@dataclass(frozen=True)
class Method:
    """What the law needs of its provider. The fields are those of `CrackedTorsion`."""

    block: Callable[[Section, Crack], BlockResponse]
    caveats: Callable[[Section, Array, Array], list[str]]
    diagonal: bool
    spacing_step: float
    strength_error: float
    cracking_torque: str


@dataclass(frozen=True)
class CrackedLaw(TorsionLaw):
    """GJ of a section with normal cracks, read from tables of solved blocks, then softened by diagonal ones.

    Attributes:
        surveyed: Cracks that are known beforehand. The tables are exact for them.
        moving_tip: Whether the crack's height varies widely from station to station, as under prestress.
    """

    method: Method
    section: Section
    surveyed: tuple[Crack, ...] = ()
    moving_tip: bool = False

    def with_surveyed(self, cracks: tuple[Crack, ...]) -> "CrackedLaw":
        return replace(self, surveyed=tuple(cracks)) if cracks else self

    def with_moving_tip(self) -> "CrackedLaw":
        return replace(self, moving_tip=True)

    def GJ(self, torque: Array, cracks: CrackField) -> Array:
        torque = np.abs(finite(torque, "torque"))
        return self.combined_GJ(torque, torque, cracks)

    def combined_GJ(self, torque: Array, equivalent: Array, cracks: CrackField) -> Array:
        GJ = np.full(len(torque), self.section.GJ_uncracked)
        index, height, spacing = self._cracked_stations(cracks)
        if len(height):
            tables = self._tables[cracks.face]
            beam_torque = self._beam_torque_ratio * torque[index]
            log_softening = tables.look_up(tables.log_softening, height, spacing, beam_torque)
            added_flexibility = np.expm1(np.maximum(log_softening, 0))
            formed = np.minimum(cracks.formed[index], 1)
            GJ[index] /= 1 + formed * added_flexibility
        return self._diagonal.soften(GJ, equivalent) if self.method.diagonal else GJ

    @property
    def cracking_torque(self) -> float:
        return self._diagonal.cracking_torque if self.method.diagonal else math.inf

    @property
    def failure_torque(self) -> float:
        return self._diagonal.failure_torque if self.method.diagonal else math.inf

    def check(self, torque: Array, cracks: CrackField) -> TorsionCheck:
        share, force = np.zeros((2, len(torque)))
        index, height, spacing = self._cracked_stations(cracks)
        tables, beam_torque = self._tables[cracks.face], self._beam_torque_ratio * np.abs(torque[index])
        if len(height):
            share[index] = tables.look_up(tables.dowel_share, height, spacing, beam_torque)
            force_per_torque = tables.look_up(tables.dowel_force, height, spacing, beam_torque)
            force[index] = beam_torque * np.maximum(force_per_torque, 0)
        return TorsionCheck(self._utilisation(torque, cracks), share, force)

    def warnings(self, torque: Array, cracks: CrackField) -> dict[str, Mask]:
        return self.combined_warnings(np.abs(torque), np.abs(torque), cracks)

    def combined_warnings(self, torque: Array, equivalent: Array, cracks: CrackField) -> dict[str, Mask]:
        notices: dict[Notice, Mask]
        if self.method.diagonal:
            notices = self._diagonal.warnings(torque, equivalent)
        else:
            notices = {_DIAGONAL_CRACKING_OFF: equivalent > self._diagonal.cracking_torque}
        _, height, spacing = self._cracked_stations(cracks)
        if len(height):
            cracked = (cracks.formed > 0) & (cracks.height > 0)
            for caveat in self.method.caveats(self.section, height, spacing):
                notices[as_notice(caveat, "torsion-method")] = cracked
            utilisation = self._utilisation(torque, cracks)
            highest = utilisation * self.method.strength_error
            notices[_STRENGTH_PASSED] = utilisation > 1
            notices[_STRENGTH_PERHAPS_PASSED] = (utilisation <= 1) & (highest > 1)
        return {as_text(notice): where for notice, where in notices.items() if where.any()}

    def warning_ratios(self, torque: Array, equivalent: Array, cracks: CrackField) -> dict[str, Array]:
        utilisation = self._utilisation(torque, cracks)
        return self._diagonal.ratios(torque, equivalent) | {
            _DIAGONAL_CRACKING_OFF.code: equivalent / self._diagonal.cracking_torque,
            _STRENGTH_PASSED.code: utilisation,
            _STRENGTH_PERHAPS_PASSED.code: utilisation,
        }

    def at_crack(self, crack: Crack, torque: float) -> CrackTorsion:
        require_finite(torque, "torque")
        crack.check_fits(self.section.shape)
        block = self._block(Crack(crack.face, round(crack.height, 12), round(crack.spacing, 12)))
        beam_torque = self._beam_torque_ratio * torque
        forces = block.forces(np.array([beam_torque]))
        GJ = self.section.GJ_uncracked / block.softening(forces)
        if self.method.diagonal:
            GJ = self._diagonal.soften(GJ, np.array([abs(torque)]))
        torsion_limit, shear_limit = (limit / self._beam_torque_ratio for limit in block.limits)
        return CrackTorsion(
            GJ=float(GJ[0]),
            GJ_cut=self.section.GJ_uncracked / block.cut_softening,
            bars=block.bars,
            dowel_forces=beam_torque * forces.reshape(-1, 2),
            dowel_share=float(block.share(forces)[0]),
            torsion_limit=torsion_limit if crack.height else self._diagonal.cracking_torque,
            shear_limit=shear_limit,
        )

    def _utilisation(self, torque: Array, cracks: CrackField) -> Array:
        """The torque divided by the strength at the normal crack; zero at a station without one."""
        utilisation = np.zeros(len(torque))
        if self.section.shape.kind == "slab":
            # A strip has no free sides: the slab round it holds the uncracked zone.
            return utilisation
        index, height, spacing = self._cracked_stations(cracks)
        if len(height):
            strength = self._tables[cracks.face].strength(height, spacing) / self._beam_torque_ratio
            utilisation[index] = np.abs(torque[index]) / strength
        return utilisation

    def _cracked_stations(self, cracks: CrackField) -> tuple[Indices | slice, Array, Array]:
        """The stations that have a crack, with its height and spacing."""
        cracked = cracks.formed > 0
        if cracked.any():
            heights = finite(cracks.height[cracked], "height")
            require_not_negative(heights.min(), "height")
            deepest = Crack(cracks.face, height=max(float(heights.max()), 1e-3), spacing=1.0)
            deepest.check_fits(self.section.shape)
            cracked &= cracks.height > 0
        index = slice(None) if cracked.all() else np.flatnonzero(cracked)
        return index, cracks.height[index], finite(cracks.spacing[index], "spacing")

    def _block(self, crack: Crack) -> BlockResponse:
        return self.method.block(self._beam, crack)

    @cached_property
    def _beam(self) -> Section:
        return as_beam(self.section)

    @cached_property
    def _beam_torque_ratio(self) -> float:
        """The torque on a slab strip's rectangle at the strip's own twist, per unit torque; else 1.

        A strip carries about half of it. The grillage gives the rest to the strips that cross it.
        """
        return self._beam.GJ_uncracked / self.section.GJ_uncracked

    @cached_property
    def _diagonal(self) -> DiagonalCracking:
        return DiagonalCracking(self.section, self.method.cracking_torque)

    @cached_property
    def _tables(self) -> dict[Face, FaceTables]:
        step = self.method.spacing_step
        return {
            face: FaceTables(self._beam, face, self._block, self.surveyed, step, self.moving_tip)
            for face in FACES
        }
