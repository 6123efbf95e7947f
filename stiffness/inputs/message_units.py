"""Figures in messages and labels, in the units of whoever will read them.

Whatever starts work on a model names its units once, with `worded_in`. No computed value depends on them.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from stiffness.inputs.units import Units

_UNITS: ContextVar[Units | None] = ContextVar("units", default=None)


@contextmanager
def worded_in(units: Units) -> Iterator[None]:
    """Within the block, messages and labels quote their figures in `units`."""
    token = _UNITS.set(units)
    try:
        yield
    finally:
        _UNITS.reset(token)


def message_units() -> Units:
    """The units of the nearest `worded_in`; outside any, m, mm, kN and MPa."""
    return _UNITS.get() or Units()


def figure(value: float, form: str = "g", **powers: int) -> str:
    """An SI value as a number in the reader's units, without their name.

    Args:
        value: The value, in SI.
        form: A format specification, such as ".3g".
        **powers: What the value measures, as for `Units.si`.
    """
    return format(value / message_units().si(**powers) + 0.0, form)


def quoted(value: float, form: str = "g", **powers: int) -> str:
    """The `figure` with its unit: `quoted(0.6096, section=1)` is "609.6 mm", or "24 in"."""
    return f"{figure(value, form, **powers)} {message_units().label(**powers)}"


def quoted_range(low: float, high: float, **powers: int) -> str:
    """Two SI values with one unit: "3 to 12 m"."""
    return f"{figure(low, 'g', **powers)} to {quoted(high, 'g', **powers)}"
