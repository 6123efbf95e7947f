"""An uncracked section of concrete and bars in torsion: its stresses and the centre that it twists about.

After Kovrov, Kushnir and Kovtunenko, "Determination of center of twist of cross sections of reinforced
concrete beams in the elastic stage". They move the centre by trial until the shear stresses balance;
Saint-Venant's problem for two materials balances by construction.
"""

import math
from functools import lru_cache

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.affinity import translate

from stiffness.elasticity.cubic_triangles import CubicTriangles
from stiffness.elasticity.mesh import mean_thickness, precision
from stiffness.elasticity.saint_venant import torsion_field
from stiffness.elasticity.shear_stress_field import TorsionField
from stiffness.elasticity.warping import Inclusion, TorsionSolution, solve_stress_function, solve_to_tolerance
from stiffness.inputs.arrays import Array
from stiffness.inputs.validation import require_plausible, wrong_type
from stiffness.sections.section import Section

_STEEL_NU = 0.3
_BAR_SIDES = 12
_TOLERANCE_PER_BAR = 2e-5
"""The relative error allowed in J for each bar. A bar's corners are weakly singular, so each adds error."""
_LOOSEST_TOLERANCE = 2e-3
_MOST_SLENDER = 3.01
"""The ratio of length to width past which the stress all but vanishes along the whole middle line."""


def two_material_field(section: Section) -> TorsionField:
    """The stresses per unit torque in the concrete and the bars. GJ is its `J` times the concrete's G.

    Args:
        section: The section with its bars.
    """
    polygon = _checked(section).shape.polygon
    if not section.bars:
        return torsion_field(polygon)
    return TorsionField(_centred(polygon), np.array(polygon.centroid.coords[0]), _solved(section))


def weighted_twist_centre(section: Section, psi_s: float = 1.0) -> tuple[float, float]:
    """An estimate of the twist centre (y, z), m: the centroid weighted by G A (Kovrov et al., eqs. 6, 7).

    As in the paper, the bars' area is not taken out of the concrete's.

    Args:
        section: The section with its bars.
        psi_s: Murashev's ratio of the bars' mean strain to that at a crack; 1 where there are no cracks.
    """
    require_plausible(psi_s, 0.05, 1, "", "psi_s")
    polygon = _checked(section).shape.polygon
    ratio = _shear_modulus_ratio(section) / psi_s
    points = [(polygon.centroid.x, polygon.centroid.y), *((bar.y, bar.z) for bar in section.bars)]
    weights = [polygon.area, *(ratio * bar.area for bar in section.bars)]
    y, z = np.average(points, axis=0, weights=weights)
    return float(y), float(z)


def twist_centre(section: Section) -> tuple[float, float]:
    """The balanced twist centre (y, z) of the uncracked section with its bars, m.

    In a solid convex outline up to three times as long as it is wide, this is Kovrov's centre: the point of
    zero shear stress. Any other outline has several such points (an I), none (a box) or a line of them (a
    strip), and gets its `shear_centre`.

    Args:
        section: The section with its bars.
    """
    polygon = _checked(section).shape.polygon
    convex = polygon.area >= (1 - 1e-9) * polygon.convex_hull.area
    length = 2 * shapely.minimum_bounding_radius(polygon)
    width = polygon.area / length
    # A rectangle's diagonal squared, divided by its area, is its slenderness plus the inverse of that.
    if not convex or length / width > _MOST_SLENDER + 1 / _MOST_SLENDER:
        return shear_centre(section)
    return _in_section_coordinates(section, _zero_stress_point(_solved(section), mean_thickness(polygon)))


def shear_centre(section: Section) -> tuple[float, float]:
    """The point (y, z) about which the uncracked section twists without bending, m.

    Trefftz's definition: the pole whose warping, weighted by E, has no part linear in y or z.

    Args:
        section: The section with its bars.
    """
    solution = _solved(_checked(section))
    elements = solution.elements
    moduli = np.where(solution.ratios == 1, 1, section.steel.E / section.concrete.modulus)
    # Fit a plane to the warping by least_side squares, weighted by E dA. Moving the pole removes that plane.
    scale = np.sqrt(elements.weights * moduli[:, None]).ravel()
    plane = np.column_stack([np.ones(len(scale)), elements.points.reshape(-1, 2)])
    warping = elements.sample(solution.warping)[..., 0].ravel()
    _, along_y, along_z = np.linalg.lstsq(plane * scale[:, None], warping * scale)[0]
    return _in_section_coordinates(section, np.array([-along_z, along_y]))


def _checked(section: Section) -> Section:
    if not isinstance(section, Section):
        raise wrong_type(section, "a Section with an outline", "section")
    return section


def _shear_modulus_ratio(section: Section) -> float:
    """The steel's shear modulus divided by the concrete's."""
    steel_G = section.steel.E / (2 * (1 + _STEEL_NU))
    return steel_G / section.concrete.G


