"""A run leaves a model as it was found but for its stiffness, and `restore` puts that back too."""

import os

import numpy as np
import pytest

from frames import SolverError
from tests.adapters.scripts import BEAM, KINDS, SI, analyse, attach, crack, element, ops, span, start, uniform

pytestmark = pytest.mark.usefixtures("ops")

forked = pytest.importorskip("adapters.opensees.forked_copy", exc_type=ImportError)
on_a_copy = pytest.mark.skipif(not forked.AVAILABLE, reason="the run has no copy of the model here")
BEAMS = dict.fromkeys(range(1, 5), BEAM)


@pytest.fixture(params=[pytest.param(True, marks=on_a_copy), False], ids=["copy", "in place"])
def either_way(request, monkeypatch):
    monkeypatch.setattr(forked, "AVAILABLE", request.param)


def portal(kind="elastic", transformation="Linear", yielding=False):
    """Beams 1 to 4 on two columns. Node 1 is the left knee."""
    start()
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    ops.geomTransf(transformation, 2, 1.0, 0.0, 0.0)
    for i in range(5):
        ops.node(i + 1, 1.5 * i, 0.0, 3.0, "-mass", 4e3, 4e3, 4e3, 0.0, 0.0, 0.0)
    for tag in BEAMS:
        element(tag, tag, tag + 1, kind=kind)
    for foot, knee in ((11, 1), (12, 5)):
        ops.node(foot, *ops.nodeCoord(knee)[:2], 0.0)
        ops.fix(foot, *[1] * 6)
        element(foot, foot, knee, kind="force" if yielding else "elastic", transf=2)
    if yielding:
        ops.uniaxialMaterial("Steel01", 1, 2e7, 2e11, 0.1)
        ops.element("Truss", 13, 11, 5, 5e-4, 1)
    uniform(BEAMS, 45e3)


def base_shear():
    ops.reactions()
    return np.array(ops.nodeReaction(11)[:3]) + ops.nodeReaction(12)[:3]


def snapshot():
    nodes, elements = ops.getNodeTags(), ops.getEleTags()
    values = [read(tag) for tag in nodes for read in (ops.nodeDisp, ops.nodeVel, ops.nodeAccel)]
    ops.reactions()
    values += [ops.eleForce(tag) for tag in elements] + [ops.nodeReaction(tag) for tag in (11, 12)]
    lists = [
        nodes,
        elements,
        ops.getPatterns(),
        ops.getParamTags(),
        ops.getNodeLoadTags(),
        ops.getEleLoadTags(),
    ]
    return (
        np.concatenate([[ops.getTime()], *lists]),
        np.concatenate(values[: 3 * len(nodes)]),
        np.concatenate(values[3 * len(nodes) :]),
    )


def script(seed, folder, interrupted):
    """A random model and random steps, with a run and a `restore` before one of them. Gives all it sees."""
    rng = np.random.default_rng(seed)
    portal(rng.choice(KINDS), str(rng.choice(["Linear", "PDelta", "Corotational"])), rng.random() < 0.5)
    log = folder / f"{interrupted}.out"
    ops.recorder("Node", "-file", str(log), "-time", "-precision", 8, "-node", 1, "-dof", 1, "disp")
    tags = iter(range(2, 99))

    def define(kind, *integrator):
        ops.wipeAnalysis()
        ops.constraints("Transformation")
        ops.numberer("RCM")
        ops.system("UmfPack")
        ops.test("NormDispIncr", 1e-12, 50)
        ops.algorithm("Newton")
        ops.integrator(*integrator)
        ops.analysis(kind)
        defined.append(kind)

    def go_on():
        assert ops.analyze(2, *([0.01] if defined[-1] == "Transient" else [])) == 0

    def static():
        define("Static", "LoadControl", 0.25)
        go_on()

    def new_pattern():
        ops.loadConst("-time", 0.0)
        ops.timeSeries("Linear", tag := next(tags))
        ops.pattern("Plain", tag, tag)
        add_load()

    def add_load():
        ops.load(1, rng.uniform(-6e4, 6e4), 0.0, 0.0, 0.0, 0.0, 0.0)

    def shake():
        ops.timeSeries("Trig", tag := next(tags), 0.0, 9.0, 0.2)
        ops.pattern("UniformExcitation", tag, 1, "-accel", tag)
        define("Transient", "Newmark", 0.5, 0.25)
        go_on()

    defined, seen = [], []
    define("Static", "LoadControl", 0.25)
    steps, middle = [go_on, go_on, static, new_pattern, add_load, shake], rng.integers(5)
    for number, step in enumerate([*rng.choice(steps, 5), go_on]):
        if interrupted and number == middle:
            live = attach(BEAMS, units=SI)
            crack(live, torsion={"name": "factor", "ratio": 0.5})
            live.restore()
        step()
        seen.append(snapshot())
    ops.wipe()
    return [*(np.concatenate(kind) for kind in zip(*seen, strict=True)), np.loadtxt(log).ravel()]


