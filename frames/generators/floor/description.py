"""A floor, as an engineer describes it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated

from frames.generators.slab.description import (
    AXIS,
    CONCRETE,
    PLAUSIBLE_MESH,
    PLAUSIBLE_THICKNESS,
    Slab,
    Upstand,
)
from frames.generators.spans_and_skew import spans
from frames.model.members import SECTION, Support
from frames.model.surface import Point, Range
from stiffness.inputs.declarations import EXTENT, AtMost, Key, Pair, check_fields
from stiffness.inputs.errors import InputError
from stiffness.inputs.message_units import quoted
from stiffness.inputs.quantities import LENGTH, MOMENT_PER_LENGTH, SIZE
from stiffness.inputs.rules import NOT_NEGATIVE, OneOf, Plausible
from stiffness.inputs.validation import listed
from stiffness.sections.materials import Concrete
from stiffness.sections.section import AnySection

FAR_ENDS = ("fixed", "pinned")

_SIDES = Pair("[along x, along y]")
_PLAUSIBLE_STOREY = Plausible(0.3, 100, "m")

Place = str | Point
"""A crossing of the bays' lines, such as "B2", or any (x, y)."""


@dataclass(frozen=True)
class Beam:
    """One more beam, along x or y. It replaces any beam or rib in its place.

    Args:
        start: A crossing such as "B2", or (x, y) in m.
        end: A crossing, or (x, y) in m.
        section: The whole section, up to the top of the slab.
        group: A label for reports.
    """

    start: Annotated[Place, LENGTH, Key("from")]
    end: Annotated[Place, LENGTH, Key("to")]
    section: Annotated[AnySection, SECTION]
    group: str = "beam"

    def __post_init__(self) -> None:
        check_fields(self)


@dataclass(frozen=True)
class Ribs:
    """Ribs, evenly spaced in each bay.

    Args:
        along: The way that the ribs run, "x" or "y".
        spacing: The largest distance between their centres, m.
        section: The whole section, up to the top of the slab.
    """

    along: Annotated[str, AXIS]
    spacing: Annotated[float, LENGTH, Plausible(0.2, 30, "m")]
    section: Annotated[AnySection, SECTION]

    def __post_init__(self) -> None:
        check_fields(self)


@dataclass(frozen=True)
class Opening:
    """A rectangle with no slab, no ribs and no load.

    Args:
        x: The least and greatest x, m.
        y: The least and greatest y, m.
    """

    x: Annotated[Range, LENGTH, EXTENT]
    y: Annotated[Range, LENGTH, EXTENT]

    def __post_init__(self) -> None:
        check_fields(self)


@dataclass(frozen=True)
class Zone:
    """A rectangle in which the slab has another thickness. Its top stays level.

    Args:
        x: The least and greatest x, m.
        y: The least and greatest y, m.
        thickness: The overall thickness, m.
    """

    x: Annotated[Range, LENGTH, EXTENT]
    y: Annotated[Range, LENGTH, EXTENT]
    thickness: Annotated[float, SIZE, PLAUSIBLE_THICKNESS]

    def __post_init__(self) -> None:
        check_fields(self)


@dataclass(frozen=True)
class DropPanels:
    """Equal thickenings under the slab, each centred on its place and cut off at the floor's edge.

    Args:
        at: "all", for every column; or places: crossings such as "B2", or (x, y) in m.
        size: The sides along x and along y, m.
        thickness: The overall thickness, with the slab, m.
    """

    at: Annotated[str | Sequence[Place], LENGTH]
    size: Annotated[tuple[float, float], LENGTH, _SIDES, Plausible(0.2, 30, "m")]
    thickness: Annotated[float, SIZE, PLAUSIBLE_THICKNESS]

    def __post_init__(self) -> None:
        object.__setattr__(self, "at", _all_or_places(self.at))
        check_fields(self)


