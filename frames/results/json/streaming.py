"""The result JSON as a stream, so that a large one is never in memory whole."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from stiffness.inputs.arrays import Array, Indices

DISTANCE_FIGURES = 13
"""Enough to keep the two sides of a jump apart."""
_TINY = 1e-30
_APART = 1e-9
"""m. Two stations this far apart show both sides of a jump."""
_CHUNK = 1 << 16


@dataclass(frozen=True)
class Text:
    """A value that is JSON already."""

    json: str


class Entries:
    """A JSON object whose keys and values are made only as they are written."""

    def __init__(self, items: Iterator[tuple[str, object]]) -> None:
        self.items = items


def json_chunks(document: object) -> Iterator[bytes]:
    """Plain data, `Entries` and `Text` as JSON."""
    pieces, size = [], 0
    for piece in _pieces(document):
        pieces.append(piece)
        size += len(piece)
        if size > _CHUNK:
            yield "".join(pieces).encode()
            pieces, size = [], 0
    yield "".join(pieces).encode()


def _pieces(value: object) -> Iterator[str]:
    if isinstance(value, Text):
        yield value.json
    elif isinstance(value, Entries) or (isinstance(value, Mapping) and _holds_tables(value)):
        yield "{"
        for i, (key, one) in enumerate(value.items if isinstance(value, Entries) else value.items()):
            yield f"{',' if i else ''}{json.dumps(key)}:"
            yield from _pieces(one)
        yield "}"
    else:
        yield json.dumps(value, allow_nan=False, separators=(",", ":"))


def _holds_tables(table: Mapping[str, object]) -> bool:
    return any(isinstance(value, dict | Entries | Text) for value in table.values())


def rounded(values: Array, figures: int, *, evenly: bool) -> Array:
    """One column to so many significant `figures`. A value that is not finite is a `ValueError`.

    Args:
        values: In any unit.
        figures: Of each value.
        evenly: Keep no digit beyond one more figure of the largest value, so that round-off becomes 0.
    """
    magnitudes = np.abs(values)
    largest = magnitudes.max(initial=0)
    if not np.isfinite(largest):
        raise ValueError("a result is not finite")
    magnitudes = np.maximum(magnitudes, max(largest / 10 * evenly, _TINY))
    last_digit = 10.0 ** (np.floor(np.log10(magnitudes)) + 1 - figures)
    return np.asarray(np.rint(values / last_digit) * last_digit + 0.0)


def number_texts(values: Array, figures: int) -> list[str]:
    """Each value as short text. One that repeats, as most do, is formatted once."""
    distinct, which = np.unique(values + 0.0, return_inverse=True)
    text = f"%.{figures}g\n" * len(distinct) % tuple(distinct.tolist())
    short = text.replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")
    texts: list[str] = np.array(short.split("\n"), dtype=object)[which].tolist()
    return texts


def member_lists(values: Array, offsets: Indices, figures: int) -> list[str]:
    """Each member's part of a column as a JSON list, to so many significant `figures`."""
    texts = number_texts(values, figures)
    return [f"[{','.join(texts[start:end])}]" for start, end in pairwise(offsets.tolist())]


def rounded_distances(x: Array, offsets: Indices) -> Array:
    """The stations' `x` to a micrometre, and still strictly rising along each member."""
    rounded = np.round(x, 6)
    index = np.arange(len(x))
    moves_on = np.diff(rounded, prepend=np.nan) != 0
    moves_on[offsets[:-1]] = True
    repeats = index - np.maximum.accumulate(np.where(moves_on, index, 0))
    return np.asarray(rounded + _APART * repeats)
