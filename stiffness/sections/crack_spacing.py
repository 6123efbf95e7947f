"""The distance between normal cracks."""

import numpy as np

from stiffness.inputs.arrays import Array, Mask
from stiffness.sections.reinforcement import Face, SmearedBar
from stiffness.sections.section import Section
from stiffness.sections.width_profile import profile

_MAXIMUM_OVER_MEAN = 1.7


def crack_spacing(section: Section, face: Face, crack_height: Array) -> Array:
    """The mean: EN 1992-1-1's maximum (eq. 7.11, or 7.14 where bars are far apart) over 1.7."""
    maximum, _ = tension_zone(section, face, crack_height)
    return np.asarray(np.maximum(maximum / _MAXIMUM_OVER_MEAN, max(0.01, section.shape.height / 50)))


def tension_zone(section: Section, face: Face, crack_height: Array) -> tuple[Array, Array | None]:
    """The maximum crack spacing in m, and 1/rho_p,eff (eq. 7.10), which is None without tension bars."""
    side, height = profile(section.shape, section.bars, face), section.shape.height
    offsets = height - side.bar_depths
    far_apart = 1.3 * crack_height
    if not (offsets < height / 2).any():
        return far_apart, None
    # The bars that control the cracks: the outer layer, and any within its effective tension area.
    near = offsets <= min(2.5 * offsets.min(), height / 2)
    diameter, cover, pitch = _detailing(section, offsets, near)
    offset = np.average(offsets[near], weights=side.bar_areas[near])
    effective = np.minimum(min(2.5 * offset, height / 2), crack_height / 3)
    area = section.shape.area - side.points(height - effective)[1].sum(axis=1)
    concrete_per_steel = area / side.bar_areas[near].sum()
    if pitch > 5 * (cover + diameter / 2) * (1 + 1e-9):
        return far_apart, concrete_per_steel
    return 3.4 * cover + 0.8 * 0.5 * 0.425 * diameter * concrete_per_steel, concrete_per_steel


def _detailing(section: Section, offsets: Array, near: Mask) -> tuple[float, float, float]:
    """The equivalent diameter (eq. 7.12), the cover and the pitch of the bars that are `near`, in m."""
    outermost = section.bars[offsets.argmin()]
    if isinstance(outermost, SmearedBar):
        return outermost.real_diameter, outermost.cover, outermost.pitch
    diameters = np.array([bar.diameter for bar in section.bars])
    cover = (offsets - diameters / 2)[near].min()
    diameter = (diameters[near] ** 2).sum() / diameters[near].sum()
    # The mean pitch at that level, so that a few bars bunched in a wide flange count as far apart.
    chords = section.shape.chords(outermost.z)
    columns = len({round(bar.y, 6) for bar, keep in zip(section.bars, near, strict=True) if keep})
    pitch = sum(right - left for left, right in chords) / columns
    return diameter, cover, pitch
