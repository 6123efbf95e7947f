"""Plausible ranges, and the small checks that all the rules share."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from stiffness.inputs.errors import InputError, is_finite, not_finite, unknown
from stiffness.inputs.units import Units
from stiffness.inputs.validation import wrong_type

Errors = Iterator[InputError]
Lengths = Mapping[str, float]
"""Of the members whose ends are sound."""


@dataclass(frozen=True)
class Range:
    """Plausible SI values, and the powers of the user's units in which to show them."""

    low: float
    high: float
    powers: Mapping[str, int] = field(default_factory=dict)

    def check(self, value: Any, units: Units, place: str) -> tuple[InputError, ...]:
        if type(value) is float and self.low <= value <= self.high:  # Nearly every call, so first.
            return ()
        if not is_finite(value):
            return (not_finite(value, place),)
        if self.low <= value <= self.high:
            return ()
        return (InputError(units.implausible(float(value), self.low, self.high, **self.powers), place),)


COORDINATE = Range(-1e8, 1e8, {"length": 1})
FORCE = Range(-1e8, 1e8, {"force": 1})
AXIAL = Range(-1e9, 1e9, {"force": 1})
MOMENT = Range(-1e9, 1e9, {"force": 1, "length": 1})
LINE_LOAD = Range(-1e7, 1e7, {"force": 1, "length": -1})
LINE_TORQUE = Range(-1e8, 1e8, {"force": 1})
SETTLEMENT = Range(-1, 1, {"section": 1})
WEIGHT = Range(0, 1e7, {"force": 1, "length": -1})
RIGIDITY = Range(1e-3, 1e16, {"force": 1, "length": 2})
SPRING = Range(1e-3, 1e20, {"force": 1, "length": -1})
ROTATIONAL_SPRING = Range(1e-3, 1e20, {"force": 1, "length": 1})
FACTOR = Range(-1e4, 1e4)


def check_name(name: object, known: Mapping[str, Any], kind: str, place: str) -> tuple[InputError, ...]:
    if not isinstance(name, str):
        return (wrong_type(name, f"the name of a {kind} as a string", place),)
    return () if name in known else (unknown(kind, name, known, place),)


def distance(value: float, units: Units) -> str:
    return f"{value / units.si(length=1):g} {units.length}"


def check_position(x: Any, length: float | None, units: Units, place: str) -> Errors:
    """A distance along a member. It may pass the end by a little, as a rounded skew length does."""
    if not is_finite(x):
        yield not_finite(x, place)
    elif length is not None and not -1e-9 <= x <= length + min(1e-3, 2e-4 * length):
        yield InputError(
            f"{distance(x, units)} is off the member, which is {distance(length, units)} long; "
            "give a distance from its first node",
            place,
        )


def check_stretch(start: Any, end: Any, length: float | None, units: Units) -> Errors:
    """A part of a member; an `end` of None is the member's own."""
    errors = list(check_position(start, length, units, "start"))
    if end is not None:
        errors += check_position(end, length, units, "end")
    yield from errors
    last = min((x for x in (end, length) if x is not None), default=None) if not errors else None
    if last is not None and last - start < 1e-6:
        yield InputError(f"must come before the end, at {distance(last, units)}", "start")
