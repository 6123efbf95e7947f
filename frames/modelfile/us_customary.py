"""US customary notation: fractions, feet and inches, and bar numbers."""

import re
import unicodedata

from stiffness.inputs.errors import InputError, shown
from stiffness.inputs.units import LENGTHS

# Nominal diameters of ASTM A615 bars, in inches (ACI 318-19, appendix B).
_BAR_DIAMETERS = {
    3: 0.375, 4: 0.5, 5: 0.625, 6: 0.75, 7: 0.875, 8: 1.0, 9: 1.128, 10: 1.27, 11: 1.41, 14: 1.693, 18: 2.257,
}  # fmt: skip
_BAR_NUMBER = re.compile(r"\s*(?:#|no\.?)\s*([0-9]{1,3})\s*", re.IGNORECASE)

_DENOMINATORS = (2, 3, 4, 8, 16, 32, 64)
"""With any other denominator it is more likely a grade, a ratio, or a bar and its spacing."""
_MARKS = str.maketrans({"′": "'", "’": "'", "‘": "'", "″": '"', "”": '"', "“": '"', "⁄": "/"})
_FRACTION = r"(?:[0-9]+[ -])?[0-9]+/[0-9]+"
_NUMBER = rf"{_FRACTION}|[0-9]+(?:\.[0-9]+)?|\.[0-9]+"
_FEET, _INCHES = r"(?:'|ft\.?|feet|foot)", r"""(?:"|''|in\.?|inch|inches)"""
# Three digits after an apostrophe are thousands, as the Swiss write them.
_FEET_AND_INCHES = re.compile(
    rf"(?P<feet>[0-9]+) ?{_FEET} ?-? ?(?![0-9]{{3}})(?P<inches>{_NUMBER}) ?{_INCHES}?", re.IGNORECASE
)
_MARKED = re.compile(rf"""(?P<number>{_NUMBER}) ?(?P<mark>"|''|')""")
_FRACTIONAL = re.compile(rf"(?P<number>{_FRACTION}) ?(?P<unit>[^\W\d].*|)")


def customary_quantity(text: str) -> tuple[float, str] | None:
    """The number and unit of `5/8 in`, `6"` or `12'-6"`; None for any other notation.

    Args:
        text: The text, with single spaces and plain hyphens. A sign applies to the whole quantity.
    """
    spelt_out = re.sub("[¼-¾⅐-⅞]", lambda found: " " + unicodedata.normalize("NFKC", found[0]), text)
    sign = -1 if text.startswith("-") else 1
    unsigned = " ".join(re.sub("^[-+]", "", spelt_out).translate(_MARKS).split())
    if match := _FEET_AND_INCHES.fullmatch(unsigned):
        inches = _value(match["inches"], text)
        if inches >= 12:
            raise InputError(f"the inches of {shown(text)} must be less than 12")
        return sign * (12 * int(match["feet"]) + inches), "in"
    if match := _MARKED.fullmatch(unsigned):
        return sign * _value(match["number"], text), "ft" if match["mark"] == "'" else "in"
    if match := _FRACTIONAL.fullmatch(unsigned):
        return sign * _value(match["number"], text), match["unit"]
    return None


def _value(number: str, text: str) -> float:
    """The value of a decimal, or of a fraction such as "1 11/16". Errors quote the whole `text`."""
    if "/" not in number:
        return float(number)
    *whole, numerator, denominator = map(int, re.split("[ /-]", number))
    if denominator not in _DENOMINATORS or numerator >= denominator:
        raise InputError(
            f"cannot read the fraction in {shown(text)}; write a decimal, or halves, thirds, "
            "quarters and so on to 64ths, with a space after a whole number, as in 1 11/16"
        )
    return sum(whole) + numerator / denominator


def numbered_bar_diameter(value: object) -> float | None:
    """The nominal diameter of a bar such as "#5" or "No. 5", in m; None if `value` is not a bar number."""
    match = _BAR_NUMBER.fullmatch(value) if isinstance(value, str) else None
    if match is None:
        return None
    if int(match[1]) not in _BAR_DIAMETERS:
        raise InputError(
            f"unknown bar {shown(value)}; the inch-pound sizes are #3 to #11, #14 and #18. "
            "Give any other by its diameter"
        )
    return _BAR_DIAMETERS[int(match[1])] * LENGTHS["in"]
