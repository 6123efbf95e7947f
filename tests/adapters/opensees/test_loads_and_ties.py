"""Combinations of patterns, and the patterns, ties and stages that `attach` must get right or refuse."""

import csv
from dataclasses import replace

import numpy as np
import pytest

from frames import (
    Analysis,
    Check,
    Combination,
    Member,
    Model,
    PointLoad,
    Support,
    UniformLoad,
    read_result,
    redistribute,
)
from frames.report import write_report
from stiffness import Environment, InputError
from tests.adapters.scripts import BEAM, SI, analyse, attach, crack, element, ops, span, uniform
from tests.builders import FIXED

pytestmark = [pytest.mark.usefixtures("ops"), pytest.mark.filterwarnings("error")]

forked = pytest.importorskip("adapters.opensees.forked_copy", exc_type=ImportError)
on_a_copy = pytest.mark.skipif(not forked.AVAILABLE, reason="the run has no copy of the model here")
EI, ELASTIC = BEAM.EI_uncracked, {"bending": "uncracked", "torsion": "uncracked"}
STAGES = {
    "peak": Combination({1: 1.0, 2: 1.0}),
    "early": Combination({1: 1.0}, age=60),
    "long": Combination({1: 1.0, 2: 0.3}, after="peak", creep=2.5, shrinkage=450e-6),
    "frequent": Combination({1: 1.0, 2: 0.5}, sustained="long"),
}


def pattern(tag, series="Linear", *options):
    ops.timeSeries(series, tag, *options)
    ops.pattern("Plain", tag, tag)


def test_stages_and_checks_match_a_model_file():
    checks = {
        "damage": Check(deflection="long", since="early", limit=500),
        "cracks": Check(crack_width="frequent", limit=3e-4),
    }
    environment = Environment(humidity=60)
    model = Model(
        nodes={"A": (0, 0), "B": (6, 0)},
        members={"AB": Member("A", "B", BEAM)},
        supports={"A": FIXED, "B": Support(("z",))},
        loads=(UniformLoad("AB", 14e3, case="1"), PointLoad("AB", 4e4, 2.4, case="2")),
        combinations={
            name: replace(one, cases={str(tag): by for tag, by in one.cases.items()})
            for name, one in STAGES.items()
        },
        environment=environment,
        checks=checks,
        analysis=Analysis(torsion="uncracked", solver="scipy", divisions=96),
    )
    filed = redistribute(model)
    mapping = span()
    ops.fix(1, 0, 0, 0, 0, 1, 0)
    uniform(mapping, 14e3)
    pattern(2)
    ops.eleLoad("-ele", 1, "-type", "-beamPoint", 0.0, -4e4, 0.4)
    as_in_a_file = STAGES | {"peak": {1: 1, 2: 1}, "early": {"cases": {1: 1}, "age": 60}}
    live = attach(mapping, units=SI, combinations=as_in_a_file, environment=environment)
    result = redistribute(live, torsion="uncracked", checks=checks)
    for name, wanted in filed.combinations.items():
        found, wanted = result.combinations[name].members["1"].stations, wanted.members["AB"].stations
        assert found.uz.min() == pytest.approx(wanted.uz.min(), rel=0.005), name
        assert found.moment[0] == pytest.approx(wanted.moment[0], rel=0.005), name
    for name, wanted in filed.checks.items():
        assert result.checks[name].utilisation == pytest.approx(wanted.utilisation, rel=0.01), name


@pytest.mark.parametrize("copied", [pytest.param(True, marks=on_a_copy), False])
def test_factors_scale_every_kind_of_load(copied, monkeypatch):
    monkeypatch.setattr(forked, "AVAILABLE", copied)
    mapping = span(2)
    uniform(mapping, 1e3)
    analyse()
    ops.loadConst("-time", 0.0)
    pattern(2, "Linear", "-factor", 2.0)
    ops.load(2, 0.0, 0.0, -500.0, 0.0, 0.0, 0.0)
    ops.eleLoad("-ele", 1, "-type", "-beamUniform", 0.0, -100.0, 0.0, 0.2, 0.7)
    pattern(3)
    for tag, place in enumerate([(0, 1, 0), (3, 1, 0)], 11):
        ops.node(tag, *map(float, place))
    ops.section("ElasticMembranePlateSection", 9, 3e10, 0.2, 0.1, 1000.0)
    ops.element("ShellMITC4", 9, 1, 2, 12, 11, 9)
    ops.eleLoad("-ele", 9, "-type", "-selfWeight", 0.0, 0.0, 10.0)
    combinations = {"a": {1: 1.5, 2: 0.5}, "b": {3: 2.0}, "c": {1: 1, 2: 1, 3: 1}}
    ops.reset()
    result = redistribute(attach(mapping, units=SI, combinations=combinations), **ELASTIC)
    totals = [sum(held.fz for held in state.reactions.values()) for state in result.combinations.values()]
    assert totals == pytest.approx([9e3 + 650, 6e3, 6e3 + 1300 + 3e3])


