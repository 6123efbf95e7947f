"""The OpenSees solver: a grillage is built once, and then solved with any loads and stiffness."""

import sys

import numpy as np

from adapters.opensees.openseespy_access import LOCK, ops, printed_excerpt, using_opensees
from frames.solvers.contract import Grid, GridSession
from frames.solvers.errors import SolverError
from stiffness.inputs.arrays import Array

_SUPPORTS_PATTERN, _LOADS_PATTERN = 1, 2

# MUMPS is the fastest by half, and only known to be in the Linux wheels. Its ordering is pinned to
# approximate minimum fill, since some of those that it might choose can end the process.
_SYSTEM = ("Mumps", "-ICNTL7", 2, "-ICNTL14", 100) if sys.platform == "linux" else ("UmfPack",)


class OpenSeesSession(GridSession):
    """One grillage in OpenSees. Until it is closed, a session in another thread waits its turn."""

    def __init__(self, grid: Grid) -> None:
        _check_grid(grid)
        self._grid, self._open, self._has_solution = grid, False, False
        self._loads = np.zeros(grid.fixed.shape)
        self._stiffness = np.ones((len(grid.elements), 2))
        LOCK.acquire()
        try:
            with using_opensees():
                _require_empty()
                self._open = True
                _build(grid)
        except BaseException:
            if self._open:
                ops.wipe()
            LOCK.release()
            raise

    def set_loads(self, loads: Array) -> None:
        self._require_open()
        if loads.shape != self._loads.shape or not np.isfinite(loads).all():
            raise SolverError("the loads must be three finite numbers for each node")
        loads = np.where(self._grid.fixed, 0.0, loads)
        if np.array_equal(loads, self._loads):
            return
        self._loads = loads
        loaded = np.flatnonzero(loads.any(axis=1))
        with using_opensees():
            ops.remove("loadPattern", _LOADS_PATTERN)
            ops.pattern("Plain", _LOADS_PATTERN, 1)
            for node, fz, mx, my in zip((loaded + 1).tolist(), *loads[loaded].T.tolist(), strict=True):
                ops.load(node, 0.0, 0.0, fz, mx, my, 0.0)

    def set_stiffness(self, EI: Array, GJ: Array) -> None:
        self._require_open()
        stiffness = np.column_stack([EI, GJ]).astype(float)
        if stiffness.shape != self._stiffness.shape or not (np.isfinite(stiffness) & (stiffness >= 0)).all():
            raise SolverError("EI and GJ must be finite and not negative, one of each for each element")
        # The parameters are numbered from 1, in the order of this array's flat index.
        changed = np.flatnonzero(stiffness != self._stiffness)
        with using_opensees():
            for parameter, value in zip(
                (changed + 1).tolist(), stiffness.flat[changed].tolist(), strict=True
            ):
                ops.updateParameter(parameter, value)
        self._stiffness = stiffness

    def solve(self) -> None:
        self._require_open()
        self._has_solution = False
        if self._grid.fixed.all():
            return
        with using_opensees() as messages:
            ops.reset()
            if ops.analyze(1) != 0:
                raise SolverError(
                    "the equations are singular or too ill-conditioned to solve; look for very short "
                    "members, or stiffnesses that differ by many orders of magnitude"
                    + printed_excerpt(messages)
                )
        self._has_solution = True

    def end_forces(self) -> Array:
        self._require_open()
        count = len(self._grid.elements)
        if not self._has_solution:
            return np.zeros((count, 3))
        basic = np.array([ops.eleResponse(tag, "basicForce") for tag in range(1, count + 1)])
        # The last three basic forces are My at each end, and the torque.
        return np.asarray(basic.reshape(count, 6)[:, 3:] * [1, -1, 1])

    def displacements(self) -> Array:
        self._require_open()
        if not self._has_solution:
            return np.zeros(self._loads.shape)
        return np.array([ops.nodeDisp(tag) for tag in range(1, len(self._loads) + 1)])[:, 2:5]

    def close(self) -> None:
        if self._open:
            self._open = False
            ops.wipe()
            LOCK.release()

    def _require_open(self) -> None:
        if not self._open:
            raise SolverError("this grid has been closed")


