"""The JSON Schema's descriptions, made from a dataclass's docstring by putting a file's units for SI."""

import inspect
import re
from functools import cache

from stiffness.inputs.declarations import Declaration
from stiffness.inputs.quantities import ANGLE, Quantity
from stiffness.inputs.units import Units

_ARGUMENT = re.compile(r"^    (\w+): (.*(?:\n        .*)*)", re.MULTILINE)
"""An entry under "Args:", with its continuation lines."""


def table_description(input_class: type) -> str:
    """The first line of a dataclass's docstring."""
    return (input_class.__doc__ or "").partition("\n")[0]


def key_description(input_class: type, field: Declaration) -> str | None:
    """What the docstring says of a field, in a file's units and without Python's None."""
    text = _arguments(input_class).get(field.name)
    if text is None:
        return None
    text = _in_file_units(text, field.quantity).replace("; None is ", "; by default ")
    if _has_default_in_si(field):
        units = Units()
        default = field.default / units.si(**field.quantity.powers)
        text += f" By default {default:,g} {field.quantity.label(units)}."
    return text


def schema_default(field: Declaration) -> object:
    """The default that the schema states: None unless a file would write it the same way, in any units."""
    is_plain = isinstance(field.default, bool | int | float | str)
    return field.default if is_plain and not _has_default_in_si(field) else None


def _has_default_in_si(field: Declaration) -> bool:
    is_converted = bool(field.quantity.powers) or field.quantity is ANGLE
    return is_converted and isinstance(field.default, int | float) and field.default != 0


@cache
def _arguments(input_class: type) -> dict[str, str]:
    section = inspect.cleandoc(input_class.__doc__ or "").partition("\nArgs:\n")[2]
    return {name: " ".join(text.split()) for name, text in _ARGUMENT.findall(section)}


def _in_file_units(text: str, quantity: Quantity) -> str:
    """Put "Downwards, in force/length." for "Downwards, N/m.", or else add the unit as a sentence."""
    if not quantity.file_unit:
        return text
    python_unit = rf"(?:,? in|,) {re.escape(quantity.python_unit)}(?=[.,;:])"
    converted, count = re.subn(python_unit, f", in {quantity.file_unit}", text)
    return converted if count else f"{text} In {quantity.file_unit}."
