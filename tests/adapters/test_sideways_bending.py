"""The notices of a sideways moment, against M/W by hand, on an 8 m span of one element."""

from dataclasses import replace

import pytest

from frames import Check, redistribute
from frames.solvers.live import LiveSession, LiveTraffic
from stiffness import Concrete, Section, Shape, Stirrups, Units, bar_row
from tests.adapters.scripts import attach, ops, start

pytestmark = pytest.mark.usefixtures("ops")

FCT, KN_AND_M = 3.5e6, Units(length="m", force="kN")
W_MAIN, W_SIDEWAYS = 0.4 * 0.8**2 / 6, 0.8 * 0.4**2 / 6
RECTANGLE = Shape.rectangle(0.4, 0.8)
CHECKS = {
    "stress": Check(stress="total"),
    "width": Check(crack_width="total", limit=3e-4),
    "sag": Check(deflection="total", limit=250),
}


def section(shape=RECTANGLE):
    bars = bar_row(shape, "bottom", 4, 0.025, 0.05) + bar_row(shape, "top", 4, 0.025, 0.05)
    return Section(shape, Concrete(E=35e9, fct=FCT, fc=40e6), bars, Stirrups(0.010, 0.150, 0.030))


def build_in_opensees(down, sideways, clamped=0):
    start()
    ops.geomTransf("Linear", 1, 0, 0, 1)
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, 8.0, 0.0, 0.0)
    ops.fix(1, 1, 1, 1, 1, 0, clamped)
    ops.fix(2, 0, 1, 1, 0, 0, 0)
    ops.element("elasticBeamColumn", 1, 1, 2, 0.32, 35e6, 14.6e6, 11.7e-3, 17.1e-3, 4.27e-3, 1)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", 0.0, -down)
    ops.pattern("Plain", 2, 1)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", sideways, 0.0)


def in_opensees(down, sideways, clamped=0):
    build_in_opensees(down, sideways, clamped)
    return attach({1: section()}, units=KN_AND_M, up="z")


def in_pynite(down, sideways, clamped=0):
    model = pytest.importorskip("Pynite").FEModel3D()
    from adapters import pynite

    model.add_node("A", 0, 0, 0)
    model.add_node("B", 8, 0, 0)
    model.def_support("A", True, True, True, True, bool(clamped))
    model.def_support("B", False, True, True)
    model.add_material("concrete", E=35e6, G=14.6e6, nu=0.2, rho=25)
    model.add_section("beam", A=0.32, Iy=4.27e-3, Iz=17.1e-3, J=11.7e-3)
    model.add_member("1", "A", "B", "concrete", "beam")
    model.add_member_dist_load("1", "FY", -down, -down, case="all")
    model.add_member_dist_load("1", "FZ", sideways, sideways, case="all")
    model.add_load_combo("total", {"all": 1.0})
    return pynite.attach(model, {"1": section()}, units=KN_AND_M)


ADAPTERS = pytest.mark.parametrize("build", [in_opensees, pytest.param(in_pynite, marks=pytest.mark.peers)])


def run(live, checks=None):
    result = redistribute(live, torsion="uncracked", checks=checks or {})
    return result, {notice.code: notice for notice in result.notices if notice.code.startswith("sideways")}


def moment(load):
    """w L^2/8 in N m, for a load in kN/m."""
    return 1e3 * load * 8**2 / 8


@ADAPTERS
@pytest.mark.parametrize(
    ("down", "sideways", "limit", "withheld"),
    [
        (20.0, 15.0, 0.1 * moment(20) / W_MAIN, {"stress", "width", "sag"}),
        # 3.19 MPa alone cracks nothing, and 0.75 MPa more does.
        (17.0, -2.0, 0.1 * FCT, {"stress", "width", "sag"}),
        (6.0, 4.0, 0.25 * FCT, {"stress", "width"}),
        (6.0, 2.0, None, set()),
        (25.0, 0.8, None, set()),
    ],
)
def test_a_sideways_moment_withholds_the_checks_that_it_changes(build, down, sideways, limit, withheld):
    result, notices = run(build(down, sideways), CHECKS)
    assert {name for name, check in result.checks.items() if not check.passed} == withheld
    assert all("sideways moment" in result.checks[name].reason for name in withheld)
    assert ("sideways-bending" in notices) == bool(withheld)
    assert ("sideways-cracking" in notices) == ("sag" in withheld)
    for notice in notices.values():
        assert (notice.severity, notice.members, notice.combination) == ("serious", ("1",), "total")
        assert notice.ratio == pytest.approx(moment(abs(sideways)) / W_SIDEWAYS / limit, rel=1e-4)


@ADAPTERS
def test_an_end_moment_adds_to_that_of_the_span_load_with_its_sign(build):
    """A propped cantilever has w L^2/8 at its root. With the wrong sign, its span would have more."""
    _, notices = run(build(2.0, 4.0, clamped=1))
    assert notices["sideways-bending"].ratio == pytest.approx(moment(4) / W_SIDEWAYS / (0.25 * FCT))


def test_the_void_of_a_box_is_left_out_of_its_modulus():
    build_in_opensees(2.0, 4.0)
    _, notices = run(attach({1: section(Shape.box(0.4, 0.8, 0.1))}, units=KN_AND_M, up="z"))
    modulus = (0.8 * 0.4**3 - 0.6 * 0.2**3) / 12 / 0.2
    assert notices["sideways-bending"].ratio == pytest.approx(moment(4) / modulus / (0.25 * FCT))


def test_every_combination_and_traffic_position_is_looked_at():
    build_in_opensees(6.0, 4.0)
    combinations = {"wind": {1: 1.0, 2: 1.0}, "calm": {1: 1.0}}
    live = attach({1: section()}, units=KN_AND_M, up="z", combinations=combinations)
    _, gust = live.layout.combinations["wind"].cases
    traffic = LiveTraffic("calm", ("a", "b", "c"), (0.0, 1.0, 2.0), ({gust: 0.1}, {gust: 1.5}, {gust: 0.1}))
    live._layout = replace(live.layout, traffic={"truck": traffic})
    result, _ = run(live)
    ratios = {each.combination: each.ratio for each in result.notices if each.code == "sideways-bending"}
    by_hand = moment(4) / W_SIDEWAYS / (0.25 * FCT)
    assert ratios == pytest.approx({"wind": by_hand, "truck": 1.5 * by_hand})


def test_a_session_need_not_give_sideways_moments(monkeypatch):
    from adapters.opensees.live_session import LocalSession

    monkeypatch.setattr("adapters.opensees.forked_copy.AVAILABLE", False)
    monkeypatch.setattr(LocalSession, "sideways_moments", LiveSession.sideways_moments)
    assert not run(in_opensees(6.0, 4.0))[1]