def _check_grid(grid: Grid) -> None:
    """Refuse a doubtful grid before OpenSees sees it: an element of no length would end the process."""
    if not (np.isfinite(grid.coordinates).all() and np.isfinite(grid.springs).all()):
        raise SolverError("the grid has a coordinate or a spring that is not finite")
    if ((grid.elements < 0) | (grid.elements >= len(grid.coordinates))).any():
        raise SolverError("the grid has an element whose node does not exist")
    spans = np.diff(grid.coordinates[grid.elements], axis=1)[:, 0]
    lengths = np.hypot(*spans.T)
    # Within these limits, the square of a length neither underflows nor overflows.
    if len(bad := np.flatnonzero((lengths < 1e-100) | (lengths > 1e100))):
        raise SolverError(f"element {bad[0]} of the grid has a length of {lengths[bad[0]]:g} m")


def _require_empty() -> None:
    if ops.getNodeTags() or ops.getPatterns() or ops.getCrdTransfTags():
        raise SolverError(
            'OpenSees already holds a model, and this run would wipe it; run with solver="scipy", '
            "or call ops.wipe() first"
        )


def _build(grid: Grid) -> None:
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    for tag, (x, y) in enumerate(grid.coordinates.astype(float).tolist(), 1):
        ops.node(tag, x, y, 0.0)
    _add_beams(grid)
    ground_node_count = _add_springs(grid)
    ops.timeSeries("Constant", 1)
    _add_supports(grid, ground_node_count)
    ops.pattern("Plain", _LOADS_PATTERN, 1)
    _define_analysis()


def _add_beams(grid: Grid) -> None:
    """Add elements with E = G = 1, so that their Iy and J are their stiffnesses."""
    codes = [0] * len(grid.elements) if grid.hinges is None else (grid.hinges @ [1, 2]).tolist()
    for tag, ((first, second), code) in enumerate(zip((grid.elements + 1).tolist(), codes, strict=True), 1):
        release = ("-releasey", code) if code else ()
        ops.element("elasticBeamColumn", tag, first, second, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 1, *release)
        # Parameter objects are used because setParameter leaks memory in 3.7.
        ops.parameter(2 * tag - 1, "element", tag, "Iy")
        ops.parameter(2 * tag, "element", tag, "J")


def _add_supports(grid: Grid, ground_node_count: int) -> None:
    # Holding the in-plane movements halves the equations. `fix` would take quadratic time over it.
    held = np.ones((len(grid.coordinates) + ground_node_count, 6), dtype=bool)
    held[: len(grid.coordinates), 2:5] = grid.fixed
    ops.pattern("Plain", _SUPPORTS_PATTERN, 1)
    for node, dof in (np.argwhere(held) + 1).tolist():
        ops.sp(node, dof, 0.0)


def _define_analysis() -> None:
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system(*_SYSTEM)
    # Further passes on the same factors win back digits that short elements lose, and fail on a mechanism.
    ops.test("RelativeNormDispIncr", 1e-7, 20)
    ops.algorithm("ModifiedNewton")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")


def _add_springs(grid: Grid) -> int:
    """Join each sprung node to a new ground node by a spring, and give the number of ground nodes."""
    sprung = np.flatnonzero(grid.springs.any(axis=1)).tolist()
    for number, node in enumerate(sprung, 1):
        ground, materials = len(grid.coordinates) + number, range(3 * number, 3 * number + 3)
        ops.node(ground, *map(float, grid.coordinates[node]), 0.0)
        for material, stiffness in zip(materials, grid.springs[node], strict=True):
            ops.uniaxialMaterial("Elastic", material, float(stiffness))
        tag = len(grid.elements) + number
        ops.element("zeroLength", tag, ground, node + 1, "-mat", *materials, "-dir", 3, 4, 5)
    return len(sprung)