@on_a_copy
def test_a_settlement_takes_its_factor():
    mapping = span(2)
    ops.sp(2, 3, -1e-4)
    result = redistribute(attach(mapping, units=SI, combinations={"half": {1: 0.5}}), **ELASTIC)
    assert result.combinations["half"].reactions["2"].fz == pytest.approx(-0.5e-4 * 48 * EI / 216)


@pytest.mark.parametrize(
    ("combinations", "message"),
    [
        ({"a": {7: 1.0}}, "combinations.a: .*no Plain pattern 7; it has 1"),
        ({"a": {"1": 1.0}}, "whole number"),
        ({"a": {1: float("nan")}}, "combinations.a.1"),
        ({"a": {"cases": {1: 1.0}, "crep": 2}}, "did you mean 'creep'"),
        ({"a": Combination({1: 1.0}, after="b")}, "combinations.a.after"),
        ({}, "at least one"),
    ],
)
def test_bad_combinations(combinations, message):
    uniform(mapping := span(), 1e3)
    with pytest.raises(InputError, match=message):
        redistribute(attach(mapping, units=SI, combinations=combinations))


def test_a_pattern_that_no_combination_uses():
    uniform(mapping := span(), 1e3)
    pattern(2)
    with pytest.warns(UserWarning, match="none of them uses pattern 2"):
        live = attach(mapping, units=SI, combinations={"a": {1: 1.0}})
    assert [notice.code for notice in redistribute(live, **ELASTIC).notices] == ["unused-load-case"]


@pytest.mark.parametrize("copied", [pytest.param(True, marks=on_a_copy), False])
def test_a_pattern_added_after_attaching_is_not_left_out_in_silence(copied, monkeypatch):
    monkeypatch.setattr(forked, "AVAILABLE", copied)
    uniform(mapping := span(), 1e3)
    live = attach(mapping, units=SI, combinations={"a": {1: 1.0}})
    pattern(2)
    uniform(mapping, 5e3)
    result = redistribute(live, **ELASTIC)
    [notice] = result.notices
    assert (notice.code, notice.severity) == ("unused-load-case", "serious")
    assert "pattern 2" in notice.text
    assert result.combinations["a"].total_load == pytest.approx(6e3)


def test_a_cyclic_load_added_after_attaching_is_warned_of():
    uniform(mapping := span(), 1e3)
    live = attach(mapping, units=SI)
    pattern(2, "Trig", 0.0, 10.0, 0.8)
    uniform(mapping, 5e3)
    assert [notice.code for notice in redistribute(live, **ELASTIC).notices] == ["varying-pattern"]


@pytest.mark.parametrize(("left", "warned"), [(1e-17, False), (1e-8, True)])
def test_round_off_in_an_unloaded_model_is_no_difference(left, warned, recwarn):
    """A deck of ospgrillage is left so by a last load case that misses it."""
    mapping = span(2)
    ops.setNodeDisp(2, 3, left, "-commit")
    codes = [warning.code for warning in attach(mapping, units=SI).layout.warnings]
    assert ("differs-from-own-analysis" in codes) == warned


@on_a_copy
def test_a_ground_motion_is_left_out():
    uniform(mapping := span(2), 1e3)
    ops.mass(2, *[1e4] * 3, 0.0, 0.0, 0.0)
    ops.timeSeries("Path", 2, "-dt", 0.5, "-values", 0, 1, 3, 1, 0)
    ops.pattern("UniformExcitation", 2, 3, "-accel", 2)
    with pytest.warns(UserWarning, match="pattern 2 is a ground motion"):
        assert crack(attach(mapping, units=SI), **ELASTIC).reactions["1"].fz == pytest.approx(3e3)
    ops.pattern("Plain", 3, 2)
    with pytest.warns(UserWarning, match="ground motion|pattern 3 varies with time") as caught:
        attach(mapping, units=SI)
    assert len(caught) == 2


def test_an_element_added_after_an_analysis_is_refused():
    uniform(mapping := span(2), 1e3)
    analyse()
    ops.node(9, 3.0, 0.0, -3.0)
    ops.fix(9, *[1] * 6)
    ops.uniaxialMaterial("Elastic", 1, 2e11)
    ops.element("Truss", 9, 9, 2, 0.01, 1)
    with pytest.raises(InputError, match="element 9: it was added after an analysis"):
        attach(mapping, units=SI)


