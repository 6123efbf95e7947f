"""Checks on the arguments of functions and classes. Each error names the argument as its `place`."""

from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any, TypeVar

from stiffness.inputs.errors import ImplausibleError, InputError, is_finite, not_finite, refused, shown
from stiffness.inputs.units import Compound, outside_range, size_of

T = TypeVar("T")


def listed(values: Any, place: str) -> tuple[Any, ...]:
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"expected a list, not {shown(values)}", place)
    return tuple(values)


def all_of(kind: type[T], values: Iterable[T], place: str) -> tuple[T, ...]:
    found = listed(values, place)
    for i, value in enumerate(found):
        require_kind(value, kind, f"{place}[{i}]")
    return found


def wrong_type(value: object, expected: str, place: str = "") -> InputError:
    """The error for a value that is not what `expected` describes, such as "a Member"."""
    return refused(value, f"expected {expected}, not {type(value).__name__}", place)


def require_kind(value: object, kind: type, place: str) -> None:
    if not isinstance(value, kind):
        raise wrong_type(value, f"a {kind.__name__}", place)


def require_finite(value: float, place: str) -> None:
    if not is_finite(value):
        raise not_finite(value, place)


def require_switch(value: object, place: str) -> None:
    if not isinstance(value, bool):
        raise InputError(f"must be true or false, not {shown(value)}", place)


def require_not_negative(value: float, place: str) -> None:
    require_finite(value, place)
    if value < 0:
        raise InputError("must not be negative", place)


def require_positive(value: float, place: str) -> None:
    require_finite(value, place)
    if value <= 0:
        raise InputError("must be greater than zero", place)


def require_between(value: float, low: float, high: float, place: str, meaning: str = "") -> None:
    """Refuse all but a number from `low` to `high`. `meaning` tells the user what the number is."""
    if not is_finite(value) or not low <= value <= high:
        cause = f"must be a number from {low:g} to {high:g}, not {shown(value)}"
        raise InputError(f"{cause}; it is {meaning}" if meaning else cause, place)


# By the unit in which a range is stated: that unit, and the SI one in which Python takes the value.
_RANGE_UNITS: dict[str, tuple[Compound, Compound]] = {
    "": ([], []),
    "mm": ([("mm", 1)], [("m", 1)]),
    "m": ([("m", 1)], [("m", 1)]),
    "MPa": ([("MPa", 1)], [("Pa", 1)]),
    "kN/m3": ([("kN", 1), ("m", -3)], [("N", 1), ("m", -3)]),
}


def require_plausible(value: float, low: float, high: float, unit: str, place: str) -> None:
    """Refuse an SI `value` outside `low` to `high` (given in `unit`), naming the likely unit slip."""
    require_finite(value, place)
    stated, si = _RANGE_UNITS[unit]
    size = size_of(stated)
    if low - 1e-9 * abs(low) <= float(value) / size <= high + 1e-9 * abs(high):
        return
    figures = (float(value), low * size, high * size)
    error = ImplausibleError(outside_range(*figures, shown_in=stated, given_in=si), place)
    error.figures, error.unit = figures, unit
    raise error


def require_count(value: int, least: int, place: str, *, most: int | None = None) -> None:
    """Refuse all but a whole number from `least` to `most` (None: no limit)."""
    is_count = isinstance(value, Integral) and not isinstance(value, bool)
    if not is_count or value < least or (most is not None and value > most):
        span = f", {least} or more" if most is None else f" from {least} to {most:,}"
        raise InputError(f"must be a whole number{span}, not {shown(value)}", place)


def point(value: Sequence[float], place: str) -> tuple[float, float]:
    found = listed(value, place)
    if len(found) != 2:
        raise InputError(f"expected two numbers, not {shown(value)}", place)
    for number in found:
        require_finite(number, place)
    return float(found[0]), float(found[1])


def rising(value: Sequence[float], place: str) -> tuple[float, float]:
    low, high = point(value, place)
    if low >= high:
        raise InputError("give the smaller value first, and then a larger one", place)
    return low, high
