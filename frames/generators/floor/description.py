"""A floor, as an engineer describes it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from frames.generators.slab.description import AXES, Slab, Upstand
from frames.generators.span_lengths import spans
from frames.model.members import Support
from frames.model.surface import Point, Range
from stiffness.inputs.errors import InputError, unknown
from stiffness.inputs.message_units import quoted
from stiffness.inputs.validation import (
    all_of,
    listed,
    point,
    require_kind,
    require_not_negative,
    require_plausible,
    rising,
)
from stiffness.sections.materials import Concrete
from stiffness.sections.section import AnySection, require_section

FAR_ENDS = ("fixed", "pinned")

Place = str | Point
"""A crossing of the bays' lines, such as "B2", or any (x, y)."""


@dataclass(frozen=True)
class Beam:
    """One more beam, along x or y. It replaces any beam or rib in its place.

    Args:
        start: A crossing such as "B2", or (x, y) in m.
        end: A crossing, or (x, y) in m.
        section: Up to the top of the slab.
        group: A label for reports.
    """

    start: Place
    end: Place
    section: AnySection
    group: str = "beam"

    def __post_init__(self) -> None:
        require_section(self.section, "section")
        require_kind(self.group, str, "group")


@dataclass(frozen=True)
class Ribs:
    """Ribs, evenly spaced in each bay.

    Args:
        along: "x" or "y".
        spacing: The most between their centres, m.
        section: Up to the top of the slab.
    """

    along: str
    spacing: float
    section: AnySection

    def __post_init__(self) -> None:
        if self.along not in AXES:
            raise unknown("axis", self.along, AXES, "along")
        require_plausible(self.spacing, 0.2, 30, "m", "spacing")
        require_section(self.section, "section")


@dataclass(frozen=True)
class Opening:
    """A rectangle with no slab, no ribs and no load.

    Args:
        x: Its least and greatest x, m.
        y: Its least and greatest y, m.
    """

    x: Range
    y: Range

    def __post_init__(self) -> None:
        for key in AXES:
            object.__setattr__(self, key, rising(getattr(self, key), key))


@dataclass(frozen=True)
class Zone:
    """A rectangle in which the slab has another thickness. Its top stays level.

    Args:
        x: Its least and greatest x, m.
        y: Its least and greatest y, m.
        thickness: Overall, m.
    """

    x: Range
    y: Range
    thickness: float

    def __post_init__(self) -> None:
        for key in AXES:
            object.__setattr__(self, key, rising(getattr(self, key), key))
        require_plausible(self.thickness, 30, 3000, "mm", "thickness")


@dataclass(frozen=True)
class DropPanels:
    """Like thickenings under the slab, each centred on its place and cut off at the floor's edge.

    Args:
        at: "all", for every column; or places: crossings such as "B2", or (x, y) in m.
        size: Along x and along y, m.
        thickness: Overall, with the slab, m.
    """

    at: str | Sequence[Place]
    size: tuple[float, float]
    thickness: float

    def __post_init__(self) -> None:
        object.__setattr__(self, "at", _all_or_places(self.at))
        object.__setattr__(self, "size", point(self.size, "size"))
        for side in self.size:
            require_plausible(side, 0.2, 30, "m", "size")
        require_plausible(self.thickness, 30, 3000, "mm", "thickness")


@dataclass(frozen=True)
class Cantilever:
    """A rectangle of slab that reaches outwards from one of the floor's four outer lines.

    Args:
        start: On that line: a crossing such as "B3", or (x, y) in m.
        end: On the same line: a crossing, or (x, y) in m.
        reach: From the line to the tip, m.
    """

    start: Place
    end: Place
    reach: float

    def __post_init__(self) -> None:
        require_plausible(self.reach, 0.1, 30, "m", "reach")


