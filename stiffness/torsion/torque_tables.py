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
from stiffness.torsion.moving_crack_tip import HeightGrid
from stiffness.torsion.outlines import cut_off, depth_from, ledges
from stiffness.torsion.strength import zone_torque

_TORQUE_STEPS = 96
_TORQUE_RANGE = 1e8
"""The largest tabulated torque, as a multiple of the torque up to which the dowels are linear."""
_SHALLOWEST_CRACK_M = 1e-3


@dataclass(eq=False)
class FaceTables:
    """The softening, dowel forces and strength of a section that is cracked from one face.

    `log_softening`, `dowel_share` and `dowel_force` are `Curve`s. Each takes one crack's height and spacing
    in m, and gives its quantity at every tabulated torque. `look_up` interpolates them for the stations.
    """

    section: Section
    face: Face
    block: Callable[[Crack], BlockResponse]
    surveyed: tuple[Crack, ...]
    spacing_step: float
    moving_tip: bool = False
    """Whether cracks, but for surveyed ones, have the spacing that goes with their height."""
    _solved: dict[Crack, tuple[BlockResponse, Array]] = field(default_factory=dict, init=False)

    def look_up(self, curve: Curve, height: Array, spacing: Array, torque: Array) -> Array:
        """One of the curves at each station, for torques that are not negative."""
        column = np.log1p(torque / self._linear_torque) * (_TORQUE_STEPS / np.log1p(_TORQUE_RANGE))
        return self._interpolated(curve, height, spacing, np.minimum(column, _TORQUE_STEPS))

    def _interpolated(self, curve: Curve, height: Array, spacing: Array, column: Array) -> Array:
        if self._uses_height_grid(height):
            return self._height_grid.look_up(curve, height, column)
        return self._library.look_up(curve, height, spacing, column)

    def _uses_height_grid(self, height: Array) -> bool:
        return self.moving_tip and not any((height == crack.height).all() for crack in self.surveyed)

    def log_softening(self, height: float, spacing: float) -> Array:
        """The loss of stiffness, as log(GJ0/GJ)."""
        if height < _SHALLOWEST_CRACK_M / 2:
            return np.zeros(_TORQUE_STEPS + 1)
        block, forces = self._solve(height, spacing)
        return np.log(block.softening(forces))

    def dowel_share(self, height: float, spacing: float) -> Array:
        """The share of the torque that the dowels carry."""
        block, forces = self._solve(height, spacing)
        return block.share(forces)

    def dowel_force(self, height: float, spacing: float) -> Array:
        """The largest dowel force on any bar, per unit torque, 1/m."""
        _, forces = self._solve(height, spacing)
        return largest_force(forces)

    def strength(self, height: Array, spacing: Array) -> Array:
        """The torque that fails the uncracked zone, at each station, N m.

        The zone's own strength changes abruptly near a flange, but costs no solve of a block. So it has
        its own library, and the blocks give only the smooth factor that the dowels add.
        """
        zero = np.zeros(len(height))
        if self._uses_height_grid(height):
            log_zone_torque = self._height_grid.look_up(self._log_zone_torque, height, zero)
        else:
            log_zone_torque = self._zone_library.look_up(self._log_zone_torque, height, zero + 1, zero)
        log_dowel_gain = self._interpolated(self._log_dowel_gain, height, spacing, zero)
        return np.exp(log_zone_torque + log_dowel_gain)

    def _log_zone_torque(self, height: float, spacing: float) -> Array:
        """The log of the uncracked zone's strength without dowels, as a constant curve of two columns."""
        zone = cut_off(self.section.shape, self.face, round(max(height, _SHALLOWEST_CRACK_M), 12))
        return np.full(2, np.log(zone_torque(zone, self.section.concrete.direct_tension)))

    def _log_dowel_gain(self, height: float, spacing: float) -> Array:
        """The log of the strength with dowels divided by that without, as a constant curve."""
        block, _ = self._solve(height, spacing)
        return math.log(min(block.limits)) - self._log_zone_torque(height, spacing)

    def _solve(self, height: float, spacing: float) -> tuple[BlockResponse, Array]:
        """The block at one crack, and its dowel forces per unit torque at every tabulated torque."""
        crack = Crack(self.face, round(max(height, _SHALLOWEST_CRACK_M), 12), round(spacing, 12))
        if crack not in self._solved:
            block = self.block(crack)
            torques = self._linear_torque * np.expm1(
                np.linspace(0, np.log1p(_TORQUE_RANGE), _TORQUE_STEPS + 1)
            )
            self._solved[crack] = block, block.forces(torques)
        return self._solved[crack]

    @cached_property
    def _linear_torque(self) -> float:
        """A torque at which dowels are still linear, N m. Columns go in even steps to it, then in ratio."""
        diameter = min((bar.diameter for bar in self.section.bars), default=0.01)
        return 5e-6 * self.section.concrete.modulus * diameter**2 * self.section.shape.height

    @cached_property
    def _library(self) -> Library:
        shape, bars = self.section.shape, self.section.bars
        bar_depths = depth_from(shape, self.face, bar_centres(bars)[:, 1])
        fully_engaged = bar_depths + [bar.diameter for bar in bars]
        kinks = [*ledges(shape, self.face), *bar_depths, *fully_engaged]
        return Library(
            self.log_softening, shape.height, kinks, self._known_cracks, self.spacing_step, rising=True
        )

    @cached_property
    def _height_grid(self) -> HeightGrid:
        shape = self.section.shape
        return HeightGrid(
            shape.height, ledges(shape, self.face), partial(crack_spacing, self.section, self.face)
        )

    @cached_property
    def _zone_library(self) -> Library:
        shape = self.section.shape
        # The zone's strength does not depend on the spacing, so every crack is given 1 m.
        known = [(height, 1.0) for height, _ in self._known_cracks]
        return Library(self._log_zone_torque, shape.height, ledges(shape, self.face), known)

    @cached_property
    def _known_cracks(self) -> list[tuple[float, float]]:
        """The crack that every station has without axial force, whatever its moment; then surveyed ones."""
        moment = self.section.concrete.fct * self.section.shape.area * self.section.shape.height
        pure_bending = cracked_state(self.section.with_creep(0), self.face, np.array([moment]), np.zeros(1))
        surveyed = [(crack.height, crack.spacing) for crack in self.surveyed if crack.face == self.face]
        return [(float(pure_bending.crack_height[0]), float(pure_bending.crack_spacing[0])), *surveyed]
