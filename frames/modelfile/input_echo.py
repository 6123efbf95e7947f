"""A file's values as text with their units, for a report to repeat.

It walks the data and not a list of keys, so no key can be left out. Units come from the tables' own fields.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Any, get_args

from frames.modelfile.schema import ModelFile
from frames.modelfile.table import Table
from frames.modelfile.value_types import Measure
from stiffness.inputs.units import Units

_Kinds = frozenset[type[Table] | Measure]
"""What a value may be: tables, and numbers in some unit."""


def echo(data: Mapping[str, Any], units: Units) -> dict[str, Any]:
    """`data` with the same tables and lists of tables, and everything else as text."""
    label = cache(lambda measure: measure.unit(units))

    def shown(value: object, kinds: _Kinds) -> Any:
        if isinstance(value, Mapping):
            return {str(key): entry(str(key), value, one, kinds) for key, one in value.items()}
        if isinstance(value, list | tuple) and any(isinstance(one, Mapping) for one in value):
            return [shown(one, kinds) for one in value]
        labels = {label(kind) for kind in kinds if isinstance(kind, Measure)}
        unit = labels.pop() if len(labels) == 1 and _has_number(value) else ""
        return f"{_text(value)} {unit}".strip()

    def entry(key: str, table: Mapping[Any, Any], value: object, kinds: _Kinds) -> Any:
        for kind in kinds:
            if not isinstance(kind, Measure) and _has_number(value):
                folded = {str(name).strip().casefold(): one for name, one in table.items()}
                if unit := kind.unit_of(key.strip().casefold(), folded, units):
                    return f"{_text(value)} {unit}"
        return shown(value, _under(kinds, key))

    top = frozenset([ModelFile])
    return {key: _named(key, value, _under(top, key), shown) for key, value in data.items()}


def _named(key: str, value: object, kinds: _Kinds, shown: Any) -> Any:
    """The keys of a top-level table of entries are the user's names, even if one is spelt like a key."""
    annotation = ModelFile.model_fields[key].annotation if key in ModelFile.model_fields else None
    by_name = any(getattr(option, "__origin__", None) is dict for option in get_args(annotation))
    if by_name and isinstance(value, Mapping):
        return {str(name): shown(entry, kinds) for name, entry in value.items()}
    return shown(value, kinds)


def _under(kinds: _Kinds, key: str) -> _Kinds:
    return _fields(kinds).get(key.strip().casefold(), frozenset())


@cache
def _fields(kinds: _Kinds) -> dict[str, _Kinds]:
    """What each key of these tables may hold."""
    found: dict[str, _Kinds] = {}
    for table in kinds:
        for name, field in () if isinstance(table, Measure) else table.model_fields.items():
            key = (field.alias or name).casefold()
            found[key] = found.get(key, frozenset()).union(_kinds([field.annotation, *field.metadata]))
    return found


def _kinds(annotations: Any) -> Iterator[Any]:
    for annotation in annotations:
        if isinstance(annotation, Measure):
            yield annotation
        elif arguments := get_args(annotation):
            yield from _kinds(arguments)
        elif isinstance(annotation, type) and issubclass(annotation, Table):
            yield annotation


def _has_number(value: object) -> bool:
    if isinstance(value, list | tuple):
        return any(map(_has_number, value))
    return isinstance(value, int | float) and not isinstance(value, bool)


def _text(value: object) -> str:
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_text, value))}]"
    return str(value).lower() if isinstance(value, bool) else str(value)
