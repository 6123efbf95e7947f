"""The tables [units] and [analysis]."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import fields, is_dataclass
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import Field, PlainValidator, WithJsonSchema

from frames.model.model import Analysis
from frames.modelfile.declared_table import DeclaredTable
from frames.modelfile.numbers_with_units import split_quantity, unit_size
from frames.modelfile.table import Table, lookup
from frames.modelfile.value_types import read_count, read_flag, read_keyword, read_number, read_text
from stiffness.inputs.errors import (
    InputError,
    Problems,
    is_finite,
    key_path,
    nearest,
    not_finite,
    shown,
    unknown,
    within,
)
from stiffness.inputs.units import UNIT_NAMES, Units
from stiffness.providers import hooks
from stiffness.providers.registry import Choice, build, offered


def _unit(kind: str) -> PlainValidator:
    def read(value: object) -> str:
        try:
            return str(getattr(Units(**{kind: read_text(value)}), kind))
        except InputError as error:
            raise InputError(error.cause) from None

    return PlainValidator(read)


def _choices(kind: str) -> WithJsonSchema:
    return WithJsonSchema({"enum": list(UNIT_NAMES[kind])})


class UnitsTable(Table):
    """The units of every plain number in the file."""

    length: Annotated[str, _unit("length"), _choices("length")] = "m"
    """Coordinates and spans. Moments are force x length, line loads force/length."""
    section: Annotated[str, _unit("section"), _choices("section")] = "mm"
    """Sizes of sections, bars and cracks."""
    force: Annotated[str, _unit("force"), _choices("force")] = "kN"
    stress: Annotated[str, _unit("stress"), _choices("stress")] = "MPa"

    def build(self) -> Units:
        return Units(**self.given())


def read_provider(data: object, kind: str) -> Choice:
    """A "bending" or "torsion" provider's name or table; options are read as the provider declares them."""
    factories = offered(hooks, f"crackgrid_{kind}")
    if not isinstance(data, Mapping):
        name = read_keyword(data, f"{kind} provider", factories)
        build(name, factories, f"{kind} provider")
        return name
    if (written := lookup(data, "name")) is None:
        raise InputError(f"is missing; choose from {', '.join(factories)}", "name")
    with within("name"):
        name = read_keyword(written, f"{kind} provider", factories)
    factory = factories[name]
    parameters = {key.casefold(): value for key, value in _parameters(factory).items()}
    takes_any = any(value.kind is value.VAR_KEYWORD for value in parameters.values())
    options, problems = {}, Problems()
    for key, value in data.items():
        with problems.at(key_path(str(key))):
            if parameter := parameters.get(str(key).casefold()):
                if parameter.name in options:
                    raise InputError(f"{parameter.name!r} is given twice")
                options[parameter.name] = _option(
                    value, parameter.annotation, _si_unit(factory, parameter.name)
                )
            elif str(key).casefold() != "name":
                if not takes_any:
                    raise _unknown_option(name, key, list(_parameters(factory)))
                options[key] = value
    problems.raise_any()
    choice = {"name": name, **options}
    build(choice, factories, f"{kind} provider")
    return choice


def _unknown_option(name: str, key: object, known: list[str]) -> InputError:
    if not known:
        return InputError(f"{name} takes no options")
    match = nearest(key, known)
    return unknown(f"option of {name}", key, [match] if match else known)


def _parameters(factory: Callable[..., Any]) -> Mapping[str, inspect.Parameter]:
    try:
        return inspect.signature(factory, eval_str=True).parameters
    except NameError:  # An annotation that only a type checker can resolve.
        return inspect.signature(factory).parameters


def _si_unit(factory: object, option: str) -> str | None:
    """The unit of an option that its provider declares as `field(metadata={"unit": "N/m3"})`."""
    declared = fields(factory) if is_dataclass(factory) else ()
    return next((field.metadata.get("unit") for field in declared if field.name == option), None)


def _option(value: object, annotation: Any, unit: str | None) -> object:
    """A provider's option, read by its parameter's annotation, or in SI if it declares a `unit`."""
    if unit is not None:
        # Which of the file's units a plugin's option would be in is anyone's guess, so it must say.
        number, written = split_quantity(value) if isinstance(value, str) else (0.0, "")
        if not written:
            raise InputError(f'write this option with its unit, as in "1 {unit}", not {shown(value)}')
        return read_number(number * unit_size(written, unit), Units())
    if get_origin(annotation) is Literal and all(isinstance(word, str) for word in get_args(annotation)):
        return read_keyword(value, "choice", get_args(annotation))
    if annotation in (float, float | None):
        return read_number(value, Units())
    if annotation in (int, int | None):
        return read_count(value)
    if annotation is bool:
        return read_flag(value)
    if annotation is str:
        return read_text(value)
    if isinstance(value, float) and not is_finite(value):
        raise not_finite(value)
    return value


_PROVIDER_SCHEMA = WithJsonSchema(
    {
        "anyOf": [
            {"type": "string"},
            {"type": "object", "properties": {"name": {"type": "string"}}, "required": ["name"]},
        ]
    }
)
Bending = Annotated[Any, PlainValidator(lambda data: read_provider(data, "bending")), _PROVIDER_SCHEMA]
Torsion = Annotated[Any, PlainValidator(lambda data: read_provider(data, "torsion")), _PROVIDER_SCHEMA]
SolverName = Annotated[
    str, PlainValidator(lambda data: read_text(data).lower()), WithJsonSchema({"type": "string"})
]


class AnalysisTable(DeclaredTable, declares=Analysis):
    bending: Bending = Field(
        None, description='A provider\'s name, or a table of its name and options; "ec2" by default.'
    )
    torsion: Torsion = Field(
        None,
        description='A provider, by name or as in { name = "factor", ratio = 0.2 }; "solid" by default.',
    )
    solver: SolverName | None = Field(
        None, description='By default "opensees", or "scipy" where that cannot run.'
    )
