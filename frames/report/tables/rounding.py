"""Numbers as the terminal prints them."""

import math


def number(value: float | None) -> str:
    """A value to about four significant figures, with an exponent only if it is very large or small."""
    if value is None:
        return ""
    if abs(value) < 1e-7:
        return "0"
    if not 1e-3 <= abs(value) < 1e7:
        return f"{value:.3e}"
    magnitude = math.floor(math.log10(abs(value)))
    most_decimals = 3 if abs(value) > 0.1 else 4
    decimals = min(max(3 - magnitude, 0), most_decimals)
    return f"{value:.{decimals}f}"
