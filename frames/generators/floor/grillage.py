"""The grillage of a floor."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby, pairwise, product

import numpy as np
import shapely

from frames.generators.floor.column_heads import GROUP, add_heads
from frames.generators.floor.description import Columns, Floor
from frames.generators.floor.flange_widths import check_flanges
from frames.generators.floor.grid_lines import FloorLines, Index
from frames.generators.floor.line_pieces import Step, Steps, crossing, crossings
from frames.generators.floor.slab_plan import FloorPlan
from frames.generators.floor.supports import floor_columns, floor_supports
from frames.generators.grillage_builder import Layout
from frames.generators.slab.description import AXES
from frames.generators.slab.strip_sections import Strip
from frames.generators.slab.strip_widths import strip_limits
from frames.model.loads import Load
from frames.model.members import ColumnHead, Member
from frames.model.model import Model
from frames.model.surface import PlacedColumn, Range
from frames.model.surface_loads import SurfaceLoad
from stiffness.inputs.arrays import Mask
from stiffness.inputs.errors import InputError, within
from stiffness.inputs.message_units import quoted
from stiffness.inputs.notices import notice_of
from stiffness.inputs.validation import require_kind

_FAR_FROM_MIDDLE = 0.09
"""Of a bay. Five cells leave the nearest line 0.1 from the middle, and six or more leave it under 0.084."""


def generate_floor(floor: Floor, loads: Iterable[Load | SurfaceLoad] = ()) -> Model:
    """The floor's grillage, with `loads` shared out to it. Use `dataclasses.replace` to add the rest.

    Args:
        floor: Its layout and sections.
        loads: On its surface, or on the generated nodes and members.
    """
    require_kind(floor, Floor, "floor")
    layout = Layout("floor", floor.slab, floor.upstands)
    lines = FloorLines(floor, layout.warnings)
    plan = FloorPlan(floor, lines)

    steps = [_beams(floor, lines, axis, cells) for axis, cells in enumerate((plan.solid, plan.solid.T))]
    for axis in (0, 1):
        if floor.zones or floor.drop_panels:
            _note_thickness(steps[axis], axis, plan)
        if floor.mesh:
            _add_strips(steps[axis], lines, axis, plan, layout)
    if not any(steps):
        raise InputError("the floor has no members; give beams or ribs, or a slab and a mesh")
    _warn_of_unused_keys(floor, steps, layout)
    columns = floor_columns(floor, lines, crossings(steps[0], 0) | crossings(steps[1], 1))
    add_heads(steps, columns, lines, plan)
    touched = [crossings(steps[axis], axis) for axis in (0, 1)]
    supports = floor_supports(floor, lines, columns, touched[0] | touched[1])
    layout.nodes = {lines.name(i): lines.position(i) for i in sorted(touched[0] | touched[1])}
    layout.supports = {lines.name(index): supports[index] for index in sorted(supports)}
    for axis in (0, 1):
        _add_members(steps[axis], lines, axis, touched[1 - axis] | set(supports), layout)
    if floor.openings:
        _warn_of_loose_ribs(layout, shapely.LinearRing(plan.outline))
    if floor.mesh:
        _warn_of_coarse_mesh(lines, plan, layout)
    check_flanges(steps, supports, [lines.run(wall) for wall in floor.walls], lines, plan, layout)

    surface = plan.surface(tuple(_placed(index, columns[index], lines) for index in sorted(columns)))
    return layout.model(surface, loads, plate=bool(floor.mesh) or len(floor.ribs) == 2)


def _warn_of_unused_keys(floor: Floor, steps: list[Steps], layout: Layout) -> None:
    groups = {step.group for along in steps for step in along.values()}
    asked = {
        "edge_beam": (floor.edge_beam, "edge beam"),
        "inner_beam_x": (floor.inner_beam_x, "inner beam along x"),
        "inner_beam_y": (floor.inner_beam_y, "inner beam along y"),
    }
    asked |= {f"ribs[{i}]": (ribs.section, f"rib along {ribs.along}") for i, ribs in enumerate(floor.ribs)}
    for key, (section, group) in asked.items():
        if section and group not in groups:
            layout.unused(key, f"the floor has no line left for any {group}; check the bays, or remove it")
    for key in ("columns", "drop_panels"):
        for i, row in enumerate(getattr(floor, key)):
            if not row.at:
                layout.unused(f"{key}[{i}]", "`at` lists no place; give one, or remove it")


def _warn_of_coarse_mesh(lines: FloorLines, plan: FloorPlan, layout: Layout) -> None:
    """Results are known only along members, so one must pass near the middle of the largest panels."""
    panels = list(product(pairwise(lines.bays[0]), pairwise(lines.bays[1])))
    spans = [min(end - start for start, end in panel) for panel in panels]
    largest = max(spans)
    for panel, span in zip(panels, spans, strict=True):
        middle = [(start + end) / 2 for start, end in panel]
        cell = tuple(np.searchsorted(lines.at[axis], middle[axis]) - 1 for axis in (0, 1))
        if span < 0.8 * largest or not plan.solid[cell]:
            continue
        distance = min(
            np.abs(np.subtract(lines.at[axis], middle[axis])).min() / (end - start)
            for axis, (start, end) in enumerate(panel)
        )
        if distance > _FAR_FROM_MIDDLE:
            x, y, finer = (quoted(value, ".3g", length=1) for value in (*middle, span / 6))
            cause = (
                f"no strip passes near the middle of the panel at x = {x}, y = {y}, so its deflection "
                f"may be 5% or more too low; give a mesh of {finer} or less"
            )
            layout.warnings.append(notice_of("coarse-mesh", cause, place="floor.mesh"))
            return


def _placed(index: Index, columns: Columns, lines: FloorLines) -> PlacedColumn:
    diameter = columns.diameter or 0.0
    size = columns.size or (diameter, diameter)
    return PlacedColumn(lines.name(index), lines.position(index), size, round=bool(diameter))


def _beams(floor: Floor, lines: FloorLines, axis: int, cells: Mask) -> Steps:
    """`cells` is indexed along the axis first."""
    padded = np.pad(cells, ((0, 0), (1, 1)))
    beside = padded[:, :-1] | padded[:, 1:]
    steps: Steps = {}
    for ribs in (ribs for ribs in floor.ribs if ribs.along == AXES[axis]):
        kind = Step(ribs.section, f"rib along {ribs.along}")
        for line in np.searchsorted(lines.at[1 - axis], lines.ribs[1 - axis]).tolist():
            steps |= {(line, k): kind for k in np.flatnonzero(beside[:, line]).tolist()}
    for line in (bays := lines.bay_numbers[1 - axis]):
        edge = line in (bays[0], bays[-1])
        if section := floor.edge_beam if edge else (floor.inner_beam_x, floor.inner_beam_y)[axis]:
            kind = Step(section, "edge beam" if edge else f"inner beam along {AXES[axis]}")
            for first, last in pairwise(lines.bay_numbers[axis]):
                if beside[first:last, line].any():
                    steps |= {(line, k): kind for k in range(first, last)}
    for i, beam in enumerate(floor.beams):
        with within(f"beams[{i}]"):
            along, line, first, last = lines.run(beam)
        if along == axis:
            steps |= {(line, k): Step(beam.section, beam.group) for k in range(first, last)}
    return steps


def _note_thickness(steps: Steps, axis: int, plan: FloorPlan) -> None:
    """Give each beam the mean thickness of the slab on its two sides."""
    solid, thickness = (cells.T if axis else cells for cells in (plan.solid, plan.thickness))
    for (line, k), step in steps.items():
        sides = slice(max(line - 1, 0), line + 1)
        if (beside := thickness[k, sides][solid[k, sides]]).size:
            steps[line, k] = replace(step, thickness=float(beside.mean()))


def _add_strips(steps: Steps, lines: FloorLines, axis: int, plan: FloorPlan, layout: Layout) -> None:
    across = lines.at[1 - axis]
    solid, inside = (cells.T if axis else cells for cells in (plan.solid, plan.inside))
    for k, row in enumerate(solid):
        whole = _runs(inside[k])
        # Each run of slab between edges and openings is divided on its own.
        for first, last in _runs(row):
            beams = [steps.get((line, k)) for line in range(first, last + 1)]
            profiles = [layout.profile(beam.section) if beam else None for beam in beams]
            limits, too_wide = strip_limits(across[first : last + 1], profiles, layout.thickness)
            for i in too_wide if [first, last] in whole else ():
                layout.too_wide(steps[first + i, k].group)
            for line, band in enumerate(limits, first):
                if band:
                    section = layout.strip(_strip(lines, plan, axis, k, band))
                    steps[line, k] = Step(section, f"slab strip along {AXES[axis]}", beam=False)


def _runs(row: Mask) -> list[list[int]]:
    """The first and the last line of each run of cells."""
    runs: list[list[int]] = np.flatnonzero(np.diff(row, prepend=False, append=False)).reshape(-1, 2).tolist()
    return runs


def _strip(lines: FloorLines, plan: FloorPlan, axis: int, k: int, band: Range) -> Strip:
    """Across a step in thickness it has the one thickness that keeps its uncracked stiffness."""
    (low, high), (start, end) = band, lines.at[axis][k : k + 2]
    corners = ((start, low), (end, low), (end, high), (start, high))
    corners_xy = tuple((b, a) if axis else (a, b) for a, b in corners)
    strip = Strip(AXES[axis], max(high - low, 0.01), end - start, corners_xy)
    if plan.uniform:
        return strip
    shares = np.diff(np.clip(lines.at[1 - axis], low, high)) / (high - low)
    thickness, without_drops = (
        float(np.cbrt(shares @ cells.take(k, axis) ** 3)) for cells in (plan.thickness, plan.without_drops)
    )
    return replace(strip, thickness=thickness, drop=thickness - without_drops)


def _add_members(steps: Steps, lines: FloorLines, axis: int, joints: set[Index], layout: Layout) -> None:
    """A member runs on until it meets a joint or a support, or changes."""
    for line, found in groupby(sorted(steps), key=lambda step: step[0]):
        start = None
        for _, k in found:
            start, kind, end = start or crossing(axis, line, k), steps[line, k], crossing(axis, line, k + 1)
            if end in joints or steps.get((line, k + 1)) != kind:
                member = Member(lines.name(start), lines.name(end), kind.section, group=kind.group)
                name = layout.add(member, beam=kind.beam, thickness=kind.thickness)
                if kind.head:
                    layout.members[name] = ColumnHead(member.start, member.end, kind.head, group=GROUP)
                start = None


def _warn_of_loose_ribs(layout: Layout, edge: shapely.LinearRing) -> None:
    ends = [(node, member) for member in layout.members.values() for node in (member.start, member.end)]
    counts = Counter(node for node, _ in ends)
    for node, member in ends:
        loose = counts[node] == 1 and node not in layout.supports and member.group.startswith("rib")
        if loose and edge.distance(shapely.Point(layout.nodes[node])) > 1e-9:
            cause = f"a rib is cut at node {node}, as a cantilever; frame the opening with beams"
            layout.warnings.append(notice_of("cut-rib", cause, place="floor.openings"))
            return
