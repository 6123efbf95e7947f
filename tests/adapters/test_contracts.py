"""Every installed plugin passes the contract checks, and the checks catch plugins that are wrong."""

import numpy as np
import pytest

from adapters.plugin import ScipySolver
from adapters.scipy.solver import ScipySession
from frames.solvers.registry import installed_solvers
from frames.testing import check_bending, check_solver, check_torsion
from stiffness import Section, Shape, bar_row
from stiffness.extend import BendingLaw, BendingProvider, TorsionLaw, TorsionProvider
from stiffness.providers import hooks
from stiffness.providers.registry import bending_provider, offered, torsion_provider
from tests.builders import CONCRETE

SHAPE = Shape.tee(width=0.2, height=0.6, flange_width=0.8, flange_thickness=0.1)
TEE = Section(SHAPE, CONCRETE, bar_row(SHAPE, "bottom", 2, 0.020, 0.05))


@pytest.mark.parametrize("name", installed_solvers())
def test_solvers(name):
    solver = installed_solvers()[name]()
    if reason := solver.unavailable():
        pytest.skip(reason)
    assert check_solver(solver) is None


@pytest.mark.parametrize("name", offered(hooks, "crackgrid_bending"))
def test_bending_providers(name):
    assert check_bending(bending_provider(name)) is None


@pytest.mark.slow
@pytest.mark.parametrize("name", offered(hooks, "crackgrid_torsion"))
def test_torsion_providers(name):
    options = {"ratio": 0.2} if name == "factor" else {}
    sections = [TEE] if name == "two-tee" else None
    assert check_torsion(torsion_provider({"name": name, **options}), sections) is None


class TorqueReversed(ScipySession):
    def end_forces(self):
        return super().end_forces() * [1, 1, -1]


class LoadsAccumulate(ScipySession):
    total = 0

    def set_loads(self, loads):
        self.total = self.total + loads
        super().set_loads(self.total)


@pytest.mark.parametrize(("session", "message"), [(TorqueReversed, "forces"), (LoadsAccumulate, "displace")])
def test_a_wrong_solver_is_caught(session, message):
    class Wrong(ScipySolver):
        def open(self, grid):
            return session(grid)

    with pytest.raises(AssertionError, match=message):
        check_solver(Wrong())


def test_a_bending_law_that_jumps_is_caught():
    class Jump(BendingProvider, BendingLaw):
        def law(self, section):
            return self

        def EI(self, moment, axial):
            return np.where(np.abs(moment) < 6e4, 1.7e8, 5e7)

        def cracking_moment(self, face, axial):
            return np.full(len(axial), 6e4)

    with pytest.raises(AssertionError, match="continuous"):
        check_bending(Jump())


@pytest.mark.parametrize(
    ("stiffness", "message"),
    [
        (lambda torque, cracks: 4e7 - 100 * torque, "reversed"),
        (lambda torque, cracks: 2e7 + 100 * np.abs(torque), "must not rise"),
        (lambda torque, cracks: np.where(cracks.formed > 0, 1e7, 4e7), "as cracks form"),
        (lambda torque, cracks: np.full(len(torque), 4e4), "N m2"),
    ],
)
def test_a_wrong_torsion_law_is_caught(stiffness, message):
    class Wrong(TorsionProvider, TorsionLaw):
        def law(self, section):
            return self

        def GJ(self, torque, cracks):
            return stiffness(torque, cracks)

    with pytest.raises(AssertionError, match=message):
        check_torsion(Wrong())
