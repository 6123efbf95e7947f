"""Importing OpenSeesPy, locking the one model that it has in a process, and collecting what it prints."""

import atexit
import ctypes
import io
import platform
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, suppress
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from frames.solvers.errors import SolverError

_MODULE = "openseespy.opensees"


def _import_openseespy() -> Any:
    try:
        try:
            module = import_module(_MODULE)
        except RuntimeError:
            _preload_libraries()
            module = import_module(_MODULE)
    except (ImportError, OSError, RuntimeError) as error:
        raise ImportError(_import_failure(error), name=_MODULE) from error
    if sys.platform == "linux":
        atexit.register(_mute_exit_message)
    return module


def _preload_libraries() -> None:
    """Load the BLAS in the 3.7 wheel for Linux, which that wheel's own LAPACK cannot find."""
    spec = find_spec("openseespylinux")
    for folder in (spec and spec.submodule_search_locations) or ():
        for name in ("quadmath", "gfortran", "blas", "lapack"):
            for library in sorted(Path(folder, "lib").glob(f"lib{name}.so*")):
                ctypes.CDLL(str(library), ctypes.RTLD_GLOBAL)


def _import_failure(error: BaseException) -> str:
    # OpenSeesPy hides the loader's message behind a general one of its own.
    while error.__context__ is not None and isinstance(error, RuntimeError):
        error = error.__context__
    machine = f"Python {platform.python_version()}, {platform.system()} {platform.machine()}"
    return f"OpenSeesPy cannot be imported on {machine} ({' '.join(str(error).split())})"


def _mute_exit_message() -> None:
    """Keep "Process 0 Terminating", which OpenSees writes to `std::cerr` as Python ends, off the terminal.

    In C++, `cerr << (streambuf*) 0` is defined to make the stream ignore later writes. Python's own
    standard error is not affected.
    """
    with suppress(OSError, KeyError, ValueError, AttributeError):
        library = ctypes.CDLL(sys.modules["openseespylinux.opensees"].__file__)
        cerr = ctypes.c_char.in_dll(library, "_ZSt4cerr")
        library["_ZNSolsEPSt15basic_streambufIcSt11char_traitsIcEE"](ctypes.byref(cerr), None)


ops = _import_openseespy()
"""OpenSeesPy itself, loaded so that it also works with no system BLAS."""


def _find_domain_update() -> Callable[[], None] | None:
    """OpenSees's `Domain::update`, which lets the elements follow their nodes. No command runs it alone."""
    try:
        library = ctypes.PyDLL(sys.modules["openseespylinux.opensees"].__file__)
        domain, update = library["_Z14ops_getdomain_v"], library["_ZN6Domain6updateEv"]
    except (OSError, KeyError, AttributeError):
        return None
    domain.restype, update.argtypes, update.restype = ctypes.c_void_p, [ctypes.c_void_p], None
    return lambda: update(domain())


update_elements = _find_domain_update()
"""Makes the elements follow their nodes; None where the library does not export `Domain::update`.

`updateElementDomain` is no substitute: it builds the elements anew.
"""

LOCK = threading.RLock()
"""OpenSees has one model a process. Whoever builds, solves or reads it holds this."""


@contextmanager
def using_opensees() -> Iterator[io.StringIO]:
    """Hold the lock and collect what OpenSees prints.

    An `OpenSeesError` has no useful text, so it becomes a `SolverError` that quotes what was printed.
    """
    messages = io.StringIO()
    with LOCK, redirect_stderr(messages):
        try:
            yield messages
        except ops.OpenSeesError:
            raise SolverError(f"OpenSees refused a command{printed_excerpt(messages)}") from None


def printed_excerpt(messages: io.StringIO) -> str:
    """The start of what OpenSees printed, to end a message with."""
    text = " ".join(messages.getvalue()[:1000].split())[:300]
    return f" (OpenSees: {text})" if text else ""
