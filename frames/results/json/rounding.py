"""Rounding the numbers of a large result, so that its files stay small."""

from enum import Enum, auto
from typing import assert_never

import numpy as np

from frames.results.display_units import Quantity
from frames.results.result import Result
from frames.results.state import arrays
from stiffness.inputs.arrays import Array, Indices

_MOST_UNROUNDED = 10_000
"""A result is large if it has more stations than this, counted in every combination."""
_FIGURES = 5
"""The significant figures of a large result: one more than the loop's default tolerance settles."""
_EXACT_FIGURES = 13
"""Enough significant figures for any whole number here, and to keep the two sides of a jump apart."""
_LEAST_MAGNITUDE = 1e-30
"""Takes the place of 0, which has no logarithm."""
_JUMP_GAP_M = 1e-9
"""Two stations this far apart show both sides of a jump."""


class Rounding(Enum):
    """How the numbers of one column are shortened."""

    EACH_VALUE = auto()
    """Every value keeps its own significant figures. A cracked stiffness is small, but is no round-off."""
    TO_LARGEST = auto()
    """No value keeps a digit beyond one more figure of the largest, so that round-off becomes 0."""
    PRINTED = auto()
    """Values are only printed to the significant figures, with no rounding before that."""
    DISTANCE = auto()
    """Distances along a member are rounded to a micrometre, and still rise strictly."""
    WHOLE_NUMBER = auto()
    """Values are kept exactly."""


def stored_figures(result: Result) -> int | None:
    """The significant figures of the stations' values in files. A small result has None, and keeps all."""
    states = [*result.combinations.values(), *(traffic.worst for traffic in result.traffic.values())]
    states += [state for full in result.combinations.values() for state in full.patterns.values()]
    stations = sum(len(arrays(state).stations.x) for state in states)
    return _FIGURES if stations > _MOST_UNROUNDED else None


def rounding_of(quantity: Quantity) -> Rounding:
    """How the values of a kind of quantity are rounded."""
    return Rounding.EACH_VALUE if quantity == "stiffness" else Rounding.TO_LARGEST


def rounded_column(values: Array, offsets: Indices, rounding: Rounding, figures: int) -> tuple[Array, int]:
    """A column's rounded values, and the significant figures with which to print them.

    Args:
        values: (stations,): the values of all members, end to end.
        offsets: (members + 1,): the first station of each member, and then the number of stations.
        rounding: The column's way of rounding.
        figures: The significant figures of the file.
    """
    match rounding:
        case Rounding.EACH_VALUE | Rounding.TO_LARGEST:
            return rounded(values, figures, to_largest=rounding is Rounding.TO_LARGEST), figures
        case Rounding.PRINTED:
            return values, figures
        case Rounding.DISTANCE:
            return _rounded_distances(values, offsets), _EXACT_FIGURES
        case Rounding.WHOLE_NUMBER:
            return values, _EXACT_FIGURES
        case _:
            assert_never(rounding)


def rounded(values: Array, figures: int, *, to_largest: bool) -> Array:
    """Values to so many significant figures. A value that is not finite is a `ValueError`.

    Args:
        values: The numbers of one column, in any unit.
        figures: The significant figures of each value.
        to_largest: Whether to round as `Rounding.TO_LARGEST` says.
    """
    magnitudes = np.abs(values)
    largest = magnitudes.max(initial=0)
    if not np.isfinite(largest):
        raise ValueError("a result is not finite")
    least_magnitude = max(largest / 10, _LEAST_MAGNITUDE) if to_largest else _LEAST_MAGNITUDE
    magnitudes = np.maximum(magnitudes, least_magnitude)
    last_digit = 10.0 ** (np.floor(np.log10(magnitudes)) + 1 - figures)
    # Adding 0.0 turns -0.0 into 0.0.
    return np.asarray(np.rint(values / last_digit) * last_digit + 0.0)


def number_texts(values: Array, figures: int) -> list[str]:
    """Each value as short text. A value that repeats, as most do, is formatted once."""
    distinct, which = np.unique(values + 0.0, return_inverse=True)
    lines = f"%.{figures}g\n" * len(distinct) % tuple(distinct.tolist())
    lines = lines.replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
    texts: list[str] = np.array(lines.split("\n"), dtype=object)[which].tolist()
    return texts


def _rounded_distances(x: Array, offsets: Indices) -> Array:
    """The stations' `x` to a micrometre. Stations that then coincide are set apart again."""
    to_micrometre = np.round(x, 6)
    is_new_place = np.diff(to_micrometre, prepend=np.nan) != 0
    is_new_place[offsets[:-1]] = True
    station = np.arange(len(x))
    first_at_place = np.maximum.accumulate(np.where(is_new_place, station, 0))
    return np.asarray(to_micrometre + _JUMP_GAP_M * (station - first_at_place))
