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


def check_solver(solver: Solver) -> None:
    """Signs, springs, separate parts, repeated solves and a singular grid, against closed forms.

    Args:
        solver: The one to test.
    """
    _require(solver.unavailable() is None, f"the solver cannot run: {solver.unavailable()}")
    for angle in (0.0, 2.0):
        _check_cantilevers(solver, angle)
    _check_springs(solver)
    _check_blocks(solver)
    if solver.takes_hinges:
        _check_hinges(solver)
    with closing(solver.open(_bar(np.ones((2, 3), dtype=bool)))) as session:
        _solve(session, np.ones((2, 3)), [1], [1])
        _same(session.displacements(), np.zeros((2, 3)), "the displacements of a grid with nothing free")
    with closing(solver.open(_bar(np.array([[True] * 3, [False] * 3])))) as session:
        try:
            _solve(session, np.ones((2, 3)), [1], [0])
        except SolverError:
            return
    raise AssertionError("a degree of freedom with no stiffness must raise SolverError")


def check_live(live: LiveModel) -> None:
    """Statics, imposed deformations, and a fresh start after `keep`, on any loaded model that is linear.

    Imposed deformations are checked against a change of stiffness that they must make up for exactly.

    Args:
        live: From the `attach` that is to be tested.
    """
    layout = live.layout
    _require(layout.EA is not None, "the layout must give EA")
    own = np.array([layout.EI, layout.GJ, layout.EA])
    softened = own * np.random.default_rng(0).uniform(0.2, 0.8, own.shape)
    with closing(_loaded_session(live)) as session:
        system = LiveSystem(layout, session)
        elements, stations = system.elements, system.elements.stations
        first, moved = system.solve_prisms(own).forces, session.nodes().displacements
        _require(np.abs(first[MOMENT]).max() > 0, "the model must have a load that bends it")
        _require(session.nodes().imbalance < 1e-6, "the reactions must balance the loads")
        inner = np.flatnonzero(stations.step % 2)
        rise = (
            0.25 * stations.weight[inner] * (first[SHEAR, inner + np.array([[-1], [0], [1]])].T @ [1, 4, 1])
        )
        _same(first[MOMENT, inner - 1] + rise, first[MOMENT, inner + 1], "moments from the shear", 1e-6)

        missing = 1 / own - 1 / softened
        imposed = elements.deformations(first[:2] * stations.spread(missing[:2]))
        session.solve(softened.T, np.vstack([imposed, stations.integral(first[AXIAL]) * missing[2]]).T)
        _same(session.nodes().displacements, moved, "displacements with imposed deformations", 1e-5)
        middle = stations.element[inner], stations.position[inner]
        found = np.array(list(vars(session.forces(*middle)).values()))
        _same(found, first[:, inner], "forces with imposed deformations", 1e-5)
        system.solve_prisms(own / 2)
        _require(not np.allclose(session.nodes().displacements, moved, atol=0), "stiffness must take effect")

    live.keep(softened.T)
    with closing(_loaded_session(live)) as session:
        _same(LiveSystem(layout, session).solve_prisms(own).forces, first, "forces in a second run", 1e-7)
    live.restore()


def _loaded_session(live: LiveModel) -> LiveSession:
    if (session := live.open()) is None:
        raise AssertionError("`open` must give a session")
    session.set_load(next((one.cases for one in live.layout.combinations.values()), None))
    return session


def check_bending(provider: BendingProvider, sections: Iterable[Section] | None = None) -> None:
    """EI is positive, continuous and the same in any order, and curvature rises with the moment.

    Args:
        provider: The one to test.
        sections: To try it on; by default a set of sample sections.
    """
    for section in (_beam(),) if sections is None else sections:
        law = provider.law(section)
        for face, sign in zip(FACES, (1, -1), strict=True):
            for stress in (0.0, -1e6):
                _check_bending_face(law, section, face, sign, stress * section.shape.area)


def check_torsion(provider: TorsionProvider, sections: Iterable[Section] | None = None) -> None:
    """GJ is continuous and even in the torque, and neither torque nor cracks raise it.

    Args:
        provider: The one to test.
        sections: To try it on; by default a set of sample sections.
    """
    for section in (_beam(),) if sections is None else sections:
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
            _same(session.displacements(), [0 * tip, tip, 0 * tip, tip / 2], "a cantilever's displacements")
            _same(session.end_forces(), [[2 * P, 0, T], [0, 2 * P, T]], "a cantilever's end forces")


def _check_blocks(solver: Solver) -> None:
    """A cantilever of length 2 with a general stiffness, if the session takes one."""
    with closing(solver.open(_bar(np.array([[True] * 3, [False] * 3])))) as session:
        if not session.takes_blocks:
            return
        block = np.array([[8.0, -3, 1], [-2, 9, 0.5], [2, -1, 5]])
        session.set_loads(np.array([[0.0, 0, 0], [3, 5, 0]]))
        session.set_blocks(block[None])
        session.solve()
        first, second, twist = np.linalg.solve(block, [6, 0, 5])
        _same(session.end_forces(), [[6, 0, 5]], "the end forces with a general stiffness")
        tip = [2 * first, twist, -first - second]
        _same(session.displacements(), [[0, 0, 0], tip], "the displacements with a general stiffness")


