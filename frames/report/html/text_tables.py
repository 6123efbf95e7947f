"""A table of the report, as the template takes it. The template escapes the text of its cells."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

from markupsafe import Markup

PRINTED_ROWS = 60
"""The most rows of one table that are printed."""
SHOWN_ROWS = 600
"""The most rows that the screen shows of a table whose whole is in another file."""

Cell = str | float | None


@dataclass(frozen=True)
class ReportTable:
    """A table of the report.

    Attributes:
        title: The caption above the table.
        header: The heading of each column.
        rows: The rows that are shown.
        total: The number of rows, with those that were cut off.
        note: A remark on how to read the table.
        whole: The name of the file that has all the rows, or "" if there is none.
    """

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    total: int
    note: str = ""
    whole: str = ""

    @property
    def numeric(self) -> list[bool]:
        """Whether each column holds figures, which stand to the right."""
        return [
            any(isinstance(row[i], int | float | Figure) for row in self.rows)
            for i in range(len(self.header))
        ]


class Figure(Markup):
    """A number that is text already, or has a mark with it."""


def table(
    title: str, header: Sequence[str], rows: Iterable[Sequence[Cell]], note: str = "", whole: str = ""
) -> ReportTable:
    """A table without the columns that are empty. If there is a `whole` file, a long table is cut off."""
    all_rows = list(rows)
    filled = [i for i in range(len(header)) if any(row[i] not in (None, "") for row in all_rows)]
    shown = [[row[i] for i in filled] for row in islice(all_rows, SHOWN_ROWS if whole else None)]
    return ReportTable(title, [header[i] for i in filled], shown, len(all_rows), note, whole)
