"""Solving a user's model again, from the unloaded state."""

import io
import re
from collections.abc import Callable

import numpy as np

from adapters.opensees.openseespy_access import ops, quoted
from adapters.opensees.supports_and_ties import Supports
from frames.solvers.errors import SolverError
from stiffness.inputs.errors import InputError

# Force-based elements feel their loads only in the second iteration. Longer runs are for nonlinear parts.
_ITERATIONS = (2, 4, 10, 40)
# Transformation ignores, in silence, a tie on a node that has another or is fixed. Lagrange is not the way
# out: in 3.7 it ends the process on a tie of fewer than six degrees of freedom.
_EXACT: tuple[str | float, ...] = ("Transformation",)
_PENALTY = ("Auto", "-autoPenalty", 5.0)
_EQUATIONS = ("Lagrange",)
"""Transformation ignores an `equationConstraint` too, which only 3.8 has."""
_DROPPED = re.compile(r"[^\n]*(addLoad|load type unknown)[^\n]*")


class Analysis:
    """Remembers what it took last time, since every solve of one model is much the same."""

    def __init__(self, supports: Supports) -> None:
        self._supports = supports
        self._handlers = [_EXACT, _PENALTY] if len(supports.ties) else [_EXACT]
        if supports.equations:
            self._handlers = [_EQUATIONS, _PENALTY]
        self._iterations = _ITERATIONS[0]

    def run(self, time: float, energy: Callable[[], float], messages: io.StringIO) -> None:
        """Solve at `time`. `energy` gives the scale of the strain energy, for loads that move no node."""
        try:
            broken = None
            for handler in self._handlers:
                if self._converges(handler, time, energy) and not (broken := self._supports.broken_tie()):
                    self._handlers.sort(key=lambda other: other != handler)
                    break
            else:
                if broken:
                    raise InputError(
                        f"OpenSees does not keep its tie to node {broken[1]}; if the tie was added after an "
                        "analysis, add it before the first: stages of construction cannot be cracked",
                        f"node {broken[0]}",
                    )
                raise SolverError(
                    "OpenSees could not solve the model; look for a mechanism, such as a node that releases "
                    f"leave free to turn, or a nonlinear part that fails{quoted(messages)}"
                )
        finally:
            # Ours, left in place, would add the whole load again at the user's next `analyze`.
            ops.wipeAnalysis()
        if dropped := _DROPPED.search(messages.getvalue()):
            raise InputError(f"an element drops its load (OpenSees: {dropped[0].strip()}); apply it at nodes")

    def _converges(self, handler: tuple[str | float, ...], time: float, energy: Callable[[], float]) -> bool:
        # OpenSees's own tests need a tolerance in the user's units, or stop before an element load is felt.
        for count in _ITERATIONS[_ITERATIONS.index(self._iterations) :]:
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
            if work[-1] <= 1e-12 * work.max() or work[-1] <= 1e-12 * energy():
                self._iterations = count
                return True
        return False
