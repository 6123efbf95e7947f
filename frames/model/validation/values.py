"""The checks that the rules share: names that must exist, and distances along a member."""

from collections.abc import Iterator, Mapping
from typing import Any

from stiffness.inputs.errors import InputError, is_finite, not_finite, unknown
from stiffness.inputs.units import Units
from stiffness.inputs.validation import wrong_type

Errors = Iterator[InputError]
Lengths = Mapping[str, float]
"""The length of each member whose ends are sound, m."""

_SHORTEST_STRETCH_M = 1e-6


def check_name(name: object, known: Mapping[str, Any], kind: str, place: str) -> tuple[InputError, ...]:
    """The error, if any, for a name that is not among the `known` ones of its `kind`."""
    if not isinstance(name, str):
        return (wrong_type(name, f"the name of a {kind} as a string", place),)
    return () if name in known else (unknown(kind, name, known, place),)


def distance(value: float, units: Units) -> str:
    """A length in m, as text in the user's unit of length."""
    return f"{value / units.si(length=1):g} {units.length}"


def check_position(x: Any, length: float | None, units: Units, place: str) -> Errors:
    """Check a distance along a member. It may pass the end by a little, as a rounded skew length does."""
    if not is_finite(x):
        yield not_finite(x, place)
    elif length is not None and not -1e-9 <= x <= length + min(1e-3, 2e-4 * length):
        yield InputError(
            f"{distance(x, units)} is off the member, which is {distance(length, units)} long; "
            "give a distance from its first node",
            place,
        )


def check_stretch(start: Any, end: Any, length: float | None, units: Units) -> Errors:
    """Check a part of a member. An `end` of None is the member's own."""
    errors = list(check_position(start, length, units, "start"))
    if end is not None:
        errors += check_position(end, length, units, "end")
    yield from errors
    if errors:
        return
    last = min((x for x in (end, length) if x is not None), default=None)
    if last is not None and last - start < _SHORTEST_STRETCH_M:
        yield InputError(f"must come before the end, at {distance(last, units)}", "start")
