"""The tables of sections: a table for each shape."""

from collections.abc import Callable, Mapping
from typing import Annotated, Literal, cast

from frames.model.limits import MAX_VERTICES
from frames.modelfile.bars import Bars, Corners, StirrupsTable, place_bars
from frames.modelfile.materials import SteelTable
from frames.modelfile.table import Table, lookup, one_of
from frames.modelfile.unread_entries import UNREAD
from frames.modelfile.value_types import LineLoad, Name, Rigidity, Size, any_case, at_most, read_keyword
from stiffness.inputs.errors import InputError, Problems, key_path, nearest, unknown
from stiffness.sections.materials import Concrete
from stiffness.sections.section import ElasticSection, Section
from stiffness.sections.shapes import Shape

_SHAPES: Mapping[str, Callable[..., Shape]] = {
    "rectangle": Shape.rectangle,
    "tee": Shape.tee,
    "ell": Shape.ell,
    "i": Shape.i,
    "box": Shape.box,
    "circle": Shape.circle,
    "polygon": Shape.from_outline,
    "slab": Shape.slab,
}
_ANY_CASE = any_case("shape", [*_SHAPES, "elastic"])


class ConcreteSectionTable(Table):
    shape: str
    concrete: Name
    """The name of an entry of [concrete]."""
    bars: Bars | None = None
    """Rows of bars, and single bars."""
    stirrups: StirrupsTable | None = None
    steel: SteelTable | None = None

    def build(self, concretes: Mapping[str, Concrete]) -> Section:
        """The section. Each part is checked by itself, as far as the parts that it depends on are sound."""
        problems = Problems()
        shape = bars = stirrups = steel = UNREAD
        if self.concrete not in concretes:
            problems.add(unknown("concrete", self.concrete, concretes, "concrete"))
        with problems.at():
            shape = _SHAPES[self.shape](**self.given(*ConcreteSectionTable.model_fields))
        with problems.at("bars"):
            bars = place_bars(self.bars or [], None if shape is UNREAD else shape)
        with problems.at("stirrups"):
            stirrups = self.stirrups.build_in(None if shape is UNREAD else shape) if self.stirrups else None
        with problems.at("steel"):
            steel = (self.steel or SteelTable()).build()
        problems.raise_any()
        if concretes[self.concrete] is UNREAD:
            return cast(Section, UNREAD)
        return Section(shape, concretes[self.concrete], bars, stirrups, steel)


class SizedTable(ConcreteSectionTable):
    width: Size
    """The width, in section units. For a flanged section it is the web's."""
    height: Size
    """The overall height, in section units."""


class RectangleTable(SizedTable):
    """A rectangle, or a strip of a slab, whose torsion constant is b t^3/6."""

    shape: Annotated[Literal["rectangle", "slab"], _ANY_CASE]


class FlangedTable(SizedTable):
    flange_width: Size
    """The width of the top flange, the web included."""
    flange_thickness: Size


class TeeTable(FlangedTable):
    """A tee, or an ell with its flange towards +y."""

    shape: Annotated[Literal["tee", "ell"], _ANY_CASE]


class ITable(FlangedTable):
    """An I, with a flange at the top and at the bottom."""

    shape: Annotated[Literal["i"], _ANY_CASE]
    bottom_flange_width: Size
    bottom_flange_thickness: Size


class BoxTable(SizedTable):
    """A hollow rectangle."""

    shape: Annotated[Literal["box"], _ANY_CASE]
    wall: Size
    """The thickness of all four walls."""


class CircleTable(ConcreteSectionTable):
    """A solid circle, with its centre at y = 0, z = diameter/2."""

    shape: Annotated[Literal["circle"], _ANY_CASE]
    diameter: Size


class PolygonTable(ConcreteSectionTable):
    """Any outline."""

    shape: Annotated[Literal["polygon"], _ANY_CASE]
    outline: Corners
    """Corners [y, z] in order, in section units."""
    holes: Annotated[list[Corners], at_most(MAX_VERTICES // 3, "holes")] | None = None
    """A list of corners for each hole."""


class ElasticTable(Table):
    """A section that never cracks."""

    shape: Annotated[Literal["elastic"], _ANY_CASE]
    EI: Rigidity
    """In force x length^2."""
    GJ: Rigidity
    """In force x length^2."""
    weight: LineLoad = 0.0
    """Self-weight, in force/length."""

    def build(self, concretes: Mapping[str, Concrete]) -> ElasticSection:
        return ElasticSection(self.EI, self.GJ, self.weight)


_TABLES: Mapping[str, type[Table]] = {
    "rectangle": RectangleTable,
    "tee": TeeTable,
    "ell": TeeTable,
    "i": ITable,
    "box": BoxTable,
    "circle": CircleTable,
    "polygon": PolygonTable,
    "slab": RectangleTable,
    "elastic": ElasticTable,
}


def _table_for(data: object) -> type[Table]:
    if not isinstance(data, Mapping):
        raise InputError("expected a table; give each section a heading of its own, as in [sections.edge]")
    if (shape := lookup(data, "shape")) is None:
        if written := nearest("shape", map(str, data)):
            raise unknown("key", written, ["shape"], key_path(written))
        raise InputError(f"is missing; choose from {', '.join(_TABLES)}", "shape")
    try:
        return _TABLES[read_keyword(shape, "shape", _TABLES)]
    except InputError as error:
        raise error.under("shape") from None


SectionEntry = Annotated[
    RectangleTable | TeeTable | ITable | BoxTable | CircleTable | PolygonTable | ElasticTable,
    one_of(_table_for),
]
