"""Key paths into a model file's plain data, such as `sections.edge.bars[0].diameter`."""

import re
from collections.abc import Iterator, Mapping
from typing import Any

from stiffness.inputs.errors import InputError, unknown

KeyPath = tuple[str | int, ...]
"""The keys of tables and the indices of lists that lead to a value."""

_OPTIONAL_TABLES = ("analysis", "units")
_STEP = re.compile(r"([^.\[\]]+)|\[(\d{1,9})\]")


def flattened(table: Mapping[str, Any], above: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], Any]]:
    """Each value with the keys that lead to it, since TOML reads an unquoted dotted key as nested tables."""
    for key, value in table.items():
        if isinstance(value, Mapping):
            yield from flattened(value, (*above, key))
        else:
            yield (*above, key), value


def resolve(document: Mapping[str, Any], parts: tuple[str, ...]) -> KeyPath:
    """The path that a key's `parts` name in `document`. All but its last step must be there already."""
    path: list[str | int] = []
    here: Any = document
    for number, part in enumerate(parts):
        # A name may itself hold dots or brackets.
        is_one_name = isinstance(here, Mapping) and part in here
        steps = [part] if is_one_name else [name or int(index) for name, index in _STEP.findall(part)]
        for count, step in enumerate(steps, 1):
            is_last = number == len(parts) - 1 and count == len(steps)
            key = _key(here, step, may_be_new=is_last, top=not path)
            path.append(key)
            here = here[int(key)] if isinstance(here, list) else here.get(key, {})
    if not path:
        raise InputError("is not a key of the model")
    return tuple(path)


def _key(here: Any, step: str | int, *, may_be_new: bool, top: bool) -> str | int:
    """The key or index that one step names in the table or list `here`, in any letter case."""
    if isinstance(here, list):
        if not str(step).isdecimal() or int(step) >= len(here):
            raise InputError(
                f"the model has a list of {len(here)} here, counted from 0, and no entry {step!r}"
            )
        return int(step)
    if not isinstance(here, Mapping):
        raise InputError(f"the model has a single value here, which has no {step!r}; vary the whole value")
    if (name := str(step)) in here:
        return name
    if spelt := [key for key in here if key.lower() == name.lower()]:
        return str(spelt[0])
    if may_be_new or (top and name in _OPTIONAL_TABLES):
        return name
    raise unknown("key of the model", name, here)


def with_value(data: Any, path: KeyPath, value: Any) -> Any:
    """A copy of `data` with `value` at `path`. Only the tables and lists on the path are copied."""
    if not path:
        return value
    step, *rest = path
    inner = data[int(step)] if isinstance(data, list) else data.get(step, {})
    copy = data.copy()
    copy[step] = with_value(inner, tuple(rest), value)
    return copy
