"""The lines along which the report draws diagrams: continuous beams, girders, and a slab's grid lines."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from frames.checks.spans.member_lines import MemberLine, chainage, lines_in_plan
from frames.report.html.sheet_geometry import Drawing
from frames.results.span import Span
from stiffness.inputs.arrays import Array, Indices

_GRID_TOLERANCE_M = 1e-6
_BEAM_COLUMNS = ("moment", "shear", "torque", "uz")


@dataclass(frozen=True, eq=False)
class DiagramLine:
    """Stations in order along a line.

    Attributes:
        name: The title of the line's diagrams.
        kind: What the line is made of, such as its sections. Lines of one kind are alike.
        stations: The numbers of the stations.
        distance: The distance of each station from the line's start, m.
        sense: 1 where a member runs along the line, and -1 where it runs against it.
        marks: The distances of the line's ends and supports, m, by the names of their nodes.
        columns: The results that the diagrams show, as columns of the stations.
    """

    name: str
    kind: str
    stations: Indices
    distance: Array
    sense: Array
    marks: dict[str, float]
    columns: tuple[str, ...]


def find_lines(drawing: Drawing, *, plate: bool) -> list[DiagramLine]:
    """Every line of beams and, if the slab is a `plate`, each grid line that has no beam."""
    lines = list(_beam_lines(drawing))
    if plate:
        lines += _slab_lines(drawing)
    return lines


def _beam_lines(drawing: Drawing) -> Iterator[DiagramLine]:
    """The lines of the members that are in beams' spans, or of all members if the result has no spans."""
    result = drawing.result
    # The main reading comes first among the spans, and governs where several have a member.
    line_spans = [span for span in result.spans.values() if span.nodes]
    span_of: dict[str, Span] = {}
    for span in line_spans:
        span_of |= {member: span for member in span.members if member not in span_of}
    supports = {node for span in line_spans for node in span.supports}
    members = span_of if result.spans else result.plan.members
    for line in lines_in_plan(result.plan, members, supports):
        marked = {node for name in line.members if name in span_of for node in _marked_nodes(span_of[name])}
        name, sections = _beam_name(drawing, line), section_names(drawing, line.members)
        yield _diagram_line(drawing, line, name, sections, marked, _BEAM_COLUMNS)


def _marked_nodes(span: Span) -> Sequence[str]:
    """A span's supports. Every node of a beam on a wall is one, so there only the ends are marked."""
    return (span.nodes[0], span.nodes[-1]) if span.kind == "wall" else span.supports


def _beam_name(drawing: Drawing, line: MemberLine) -> str:
    """The name of the girder or the grid line that a line follows, or else that of its ends."""
    ends, surface = f"{line.nodes[0]} to {line.nodes[-1]}", drawing.surface
    if surface:
        for girder, members in surface.girders.items():
            if line.members[0] in members:
                return f"Girder {girder}"
        places = np.array([drawing.result.plan.nodes[node] for node in line.nodes])
        for coordinates, grid in zip(places.T, (surface.lines_x, surface.lines_y), strict=True):
            for label, position in grid.items():
                if np.abs(coordinates - position).max() < _GRID_TOLERANCE_M:
                    return f"Line {label}, {ends}"
    return f"Beam {ends}"


def section_names(drawing: Drawing, members: Sequence[str]) -> str:
    """The names of the sections of the beams among `members`, with commas between them."""
    beams = [name for name in members if drawing.is_beam[drawing.numbers[name]]]
    sections = dict.fromkeys(drawing.result.plan.members[name].section for name in beams)
    return ", ".join(filter(None, sections))


def _slab_lines(drawing: Drawing) -> Iterator[DiagramLine]:
    """Each unbroken line of strips along a grid line."""
    surface, plan = drawing.surface, drawing.result.plan
    if surface is None:
        return
    ends = np.array([(plan.nodes[member.start], plan.nodes[member.end]) for member in plan.members.values()])
    supports = set(drawing.supports)
    # The grid lines that run along x are placed by their y.
    directions = [("x", "mx", surface.lines_y, ends[:, :, 1]), ("y", "my", surface.lines_x, ends[:, :, 0])]
    for direction, moment, grid, coordinates in directions:
        for label, position in grid.items():
            on_grid_line = np.abs(coordinates - position).max(axis=1) < _GRID_TOLERANCE_M
            members = [drawing.names[number] for number in np.flatnonzero(on_grid_line & ~drawing.is_beam)]
            for line in lines_in_plan(plan, members):
                if drawing.on_strip[drawing.stations(line.members)].any():
                    name = f"Slab on line {label}, {line.nodes[0]} to {line.nodes[-1]}"
                    kind = f"slab along {direction}"
                    yield _diagram_line(drawing, line, name, kind, supports, (moment, "uz"))


def _diagram_line(
    drawing: Drawing, line: MemberLine, name: str, kind: str, marked: Container[str], columns: tuple[str, ...]
) -> DiagramLine:
    """Put the stations of a line in order, and mark its ends and the nodes that are `marked`."""
    member_stations = [drawing.stations([member]) for member in line.members]
    along = chainage(line, drawing.result.plan, [drawing.x[numbers] for numbers in member_stations])
    stations, distances, senses = [], [], []
    for numbers, distance, sense in zip(member_stations, along.at_stations, along.senses, strict=True):
        stations.append(numbers[::sense])
        distances.append(distance[::sense])
        senses.append(np.full(len(numbers), float(sense)))
    marked_numbers = [0, *line.numbers_of(marked), -1]
    return DiagramLine(
        name=name,
        kind=kind,
        stations=np.concatenate(stations),
        distance=np.concatenate(distances),
        sense=np.concatenate(senses),
        marks={line.nodes[number]: float(along.at_nodes[number]) for number in marked_numbers},
        columns=columns,
    )
