"""The tables of a slab, a floor and a deck."""

from collections.abc import Callable, Iterable, Mapping
from typing import Annotated, Any, Literal, TypeVar

from pydantic import Field

from frames.generators.deck.description import LAYOUTS, Deck
from frames.generators.floor.description import (
    FAR_ENDS,
    Beam,
    Cantilever,
    Columns,
    DropPanels,
    Floor,
    Opening,
    Ribs,
    Wall,
    Zone,
)
from frames.generators.slab.description import AXES, Slab, SlabBars, Upstand
from frames.modelfile.bars import FaceWord
from frames.modelfile.materials import SteelTable
from frames.modelfile.members import SupportEntry, build_support
from frames.modelfile.table import Table, one_of
from frames.modelfile.value_types import (
    Angle,
    BarDiameter,
    Count,
    Flag,
    Length,
    LineLoad,
    MomentPerLength,
    Name,
    Point,
    Size,
    SteelAreaPerWidth,
    Text,
    any_case,
    at_most,
    pair,
)
from stiffness.inputs.errors import InputError, Problems, unknown, within
from stiffness.sections.materials import Concrete
from stiffness.sections.section import AnySection

T = TypeVar("T")
Sections = Mapping[str, AnySection]


Axis = Annotated[Literal["x", "y"], any_case("axis", AXES)]
Range = Annotated[tuple[Length, Length], pair("[smallest, largest]")]
Place = Annotated[Text | Point, one_of(lambda data: Text if isinstance(data, str) else Point)]
Lengths = Annotated[list[Length], at_most(1000, "lengths")]
Several = Annotated[list[T], at_most(10_000, "entries")]


def named(known: Mapping[str, T], name: str, kind: str, place: str) -> T:
    if name not in known:
        raise unknown(kind, name, known, place)
    return known[name]


def each(key: str, entries: Iterable[Any] | None, build: Callable[[Any], T]) -> list[T]:
    """Every entry of a list, or an error for each one that is wrong."""
    problems, built = Problems(), []
    for i, entry in enumerate(entries or ()):
        with problems.at(f"{key}[{i}]"):
            built.append(build(entry))
    problems.raise_any()
    return built


def _with_sections(values: dict[str, Any], keys: Iterable[str], sections: Sections) -> dict[str, Any]:
    return values | {key: named(sections, values[key], "section", key) for key in keys if key in values}


class SlabBarsTable(Table):
    """A layer of bars in the slab. Sizes are in section units."""

    along: Axis
    """The way that the bars run."""
    face: FaceWord
    diameter: BarDiameter | None = None
    spacing: Size | None = None
    area: SteelAreaPerWidth | None = None
    """Of steel for each unit of width, in section^2/length, in place of `diameter` or of `spacing`."""
    offset: Size
    """From that face to the bars' centres."""
    x: Range | None = None
    """Where the layer lies, in length units; everywhere by default."""
    y: Range | None = None

    def build(self) -> SlabBars:
        if self.area is not None:
            return SlabBars.of_area(**self.given())
        for key in ("diameter", "spacing"):
            if getattr(self, key) is None:
                raise InputError("is missing; give two of diameter, spacing and area", key)
        return SlabBars(**self.given())


class SlabTable(Table):
    """A solid slab."""

    thickness: Size
    """In section units."""
    concrete: Name
    bars: Several[SlabBarsTable] | None = None
    steel: SteelTable | None = None
    bar_skew: Angle = 0.0
    """In degrees: the bars along y run along x = y tan(bar_skew)."""

    def build(self, concretes: Mapping[str, Concrete]) -> Slab:
        with within("slab"):
            with within("steel"):
                steel = (self.steel or SteelTable()).build()
            bars = each("bars", self.bars, SlabBarsTable.build)
            concrete = named(concretes, self.concrete, "concrete", "concrete")
            return Slab(self.thickness, concrete, bars, steel, self.bar_skew)


class RunTable(Table):
    start: Place = Field(alias="from")
    """A crossing of the bays' lines, such as "B2", or [x, y]."""
    end: Place = Field(alias="to")


class BeamTable(RunTable):
    """One more beam, along x or y. It replaces any beam or rib in its place."""

    section: Name
    group: Text = "beam"


class WallTable(RunTable):
    """A wall under the floor, along x or y."""

    spring: MomentPerLength = 0.0
    """Against turning about the wall's line: moment per radian, for each unit of the wall's length."""
    clamped: Flag = False
    lifts: Flag = False
    """The floor only rests on it, so that its corners may lift."""


class RibsTable(Table):
    """Ribs, evenly spaced in each bay."""

    along: Axis
    spacing: Length
    """The most, in length units."""
    section: Name


class OpeningTable(Table):
    """A rectangle with no slab, no ribs and no load."""

    x: Range
    y: Range


_All = Annotated[Literal["all"], any_case("list of places", ["all"])]


_Places = Annotated[
    _All | Several[Place], one_of(lambda data: _All if isinstance(data, str) else Several[Place])
]


class ZoneTable(Table):
    """A rectangle in which the slab has another thickness."""

    x: Range
    y: Range
    thickness: Size
    """In section units."""


class DropPanelsTable(Table):
    """Like thickenings under the slab."""

    at: _Places
    """A list of crossings such as "B2" and points [x, y]; or "all", for every column."""
    size: Annotated[tuple[Length, Length], pair("[along x, along y]")]
    """In length units."""
    thickness: Size
    """Overall, with the slab, in section units."""


class CantileverTable(RunTable):
    """Slab that reaches outwards from one of the floor's outer lines."""

    reach: Length
    """From that line to the tip, in length units."""


