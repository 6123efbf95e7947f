"""Messages, progress and exit statuses. Only results go to standard output."""

import json
import os
import sys
import traceback
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

import typer
from rich import box
from rich.console import Console
from rich.table import Table

from frames.report.tables.rounding import number

if TYPE_CHECKING:
    from stiffness.inputs.notices import Notice

# Exit statuses.
BAD_INPUT = 2
NO_RESULT = 3
CHECK_FAILED = 4
OUT_OF_MEMORY = 5
SCHEDULER_LOST = 6

_PREFIXES = {"serious": "serious warning", "warning": "warning", "info": "note"}


def console(*, stderr: bool = False) -> Console:
    """A console that prints users' names as they are, never as markup, and does not wrap into a pipe."""
    stream = sys.stderr if stderr else sys.stdout
    return Console(
        file=stream, markup=False, highlight=False, emoji=False, width=None if stream.isatty() else 200
    )


def say(text: str) -> None:
    """Print a message on standard error."""
    console(stderr=True).print(text, soft_wrap=True)


def warn(notices: Iterable["Notice | str"]) -> None:
    """Print each notice on a line that begins with its severity. A plain string is a warning."""
    for notice in notices:
        severity, text = ("warning", notice) if isinstance(notice, str) else (notice.severity, notice.text)
        say(f"{_PREFIXES[severity]}: {text}")


def print_json(document: object) -> None:
    print(json.dumps(document, allow_nan=False))


def print_table(title: str, headings: Sequence[str], rows: Iterable[Sequence[str | float | None]]) -> None:
    """Print a table on standard output, with its numbers rounded and set to the right."""
    table, body = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False), list(rows)
    for i, heading in enumerate(headings):
        numeric = any(isinstance(row[i], int | float) for row in body)
        table.add_column(heading, justify="right" if numeric else "left", overflow="fold")
    for row in body:
        table.add_row(*(cell if isinstance(cell, str) else number(cell) for cell in row))
    out = console()
    out.print(title, style="bold", soft_wrap=True)
    out.print(table)
    out.print()


@contextmanager
def guarded(source: object = None) -> Iterator[None]:
    """Show progress, and turn a user's mistake or a lack of memory into a message and an exit status."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        from frames.cli.progress import progress_bar

        with progress_bar(console(stderr=True)), warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: warn([str(message)])
            yield
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        raise typer.Exit(1) from None
    except Exception as error:
        # The arrays of the work that failed are still held by its frames.
        traceback.clear_frames(error.__traceback__)
        if (ending := _ending(error, source)) is None:
            raise
        message, status = ending
        say(message)
        raise typer.Exit(status) from None


def _ending(error: Exception, source: object) -> tuple[str, int] | None:
    """The message and the exit status; None for a fault of the program, which keeps its traceback."""
    from frames.results.errors import AnalysisError
    from frames.solvers.errors import SolverError
    from stiffness.inputs.errors import InputError
    from stiffness.inputs.out_of_memory import is_out_of_memory

    prefix = "" if source is None or str(source) in str(error) else f"{source}: "
    if is_out_of_memory(error):
        cure = "use a coarser mesh, fewer combinations or workers, or a machine with more"
        return "; ".join([f"{prefix}out of memory", cure, *getattr(error, "__notes__", ())]), OUT_OF_MEMORY
    if isinstance(error, InputError | SolverError | AnalysisError):
        message = "\n".join(prefix + line for line in str(error).splitlines())
        return message, NO_RESULT if isinstance(error, AnalysisError) else BAD_INPUT
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}" if error.filename else str(error), BAD_INPUT
    return None
