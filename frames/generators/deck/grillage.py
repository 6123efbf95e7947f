"""The grillage of a bridge deck."""

import math
from bisect import bisect
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import numpy as np
import shapely

from frames.generators.deck.description import Deck
from frames.generators.deck.grid_lines import Crossings, Line, lines_across, lines_along, mesh_size
from frames.generators.grillage_builder import Layout, letters
from frames.generators.slab.strip_sections import Strip
from frames.generators.slab.strip_widths import Profile, evened, strip_limits
from frames.model.alignment import Alignment
from frames.model.loads import Load
from frames.model.members import Member, Segment, Support
from frames.model.model import Model
from frames.model.surface import Surface
from frames.model.surface_loads import SurfaceLoad
from stiffness.inputs.notices import notice_of
from stiffness.inputs.validation import require_kind
from stiffness.sections.section import AnySection

_ALIKE = 1.15
"""An orthogonal layout has strips of many widths; those within this ratio share one section."""

_Strip = tuple[str, str, Strip]
"""With its nodes."""


@dataclass(frozen=True)
class _Node:
    name: str
    x: float
    zone: int
    """0 on the first line of supports, 1 in the first span, 2 on the next line, and so on."""


@dataclass(frozen=True)
class _Row:
    """The nodes of one line along the deck."""

    line: Line
    supports: list[_Node]
    crossings: dict[float, _Node]


def generate_deck(deck: Deck, loads: Iterable[Load | SurfaceLoad] = ()) -> Model:
    """The deck's grillage, with `loads` shared out to it. Use `dataclasses.replace` to add the rest.

    Args:
        deck: Its layout and sections.
        loads: On its surface, or on the generated nodes and members.
    """
    require_kind(deck, Deck, "deck")
    layout, mesh, slope = Layout("deck", deck.slab, deck.upstands), mesh_size(deck), math.tan(deck.skew)
    stations = list(accumulate(deck.spans, initial=0.0))
    if deck.radius:
        layout.alignment = Alignment(1 / deck.radius, deck.width / 2, stations[-1])
    lines = lines_along(deck, mesh, layout)
    across = lines_across(deck, mesh, stations, lines)
    rows = [_row(line, [x + slope * line.y for x in stations], across) for line in lines]

    girders = {}
    bearing = Support(() if deck.bearing else ("z",), deck.bearing or 0.0, lifts=deck.bearings_lift)
    for row in rows:
        nodes = sorted({*row.supports, *row.crossings.values()}, key=lambda node: node.x)
        layout.nodes |= {node.name: (node.x, row.line.y) for node in nodes}
        for node in row.supports if row.line.bearing else ():
            layout.supports[node.name] = replace(bearing, angle=layout.alignment.curvature * node.x)
        if row.line.section or row.line.strip:
            girders[row.line.name] = tuple(_along(deck, layout, row, a, b) for a, b in pairwise(nodes))
    strips = [strip for near, far in pairwise(rows) for strip in _across(deck, layout, across, near, far)]
    _add_strips(layout, strips, _ALIKE if across.reach else 1.0)

    if deck.pier_girder and not _has_pier_girders(deck, layout):
        layout.unused("pier_girder", "`pier_length` is under a twentieth of a member; make it longer")
    if across.lean and abs(deck.skew) > math.radians(20) + 1e-9:
        cause = (
            "deck: the strips lie parallel to supports skewed over 20 degrees, so the slab is not equally "
            'stiff in all directions; use layout = "orthogonal"'
        )
        layout.warnings.append(notice_of("skew-strips", cause))
    shift, end = slope * deck.width, stations[-1]
    surface = Surface(
        outline=((0.0, 0.0), (end, 0.0), (end + shift, deck.width), (shift, deck.width)),
        members=(),
        lean=across.lean,
        stations=tuple(stations),
        skew=slope,
        girders=girders,
    )
    return layout.model(surface, loads, plate=True)


def _has_pier_girders(deck: Deck, layout: Layout) -> bool:
    over_piers = (deck.pier_girder, deck.outer_pier_girder)
    return any(member.segments or member.section in over_piers for member in layout.members.values())


def _row(line: Line, ends: list[float], across: Crossings) -> _Row:
    supports = [_Node(f"{line.name}/{letters(k)}", x, 2 * k) for k, x in enumerate(ends)]
    crossings, counts = {}, [0] * len(ends)
    for at in across.at:
        x = at + across.lean * line.y
        span = bisect(ends, x) - 1
        nearest = min(supports[max(span, 0) : span + 2], key=lambda node: abs(node.x - x))
        if abs(nearest.x - x) <= across.reach + 1e-9:
            crossings[at] = nearest
        elif ends[0] < x < ends[-1]:
            counts[span] += 1
            crossings[at] = _Node(f"{supports[span].name}.{counts[span]}", x, 2 * span + 1)
    return _Row(line, supports, crossings)


