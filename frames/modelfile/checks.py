"""The table [checks]. Its keys, and the units of its limits, follow from the kinds of check."""

import re
from collections.abc import Container, Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, PlainValidator, ValidationInfo, WithJsonSchema

from frames.model.checks import KINDS, LEAST_DIVISOR, LONGEST_LIMIT_M, Check, CheckKind, SpanLimit
from frames.modelfile.declared_table import NO_ENTRIES, DeclaredTable, NamedEntries
from frames.modelfile.numbers_with_units import split_quantity
from frames.modelfile.value_types import Name, one_or_more, read_number
from stiffness.inputs.errors import InputError, shown, within
from stiffness.inputs.units import Units

_SPAN_OVER = re.compile(r"\s*(?:span|l)\s*/(?P<divisor>.*)", re.IGNORECASE | re.DOTALL)
_ONE_OVER = re.compile(r"\s*1\s*/(?P<divisor>[-+0-9.,eE\s]*)")
"""A share of the span, as "1/250". With a unit after it, as "1/2 in", a fraction is a length."""
_FRACTION_SIGN = re.compile("[/⁄¼-¾⅐-⅞]")
_LIMIT_DESCRIPTION = " ".join(f"With `{key}`: {kind.limit_description}." for key, kind in KINDS.items())


def _with_units(value: object, info: ValidationInfo) -> tuple[object, Units]:
    """Keep a limit as it was written. Its meaning depends on the kind of check, so it is read last."""
    return value, info.context or Units()


class CheckTable(DeclaredTable, declares=Check, first=tuple(KINDS)):
    """A serviceability check: one key that names its kind and its combination, and a limit."""

    limit: Annotated[Any, PlainValidator(_with_units), WithJsonSchema({"type": ["number", "string"]})] = (
        Field(None, description=_LIMIT_DESCRIPTION)
    )
    on: Annotated[list[Name], BeforeValidator(one_or_more)] | None = None
    between: Annotated[list[Name], BeforeValidator(one_or_more)] | None = None

    @classmethod
    def unit_of(cls, key: str, given: Mapping[str, Any], units: Units) -> str:
        kind = _kind_among(given)
        if key != "limit" or kind is None:
            return ""
        return "(span/n)" if isinstance(kind.limit, SpanLimit) else kind.quantity.label(units)

    def build(self, entries: NamedEntries = NO_ENTRIES) -> Check:
        with within("limit"):
            limit = self._read_limit(_kind_among(self.model_fields_set))
        return Check(**self.given("limit"), limit=limit)

    def _read_limit(self, kind: CheckKind | None) -> float:
        if self.limit is None:
            if kind is None or not kind.limit_is_optional:
                raise InputError("is missing")
            return 0.0
        written, units = self.limit
        if kind is None:
            return read_number(written, units, section=1)
        if isinstance(kind.limit, SpanLimit):
            return _read_span_limit(written, units)
        return read_number(written, units, **kind.quantity.powers)


def _kind_among(keys: Container[str]) -> CheckKind | None:
    """The kind of check that a table with these keys asks for. `Check` refuses none, or more than one."""
    return next((kind for key, kind in reversed(list(KINDS.items())) if key in keys), None)


def _read_span_limit(written: object, units: Units) -> float:
    """The n of span/n, or a length in m. A length is a text with a unit, or a fraction such as "3/4"."""
    divisor_text = written
    if isinstance(written, str):
        if share := _SPAN_OVER.fullmatch(written) or _ONE_OVER.fullmatch(written):
            divisor_text = share["divisor"]
        elif _has_unit(written, units) or _FRACTION_SIGN.search(written):
            return _read_length(written, units)
    divisor = read_number(divisor_text, units)
    if divisor >= LEAST_DIVISOR:
        return divisor
    if isinstance(written, str) and _ONE_OVER.fullmatch(written):
        raise InputError(
            f'{shown(written)} has no unit; give one for a length, as in "1/2 in", or write a share of the '
            f'span as in "span/250", where the divisor is {LEAST_DIVISOR} or more'
        )
    cure = f'for a length give its unit, as in "{abs(divisor) or 20:g} {units.section}"'
    raise InputError(f"a plain number is the n of span/n, and must be {LEAST_DIVISOR} or more; {cure}")


def _has_unit(text: str, units: Units) -> bool:
    _, unit = split_quantity(text, units.section)
    return bool(unit)


def _read_length(text: str, units: Units) -> float:
    length = read_number(text, units, section=1)
    if not 0 < length <= LONGEST_LIMIT_M:
        raise InputError(f"a length must be over 0 and at most {LONGEST_LIMIT_M:g} m, not {shown(text)}")
    return length
