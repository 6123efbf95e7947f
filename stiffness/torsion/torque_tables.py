"""One face's response to torque, tabulated for every crack that the stations bring."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.sections.crack_spacing import crack_spacing
from stiffness.sections.cracked_section import cracked_state
from stiffness.sections.cracks import Crack
from stiffness.sections.reinforcement import Face
from stiffness.sections.section import Section
from stiffness.torsion.approximation_library import Curve, Library
from stiffness.torsion.block_response import BlockResponse, largest_force
from stiffness.torsion.crack_flexibility import bar_centres
from stiffness.torsion.moving_crack_tip import Ladder
from stiffness.torsion.outlines import cut_off, depth_from, ledges
from stiffness.torsion.strength import zone_torque

_COLUMNS = 96
_SPAN = 1e8
_SHALLOWEST = 1e-3


@dataclass(eq=False)
class FaceTables:
    """The methods named for a quantity are the library's curves: they give it at every tabulated torque."""

    section: Section
    face: Face
    block: Callable[[Crack], BlockResponse]
    surveyed: tuple[Crack, ...]
    spacing_step: float
    moving_tip: bool = False
    """Whether cracks, but for surveyed ones, have the spacing that goes with their height."""
    _solved: dict[Crack, tuple[BlockResponse, Array]] = field(default_factory=dict, init=False)

    def look_up(
        self, curve: Callable[[float, float], Array], height: Array, spacing: Array, torque: Array
    ) -> Array:
        """One of the curves at each station, for torques that are not negative."""
        column = np.log1p(torque / self._first_torque) * (_COLUMNS / np.log1p(_SPAN))
        return self._interpolated(curve, height, spacing, np.minimum(column, _COLUMNS))

    def _interpolated(self, curve: Curve, height: Array, spacing: Array, column: Array) -> Array:
        if self._on_ladder(height):
            return self._ladder.look_up(curve, height, column)
        return self._library.look_up(curve, height, spacing, column)

    def _on_ladder(self, height: Array) -> bool:
        return self.moving_tip and not any((height == crack.height).all() for crack in self.surveyed)

    def log_softening(self, height: float, spacing: float) -> Array:
        """log(GJ0/GJ)."""
        if height < _SHALLOWEST / 2:
            return np.zeros(_COLUMNS + 1)
        block, forces = self._solve(height, spacing)
        return np.log(block.softening(forces))

    def dowel_share(self, height: float, spacing: float) -> Array:
        block, forces = self._solve(height, spacing)
        return block.share(forces)

    def dowel_force(self, height: float, spacing: float) -> Array:
        """The largest on any bar, per unit torque."""
        return largest_force(self._solve(height, spacing)[1])

    def strength(self, height: Array, spacing: Array) -> Array:
        """The torque that fails the uncracked zone, at each station.

        The zone's own strength changes abruptly near a flange, but costs no solve of a block. So it has
        its own library, and the blocks give only the smooth factor that the dowels add.
        """
        zero = np.zeros(len(height))
        if self._on_ladder(height):
            alone = self._ladder.look_up(self._log_zone_torque, height, zero)
        else:
            alone = self._zone_library.look_up(self._log_zone_torque, height, zero + 1, zero)
        return np.exp(alone + self._interpolated(self._log_dowel_gain, height, spacing, zero))

    def _log_zone_torque(self, height: float, spacing: float) -> Array:
        zone = cut_off(self.section.shape, self.face, round(max(height, _SHALLOWEST), 12))
        return np.full(2, np.log(zone_torque(zone, self.section.concrete.direct_tension)))

    def _log_dowel_gain(self, height: float, spacing: float) -> Array:
        limit = min(self._solve(height, spacing)[0].limits)
        return math.log(limit) - self._log_zone_torque(height, spacing)

    def _solve(self, height: float, spacing: float) -> tuple[BlockResponse, Array]:
        crack = Crack(self.face, round(max(height, _SHALLOWEST), 12), round(spacing, 12))
        if crack not in self._solved:
            block = self.block(crack)
            torques = self._first_torque * np.expm1(np.linspace(0, np.log1p(_SPAN), _COLUMNS + 1))
            self._solved[crack] = block, block.forces(torques)
        return self._solved[crack]

    @cached_property
    def _first_torque(self) -> float:
        """Columns go in even steps up to this torque, where bars are still linear, and in ratio after."""
        diameter = min((bar.diameter for bar in self.section.bars), default=0.01)
        return 5e-6 * self.section.concrete.modulus * diameter**2 * self.section.shape.height

    @cached_property
    def _library(self) -> Library:
        shape, bars = self.section.shape, self.section.bars
        depths = depth_from(shape, self.face, bar_centres(bars)[:, 1])
        kinks = [*ledges(shape, self.face), *depths, *(depths + [bar.diameter for bar in bars])]
        return Library(self.log_softening, shape.height, kinks, self._known, self.spacing_step, rising=True)

    @cached_property
    def _ladder(self) -> Ladder:
        shape = self.section.shape
        return Ladder(shape.height, ledges(shape, self.face), partial(crack_spacing, self.section, self.face))

    @cached_property
    def _zone_library(self) -> Library:
        shape, known = self.section.shape, [(height, 1.0) for height, _ in self._known]
        return Library(self._log_zone_torque, shape.height, ledges(shape, self.face), known)

    @cached_property
    def _known(self) -> list[tuple[float, float]]:
        """The crack that every station has without axial force, whatever its moment; then surveyed ones."""
        moment = self.section.concrete.fct * self.section.shape.area * self.section.shape.height
        natural = cracked_state(self.section.with_creep(0), self.face, np.array([moment]), np.zeros(1))
        surveyed = [(crack.height, crack.spacing) for crack in self.surveyed if crack.face == self.face]
        return [(float(natural.crack_height[0]), float(natural.crack_spacing[0])), *surveyed]
