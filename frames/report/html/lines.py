"""Lines through the structure: continuous beams, girders, and a slab's grid lines."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from frames.report.html.sheet_geometry import Drawing
from frames.results.span import Span
from stiffness.inputs.arrays import Array, Indices

_STRAIGHT_ON = np.cos(np.radians(20))
_ON_LINE = 1e-6

_Run = tuple[list[str], list[str]]
"""Members in order, and their nodes."""


@dataclass(frozen=True, eq=False)
class DiagramLine:
    """Stations in order along a line.

    Attributes:
        name: For the reader.
        kind: What it is made of. Lines of one kind are alike.
        stations: Their numbers.
        distance: Of each from the line's start, m.
        sense: 1 where a member runs along the line, and -1 where it runs against it.
        marks: The distances of its supports, by their names.
        columns: Of the stations: those that its diagrams show.
    """

    name: str
    kind: str
    stations: Indices
    distance: Array
    sense: Array
    marks: dict[str, float]
    columns: tuple[str, ...]


def find_lines(drawing: Drawing, *, plate: bool) -> list[DiagramLine]:
    """Every line of beams and, for a `plate`, each grid line that has none."""
    spans = [span for span in drawing.result.spans.values() if span.nodes]
    if not drawing.result.spans:
        members = drawing.result.plan.members.items()
        spans = [Span(name, "beam", (name,), (), 0, (one.start, one.end)) for name, one in members]
    ends = {node for span in spans for node in span.supports}
    lines = []
    for members_along, nodes in _runs(drawing, spans):
        name, sections = _name(drawing, members_along, nodes), _sections(drawing, members_along)
        own = {node for span in spans if span.members[0] in members_along for node in _marked(span)}
        columns = ("moment", "shear", "torque", "uz")
        lines.append(_line(drawing, name, sections, (members_along, nodes), own & ends, columns))
    return lines + (list(_grid_lines(drawing)) if plate else [])


def _marked(span: Span) -> Sequence[str]:
    return (span.nodes[0], span.nodes[-1]) if span.kind == "wall" else span.supports


def _runs(drawing: Drawing, spans: Sequence[Span]) -> Iterator[_Run]:
    """Spans that go straight on from each other, joined."""
    plan = drawing.result.plan
    at_node = defaultdict(list)
    for i, span in enumerate(spans):
        at_node[span.nodes[0]].append(i)
        at_node[span.nodes[-1]].append(i)
    free = set(range(len(spans)))

    def direction(start: str, end: str) -> Array:
        run = np.subtract(plan.nodes[end], plan.nodes[start])
        return np.asarray(run / max(np.hypot(*run), 1e-12))

    def extend(members: list[str], nodes: list[str]) -> bool:
        for i in filter(free.__contains__, at_node[nodes[-1]]):
            way = 1 if spans[i].nodes[0] == nodes[-1] else -1
            onward = spans[i].nodes[::way]
            if direction(*nodes[-2:]) @ direction(*onward[:2]) > _STRAIGHT_ON:
                free.remove(i)
                members += spans[i].members[::way]
                nodes += onward[1:]
                return True
        return False

    for first, span in enumerate(spans):
        if first in free:
            free.remove(first)
            members, nodes = list(span.members), list(span.nodes)
            for _ in range(2):
                while extend(members, nodes):
                    pass
                members, nodes = members[::-1], nodes[::-1]
            run = direction(nodes[0], nodes[-1])
            way = 1 if run[np.abs(run).argmax()] >= 0 else -1
            yield members[::way], nodes[::way]


def _name(drawing: Drawing, members: Sequence[str], nodes: Sequence[str]) -> str:
    ends, surface = f"{nodes[0]} to {nodes[-1]}", drawing.surface
    if surface:
        places = np.array([drawing.result.plan.nodes[node] for node in nodes])
        for girder, own in surface.girders.items():
            if members[0] in own:
                return f"Girder {girder}"
        for values, grid in zip(places.T, (surface.lines_x, surface.lines_y), strict=True):
            for label, at in grid.items():
                if np.abs(values - at).max() < _ON_LINE:
                    return f"Line {label}, {ends}"
    return f"Beam {ends}"


def _sections(drawing: Drawing, members: Sequence[str]) -> str:
    beams = [name for name in members if drawing.is_beam[drawing.numbers[name]]]
    return ", ".join(filter(None, dict.fromkeys(drawing.result.plan.members[name].section for name in beams)))


def _line(
    drawing: Drawing, name: str, kind: str, run: _Run, marked: set[str], columns: tuple[str, ...]
) -> DiagramLine:
    members, nodes = run
    stations, distances, senses, at_nodes = [], [], [], [0.0]
    for member, node in zip(members, nodes, strict=False):
        own = drawing.stations([member])
        x, way = drawing.x[own], 1 if drawing.result.plan.members[member].start == node else -1
        stations.append(own[::way])
        distances.append(at_nodes[-1] + (x if way > 0 else x[-1] - x[::-1]))
        senses.append(np.full(len(own), float(way)))
        at_nodes.append(at_nodes[-1] + x[-1])
    marks = {node: at for node, at in zip(nodes, at_nodes, strict=True) if node in marked}
    marks = {nodes[0]: 0.0, **marks, nodes[-1]: at_nodes[-1]}
    return DiagramLine(
        name,
        kind,
        np.concatenate(stations),
        np.concatenate(distances),
        np.concatenate(senses),
        marks,
        columns,
    )


def _grid_lines(drawing: Drawing) -> Iterator[DiagramLine]:
    """Each unbroken run of strips along a grid line."""
    if drawing.surface is None:
        return
    plan = drawing.result.plan
    ends = np.array([(plan.nodes[one.start], plan.nodes[one.end]) for one in plan.members.values()])
    for axis, grid, column in ((1, drawing.surface.lines_y, "mx"), (0, drawing.surface.lines_x, "my")):
        for label, at in grid.items():
            on_line = np.flatnonzero(
                (np.abs(ends[:, :, axis] - at).max(axis=1) < _ON_LINE) & ~drawing.is_beam
            )
            pieces = []
            for name in (drawing.names[i] for i in on_line):
                member = plan.members[name]
                pieces.append(Span(name, "beam", (name,), (), 0, (member.start, member.end)))
            for members, nodes in _runs(drawing, pieces):
                if drawing.on_strip[drawing.stations(members)].any():
                    name, held = f"Slab on line {label}, {nodes[0]} to {nodes[-1]}", set(drawing.supports)
                    yield _line(
                        drawing, name, f"slab along {column[1]}", (members, nodes), held, (column, "uz")
                    )
