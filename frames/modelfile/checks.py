"""The table [checks]."""

import re
from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainValidator, ValidationInfo, WithJsonSchema

from frames.model.checks import LEAST_DIVISOR, LONGEST_LIMIT, Check
from frames.modelfile.table import Table
from frames.modelfile.value_types import Name, read_number
from stiffness.inputs.errors import InputError, shown, within
from stiffness.inputs.units import Units

_SPAN_OVER = re.compile(r"\s*(?:span|l|1)\s*/", re.IGNORECASE)
_PLAIN_NUMBER = re.compile(r"[-+0-9.,eE\s]*")


def _with_units(value: object, info: ValidationInfo) -> tuple[object, Units]:
    """What a limit means depends on the kind of check, so it is read last."""
    return value, info.context or Units()


def _one_or_more(value: object) -> object:
    return [value] if isinstance(value, str) else value


class CheckTable(Table):
    """A limit on deflection, on crack width or on tension in prestressed concrete."""

    deflection: Name | None = None
    """The combination or traffic under which each span's deflection is checked."""
    crack_width: Name | None = None
    """The combination or traffic under which the crack width is checked."""
    decompression: Name | None = None
    """The combination or traffic under which prestressed concrete must stay in compression."""
    limit: Annotated[Any, PlainValidator(_with_units), WithJsonSchema({"type": ["number", "string"]})] = None
    """Of a deflection: the n of span/n, or a length with its unit, "20 mm". Of a crack: in section units.
    Of decompression: the tensile stress that is allowed, 0 by default."""
    since: Name | None = None
    """An earlier combination, whose deflection is taken off."""
    on: Annotated[list[Name], BeforeValidator(_one_or_more)] | None = None
    """Kinds of span ("beam", "girder", "cantilever", "panel") or names of spans; all by default."""

    @classmethod
    def unit_of(cls, key: str, given: Mapping[str, Any], units: Units) -> str:
        if key != "limit":
            return ""
        if "deflection" in given:
            return "(span/n)"
        return units.stress if "decompression" in given else units.section

    def build(self) -> Check:
        with within("limit"):
            limit = self._limit()
        return Check(**self.given("limit"), limit=limit)

    def _limit(self) -> float:
        if self.limit is None:
            if self.decompression is None:
                raise InputError("is missing")
            return 0.0
        written, units = self.limit
        if self.decompression is not None:
            return read_number(written, units, stress=1)
        if self.deflection is not None and self.crack_width is None:
            return _deflection_limit(written, units)
        return read_number(written, units, section=1)


def _deflection_limit(written: object, units: Units) -> float:
    if isinstance(written, str):
        if span_over := _SPAN_OVER.match(written):
            written = written[span_over.end() :]
        elif not _PLAIN_NUMBER.fullmatch(written):
            length = read_number(written, units, section=1)
            if not 0 < length <= LONGEST_LIMIT:
                raise InputError(f"a length must be over 0 and at most 1 m, not {shown(written)}")
            return length
    divisor = read_number(written, units)
    if divisor < LEAST_DIVISOR:
        cure = f'for a length give its unit, as in "{abs(divisor) or 20:g} {units.section}"'
        raise InputError(f"a plain number is the n of span/n, and must be {LEAST_DIVISOR} or more; {cure}")
    return divisor
