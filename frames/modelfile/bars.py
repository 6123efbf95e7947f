"""The tables of bars and stirrups."""

from typing import Annotated

from frames.model.limits import MAX_BARS, MAX_VERTICES, require_at_most
from frames.modelfile.declared_table import DeclaredTable
from frames.modelfile.table import Table, lookup, one_of
from frames.modelfile.value_types import BarDiameter, Count, Size, SteelArea, any_case, at_most, pair
from stiffness.inputs.errors import InputError, Problems
from stiffness.sections.bar_layout import bar_row, misplaced_bars
from stiffness.sections.reinforcement import FACES, Bar, Face, Stirrups, bar_diameter
from stiffness.sections.shapes import Shape

FaceWord = Annotated[Face, any_case("face", FACES)]
Corners = Annotated[list[Annotated[tuple[Size, Size], pair("[y, z]")]], at_most(MAX_VERTICES, "vertices")]


class BarRowTable(Table):
    """Equal bars along one face. Sizes are in section units."""

    face: FaceWord
    count: Count
    diameter: BarDiameter | None = None
    area: SteelArea | None = None
    """The area of the whole row, in place of `diameter`."""
    offset: Size
    """The distance from that face to the bars' centres."""
    spacing: Size | None = None
    """The distance between centres; without it the bars are spread over the width."""


class BarTable(Table):
    """One bar, by its centre, in section units. A named shape has its origin mid-web on the soffit."""

    y: Size
    z: Size
    diameter: BarDiameter | None = None
    area: SteelArea | None = None
    """The bar's area, in place of `diameter`."""


def _table_for(data: object) -> type[Table]:
    single = any(lookup(data, key) is not None for key in ("y", "z"))
    return BarTable if single and lookup(data, "face") is None else BarRowTable


Bars = Annotated[list[Annotated[BarRowTable | BarTable, one_of(_table_for)]], at_most(MAX_BARS, "bars")]


def place_bars(entries: list[BarRowTable | BarTable], shape: Shape | None) -> tuple[Bar, ...]:
    """The bars of a file's entries. An error names the entry. With no shape, only sizes are checked."""
    problems = Problems()
    counts = (entry.count if isinstance(entry, BarRowTable) else 1 for entry in entries)
    require_at_most(sum(count for count in counts if 0 < count <= MAX_BARS), MAX_BARS, "bars")
    bars: list[Bar] = []
    entry_of_bar: list[int] = []
    for i, entry in enumerate(entries):
        with problems.at(f"[{i}]"):
            if isinstance(entry, BarTable):
                bars.append(Bar(entry.y, entry.z, bar_diameter(entry.diameter, entry.area)))
            elif shape is None:
                Bar(0, 0, bar_diameter(entry.diameter, entry.area, max(entry.count, 1)))
            else:
                bars += bar_row(shape, diameter=entry.diameter, **entry.given("diameter"))
        entry_of_bar += [i] * (len(bars) - len(entry_of_bar))
    blamed = set()
    for index, cause, other in misplaced_bars(shape, bars) if shape else ():
        if (entry_number := entry_of_bar[index]) not in blamed:
            blamed.add(entry_number)
            whose = (
                ""
                if other is None or entry_of_bar[other] == entry_number
                else f", of bars[{entry_of_bar[other]}]"
            )
            problems.add(InputError(cause + whose, f"[{entry_number}]"))
    problems.raise_any()
    return tuple(bars)


class StirrupsTable(DeclaredTable, declares=Stirrups):
    outline: Corners | None = None

    def build_in(self, shape: Shape | None) -> Stirrups:
        """The stirrups, checked against the section's shape if that could be read."""
        stirrups: Stirrups = self.build()
        if shape is not None:
            stirrups.check_fits(shape)
        return stirrups
