"""An attached model gives the right answer, however it was written."""

import math
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from frames import Analysis, NodeLoad, read_model, redistribute
from stiffness import Units
from tests.adapters.scripts import (
    BEAM,
    KINDS,
    SI,
    analyse,
    attach,
    crack,
    element,
    one_combination,
    ops,
    span,
    start,
    transcribe,
    uniform,
)
from tests.builders import FIXED, beam_section, spandrel

pytestmark = [pytest.mark.usefixtures("ops"), pytest.mark.filterwarnings("error")]

EI, GJ = BEAM.EI_uncracked, BEAM.GJ_uncracked
FRAME = spandrel(BEAM, beam_section(0.3, 0.55, (4, 0.020)), 25e3)
FRAME = replace(
    FRAME,
    supports={**FRAME.supports, "A": FIXED, "C": FIXED},
    loads=(*FRAME.loads, NodeLoad("B", 5e4, 4e3, 9e3)),
)


def frame_answer(**style):
    mapping, nodes, members = transcribe(FRAME, 3, **style)
    analyse()
    live = attach(mapping, units=style.get("units", SI), up=style.get("up", "z"))
    state = crack(live, analysis=Analysis(tolerance=1e-7))
    cos, sin = math.cos(style.get("turn", 0)), math.sin(style.get("turn", 0))
    node, held = state.nodes[str(nodes["B"])], state.reactions[str(nodes["A"])]
    found, order = state.members[str(members["AB"][0])], -1 if style.get("swap") else 1
    assert found.EI_equivalent < 0.9 * EI
    return [
        *(node.uz, cos * node.rx + sin * node.ry, cos * node.ry - sin * node.rx),
        *(held.fz, cos * held.mx + sin * held.my, cos * held.my - sin * held.mx),
        *found.stations.moment[::order],
        *found.stations.shear[::order] * order,
        found.stations.torque[0],
        found.GJ_equivalent,
    ]


plain_answer = cache(frame_answer)


@pytest.mark.slow
@pytest.mark.parametrize(
    "style",
    [
        *({"kind": kind} for kind in KINDS[1:]),
        *({"local": local} for local in ("-z", "+y", "-y")),
        {"up": "y"},
        {"swap": True},
        {"turn": math.radians(30)},
        {"units": Units(length="mm", force="N")},
        {"units": Units(length="m", force="kN")},
        *(
            {
                "kind": kind,
                "units": Units(length="in", force="kip"),
                "up": "y",
                "local": "-y",
                "swap": True,
                "turn": 2,
            }
            for kind in KINDS
        ),
    ],
    ids=lambda style: "-".join(str(getattr(value, "length", value)) for value in style.values()),
)
def test_the_answer_does_not_depend_on_how_the_model_is_written(style):
    assert frame_answer(**style) == pytest.approx(plain_answer(), rel=2e-5)


@pytest.mark.slow
def test_a_file_and_an_attached_model_of_the_same_floor_agree():
    model = one_combination(read_model(Path(__file__).parents[3] / "examples" / "floor.toml"))
    [filed] = redistribute(model, torsion="stepped", solver="scipy").combinations.values()
    mapping, nodes, members = transcribe(model, 1)
    live = crack(attach(mapping, units=SI), analysis=model.analysis)
    pairs = {
        "uz": [(filed.nodes[name].uz, live.nodes[str(tag)].uz) for name, tag in nodes.items()],
        "fz": [(held.fz, live.reactions[str(nodes[name])].fz) for name, held in filed.reactions.items()],
    }
    for force in ("moment", "torque"):
        pairs[force] = [
            [
                getattr(member.stations, force)[end]
                for member in (filed.members[name], live.members[str(tags[end])])
            ]
            for name, tags in members.items()
            for end in (0, -1)
        ]
    errors = {name: np.ptp(pair, axis=1).max() / np.abs(pair).max() for name, pair in pairs.items()}
    print(errors)
    assert max(errors.values()) < 0.005


