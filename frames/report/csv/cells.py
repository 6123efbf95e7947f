"""The text of CSV cells, written so that a spreadsheet neither runs nor converts it."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

Cell = str | float | None

FIGURES = 8
"""The most significant figures of a number in a CSV file."""

_DATE = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\W*\d.*"
_CONVERTED_WORD = re.compile(rf"true|false|{_DATE}", re.IGNORECASE)
_NEEDS_QUOTES = re.compile('[",\r\n]')
_WHOLE_NUMBER = re.compile(r"0|[1-9][0-9]{0,10}")
_BEFORE_INNER_FORMULA = re.compile(r"(?<=[;\t\r\n])(?=\s*[=+@-])")
"""Where the list separator is a semicolon, a spreadsheet starts a new cell after one."""


def csv_bytes(header: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """A whole CSV file. It has a byte-order mark, without which Excel does not read UTF-8."""
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(map(_safe_text, header))
    writer.writerows(map(_safe_text, row) for row in rows)
    return stream.getvalue().encode("utf-8-sig", "backslashreplace")


def csv_text(cell: Cell) -> str:
    """One cell as it stands in a line of a CSV file."""
    text = _safe_text(cell)
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text


def _safe_text(value: Cell) -> str:
    """A cell's text, with an apostrophe before what a spreadsheet would run, or read as a date or number."""
    if value is None or value == "":
        return ""
    if not isinstance(value, str):
        # Adding 0 turns -0.0 into 0.0.
        return f"{value + 0:.{FIGURES}g}"
    is_plain_word = value[0].isalpha() and not _CONVERTED_WORD.fullmatch(value)
    if not (is_plain_word or _WHOLE_NUMBER.fullmatch(value)):
        value = f"'{value}"
    return _BEFORE_INNER_FORMULA.sub("'", value)
