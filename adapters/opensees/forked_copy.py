"""A copy of OpenSees's model to work on: an object that lives in a forked process.

OpenSees holds one model a process and cannot copy it. A solve resets the model's history, writes to its
recorders and replaces its analysis, and none of those can be read back.
"""

import gc
import os
import signal
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from typing import Any, NoReturn

from adapters.opensees.openseespy_access import LOCK, ops, update_elements
from frames.solvers.errors import SolverError

AVAILABLE = sys.platform == "linux" and update_elements is not None
"""Whether a copy can be made. Windows cannot fork, and macOS's system libraries are not safe after a fork."""


class Forked:
    """An object that `make` builds in a forked process, and whose methods are called through a pipe."""

    def __init__(self, make: Callable[[], object]) -> None:
        self._pipe, child_pipe = Pipe()
        # Python warns of other threads, whose locks the copy inherits. It takes none but the one held here.
        with LOCK, warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            try:
                self._process = os.fork()
            except OSError as error:
                raise SolverError(f"the model could not be copied for the run ({error})") from None
            if not self._process:
                _serve(child_pipe, make)
        child_pipe.close()
        try:
            self._answer()
        except BaseException:
            self.close()
            raise

    def call(self, method: str, *arguments: object) -> Any:
        """Run a method of the object in the other process, and give its result or raise its error."""
        self._pipe.send((method, arguments))
        return self._answer()

    def close(self) -> None:
        if not self._pipe.closed:
            self._pipe.close()
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(self._process, signal.SIGKILL)
                os.waitpid(self._process, 0)

    def _answer(self) -> Any:
        try:
            value, error = self._pipe.recv()
        except (EOFError, ConnectionError):
            raise SolverError("OpenSees crashed while it solved a copy of the model") from None
        if error is not None:
            raise error
        return value


def _serve(pipe: Connection, make: Callable[[], object]) -> NoReturn:
    """In the forked process: build the object, and answer each call with a value and an error or None."""
    try:
        _isolate(pipe.fileno())
        try:
            served = make()
        except Exception as error:
            pipe.send((None, error))
        else:
            pipe.send((None, None))
            while True:
                method, arguments = pipe.recv()
                try:
                    pipe.send((getattr(served, method)(*arguments), None))
                except Exception as error:
                    pipe.send((None, error))
    finally:
        os._exit(0)


def _isolate(kept_descriptor: int) -> None:
    """Cut this process off from the user's files, so that nothing is written to them twice."""
    import resource  # Windows has none.

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    gc.freeze()
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in set(map(int, os.listdir("/proc/self/fd"))) - {kept_descriptor, nowhere}:
        os.dup2(nowhere, descriptor)
    # A recorder writes as it is removed, and may open its file to do so.
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (0, limits[1]))
    ops.remove("recorders")
    resource.setrlimit(resource.RLIMIT_NOFILE, limits)
