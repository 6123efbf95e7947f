"""The one declaration of an input: unit, range and file key, with `Annotated` on a dataclass's field.

    thickness: Annotated[float, SIZE, Plausible(30, 3000, "mm")]
    start: Annotated[Point | None, LENGTH, XY, Key("from")] = None

The unit is a `Quantity`, and holds for every number in the field. The range is a `Rule`. The other marks are
defined here. From them follow the checks below, and the model file's tables, JSON Schema and echo
(frames/modelfile/declared_table.py).
"""

import operator
from collections.abc import Sequence
from dataclasses import MISSING, Field, dataclass, fields
from functools import cache, reduce
from types import NoneType, UnionType
from typing import Annotated, Any, TypeVar, Union, get_args, get_origin

from stiffness.inputs.errors import InputError
from stiffness.inputs.quantities import NUMBER, Quantity
from stiffness.inputs.rules import Rule
from stiffness.inputs.units import Units
from stiffness.inputs.validation import all_of, point, require_finite, require_kind, rising, wrong_type

Mark = TypeVar("Mark")


@dataclass(frozen=True)
class Key:
    """The field's key in a file, where that is not its name in Python."""

    name: str


@dataclass(frozen=True)
class NameOf:
    """A file gives the field as the name of a `kind` of thing, such as a "node" or a "section"."""

    kind: str


@dataclass(frozen=True)
class Pair:
    """Two numbers. Errors show them as `form`. If they are `rising`, the first must be the smaller."""

    form: str
    rising: bool = False


@dataclass(frozen=True)
class AtMost:
    """The longest list that a file may give. Errors call its entries `things`."""

    limit: int
    things: str


XY = Pair("[x, y]")
EXTENT = Pair("[smallest, largest]", rising=True)


@dataclass(frozen=True)
class Declaration:
    """All that is declared on one field.

    Attributes:
        name: The field's name in Python.
        key: The field's key in a file.
        value_type: The annotated type, without its marks and without `| None`.
        optional: Whether the value may be None.
        required: Whether the field has no default.
        default: The default value; None if there is none, or if a factory makes it.
        quantity: What the field's numbers measure.
        rules: The conditions on the value, or on each number of a pair.
        marks: Everything that follows the type in `Annotated`.
    """

    name: str
    key: str
    value_type: Any
    optional: bool
    required: bool
    default: Any
    quantity: Quantity
    rules: tuple[Rule, ...]
    marks: tuple[object, ...]

    def mark(self, kind: type[Mark]) -> Mark | None:
        """The field's mark of this kind, if it has one."""
        return _first(self.marks, kind)


@cache
def declarations(input_class: type) -> tuple[Declaration, ...]:
    """The declaration of each field that a dataclass's constructor takes, in order."""
    return tuple(_declaration(field) for field in fields(input_class) if field.init)


def _declaration(field: Field[Any]) -> Declaration:
    annotation: Any = field.type
    value_type, *marks = get_args(annotation) if get_origin(annotation) is Annotated else [annotation]
    alternatives = alternatives_of(value_type)
    key = _first(marks, Key)
    return Declaration(
        name=field.name,
        key=key.name if key else field.name,
        value_type=reduce(operator.or_, [kind for kind in alternatives if kind is not NoneType]),
        optional=NoneType in alternatives,
        required=field.default is MISSING and field.default_factory is MISSING,
        default=None if field.default is MISSING else field.default,
        quantity=_first(marks, Quantity) or NUMBER,
        rules=tuple(mark for mark in marks if isinstance(mark, Rule)),
        marks=tuple(marks),
    )


def _first(marks: Sequence[object], kind: type[Mark]) -> Mark | None:
    return next((mark for mark in marks if isinstance(mark, kind)), None)


def alternatives_of(value_type: Any) -> tuple[Any, ...]:
    """The members of a union of types, or else the type alone."""
    return get_args(value_type) if get_origin(value_type) in (Union, UnionType) else (value_type,)


def item_type_of(value_type: Any) -> Any:
    """The X of `Sequence[X]` or of `tuple[X, ...]`; None for any other type."""
    arguments = get_args(value_type)
    is_list = get_origin(value_type) is Sequence or arguments[1:] == (...,)
    return arguments[0] if is_list else None


def rule_errors(instance: object, units: Units | None = None) -> list[InputError]:
    """An error for each declared rule that a dataclass of single values breaks, worded in `units`.

    Use this to report all of them at once, as the check of a whole model does.
    """
    errors: list[InputError] = []
    input_class: type = type(instance)
    for name, optional, rule in _rules(input_class):
        value = getattr(instance, name)
        if value is not None or not optional:
            errors += rule.errors(value, name, units)
    return errors


@cache
def _rules(input_class: type) -> list[tuple[str, bool, Rule]]:
    return [(field.name, field.optional, rule) for field in declarations(input_class) for rule in field.rules]


def check_fields(instance: object, *, but: tuple[str, ...] = ()) -> None:
    """Check each field of a new dataclass against its type and its rules, and store lists as tuples.

    Call this in `__post_init__`, before the checks that compare fields. It raises the first `InputError`.
    The fields in `but` are left to the caller.
    """
    input_class: type = type(instance)
    for field in declarations(input_class):
        value = getattr(instance, field.name)
        if field.name not in but and (value is not None or not field.optional):
            object.__setattr__(instance, field.name, _checked(value, field))


def _checked(value: Any, field: Declaration) -> Any:
    """The value as it is to be stored."""
    if field.value_type == tuple[float, float]:
        pair = field.mark(Pair)
        numbers = rising(value, field.name) if pair and pair.rising else point(value, field.name)
        for rule in field.rules:
            for number in numbers:
                rule.require(number, field.name)
        return numbers
    # A rule refuses a value of the wrong type too, in its own words.
    for rule in field.rules:
        rule.require(value, field.name)
    return value if field.rules else _of_declared_type(value, field)


def _of_declared_type(value: Any, field: Declaration) -> Any:
    """Check a number, a class or a list of a class. A value of any other type is left to its owner."""
    item_type = item_type_of(field.value_type)
    if field.value_type is float:
        require_finite(value, field.name)
    elif isinstance(field.value_type, type):
        require_kind(value, field.value_type, field.name)
    elif isinstance(item_type, type) and item_type is not float:
        return all_of(item_type, value, field.name)
    elif (named := field.mark(NameOf)) and not isinstance(value, field.value_type):
        raise wrong_type(value, f"a {named.kind}", field.name)
    return value