@on_a_copy
@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "seed", [*range(3), *(pytest.param(i, marks=pytest.mark.slow) for i in range(3, 25))]
)
def test_a_random_script_does_not_notice_a_run_that_is_restored(seed, tmp_path):
    for plain, found in zip(*(script(seed, tmp_path, run) for run in (False, True)), strict=True):
        assert found == pytest.approx(plain, abs=1e-6 * np.abs(plain).max())


@pytest.mark.slow
@pytest.mark.usefixtures("either_way")
def test_the_next_analysis_has_the_right_load():
    portal()
    crack(attach(BEAMS, units=SI))
    assert (ops.getTime(), ops.getPatterns()) == (0, [1])
    analyse()
    assert base_shear() == pytest.approx([0, 0, 270e3], abs=1e-3)

    portal()
    analyse()
    ops.loadConst("-time", 0.0)
    crack(attach(BEAMS, units=SI, combinations={"total": {1: 1.2}}))
    ops.timeSeries("Linear", 2)
    ops.pattern("Plain", 2, 2)
    ops.load(1, 5e4, 0.0, 0.0, 0.0, 0.0, 0.0)
    analyse()
    assert base_shear() == pytest.approx([-5e4, 0, 270e3], abs=1e-3)


@pytest.mark.slow
@pytest.mark.usefixtures("either_way")
@pytest.mark.parametrize("kind", [pytest.param("elastic", marks=pytest.mark.slow), "force"])
def test_the_state_that_is_left_is_the_one_that_an_analysis_finds(kind):
    portal(kind)
    analyse()
    before, live = snapshot(), attach(BEAMS, units=SI)
    crack(live)
    left = snapshot()
    ops.reset()
    analyse()
    assert abs(left[1]).max() > 1.2 * abs(before[1]).max()
    for found, wanted in zip(left, snapshot(), strict=True):
        assert found == pytest.approx(wanted, abs=1e-8 * np.abs(wanted).max())
    live.restore()
    for found, wanted in zip(snapshot(), before, strict=True):
        assert found == pytest.approx(wanted, abs=1e-8 * np.abs(wanted).max())


def test_attaching_other_elements_starts_from_the_original_model():
    def sag(*runs):
        uniform(span(4), 25e3)
        analyse()
        return [crack(attach(dict.fromkeys(tags, BEAM), units=SI)).nodes["3"].uz for tags in runs][-1]

    assert sag([1, 2], [3]) == pytest.approx(sag([3]))


def test_restore_keeps_a_value_that_the_user_has_set_since():
    uniform(span(2), 25e3)
    live = attach({1: BEAM}, units=SI)
    crack(live)
    ops.setParameter("-val", 1e-3, "-ele", 1, "J")
    live.restore()
    analyse()
    assert ops.eleResponse(1, "basicStiffness")[35] == pytest.approx(BEAM.concrete.G * 1e-3 / 3)
    assert ops.nodeDisp(2, 3) == pytest.approx(-5 * 25e3 * 6**4 / (384 * BEAM.EI_uncracked))


@on_a_copy
def test_a_crash_in_the_copy_is_an_error():
    with pytest.raises(SolverError, match="crashed"):
        forked.Forked(lambda: os._exit(255))
