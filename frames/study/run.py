"""Running a study, and resuming one."""

import json
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from itertools import islice
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from frames.report.output_folder import STUDY_OUTPUT, require_writable
from frames.study.case import OUT_OF_MEMORY, Answer, Row, failed
from frames.study.code_digest import code_digest
from frames.study.errors import SchedulerLostError
from frames.study.executors import Pool, open_pool
from frames.study.saved_cases import SavedCases
from frames.study.study_file import Study, read_study
from frames.study.table_and_plot import label, study_files
from frames.study.worker import run_case
from stiffness.inputs.out_of_memory import is_out_of_memory

_SCHEDULER_POLL_SECONDS = 0.5
"""After this long without an answer, the connection to the scheduler is checked."""
_OTHER_CODE = (
    "a worker runs other code than this process, so its cases are in the table but are not saved for "
    "resuming; install the same crackgrid and the same plugins everywhere"
)


class _Job(NamedTuple):
    """A case that waits to be run."""

    number: int
    text: str
    """The arguments of `analyse_case`, as JSON."""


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
        folder: The output folder. Cases that the same code has saved there are not run again.
        workers: The number of local processes; by default one a core, up to 8.
        scheduler: The address of a Dask scheduler, in place of `workers`.
        progress: A function that is called with the number of cases done and their total.

    Returns:
        The table's rows, with results in SI. A case that failed has the `status` "failed" and a `message`.

    Raises:
        InputError: The study is bad, or `folder` cannot take its files.
        ConnectionError: The scheduler was lost. The table is written first, as it is after a `MemoryError`.
    """
    study = read_study(Path(path))
    run = _StudyRun(study, Path(folder), progress)
    STUDY_OUTPUT.check(folder)
    require_writable(run.saved.folder)
    waiting = run.unsaved_jobs()
    try:
        with open_pool(workers, scheduler) as pool:
            run.saved.folder.mkdir(parents=True, exist_ok=True)
            # An earlier study's table must not pass for this one's, should this one be interrupted.
            STUDY_OUTPUT.remove(run.folder, STUDY_OUTPUT.names)
            for job, answer in _completed(pool, waiting):
                run.take(job, answer)
    except Exception as error:
        if isinstance(error, SchedulerLostError) or is_out_of_memory(error):
            deque(waiting, maxlen=0)  # This finds the later cases that an earlier run saved.
            run.write_table()
            finished = f"{len(run.rows)} of {study.count} cases are in {run.folder / 'study.csv'}"
            error.add_note(f"{finished}; run the study again to resume")
        raise
    return run.write_table()


class _StudyRun:
    """The cases of a study that are finished so far, in this run or in an earlier one."""

    def __init__(self, study: Study, folder: Path, progress: Callable[[int, int], object] | None) -> None:
        self.folder = folder
        self.saved = SavedCases(folder / "cases", code_digest())
        self.rows: dict[int, list[Row]] = {}
        """The rows of each finished case, by its number."""
        self._study = study
        self._progress = progress

    def unsaved_jobs(self) -> Iterator[_Job]:
        """The cases that must be run. Saved ones are counted as finished on the way."""
        for number, case in enumerate(self._study.cases(), 1):
            text = json.dumps({"document": self._study.document(case), "by": self._study.by}, default=str)
            if rows := self.saved.rows(text):
                self._finish(number, rows)
            else:
                yield _Job(number, text)

    def take(self, job: _Job, answer: Answer) -> None:
        """Count a case as finished, and save it unless another try, or this code, might end otherwise."""
        if answer["settled"] and answer.get("code") == self.saved.code:
            self.saved.save(job.text, answer["rows"])
        elif answer["settled"]:
            warnings.warn(_OTHER_CODE, stacklevel=3)
        self._finish(job.number, answer["rows"])

    def write_table(self) -> list[Row]:
        """Write the table and its plot, and return the table's rows."""
        not_run = [failed("not run: the study was stopped")]
        table = []
        for number, case in enumerate(self._study.cases(), 1):
            varied = {key: label(value) for key, value in case.items()}
            table += [{"case": number, **varied, **row} for row in self.rows.get(number, not_run)]
        STUDY_OUTPUT.write(self.folder, study_files(self._study, table))
        return table

    def _finish(self, number: int, rows: list[Row]) -> None:
        self.rows[number] = rows
        if self._progress:
            self._progress(len(self.rows), self._study.count)


def _completed(pool: Pool, jobs: Iterator[_Job]) -> Iterator[tuple[_Job, Answer]]:
    """Each job with its answer, as they finish. The pool's queue is kept full."""
    running: dict[Future[Answer], _Job] = {}
    while True:
        try:
            for job in islice(jobs, pool.queue - len(running)):
                running[pool.executor.submit(run_case, job.text)] = job
        except Exception:
            pool.check()
            raise
        if not running:
            return
        finished = wait(running, timeout=_SCHEDULER_POLL_SECONDS, return_when=FIRST_COMPLETED).done
        # Answers first, so that none is dropped for the loss of the scheduler.
        for future in sorted(finished, key=_has_no_answer):
            try:
                answer = future.result()
            except Exception as error:  # A lost Dask worker, or one without crackgrid.
                pool.check()
                cause = OUT_OF_MEMORY if is_out_of_memory(error) else f"it could not be run: {error!r}"
                answer = {"rows": [failed(cause)], "settled": False}
            yield running.pop(future), answer
        if running and not finished:
            pool.check()


def _has_no_answer(future: Future[Answer]) -> bool:
    return future.cancelled() or future.exception() is not None
