"""Numbers as the report prints them: few significant figures, spaced thousands and a true minus sign."""

import math

_MOST_DECIMALS = 4
_ROUNDS_TO_ZERO = 5e-5
"""A magnitude below this is 0 when it has the most decimals."""
_LEAST_WITH_EXPONENT = 1e7


def figures(value: float, count: int = 3) -> str:
    """A value to `count` significant figures, with every digit before the point and at most 4 after it."""
    if abs(value) >= _LEAST_WITH_EXPONENT:
        return f"{value:.{count - 1}e}".replace("e+0", "e").replace("e+", "e")
    if abs(value) < _ROUNDS_TO_ZERO:
        return "0"
    # Round first, since 9.996 becomes 10.0 and so has one decimal less.
    rounded = float(f"{value:.{count}g}")
    return _typeset(value, _decimals(abs(rounded), count))


def figures_like(value: float, largest: float) -> str:
    """A value with the decimals that give three figures of the `largest` value of its kind."""
    decimals = _decimals(largest, 3) if largest >= _ROUNDS_TO_ZERO else 0
    # Adding 0.0 turns -0.0 into 0.0.
    return _typeset(round(value, decimals) + 0.0, decimals)


def _decimals(magnitude: float, count: int) -> int:
    """The number of decimals that gives `count` significant figures of a magnitude."""
    exponent = math.floor(math.log10(magnitude))
    return min(max(count - 1 - exponent, 0), _MOST_DECIMALS)


def _typeset(value: float, decimals: int) -> str:
    return f"{value:,.{decimals}f}".replace(",", "\u202f").replace("-", "−")
