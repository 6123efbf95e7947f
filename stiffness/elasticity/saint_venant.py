"""Saint-Venant torsion of any outline: the constant, the shear stresses and the section modulus."""

import math
from collections.abc import Iterable
from functools import lru_cache

import numpy as np
import shapely
from shapely.affinity import translate

from stiffness.elasticity.mesh import Outline, precision
from stiffness.elasticity.shear_stress_field import TorsionField
from stiffness.elasticity.warping import Inclusion, solve_to_tolerance
from stiffness.inputs.errors import InputError
from stiffness.inputs.validation import require_positive

_CONSTANT_TOLERANCE = 1e-3
# Stresses converge as the square root of the constant.
_FIELD_TOLERANCE = 1e-5
# Every corner of a bar's polygon is weakly singular, and resolving them all shows nothing of a round bar.
_INCLUSION_TOLERANCE = 5e-5


def rectangle_constant(a: float, b: float) -> float:
    """J of an `a` by `b` rectangle, m4, by series (Timoshenko and Goodier, Theory of Elasticity)."""
    require_positive(a, "a")
    require_positive(b, "b")
    short, long = sorted((a, b))
    odd = np.arange(1, 400, 2.0)
    series = float(np.sum(np.tanh(odd * math.pi * long / (2 * short)) / odd**5))
    thin_strip = long * short**3 / 3
    loss_at_ends = 192 / math.pi**5 * short / long * series
    return thin_strip * (1 - loss_at_ends)


def torsion_constant(polygon: Outline) -> float:
    """Saint-Venant's torsion constant J, m4, within 0.1% by bounds on both sides. Separate parts add.

    Args:
        polygon: The outline with any holes, m.
    """
    return sum(_constant(part) for part in _parts(polygon))


def torsion_field(polygon: Outline, inclusions: Iterable[Inclusion] = ()) -> TorsionField:
    """The stresses of an outline in torsion; separate parts twist together.

    Args:
        polygon: The outline with any holes, m.
        inclusions: Regions of another material, such as bars in concrete. Each is a polygon in m, with its
            shear modulus divided by that of the rest. Where two overlap the later one holds.
    """
    regions = tuple((region, ratio) for region, ratio in inclusions)
    outline = shapely.MultiPolygon(_parts(polygon))
    for i, (region, ratio) in enumerate(regions):
        _parts(region, f"inclusions[{i}]")
        require_positive(ratio, f"inclusions[{i}]")
        if region.difference(outline).area > 1e-6 * region.area:
            raise InputError("must lie wholly inside the outline", f"inclusions[{i}]")
    return _field(outline, regions)


def _parts(polygon: Outline, place: str = "polygon") -> list[shapely.Polygon]:
    """The pieces that have area; a cut along a face leaves lines and points beside them."""
    pieces = shapely.get_parts(polygon) if isinstance(polygon, shapely.Geometry) else ()
    parts = [part for part in pieces if isinstance(part, shapely.Polygon) and not part.is_empty]
    if not parts:
        raise InputError("expected a shapely polygon with some area", place)
    if not polygon.is_valid:
        raise InputError(f"not a valid polygon: {shapely.is_valid_reason(polygon)}", place)
    return parts


@lru_cache(maxsize=4096)
def _constant(part: shapely.Polygon) -> float:
    """The torsion constant of one connected polygon, m4."""
    left, bottom, right, top = part.bounds
    if not part.interiors and part.area >= (1 - 1e-12) * (right - left) * (top - bottom):
        return rectangle_constant(right - left, top - bottom)
    if part.area < 1e-10 * part.length**2:
        # Too thin to mesh in floating point, as a cut a rounding error from a face is: take it as a strip.
        return rectangle_constant(part.length / 2, 2 * part.area / part.length)
    solution = solve_to_tolerance(_CONSTANT_TOLERANCE, translate(part, -part.centroid.x, -part.centroid.y))
    return (solution.lower + solution.upper) / 2


@lru_cache(maxsize=16)
def _field(outline: shapely.MultiPolygon, inclusions: tuple[Inclusion, ...]) -> TorsionField:
    y, z = outline.centroid.x, outline.centroid.y
    centred = shapely.set_precision(translate(outline, -y, -z), precision(outline))
    regions = [(translate(region, -y, -z), ratio) for region, ratio in inclusions]
    tolerance = _INCLUSION_TOLERANCE if regions else _FIELD_TOLERANCE
    return TorsionField(centred, np.array([y, z]), solve_to_tolerance(tolerance, centred, regions))