@pytest.mark.parametrize("kind", KINDS)
def test_a_clamped_beam_has_the_textbook_forces(kind):
    mapping = span(2, kind, clamped=True)
    uniform(mapping, 1e3)
    found = crack(attach(mapping, units=SI)).members["1"].stations
    assert found.moment == pytest.approx(1e3 * (-3 + 3 * found.x - found.x**2 / 2), abs=0.01)
    assert found.shear == pytest.approx(1e3 * (3 - found.x), abs=0.01)
    assert found.uz == pytest.approx(-1e3 * found.x**2 * (6 - found.x) ** 2 / (24 * EI), rel=1e-4, abs=1e-12)


@pytest.mark.parametrize("kind", KINDS)
def test_a_model_with_nothing_free_to_move(kind):
    mapping = span(1, kind, clamped=True)
    for node, freedom in ((1, 6), (2, 1), (2, 4), (2, 6)):
        ops.sp(node, freedom, 0.0)
    uniform(mapping, 1e3)
    assert crack(attach(mapping, units=SI)).members["1"].stations.moment[0] == pytest.approx(-3e3)


@pytest.mark.parametrize("kind", ["elastic", "force", "displacement"])
def test_a_point_load_inside_an_element(kind):
    mapping = span(15, kind)
    ops.eleLoad("-ele", 6, "-type", "-beamPoint", 0.0, -1e3, 0.3, 500.0)
    found = crack(attach(mapping, units=SI)).members["6"].stations
    x, a = 2 + found.x, 2.12
    assert found.moment == pytest.approx(1e3 * np.minimum(x * (6 - a), a * (6 - x)) / 6)
    before = x < a + 1e-10
    assert found.moment.max() == pytest.approx(1e3 * a * (6 - a) / 6)
    assert found.shear == pytest.approx(1e3 * (before - a / 6))
    assert found.axial == pytest.approx(500 * before, abs=1e-6)


def test_a_partial_load():
    mapping = span()
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", 0.0, -1e3, 0.0, 0.25, 0.5)
    found = crack(attach(mapping, units=SI)).members["1"].stations
    before = np.maximum(found.x - 1.5, 0) ** 2 - np.maximum(found.x - 3, 0) ** 2
    assert found.moment == pytest.approx(1.5e3 * 3.75 / 6 * found.x - 500 * before, abs=1e-6)


def test_a_triangular_load_on_a_force_based_element():
    mapping = span(1, "force")
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, -1e3, 0.0)
    found = crack(attach(mapping, units=SI)).members["1"].stations
    assert found.moment == pytest.approx(1e3 * found.x * (36 - found.x**2) / 36, abs=1e-6)


def test_a_released_end_carries_no_moment():
    mapping = span(1, clamped=True, extra=("-releasey", 2))
    uniform(mapping, 25e3)
    state = crack(attach(mapping, units=SI))
    assert state.uncracked.members["1"].stations.moment[0] == pytest.approx(-25e3 * 36 / 8)
    assert state.members["1"].stations.moment[-1] == pytest.approx(0, abs=1e-3)


@pytest.mark.parametrize("kind", ["elastic", "force", "displacement"])
def test_forces_lie_between_the_joint_offsets(kind):
    span()
    ops.remove("element", 1)
    ops.geomTransf("Linear", 2, 0.0, 0.0, 1.0, "-jntOffset", 0.5, 0.0, 0.0, -0.5, 0.0, 0.0)
    element(2, 1, 2, kind=kind, transf=2)
    uniform([2], 1e3)
    found = crack(attach({2: BEAM}, units=SI)).members["2"].stations
    assert found.x[-1] == pytest.approx(5)
    assert found.moment == pytest.approx(2.5e3 * (0.5 + found.x) - 500 * found.x**2)


def test_axial_force_moves_the_cracking_moment():
    ratios = []
    for pull in (-4e5, 0.0, 2e5):
        mapping = span(4)
        uniform(mapping, 10e3 if pull > 0 else 16e3)
        ops.load(5, pull, 0.0, 0.0, 0.0, 0.0, 0.0)
        found = crack(attach(mapping, units=SI)).members["2"]
        assert found.stations.axial == pytest.approx(pull, abs=1e-3)
        ratios.append(found.EI_equivalent / EI)
    # About 57 kN m cracks it alone: compression lets it carry 72, and tension stops it carrying 45.
    assert ratios[0] == pytest.approx(1)
    assert max(ratios[1:]) < 0.9


