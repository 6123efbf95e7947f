"""The progress bar, which shows what the library reports through `stiffness.inputs.progress`."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
from rich.table import Column

from stiffness.inputs.progress import LOGGER


class _Bar(logging.Handler):
    """A logging handler that draws progress on one line, and wipes it at the end."""

    def __init__(self, terminal: Console) -> None:
        super().__init__()
        rest_of_line = Column(no_wrap=True, overflow="ellipsis", ratio=1)
        self.display = Progress(
            TextColumn("{task.description}", markup=False),
            BarColumn(bar_width=16),
            TextColumn("{task.fields[count]}"),
            TimeElapsedColumn(),
            TextColumn("{task.fields[step]}", markup=False, table_column=rest_of_line),
            console=terminal,
            transient=True,
            expand=True,
            refresh_per_second=4,
            redirect_stdout=False,
        )
        self._task = self.display.add_task("Working", total=None, count="", step="")

    def emit(self, record: logging.LogRecord) -> None:
        if hasattr(record, "announcement") or record.levelno >= logging.WARNING:
            self.display.console.print(record.getMessage(), soft_wrap=True)
            return
        if hasattr(record, "progress"):
            label, done, total = record.progress
            count = f"{done}/{total}"
            self.display.update(
                self._task, description=label, completed=done, total=total, count=count, step=""
            )
        else:
            self.display.update(self._task, step=record.getMessage())
        self.display.start()


@contextmanager
def progress_bar(stream: Console) -> Iterator[None]:
    """Show progress within the block, if `stream` is a terminal that can redraw a line."""
    if not stream.file.isatty() or stream.is_dumb_terminal:
        yield
        return
    bar, level = _Bar(stream), LOGGER.level
    LOGGER.addHandler(bar)
    LOGGER.setLevel(logging.DEBUG)
    try:
        yield
    finally:
        clear_progress()
        LOGGER.removeHandler(bar)
        LOGGER.setLevel(level)


def clear_progress() -> None:
    """Wipe the bar, before results are printed."""
    for handler in LOGGER.handlers:
        if isinstance(handler, _Bar):
            handler.display.stop()
