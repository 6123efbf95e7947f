"""Contract checks for a plugin's own tests. Each raises `AssertionError`, saying which promise is broken."""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from frames.elements.elements import AXIAL, MOMENT, SHEAR
from frames.solvers.contract import Grid, GridSession, Solver
from frames.solvers.errors import SolverError
from frames.solvers.live import LiveModel, LiveSession
from frames.systems.live.session_system import LiveSystem
from stiffness.inputs.arrays import Array
from stiffness.providers.bending import BendingLaw, BendingProvider
from stiffness.providers.torsion import TorsionLaw, TorsionProvider
from stiffness.sections.bar_layout import bar_row
from stiffness.sections.cracks import CrackField
from stiffness.sections.materials import Concrete
from stiffness.sections.reinforcement import FACES, Face, Stirrups
from stiffness.sections.section import Section
from stiffness.sections.shapes import Shape

__all__ = ["check_bending", "check_live", "check_solver", "check_torsion"]

_CANTILEVER = ((True, True, True), (False, False, False))
"""The fixed degrees of freedom of an element that is held at its first node alone."""


def check_solver(solver: Solver) -> None:
    """Check a solver against closed forms, on grids of one or two elements.

    The checks cover the signs of forces and displacements, elements at an angle, separate parts, springs,
    repeated solves, a grid with nothing free, and a singular grid, which must raise `SolverError`.
    `set_blocks` and hinges are checked if the solver says that it takes them.

    Args:
        solver: The solver to test. It must be able to run on this machine.

    Raises:
        AssertionError: If the solver breaks its contract. The message says how.
    """
    _require(solver.unavailable() is None, f"the solver cannot run: {solver.unavailable()}")
    for angle in (0.0, 2.0):
        _check_cantilevers(solver, angle)
    _check_springs(solver)
    _check_blocks(solver)
    if solver.takes_hinges:
        _check_hinges(solver)
    _check_nothing_free(solver)
    _check_singular(solver)


def check_live(live: LiveModel) -> None:
    """Check an adapter's signs and units on a live model, which is restored if it passes.

    Reactions must balance the loads, and shear must be the slope of the moment. Imposed deformations must
    make up exactly for a change of stiffness. A run after `keep` must start from the model as it was built.

    Args:
        live: The result of the `attach` to test. The model must be linear, and `open` must give a session.
            Its first combination, or else its own load, must bend it.

    Raises:
        AssertionError: If the adapter breaks its contract. The message says how.
    """
    layout = live.layout
    _require(layout.EA is not None, "the layout must give EA")
    as_built = np.array([layout.EI, layout.GJ, layout.EA])
    softened = as_built * np.random.default_rng(0).uniform(0.2, 0.8, as_built.shape)
    with closing(_loaded_session(live)) as session:
        system = LiveSystem(layout, session)
        elements, stations = system.elements, system.elements.stations
        forces = system.solve_prisms(as_built).forces
        displacements = session.nodes().displacements
        _require(np.abs(forces[MOMENT]).max() > 0, "the model must have a load that bends it")
        _require(session.nodes().imbalance < 1e-6, "the reactions must balance the loads")

        # Simpson's rule over each pair of intervals takes the shear to the change of moment.
        middle = np.flatnonzero(stations.step % 2)
        pair_shears = forces[SHEAR, np.array([middle - 1, middle, middle + 1])]
        moment_change = 0.25 * stations.weight[middle] * (pair_shears.T @ [1, 4, 1])
        from_shear = forces[MOMENT, middle - 1] + moment_change
        _require_close(from_shear, forces[MOMENT, middle + 1], "moments from the shear", 1e-6)

        flexibility_to_undo = 1 / as_built - 1 / softened
        rotations_and_twist = elements.deformations(forces[:2] * stations.spread(flexibility_to_undo[:2]))
        elongation = stations.integral(forces[AXIAL]) * flexibility_to_undo[2]
        session.solve(softened.T, np.vstack([rotations_and_twist, elongation]).T)
        _require_close(
            session.nodes().displacements, displacements, "displacements with imposed deformations", 1e-5
        )
        read = session.forces(stations.element[middle], stations.position[middle])
        read_forces = np.array([read.moment, read.torque, read.shear, read.axial])
        _require_close(read_forces, forces[:, middle], "forces with imposed deformations", 1e-5)

        system.solve_prisms(as_built / 2)
        unchanged = np.allclose(session.nodes().displacements, displacements, atol=0)
        _require(not unchanged, "stiffness must take effect")

    live.keep(softened.T)
    with closing(_loaded_session(live)) as session:
        second_run = LiveSystem(layout, session).solve_prisms(as_built)
        _require_close(second_run.forces, forces, "forces in a second run", 1e-7)
    live.restore()


