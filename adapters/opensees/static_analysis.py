"""The static analysis that solves a user's model again, from the unloaded state."""

import io
import re
from collections.abc import Callable

import numpy as np

from adapters.opensees.openseespy_access import ops, printed_excerpt
from adapters.opensees.supports_and_ties import SupportsAndTies
from frames.solvers.errors import SolverError
from stiffness.inputs.errors import InputError

# Force-based elements feel their loads only in the second iteration. Longer runs are for nonlinear parts.
_ITERATION_COUNTS = (2, 4, 10, 40)
_WORK_TOLERANCE = 1e-12
"""The unbalanced work that may be left, as a share of the largest iteration's or of the strain energy."""

_Handler = tuple[str | float, ...]
"""The arguments of `constraints`, which choose how OpenSees enforces supports and ties."""
# Transformation ignores, in silence, a tie on a node that has another or is fixed. Lagrange is not the way
# out: in 3.7 it ends the process on a tie of fewer than six degrees of freedom.
_TRANSFORMATION: _Handler = ("Transformation",)
_PENALTY: _Handler = ("Auto", "-autoPenalty", 5.0)
# Transformation ignores an `equationConstraint` too, which only 3.8 has.
_LAGRANGE: _Handler = ("Lagrange",)

_DROPPED_LOAD_MESSAGE = re.compile(r"[^\n]*(addLoad|load type unknown)[^\n]*")


class StaticAnalysis:
    """Solves one model many times, starting from the handler and the iteration count that worked last."""

    def __init__(self, supports: SupportsAndTies) -> None:
        self._supports = supports
        if supports.equations:
            self._handlers = [_LAGRANGE, _PENALTY]
        elif len(supports.ties):
            self._handlers = [_TRANSFORMATION, _PENALTY]
        else:
            self._handlers = [_TRANSFORMATION]
        self._iterations = _ITERATION_COUNTS[0]

    def run(self, time: float, energy: Callable[[], float], messages: io.StringIO) -> None:
        """Solve the model, and refuse it if an element has dropped a load.

        Args:
            time: The time at which the load patterns are taken.
            energy: Gives the scale of the strain energy, for loads that move no node.
            messages: Collects what OpenSees prints.
        """
        try:
            self._try_handlers(time, energy, messages)
        finally:
            # This analysis, left in place, would add the whole load again at the user's next `analyze`.
            ops.wipeAnalysis()
        if dropped := _DROPPED_LOAD_MESSAGE.search(messages.getvalue()):
            raise InputError(f"an element drops its load (OpenSees: {dropped[0].strip()}); apply it at nodes")

    def _try_handlers(self, time: float, energy: Callable[[], float], messages: io.StringIO) -> None:
        """Solve with the first constraint handler that converges and keeps every tie."""
        broken_tie = None
        for handler in self._handlers:
            if not self._converges(handler, time, energy):
                continue
            broken_tie = self._supports.broken_tie()
            if broken_tie is None:
                self._handlers.remove(handler)
                self._handlers.insert(0, handler)
                return
        if broken_tie is not None:
            node, retained = broken_tie
            raise InputError(
                f"OpenSees does not keep its tie to node {retained}; if the tie was added after an "
                "analysis, add it before the first: stages of construction cannot be cracked",
                f"node {node}",
            )
        raise SolverError(
            "OpenSees could not solve the model; look for a mechanism, such as a node that releases "
            f"leave free to turn, or a nonlinear part that fails{printed_excerpt(messages)}"
        )

    def _converges(self, handler: _Handler, time: float, energy: Callable[[], float]) -> bool:
        # OpenSees's own tests need a tolerance in the user's units, or stop before an element load is felt.
        for count in _ITERATION_COUNTS[_ITERATION_COUNTS.index(self._iterations) :]:
            ops.wipeAnalysis()
            ops.reset()
            ops.constraints(*handler)
            ops.numberer("Plain")
            ops.system("UmfPack")
            ops.test("FixedNumIter", count)
            ops.algorithm("Newton")
            ops.integrator("LoadControl", time)
            ops.analysis("Static")
            if ops.analyze(1) != 0:
                return False
            # Each iteration's movement times the forces that it left unbalanced.
            work = np.abs(ops.testNorms()[:count])
            if not np.isfinite(work).all():
                return False
            if work[-1] <= _WORK_TOLERANCE * work.max() or work[-1] <= _WORK_TOLERANCE * energy():
                self._iterations = count
                return True
        return False
