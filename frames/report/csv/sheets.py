"""A long table as CSV files that a spreadsheet can open whole, written block by block."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from frames.report.csv.cells import FIGURES, Cell, csv_bytes, csv_text
from frames.report.files import Content
from frames.results.json.rounding import number_texts
from stiffness.inputs.arrays import Array

SHEET_ROWS = 1_048_576
"""The number of rows that Excel and LibreOffice can hold, the heading included."""
_ROWS_AT_ONCE = 1 << 14

Column = Cell | Sequence[Cell] | Array
"""One value for all of a block's rows, or one for each."""


@dataclass(frozen=True)
class RowBlock:
    """Rows that belong together, such as those of one combination.

    Attributes:
        rows: The number of rows.
        columns: Makes the block's columns. It is called only when the block is written.
    """

    rows: int
    columns: Callable[[], Sequence[Column]]


def block_of(rows: Sequence[Sequence[Cell]]) -> RowBlock:
    """A block of rows that are at hand."""
    return RowBlock(len(rows), lambda: list(zip(*rows, strict=True)))


def sheets(stem: str, header: Sequence[str], blocks: Iterable[RowBlock]) -> dict[str, Content]:
    """The files of one table by name: `stem`.csv, and then `stem`-2.csv and so on if need be.

    A block is cut only if it fills a whole file.
    """
    rows_per_file = SHEET_ROWS - 1
    files: list[list[tuple[RowBlock, range]]] = [[]]
    room = rows_per_file
    for block in blocks:
        for start in range(0, block.rows, rows_per_file):
            part = range(start, min(start + rows_per_file, block.rows))
            if len(part) > room:
                files.append([])
                room = rows_per_file
            files[-1].append((block, part))
            room -= len(part)
    names = [f"{stem}.csv", *(f"{stem}-{number}.csv" for number in range(2, len(files) + 1))]
    return {name: _chunks(header, parts) for name, parts in zip(names, files, strict=True)}


def _chunks(header: Sequence[str], parts: Sequence[tuple[RowBlock, range]]) -> Iterator[bytes]:
    """One file, piece by piece: its heading, and then some rows of each block."""
    yield csv_bytes(header, [])
    text = cache(csv_text)

    def cells(column: Column, rows: slice) -> list[str]:
        if isinstance(column, np.ndarray):
            return number_texts(column[rows], FIGURES)
        if isinstance(column, Sequence) and not isinstance(column, str):
            return list(map(text, column[rows]))
        return [text(column)] * (rows.stop - rows.start)

    for block, part in parts:
        columns = block.columns()
        for start in range(part.start, part.stop, _ROWS_AT_ONCE):
            rows = slice(start, min(start + _ROWS_AT_ONCE, part.stop))
            texts = (cells(column, rows) for column in columns)
            lines = map(",".join, zip(*texts, strict=True))
            yield ("\r\n".join(lines) + "\r\n").encode("utf-8", "backslashreplace")