def _loaded_session(live: LiveModel) -> LiveSession:
    if (session := live.open()) is None:
        raise AssertionError("`open` must give a session")
    combinations = live.layout.combinations.values()
    session.set_load(next((combination.cases for combination in combinations), None))
    return session


def check_bending(provider: BendingProvider, sections: Iterable[Section] | None = None) -> None:
    """Check a bending provider in sagging and in hogging, with and without axial compression.

    EI must be positive, continuous, near the uncracked value at no load, and independent of the order of the
    stations. Curvature must rise with the moment, and the law must not change its arguments. Moments run up
    to three times the cracking moment, but not past 0.9 of any ultimate moment.

    Args:
        provider: The provider to test.
        sections: The sections to try it on. By default, a reinforced beam of 300 x 600 mm.

    Raises:
        AssertionError: If the provider breaks its contract. The message says how.
    """
    for section in (_sample_beam(),) if sections is None else sections:
        law = provider.law(section)
        for face, sign in zip(FACES, (1, -1), strict=True):
            for stress in (0.0, -1e6):
                _check_bending_face(law, section, face, sign, stress * section.shape.area)


def check_torsion(provider: TorsionProvider, sections: Iterable[Section] | None = None) -> None:
    """Check a torsion provider without flexural cracks, and with cracks in either face.

    GJ must be positive, at most the uncracked value, and continuous as the torque grows and as cracks form.
    It must not depend on the sign of the torque or on the order of the stations. Neither torque nor cracks
    may raise it, and the law must not change its arguments.

    Args:
        provider: The provider to test.
        sections: The sections to try it on. By default, a reinforced beam of 300 x 600 mm.

    Raises:
        AssertionError: If the provider breaks its contract. The message says how.
    """
    for section in (_sample_beam(),) if sections is None else sections:
        law = provider.law(section)
        for face in FACES:
            _check_torsion_face(law, section, face)


def _check_cantilevers(solver: Solver, angle: float) -> None:
    """Two separate cantilevers of length 2, the second with its element running from the tip."""
    along, across = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    fixed = np.repeat([[True], [False], [True], [False]], 3, axis=1)
    points = np.array([0 * along, 2 * along, across, across + 2 * along])
    with closing(solver.open(Grid(points, np.array([[0, 1], [3, 2]]), fixed, np.zeros((4, 3))))) as session:
        for P, T, EI, GJ in (
            (3.0, 5.0, 7.0, 11.0),
            (3.0, 5.0, 2e8, 4e7),
            (-1e4, 0.0, 2e8, 4e7),
            (0, 0, 1, 1),
        ):
            _solve(session, np.tile([P, *(T * along)], (4, 1)), [EI, 2 * EI], [GJ, 2 * GJ])
            tip = np.array([8 * P / (3 * EI), *(2 * T / GJ * along - 2 * P / EI * across)])
            _require_close(
                session.displacements(), [0 * tip, tip, 0 * tip, tip / 2], "a cantilever's displacements"
            )
            _require_close(session.end_forces(), [[2 * P, 0, T], [0, 2 * P, T]], "a cantilever's end forces")