def _strip_along(deck: Deck, row: _Row, a: _Node, b: _Node) -> Strip:
    """The strips of a line fill its band of the deck, right up to the skew ends."""
    assert row.line.strip is not None
    low, high = row.line.strip
    slope, length = math.tan(deck.skew), sum(deck.spans)
    sides = ((0, low), (length, low), (length, high), (0, high))
    band = shapely.Polygon([(x + slope * y, y) for x, y in sides])
    left = band.bounds[0] if a is row.supports[0] else a.x
    right = band.bounds[2] if b is row.supports[-1] else b.x
    plan = band.intersection(shapely.box(left, low, right, high))
    corners = tuple((x, y) for x, y in shapely.get_coordinates(plan).tolist()) if plan.area else ()
    return Strip("x", high - low, b.x - a.x, corners)


def _along(deck: Deck, layout: Layout, row: _Row, a: _Node, b: _Node) -> str:
    line, length = row.line, b.x - a.x
    scale = float(layout.alignment.scale(line.y))
    section = line.section or layout.strip(_strip_along(deck, row, a, b))
    segments = []
    for pier in row.supports[1:-1] if line.pier_section else ():
        # The change of section moves to a node that is within a twentieth of the member.
        shares = ((pier.x + side * deck.pier_length - a.x) / length for side in (-1, 1))
        start, end = (0.0 if s < 0.05 + 1e-9 else length if s > 0.95 - 1e-9 else s * length for s in shares)
        if line.pier_section and end - start == length:
            section = line.pier_section
        elif line.pier_section and end > start:
            segments.append(Segment(scale * start, scale * end, line.pier_section))
    x, y = layout.alignment.to_plan(((a.x + b.x) / 2, line.y)).tolist()
    through = (x, y) if deck.radius else None
    member = Member(a.name, b.name, section, tuple(segments), group=line.group, through=through)
    return layout.add(member, beam=line.section is not None)


def _across(deck: Deck, layout: Layout, across: Crossings, near: _Row, far: _Row) -> Iterator[_Strip]:
    """Add the diaphragms between two neighbouring lines, and give the strips that lie there."""
    low, high = near.line.y, far.line.y
    diaphragm = deck.diaphragm if deck.overhang < (low + high) / 2 < deck.width - deck.overhang else None
    pieces: dict[tuple[_Node, _Node], AnySection | None]
    pieces = dict.fromkeys(zip(near.supports, far.supports, strict=True), diaphragm)
    for at in across.at:
        a, b = near.crossings.get(at), far.crossings.get(at)
        # A strip stops short of a line of supports that it would cross between two nodes.
        if a and b and abs(a.zone - b.zone) <= 1:
            pieces.setdefault((a, b), diaphragm if at in across.diaphragms else None)
    order = sorted(pieces, key=lambda pair: pair[0].x + pair[1].x)
    middles = [(a.x + b.x) / 2 for a, b in order]
    cosines = [(high - low) / math.hypot(b.x - a.x, high - low) for a, b in order]
    # A strip's true width, for each unit of x.
    widenings = [cosine * float(layout.alignment.scale((low + high) / 2)) for cosine in cosines]
    profiles: list[Profile | None] = []
    for pair, widening in zip(order, widenings, strict=True):
        found = layout.profile(section) if (section := pieces[pair]) else None
        profiles.append(found and replace(found, top=found.top / widening, web=found.web / widening))
    limits, too_wide = strip_limits(middles, profiles, layout.thickness)
    if too_wide:
        layout.too_wide("diaphragm")
    half_runs = [(b.x - a.x) / 2 for a, b in order]
    for (a, b), strip, cosine, widening in zip(order, limits, cosines, widenings, strict=True):
        if section := pieces[a, b]:
            layout.add(Member(a.name, b.name, section, group="diaphragm"), beam=True)
        elif strip:
            # Each side leans between the lines beside it, so that the strips fill the deck and never overlap.
            left, right = strip
            left_run, right_run = np.interp(strip, middles, half_runs).tolist()
            corners = (
                (left - left_run, low),
                (right - right_run, low),
                (right + right_run, high),
                (left + left_run, high),
            )
            width = max((right - left) * widening, 0.01)
            yield a.name, b.name, Strip("y", width, (high - low) / cosine, corners, scale=widening / cosine)


def _add_strips(layout: Layout, strips: list[_Strip], ratio: float) -> None:
    widths = evened([strip.width for *_, strip in strips], [strip.length for *_, strip in strips], ratio)
    for (start, end, strip), width in zip(strips, widths, strict=True):
        section = layout.strip(replace(strip, width=width))
        layout.add(Member(start, end, section, group="transverse strip"), beam=False)
