"""The tables [floor] and [deck]. Only what a file writes differently from Python is stated here."""

from typing import Annotated, Any, Literal

from pydantic import Field

from frames.generators.deck.description import Deck
from frames.generators.floor.columns_and_walls import Columns
from frames.generators.floor.description import DropPanels, Floor
from frames.generators.slab.description import Slab, SlabBars
from frames.modelfile.declared_table import NO_ENTRIES, DeclaredTable, NamedEntries
from frames.modelfile.materials import SteelTable
from frames.modelfile.members import SupportEntry, build_support
from frames.modelfile.table import one_of
from frames.modelfile.value_types import BarDiameter, Place, Several, Size, SteelAreaPerWidth, any_case
from stiffness.inputs.errors import InputError, within


class SlabBarsTable(DeclaredTable, declares=SlabBars, first=("along", "face", "diameter", "spacing", "area")):
    diameter: BarDiameter | None = None
    spacing: Size | None = None
    area: SteelAreaPerWidth | None = Field(
        None,
        description="Steel per unit of width, in section^2/length, in place of `diameter` or `spacing`.",
    )

    def build(self, entries: NamedEntries = NO_ENTRIES) -> SlabBars:
        if self.area is not None:
            return SlabBars.of_area(**self.given())
        for key in ("diameter", "spacing"):
            if getattr(self, key) is None:
                raise InputError("is missing; give two of diameter, spacing and area", key)
        return SlabBars(**self.given())


class SlabTable(DeclaredTable, declares=Slab):
    """A solid slab."""

    steel: SteelTable | None = None


_All = Annotated[Literal["all"], any_case("list of places", ["all"])]
_AllOrPlaces = Annotated[
    _All | Several[Place], one_of(lambda data: _All if isinstance(data, str) else Several[Place])
]


class DropPanelsTable(DeclaredTable, declares=DropPanels):
    at: _AllOrPlaces


class ColumnsTable(DeclaredTable, declares=Columns):
    at: _AllOrPlaces
    support: SupportEntry = "pinned"

    def build(self, entries: NamedEntries = NO_ENTRIES) -> Any:
        entry: Any = self.support
        with within("support"):
            support = build_support(entry)
        return self.build_with(entries, support=support)


class FloorTable(DeclaredTable, declares=Floor):
    """A floor of rectangular bays, from (0, 0). Its lines are A, B, ... in x and 1, 2, ... in y."""


class DeckTable(DeclaredTable, declares=Deck):
    """A bridge deck, continuous over its piers. x runs along it, and y from 0 to `width`."""
