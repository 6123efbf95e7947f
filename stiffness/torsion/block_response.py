"""The dowel forces, stiffness and strength of the block between two cracks (stages 2 and 3)."""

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
    """The response to torque of one block, from its flexibility with the bars cut and the bars' law.

    Dowel forces come as (torque, component), per unit torque, with a y and a z component for each bar.

    Attributes:
        dowels: The law of the crossed bars, with a value for each component. None leaves the bars cut.
        slip_rule: Whether GJ comes from the slip at the bars, and not from the block's twist.
    """

    section: Section
    crack: Crack
    flexibility: Flexibility
    dowels: Dowels | None
    slip_rule: bool = False

    @cached_property
    def bars(self) -> tuple[Bar, ...]:
        """The bars that the crack crosses."""
        return crossed_bars(self.section, self.crack)

    def forces(self, torques: Array) -> Array:
        """The dowel forces per unit torque, 1/m, at each of `torques`, N m."""
        if self.dowels is None or not self.bars:
            return np.zeros((len(torques), 2 * len(self.bars)))
        engagement = np.repeat(self._engagement, 2)
        dowels = Dowels(self.dowels.linear / engagement, self.dowels.quadratic / engagement**2)
        return dowel_forces(self.flexibility, dowels, torques)

    def softening(self, forces: Array) -> Array:
        """GJ0/GJ for each row of dowel forces per unit torque."""
        twist = self.flexibility.TT - forces @ self.flexibility.TQ
        softening = np.maximum(twist / self._uncracked_twist, 1)
        if not self.slip_rule or not self.bars:
            return softening
        # The slip rule takes over as the bars come into action.
        change = self._slip_softening(forces) - softening
        return np.asarray(softening + self._engagement.max() * change)

    @property
    def cut_softening(self) -> float:
        """GJ0/GJ with the bars cut."""
        return max(self.flexibility.TT / self._uncracked_twist, 1)

    def share(self, forces: Array) -> Array:
        """Mts/T, the dowels' moment about the uncracked zone's centroid (Orlova 2020, eq. 4.19)."""
        return forces @ self._arms

    @cached_property
    def limits(self) -> tuple[float, float]:
        """The torques at which the uncracked zone fails in torsion and in shear, N m."""
        zone = cut_off(self.section.shape, self.crack.face, self.crack.height)
        fct = self.section.concrete.direct_tension
        without_dowels = strength.zone_torque(zone, fct)
        if self.dowels is None or not self.bars:
            return without_dowels, math.inf
        in_torsion = strength.torsion_limit(without_dowels, self._share_at)
        vertical_arms = self._arms[::2]
        lever = abs(float(np.average(vertical_arms, weights=self._engaged_areas)))
        return in_torsion, strength.shear_limit(zone.area, fct, lever)

    def _share_at(self, torque: float) -> float:
        """The dowels' share of one torque, Mts/T."""
        forces = self.forces(np.array([torque]))
        return float(self.share(forces)[0])

    @cached_property
    def _uncracked_twist(self) -> float:
        """The twist of the block without its cracks under a unit torque, rad/(N m)."""
        return self.crack.spacing / self.section.GJ_uncracked

    @cached_property
    def _arms(self) -> Array:
        """The lever arm of each force component about the uncracked zone's centroid, m."""
        return lever_arms(self.section.shape, self.crack, bar_centres(self.bars))

    @cached_property
    def _engagement(self) -> Array:
        """How much of each bar acts: from nothing with the tip at its centre to all a diameter later.

        A bar that acted at once would make GJ jump as the tip passed it.
        """
        depths = depth_from(self.section.shape, self.crack.face, bar_centres(self.bars)[:, 1])
        diameters = [bar.diameter for bar in self.bars]
        passed = np.clip((self.crack.height - depths) / diameters, 1e-6, 1)
        return np.asarray(passed**2 * (3 - 2 * passed))

    @cached_property
    def _engaged_areas(self) -> Array:
        return np.asarray(self._engagement * [bar.area for bar in self.bars])

    def _slip_softening(self, forces: Array) -> Array:
        """(De + D)/De, from the bars' slip D and their movement De uncracked (Orlova 2020, eq. 4.5)."""
        slip = (self.flexibility.TQ - forces @ self.flexibility.QQ).reshape(len(forces), -1, 2)
        centroid = self.section.shape.polygon.centroid
        radii = np.linalg.norm(bar_centres(self.bars) - (centroid.x, centroid.y), axis=1)
        # A bar on the axis would not move at all.
        arms = np.maximum(radii, [bar.diameter / 2 for bar in self.bars])
        # Both are sums weighted by area, so their ratio is that of the means.
        uncracked_movement = self._uncracked_twist * arms @ self._engaged_areas
        resultant_slip = np.linalg.norm(slip, axis=2) @ self._engaged_areas
        return np.asarray(1 + resultant_slip / uncracked_movement)


def largest_force(forces: Array) -> Array:
    """The largest resultant on any bar, for each row of components."""
    resultants = np.hypot(forces[:, ::2], forces[:, 1::2])
    return np.asarray(resultants.max(axis=1, initial=0))
