"""The tables of loads that stand on a floor or a deck."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import Field

from frames.model import surface_loads as loads
from frames.modelfile.floors_and_decks import Range
from frames.modelfile.loads import LoadEntry, LoadTable
from frames.modelfile.table import lookup, one_of
from frames.modelfile.value_types import AreaLoad, Force, Length, LineLoad, Point
from stiffness.inputs.errors import nearest


class AreaLoadTable(LoadTable):
    """A pressure on the whole floor or deck, or on a patch."""

    pressure: AreaLoad
    """Downwards, in force/length^2."""
    x: Range | None = None
    """The patch's extent; the whole surface by default."""
    y: Range | None = None

    def build(self) -> loads.AreaLoad:
        return loads.AreaLoad(**self.given())


class LineLoadTable(LoadTable):
    """A line load on the floor or deck: between two points, or right across it at one x or y."""

    uniform: LineLoad
    """Downwards, in force/length."""
    start: Point | None = Field(None, alias="from")
    end: Point | None = Field(None, alias="to")
    x: Length | None = None
    y: Length | None = None

    def build(self) -> loads.LineLoad:
        return loads.LineLoad(**self.given())


class SpotLoadTable(LoadTable):
    """A force anywhere on the floor or deck."""

    force: Force
    """Downwards."""
    at: Point

    def build(self) -> loads.SpotLoad:
        return loads.SpotLoad(**self.given())


def _table_for(data: object) -> Any:
    def has(*keys: str) -> bool:
        return any(lookup(data, key) is not None for key in keys)

    if not isinstance(data, Mapping) or has("member", "node"):
        return LoadEntry
    if nearest("pressure", map(str, list(data)[:20])):
        return AreaLoadTable
    if isinstance(lookup(data, "at"), list | tuple):
        return SpotLoadTable
    return LineLoadTable if has("from", "to", "x", "y") else LoadEntry


AnyLoadEntry = Annotated[LoadEntry | AreaLoadTable | LineLoadTable | SpotLoadTable, one_of(_table_for)]
