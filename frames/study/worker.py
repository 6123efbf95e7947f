"""A process that analyses cases, a line of JSON in and a line out, until its input closes.

Every thread that runs cases, here or on a Dask worker, has one of its own. OpenSees holds one model a
process, and a case that ends its process must take no other case, and no Dask worker, with it.
"""

import json
import os
import subprocess
import sys
import threading
import weakref
from contextlib import suppress

from frames.study.case import Answer, analyse_case, failed
from frames.study.code_digest import code_digest

_threads = threading.local()


def run_case(job: str) -> Answer:
    """The answer to one job, from this thread's process."""
    if not hasattr(_threads, "worker") or _threads.worker.process.poll() is not None:
        _threads.worker = _Worker()
    process = _threads.worker.process
    with suppress(OSError, ValueError):
        process.stdin.write(job + "\n")
        process.stdin.flush()
        return dict(json.loads(process.stdout.readline()))
    del _threads.worker
    return {"rows": [failed(f"its worker process ended, with status {process.wait()}")], "settled": False}


class _Worker:
    """A worker process, which is stopped when its thread no longer holds it."""

    def __init__(self) -> None:
        # Cases run side by side, so threads within one would only compete.
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
            "OPENBLAS_NUM_THREADS": "1",
        }
        command = [sys.executable, "-P", "-c", f"from {__name__} import serve; serve()"]
        self.process = subprocess.Popen(
            command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
        )
        weakref.finalize(self, _stop, self.process)


def _stop(process: "subprocess.Popen[str]") -> None:
    process.kill()
    with suppress(OSError, ValueError):
        process.communicate()


def serve() -> None:
    """Answer each job that comes on standard input. This is the worker process's main function."""
    code = code_digest()
    # Whatever a solver or a plugin prints must stay out of the answers.
    with os.fdopen(os.dup(1), "w") as answers, suppress(KeyboardInterrupt):
        os.dup2(2, 1)
        for line in sys.stdin:
            answer = analyse_case(**json.loads(line)) | {"code": code}
            with suppress(BrokenPipeError):
                print(json.dumps(answer), file=answers, flush=True)
