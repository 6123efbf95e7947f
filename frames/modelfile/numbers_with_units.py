"""Numbers written as text, with or without a unit: "24 in", "0,3 м", "20 kN/m".

The text is taken apart here, and pint is only ever asked for the size of a single word, so no expression is
evaluated.
"""

import re
from functools import cache
from typing import Any

from frames.modelfile.ages import days_in
from frames.modelfile.us_customary import customary_quantity
from stiffness.inputs.errors import InputError, shown
from stiffness.inputs.units import SPELLINGS

_NUMBER_AND_UNIT = re.compile(
    r"(?P<number>[-+]?(?:[0-9]{1,3}(?:[ '’][0-9]{3})+(?![0-9])[0-9.,]*|[0-9.,]+))"
    r"(?P<exponent>[eE][-+]?[0-9]{1,3})? ?(?P<unit>.*)"
)
_STARTS_AS_UNIT = re.compile(r"[^\W\d²³¹⁰-⁹¼-¾]|%")
_FACTOR = re.compile(r"(?P<joint> ?[/*·⋅×.\-] ?| |^)(?P<word>[^\W\d]+|%)(?:(?:\^|\*\*)?(?P<power>-?[1-9]))?")
_PER_CENT = re.compile(r"%|per ?cent", re.IGNORECASE)
_SIGNS = str.maketrans("−–", "--")
_POWERS = str.maketrans("⁻¹²³⁴", "-1234")

# Engineers' spellings, in any letter case, as pint's words with their powers.
_COMPOUNDS = {
    "rad": "rad рад",
    "percent": "%",
    "N m": "nm нм",
    "N mm": "nmm нмм",
    "kN m": "knm кнм",
    "MN m": "mnm мнм",
    "lbf/ft": "plf",
    "kip/ft": "klf",
    "lbf/ft2": "psf",
    "kip/ft2": "ksf",
    "lbf/ft3": "pcf",
    "kip/ft3": "kcf",
    "lbf/inch3": "pci",
}
_MEANINGS = SPELLINGS | {
    spelling: meaning for meaning, words in _COMPOUNDS.items() for spelling in words.split()
}


def split_quantity(text: str, like: str | None = None) -> tuple[float, str]:
    """The number of a text, and its unit ("" if it has none). An error suggests the unit `like`."""
    if len(text) > 100:
        raise _unreadable(text, like)
    tidy = " ".join(text.translate(_SIGNS).split())
    if customary := customary_quantity(tidy):
        return customary
    match = _NUMBER_AND_UNIT.fullmatch(tidy)
    if match is None:
        raise _unreadable(text, like)
    try:
        number = float(
            _without_separators(re.sub("[ '’]", "", match["number"]), text) + (match["exponent"] or "")
        )
    except InputError:
        raise
    except ValueError:
        raise _unreadable(text, like) from None
    if match["unit"] and not _STARTS_AS_UNIT.match(match["unit"]):
        raise _unreadable(text, like)
    return number, match["unit"]


def unit_size(unit: str, like: str) -> float:
    """The SI size of `unit`, which must measure the same thing as the unit `like`."""
    expected = f"one like {like}" if like else "a plain number"
    is_age_for_other = days_in(unit) and not (like and is_time(like))
    if is_age_for_other or (like and has_per_cent(unit) and not has_per_cent(like)):
        raise wrong_unit(unit, expected)
    size, dimension = _size_and_dimension(unit)
    if dimension != _size_and_dimension(like)[1]:
        mass = " (it measures mass, and a force is meant: kgf, tf)" if like and _is_mass(unit, like) else ""
        raise wrong_unit(unit, expected, mass)
    return size


def wrong_unit(unit: str, expected: str, remark: str = "") -> InputError:
    """The error for a unit that does not measure what its key does."""
    return InputError(f"{unit!r} is the wrong kind of unit here{remark}; expected {expected}")


def has_per_cent(unit: str) -> bool:
    """Whether a unit is, or holds, the sign or the word for per cent."""
    return _PER_CENT.search(unit) is not None


def is_time(unit: str) -> bool:
    """Whether pint knows a unit as one of time."""
    return bool(_size_and_dimension(unit)[1] == _size_and_dimension("s")[1])


def _is_mass(unit: str, like: str) -> bool:
    """Whether `unit` has a mass where `like` has a force."""
    return bool(_size_and_dimension(f"{unit} m/s2")[1] == _size_and_dimension(like)[1])


def _unreadable(text: str, like: str | None) -> InputError:
    with_unit = f', or one with its unit such as "24 {like}"' if like else ""
    return InputError(f"expected a number{with_unit}, not {shown(text)}")


def _without_separators(number: str, text: str) -> str:
    """A number without thousands separators, and with a decimal point. Errors quote the whole `text`."""
    if re.fullmatch(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}", number) and number in text.translate(_SIGNS):
        raise InputError(
            f"{shown(text)} is ambiguous: write {number.replace(',', '')} if the comma separates thousands, "
            f"or {number.replace(',', '.')} if it is a decimal comma"
        )
    for group, decimal in ((",", "."), (".", ",")):
        grouped = re.fullmatch(rf"[-+]?[1-9][0-9]{{0,2}}([{group}][0-9]{{3}})+([{decimal}][0-9]+)?", number)
        if grouped and number.count(".") + number.count(",") > 1:
            number = number.replace(group, "")
    return number.replace(",", ".")


def _factors(unit: str) -> list[tuple[str, int]]:
    """The words of a unit with their powers: "kN/m2" gives [("kN", 1), ("m", -2)]."""
    text, factors, at = unit.translate(_POWERS).rstrip("."), [], 0
    while at < len(text):
        match = _FACTOR.match(text, at)
        if match is None:
            raise InputError(f"cannot read the unit {unit!r}; write it like kN, kN/m2 or kip ft")
        sign = -1 if "/" in match["joint"] else 1
        factors.append((match["word"], sign * int(match["power"] or 1)))
        at = match.end()
    return factors


@cache
def _size_and_dimension(unit: str) -> tuple[float, Any]:
    registry = _registry()
    size, dimension = 1.0, registry.Quantity(1).dimensionality
    for word, power in _factors(unit):
        parts = _factors(_MEANINGS[word.casefold()]) if word.casefold() in _MEANINGS else [(word, 1)]
        for i, (name, part_power) in enumerate(parts, 1):
            # The 2 of kNm2 belongs to the m alone.
            exponent = part_power * (power if i == len(parts) else power // abs(power))
            try:
                base = registry.Quantity(1.0, registry.Unit(name)).to_base_units()
                size *= float(base.magnitude) ** exponent
            except Exception:  # pint has a different error for each way in which a word is not a unit.
                raise InputError(f"unknown unit {word!r}") from None
            dimension *= base.dimensionality**exponent
    return size, dimension


@cache
def _registry() -> Any:
    import pint  # Half a second, so only when a file has a unit in it.

    return pint.UnitRegistry()
