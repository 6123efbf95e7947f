"""The ranges and choices that can be declared on an input's field; see `declarations`."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from stiffness.inputs.errors import InputError, unknown
from stiffness.inputs.units import Units
from stiffness.inputs.validation import (
    range_unit_size,
    require_between,
    require_count,
    require_not_negative,
    require_plausible,
    require_positive,
    require_switch,
)


class Rule(ABC):
    """A condition that one value must meet."""

    @abstractmethod
    def require(self, value: Any, place: str, units: Units | None = None) -> None:
        """Raise `InputError` at `place` unless the value meets the rule. `units` are the user's, if known."""

    def errors(self, value: Any, place: str, units: Units | None = None) -> tuple[InputError, ...]:
        """The error that `require` would raise, or none."""
        try:
            self.require(value, place, units)
        except InputError as error:
            return (error,)
        return ()


class Plausible(Rule):
    """A range outside which a slip of units is likely. The error names that slip.

    Args:
        low: The least value, in `unit`.
        high: The greatest value, in `unit`.
        unit: The unit of these two, such as "mm" or "kN/m". The value itself is in SI.
        or_zero: Whether zero is allowed too, to mean that there is no such thing.
    """

    def __init__(self, low: float, high: float, unit: str = "", *, or_zero: bool = False) -> None:
        self._stated = low, high, unit
        self._low_si = low * range_unit_size(unit)
        self._high_si = high * range_unit_size(unit)
        self._or_zero = or_zero

    def require(self, value: Any, place: str, units: Units | None = None) -> None:
        if not self._or_zero or value:
            require_plausible(value, *self._stated, place, units)

    def errors(self, value: Any, place: str, units: Units | None = None) -> tuple[InputError, ...]:
        # A model may have millions of such values, and nearly all of them leave here.
        if type(value) is float and self._low_si <= value <= self._high_si:
            return ()
        return super().errors(value, place, units)


@dataclass(frozen=True)
class Between(Rule):
    """The range of a number that is the same in all units. `meaning` tells the user what the number is."""

    low: float
    high: float
    meaning: str = ""

    def require(self, value: Any, place: str, units: Units | None = None) -> None:
        require_between(value, self.low, self.high, place, self.meaning)


@dataclass(frozen=True)
class WholeNumber(Rule):
    """A count from `least` to `most`. Without `most` there is no upper limit."""

    least: int
    most: int | None = None

    def require(self, value: Any, place: str, units: Units | None = None) -> None:
        require_count(value, self.least, place, most=self.most)


@dataclass(frozen=True)
class OneOf(Rule):
    """A keyword from `choices`, which a file may write in any letter case. Errors call it a `kind`."""

    kind: str
    choices: tuple[str, ...]

    def require(self, value: Any, place: str, units: Units | None = None) -> None:
        if not isinstance(value, str) or value not in self.choices:
            raise unknown(self.kind, value, self.choices, place)


@dataclass(frozen=True)
class CheckedBy(Rule):
    """Any other condition, as a `function` of the value and its place that raises `InputError`."""

    function: Callable[[Any, str], object]

    def require(self, value: Any, place: str, units: Units | None = None) -> None:
        self.function(value, place)


POSITIVE = CheckedBy(require_positive)
NOT_NEGATIVE = CheckedBy(require_not_negative)
TRUE_OR_FALSE = CheckedBy(require_switch)
