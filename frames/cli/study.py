"""`crackgrid study`: running a study, and saying how its cases ended."""

import logging
from functools import partial
from pathlib import Path

import typer

from frames.cli.progress import clear_progress
from frames.cli.terminal import SCHEDULER_LOST, say, warn
from frames.results.errors import AnalysisError
from frames.study import run_study
from frames.study.case import OUT_OF_MEMORY
from frames.study.errors import SchedulerLostError
from stiffness.inputs.progress import advance

_MOST_FAILURES_SHOWN = 10


def show_study(path: Path, out: Path, workers: int | None, scheduler: str | None) -> None:
    """Run a study and print its counts. It ends in an error if memory ran out, or no case has a result."""
    # Dask logs a traceback for each connection that it loses, until the process ends.
    for name in ("distributed.client", "distributed.batched", "distributed.core", "distributed.comm"):
        logging.getLogger(name).disabled = True
    try:
        rows = run_study(path, out, workers=workers, scheduler=scheduler, progress=partial(advance, "Cases"))
    except SchedulerLostError as error:
        clear_progress()
        say("; ".join([str(error), *error.__notes__]))
        raise typer.Exit(SCHEDULER_LOST) from None
    clear_progress()
    failures = {row["case"]: row["message"] for row in rows if row["status"] == "failed"}
    warned = {row["case"] for row in rows if row["status"] == "ok" and row["message"]}
    faults = [(case, message) for case, message in failures.items() if message != OUT_OF_MEMORY]
    warn(f"case {case} failed: {message}" for case, message in faults[:_MOST_FAILURES_SHOWN])
    print(
        f"{rows[-1]['case']} cases, {len(failures)} failed, {len(warned)} with warnings: {out / 'study.csv'}"
    )
    if out_of_memory := len(failures) - len(faults):
        lack = MemoryError()
        lack.add_note(f"{out_of_memory} of the cases did not fit; run the study again to resume")
        raise lack
    if not any(row["status"] == "ok" for row in rows):
        raise AnalysisError("no case has a result")
