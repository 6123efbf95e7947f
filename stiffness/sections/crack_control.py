"""How the bars near a face control its cracks, for their width (EN 1992-1-1, 7.3.4)."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.sections.reinforcement import Bar, Face, SmearedBar
from stiffness.sections.shapes import Shape
from stiffness.sections.width_profile import profile

_K1, _K3, _K4 = 0.8, 3.4, 0.425
"""The factors of eq. 7.11, for ribbed bars."""
BENDING_K2 = 0.5
"""The factor k2 of eq. 7.11 while part of the section is in compression."""
_WIDEST_GAP = 5 * (1 + 1e-9)
"""Eq. 7.11 holds up to this gap between bars, as a multiple of c + d/2. Round-off does not pass it."""
_SAME_LAYER_M = 1e-9


@dataclass(frozen=True, eq=False)
class CrackControl:
    """What the bars do for each of some cracks."""

    is_held: Mask
    """Whether any bar in the face's half of the section crosses the crack."""
    concrete_per_steel: Array
    """1/rho_p,eff (eq. 7.10); 0 where the crack is not held."""
    spacing: Array
    """The maximum crack spacing (eq. 7.11 or 7.14), m."""
    free_height: Array
    """How far the crack runs before it meets a bar, m."""


def crack_control(shape: Shape, bars: tuple[Bar, ...], face: Face, height: Array, k2: Array) -> CrackControl:
    """The effective reinforcement and the maximum spacing of cracks in one face.

    Args:
        shape: The section's outline.
        bars: All its bars.
        face: The cracked face.
        height: The height of each crack, m. It is the section's own where all of that is in tension.
        k2: The factor of eq. 7.13 for each crack.
    """
    near = _near_bars(shape, bars, face)
    crossing = np.searchsorted(near.offsets, height)
    is_held = crossing > 0
    uncontrolled = uncontrolled_spacing(height)
    if not is_held.any():
        return CrackControl(is_held, np.zeros(len(height)), uncontrolled, height)

    last, effective_height = _effective_zone(near, shape.height, height, np.maximum(crossing, 1))
    distinct_heights, which = np.unique(effective_height.round(12), return_inverse=True)
    _, other_areas = profile(shape, bars, face).points(shape.height - distinct_heights)
    effective_area = shape.area - other_areas.sum(axis=1)[which]
    concrete_per_steel = effective_area / near.area[last]
    controlled = controlled_spacing(near.cover[last], near.diameter[last], concrete_per_steel, k2)
    is_close = crossing >= near.fewest_close
    # Eq. 7.14 alone may be the smaller, and would then reward taking bars away.
    spacing = np.where(is_close, controlled, np.maximum(controlled, uncontrolled))
    return CrackControl(
        is_held=is_held,
        concrete_per_steel=concrete_per_steel * is_held,
        spacing=np.where(is_held, spacing, uncontrolled),
        free_height=np.minimum(height, near.offsets[0]),
    )


@lru_cache(maxsize=1024)
def inner_layers(shape: Shape, bars: tuple[Bar, ...], face: Face) -> tuple[tuple[Bar, ...], ...]:
    """The bars that are left as the outer layers are taken away in turn, while those leave a wide gap."""
    near = _near_bars(shape, bars, face)
    if near.fewest_close <= len(near.offsets) or not len(near.offsets):
        return ()
    outer_level = near.offsets[0] + _SAME_LAYER_M
    if near.offsets[-1] <= outer_level:
        return ()
    offsets = shape.height - profile(shape, bars, face).bar_depths
    left = tuple(bar for bar, offset in zip(bars, offsets, strict=True) if offset > outer_level)
    return (left, *inner_layers(shape, left, face))


def controlled_spacing(
    cover: Array | float, diameter: Array | float, concrete_per_steel: Array, k2: Array | float
) -> Array:
    """The maximum spacing of cracks among close bars, m (eq. 7.11). `concrete_per_steel` is 1/rho_p,eff."""
    return np.asarray(_K3 * cover + _K1 * k2 * _K4 * diameter * concrete_per_steel)


def uncontrolled_spacing(height: Array) -> Array:
    """The maximum spacing of cracks of this `height` far from any bar, m (eq. 7.14)."""
    return 1.3 * height


@dataclass(frozen=True, eq=False)
class _NearBars:
    """The bars in one half of a section, outermost first.

    But for `offsets`, an array holds the value for each bar together with all before it.
    """

    offsets: Array
    """The distance from the face to each bar's centre, m."""
    area: Array
    """The area of the steel, m2."""
    centroid: Array
    """The distance from the face to its centroid, h - d, m."""
    diameter: Array
    """The equivalent diameter (eq. 7.12), m."""
    cover: Array
    """The least cover, m."""
    fewest_close: int
    """How many of the bars it takes to leave no wide gap; more than there are, if all of them leave one."""


