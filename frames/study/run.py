"""Running a study, and resuming one."""

import hashlib
import json
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from importlib.metadata import entry_points
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import Any

from frames.report.files import write_files
from frames.report.output_folder import STUDY_OUTPUT, require_writable
from frames.study.case import OUT_OF_MEMORY, Row, failed
from frames.study.errors import SchedulerLostError
from frames.study.executors import Pool, open_pool
from frames.study.file import read_study
from frames.study.output import label, study_files
from frames.study.worker import run_case
from stiffness.inputs.out_of_memory import is_out_of_memory
from stiffness.providers.hooks import GROUP

_Job = tuple[int, str]
_PATIENCE = 0.5
"""Seconds without an answer, after which the scheduler is looked at."""


def run_study(
    path: str | PathLike[str],
    folder: str | PathLike[str],
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> list[Row]:
    """Run every case of a study file, and write study.csv and study.png into `folder`.

    Args:
        path: The study file.
        folder: For the output. Cases that it already holds are not run again.
        workers: The number of local processes; by default one a core, up to 8.
        scheduler: The address of a Dask scheduler, in place of `workers`.
        progress: Called with the number of cases done and their total.

    Returns:
        The table's rows, with results in SI. A case that failed has the `status` "failed" and a `message`.

    Raises:
        InputError: The study is bad, or `folder` cannot take its files.
        ConnectionError: The scheduler was lost. The table is written first, as it is after a `MemoryError`.
    """
    study, store = read_study(Path(path)), Path(folder) / "cases"
    found: dict[int, list[Row]] = {}
    # A saved case is known by all that could change its result.
    versions = sorted({f"{e.dist.name} {e.dist.version}" for e in entry_points(group=GROUP) if e.dist})

    def name(job: str) -> str:
        return hashlib.sha256(f"{versions}{job}".encode()).hexdigest()[:32] + ".json"

    def done(number: int, rows: list[Row]) -> None:
        found[number] = rows
        if progress:
            progress(len(found), study.count)

    def jobs() -> Iterator[_Job]:
        for number, case in enumerate(study.cases(), 1):
            job = json.dumps({"document": study.document(case), "by": study.by}, default=str)
            if rows := _saved(store / name(job)):
                done(number, rows)
            else:
                yield number, job

    def write_table() -> list[Row]:
        table = [
            {"case": number, **{key: label(value) for key, value in case.items()}, **row}
            for number, case in enumerate(study.cases(), 1)
            for row in found.get(number, [failed("not run: the study was stopped")])
        ]
        STUDY_OUTPUT.write(folder, study_files(study, table))
        return table

    STUDY_OUTPUT.check(folder)
    require_writable(store)
    waiting = jobs()
    try:
        with open_pool(workers, scheduler) as pool:
            store.mkdir(parents=True, exist_ok=True)
            # An earlier study's table must not pass for this one's, should this one be interrupted.
            STUDY_OUTPUT.remove(store.parent, STUDY_OUTPUT.names)
            for (number, job), outcome in _completed(pool, waiting):
                if outcome["settled"]:
                    write_files(store, {name(job): json.dumps(outcome["rows"]).encode()})
                done(number, outcome["rows"])
    except Exception as error:
        if isinstance(error, SchedulerLostError) or is_out_of_memory(error):
            deque(waiting, maxlen=0)  # This finds the later cases that an earlier run saved.
            write_table()
            finished = f"{len(found)} of {study.count} cases are in {store.parent / 'study.csv'}"
            error.add_note(f"{finished}; run the study again to resume")
        raise
    return write_table()


def _completed(pool: Pool, jobs: Iterator[_Job]) -> Iterator[tuple[_Job, dict[str, Any]]]:
    running: dict[Future[dict[str, Any]], _Job] = {}
    while True:
        try:
            for job in islice(jobs, pool.queue - len(running)):
                running[pool.executor.submit(run_case, job[1])] = job
        except Exception:
            pool.check()
            raise
        if not running:
            return
        finished = wait(running, timeout=_PATIENCE, return_when=FIRST_COMPLETED).done
        # Answers first, so that none is dropped for the loss of the scheduler.
        for future in sorted(finished, key=lambda one: one.cancelled() or one.exception() is not None):
            try:
                outcome = future.result()
            except Exception as error:  # A lost Dask worker, or one without crackgrid.
                pool.check()
                cause = OUT_OF_MEMORY if is_out_of_memory(error) else f"it could not be run: {error!r}"
                outcome = {"rows": [failed(cause)], "settled": False}
            yield running.pop(future), outcome
        if running and not finished:
            pool.check()


def _saved(path: Path) -> list[Row] | None:
    """A case's rows from an earlier run; one that is missing or damaged is run again."""
    try:
        rows = json.loads(path.read_bytes())
        return rows if all({"status", "message"} <= row.keys() for row in rows) else None
    except (OSError, ValueError, TypeError, AttributeError):
        return None