@dataclass(frozen=True)
class Columns:
    """Like columns, at some places or, with "all", at every crossing of the bays' lines under the floor.

    Args:
        at: "all", or places: crossings such as "B2", or (x, y) in m.
        support: How each holds the floor.
        size: Along x and along y, m. The floor is rigid over it. Without a size a column is a point.
        diameter: Of a round column, in place of `size`, m.
        height: Of the storey below, m. It gives springs against turning, from the uncracked column.
        height_above: Of the storey above, likewise, m.
        concrete: For those springs; None is the slab's.
        far_end: "fixed" (4 EI/h) or "pinned" (3 EI/h): the foot of the column below.
        lifts: The floor only rests on them, and may rise clear.
    """

    at: str | Sequence[Place]
    support: Support = field(default_factory=Support)
    size: tuple[float, float] | None = None
    diameter: float | None = None
    height: float | None = None
    height_above: float | None = None
    concrete: Concrete | None = None
    far_end: str = "fixed"
    lifts: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "at", _all_or_places(self.at))
        require_kind(self.support, Support, "support")
        require_kind(self.lifts, bool, "lifts")
        if self.lifts:
            object.__setattr__(self, "support", replace(self.support, lifts=True))
        if self.size is not None:
            object.__setattr__(self, "size", point(self.size, "size"))
            for side in self.size:
                require_plausible(side, 100, 5000, "mm", "size")
        if self.diameter is not None:
            require_plausible(self.diameter, 120, 5000, "mm", "diameter")
            if self.size:
                raise InputError("give a size or a diameter, and not both", "diameter")
        if self.concrete is not None:
            require_kind(self.concrete, Concrete, "concrete")
        if self.far_end not in FAR_ENDS:
            raise unknown("far end", self.far_end, FAR_ENDS, "far_end")
        self._check_springs()

    def _check_springs(self) -> None:
        heights = [key for key in ("height", "height_above") if getattr(self, key) is not None]
        for key in heights:
            require_plausible(getattr(self, key), 0.3, 100, "m", key)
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
        spring: Against turning about the wall's line, in N m/rad for each metre of wall.
        clamped: Whether it stops the floor from turning about the wall's line.
        lifts: The floor only rests on it, so that its corners may lift.
    """

    start: Place
    end: Place
    spring: float = 0.0
    clamped: bool = False
    lifts: bool = False

    def __post_init__(self) -> None:
        require_kind(self.lifts, bool, "lifts")
        if self.lifts and (self.clamped or self.spring):
            raise InputError(
                "a wall that restrains turning is built in, and does not lift; keep one", "lifts"
            )
        require_not_negative(self.spring, "spring")
        require_kind(self.clamped, bool, "clamped")
        if self.spring and self.clamped:
            raise InputError("the wall is clamped, so this spring would do nothing; keep one", "spring")


@dataclass(frozen=True, kw_only=True)
class Floor:
    """Rectangular bays, between centre lines from (0, 0). Lines are A, B, ... in x and 1, 2, ... in y.

    A beam's section is the whole of it, up to the top of the slab and with its flange.

    Args:
        bays_x: The bays' lengths along x, m.
        bays_y: Along y, m.
        slab: None for beams alone.
        mesh: The largest spacing of slab strips, m. Without it there are none: the slab only loads the beams.
        edge_beam: On the four outer lines.
        inner_beam_x: On the inner lines that run along x.
        inner_beam_y: On those that run along y.
        beams: Further ones.
        ribs: Sets of them, along x or y.
        openings: In the slab.
        columns: A later entry replaces an earlier one at the same place.
        walls: Under the floor.
        zones: Of another thickness. A later one replaces an earlier one where they overlap.
        drop_panels: Under the slab.
        cantilevers: Beyond the outer lines.
        upstands: The sections that stand above the slab.
    """

    bays_x: Sequence[float]
    bays_y: Sequence[float]
    slab: Slab | None = None
    mesh: float | None = None
    edge_beam: AnySection | None = None
    inner_beam_x: AnySection | None = None
    inner_beam_y: AnySection | None = None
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
        if self.slab is not None:
            require_kind(self.slab, Slab, "slab")
        if self.mesh is not None:
            require_plausible(self.mesh, 0.05, 30, "m", "mesh")
            if self.slab is None:
                raise InputError("is missing, and `mesh` needs it", "slab")
        for key in ("edge_beam", "inner_beam_x", "inner_beam_y"):
            if getattr(self, key) is not None:
                require_section(getattr(self, key), key)
        kinds = {"beams": Beam, "ribs": Ribs, "openings": Opening, "columns": Columns, "walls": Wall}
        kinds |= {"zones": Zone, "drop_panels": DropPanels, "cantilevers": Cantilever, "upstands": Upstand}
        for key, kind in kinds.items():
            object.__setattr__(self, key, all_of(kind, getattr(self, key), key))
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
