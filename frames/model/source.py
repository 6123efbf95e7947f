"""The file that a model was read from, kept so that a report can repeat it as it was typed."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any


@dataclass(frozen=True, eq=False)
class Source:
    """A model's file.

    Attributes:
        name: The file's path, as it was given.
        entries: All of the file's tables and lists. Each value is text, and a number has its unit after it.
        as_read: The model's fields when it was read, by name.
    """

    name: str
    entries: Mapping[str, Any]
    as_read: Mapping[str, object]

    @classmethod
    def of(cls, model: Any, name: str, entries: Mapping[str, Any]) -> "Source":
        """The source of a `model` that has just been read."""
        values = {field.name: getattr(model, field.name) for field in fields(model) if field.compare}
        as_read = {key: dict(value) if isinstance(value, dict) else value for key, value in values.items()}
        return cls(name, entries, as_read)

    def changed(self, model: object) -> list[str]:
        """The fields of `model` that no longer are what the file gave."""
        return [key for key, value in self.as_read.items() if getattr(model, key) != value]
