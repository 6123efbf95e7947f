"""The tables of members and supports."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import Field

from frames.model.arcs import Arc
from frames.model.limits import MAX_STRETCHES
from frames.model.members import DOFS, RELEASES, Member, Release, Segment, Support, SurveyedCracks
from frames.modelfile.bars import FaceWord
from frames.modelfile.entry_reader import Reader
from frames.modelfile.table import Table, one_of
from frames.modelfile.unread_entries import UNREAD
from frames.modelfile.value_types import (
    Angle,
    Flag,
    Force,
    Length,
    LineLoad,
    Moment,
    Name,
    Point,
    Size,
    Text,
    any_case,
    at_most,
)
from stiffness.inputs.errors import InputError, shown
from stiffness.sections.cracks import Crack
from stiffness.sections.section import AnySection


class SegmentTable(Table):
    """A stretch with another section: curtailed bars or, with `end_section`, a haunch."""

    start: Length = 0.0
    """From the member's first node."""
    end: Length | None = None
    """From the member's first node; its far end by default."""
    section: Name
    end_section: Name | None = None
    """The section at `end`, to which `section` passes linearly."""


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


Released = list[Annotated[Literal["moment", "torque"], any_case("release", RELEASES)]]


class ReleaseTable(Table):
    """What the ends of a member do not pass to their nodes."""

    start: Released | None = None
    """At the node `from`."""
    end: Released | None = None
    """At the node `to`."""


class MemberTable(Table):
    """A beam between two nodes: straight, or a circular arc in plan."""

    start: Name = Field(alias="from")
    end: Name = Field(alias="to")
    section: Name
    segments: Annotated[list[SegmentTable], at_most(MAX_STRETCHES, "segments")] | None = None
    cracks: Annotated[list[CracksTable], at_most(MAX_STRETCHES, "sets of cracks")] | None = None
    axial: Force = 0.0
    """A given force for the section laws, tension positive."""
    weight: LineLoad | None = None
    """Self-weight in force/length, in place of the section's."""
    group: Text = ""
    """A label for reports, such as "edge beam"."""
    release: ReleaseTable | None = None
    through: Point | None = None
    """Any point on its arc between the ends. Distances then run along the arc."""

    def build(
        self, reader: Reader, sections: Mapping[str, AnySection], nodes: Mapping[str, tuple[float, float]]
    ) -> Member:
        """A wrong part is noted and left `UNREAD`, so that the rest of the member is still checked."""
        section = reader.find(self.section, sections, "section", "section")
        segments, cracks = [], []
        for i, part in enumerate(self.segments or ()):
            first = reader.find(part.section, sections, "section", f"segments[{i}].section")
            last = None
            if part.end_section is not None:
                last = reader.find(part.end_section, sections, "section", f"segments[{i}].end_section")
            segments.append(
                Segment(part.start, self._length(nodes) if part.end is None else part.end, first, last)
            )
        for i, row in enumerate(self.cracks or ()):
            crack = UNREAD
            with reader.at(f"cracks[{i}]"):
                crack = Crack(row.face, row.height, row.spacing)
            cracks.append(SurveyedCracks(crack, row.start, row.end))
        release = None
        if self.release is not None:
            with reader.at("release"):
                release = Release(**self.release.given())
        return Member(
            self.start,
            self.end,
            section,
            tuple(segments),
            tuple(cracks),
            self.axial,
            self.weight,
            self.group,
            release,
            self.through,
        )

    def _length(self, nodes: Mapping[str, tuple[float, float]]) -> Any:
        ends = [nodes.get(name, UNREAD) for name in (self.start, self.end)]
        return (
            UNREAD if UNREAD in ends or ends[0] == ends[1] else Arc.of(ends[0], ends[1], self.through).length
        )


_KINDS = {"pinned": ("z",), "fixed": DOFS}

Kind = Annotated[Literal["pinned", "fixed"], any_case("support", _KINDS)]
DofList = list[Annotated[Literal["z", "rx", "ry"], any_case("degree of freedom", DOFS)]]


def _held_as(data: object) -> Any:
    if isinstance(data, str) and data.strip().lower() not in DOFS:
        return Kind
    if isinstance(data, list | tuple):
        return DofList
    raise InputError(f'expected "pinned", "fixed" or a list such as ["z", "rx"], not {shown(data)}')


class SupportTable(Table):
    """A support with springs or turned axes, or one that lifts."""

    fixed: Annotated[Kind | DofList, one_of(_held_as)] | None = None
    """The degrees of freedom that are held; none by default."""
    kz: LineLoad = 0.0
    """In force/length."""
    krx: Moment = 0.0
    """In force x length per radian."""
    kry: Moment = 0.0
    """In force x length per radian."""
    angle: Angle = 0.0
    """In degrees: turns its x and y anticlockwise in plan."""
    lifts: Flag = False
    """It only pushes, and the node may rise clear of it."""
    anchored: Flag = False
    """It is built to hold the structure down, so that uplift needs no warning."""


SupportEntry = Annotated[
    Kind | DofList | SupportTable,
    one_of(lambda data: SupportTable if isinstance(data, Mapping) else _held_as(data)),
]


def build_support(entry: str | list[str] | SupportTable) -> Support:
    if not isinstance(entry, SupportTable):
        return Support(_fixed_dofs(entry))
    if entry.fixed is None and not entry.kz:
        raise InputError(
            'say whether z is held: add fixed = ["z"], a spring kz, or fixed = [] to leave it free'
        )
    return Support(_fixed_dofs(entry.fixed or []), **entry.given("fixed"))


def _fixed_dofs(held: str | list[Any]) -> tuple[str, ...]:
    return _KINDS[held] if isinstance(held, str) else tuple(name for name in DOFS if name in held)