def _bar_regions(section: Section) -> list[Inclusion]:
    """Regular polygons of the bars' areas, trimmed where a bar touches a face."""
    step = 2 * math.pi / _BAR_SIDES
    angles = step * np.arange(_BAR_SIDES)
    # This radius gives the polygon the area of a circle of unit diameter.
    radius = math.sqrt(step / math.sin(step)) / 2
    unit_corners = radius * np.column_stack([np.cos(angles), np.sin(angles)])
    polygons = (shapely.Polygon((bar.y, bar.z) + bar.diameter * unit_corners) for bar in section.bars)
    parts = shapely.get_parts([polygon & section.shape.polygon for polygon in polygons])
    return [(part, _shear_modulus_ratio(section)) for part in parts if part.area]


def _grading_cells(section: Section) -> list[Inclusion]:
    """Cells of plain concrete that grow away from the bars. Without them, rows of bars mesh as slivers."""
    if not section.bars:
        return []
    polygon, bars = section.shape.polygon, np.array([(bar.y, bar.z) for bar in section.bars])
    tree, least_side = KDTree(bars), 2 * max(bar.diameter for bar in section.bars)
    low, high = np.reshape(polygon.bounds, (2, 2))
    seeds, squares, side = [bars], (low + high)[None] / 2, float(max(high - low))
    # A quadtree: a square far from every bar seeds a cell, and each other square is quartered.
    while side > least_side:
        squares = squares[shapely.dwithin(polygon, shapely.points(squares), side / 2)]
        far = tree.query(squares)[0] > side
        seeds.append(squares[far])
        side /= 2
        quarters = side / 2 * np.array([(-1, -1), (-1, 1), (1, -1), (1, 1)])
        squares = (squares[~far, None] + quarters).reshape(-1, 2)
    cells = shapely.voronoi_polygons(shapely.multipoints(np.vstack(seeds)), extend_to=polygon)
    return [(cell, 1.0) for cell in shapely.get_parts(cells)]


def _centred(polygon: shapely.Polygon) -> shapely.Polygon:
    """The polygon moved so that its centroid is the origin, with its corners rounded for meshing."""
    moved = translate(polygon, -polygon.centroid.x, -polygon.centroid.y)
    return shapely.set_precision(moved, precision(polygon))


@lru_cache(maxsize=4)
def _solved(section: Section) -> TorsionSolution:
    """Saint-Venant's solution for the concrete and the bars, in coordinates from the outline's centroid."""
    polygon = section.shape.polygon
    y, z = polygon.centroid.coords[0]
    regions = [
        (translate(region, -y, -z), ratio)
        for region, ratio in _grading_cells(section) + _bar_regions(section)
    ]
    tolerance = min(_TOLERANCE_PER_BAR * (len(section.bars) + 2), _LOOSEST_TOLERANCE)
    return solve_to_tolerance(tolerance, _centred(polygon), regions)


def _in_section_coordinates(section: Section, point: Array) -> tuple[float, float]:
    centroid = section.shape.polygon.centroid
    return centroid.x + float(point[0]), centroid.y + float(point[1])


def _zero_stress_point(solution: TorsionSolution, thickness: float) -> Array:
    """The top of Prandtl's membrane, whose slope is the stress. It is flat, so mesh round it finely."""
    elements, ratios, function = solution.elements, solution.ratios, solution.stress_function
    for reach in (1, 0.5, 0.25):
        mesh, top = elements.mesh, _highest_gauss_point(elements, function)
        distances = shapely.distance(shapely.polygons(mesh.corners), shapely.Point(top))
        sizes = np.ptp(mesh.corners, axis=1).max(axis=1)
        near = np.flatnonzero((distances < reach * thickness) & (sizes > reach * thickness / 3))
        if len(near):
            finer = mesh.split(near)
            elements, ratios = CubicTriangles(finer), ratios[elements.nearest(finer.centres)[0]]
            function = solve_stress_function(elements, ratios)[0]
    top = _highest_gauss_point(elements, function)
    # Search ever smaller grids round the best point so far.
    square = np.mgrid[-1:1:21j, -1:1:21j].reshape(2, -1).T
    for reach in (0.1, 0.02, 0.004, 0.0008):
        points = top + reach * thickness * square
        triangles = elements.nearest(points)[0]
        shapes = elements.shapes_at(triangles, points[:, None])[:, 0, 0]
        heights = np.sum(shapes * function[elements.nodes[triangles]], axis=1)
        top = points[heights.argmax()]
    return top


def _highest_gauss_point(elements: CubicTriangles, function: Array) -> Array:
    heights = elements.sample(function)[..., 0]
    return np.asarray(elements.points.reshape(-1, 2)[heights.argmax()])
