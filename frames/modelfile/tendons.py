"""The table [tendons]."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator

from frames.model import limits
from frames.model.tendons import Tendon, TendonPiece
from frames.modelfile.table import Table, one_of
from frames.modelfile.value_types import Flag, Force, Length, Name, Size, SteelArea, Stress, at_most, pair
from stiffness.inputs.errors import within
from stiffness.inputs.units import Units


class PieceTable(Table):
    """A straight or parabolic piece of a tendon's profile."""

    x: Annotated[tuple[Length, Length], pair("[start, end]")]
    """Along the tendon's members."""
    e: list[Size]
    """Below the outline's centroid, in section units: at both ends, or at start, middle and end."""


_ForceAt = Annotated[tuple[Length, Force], pair("[x, force]")]


def _force_form(data: object) -> Any:
    if not isinstance(data, list | tuple):
        return Force
    return list[_ForceAt] if any(isinstance(one, list | tuple) for one in data) else list[Force]


def _one_or_more(value: object) -> object:
    return [value] if isinstance(value, str) else value


class TendonTable(Table):
    """A prestressing tendon, or several at one level."""

    case: Name | None = None
    """The load case whose factor it takes."""
    members: Annotated[list[Name], BeforeValidator(_one_or_more)] | None = None
    """Those that it runs along, in order."""
    along: Name | None = None
    """In place of `members`, a girder of the deck, such as "G1"."""
    force: Annotated[Force | list[Force] | list[_ForceAt], one_of(_force_form)]
    """After all losses: one value, two for its ends, or a list of [x, force]."""
    area: SteelArea
    """Of its steel."""
    profile: Annotated[list[PieceTable], at_most(limits.MAX_TENDON_PIECES, "pieces")]
    bonded: Flag = True
    """An unbonded tendon keeps its force."""
    E: Stress | None = None
    """195,000 MPa by default."""
    strength: Stress | None = None
    """1860 MPa by default."""
    fy: Stress | None = None
    """The 0.1% proof stress; 0.88 of the strength by default."""

    @classmethod
    def unit_of(cls, key: str, given: Mapping[str, Any], units: Units) -> str:
        if key != "force":
            return ""
        has_places = _force_form(given[key]) == list[_ForceAt]
        return f"[{units.length}, {units.force}]" if has_places else units.force

    def build(self) -> Tendon:
        pieces = []
        for i, piece in enumerate(self.profile):
            with within(f"profile[{i}]"):
                pieces.append(TendonPiece(piece.x, tuple(piece.e)))
        return Tendon(**self.given("profile"), profile=pieces)
