"""A long table as CSV files that a spreadsheet can open whole, written block by block."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from frames.report.files import Cell, Content, csv_bytes, csv_text
from frames.results.json.rounding import number_texts
from stiffness.inputs.arrays import Array

SHEET_ROWS = 1_048_576
"""What Excel and LibreOffice can hold, the heading included."""
_ROWS_AT_ONCE = 1 << 14
_FIGURES = 8

Column = Cell | Sequence[Cell] | Array
"""One value for all of a block's rows, or one for each."""


@dataclass(frozen=True)
class RowBlock:
    """Rows that belong together, such as those of one combination.

    Attributes:
        rows: How many there are.
        columns: Makes them, when their turn comes.
    """

    rows: int
    columns: Callable[[], Sequence[Column]]


def block_of(rows: Sequence[Sequence[Cell]]) -> RowBlock:
    """A block of rows that are at hand."""
    return RowBlock(len(rows), lambda: list(zip(*rows, strict=True)))


def sheets(stem: str, header: Sequence[str], blocks: Iterable[RowBlock]) -> dict[str, Content]:
    """`stem`.csv, and then `stem`-2.csv and so on if need be. A block is cut only if it fills a file."""
    most = SHEET_ROWS - 1
    files: list[list[tuple[RowBlock, range]]] = [[]]
    room = most
    for block in blocks:
        for start in range(0, block.rows, most):
            part = range(start, min(start + most, block.rows))
            if len(part) > room:
                files.append([])
                room = most
            files[-1].append((block, part))
            room -= len(part)
    names = [f"{stem}.csv", *(f"{stem}-{number}.csv" for number in range(2, len(files) + 1))]
    return {name: _chunks(header, parts) for name, parts in zip(names, files, strict=True)}


def _chunks(header: Sequence[str], parts: Sequence[tuple[RowBlock, range]]) -> Iterator[bytes]:
    yield csv_bytes(header, [])
    text = cache(csv_text)

    def cells(column: Column, rows: slice) -> list[str]:
        if isinstance(column, np.ndarray):
            return number_texts(column[rows], _FIGURES)
        if isinstance(column, Sequence) and not isinstance(column, str):
            return list(map(text, column[rows]))
        return [text(column)] * (rows.stop - rows.start)

    for block, part in parts:
        columns = block.columns()
        for start in range(part.start, part.stop, _ROWS_AT_ONCE):
            rows = slice(start, min(start + _ROWS_AT_ONCE, part.stop))
            lines = map(",".join, zip(*(cells(column, rows) for column in columns), strict=True))
            yield ("\r\n".join(lines) + "\r\n").encode("utf-8", "backslashreplace")