@dataclass(frozen=True)
class Cantilever:
    """A rectangle of slab that reaches outwards from one of the floor's four outer lines.

    Args:
        start: On that line: a crossing such as "B3", or (x, y) in m.
        end: On the same line: a crossing, or (x, y) in m.
        reach: From the line to the tip, m.
    """

    start: Annotated[Place, LENGTH, Key("from")]
    end: Annotated[Place, LENGTH, Key("to")]
    reach: Annotated[float, LENGTH, Plausible(0.1, 30, "m")]

    def __post_init__(self) -> None:
        check_fields(self)


@dataclass(frozen=True)
class Columns:
    """Equal columns, at some places or, with "all", at every crossing of the bays' lines under the floor.

    Args:
        at: "all", or places: crossings such as "B2", or (x, y) in m.
        support: How each holds the floor.
        size: The sides along x and along y, m. The floor is rigid over them. Without them it is a point.
        diameter: The diameter of a round column, in place of `size`, m.
        height: The height of the storey below, m. It gives rotational springs, from the uncracked column.
        height_above: The height of the storey above, m. Its column adds to those springs.
        concrete: The concrete for those springs; None is the slab's.
        far_end: "fixed" (4 EI/h) or "pinned" (3 EI/h): the foot of the column below.
        lifts: The floor only rests on them, and may rise clear.
    """

    at: Annotated[str | Sequence[Place], LENGTH]
    support: Support = field(default_factory=Support)
    size: Annotated[tuple[float, float] | None, SIZE, _SIDES, Plausible(100, 5000, "mm")] = None
    diameter: Annotated[float | None, SIZE, Plausible(120, 5000, "mm")] = None
    height: Annotated[float | None, LENGTH, _PLAUSIBLE_STOREY] = None
    height_above: Annotated[float | None, LENGTH, _PLAUSIBLE_STOREY] = None
    concrete: Annotated[Concrete | None, CONCRETE] = None
    far_end: Annotated[str, OneOf("far end", FAR_ENDS)] = "fixed"
    lifts: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "at", _all_or_places(self.at))
        check_fields(self)
        if self.lifts:
            object.__setattr__(self, "support", replace(self.support, lifts=True))
        if self.size and self.diameter:
            raise InputError("give a size or a diameter, and not both", "diameter")
        self._check_springs()

    def _check_springs(self) -> None:
        heights = [key for key in ("height", "height_above") if getattr(self, key) is not None]
        for key in heights:
            if not (self.size or self.diameter):
                raise InputError(f"is missing, and `{key}` needs it or a diameter", "size")
            if self.support.krx or self.support.kry or {"rx", "ry"} & set(self.support.fixed):
                raise InputError("the support already restrains turning; keep that or the height", key)
            if self.support.lifts:
                raise InputError("a column that is built into the floor does not lift; keep one", key)
            if self.support.angle:
                raise InputError("its springs are about x and y, so the support cannot have an angle", key)
        if self.concrete and not heights:
            raise InputError("is missing, and `concrete` would do nothing without it", "height")
        if self.far_end != "fixed" and self.height is None:
            raise InputError("is missing, and `far_end` would do nothing without it", "height")


def _all_or_places(at: str | Sequence[Place]) -> str | tuple[Place, ...]:
    if isinstance(at, str):
        return at if at == "all" else (at,)
    return listed(at, "at")


@dataclass(frozen=True)
class Wall:
    """A wall along x or y, rigid in its own plane. The floor is pinned to it, sprung, or clamped.

    Args:
        start: A crossing such as "B2", or (x, y) in m.
        end: A crossing, or (x, y) in m.
        spring: The moment per radian of turning about the wall's line, per length of wall, N m/m.
        clamped: Whether it stops the floor from turning about the wall's line.
        lifts: The floor only rests on it, so that its corners may lift.
    """

    start: Annotated[Place, LENGTH, Key("from")]
    end: Annotated[Place, LENGTH, Key("to")]
    spring: Annotated[float, MOMENT_PER_LENGTH, NOT_NEGATIVE] = 0.0
    clamped: bool = False
    lifts: bool = False

    def __post_init__(self) -> None:
        check_fields(self)
        if self.lifts and (self.clamped or self.spring):
            raise InputError(
                "a wall that restrains turning is built in, and does not lift; keep one", "lifts"
            )
        if self.spring and self.clamped:
            raise InputError("the wall is clamped, so this spring would do nothing; keep one", "spring")


