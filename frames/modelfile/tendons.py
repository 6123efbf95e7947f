"""The table [tendons]."""

from collections.abc import Mapping
from typing import Annotated, Any

from frames.model.tendons import Tendon, TendonPiece
from frames.modelfile.declared_table import DeclaredTable
from frames.modelfile.table import one_of
from frames.modelfile.value_types import Force, Length, pair
from stiffness.inputs.units import Units

_ForceAt = Annotated[tuple[Length, Force], pair("[x, force]")]


def _force_form(data: object) -> Any:
    """The form in which a tendon's force is written: one number, a list of them, or a list of [x, force]."""
    if not isinstance(data, list | tuple):
        return Force
    return list[_ForceAt] if any(isinstance(item, list | tuple) for item in data) else list[Force]


class PieceTable(DeclaredTable, declares=TendonPiece):
    """A straight or parabolic piece of a tendon's profile."""


class TendonTable(DeclaredTable, declares=Tendon, first=("case", "members", "along")):
    force: Annotated[Force | list[Force] | list[_ForceAt], one_of(_force_form)]

    @classmethod
    def unit_of(cls, key: str, given: Mapping[str, Any], units: Units) -> str:
        if key != "force":
            return ""
        has_places = _force_form(given[key]) == list[_ForceAt]
        return f"[{units.length}, {units.force}]" if has_places else units.force
