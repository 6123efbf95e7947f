"""The pools in which a study's cases run: local processes, or a Dask cluster."""

import os
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module

from frames.study.errors import SchedulerLostError
from stiffness.inputs.errors import InputError

MAX_WORKERS = 256


@dataclass(frozen=True)
class Pool:
    """An executor of cases, with what a study must know to keep it busy."""

    executor: Executor
    queue: int
    """How many cases to keep in its queue."""
    check: Callable[[], None] = lambda: None
    """Raises `SchedulerLostError` if no more answers can come."""


@contextmanager
def open_pool(workers: int | None, scheduler: str | None) -> Iterator[Pool]:
    """Open a pool of this many local `workers`, or one on the Dask `scheduler` at this address."""
    if scheduler is not None and workers is not None:
        raise InputError("give either workers or a scheduler, not both", "workers")
    if scheduler is not None:
        yield from _dask(scheduler)
        return
    count = min(os.cpu_count() or 1, 8) if workers is None else workers
    if isinstance(count, bool) or not isinstance(count, int) or not 1 <= count <= MAX_WORKERS:
        raise InputError(f"must be a whole number from 1 to {MAX_WORKERS}", "workers")
    pool = ThreadPoolExecutor(count)
    try:
        yield Pool(pool, count)
    finally:
        pool.shutdown(cancel_futures=True)


def _dask(address: str) -> Iterator[Pool]:
    """Yield one pool on a Dask scheduler, and close its client afterwards."""
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise InputError("needs Dask: install crackgrid with its `cluster` extra", "scheduler") from None
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"no Dask scheduler answers at {address} ({error})", "scheduler") from None

    def check() -> None:
        if client.status != "running":
            raise SchedulerLostError(f"the Dask scheduler at {address} was lost")

    with client:
        try:
            threads = sum(client.nthreads().values())
        except OSError:
            raise SchedulerLostError(f"the Dask scheduler at {address} was lost") from None
        if not threads:
            warnings.warn("the scheduler has no workers yet; the study waits for them", stacklevel=2)
        yield Pool(client.get_executor(pure=False), max(2 * threads, 64), check)
