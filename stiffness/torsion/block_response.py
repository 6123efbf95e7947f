"""Stages 2 and 3 for the block between two cracks: dowel forces, stiffness and strength."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.sections.cracks import Crack
from stiffness.sections.reinforcement import Bar
from stiffness.sections.section import Section
from stiffness.torsion import strength
from stiffness.torsion.crack_flexibility import Flexibility, bar_centres, crossed_bars
from stiffness.torsion.dowels import Dowels, dowel_forces
from stiffness.torsion.outlines import cut_off, depth_from, lever_arms


@dataclass(frozen=True)
class BlockResponse:
    """`dowels` is the law of the crossed bars, a value a force component, or None to leave them cut."""

    section: Section
    crack: Crack
    flexibility: Flexibility
    dowels: Dowels | None
    slip_rule: bool = False

    @cached_property
    def bars(self) -> tuple[Bar, ...]:
        return crossed_bars(self.section, self.crack)

    def forces(self, torques: Array) -> Array:
        """(torques, components): the dowel forces per unit torque."""
        if self.dowels is None or not self.bars:
            return np.zeros((len(torques), 2 * len(self.bars)))
        grip = np.repeat(self._engaged, 2)
        dowels = Dowels(self.dowels.linear / grip, self.dowels.quadratic / grip**2)
        return dowel_forces(self.flexibility, dowels, torques)

    def softening(self, forces: Array) -> Array:
        """GJ0/GJ for each row of unit forces."""
        twist = self.flexibility.TT - forces @ self.flexibility.TQ
        softening = np.maximum(twist / self._uncracked_twist, 1)
        if not self.slip_rule or not self.bars:
            return softening
        return np.asarray(softening + self._engaged.max() * (self._slip_softening(forces) - softening))

    @property
    def cut_softening(self) -> float:
        """GJ0/GJ with the bars cut."""
        return max(self.flexibility.TT / self._uncracked_twist, 1)

    def share(self, forces: Array) -> Array:
        """Mts/T, the dowels' moment about the uncracked zone's centroid (Orlova 2020, eq. 4.19)."""
        return forces @ self._arms

    @cached_property
    def limits(self) -> tuple[float, float]:
        """The torques at which the uncracked zone fails in torsion and in shear."""
        zone = cut_off(self.section.shape, self.crack.face, self.crack.height)
        fct = self.section.concrete.direct_tension
        alone = strength.zone_torque(zone, fct)
        if self.dowels is None or not self.bars:
            return alone, math.inf
        torsion = strength.torsion_limit(alone, lambda T: float(self.share(self.forces(np.array([T])))[0]))
        lever = abs(float(np.average(self._arms[::2], weights=self._weights)))
        return torsion, strength.shear_limit(zone.area, fct, lever)

    @cached_property
    def _uncracked_twist(self) -> float:
        return self.crack.spacing / self.section.GJ_uncracked

    @cached_property
    def _arms(self) -> Array:
        return lever_arms(self.section.shape, self.crack, bar_centres(self.bars))

    @cached_property
    def _engaged(self) -> Array:
        """How much of each bar acts: from nothing with the tip at its centre to all a diameter later.

        A bar that acted at once would make GJ jump as the tip passed it.
        """
        depths = depth_from(self.section.shape, self.crack.face, bar_centres(self.bars)[:, 1])
        passed = np.clip((self.crack.height - depths) / [bar.diameter for bar in self.bars], 1e-6, 1)
        return np.asarray(passed**2 * (3 - 2 * passed))

    @cached_property
    def _weights(self) -> Array:
        return np.asarray(self._engaged * [bar.area for bar in self.bars])

    def _slip_softening(self, forces: Array) -> Array:
        """(De + D)/De, from the bars' slip D and their movement De uncracked (Orlova 2020, eq. 4.5)."""
        slip = (self.flexibility.TQ - forces @ self.flexibility.QQ).reshape(len(forces), -1, 2)
        centroid = self.section.shape.polygon.centroid
        radii = np.linalg.norm(bar_centres(self.bars) - (centroid.x, centroid.y), axis=1)
        # A bar on the axis would not move at all.
        arms = np.maximum(radii, [bar.diameter / 2 for bar in self.bars])
        moved = self._uncracked_twist * arms @ self._weights
        return np.asarray(1 + np.linalg.norm(slip, axis=2) @ self._weights / moved)


def largest_force(forces: Array) -> Array:
    """The largest resultant on any bar, for each row of components."""
    return np.asarray(np.hypot(forces[:, ::2], forces[:, 1::2]).max(axis=1, initial=0))