def test_timoshenko_elements_keep_their_shear_stiffness():
    mapping = span(2, "timoshenko", length=3.0, shear=0.8)
    ops.load(2, 0.0, 0.0, -1e3, 100.0, 0.0, 0.0)
    node = crack(attach(mapping, units=SI), torsion={"name": "factor", "ratio": 0.1}).nodes["2"]
    assert node.uz == pytest.approx(-1e3 * (27 / (48 * EI) + 0.75 / (BEAM.concrete.G * 0.8 * 0.18)))
    assert node.rx == pytest.approx(150 / (0.1 * GJ))


def test_patterns_keep_their_factors_and_load_const():
    mapping = span(2)
    uniform(mapping, 1e3)
    analyse()
    ops.loadConst("-time", 0.0)
    ops.timeSeries("Linear", 2, "-factor", 0.5)
    ops.pattern("Plain", 2, 2, "-fact", 3.0)
    uniform(mapping, 200)
    with pytest.warns(UserWarning, match="pattern 2 has not been applied"):
        live = attach(mapping, units=SI)
    assert crack(live).members["1"].stations.moment[-1] == pytest.approx(1300 * 4.5)
    live.restore()
    assert ops.nodeReaction(1, 3) == pytest.approx(3e3)
    analyse()
    analyse()
    assert crack(live).members["1"].stations.moment[-1] == pytest.approx(1600 * 4.5)


def test_a_settlement_alone():
    mapping = span(2)
    ops.sp(2, 3, -1e-4)
    assert crack(attach(mapping, units=SI)).reactions["2"].fz == pytest.approx(-1e-4 * 48 * EI / 216)


def test_no_load_gives_zeros_and_a_warning_that_is_logged(caplog):
    result = redistribute(attach(span(2), units=SI))
    state = result.combinations["total"]
    assert [notice.code for notice in result.notices] == ["no-load"]
    assert [(one.name, one.levelname, one.message) for one in caplog.records] == [
        ("crackgrid", "WARNING", result.warnings[0])
    ]
    assert (state.nodes["2"].uz, state.members["1"].EI_equivalent) == pytest.approx((0, EI))


def test_scale_keeps_the_users_own_stiffness():
    mapping = span(4, section=beam_section(height=0.62))
    uniform(mapping, 25e3)
    own = beam_section(height=0.62).EI_uncracked
    replaced = crack(attach(mapping, units=SI)).nodes["3"].uz
    scaled = crack(attach(mapping, units=SI, scale=True))
    assert scaled.uncracked.nodes["3"].uz == pytest.approx(-5 * 25e3 * 6**4 / (384 * own))
    assert scaled.nodes["3"].uz == pytest.approx(replaced * EI / own, rel=1e-3)


@pytest.mark.parametrize("units", [SI, Units(length="mm", force="N")])
def test_reactions_pass_through_a_chain_of_rigid_links(units):
    start()
    metre = 1 / units.si(length=1)
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    for tag, x in enumerate([0, 0.5, 1, 3], 1):
        ops.node(tag, x * metre, 0.0, 0.0)
    ops.fix(1, *[1] * 6)
    ops.rigidLink("beam", 1, 2)
    ops.rigidLink("beam", 2, 3)
    element(1, 3, 4, units=units)
    ops.load(4, 0.0, 0.0, -1e3, 0.0, 0.0, 0.0)
    state = crack(attach({1: BEAM}, units=units))
    assert state.nodes["4"].uz == pytest.approx(-1e3 * 8 / (3 * EI))
    assert (state.reactions["1"].fz, state.reactions["1"].my) == pytest.approx((1e3, -3e3))


def test_redundant_ties():
    mapping = span(2)
    ops.equalDOF(1, 3, 2, 3)
    uniform(mapping, 1e3)
    assert crack(attach(mapping, units=SI)).nodes["2"].uz == pytest.approx(-5e3 * 6**4 / (384 * EI))


