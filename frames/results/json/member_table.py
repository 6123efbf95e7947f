"""Turning whole columns into one JSON object for each member, and back.

Nothing here knows any column by name: `columns.py` declares them.
"""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from frames.results.json.columns import Column
from frames.results.json.records import Document
from frames.results.json.rounding import number_texts, rounded_column
from frames.results.json.streaming import StreamedObject
from stiffness.inputs.arrays import Array, Indices


@dataclass(frozen=True, eq=False)
class MemberValues:
    """The members of a state or an envelope, ready to be written.

    Attributes:
        names: The members' names.
        offsets: (members + 1,): the first station of each member, and then the number of stations.
        columns: The values of each column, in the order of the keys: (stations,) or (members,).
    """

    names: Sequence[str]
    offsets: Indices
    columns: Mapping[Column, Array | Indices]

    def written(self, figures: int | None) -> Document | StreamedObject:
        """The members by name: exact plain data if `figures` is None, or else rounded and streamed text."""
        return self._plain() if figures is None else StreamedObject(self._texts(figures))

    def _plain(self) -> Document:
        members: list[Document] = [{} for _ in self.names]
        for column in self.columns:
            for member, value in zip(members, self._plain_values(column), strict=True):
                holder = member.setdefault(column.group, {}) if column.group else member
                holder[column.name] = value
        return dict(zip(self.names, members, strict=True))

    def _plain_values(self, column: Column) -> list[object]:
        """Each member's list, or its single value."""
        values = self.columns[column].tolist()
        if column.at_stations:
            return [values[start:end] for start, end in pairwise(self.offsets.tolist())]
        return [None if column.nullable and math.isnan(value) else value for value in values]

    def _texts(self, figures: int) -> Iterator[tuple[str, str]]:
        """Each member's name and JSON. No text is made until the first member is asked for."""
        entries: list[Iterable[str]] = []
        groups: dict[str, list[Iterable[str]]] = {}
        # A member's single values go before its long lists.
        for column in sorted(self.columns, key=lambda column: column.at_stations):
            texts = self._entry_texts(column, figures)
            if not column.group:
                entries.append(texts)
            elif column.group in groups:
                groups[column.group].append(texts)
            else:
                groups[column.group] = [texts]
                entries.append(_object_texts(groups[column.group], prefix=f'"{column.group}":'))
        yield from zip(self.names, _object_texts(entries), strict=True)

    def _entry_texts(self, column: Column, figures: int) -> Iterable[str]:
        """Each member's `"key":value` for one column, or "" where the member leaves the column out."""
        key, values = f'"{column.name}":', np.asarray(self.columns[column], dtype=float)
        values, figures = rounded_column(values, self.offsets, column.rounding, figures)
        if not column.at_stations:
            template = f"{key}%.{figures}g"
            return (
                f"{key}null" if column.nullable and math.isnan(value) else template % value
                for value in values
            )
        is_written = np.logical_or.reduceat(values != 0, self.offsets[:-1]) | (not column.zero_if_absent)
        numbers = number_texts(values, figures)
        parts = pairwise(self.offsets.tolist())
        return [
            f"{key}[{','.join(numbers[start:end])}]" if written else ""
            for (start, end), written in zip(parts, is_written.tolist(), strict=True)
        ]


def _object_texts(entries: Sequence[Iterable[str]], prefix: str = "") -> Iterator[str]:
    """A JSON object for each member, from each key's texts. `entries` is not read until one is asked for."""
    for texts in zip(*entries, strict=True):
        yield f"{prefix}{{{','.join(filter(None, texts))}}}"


class StoredMembers:
    """The members of a stored state or envelope, from which whole columns are read.

    Args:
        members: The stored object of each member, by its name.
        distance: The column of `x`, whose lists give each member's number of stations.
        subject: What the lists are called in an error: "stations" or "envelope".
        zero_if_absent: The names of the columns that a member leaves out where they are 0 throughout.
    """

    def __init__(
        self, members: Document, distance: Column, subject: str, zero_if_absent: Collection[str] = ()
    ) -> None:
        self._members = list(members.values())
        self._subject, self._zero_if_absent = subject, zero_if_absent
        self._counts = [len(holder[distance.name]) for holder in self._holders(distance)]
        self.names = tuple(members)
        self.offsets = np.cumsum([0, *self._counts])

    def has(self, column: Column) -> bool:
        """Whether a column is to be read. If one member has it, all must have it."""
        if column.required or column.name in self._zero_if_absent:
            return True
        return any(column.name in holder for holder in self._holders(column))

    def read(self, column: Column) -> Array:
        """A column's values: (stations,) with the members end to end, or (members,)."""
        holders = self._holders(column)
        if not column.at_stations:
            return np.array([holder[column.name] for holder in holders], dtype=float)
        may_be_absent = column.name in self._zero_if_absent
        lists = []
        for holder, count in zip(holders, self._counts, strict=True):
            values = [0.0] * count if may_be_absent and column.name not in holder else holder[column.name]
            if len(values) != count:
                raise ValueError(f"the lists of a member's {self._subject} differ in length")
            lists.append(values)
        return np.concatenate(lists, dtype=float)

    def _holders(self, column: Column) -> list[Document]:
        """The object that holds a column, in each member."""
        return [member[column.group] for member in self._members] if column.group else self._members
