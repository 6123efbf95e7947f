"""Dividing members into elements, one for each prism, and placing the stations along them."""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from frames.elements.arcs import Curves
from frames.elements.elements import Elements, Zone
from frames.elements.slab.crossings import strip_width
from frames.elements.stations import Quadrature
from frames.model.limits import MAX_ELEMENTS
from frames.model.loads import PointLoad, SpreadLoad
from frames.model.members import Member, Support
from frames.model.model import Model
from frames.systems.grillage.arc_tangents import TangentPolygon
from frames.systems.grillage.haunches import haunch_steps, section_between
from frames.systems.grillage.tendons import Ways, place_tendons, tendon_marks, tendon_ways
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.errors import InputError, within
from stiffness.sections.section import AnySection, ElasticSection

_PER_DEPTH = 3.2
_FEWEST, _MOST = 4, 24
_SHORTEST = 0.02
"""No piece is cut shorter than this share of a panel: a sliver costs the solver its precision."""
_SHORT_PANEL = 0.2
"""m."""


class _Piece(NamedTuple):
    """A stretch of a member with nothing abrupt inside it, of `panels` equal panels of four intervals."""

    member: int
    start: float
    end: float
    panels: int
    first_zone: int
    zone: int
    last_zone: int
    abrupt: bool
    """Whether shear or section may jump at its start."""
    opens_element: bool


def divide(model: Model) -> Elements:
    """The model's elements as the loop sees them."""
    number = {name: i for i, name in enumerate(model.nodes)}
    joints = np.array(list(model.nodes.values()), dtype=float)
    ends = np.array([(number[member.start], number[member.end]) for member in model.members.values()])
    spans = joints[ends[:, 1]] - joints[ends[:, 0]]
    lengths = np.hypot(*spans.T)
    polygons = _polygons(model)
    for i, polygon in polygons.items():
        lengths[i] = polygon.arc.length
    zones, ways = _Zones(), tendon_ways(model, lengths)
    columns = zip(*_all_pieces(model, lengths, polygons, zones, ways), strict=True)
    pieces = dict(zip(_Piece._fields, map(np.array, columns), strict=True))

    opens = pieces["opens_element"]
    member, start = pieces["member"][opens], pieces["start"][opens]
    length = pieces["end"][np.roll(opens, -1)] - start
    element = np.cumsum(opens) - 1
    bounds = (np.array([pieces["start"], pieces["end"]]) - start[element]) / length[element]
    curves = _curves(polygons, member, start + length / 2)
    length = length if curves is None else length * curves.stretch
    stations = Quadrature.of_pieces(element, bounds.T, 4 * pieces["panels"], length)

    inner = np.flatnonzero(start > 0)
    nodes = ends[member]
    nodes[inner, 0] = nodes[inner - 1, 1] = len(joints) + np.arange(len(inner))
    share = (start / lengths[member])[inner, None]
    coordinates = np.vstack([joints, joints[ends[member[inner], 0]] + share * spans[member[inner]]])
    for i, polygon in polygons.items():
        first, last = np.searchsorted(member, [i, i + 1])
        coordinates[nodes[first + 1 : last, 0]] = polygon.points(start[first + 1 : last])

    elements = Elements(
        node_names=tuple(model.nodes),
        coordinates=coordinates,
        supported=np.array([number[name] for name in model.supports], dtype=np.intp),
        pinned=np.array([_turns_freely(support) for support in model.supports.values()], dtype=bool),
        member_names=tuple(model.members),
        nodes=nodes,
        member=member,
        start=start,
        stations=stations,
        zones=tuple(zones.numbers),
        zone=_station_zones(pieces, stations),
        shown=_shown(
            pieces, stations, np.array([strip_width(one.section) > 0 for one in model.members.values()])
        ),
        axial=np.array([member.axial for member in model.members.values()], dtype=float)[member],
        scale=_torsion_shares(model, member),
        bars=_bar_directions(model, joints[ends[member]], coordinates[nodes]),
        curves=curves,
    )
    return replace(elements, tendons=place_tendons(model, ways, elements)) if ways else elements


def _polygons(model: Model) -> dict[int, TangentPolygon]:
    """By the number of each curved member."""
    in_deck = set(model.surface.members) if model.surface else set()
    polygons = {}
    for i, (name, member) in enumerate(model.members.items()):
        if member.through is not None and (arc := member.arc(model.nodes)).sweep:
            polygons[i] = TangentPolygon.about(arc, in_deck=name in in_deck)
    return polygons


