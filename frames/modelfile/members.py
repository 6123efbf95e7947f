"""The tables of members and supports."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field

from frames.model.arcs import Arc
from frames.model.limits import MAX_STRETCHES
from frames.model.members import DOFS, Member, Segment, Support, SurveyedCracks
from frames.modelfile.bars import FaceWord
from frames.modelfile.declared_table import DeclaredTable
from frames.modelfile.entry_reader import Reader
from frames.modelfile.table import Table, one_of
from frames.modelfile.unread_entries import UNREAD
from frames.modelfile.value_types import Length, Size, any_case, at_most
from stiffness.inputs.errors import InputError, shown
from stiffness.sections.cracks import Crack
from stiffness.sections.section import AnySection


class SegmentTable(DeclaredTable, declares=Segment):
    start: Length = 0.0
    end: Length | None = Field(None, description="From the member's first node; its far end by default.")


class CracksTable(Table):
    """Evenly spaced cracks that are there before any load."""

    face: FaceWord = "bottom"
    height: Size
    """From that face, in section units."""
    spacing: Size
    """In section units."""
    start: Length = 0.0
    """From the member's first node, in length units."""
    end: Length | None = None
    """From the member's first node; its far end by default."""


class MemberTable(DeclaredTable, declares=Member):
    """A beam between two nodes: straight, or a circular arc in plan."""

    cracks: Annotated[list[CracksTable], at_most(MAX_STRETCHES, "sets of cracks")] | None = None


def build_member(
    table: MemberTable,
    reader: Reader,
    sections: Mapping[str, AnySection],
    nodes: Mapping[str, tuple[float, float]],
) -> Member:
    """The member of a table. A wrong part is noted and left `UNREAD`, so that the rest is still checked."""
    values = table.given()
    values["section"] = reader.find(values["section"], sections, "section", "section")
    if "segments" in values:
        length = _length(values, nodes)
        values["segments"] = tuple(
            _segment(part, length, reader, sections, f"segments[{i}]")
            for i, part in enumerate(values["segments"])
        )
    if "cracks" in values:
        values["cracks"] = tuple(
            _surveyed_cracks(row, reader, f"cracks[{i}]") for i, row in enumerate(values["cracks"])
        )
    if release := values.pop("release", None):
        with reader.at("release"):
            values["release"] = release.build()
    return Member(**values)


def _length(member: Mapping[str, Any], nodes: Mapping[str, tuple[float, float]]) -> Any:
    """The length of a member with these values, m; `UNREAD` if its ends are not sound."""
    start, end = (nodes.get(member[key], UNREAD) for key in ("start", "end"))
    if start is UNREAD or end is UNREAD or start == end:
        return UNREAD
    return Arc.of(start, end, member.get("through")).length


def _segment(
    table: SegmentTable, member_length: float, reader: Reader, sections: Mapping[str, AnySection], place: str
) -> Segment:
    names = table.given("start", "end")
    named = {key: reader.find(name, sections, "section", f"{place}.{key}") for key, name in names.items()}
    return Segment(table.start, member_length if table.end is None else table.end, **named)


def _surveyed_cracks(table: CracksTable, reader: Reader, place: str) -> SurveyedCracks:
    crack = UNREAD
    with reader.at(place):
        crack = Crack(table.face, table.height, table.spacing)
    return SurveyedCracks(crack, table.start, table.end)


_DOFS_OF_KIND = {"pinned": ("z",), "fixed": DOFS}

Kind = Annotated[Literal["pinned", "fixed"], any_case("support", _DOFS_OF_KIND)]
DofList = list[Annotated[Literal["z", "rx", "ry"], any_case("degree of freedom", DOFS)]]


def _held_as(data: object) -> Any:
    """The form in which the held degrees of freedom are written: as a keyword, or as a list."""
    if isinstance(data, str) and data.strip().lower() not in DOFS:
        return Kind
    if isinstance(data, list | tuple):
        return DofList
    raise InputError(f'expected "pinned", "fixed" or a list such as ["z", "rx"], not {shown(data)}')


class SupportTable(DeclaredTable, declares=Support):
    """A support with springs or turned axes, or one that lifts."""

    fixed: Annotated[Kind | DofList, one_of(_held_as)] | None = Field(
        None, description="The degrees of freedom that are held; none by default."
    )


SupportEntry = Annotated[
    Kind | DofList | SupportTable,
    one_of(lambda data: SupportTable if isinstance(data, Mapping) else _held_as(data)),
]


def build_support(entry: str | list[str] | SupportTable) -> Support:
    if not isinstance(entry, SupportTable):
        return Support(_fixed_dofs(entry))
    if entry.fixed is None and not entry.given().get("kz"):
        raise InputError(
            'say whether z is held: add fixed = ["z"], a spring kz, or fixed = [] to leave it free'
        )
    return Support(_fixed_dofs(entry.fixed or []), **entry.given("fixed"))


def _fixed_dofs(held: str | list[Any]) -> tuple[str, ...]:
    return _DOFS_OF_KIND[held] if isinstance(held, str) else tuple(name for name in DOFS if name in held)