def _check_blocks(solver: Solver) -> None:
    """A cantilever of length 2 with a general stiffness, if the session takes one."""
    with closing(solver.open(_one_element(_CANTILEVER))) as session:
        if not session.takes_blocks:
            return
        block = np.array([[8.0, -3, 1], [-2, 9, 0.5], [2, -1, 5]])
        session.set_loads(np.array([[0.0, 0, 0], [3, 5, 0]]))
        session.set_blocks(block[None])
        session.solve()
        root_rotation, tip_rotation, twist = np.linalg.solve(block, [6, 0, 5])
        _require_close(session.end_forces(), [[6, 0, 5]], "the end forces with a general stiffness")
        tip = [2 * root_rotation, twist, -root_rotation - tip_rotation]
        _require_close(
            session.displacements(), [[0, 0, 0], tip], "the displacements with a general stiffness"
        )


def _check_springs(solver: Solver) -> None:
    """A cantilever of length 2 whose root is held by springs alone."""
    grid = replace(_one_element(np.zeros((2, 3), dtype=bool)), springs=np.array([[4.0, 5, 8], [0, 0, 0]]))
    with closing(solver.open(grid)) as session:
        _solve(session, [[0, 0, 0], [1, 1, 0]], [1], [1])
        root = np.array([1 / 4, 1 / 5, -2 / 8])
        tip_from_root = np.array([2 * 2 / 8 + 8 / 3, 2, -2])
        _require_close(session.displacements(), [root, root + tip_from_root], "the displacements on springs")


def _check_hinges(solver: Solver) -> None:
    """Two cantilevers of length 2 meet at a node that cannot turn, each with a hinge there."""
    fixed = np.array([[True] * 3, [False, True, True], [True] * 3])
    points, hinges = np.array([[0.0, 0], [2, 0], [4, 0]]), np.array([[False, True], [True, False]])
    grid = Grid(points, np.array([[0, 1], [1, 2]]), fixed, np.zeros((3, 3)), hinges)
    with closing(solver.open(grid)) as session:
        _solve(session, [[0, 0, 0], [3, 0, 0], [0, 0, 0]], [1, 2], [1, 1])
        _require_close(session.end_forces(), [[2, 0, 0], [0, 4, 0]], "the end forces beside a hinge")
        _require_close(session.displacements()[1], [8 / 3, 0, 0], "the displacements at a hinge")


def _check_nothing_free(solver: Solver) -> None:
    with closing(solver.open(_one_element(np.ones((2, 3), dtype=bool)))) as session:
        _solve(session, np.ones((2, 3)), [1], [1])
        _require_close(
            session.displacements(), np.zeros((2, 3)), "the displacements of a grid with nothing free"
        )


def _check_singular(solver: Solver) -> None:
    """A cantilever without GJ, whose tip is free to twist."""
    with closing(solver.open(_one_element(_CANTILEVER))) as session:
        try:
            _solve(session, np.ones((2, 3)), [1], [0])
        except SolverError:
            return
    raise AssertionError("a degree of freedom with no stiffness must raise SolverError")


def _check_bending_face(law: BendingLaw, section: Section, face: Face, sign: int, force: float) -> None:
    cracking = law.cracking_moment(face, np.array([force]))
    _require(np.shape(cracking) == (1,) and 0 < cracking[0] < np.inf, "a cracking moment must be positive")
    limits = law.limits(face, np.array([force]))
    largest = 3 * cracking[0] if limits is None else min(3 * cracking[0], 0.9 * limits.ultimate_moment[0])
    moment, axial = sign * np.linspace(0, largest, 3001), np.full(3001, force)
    EI = law.EI(given := moment.copy(), axial)
    _require(np.array_equal(given, moment) and (axial == force).all(), "EI must not change its arguments")
    _check_curve(EI, len(moment), "EI")
    _require((np.diff(np.abs(moment) / EI) > 0).all(), "curvature must rise with the moment")
    _require(
        0.1 < EI[0] / section.EI_uncracked < 2, "EI must be in N m2, near the uncracked value at no load"
    )
    _require_close(law.EI(moment[::-7], axial[::-7]), EI[::-7], "EI at stations in another order", 1e-6)