class UpstandTable(Table):
    """Says that the beams of one section stand above the slab."""

    section: Name
    rise: Size
    """From the top of the slab to the top of the section, in section units."""

    def build(self, sections: Sections) -> Upstand:
        return Upstand(named(sections, self.section, "section", "section"), self.rise)


class ColumnsTable(Table):
    """Like columns."""

    at: _Places
    """A list of crossings such as "B2" and points [x, y]; or "all", for every crossing."""
    support: SupportEntry = "pinned"
    """As in [supports]."""
    size: Annotated[tuple[Size, Size], pair("[along x, along y]")] | None = None
    """In section units. The floor is rigid over it."""
    diameter: Size | None = None
    """Of a round column, in place of `size`."""
    height: Length | None = None
    """Of the storey below, in length units. It gives springs against turning."""
    height_above: Length | None = None
    """Of the storey above."""
    concrete: Name | None = None
    """For those springs; the slab's by default."""
    far_end: Annotated[Literal["fixed", "pinned"], any_case("far end", FAR_ENDS)] = "fixed"
    """The foot of the column below."""
    lifts: Flag = False
    """The floor only rests on them."""

    def build(self, concretes: Mapping[str, Concrete]) -> Columns:
        with within("support"):
            entry: Any = self.support
            support = build_support(entry)
        values: dict[str, Any] = self.given() | {"support": support}
        if self.concrete is not None:
            values["concrete"] = named(concretes, self.concrete, "concrete", "concrete")
        return Columns(**values)


class FloorTable(Table):
    """A floor of rectangular bays, from (0, 0). Its lines are A, B, ... in x and 1, 2, ... in y."""

    bays_x: Lengths
    bays_y: Lengths
    slab: SlabTable | None = None
    mesh: Length | None = None
    """The largest spacing of slab strips. Without it there are none: the slab only loads the beams."""
    edge_beam: Name | None = None
    inner_beam_x: Name | None = None
    """The section on the inner lines that run along x."""
    inner_beam_y: Name | None = None
    beams: Several[BeamTable] | None = None
    ribs: Several[RibsTable] | None = None
    openings: Several[OpeningTable] | None = None
    columns: Several[ColumnsTable] | None = None
    walls: Several[WallTable] | None = None
    zones: Several[ZoneTable] | None = None
    drop_panels: Several[DropPanelsTable] | None = None
    cantilevers: Several[CantileverTable] | None = None
    upstands: Several[UpstandTable] | None = None

    def build(self, concretes: Mapping[str, Concrete], sections: Sections) -> Floor:
        makers: dict[str, Callable[[Any], Any]] = {
            "beams": lambda beam: Beam(**_with_sections(beam.given(), ["section"], sections)),
            "ribs": lambda ribs: Ribs(**_with_sections(ribs.given(), ["section"], sections)),
            "openings": lambda opening: Opening(**opening.given()),
            "columns": lambda columns: columns.build(concretes),
            "walls": lambda wall: Wall(**wall.given()),
            "zones": lambda zone: Zone(**zone.given()),
            "drop_panels": lambda panels: DropPanels(**panels.given()),
            "cantilevers": lambda cantilever: Cantilever(**cantilever.given()),
            "upstands": lambda upstand: upstand.build(sections),
        }
        problems, values = Problems(), self.given()
        for key in ("edge_beam", "inner_beam_x", "inner_beam_y"):
            with problems.at():
                values = _with_sections(values, [key], sections)
        with problems.at():
            values["slab"] = self.slab and self.slab.build(concretes)
        for key, make in makers.items():
            with problems.at():
                values[key] = each(key, values.get(key), make)
        problems.raise_any()
        return Floor(**values)


class DeckTable(Table):
    """A bridge deck, continuous over its piers. x runs along it, and y from 0 to `width`."""

    spans: Lengths
    width: Length
    slab: SlabTable
    skew: Angle = 0.0
    """In degrees. The first line of supports is x = y tan(skew)."""
    girders: Count = 0
    """Evenly spaced; without any it is a solid slab deck."""
    girder: Name | None = None
    """Their section, up to the top of the slab and with its flange."""
    overhang: Length = 0.0
    """From each edge to the centre line of the outer girder."""
    outer_girder: Name | None = None
    pier_girder: Name | None = None
    """The girders' section for `pier_length` on each side of a pier."""
    outer_pier_girder: Name | None = None
    pier_length: Length = 0.0
    edge_beam: Name | None = None
    diaphragm: Name | None = None
    """The section between the outer girders, on every line of supports."""
    inner_diaphragms: Count = 0
    """More of them, evenly spaced in each span."""
    bearing: LineLoad | None = None
    """The stiffness of each bearing, in force/length; rigid by default."""
    mesh: Length | None = None
    """The largest spacing of strips; by default an eighth of the shortest span, or the girders' if less."""
    layout: Annotated[Literal["skew", "orthogonal"], any_case("layout", LAYOUTS)] | None = None
    """Strips lie parallel to the supports ("skew", by default up to 20 degrees) or square to the girders."""
    upstands: Several[UpstandTable] | None = None
    bearings_lift: Flag = False
    """The bearings only push, and the deck may rise clear of them."""
    radius: Length | None = None
    """Of the centre line, along which x then runs: positive if it turns left, towards +y."""

    def build(self, concretes: Mapping[str, Concrete], sections: Sections) -> Deck:
        problems, values = Problems(), self.given()
        for key in ("girder", "outer_girder", "pier_girder", "outer_pier_girder", "edge_beam", "diaphragm"):
            with problems.at():
                values = _with_sections(values, [key], sections)
        with problems.at():
            values["slab"] = self.slab.build(concretes)
        with problems.at():
            values["upstands"] = each("upstands", self.upstands, lambda upstand: upstand.build(sections))
        problems.raise_any()
        return Deck(**values)
