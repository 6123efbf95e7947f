"""Diagonal cracking: the plateau from the cracking torque down to the space truss."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from stiffness.inputs.arrays import Array, Mask
from stiffness.inputs.notices import Notice, notice_of
from stiffness.providers.torsion import THRESHOLD
from stiffness.sections.section import Section
from stiffness.torsion.outlines import as_beam
from stiffness.torsion.space_truss import Truss, space_truss
from stiffness.torsion.strength import cracking_torque

_PLATEAU_END = 1.1
"""The plateau ends at this multiple of the cracking torque. A flat one would have no fixed point."""

_GJ_SHARE_WITHOUT_TRUSS = 1e-4
"""GJ/GJ0 without a truss. The plateau then ends near 10 rad/m, which no neighbouring member can impose."""

_SLAB_STRENGTH_PASSED = notice_of(
    "slab-torsion-strength",
    "the twisting moment cracks the slab strip diagonally, and its strength in plain concrete is passed; the "
    "strip sheds torque, since bars across it are not counted; "
    "thicken the slab, or check its bars for the twisting moment",
)
_BARS_ON_ONE_SIDE = notice_of(
    "one-sided-truss",
    "diagonal cracks open in a section with bars near one face only; the truss assumes a bar in every corner "
    "of the stirrups, so add them",
)
_STIRRUP_OUTLINE_GUESSED = notice_of(
    "stirrup-outline",
    "diagonal cracks open, and the stirrups are taken round the whole outline, which may overstate the "
    "truss; give the stirrups their own `outline`",
)
_STEEL_YIELDS = notice_of(
    "torsion-steel-yield",
    "diagonal cracks open and the torque would yield the stirrups or the bars; GJ assumes elastic steel, so "
    "add torsion reinforcement",
)


@dataclass(frozen=True)
class DiagonalCracking:
    """The loss of a section's GJ past its cracking torque, which is found by `rule`."""

    section: Section
    rule: str = "elastic"

    @cached_property
    def cracking_torque(self) -> float:
        return cracking_torque(self.section, self.rule)

    @cached_property
    def truss(self) -> Truss | None:
        return space_truss(self.section)

    @property
    def failure_torque(self) -> float:
        """The torque at the end of the plateau, N m, or infinity if a truss takes over there."""
        return math.inf if self.truss else _PLATEAU_END * self.cracking_torque

    @cached_property
    def residual_GJ(self) -> float:
        """The stiffness past the plateau, N m2."""
        share = self.truss.GJ / as_beam(self.section).GJ_uncracked if self.truss else _GJ_SHARE_WITHOUT_TRUSS
        return share * self.section.GJ_uncracked

    def soften(self, GJ: Array, torque: Array) -> Array:
        """`GJ` after diagonal cracking under torques that are not negative.

        log GJ falls linearly along the plateau, so that the loop, which works in logs, meets one slope.
        """
        index = np.flatnonzero(torque > self.cracking_torque)
        if not len(index):
            return GJ
        overload = torque[index] / self.cracking_torque - 1
        share_of_plateau = np.minimum(overload / (_PLATEAU_END - 1), 1)
        residual_ratio = np.minimum(self.residual_GJ / GJ[index], 1)
        softened = GJ.copy()
        softened[index] *= residual_ratio**share_of_plateau
        return softened

    def warnings(self, torque: Array, equivalent: Array) -> dict[Notice, Mask]:
        """The warnings of diagonal cracking, each with the stations that it applies to.

        Args:
            torque: The magnitude of the torque at each station, N m.
            equivalent: The pure torque that comes as near to diagonal cracking as all the forces do, N m.
        """
        cracked = equivalent > self.cracking_torque
        if not cracked.any():
            return {}
        if self.truss is None and self.section.shape.kind == "slab":
            return {_SLAB_STRENGTH_PASSED: cracked}
        twisted = cracked & (torque > THRESHOLD * self.cracking_torque)
        if self.truss is None:
            lack = "longitudinal bars inside the stirrups" if self.section.stirrups else "closed stirrups"
            by_torque = (
                f"the torsional strength is passed: diagonal cracks open and there are no {lack}; add them"
            )
            by_shear = f"shear cracks the web diagonally and there are no {lack}, so GJ is lost; add them"
            return {
                notice_of("torsion-strength", by_torque): twisted,
                notice_of("web-shear", by_shear): cracked & ~twisted,
            }
        return {
            _BARS_ON_ONE_SIDE: twisted & self.truss.one_sided,
            _STIRRUP_OUTLINE_GUESSED: twisted & self.truss.outline_guessed,
            _STEEL_YIELDS: cracked & (torque > self.truss.yield_torque),
        }

    def ratios(self, torque: Array, equivalent: Array) -> dict[str, Array]:
        """By code, each station's ratio to the limit of those `warnings` that have one."""
        if self.truss:
            return {_STEEL_YIELDS.code: torque / self.truss.yield_torque}
        return dict.fromkeys(
            (_SLAB_STRENGTH_PASSED.code, "torsion-strength", "web-shear"), equivalent / self.cracking_torque
        )
