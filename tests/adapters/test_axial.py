"""Cracked axial stiffness: a tie, and a web under a slab."""

from functools import cache

import pytest

from frames import Combination, redistribute
from stiffness import Concrete, Section, Shape, Stirrups, bar_row
from tests.adapters.scripts import SI, attach, element, ops, start, uniform

pytestmark = [pytest.mark.usefixtures("ops"), pytest.mark.filterwarnings("error")]

E, FCT, LENGTH = 30e9, 2.9e6, 10.0


def section(shape, bottom=(5, 0.025), top=(2, 0.010)):
    bars = bar_row(shape, "bottom", *bottom, 0.05) + bar_row(shape, "top", *top, 0.05)
    return Section(shape, Concrete(E=E, fct=FCT, fc=35e6), bars, Stirrups(0.010, 0.150, 0.030))


WEB = section(Shape.rectangle(0.3, 0.55))


def beam(section, count, z=0.0):
    start()
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    for i in range(count + 1):
        ops.node(i, LENGTH * i / count, 0.0, z)
    for i in range(1, count + 1):
        element(i, i - 1, i, section)
    ops.fix(0, 1, 1, 1, 1, 0, 0)
    ops.fix(count, 0, 1, 1, 0, 0, 0)
    return dict.fromkeys(range(1, count + 1), section)


def web_under(slab, count=12):
    """A slab of 1500 x 150, as shells or as a beam, on rigid links."""
    mapping = beam(WEB, count, -0.35)
    ops.section("ElasticMembranePlateSection", 1, E, 0.2, 0.15, 0.0)
    for i in range(count + 1):
        for j in (-1, 0, 1) if slab == "shells" else (0,):
            ops.node(200 + 100 * j + i, LENGTH * i / count, 0.75 * j, 0.0)
        ops.rigidLink("beam", i, 200 + i)
    for i in mapping:
        if slab == "beam":
            ops.element(
                "elasticBeamColumn", 200 + i, 199 + i, 200 + i, 0.225, E, 0.4 * E, 1e-3, 4.2e-4, 0.04, 1
            )
        for j in (100, 200) if slab == "shells" else ():
            ops.element("ShellMITC4", j + i, j + i - 1, j + i, j + 100 + i, j + 99 + i, 1)
    return mapping


def run(mapping, load, **options):
    uniform(mapping, load)
    return redistribute(attach(mapping, units=SI, **options), torsion="uncracked")


def growth(result, node):
    state = result.combinations["total"]
    return state.nodes[node].uz / state.uncracked.nodes[node].uz


@cache
def growth_of_the_tee(load):
    return growth(run(beam(section(Shape.tee(0.3, 0.7, 1.5, 0.15)), 2), load), "1")


@pytest.mark.parametrize(
    ("slab", "load", "tolerance"),
    [("shells", 31.5e3, 0.027), pytest.param("beam", 18e3, 0.052, marks=pytest.mark.slow)],
)
def test_a_web_under_a_slab_softens_as_the_tee_does(slab, load, tolerance):
    """The tolerances are the measured differences, rounded up: 3.026 to 3.109, and 2.630 to 2.502."""
    wanted = growth_of_the_tee(load)
    result = run(web_under(slab), load)
    assert wanted > 2
    assert growth(result, "6") == pytest.approx(wanted, rel=tolerance)
    assert "cracked-through" not in [notice.code for notice in result.notices]
    assert ops.nodeDisp(6, 3) == pytest.approx(result.combinations["total"].nodes["6"].uz, rel=0.02)


@pytest.mark.parametrize("pull", [3e5, 9e5])
def test_a_tie_lengthens_as_the_code_says(pull):
    """EN 1992-1-1, eqs. 7.18 and 7.19."""
    tie = section(Shape.rectangle(0.3, 0.5), (4, 0.025), (4, 0.025))
    mapping = beam(tie, 1)
    ops.load(1, pull, 0.0, 0.0, 0.0, 0.0, 0.0)
    with pytest.warns(UserWarning, match="no load acts along the vertical"):
        run(mapping, 0.0)
    steel = sum(bar.area for bar in tie.bars)
    area = 0.15 + (tie.steel.E / E - 1) * steel
    zeta = max(1 - (FCT * area / pull) ** 2, 0)
    added = zeta * pull * (1 / (tie.steel.E * steel) - 1 / (E * area))
    assert ops.nodeDisp(1, 1) == pytest.approx(LENGTH * (pull / (E * 0.15) + added), rel=2e-3)


@pytest.mark.slow
def test_a_slab_that_neither_cracks_nor_creeps_is_warned_of():
    mapping = web_under("beam")
    ops.fix(6, 0, 0, 1, 0, 0, 0)
    combinations = {
        "long": Combination({1: 1.0}, creep=2.0),
        "again": Combination({1: 1.0}, sustained="long"),
    }
    result = run(mapping, 80e3, combinations=combinations)
    assert {"slab-in-tension", "slab-without-creep"} <= {notice.code for notice in result.notices}
    long, again = (state.nodes["3"].uz for state in result.combinations.values())
    assert again == pytest.approx(long, rel=2e-3)