def _check_springs(solver: Solver) -> None:
    """A cantilever of length 2 whose root is held by springs alone."""
    grid = replace(_bar(np.zeros((2, 3), dtype=bool)), springs=np.array([[4.0, 5, 8], [0, 0, 0]]))
    with closing(solver.open(grid)) as session:
        _solve(session, [[0, 0, 0], [1, 1, 0]], [1], [1])
        root, bent = np.array([1 / 4, 1 / 5, -2 / 8]), np.array([2 * 2 / 8 + 8 / 3, 2, -2])
        _same(session.displacements(), [root, root + bent], "the displacements on springs")


def _check_hinges(solver: Solver) -> None:
    """Two cantilevers of length 2 meet at a node that cannot turn, each with a hinge there."""
    fixed = np.array([[True] * 3, [False, True, True], [True] * 3])
    points, hinges = np.array([[0.0, 0], [2, 0], [4, 0]]), np.array([[False, True], [True, False]])
    with closing(
        solver.open(Grid(points, np.array([[0, 1], [1, 2]]), fixed, np.zeros((3, 3)), hinges))
    ) as session:
        _solve(session, [[0, 0, 0], [3, 0, 0], [0, 0, 0]], [1, 2], [1, 1])
        _same(session.end_forces(), [[2, 0, 0], [0, 4, 0]], "the end forces beside a hinge")
        _same(session.displacements()[1], [8 / 3, 0, 0], "the displacements at a hinge")


def _check_bending_face(law: BendingLaw, section: Section, face: Face, sign: int, force: float) -> None:
    cracking = law.cracking_moment(face, np.array([force]))
    _require(np.shape(cracking) == (1,) and 0 < cracking[0] < np.inf, "a cracking moment must be positive")
    limits = law.limits(face, np.array([force]))
    top = 3 * cracking[0] if limits is None else min(3 * cracking[0], 0.9 * limits.ultimate_moment[0])
    moment, axial = sign * np.linspace(0, top, 3001), np.full(3001, force)
    EI = law.EI(given := moment.copy(), axial)
    _require(np.array_equal(given, moment) and (axial == force).all(), "EI must not change its arguments")
    _check_curve(EI, len(moment), "EI")
    _require((np.diff(np.abs(moment) / EI) > 0).all(), "curvature must rise with the moment")
    _require(
        0.1 < EI[0] / section.EI_uncracked < 2, "EI must be in N m2, near the uncracked value at no load"
    )
    _same(law.EI(moment[::-7], axial[::-7]), EI[::-7], "EI at stations in another order", 1e-6)


def _check_torsion_face(law: TorsionLaw, section: Section, face: Face) -> None:
    depth, ones = section.shape.height, np.ones(1001)
    # About the elastic cracking torque of a compact section, if the law has none of its own.
    usual = section.concrete.fct * section.shape.area**1.5 / 6
    torque = np.linspace(0, min(1.5 * min(law.cracking_torque, usual), 0.95 * law.failure_torque), len(ones))
    cracks = CrackField(face, 0.6 * depth * ones, 0.5 * depth * ones, ones)
    whole, cracked = law.GJ(torque, replace(cracks, formed=0 * ones)), law.GJ(given := torque.copy(), cracks)
    _require(np.array_equal(given, torque), "GJ must not change its arguments")
    for GJ in (whole, cracked):
        _check_curve(GJ, len(ones), "GJ")
        _require((np.diff(GJ) <= 1e-9 * GJ[0]).all(), "GJ must not rise with the torque")
    _require(1e-3 < whole[0] / section.GJ_uncracked < 1.001, "GJ must be in N m2, and at most the uncracked")
    _require((cracked <= whole * (1 + 1e-9)).all(), "a crack must not raise GJ")
    _same(law.GJ(-torque[::-1], cracks), cracked[::-1], "GJ under reversed torques in another order", 1e-6)
    forming = law.GJ(0 * ones, replace(cracks, formed=np.linspace(0, 1, len(ones))))
    _check_curve(forming, len(ones), "GJ, as cracks form,")


def _check_curve(values: Array, count: int, name: str) -> None:
    _require(np.shape(values) == (count,), f"{name} must have one value for each station")
    _require((np.isfinite(values) & (values > 0)).all(), f"{name} must be positive and finite")
    _require(np.abs(np.diff(np.log(values))).max() < 0.2, f"{name} must be continuous")


def _beam() -> Section:
    shape = Shape.rectangle(0.3, 0.6)
    bars = bar_row(shape, "bottom", 3, 0.020, 0.05) + bar_row(shape, "top", 2, 0.016, 0.05)
    return Section(shape, Concrete(E=30e9, fct=2.9e6, fc=38e6), bars, Stirrups(0.010, 0.150, 0.030))


def _bar(fixed: ArrayLike) -> Grid:
    return Grid(np.array([[0.0, 0], [2, 0]]), np.array([[0, 1]]), np.asarray(fixed), np.zeros((2, 3)))


def _solve(session: GridSession, loads: ArrayLike, EI: ArrayLike, GJ: ArrayLike) -> None:
    session.set_loads(np.array(loads, dtype=float))
    session.set_stiffness(np.array(EI, dtype=float), np.array(GJ, dtype=float))
    session.solve()


def _same(found: Array, expected: ArrayLike, what: str, tolerance: float = 1e-9) -> None:
    wanted = np.array(expected, dtype=float)
    if (
        np.shape(found) != wanted.shape
        or not np.abs(found - wanted).max() <= tolerance * np.abs(wanted).max()
    ):
        raise AssertionError(f"{what} should be\n{wanted}\nnot\n{found}")


def _require(condition: bool | np.bool_, promise: str) -> None:
    if not condition:
        raise AssertionError(promise)