def twins():
    """A loaded span, and beside it one with no load. Their middles are nodes 2 and 12."""
    uniform(mapping := span(2), 1e3)
    for i in range(3):
        ops.node(11 + i, 3.0 * i, 1.0, 0.0)
    for tag in (11, 12):
        element(tag, tag, tag + 1)
    ops.fix(13, 0, 1, 1, 0, 0, 0)
    return mapping | {11: BEAM, 12: BEAM}


def test_an_equation_constraint_shares_the_load():
    if not hasattr(ops, "equationConstraint"):
        assert ops.version().startswith("3.7")
        return
    mapping = twins()
    ops.fix(11, 1, 1, 1, 1, 0, 0)
    ops.equationConstraint(12, 3, 1.0, 2, 3, -1.0)
    analyse("Lagrange")
    assert crack(attach(mapping, units=SI)).nodes["2"].uz == pytest.approx(-5e3 * 6**4 / (768 * EI))


def test_a_tie_between_different_degrees_of_freedom():
    uniform(mapping := span(2), 1e3)
    for tag in (8, 9):
        ops.node(tag, 3.0, 1.0, 0.0)
    ops.fix(8, *[1] * 6)
    ops.fix(9, 1, 0, 1, 1, 1, 1)
    ops.uniaxialMaterial("Elastic", 1, 48 * EI / 216)
    ops.element("zeroLength", 9, 8, 9, "-mat", 1, "-dir", 2)
    ops.equalDOF_Mixed(2, 9, 1, 3, 2)
    assert crack(attach(mapping, units=SI)).nodes["2"].uz == pytest.approx(-5e3 * 6**4 / (768 * EI))


def test_an_analysis_that_ignored_a_tie_is_reported():
    mapping = twins()
    ops.fix(11, 1, 1, 1, 1, 0, 0)
    ops.rigidLink("beam", 2, 12)
    analyse("Plain")
    with pytest.warns(UserWarning, match=r"node \d+: your analysis moved it by"):
        attach(mapping, units=SI)


def test_a_piece_that_is_free_in_plan_is_solved_unless_a_load_needs_it_held():
    mapping = twins()
    ops.fix(11, 0, 1, 1, 1, 0, 0)
    with pytest.warns(UserWarning, match="2 pieces that are not joined"):
        live = attach(mapping, units=SI)
    assert crack(live).nodes["2"].uz == pytest.approx(-5e3 * 6**4 / (384 * EI))
    ops.load(12, 100.0, 0.0, 0.0, 0.0, 0.0, 0.0)
    with pytest.raises(InputError, match="free to move along X, and a load acts that way"):
        crack(live)


def test_an_aggregated_section_with_shear():
    span()
    ops.remove("element", 1)
    ops.fix(1, 0, 0, 0, 0, 1, 0)
    E, G, GA = BEAM.concrete.E, BEAM.concrete.G, 2e7
    ops.section("Elastic", 1, E, 0.18, 1e-3, 1.2 * EI / E, G, 3.7e-3)
    ops.uniaxialMaterial("Elastic", 2, GA)
    ops.section("Aggregator", 3, 2, "Vy", 2, "Vz", "-section", 1)
    ops.beamIntegration("Lobatto", 1, 3, 5)
    ops.element("forceBeamColumn", 2, 1, 2, 1, 1)
    uniform([2], 1e3)
    live = attach({2: BEAM}, units=SI)
    moment = crack(live).members["2"].stations.moment[0]
    assert moment == pytest.approx(-1e3 * 36 / 8 / (1 + 3 * EI / (GA * 36)))
    assert live.layout.shear_flexibility == pytest.approx([1 / GA])


@pytest.mark.slow
def test_the_report_of_a_live_result_has_modifiers(tmp_path):
    uniform(mapping := span(), 25e3)
    live = attach(mapping, units=SI)
    result = redistribute(live, torsion="uncracked")
    assert "report.html" in [path.name for path in write_report(result, tmp_path, live)]
    _, row = csv.reader((tmp_path / "modifiers.csv").read_text(encoding="utf-8-sig").splitlines())
    left = np.reshape(ops.eleResponse(1, "basicStiffness"), (6, 6))[3, 3] * 6 / 4
    assert float(row[4]) == pytest.approx(left / (BEAM.concrete.E * 0.3 * 0.6**3 / 12), rel=1e-4)
    write_report(read_result(tmp_path / "result.json"), tmp_path / "again")
    assert (tmp_path / "again" / "modifiers.csv").read_bytes() == (tmp_path / "modifiers.csv").read_bytes()
