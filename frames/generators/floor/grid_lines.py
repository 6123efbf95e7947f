"""The lines of a floor in both directions, and where its beams, openings and supports lie on them."""

import math
import re
from bisect import bisect, insort
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise, product

import numpy as np

from frames.generators.floor.description import Beam, Cantilever, Columns, Floor, Place, Wall
from frames.generators.grillage_builder import letters
from frames.generators.slab.description import AXES
from frames.generators.slab.strip_widths import divisions, filled
from frames.model.limits import MAX_MEMBERS, require_at_most
from frames.model.surface import Point, Range
from frames.surface.sampling import STEPS
from stiffness.inputs.errors import InputError, within
from stiffness.inputs.message_units import quoted, quoted_range
from stiffness.inputs.notices import Notice, notice_of
from stiffness.inputs.validation import point

SNAP = 0.05
"""What lies closer than this to a line of bays or ribs is moved on to it, so that no member is a sliver."""

_GRADING = (0.6, 1.8)
"""The distances of further lines from a column's faces, as multiples of its smaller side."""

Index = tuple[int, int]
Block = tuple[slice, slice]
"""A rectangle of the cells between the lines."""


class FloorLines:
    """Axis 0 is x. `at[0]` holds the x of the lines that run along y, and `at[1]` the y of the others."""

    def __init__(self, floor: Floor, warnings: list[Notice]) -> None:
        self.bays = [list(accumulate(bays, initial=0.0)) for bays in (floor.bays_x, floor.bays_y)]
        self.step = min(*floor.bays_x, *floor.bays_y) / STEPS
        spacings = {1 - AXES.index(ribs.along): ribs.spacing for ribs in floor.ribs}
        _check_size(
            [self._count(axis, spacings.get(axis)) for axis in (0, 1)], "ribs" if spacings else "bays_x"
        )
        self.ribs = [filled(bays, spacings[k]) if k in spacings else [] for k, bays in enumerate(self.bays)]
        self.at = [list(ribs or bays) for ribs, bays in zip(self.ribs, self.bays, strict=True)]
        self._moved: list[dict[float, float]] = [{}, {}]
        places = [(key, self._point(place, key)) for key, place in _places(floor)]
        self._tips = [self._tip(one, f"cantilevers[{i}]") for i, one in enumerate(floor.cantilevers)]
        places += [(f"cantilevers[{i}].reach", tip) for i, tip in enumerate(self._tips)]
        for axis in (0, 1):
            self._extend(axis, floor)
            self._add(axis, [(key, found[axis]) for key, found in places], warnings)
            self._add_around_columns(axis, floor, warnings)

        # Without strips, a beam on a wall still needs nodes close together.
        largest = floor.mesh or (self.step if floor.walls else None)
        counts = [len(at) + ((at[-1] - at[0]) / largest + len(at) if largest else 0) for at in self.at]
        _check_size(counts, "mesh" if floor.mesh else "walls" if floor.walls else "beams")
        if largest:
            self.at = [filled(at, largest, self._with_beams(floor, axis)) for axis, at in enumerate(self.at)]
        self._numbers = [{value: i for i, value in enumerate(at)} for at in self.at]
        self.bay_numbers = [[self._numbers[k][value] for value in bays] for k, bays in enumerate(self.bays)]
        self._labels = [self._label(axis) for axis in (0, 1)]

    def index(self, place: Place) -> Index:
        x, y = self._snapped(place)
        return self._numbers[0][x], self._numbers[1][y]

    def position(self, index: Index) -> Point:
        return self.at[0][index[0]], self.at[1][index[1]]

    def name(self, index: Index) -> str:
        x, y = self._labels[0][index[0]], self._labels[1][index[1]]
        return f"{x}/{y}" if "." in x + y else x + y

    def run(self, part: Beam | Wall) -> tuple[int, int, int, int]:
        """The axis that it runs along, its line, and the lines at which it starts and ends."""
        first, last = sorted((self.index(part.start), self.index(part.end)))
        if first == last:
            raise InputError("it has no length: its ends are the same point")
        if first[0] != last[0] and first[1] != last[1]:
            raise InputError("it must run along x or along y")
        axis = int(first[0] == last[0])
        return axis, first[1 - axis], first[axis], last[axis]

    def block(self, first: Place, last: Place) -> Block:
        """The cells between two opposite corners."""
        (left, right), (bottom, top) = map(sorted, zip(self.index(first), self.index(last), strict=True))
        return slice(left, right), slice(bottom, top)

    def cantilever(self, number: int, cantilever: Cantilever) -> Block:
        return self.block(cantilever.start, self._tips[number])

    def around(self, index: Index, size: tuple[float, float]) -> Block:
        """The cells of a column's head or a drop panel."""
        x, y = (
            slice(
                *(self._nearest(axis, self.at[axis][index[axis]] + side * size[axis] / 2) for side in (-1, 1))
            )
            for axis in (0, 1)
        )
        return x, y

    def ranges(self, block: Block) -> tuple[Range, Range]:
        x, y = ((at[cells.start], at[cells.stop]) for at, cells in zip(self.at, block, strict=True))
        return x, y

    def _nearest(self, axis: int, value: float) -> int:
        return int(np.abs(np.subtract(self.at[axis], value)).argmin())

    def _tip(self, cantilever: Cantilever, key: str) -> Point:
        """The outer corner at its `end`."""
        start, end = self._point(cantilever.start, key), self._point(cantilever.end, key)
        if math.dist(start, end) < 2 * SNAP:
            raise InputError(f"its ends are under {quoted(0.1, '.3g', length=1)} apart", key)
        for axis, side in product((0, 1), (-1, 1)):
            edge = self.bays[axis][0 if side < 0 else -1]
            if abs(start[axis] - edge) < SNAP - 1e-9 and abs(end[axis] - edge) < SNAP - 1e-9:
                tip = edge + side * cantilever.reach
                return (end[0], tip) if axis else (tip, end[1])
        raise InputError("both ends must lie on one of the floor's four outer lines", key)

    def _extend(self, axis: int, floor: Floor) -> None:
        """Add lines at the furthest tips of the cantilevers that reach along `axis`."""
        lines = self.at[axis]
        ends = [self._point(one.end, "") for one in floor.cantilevers]
        tips = [tip[axis] for tip, end in zip(self._tips, ends, strict=True) if tip[axis] != end[axis]]
        lines[:] = sorted({min([lines[0], *tips]), *lines, max([lines[-1], *tips])})

    def _add_around_columns(self, axis: int, floor: Floor, warnings: list[Notice]) -> None:
        """Lines on the faces of columns, on the edges of drop panels, and close outside the faces."""
        heads = [
            (at, size) for row in floor.columns if (size := head_size(row)) for at in self._at(axis, row.at)
        ]
        self._add(axis, self._sides(axis, "columns", [(at, size[axis] / 2) for at, size in heads]), [])
        columns = [at for row in floor.columns for at in self._at(axis, row.at)]
        for i, row in enumerate(floor.drop_panels):
            centres = columns if isinstance(row.at, str) else self._at(axis, row.at)
            halves = [(at, row.size[axis] / 2) for at in centres]
            self._add(axis, self._sides(axis, f"drop_panels[{i}]", halves), warnings)
        # Moments peak at a head's corners. Strips there take their width from the column and not from the
        # mesh, so that the moments at its faces do not change with the mesh.
        for distance in _GRADING if floor.mesh else ():
            wanted = []
            for at, size in heads:
                gap = distance * min(size)
                for key, value in self._sides(axis, "columns", [(at, size[axis] / 2 + gap)]):
                    if abs(self.at[axis][self._nearest(axis, value)] - value) > gap / 3:
                        wanted.append((key, value))
            self._add(axis, wanted, [])
        if heads and floor.mesh:
            # A node at mid-bay finds the largest deflection.
            middles = [(a + b) / 2 for a, b in pairwise(self.bays[axis])]
            apart = [
                at for at in middles if abs(self.at[axis][self._nearest(axis, at)] - at) > floor.mesh / 4
            ]
            self._add(axis, [("columns", at) for at in apart], [])

    def _at(self, axis: int, places: str | Iterable[Place]) -> list[float]:
        if isinstance(places, str):
            return self.bays[axis]
        return [self._moved[axis][self._point(place, "")[axis]] for place in places]

    def _sides(self, axis: int, key: str, halves: Iterable[tuple[float, float]]) -> list[tuple[str, float]]:
        """Each centre less and plus its half width, where that is on the floor."""
        values = {at + side * half for at, half in halves for side in (-1, 1)}
        return [(key, value) for value in sorted(values) if self.at[axis][0] < value < self.at[axis][-1]]

    def _count(self, axis: int, spacing: float | None) -> int:
        return 1 + sum(divisions(b - a, spacing or np.inf) for a, b in pairwise(self.bays[axis]))

    def _snapped(self, place: Place) -> Point:
        x, y = self._point(place, "")
        return self._moved[0][x], self._moved[1][y]

    def _point(self, place: Place, key: str) -> Point:
        if not isinstance(place, str):
            return point(place, key)
        names = [letters(i) for i in range(len(self.bays[0]))]
        match = re.fullmatch(r"([A-Z]+)([0-9]{1,6})", place.strip().upper())
        if not (match and match[1] in names and 1 <= int(match[2]) <= len(self.bays[1])):
            last = f"{names[-1]}{len(self.bays[1])}"
            raise InputError(f"unknown place {place!r}; give a crossing from A1 to {last}, or [x, y]", key)
        return self.bays[0][names.index(match[1])], self.bays[1][int(match[2]) - 1]

    def _add(self, axis: int, values: list[tuple[str, float]], warnings: list[Notice]) -> None:
        """Values that crowd each other meet at their mean, which favours neither side."""
        lines, moved, loose = self.at[axis], {}, set()
        for key, value in values:
            if not lines[0] - SNAP < value < lines[-1] + SNAP:
                extent = f"from {quoted_range(lines[0], lines[-1], length=1)}"
                cause = (
                    f"{AXES[axis]} = {quoted(value, length=1)} lies outside the floor, which runs {extent}"
                )
                raise InputError(cause, key)
            after = bisect(lines, value)
            moved[value] = min(lines[max(after - 1, 0) : after + 1], key=lambda line: abs(line - value))
            if abs(moved[value] - value) >= SNAP - 1e-9:
                loose.add(value)
        rising = np.array(sorted(loose))
        for crowd in np.split(rising, np.flatnonzero(np.diff(rising) >= SNAP - 1e-9) + 1) if loose else ():
            insort(lines, float(crowd.mean()))
            moved |= dict.fromkeys(crowd.tolist(), float(crowd.mean()))
        self._moved[axis] = moved | self._moved[axis]
        for key, value in values:
            if abs(moved[value] - value) > 1e-3:
                given, line = quoted(value, length=1), quoted(moved[value], length=1)
                cause = (
                    f"{AXES[axis]} = {given} is moved to the line at {line}; give that value if it will do"
                )
                warnings.append(notice_of("moved-to-line", cause, place=f"floor.{key}"))

    def _with_beams(self, floor: Floor, axis: int) -> set[float]:
        """The lines across `axis` that may hold a beam."""
        bays, found = self.bays[axis], set(self.ribs[axis])
        found |= {bays[0], bays[-1]} if floor.edge_beam else set()
        found |= set(bays[1:-1]) if (floor.inner_beam_y, floor.inner_beam_x)[axis] else set()
        ends = [(self._snapped(beam.start)[axis], self._snapped(beam.end)[axis]) for beam in floor.beams]
        return found | {first for first, last in ends if first == last} if floor.mesh else set()

    def _label(self, axis: int) -> list[str]:
        labels = [f"0.{i}" for i in range(1, self.bay_numbers[axis][0] + 1)]
        for k, (first, last) in enumerate(pairwise([*self.bay_numbers[axis], len(self.at[axis])])):
            bay = str(k + 1) if axis else letters(k)
            labels += [bay, *(f"{bay}.{i}" for i in range(1, last - first))]
        return labels


def _places(floor: Floor) -> Iterator[tuple[str, Place]]:
    for key in ("beams", "walls", "cantilevers"):
        for i, part in enumerate(getattr(floor, key)):
            yield from ((f"{key}[{i}].from", part.start), (f"{key}[{i}].to", part.end))
    for key in ("openings", "zones"):
        for i, part in enumerate(getattr(floor, key)):
            yield from ((f"{key}[{i}], corner {k + 1}", (part.x[k], part.y[k])) for k in (0, 1))
    for key in ("columns", "drop_panels"):
        for i, row in enumerate(getattr(floor, key)):
            if not isinstance(row.at, str):
                yield from ((f"{key}[{i}].at[{k}]", place) for k, place in enumerate(row.at))


def head_size(columns: Columns) -> tuple[float, float] | None:
    """Along x and y, m. A round column's head is the square of the same area."""
    if columns.diameter:
        side = columns.diameter * math.sqrt(math.pi) / 2
        return side, side
    return columns.size


def _check_size(counts: list[float] | list[int], key: str) -> None:
    with within(key):
        require_at_most(int(2 * counts[0] * counts[1]), MAX_MEMBERS, "members, which this floor would have,")