@pytest.mark.parametrize("propped", [False, True])
def test_ties_that_the_transformation_method_would_ignore(propped):
    start()
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    for tag, x in enumerate([0.0, 2.0, 2.0, 4.0], 1):
        ops.node(tag, x, 0.0, 0.0)
    ops.fix(1, *[1] * 6)
    element(1, 1, 2)
    element(2, 3, 4)
    if propped:
        ops.equalDOF(2, 3, *range(1, 7))
        ops.fix(3, 0, 0, 1, 0, 0, 0)
    else:
        ops.equalDOF(2, 3, 1, 2, 3)
        ops.equalDOF(2, 3, 4, 5, 6)
    ops.load(4, 0.0, 0.0, -1e3, 0.0, 0.0, 0.0)
    state = crack(attach({1: BEAM, 2: BEAM}, units=SI))
    assert state.nodes["4"].uz == pytest.approx(-1e3 * (8 / 3 + 2 if propped else 64 / 3) / EI, rel=1e-4)
    assert state.reactions["1"].fz == pytest.approx(-1.5e3 if propped else 1e3, rel=1e-4)
    assert not propped or state.reactions["3"].fz == pytest.approx(2.5e3, rel=1e-4)


def storey():
    """Four columns, edge beams, a slab of shells under its own weight, a spring and a rigid diaphragm."""
    start()
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    ops.geomTransf("PDelta", 2, 1.0, 0.0, 0.0)
    for i in range(9):
        ops.node(i + 1, 3.0 * (i % 3), 3.0 * (i // 3), 3.0)
    ring = [1, 2, 3, 6, 9, 8, 7, 4, 1]
    for tag in range(1, 9):
        element(tag, *ring[tag - 1 : tag + 1])
    for top in (1, 3, 7, 9):
        ops.node(10 + top, *ops.nodeCoord(top)[:2], 0.0)
        ops.fix(10 + top, *[1] * 6)
        element(10 + top, 10 + top, top, kind="force", transf=2)
    ops.section("ElasticMembranePlateSection", 99, 1e8, 0.2, 0.12, 2500.0)
    for corner in (1, 2, 4, 5):
        ops.element("ShellMITC4", 20 + corner, corner, corner + 1, corner + 4, corner + 3, 99)
    ops.node(30, 3.0, 3.0, 3.0)
    ops.fix(30, *[1] * 6)
    ops.uniaxialMaterial("Elastic", 1, 1e6)
    ops.element("zeroLength", 30, 30, 5, "-mat", 1, "-dir", 3)
    ops.node(40, 2.0, 3.0, 3.0)
    ops.fix(40, 0, 0, 1, 1, 1, 0)
    ops.rigidDiaphragm(3, 40, *range(1, 10))
    uniform(range(1, 5), 50e3)
    ops.eleLoad("-ele", 21, 22, 24, 25, "-type", "-selfWeight", 0.0, 0.0, 9.81)
    uniform(range(5, 9), 40e3)
    ops.load(40, 2e4, 0.0, 0.0, 0.0, 0.0, 0.0)


def test_a_cracked_storey_equals_one_built_afresh_with_its_stiffness():
    storey()
    analyse()
    state = crack(attach(dict.fromkeys(range(1, 9), BEAM), units=SI), analysis=Analysis(tolerance=1e-7))
    assert state.nodes["2"].uz < 1.2 * state.uncracked.nodes["2"].uz
    assert abs(sum(held.fz for held in state.reactions.values()) - 1080e3) == pytest.approx(
        36 * 0.12 * 2500 * 9.81
    )
    cracked = [ops.nodeDisp(node) for node in range(1, 10)]
    bending = {tag: ops.eleResponse(tag, "basicStiffness") for tag in range(1, 9)}
    storey()
    for tag, matrix in bending.items():
        assert matrix[35] * 3 == pytest.approx(state.members[str(tag)].GJ_equivalent, rel=1e-5)
        ops.setParameter("-val", matrix[21] * 3 / 4 / BEAM.concrete.E, "-ele", tag, "Iy")
        ops.setParameter("-val", matrix[35] * 3 / BEAM.concrete.G, "-ele", tag, "J")
    analyse()
    assert np.array([ops.nodeDisp(node) for node in range(1, 10)]) == pytest.approx(
        np.array(cracked), abs=1e-8
    )
