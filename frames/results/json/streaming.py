"""Writing JSON piece by piece, so that a large file is never in memory whole."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

_CHUNK_LETTERS = 1 << 16


@dataclass(frozen=True)
class StreamedObject:
    """A JSON object whose entries are made only as they are written."""

    entries: Iterator[tuple[str, str]]
    """Each key, with its value as JSON text."""


def json_chunks(document: object) -> Iterator[bytes]:
    """The JSON of plain data, whose dictionaries may also hold `StreamedObject`s."""
    pieces, size = [], 0
    for piece in _pieces(document):
        pieces.append(piece)
        size += len(piece)
        if size > _CHUNK_LETTERS:
            yield "".join(pieces).encode()
            pieces, size = [], 0
    yield "".join(pieces).encode()


def _pieces(value: object) -> Iterator[str]:
    if isinstance(value, StreamedObject):
        yield "{"
        for number, (key, text) in enumerate(value.entries):
            yield _key_text(key, number) + text
        yield "}"
    elif isinstance(value, Mapping) and _holds_objects(value):
        yield "{"
        for number, (key, inner) in enumerate(value.items()):
            yield _key_text(key, number)
            yield from _pieces(inner)
        yield "}"
    else:
        yield json.dumps(value, allow_nan=False, separators=(",", ":"))


def _key_text(key: str, number: int) -> str:
    """The key of an object's entry, after a comma unless it is the first."""
    return f"{',' if number else ''}{json.dumps(key)}:"


def _holds_objects(mapping: Mapping[str, object]) -> bool:
    return any(isinstance(value, dict | StreamedObject) for value in mapping.values())
