"""Where a floor has slab and how thick it is, cell by cell between its lines."""

from itertools import pairwise, product

import numpy as np
import shapely

from frames.generators.floor.description import Floor
from frames.generators.floor.grid_lines import Block, FloorLines, Index
from frames.generators.grillage_builder import letters
from frames.model.surface import Panel, PlacedColumn, Point, Range, Surface, Thickening
from stiffness.inputs.errors import InputError
from stiffness.inputs.message_units import quoted


class FloorPlan:
    """Its arrays are indexed by x first."""

    def __init__(self, floor: Floor, lines: FloorLines) -> None:
        self._floor, self._lines = floor, lines
        self.inside = np.zeros([len(at) - 1 for at in lines.at], dtype=bool)
        """Within the outline."""
        x, y = (slice(numbers[0], numbers[-1]) for numbers in lines.bay_numbers)
        self._cantilevers = [lines.cantilever(i, one) for i, one in enumerate(floor.cantilevers)]
        for block in ((x, y), *self._cantilevers):
            self.inside[block] = True
        self.outline = self._outline([(x, y), *self._cantilevers])

        self.solid = self.inside.copy()
        """Within the outline, and in no opening."""
        self._openings = [self._block(one.x, one.y, f"openings[{i}]") for i, one in enumerate(floor.openings)]
        for block in self._openings:
            self.solid[block] = False
        if not self.solid.any():
            raise InputError("they leave no floor", "openings")

        self.thickness = np.full(self.solid.shape, floor.slab.thickness if floor.slab else 0.0)
        self._zones: list[Thickening] = []
        for i, zone in enumerate(floor.zones):
            self._thicken(self._block(zone.x, zone.y, f"zones[{i}]"), zone.thickness, f"zones[{i}]")
        self.without_drops = self.thickness.copy()
        """The thickness, but for drop panels."""
        self._add_drop_panels()

    @property
    def uniform(self) -> bool:
        """Whether the slab has one thickness."""
        return not self._zones

    def touches_slab(self, index: Index) -> bool:
        x, y = index
        return bool(self.solid[max(x - 1, 0) : x + 1, max(y - 1, 0) : y + 1].any())

    def surface(self, columns: tuple[PlacedColumn, ...]) -> Surface:
        floor, lines = self._floor, self._lines
        panels = []
        for (left, right), (bottom, top) in product(*map(pairwise, lines.bay_numbers)):
            block = slice(left, right), slice(bottom, top)
            if self.solid[block].any():
                panels.append(Panel(self._name((left, bottom), (right, top)), *lines.ranges(block)))
        cantilevers = []
        for one, block in zip(floor.cantilevers, self._cantilevers, strict=True):
            first, last = sorted((lines.index(one.start), lines.index(one.end)))
            root = lines.position(first), lines.position(last)
            cantilevers.append(Panel(self._name(first, last), *lines.ranges(block), root))
        walls = [sorted((lines.index(wall.start), lines.index(wall.end))) for wall in floor.walls]
        return Surface(
            outline=self.outline,
            members=(),
            openings=tuple(lines.ranges(block) for block in self._openings),
            step=None if floor.mesh else lines.step,
            lines_x={letters(i): x for i, x in enumerate(lines.bays[0])},
            lines_y={str(i): y for i, y in enumerate(lines.bays[1], 1)},
            panels=tuple(panels),
            cantilevers=tuple(cantilevers),
            columns=columns,
            walls=tuple((lines.position(first), lines.position(last)) for first, last in walls),
            zones=tuple(self._zones),
        )

    def _name(self, first: Index, last: Index) -> str:
        return f"{self._lines.name(first)}-{self._lines.name(last)}"

    def _outline(self, blocks: list[Block]) -> tuple[Point, ...]:
        """Anticlockwise, from the lowest of the leftmost corners."""
        boxes = [shapely.box(x[0], y[0], x[1], y[1]) for x, y in map(self._lines.ranges, blocks)]
        whole = shapely.union_all(boxes)
        if not isinstance(whole, shapely.Polygon) or whole.interiors:
            cause = "past a corner, a cantilever must join the one on the other side, and leave no gap"
            raise InputError(cause, "cantilevers")
        ring = shapely.geometry.polygon.orient(whole).exterior.coords[:-1]
        after = [*ring[1:], ring[0]]
        corners = [
            (x, y)
            for i, (x, y) in enumerate(ring)
            if ring[i - 1][0] != after[i][0] and ring[i - 1][1] != after[i][1]
        ]
        first = corners.index(min(corners))
        return (*corners[first:], *corners[:first])

    def _block(self, x: Range, y: Range, key: str) -> Block:
        block = self._lines.block((x[0], y[0]), (x[1], y[1]))
        if not self.inside[block].size:
            least = quoted(0.1, ".3g", length=1)
            raise InputError(f"it is under {least} wide, which a grillage cannot show; leave it out", key)
        if not self.inside[block].any():
            raise InputError("it lies outside the floor", key)
        return block

    def _thicken(self, block: Block, thickness: float, key: str) -> None:
        assert self._floor.slab is not None
        if not self.solid[block].any():
            raise InputError("there is no slab here: it lies over an opening or outside the floor", key)
        self.thickness[block] = thickness
        weight = thickness * self._floor.slab.concrete.unit_weight
        self._zones.append(Thickening(*self._lines.ranges(block), thickness, weight))

    def _add_drop_panels(self) -> None:
        floor, lines = self._floor, self._lines
        columns: list[Index] = []
        for row in floor.columns:
            if isinstance(row.at, str):
                columns += [(x, y) for x, y in product(*lines.bay_numbers)]
            else:
                columns += map(lines.index, row.at)
        columns = [index for index in dict.fromkeys(columns) if self.touches_slab(index)]
        for i, panels in enumerate(floor.drop_panels):
            key = f"drop_panels[{i}]"
            if isinstance(panels.at, str) and not columns:
                raise InputError('"all" means at every column, and there is none', f"{key}.at")
            for index in columns if isinstance(panels.at, str) else map(lines.index, panels.at):
                block = lines.around(index, panels.size)
                if (self.without_drops[block] > panels.thickness).any():
                    cause = f"at {lines.name(index)} it is thinner than the zone that it lies in"
                    raise InputError(cause, f"{key}.thickness")
                self._thicken(block, panels.thickness, key)
