"""The base of every table in a file: known keys in any letter case, and all its errors in plain words."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache
from typing import Any, Self, TypeVar

from pydantic import (
    BaseModel,
    ConfigDict,
    TypeAdapter,
    ValidationError,
    ValidationInfo,
    WrapValidator,
    model_validator,
)

from stiffness.inputs.errors import (
    MOST_ERRORS,
    InputError,
    InputErrors,
    Problems,
    key_path,
    nearest,
    shown,
    unknown,
)
from stiffness.inputs.units import Units

T = TypeVar("T")

_EXPECTED = {"list_type": "a list in [ ]", "tuple_type": "a list in [ ]", "dict_type": "a table"}


class Table(BaseModel):
    """A table of a file. Subclasses list its keys as fields, whose docstrings go into the JSON Schema."""

    model_config = ConfigDict(extra="forbid", frozen=True, use_attribute_docstrings=True, defer_build=True)

    @model_validator(mode="wrap")
    @classmethod
    def _read(cls, data: object, handler: Callable[[object], Self]) -> Self:
        known, errors, meant = sort_keys(data, keys_of(cls))
        try:
            table = handler(known)
        except ValidationError as failure:
            # A key that is only misspelt is not missing as well.
            errors += [error for error in plain_errors(failure) if error.place not in meant]
            raise InputErrors(errors) from None
        if errors:
            raise InputErrors(errors)
        return table

    @classmethod
    def unit_of(cls, key: str, given: Mapping[str, Any], units: Units) -> str:
        """The unit of a key's plain numbers, if that depends on what is `given`; otherwise ""."""
        return ""

    def given(self, *but: str) -> dict[str, Any]:
        """The values that the file gave, by field, except those named."""
        written = self.model_fields_set
        return {key: value for key, value in vars(self).items() if key in written and key not in but}


@cache
def keys_of(table: type[Table]) -> Mapping[str, str]:
    """A table's keys, by their lower-case form."""
    keys = (field.alias or name for name, field in table.model_fields.items())
    return {key.casefold(): key for key in keys}


def sort_keys(data: object, keys: Mapping[str, str]) -> tuple[dict[str, Any], list[InputError], set[str]]:
    """A table's known entries, an error for each other one, and the absent keys that those probably meant."""
    if not isinstance(data, Mapping):
        raise InputError(f"expected a table of keys and values, not {shown(data)}")
    known: dict[str, Any] = {}
    errors, unknown_keys, meant = [], [], set()
    for written, value in data.items():
        key = keys.get(str(written).strip().casefold())
        if key is None:
            unknown_keys.append(str(written))
        elif key in known:
            errors.append(InputError(f"{key!r} is given twice", key_path(written)))
        elif value is None:
            # Programs export a number that they failed to compute as null, so it does not mean the default.
            errors.append(InputError("is null; give a value, or remove the key", key))
            meant.add(key)
        else:
            known[key] = value
    absent = [key for key in keys.values() if key not in known]
    for written in unknown_keys[: MOST_ERRORS + 1]:
        match = nearest(written, absent)
        errors.append(unknown("key", written, [match] if match else keys.values(), key_path(written)))
        meant |= {match} if match else set()
    return known, errors, meant


def lookup(data: object, key: str) -> Any:
    """The value of a key in a table that has not been read yet, or None."""
    if not isinstance(data, Mapping):
        return None
    if key in data:
        return data[key]
    return next((value for written, value in data.items() if str(written).strip().casefold() == key), None)


def look_up_name(known: Mapping[str, T], name: str, kind: str, place: str) -> T:
    """The entry that a name refers to, or else an error at `place` that calls it a `kind`."""
    if name not in known:
        raise unknown(kind, name, known, place)
    return known[name]


def build_each(key: str, entries: Iterable[Any] | None, build: Callable[[Any], T]) -> list[T]:
    """Build every entry of the list under `key`, or raise an error for each one that is wrong."""
    problems, built = Problems(), []
    for i, entry in enumerate(entries or ()):
        with problems.at(f"{key}[{i}]"):
            built.append(build(entry))
    problems.raise_any()
    return built


def one_of(choose: Callable[[Any], Any]) -> WrapValidator:
    """For `Annotated[A | B, one_of(choose)]`: only the type chosen for the data is tried, and blamed."""

    def read(data: object, _: object, info: ValidationInfo) -> Any:
        return validate(choose(data), data, info.context)

    return WrapValidator(read)


def validate(kind: Any, data: object, units: Units | None = None) -> Any:
    """Plain data as a `kind` (a table, or a type made of fields), or an `InputError` of all its faults."""
    try:
        return _adapter(kind).validate_python(data, context=units)
    except ValidationError as failure:
        raise InputErrors(plain_errors(failure)) from None


@cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def plain_errors(failure: ValidationError) -> Iterator[InputError]:
    """The errors that pydantic has collected, each with its key path and in this program's words."""
    details: Iterable[Any] = failure.errors(include_url=False)[: MOST_ERRORS + 1]
    for detail in details:
        place = key_path(*(key for key in detail["loc"] if key != "[key]"))
        raised = detail.get("ctx", {}).get("error")
        if isinstance(raised, InputError):
            yield from raised.under(place).errors
        elif detail["type"] == "missing":
            yield InputError("is missing", place)
        elif expected := _EXPECTED.get(detail["type"]):
            yield InputError(f"expected {expected}, not {shown(detail['input'])}", place)
        else:
            yield InputError(str(raised or detail["msg"]).replace("Input should", "must"), place)