def _curves(polygons: dict[int, TangentPolygon], member: Indices, middle: Array) -> Curves | None:
    """Each element has its `member`, and the distance of its `middle` along that."""
    if not polygons:
        return None
    curves = Curves(np.zeros(len(member)), middle.copy(), np.ones(len(member)))
    for i, polygon in polygons.items():
        own = slice(*np.searchsorted(member, [i, i + 1]))
        curves.curvature[own] = polygon.arc.curvature
        curves.touch[own] = polygon.touch(middle[own])
        curves.stretch[own] = polygon.stretch
    return curves


def _turns_freely(support: Support) -> bool:
    return not ({"rx", "ry"} & set(support.fixed) or any(support.springs[1:]))


def _station_zones(pieces: dict[str, Indices], stations: Quadrature) -> Indices:
    zone = np.repeat(pieces["zone"], 4 * pieces["panels"] + 1)
    zone[stations.opens_piece] = pieces["first_zone"]
    zone[np.roll(stations.opens_piece, -1)] = pieces["last_zone"]
    return zone


def _shown(pieces: dict[str, Indices], stations: Quadrature, strips: Mask) -> Mask:
    """Results list the ends and the middle of every panel, and its quarter points too in a beam with few.

    A beam that a slab's mesh has cut into short members has stations enough without them.
    """
    panels = np.bincount(pieces["member"], pieces["panels"])
    lengths = np.bincount(pieces["member"], pieces["end"] - pieces["start"])
    meshed = strips | (strips.any() & (lengths <= _SHORT_PANEL * panels))
    few = ((panels <= 8) & ~meshed)[pieces["member"]]
    shown: Mask = np.repeat(few, 4 * pieces["panels"] + 1) | (stations.step % 2 == 0)
    shown[stations.opens_piece] = pieces["abrupt"]
    return shown


def _torsion_shares(model: Model, member: Indices) -> Array | None:
    """(2, elements): factors on EI and GJ that leave flanged beams their share of GJ, cracked or not."""
    if model.surface is None or not model.surface.torsion_shares:
        return None
    shares = np.array([(1.0, model.surface.torsion_shares.get(name, 1.0)) for name in model.members])
    return shares[member].T


def _bar_directions(model: Model, member_ends: Array, ends: Array) -> Array | None:
    """A generated slab's strips along x have its bars along x, and all others have its bars along y.

    On a curved deck those axes turn with it. Each element has its own `ends` in plan, and its member's.
    """
    if model.surface is None:
        return None
    lean, alignment = model.surface.bar_lean, model.surface.alignment
    bars = np.array([[1.0, 0.0], np.array([lean, 1.0]) / math.hypot(lean, 1)])[:, :, None]
    first, last = alignment.to_deck(member_ends).swapaxes(0, 1)
    along_x = np.abs(last - first)[:, 1] < 1e-9 * np.abs(last - first)[:, 0]
    bars = np.where(along_x, bars, bars[::-1])
    if not alignment.curvature:
        return bars
    dx, dy = (ends[:, 1] - ends[:, 0]).T
    heading = np.where(along_x, np.arctan2(dy, dx), alignment.curvature * first[:, 0])
    cos, sin = np.cos(heading), np.sin(heading)
    return np.asarray(np.einsum("ije,bje->bie", np.array([[cos, -sin], [sin, cos]]), bars))


class _Zones:
    """Numbers the distinct zones. Hashing a section is slow, so a plain one is found by identity."""

    def __init__(self) -> None:
        self.numbers: dict[Zone, int] = {}
        self._plain: dict[int, int] = {}

    def number(self, zone: Zone) -> int:
        return self.numbers.setdefault(zone, len(self.numbers))

    def plain(self, section: AnySection) -> int:
        if id(section) not in self._plain:
            self._plain[id(section)] = self.number(Zone(section))
        return self._plain[id(section)]


def _all_pieces(
    model: Model, lengths: Array, polygons: dict[int, TangentPolygon], zones: _Zones, ways: Ways
) -> list[_Piece]:
    marks = defaultdict(list)
    for load in model.loads:
        if isinstance(load, PointLoad):
            marks[load.member].append(load.at)
        elif isinstance(load, SpreadLoad) and (load.start or load.end):
            marks[load.member] += [load.start, load.end or 0]
    for name, x in tendon_marks(model, ways):
        marks[name].append(x)
    pieces, total = [], 0
    known: dict[tuple[int, int, float], int] = {}
    divisions = model.analysis.divisions or 1
    meshed = model.surface is not None and model.analysis.slab == "plate"
    for i, ((name, member), length) in enumerate(zip(model.members.items(), lengths.tolist(), strict=True)):
        kind = (id(member.section), id(member.segments), length)
        panels = known.get(kind) or known.setdefault(kind, _panels(member, length, divisions, meshed))
        corners = polygons[i].corners if i in polygons else []
        if name in marks or member.segments or member.cracks or divisions > 1 or corners:
            panels = max(panels, len(corners))
            cuts = _cuts(member, length, panels, marks[name], divisions, corners)
            with within(f"members.{name}"):
                found = list(_pieces(i, member, cuts, length / panels, zones))
            total += sum(piece.panels for piece in found)
            pieces += found
        else:
            zone = zones.plain(member.section)
            total += panels
            pieces.append(_Piece(i, 0.0, length, panels, zone, zone, zone, True, True))
        if total > MAX_ELEMENTS:
            raise InputError(
                f"the members divide into more than the limit of {MAX_ELEMENTS:,} panels of stations; "
                "use fewer members, or a smaller analysis.divisions",
                "members",
            )
    return pieces