@lru_cache(maxsize=1024)
def _near_bars(shape: Shape, bars: tuple[Bar, ...], face: Face) -> _NearBars:
    all_offsets = shape.height - profile(shape, bars, face).bar_depths
    order = [i for i in np.argsort(all_offsets, kind="stable") if all_offsets[i] < shape.height / 2 - 1e-9]
    near, offsets = [bars[i] for i in order], all_offsets[order]
    areas = np.array([bar.area for bar in near])
    diameters = np.array([bar.real_diameter if isinstance(bar, SmearedBar) else bar.diameter for bar in near])
    covers = [
        bar.cover if isinstance(bar, SmearedBar) else offset - bar.diameter / 2
        for bar, offset in zip(near, offsets, strict=True)
    ]
    # Only whole layers cross a crack.
    layer_ends = (np.flatnonzero(np.diff(offsets, append=np.inf) > _SAME_LAYER_M) + 1).tolist()
    close_counts = (count for count in layer_ends if _are_close(shape, face, near[:count], offsets[:count]))
    area = areas.cumsum()
    return _NearBars(
        offsets=offsets,
        area=area,
        centroid=(areas * offsets).cumsum() / area,
        diameter=area / (areas / diameters).cumsum(),
        cover=np.minimum.accumulate(covers),
        fewest_close=next(close_counts, len(near) + 1),
    )


def _effective_zone(near: _NearBars, depth: float, height: Array, crossing: Indices) -> tuple[Indices, Array]:
    """The number of the last bar that counts, and hc,ef in m (7.3.2(3) and figure 7.1).

    The zone starts with the bars within 2.5 times the outermost one's offset, and takes in any more that it
    then reaches. Only the first `crossing` bars cross a crack of this `height`.
    """
    most = np.where(height < depth, height / 3, depth / 2)
    count = np.minimum(np.searchsorted(near.offsets, 2.5 * near.offsets[0] + 1e-9), crossing)
    while True:
        effective_height = np.minimum(2.5 * near.centroid[count - 1], most)
        reached = np.searchsorted(near.offsets, effective_height + 1e-9)
        if (reached <= count).all():
            return count - 1, effective_height
        count = np.maximum(count, reached)


def _are_close(shape: Shape, face: Face, bars: list[Bar], offsets: Array) -> bool:
    """Whether bars leave no gap over 5 (c + d/2) along a face (7.3.4(3) and figure 7.2).

    Midway in such a gap, the surface is a certain distance from the bars. No point of the outline, up to the
    level of the outermost bars, may be further from one. That also judges edges, flanges and curved faces.
    """
    outermost, level = bars[0], float(offsets[0])
    if isinstance(outermost, SmearedBar):
        return outermost.pitch <= _WIDEST_GAP * level
    centres = np.column_stack([[bar.y for bar in bars], offsets])
    if shape.kind == "slab":
        # The slab goes on beyond the strip, with the same bars.
        width = shape.area / shape.height
        centres = np.vstack([centres + np.array([shift, 0]) for shift in (-width, 0, width)])
    reach = float(np.hypot(level, _WIDEST_GAP * level / 2))
    y, z = np.array(shape.polygon.exterior.coords).T
    corners = np.column_stack([y, z - shape.bottom if face == "bottom" else shape.top - z])
    for edge in pairwise(corners):
        start, end = sorted(edge, key=lambda corner: corner[1])
        if start[1] >= level:
            continue
        if end[1] > level:
            end = start + (end - start) * (level - start[1]) / (end[1] - start[1])
        if not _is_within_reach(start, end, centres, reach):
            return False
    return True


def _is_within_reach(start: Array, end: Array, centres: Array, reach: float) -> bool:
    """Whether every point of a straight edge is within `reach` of one of the (bars, 2) `centres`."""
    length = float(np.linalg.norm(end - start))
    from_start = centres - start
    along = from_start @ (end - start) / max(length, 1e-30)
    half_chord_squared = reach**2 - (from_start**2).sum(axis=1) + along**2
    reaches_line = half_chord_squared >= 0
    along, half_chord = along[reaches_line], np.sqrt(half_chord_squared[reaches_line])
    reached = 0.0
    for first, last in sorted(zip(along - half_chord, along + half_chord, strict=True)):
        if first <= reached:
            reached = max(reached, last)
    return reached >= length
