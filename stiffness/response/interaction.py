"""How moment, torque, shear and axial force crack a beam together."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely

from stiffness.elasticity.saint_venant import torsion_field
from stiffness.inputs.arrays import Array
from stiffness.providers.torsion import TorsionLaw
from stiffness.sections.reinforcement import FACES, Face
from stiffness.sections.section import Section, uncracked_section
from stiffness.sections.web import shear_area
from stiffness.torsion.strength import cracking_torque

_MOST_LOSS_TO_TORQUE = 0.9
"""Torque takes at most this share off a face's cracking moment, so a normal crack always needs a moment."""
_LEAST_AXIAL_FACTOR = 0.25
"""The floor of 1 - sigma/fct. More axial tension than that opens normal cracks, not diagonal ones."""
_FACE_BAND_SHARE = 0.02
"""The outline within this share of the depth from the top or the bottom counts as that face."""


@dataclass(frozen=True)
class Interaction:
    """Combined actions on a short-term `section`, which has the cracking torque of its `torsion` law."""

    section: Section
    torsion: TorsionLaw

    def face_level(self, face: Face, normal: Array, torque: Array, axial: Array) -> Array:
        """A face's principal tension divided by its strength. It is 1 where s + t^2 = 1.

        Args:
            face: The face to judge, "bottom" or "top".
            normal: s, the face's normal stress divided by its strength.
            torque: The torque, N m. It gives t, the face's shear stress divided by its strength.
            axial: The axial force, tension positive, N.
        """
        # Once diagonal cracks open, the truss takes any further torque.
        peak_shear_squared = np.minimum((torque / self._cracking_torque) ** 2, self._axial_factor(axial))
        face_share_squared = min(self._face_shares[face] ** 2, _MOST_LOSS_TO_TORQUE)
        mohr_centre = normal / 2
        mohr_radius = np.sqrt(mohr_centre**2 + face_share_squared * peak_shear_squared)
        return np.asarray(mohr_centre + mohr_radius)

    def equivalent_torque(self, torque: Array, axial: Array, shear: Array | None) -> Array:
        """The pure torque that comes as near to diagonal cracking as these forces, for `torque` >= 0."""
        if math.isinf(self.torsion.cracking_torque):
            return torque
        return self._combined_torque(torque, axial, shear)

    def diagonal_level(self, torque: Array, axial: Array, shear: Array) -> Array:
        """How near these forces come to diagonal cracks, which open above 1, even if the law has none."""
        return self._combined_torque(np.abs(torque), axial, shear) / self._cracking_torque

    def _combined_torque(self, torque: Array, axial: Array, shear: Array | None) -> Array:
        if shear is not None and shear.any():
            from_shear = np.abs(shear) * self._torque_per_shear
            # In the wall of a hollow section the two stresses add. In a solid one their peaks lie apart.
            hollow = bool(self.section.shape.holes)
            torque = torque + from_shear if hollow else np.sqrt(torque**2 + from_shear**2)
        return torque / np.sqrt(self._axial_factor(axial)) if axial.any() else torque

    def _axial_factor(self, axial: Array) -> Array | float:
        """The square of the factor that axial force puts on the shear stress at cracking."""
        if not axial.any():
            return 1.0
        cracking_force = self.section.concrete.direct_tension * uncracked_section(self.section).area
        return np.maximum(1 - axial / cracking_force, _LEAST_AXIAL_FACTOR)

    @cached_property
    def _cracking_torque(self) -> float:
        """The torsion law's cracking torque, or the section's where the law has none, N m."""
        of_law = self.torsion.cracking_torque
        return of_law if math.isfinite(of_law) else cracking_torque(self.section)

    @cached_property
    def _torque_per_shear(self) -> float:
        """The cracking torque divided by the cracking shear, m."""
        cracking_shear = self.section.concrete.direct_tension * shear_area(self.section.shape)
        return self._cracking_torque / cracking_shear

    @cached_property
    def _face_shares(self) -> dict[Face, float]:
        return dict(zip(FACES, _face_shares(self.section.shape.polygon), strict=True))


@lru_cache(maxsize=1024)
def _face_shares(polygon: shapely.Polygon) -> tuple[float, ...]:
    """The peak torsional shear stress on the bottom and on the top face, divided by the outline's peak."""
    field = torsion_field(polygon)
    _, bottom, _, top = polygon.bounds
    points = shapely.get_coordinates(polygon.exterior.segmentize(polygon.exterior.length / 400))
    shares = []
    for level in (bottom, top):
        # A band, since a sloping or a round face touches that level at one point only.
        on_face = points[np.abs(points[:, 1] - level) <= _FACE_BAND_SHARE * (top - bottom)]
        peak = np.hypot(*field.stress(on_face).T).max()
        shares.append(min(float(peak) * field.section_modulus, 1.0))
    return tuple(shares)
