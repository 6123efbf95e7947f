"""The backdrop of every plan: grid lines and their labels, the slab's edge, beams, walls and supports."""

from collections.abc import Iterator

import numpy as np
import shapely

from frames.report.html.colour_scales import round_step
from frames.report.html.sheet_geometry import Drawing, rings
from frames.report.html.svg import WIDTH, path, path_data, segment_data, text, text_width
from stiffness.inputs.arrays import Array

_GRID_OVERRUN = 20
"""How far a grid line runs past the structure at its label, in sheet units."""
_MOST_NAMED_NODES = 40


class Backdrop:
    """The layers of SVG that a plan puts under and over its own colours.

    Attributes:
        slab: The slab's area.
        mask: A cover over whatever lies outside the slab, and the slab's edge.
        beams: The beams as plain lines.
        strips: The slab's strips as plain lines.
        grid: The grid lines with their labels, the axes and the scale bar.
        supports: The walls, columns and bearings.
        beam_width: The thickness of a beam's line, in sheet units.
        strip_width: The thickness of a strip's line, in sheet units.
    """

    def __init__(self, drawing: Drawing) -> None:
        self._drawing = drawing
        edge = path_data(rings(drawing.slab), closed=True)
        self.slab = path(edge, "slab")
        self.mask = path(f"M0 0H{WIDTH}V{drawing.height:.0f}H0z{edge}", "mask") + path(edge, "edge")
        member_lengths = drawing.x[drawing.offsets[1:] - 1] * drawing.scale
        span_lengths = [span.length * drawing.scale for span in drawing.result.spans.values() if span.nodes]
        self.beam_width = float(np.clip(np.median(span_lengths or member_lengths) / 26, 1, 6))
        self.strip_width = float(np.clip(np.median(member_lengths) / 7, 0.6, 2.2))
        self._beam_data = path_data(drawing.lines(np.flatnonzero(drawing.is_beam)))
        self.beams = self.beams_as("beam", min(self.beam_width, 3.4) if edge else self.beam_width)
        self.strips = path(path_data(drawing.lines(np.flatnonzero(drawing.is_strip))), "strip")
        self.grid = "".join(self._grid()) + self._scale_bar()
        self.supports = "".join(self._supports())

    def beams_as(self, kind: str, width: float) -> str:
        """The beams in another class of the style sheet, with lines of this `width`."""
        return path(self._beam_data, kind, stroke_width=f"{width:.1f}")

    def _grid(self) -> Iterator[str]:
        """The grid lines, each with a bubble if there is room. A small plan with none names its nodes."""
        bubbles: list[Array] = []
        for label, line in self._grid_lines():
            outwards = _unit_vector(line[0] - line[1])
            start = line[0] + _GRID_OVERRUN * outwards
            end = line[-1] + 8 * _unit_vector(line[-1] - line[-2])
            yield path(path_data([np.vstack([start, line, end])]), "grid")
            radius = max(7.5, text_width(label) / 2 + 2.5)
            centre = start + radius * outwards
            if all(np.hypot(*(centre - other)) > 2 * radius - 1 for other in bubbles):
                bubbles.append(centre)
                yield f'<circle class="bubble" cx="{centre[0]:.1f}" cy="{centre[1]:.1f}" r="{radius:.1f}"/>'
                yield text(centre[0], centre[1] + 3.4, label, "middle")
        if not bubbles and len(self._drawing.result.plan.nodes) <= _MOST_NAMED_NODES:
            for name in self._drawing.result.plan.nodes:
                x, y = self._drawing.node(name)
                yield text(x - 6, y - 7, name[:16], "end node")

    def _grid_lines(self) -> Iterator[tuple[str, Array]]:
        """The label and the points of each grid line, which starts at the end that has its label."""
        drawing, surface = self._drawing, self._drawing.surface
        if surface is None:
            return
        left, top, right = drawing.left, drawing.top, drawing.right
        for label, x in surface.lines_x.items():
            at = drawing.on_sheet((x, 0))[0]
            yield label, np.array([(at, top), (at, drawing.bottom)])
        for label, y in surface.lines_y.items():
            at = drawing.on_sheet((0, y))[1]
            yield label, np.array([(left, at), (right, at)])
        across = [y for _, y in surface.outline]
        for i, x in enumerate(surface.stations):
            line = shapely.LineString([(x + surface.skew * y, y) for y in (max(across), min(across))])
            label = chr(ord("A") + i) if i < 26 else str(i + 1)
            yield label, shapely.get_coordinates(drawing.from_surface(line))
        for label, members in surface.girders.items():
            if members and drawing.is_beam[drawing.numbers[members[0]]]:
                # A girder is drawn already, so its grid line is only a stub at its start.
                first_station = drawing.offsets[drawing.numbers[members[0]]]
                yield label, drawing.points[[first_station, first_station + 2]]

    def _scale_bar(self) -> str:
        """A bar of a round length at the lower right, and the plan's axes at the lower left."""
        drawing, units = self._drawing, self._drawing.result.units
        per_unit = drawing.scale * units.si(length=1)
        length = round_step(45 / per_unit, 1)
        y, end = drawing.height + 10, WIDTH - 2
        start = end - length * per_unit
        bar = np.array([(start, y - 3), (start, y), (end, y), (end, y - 3)])
        axes = np.array([(6, y - 16), (6, y + 4), (26, y + 4)])
        names = text(30, y + 7, "x", "quiet") + text(6, y - 20, "y", "middle quiet")
        size = text(end, y + 12, f"{length:g} {units.length}", "end quiet")
        return path(path_data([bar, axes]), "rule") + names + size

    def _supports(self) -> Iterator[str]:
        drawing, surface = self._drawing, self._drawing.surface
        walls = drawing.on_sheet(np.reshape(surface.walls if surface else (), (-1, 2, 2)))
        yield path(segment_data(walls), "wall", stroke_width=f"{self.beam_width + 2.5:.1f}")
        columns = {column.node: column for column in surface.columns} if surface else {}
        on_walls = shapely.MultiLineString(walls.tolist())
        least_size = float(np.clip(self.beam_width + 4, 4, 8))
        for name in drawing.supports:
            x, y = drawing.node(name)
            column = columns.get(name)
            if column is None and shapely.dwithin(on_walls, shapely.Point(x, y), 0.5):
                continue
            size = column.size if column else (0, 0)
            wide, deep = np.maximum(np.multiply(size, drawing.scale), least_size)
            box = f'x="{x - wide / 2:.1f}" y="{y - deep / 2:.1f}" width="{wide:.1f}" height="{deep:.1f}"'
            rounded = f' rx="{wide / 2:.1f}"' if column and column.round else ""
            yield f'<rect class="support" {box}{rounded}/>'


def _unit_vector(vector: Array) -> Array:
    return np.asarray(vector / max(float(np.hypot(*vector)), 1e-12))
