"""Where a deck's grillage lines lie (Hambly 1991, Bridge Deck Behaviour)."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from frames.generators.deck.description import Deck
from frames.generators.grillage_builder import Layout
from frames.generators.slab.effective_width import zero_moment_length
from frames.generators.slab.strip_widths import divisions, filled, strip_limits
from frames.model.limits import MAX_MEMBERS, require_at_most
from frames.model.surface import Range
from stiffness.inputs.errors import InputError
from stiffness.inputs.message_units import quoted
from stiffness.sections.section import AnySection

_SQUARE_FROM = math.radians(20) + 1e-9
_SHORTEST = 0.1


@dataclass(frozen=True)
class Line:
    """A line along the deck: a beam, a strip of some width, or else only the tips of the strips across."""

    name: str
    group: str
    y: float
    bearing: bool
    section: AnySection | None = None
    pier_section: AnySection | None = None
    strip: Range | None = None
    """The least and greatest y of its strip."""


@dataclass(frozen=True)
class Crossings:
    """The lines across the deck, other than the supports, each by its x at y = 0."""

    at: list[float]
    diaphragms: frozenset[float]
    lean: float
    reach: float
    """A line that passes this close to a bearing goes to it, so that no member is a sliver."""


def mesh_size(deck: Deck) -> float:
    across = (deck.width - 2 * deck.overhang) / (deck.girders - 1) if deck.girders else deck.width / 4
    mesh = deck.mesh or min(min(deck.spans) / 8, across)
    rows = sum(deck.spans) / mesh + len(deck.spans) * 2 * (deck.inner_diaphragms + 1)
    columns = deck.width / mesh + 2 * deck.girders + 2
    require_at_most(int(2 * rows * columns), MAX_MEMBERS, "members, which this mesh would make,", "mesh")
    return mesh


def lines_along(deck: Deck, mesh: float, layout: Layout) -> list[Line]:
    beams = {}
    for i, y in enumerate(np.linspace(deck.overhang, deck.width - deck.overhang, deck.girders).tolist(), 1):
        outer = i in (1, deck.girders)
        section = (outer and deck.outer_girder) or deck.girder
        pier = (outer and deck.outer_pier_girder) or deck.pier_girder
        beams[y] = Line(f"G{i}", f"girder {i}", y, True, section, pier)
    for i, y in enumerate((0.0, deck.width), 1):
        if deck.edge_beam:
            beams[y] = Line(f"E{i}", f"edge beam {i}", y, not deck.girders, deck.edge_beam)
    ys = filled(sorted({0.0, deck.width, *beams}), mesh, beams)
    sections = [beams[y].section if y in beams else None for y in ys]
    profiles = [layout.profile(section) if section else None for section in sections]
    limits, too_wide = strip_limits(ys, profiles, layout.thickness)
    for i in too_wide:
        layout.too_wide(beams[ys[i]].group)
    _check_flanges(deck, [beams[y] for y in sorted(beams)], layout)
    lines, strips = [], 0
    for y, strip in zip(ys, limits, strict=True):
        if y in beams:
            lines.append(beams[y])
        elif deck.girders and y in (0, deck.width):
            edge = 2 if y else 1
            lines.append(Line(f"E{edge}", f"edge strip {edge}", y, False, strip=strip))
        elif strip:
            strips += 1
            lines.append(Line(f"S{strips}", "longitudinal strip", y, not deck.girders, strip=strip))
    return lines


def _check_flanges(deck: Deck, beams: list[Line], layout: Layout) -> None:
    last = len(deck.spans) - 1
    l0 = min(zero_moment_length(span, (k > 0) + (k < last)) for k, span in enumerate(deck.spans))
    webs = [layout.profile(beam.section).web if beam.section else 0.0 for beam in beams]
    for i, beam in enumerate(beams):
        outstands = []
        for other, edge in ((i - 1, 0.0), (i + 1, deck.width)):
            if 0 <= other < len(beams):
                outstands.append((abs(beams[other].y - beam.y) - (webs[i] + webs[other]) / 2) / 2)
            else:
                outstands.append(abs(edge - beam.y) - webs[i] / 2)
        for section in (beam.section, beam.pier_section):
            if section:
                layout.check_flange(beam.group, section, outstands, l0)


def lines_across(deck: Deck, mesh: float, stations: list[float], lines: list[Line]) -> Crossings:
    slope, parts = math.tan(deck.skew), deck.inner_diaphragms + 1
    bearings = np.array([line.y for line in lines if line.bearing])
    stagger = abs(slope) * float(np.diff(bearings).min())
    diaphragms = [a + (b - a) * k / parts for a, b in pairwise(stations) for k in range(1, parts)]
    square = deck.layout == "orthogonal" if deck.layout else abs(deck.skew) > _SQUARE_FROM
    if square and 0 < stagger < _SHORTEST and deck.layout:
        gap = quoted(_SHORTEST, ".3g", length=1)
        cause = f'at this skew the strips would be under {gap} apart near the supports; use "skew"'
        raise InputError(cause, "layout")
    if not square or stagger < _SHORTEST:
        # An even count puts a node at mid-span.
        unit = math.lcm(2, parts)
        rows = (np.linspace(a, b, unit * divisions(b - a, unit * mesh) + 1) for a, b in pairwise(stations))
        at = [x for row in rows for x in row[1:-1].tolist()]
        return Crossings(at, _nearest(at, diaphragms), slope, 0.0)

    reach = min(mesh, stagger) / 3
    diaphragms = [x + slope * deck.width / 2 for x in diaphragms]
    points = np.sort(np.append(np.add.outer(stations, slope * bearings), diaphragms))
    require_at_most(2 * len(points) * len(lines), MAX_MEMBERS, "members, which this mesh would make,", "mesh")
    keys = [
        float(near.mean()) for near in np.split(points, np.flatnonzero(np.diff(points) > reach + 1e-9) + 1)
    ]
    tip = abs(slope) * deck.overhang
    at = filled([keys[0] - tip, *keys, keys[-1] + tip] if tip > mesh else keys, mesh)
    return Crossings(at, _nearest(at, diaphragms), 0.0, reach)


def _nearest(lines: list[float], targets: list[float]) -> frozenset[float]:
    return frozenset(lines[int(np.abs(np.subtract(lines, x)).argmin())] for x in targets)
