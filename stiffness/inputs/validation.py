"""Checks on the arguments of functions and classes. Each error names the argument as its `place`."""

from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any, TypeVar

from stiffness.inputs.errors import ImplausibleError, InputError, is_finite, not_finite, refused, shown
from stiffness.inputs.quantities import (
    FORCE,
    FORCE_PER_LENGTH,
    LENGTH,
    MOMENT,
    NUMBER,
    RIGIDITY,
    SIZE,
    STRESS,
    UNIT_WEIGHT,
)
from stiffness.inputs.units import Units, implausible_in_si

T = TypeVar("T")


def listed(values: Any, place: str) -> tuple[Any, ...]:
    """The values of any list, as a tuple. A string is no list."""
    if isinstance(values, str) or not isinstance(values, Iterable):
        raise InputError(f"expected a list, not {shown(values)}", place)
    return tuple(values)


def all_of(kind: type[T], values: Iterable[T], place: str) -> tuple[T, ...]:
    """The values of a list, as a tuple. Each must be an instance of `kind`."""
    items = listed(values, place)
    for i, item in enumerate(items):
        require_kind(item, kind, f"{place}[{i}]")
    return items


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


_RANGE_UNITS = {
    quantity.label(Units()): quantity.powers
    for quantity in (NUMBER, LENGTH, SIZE, STRESS, FORCE, MOMENT, FORCE_PER_LENGTH, UNIT_WEIGHT, RIGIDITY)
}
"""The units in which a range may be stated ("m", "mm", "MPa", "kN/m"...), each as powers of `Units()`."""
_RANGE_UNIT_SIZES = {unit: Units().si(**powers) for unit, powers in _RANGE_UNITS.items()}
_RANGE_TOLERANCE = 1e-9
"""The share by which a value may pass the end of its range, as one that was converted to SI does."""


def range_unit_size(unit: str) -> float:
    """The SI size of a unit in which a range is stated."""
    return _RANGE_UNIT_SIZES[unit]


def require_plausible(
    value: float, low: float, high: float, unit: str, place: str, units: Units | None = None
) -> None:
    """Refuse a value outside its plausible range, and name the likely slip of units.

    Args:
        value: The value, in SI.
        low: The least plausible value, in `unit`.
        high: The greatest plausible value, in `unit`.
        unit: The unit of the range, such as "mm".
        place: The name of the value.
        units: The units in which the user gave the value. Without them it was given in SI, from Python.
    """
    require_finite(value, place)
    size = _RANGE_UNIT_SIZES[unit]
    if low - _RANGE_TOLERANCE * abs(low) <= float(value) / size <= high + _RANGE_TOLERANCE * abs(high):
        return
    figures = (float(value), low * size, high * size)
    powers = _RANGE_UNITS[unit]
    cause = units.implausible(*figures, **powers) if units else implausible_in_si(*figures, **powers)
    error = ImplausibleError(cause, place)
    error.figures, error.powers = figures, powers
    raise error


def require_count(value: int, least: int, place: str, *, most: int | None = None) -> None:
    """Refuse all but a whole number from `least` to `most` (None: no limit)."""
    is_count = isinstance(value, Integral) and not isinstance(value, bool)
    if not is_count or value < least or (most is not None and value > most):
        span = f", {least} or more" if most is None else f" from {least} to {most:,}"
        raise InputError(f"must be a whole number{span}, not {shown(value)}", place)


def point(value: Sequence[float], place: str) -> tuple[float, float]:
    """Two finite numbers, as a tuple of floats."""
    numbers = listed(value, place)
    if len(numbers) != 2:
        raise InputError(f"expected two numbers, not {shown(value)}", place)
    for number in numbers:
        require_finite(number, place)
    return float(numbers[0]), float(numbers[1])


def rising(value: Sequence[float], place: str) -> tuple[float, float]:
    """Two finite numbers, of which the first is the smaller."""
    low, high = point(value, place)
    if low >= high:
        raise InputError("give the smaller value first, and then a larger one", place)
    return low, high