def _panels(member: Member, length: float, divisions: int, meshed: bool) -> int:
    """Panels are about a third of the depth long, and fit into `divisions` equal elements.

    A `meshed` slab resolves nothing finer than its strips' width, so there they are up to half of that long.
    """
    sections = [member.section, *(segment.section for segment in member.segments)]
    depths = [section.shape.height for section in sections if not isinstance(section, ElasticSection)]
    if not depths:
        panels = _FEWEST
    elif length < min(depths):
        panels = 1
    else:
        panels = min(max(2 * math.ceil(_PER_DEPTH / 2 * length / min(depths) - 1e-6), _FEWEST), _MOST)
    if meshed and (width := strip_width(member.section)):
        panels = min(panels, 2 * max(round(length / width), 1))
    return divisions if panels <= divisions else 2 * divisions * math.ceil(panels / (2 * divisions))


class _Cut(NamedTuple):
    x: float
    abrupt: bool
    opens_element: bool


def _cuts(
    member: Member, length: float, panels: int, marks: list[float], divisions: int, corners: list[float]
) -> list[_Cut]:
    """Where pieces meet, in order. A change of section, a division and a corner start a new element."""
    wanted = [_Cut(x, True, True) for segment in member.segments for x in (segment.start, segment.end)]
    wanted += [_Cut(x, True, False) for part in member.cracks for x in (part.start, part.end or length)]
    wanted = [*sorted(wanted), *(_Cut(x, True, False) for x in sorted(marks))]
    wanted += [_Cut(length * k / divisions, False, True) for k in range(1, divisions)]
    cuts = [_Cut(0.0, True, True), *(_Cut(x, False, True) for x in corners), _Cut(length, True, True)]
    for cut in wanted:
        after = min(max(bisect(cuts, cut), 1), len(cuts) - 1)
        near = min(after - 1, after, key=lambda i: abs(cuts[i].x - cut.x))
        if abs(cuts[near].x - cut.x) > _SHORTEST * length / panels:
            cuts.insert(after, cut)
        else:
            x, abrupt, opens = cuts[near]
            cuts[near] = _Cut(x, abrupt or cut.abrupt, opens or cut.opens_element)
    return cuts


def _pieces(index: int, member: Member, cuts: list[_Cut], size: float, zones: _Zones) -> Iterator[_Piece]:
    """`size` is the longest that a panel may be."""
    length = cuts[-1].x
    for (start, abrupt, opens), (end, _, _) in pairwise(cuts):
        middle = (start + end) / 2
        panels = max(math.ceil((end - start) / size - 1e-6), 1)
        cracks = tuple(part.crack for part in member.cracks if part.start <= middle < (part.end or length))
        segment = next((part for part in member.segments if part.start <= middle < part.end), None)
        if segment is None or segment.end_section is None:
            section = segment.section if segment else member.section
            zone = zones.number(Zone(section, cracks)) if cracks else zones.plain(section)
            yield _Piece(index, start, end, panels, zone, zone, zone, abrupt, opens)
            continue
        first, last, run = segment.section, segment.end_section, segment.end - segment.start
        panels = max(panels, math.ceil(haunch_steps(first, last) * (end - start) / run - 1e-6))
        for step, (a, b) in enumerate(pairwise(np.linspace(start, end, panels + 1).tolist())):
            # Each prism has the section at its middle, but the haunch's own ends keep their true strength.
            near, inside, far = ((x - segment.start) / run for x in (a, (a + b) / 2, b))
            shares = (0 if near < 1e-6 else inside, inside, 1 if far > 1 - 1e-6 else inside)
            i, j, k = (zones.number(Zone(section_between(first, last, share), cracks)) for share in shares)
            yield _Piece(index, a, b, 1, i, j, k, abrupt and step == 0, True)
