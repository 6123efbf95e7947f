"""The OpenSees solver for model files."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from adapters.plugin import OpenSeesSolver, ScipySolver
from frames import SolverError, Support, redistribute
from frames.results.state import arrays
from frames.solvers.contract import Grid
from tests.builders import random_grillage, scaled, with_analysis

pytestmark = pytest.mark.usefixtures("ops")

CANTILEVER = Grid(
    np.array([[0.0, 0], [2, 0]]), np.array([[0, 1]]), np.array([[True] * 3, [False] * 3]), np.zeros((2, 3))
)


def answer(model, solver):
    return arrays(redistribute(with_analysis(model, tolerance=1e-9), solver=solver).combinations["total"])


@pytest.mark.parametrize("seed", [0, 2])
def test_it_agrees_with_scipy(seed, ops, capfd):
    model = scaled(random_grillage(seed), 15)
    model = replace(model, supports={**model.supports, "1.1": Support((), kz=3e7, krx=1e7)})
    ours, theirs = answer(model, "opensees"), answer(model, "scipy")
    for pick in (
        lambda state: state.displacements,
        lambda state: state.reactions,
        lambda state: state.stiffness,
        lambda state: state.stations.moment,
        lambda state: state.stations.torque,
    ):
        assert np.abs(pick(ours) - pick(theirs)).max() <= 1e-8 * np.abs(pick(theirs)).max()
    assert ops.getNodeTags() == ops.getParamTags() == ops.getPatterns() == []
    assert capfd.readouterr() == ("", "")


def test_it_is_the_default():
    assert redistribute(with_analysis(random_grillage(0), solver=None)).solver == "opensees"


@pytest.mark.slow
def test_threads_take_turns():
    models = [scaled(random_grillage(seed), 5) for seed in range(3)]
    with ThreadPoolExecutor(3) as pool:
        found = list(pool.map(lambda model: answer(model, "opensees"), models))
    for model, state in zip(models, found, strict=True):
        assert state.displacements == pytest.approx(answer(model, "scipy").displacements, abs=1e-10)


def test_a_second_grid_in_one_thread_is_refused_and_the_first_lives_on():
    with closing(OpenSeesSolver().open(CANTILEVER)) as session:
        with pytest.raises(SolverError, match="already holds a model"):
            OpenSeesSolver().open(CANTILEVER)
        session.set_loads(np.array([[0.0, 0, 0], [3, 0, 0]]))
        session.set_stiffness(np.ones(1), np.ones(1))
        session.solve()
        assert session.displacements()[1, 0] == pytest.approx(8)
    with pytest.raises(SolverError, match="closed"):
        session.solve()


@pytest.mark.parametrize("end", [0.0, 1e-200, 1e200, np.nan])
def test_an_element_that_would_end_the_process_is_refused(end, ops):
    with pytest.raises(SolverError, match=r"length|not finite"):
        OpenSeesSolver().open(replace(CANTILEVER, coordinates=np.array([[0, 0], [end, 0]])))
    assert ops.getNodeTags() == []


@pytest.mark.parametrize("solver", [OpenSeesSolver(), ScipySolver()], ids=lambda solver: solver.name)
@pytest.mark.parametrize("GJ", [0.0, np.nan])
def test_a_singular_matrix_is_an_error(solver, GJ, capfd):
    def solve(session):
        session.set_loads(np.ones((2, 3)))
        session.set_stiffness(np.ones(1), np.array([GJ]))
        session.solve()

    with closing(solver.open(CANTILEVER)) as session, pytest.raises(SolverError):
        solve(session)
    assert capfd.readouterr() == ("", "")


def python(code):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=False)


@pytest.mark.slow
def test_the_plugin_imports_opensees_late_and_leaves_in_silence():
    done = python(
        "import sys; from adapters.plugin import OpenSeesSolver\n"
        "assert 'openseespy' not in sys.modules\n"
        "assert OpenSeesSolver().unavailable() is None"
    )
    assert (done.returncode, done.stdout) == (0, "")
    assert sys.platform != "linux" or done.stderr == ""


@pytest.mark.slow
def test_without_openseespy_scipy_takes_over_and_the_adapter_says_why():
    done = python(
        "import sys; sys.modules['openseespy'] = None\n"
        "from frames.solvers.registry import choose_solver\n"
        "print(*choose_solver(None)[1])\n"
        "import adapters.opensees"
    )
    assert "OpenSeesPy cannot be imported on Python" in done.stdout
    assert "scipy is used instead" in done.stdout
    assert done.stderr.splitlines()[-1].startswith("ImportError: OpenSeesPy cannot be imported")
