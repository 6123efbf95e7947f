"""The part of a section that carries shear, and that its stirrups go round."""

from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from stiffness.inputs.arrays import Array
from stiffness.sections.section import Section
from stiffness.sections.shapes import Shape
from stiffness.sections.uncracked_section import gross_section
from stiffness.sections.width_profile import profile


def shear_area(shape: Shape) -> float:
    """The shear force per unit of peak elastic shear stress, the least I b/Q, in m2."""
    depths, widths = _widths(shape)
    gross = gross_section(shape)
    point_depths, point_areas = profile(shape, (), "bottom").points(depths)
    above_centroid = shape.top - gross.centroid - point_depths
    first_moments = (point_areas * above_centroid).sum(axis=1)
    return float(gross.inertia / (first_moments / widths).max())


def web_width(shape: Shape) -> float:
    """The least width of concrete over the middle half of the depth, in m."""
    depths, widths = _widths(shape)
    in_middle_half = np.abs(depths / shape.height - 0.5) <= 0.25
    return float(widths[in_middle_half].min())


def stirrup_body(section: Section) -> shapely.Polygon:
    """What the stirrups go round: their own outline, the web of a flanged shape, or the whole outline."""
    if section.stirrups and section.stirrups.outline:
        return shapely.Polygon(section.stirrups.outline)
    return single_web(section.shape) or shapely.Polygon(section.shape.outline)


def single_web(shape: Shape) -> shapely.Polygon | None:
    """The web: a convex outline itself, or else its one full-depth rectangle; None if it has no such web."""
    outer = shapely.Polygon(shape.outline)
    if outer.area >= (1 - 1e-9) * outer.convex_hull.area:
        return outer
    edges = sorted({y for y, _ in shape.outline})
    bands = [shapely.box(left, shape.bottom, right, shape.top) for left, right in pairwise(edges)]
    web = shapely.union_all([band for band in bands if outer.covers(band)])
    if not isinstance(web, shapely.Polygon) or web.is_empty:
        return None
    web = shapely.box(*web.bounds)
    return web if all(web.contains_properly(shapely.Polygon(hole)) for hole in shape.holes) else None


def with_overhangs(shape: Shape) -> BaseGeometry | None:
    """The web and the overhangs that ACI 318 counts in torsion; None without a `single_web`.

    Each reaches as far as the web projects beyond it, and at most four times its own thickness.
    """
    if (web := single_web(shape)) is None:
        return None
    left, _, right, _ = web.bounds
    parts = [web]
    for flange in shapely.get_parts(shapely.Polygon(shape.outline) - web):
        if flange.is_empty:
            continue
        start, bottom, end, top = flange.bounds
        thickness = flange.area / (end - start)
        reach = min(shape.height - thickness, 4 * thickness)
        parts.append(flange & shapely.box(left - reach, bottom, right + reach, top))
    return shapely.union_all(parts)


def tube(section: Section) -> tuple[float, float]:
    """The wall thickness A/u and the area inside its centre line (EN 1992-1-1, 6.3.2), in m and m2."""
    body = stirrup_body(section)
    voids = [shapely.Polygon(hole) for hole in section.shape.holes]
    walls = [body.exterior.distance(void) for void in voids if body.contains_properly(void)]
    thickness = min([body.area / body.length, *walls])
    inside_centre_line = body.buffer(-thickness / 2, join_style="mitre")
    return float(thickness), float(inside_centre_line.area)


def _widths(shape: Shape) -> tuple[Array, Array]:
    """Depths from the top that come close to every change of width, and the widths there."""
    side = profile(shape, (), "bottom")
    shares = np.linspace(1e-6, 1 - 1e-6, 101)[:, None]
    depths = side.levels[:-1] + shares * np.diff(side.levels)
    widths = side.widths[0] + shares * (side.widths[1] - side.widths[0])
    return depths.ravel(), widths.ravel()