@dataclass(frozen=True, kw_only=True)
class Floor:
    """Rectangular bays, between centre lines from (0, 0). Lines are A, B, ... in x and 1, 2, ... in y.

    A beam's section is the whole of it, up to the top of the slab and with its flange.

    Args:
        bays_x: The bays' lengths along x, m.
        bays_y: The bays' lengths along y, m.
        slab: The slab; None is a floor of beams alone.
        mesh: The largest spacing of slab strips, m. Without it there are none: the slab only loads the beams.
        edge_beam: The section on the four outer lines.
        inner_beam_x: The section on the inner lines that run along x.
        inner_beam_y: The section on the inner lines that run along y.
        beams: Further beams.
        ribs: Sets of ribs, along x or y.
        openings: Openings in the slab.
        columns: Sets of columns. A later entry replaces an earlier one at the same place.
        walls: Walls under the floor.
        zones: Zones of another thickness. A later one replaces an earlier one where they overlap.
        drop_panels: Thickenings under the slab.
        cantilevers: Parts of the slab beyond the outer lines.
        upstands: The sections that stand above the slab.
    """

    bays_x: Annotated[Sequence[float], LENGTH, AtMost(1000, "lengths")]
    bays_y: Annotated[Sequence[float], LENGTH, AtMost(1000, "lengths")]
    slab: Slab | None = None
    mesh: Annotated[float | None, LENGTH, PLAUSIBLE_MESH] = None
    edge_beam: Annotated[AnySection | None, SECTION] = None
    inner_beam_x: Annotated[AnySection | None, SECTION] = None
    inner_beam_y: Annotated[AnySection | None, SECTION] = None
    beams: Sequence[Beam] = ()
    ribs: Sequence[Ribs] = ()
    openings: Sequence[Opening] = ()
    columns: Sequence[Columns] = ()
    walls: Sequence[Wall] = ()
    zones: Sequence[Zone] = ()
    drop_panels: Sequence[DropPanels] = ()
    cantilevers: Sequence[Cantilever] = ()
    upstands: Sequence[Upstand] = ()

    def __post_init__(self) -> None:
        for key in ("bays_x", "bays_y"):
            object.__setattr__(self, key, spans(getattr(self, key), key))
        check_fields(self)
        if self.mesh is not None and self.slab is None:
            raise InputError("is missing, and `mesh` needs it", "slab")
        if len({ribs.along for ribs in self.ribs}) < len(self.ribs):
            raise InputError("give at most one set of ribs along each axis", "ribs")
        self._check_slab()

    def _check_slab(self) -> None:
        if self.slab is None:
            for key in ("zones", "drop_panels", "upstands"):
                if getattr(self, key):
                    raise InputError(f"is missing, and `{key}` needs it", "slab")
            for i, row in enumerate(self.columns):
                if (row.height or row.height_above) and not row.concrete:
                    raise InputError(
                        "is missing, and there is no slab to take it from", f"columns[{i}].concrete"
                    )
            return
        for i, panels in enumerate(self.drop_panels):
            if panels.thickness <= self.slab.thickness:
                cause = "it is the overall thickness, so it must be more than the slab's"
                raise InputError(cause, f"drop_panels[{i}].thickness")
        for i, zone in enumerate(self.zones):
            there = [bars for bars in self.slab.bars if _overlap(bars.x, zone.x) and _overlap(bars.y, zone.y)]
            for bars in there:
                if bars.offset + bars.diameter / 2 > zone.thickness:
                    cause = f"the slab's bars at offset {quoted(bars.offset, section=1)} would lie outside it"
                    raise InputError(cause, f"zones[{i}].thickness")


def _overlap(first: Range | None, second: Range) -> bool:
    return first is None or (first[0] < second[1] and second[0] < first[1])
