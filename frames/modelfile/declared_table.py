"""A file's table that follows from a dataclass: its keys, units, defaults and descriptions.

See stiffness/inputs/declarations.py for what a dataclass declares. `table_of(Opening)` is a whole table. A
class is written only to give it a name, or to say where the file differs from Python:

    class ColumnsTable(DeclaredTable, declares=Columns):
        support: SupportEntry = "pinned"
"""

import inspect
from collections.abc import Mapping, Sequence
from dataclasses import is_dataclass
from types import GenericAlias, MappingProxyType, new_class
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, ConfigDict, Field
from pydantic.fields import FieldInfo

from frames.modelfile.schema_descriptions import key_description, schema_default, table_description
from frames.modelfile.table import Table, build_each, look_up_name
from frames.modelfile.value_types import (
    LONGEST_LIST,
    Count,
    Flag,
    Name,
    NameOrNames,
    Place,
    Text,
    any_case,
    at_most,
    number_of,
    one_or_more,
    pair_of,
)
from stiffness.inputs.declarations import (
    XY,
    AtMost,
    Declaration,
    NameOf,
    Pair,
    alternatives_of,
    declarations,
    item_type_of,
)
from stiffness.inputs.errors import Problems, within
from stiffness.inputs.rules import OneOf

NamedEntries = Mapping[str, Mapping[str, Any]]
"""What names in a file refer to, by the kind in `NameOf`: {"section": {"edge": Section(...)}}."""

NO_ENTRIES: NamedEntries = MappingProxyType({})
_PLAIN_TYPES: dict[type, Any] = {int: Count, bool: Flag, str: Text}
_TABLES: dict[type, type["DeclaredTable"]] = {}


class DeclaredTable(Table):
    """A table with a key for each field of the dataclass that it `declares`.

    A key in the body of a subclass replaces the field of that name, or follows the fields if there is none.
    The keys in `first` come before all others, in the schema and in errors.
    """

    # The descriptions come from the dataclass, so pydantic need not read the source of these classes.
    model_config = ConfigDict(use_attribute_docstrings=False)

    input_class: ClassVar[type]
    _references: ClassVar[Mapping[str, str]]
    """The kind of thing that each field names, for those that hold the thing itself in Python."""
    _is_flat: ClassVar[bool]
    """Whether every value goes to the dataclass just as it was read."""

    def __init_subclass__(cls, *, declares: type, first: tuple[str, ...] = ()) -> None:
        """Add the dataclass's fields to the class body. pydantic collects them after this."""
        super().__init_subclass__()
        if declares in _TABLES:
            raise TypeError(f"define {cls.__name__} before any table that holds a {declares.__name__}")
        written = inspect.get_annotations(cls)
        declared = {field.name: field for field in declarations(declares)}
        keys = dict.fromkeys([*first, *declared, *written])
        cls.__annotations__ = {key: written.get(key) or _file_type(declared[key]) for key in keys}
        for name, field in declared.items():
            if not isinstance(vars(cls).get(name), FieldInfo):
                default = vars(cls).get(name, ... if field.required else schema_default(field))
                alias = None if field.key == name else field.key
                setattr(cls, name, Field(default, alias=alias, description=key_description(declares, field)))
        cls.__doc__ = cls.__doc__ or table_description(declares)
        cls.input_class = declares
        cls._references = {
            name: named.kind
            for name, field in declared.items()
            if (named := field.mark(NameOf)) and _holds_dataclass(field)
        }
        cls._is_flat = not any(map(_holds_dataclass, declared.values()))
        _TABLES[declares] = cls

    def build(self, entries: NamedEntries = NO_ENTRIES) -> Any:
        """The dataclass, with the tables inside it built and the names in it looked up in `entries`."""
        return self.build_with(entries)

    def build_with(self, entries: NamedEntries, **ready: Any) -> Any:
        """As `build`, for a subclass that has made the values of some fields itself."""
        values = self.given(*ready)
        if not self._is_flat:
            problems = Problems()
            for name, value in values.items():
                with problems.at():
                    values[name] = self._built(name, value, entries)
            problems.raise_any()
        return self.input_class(**values, **ready)

    def _built(self, name: str, value: Any, entries: NamedEntries) -> Any:
        if kind := self._references.get(name):
            return look_up_name(entries[kind], value, kind, name)
        if isinstance(value, DeclaredTable):
            with within(name):
                return value.build(entries)
        if isinstance(value, list) and all(isinstance(item, DeclaredTable) for item in value):
            return build_each(name, value, lambda table: table.build(entries))
        return value


def table_of(input_class: type, *, first: tuple[str, ...] = ()) -> type[DeclaredTable]:
    """The table of a dataclass: the one that has been written for it, or else a plain one."""
    if input_class not in _TABLES:
        new_class(
            f"{input_class.__name__}Table",
            (DeclaredTable,),
            {"declares": input_class, "first": first},
            lambda body: body.update(__module__=__name__),
        )
    return _TABLES[input_class]


def _holds_dataclass(field: Declaration) -> bool:
    return any(map(is_dataclass, alternatives_of(item_type_of(field.value_type) or field.value_type)))


def _file_type(field: Declaration) -> Any:
    """The type with which pydantic reads a field from a file."""
    item_type = item_type_of(field.value_type)
    if item_type is None:
        return _single_file_type(field.value_type, field)
    items = GenericAlias(list, _single_file_type(item_type, field))
    if field.mark(NameOf):
        return Annotated[items, BeforeValidator(one_or_more)]
    longest = field.mark(AtMost) or (LONGEST_LIST if is_dataclass(item_type) else None)
    return Annotated[items, at_most(longest.limit, longest.things)] if longest else items


def _single_file_type(value_type: Any, field: Declaration) -> Any:
    if field.mark(NameOf):
        return NameOrNames if value_type == str | Sequence[str] else Name
    if keyword := field.mark(OneOf):
        return Annotated[Literal[keyword.choices], any_case(keyword.kind, keyword.choices)]
    if is_dataclass(value_type) and isinstance(value_type, type):
        return table_of(value_type)
    if value_type in _PLAIN_TYPES:
        return _PLAIN_TYPES[value_type]
    if value_type is float:
        return number_of(field.quantity)
    if value_type == tuple[float, float]:
        return pair_of(field.quantity, (field.mark(Pair) or XY).form)
    if value_type == str | tuple[float, float]:
        return Place
    raise TypeError(f"a file has no form for `{field.name}: {value_type}`; give it one in its table's class")
