"""The types of a file's values. Numbers come out in SI; the file's `Units` are the validation context."""

import math
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Annotated, Any

from pydantic import BeforeValidator, PlainValidator, ValidationInfo, WithJsonSchema

from frames.model.limits import MAX_NAME_LENGTH, require_at_most
from frames.modelfile.numbers_with_units import split_quantity, unit_size
from frames.modelfile.us_customary import numbered_bar_diameter
from stiffness.inputs.errors import InputError, is_finite, not_finite, shown, unknown
from stiffness.inputs.units import Units

_PLAIN = Units()
_STARTS_AS_NUMBER = r"^\s*[-+−]?[.,]?[0-9¼-¾⅐-⅞]"
_NUMBER_SCHEMA = WithJsonSchema({"type": ["number", "string"], "pattern": _STARTS_AS_NUMBER})
_BAR_SCHEMA = WithJsonSchema(
    {"type": ["number", "string"], "pattern": rf"{_STARTS_AS_NUMBER}|^\s*(#|[Nn][Oo])"}
)


def read_number(value: object, units: Units, **powers: int) -> float:
    """A number in `units`, or a string with a unit of its own, in SI. `powers` are those of `Units.si`."""
    number: Any = value
    unit = ""
    if isinstance(value, str):
        number, unit = split_quantity(value, units.label(**powers))
    if is_finite(number):
        number = float(number) * (unit_size(unit, units.label(**powers)) if unit else units.si(**powers))
    if not is_finite(number):
        raise not_finite(value)
    return float(number)


@dataclass(frozen=True)
class Measure(PlainValidator):
    """The validator of a number, which also says in what unit a file gives it."""

    unit: Callable[[Units], str] = lambda units: ""


def measured_in(unit: Callable[[Units], str] | None = None, /, **powers: int) -> Measure:
    """`unit` names it where the `powers` alone would mislead."""

    def read(value: object, info: ValidationInfo) -> float:
        return read_number(value, info.context or _PLAIN, **powers)

    return Measure(read, unit=unit or (lambda units: units.label(**powers)))


def read_bar_diameter(value: object, info: ValidationInfo) -> float:
    return numbered_bar_diameter(value) or read_number(value, info.context or _PLAIN, section=1)


def _radians(value: object) -> float:
    """A bare number is in degrees."""
    value = value.strip().removesuffix("°") if isinstance(value, str) else value
    number = read_number(value, Units())
    return number if isinstance(value, str) and split_quantity(value)[1] else math.radians(number)


def read_count(value: object) -> int:
    number = read_number(value, _PLAIN)
    if not number.is_integer() or abs(number) > 1e15:
        raise InputError(f"must be a whole number, not {shown(value)}")
    return int(number)


def read_flag(value: object) -> bool:
    word = value.strip().lower() if isinstance(value, str) else value
    if isinstance(word, bool) or word in ("true", "false"):
        return word in (True, "true")
    raise InputError(f"must be true or false, not {shown(value)}")


def read_text(value: object) -> str:
    """Trimmed, and in one Unicode form: é is the same whether it was typed as one character or two."""
    if isinstance(value, int | float) and is_finite(value) and abs(value) < 1e15 and value == int(value):
        return str(int(value))
    if not isinstance(value, str):
        raise InputError(f"expected text in quotes, not {shown(value)}")
    if value.isascii() and value.isprintable():
        return value.strip()
    text = " ".join(value.translate(dict.fromkeys(map(ord, "\u200b\ufeff\u200e\u200f"))).split())
    if any(unicodedata.category(letter) in ("Cc", "Cs") for letter in text):
        raise InputError(f"{shown(value)} has a control character or a broken one; remove it")
    return unicodedata.normalize("NFC", text)


def read_name(value: object) -> str:
    name = read_text(value)
    if not name:
        raise InputError("a name cannot be empty")
    require_at_most(len(name), MAX_NAME_LENGTH, "characters in a name")
    return name


def read_keyword(value: object, kind: str, known: Iterable[str]) -> str:
    """One of `known`, in any letter case."""
    words = {word.casefold(): word for word in known}
    if (
        isinstance(value, str)
        and (word := unicodedata.normalize("NFKC", read_text(value)).casefold()) in words
    ):
        return words[word]
    raise unknown(kind, value, words.values())


def any_case(kind: str, known: Iterable[str]) -> BeforeValidator:
    """For `Annotated[Literal[...], any_case(...)]`."""
    words = tuple(known)
    return BeforeValidator(lambda value: read_keyword(value, kind, words))


def at_most(limit: int, things: str) -> BeforeValidator:
    """For `Annotated[list[...], at_most(...)]`: refuses a longer list before any of it is read."""

    def check(value: object) -> object:
        if isinstance(value, list | tuple):
            require_at_most(len(value), limit, things)
        return value

    return BeforeValidator(check)


def pair(form: str) -> BeforeValidator:
    """For `Annotated[tuple[Length, Length], pair("[x, y]")]`."""

    def check(value: object) -> object:
        if not isinstance(value, list | tuple) or len(value) != 2:
            many = isinstance(value, list | tuple) and len(value) > 2
            cure = "; there is no third coordinate, and decimals take a point" if many else ""
            raise InputError(f"expected {form}, not {shown(value)}{cure}")
        return value

    return BeforeValidator(check)


Number = Annotated[float, measured_in(), _NUMBER_SCHEMA]
Length = Annotated[float, measured_in(length=1), _NUMBER_SCHEMA]
Size = Annotated[float, measured_in(section=1), _NUMBER_SCHEMA]
"""A length within a section, in the `section` unit."""
BarDiameter = Annotated[float, Measure(read_bar_diameter, unit=lambda units: units.section), _BAR_SCHEMA]
"""A `Size`, or a US bar number such as "#5"."""
SteelArea = Annotated[float, measured_in(section=2), _NUMBER_SCHEMA]
SteelAreaPerWidth = Annotated[float, measured_in(section=2, length=-1), _NUMBER_SCHEMA]
Force = Annotated[float, measured_in(force=1), _NUMBER_SCHEMA]
Moment = Annotated[float, measured_in(force=1, length=1), _NUMBER_SCHEMA]
MomentPerLength = Annotated[
    float,
    measured_in(lambda units: f"{units.label(force=1, length=1)}/{units.length}", force=1),
    _NUMBER_SCHEMA,
]
LineLoad = Annotated[float, measured_in(force=1, length=-1), _NUMBER_SCHEMA]
AreaLoad = Annotated[float, measured_in(force=1, length=-2), _NUMBER_SCHEMA]
UnitWeight = Annotated[float, measured_in(force=1, length=-3), _NUMBER_SCHEMA]
Rigidity = Annotated[float, measured_in(force=1, length=2), _NUMBER_SCHEMA]
Stress = Annotated[float, measured_in(stress=1), _NUMBER_SCHEMA]
Angle = Annotated[
    float, Measure(_radians, unit=lambda units: "degrees"), WithJsonSchema({"type": ["number", "string"]})
]
Count = Annotated[int, PlainValidator(read_count), WithJsonSchema({"type": "integer"})]
Flag = Annotated[bool, PlainValidator(read_flag), WithJsonSchema({"type": "boolean"})]
Text = Annotated[str, PlainValidator(read_text), WithJsonSchema({"type": "string"})]
Name = Annotated[str, PlainValidator(read_name), WithJsonSchema({"type": ["string", "integer"]})]
Point = Annotated[tuple[Length, Length], pair("[x, y]")]