def _check_torsion_face(law: TorsionLaw, section: Section, face: Face) -> None:
    depth, ones = section.shape.height, np.ones(1001)
    # About the elastic cracking torque of a compact section, if the law has none of its own.
    typical_cracking_torque = section.concrete.fct * section.shape.area**1.5 / 6
    cracking_torque = min(law.cracking_torque, typical_cracking_torque)
    torque = np.linspace(0, min(1.5 * cracking_torque, 0.95 * law.failure_torque), len(ones))
    cracks = CrackField(face, 0.6 * depth * ones, 0.5 * depth * ones, ones)
    intact = law.GJ(torque, replace(cracks, formed=0 * ones))
    cracked = law.GJ(given := torque.copy(), cracks)
    _require(np.array_equal(given, torque), "GJ must not change its arguments")
    for GJ in (intact, cracked):
        _check_curve(GJ, len(ones), "GJ")
        _require((np.diff(GJ) <= 1e-9 * GJ[0]).all(), "GJ must not rise with the torque")
    _require(1e-3 < intact[0] / section.GJ_uncracked < 1.001, "GJ must be in N m2, and at most the uncracked")
    _require((cracked <= intact * (1 + 1e-9)).all(), "a crack must not raise GJ")
    _require_close(
        law.GJ(-torque[::-1], cracks), cracked[::-1], "GJ under reversed torques in another order", 1e-6
    )
    forming = law.GJ(0 * ones, replace(cracks, formed=np.linspace(0, 1, len(ones))))
    _check_curve(forming, len(ones), "GJ, as cracks form,")


def _check_curve(values: Array, count: int, name: str) -> None:
    _require(np.shape(values) == (count,), f"{name} must have one value for each station")
    _require((np.isfinite(values) & (values > 0)).all(), f"{name} must be positive and finite")
    _require(np.abs(np.diff(np.log(values))).max() < 0.2, f"{name} must be continuous")


def _sample_beam() -> Section:
    shape = Shape.rectangle(0.3, 0.6)
    bars = bar_row(shape, "bottom", 3, 0.020, 0.05) + bar_row(shape, "top", 2, 0.016, 0.05)
    return Section(shape, Concrete(E=30e9, fct=2.9e6, fc=38e6), bars, Stirrups(0.010, 0.150, 0.030))


def _one_element(fixed: ArrayLike) -> Grid:
    """A grid of one element, 2 m along x, with these (2, 3) degrees of freedom fixed."""
    return Grid(np.array([[0.0, 0], [2, 0]]), np.array([[0, 1]]), np.asarray(fixed), np.zeros((2, 3)))


def _solve(session: GridSession, loads: ArrayLike, EI: ArrayLike, GJ: ArrayLike) -> None:
    session.set_loads(np.array(loads, dtype=float))
    session.set_stiffness(np.array(EI, dtype=float), np.array(GJ, dtype=float))
    session.solve()


def _require_close(found: Array, expected: ArrayLike, what: str, tolerance: float = 1e-9) -> None:
    """Require the expected shape and values, within `tolerance` times the largest. NaN fails."""
    wanted = np.array(expected, dtype=float)
    allowed = tolerance * np.abs(wanted).max()
    if np.shape(found) != wanted.shape or not np.abs(found - wanted).max() <= allowed:
        raise AssertionError(f"{what} should be\n{wanted}\nnot\n{found}")


def _require(condition: bool | np.bool_, promise: str) -> None:
    if not condition:
        raise AssertionError(promise)
