"""Reading a small dataclass from an object of the result JSON."""

from collections.abc import Mapping
from dataclasses import fields
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Document = dict[str, Any]
"""A JSON object, as plain data."""
Record = TypeVar("Record", bound="DataclassInstance")


def read_record(kind: type[Record], stored: Mapping[str, Any]) -> Record:
    """Make the dataclass `kind` from the keys that it knows. A later release may have stored more of them."""
    known = {field.name for field in fields(kind)}
    return kind(**{key: value for key, value in stored.items() if key in known})
