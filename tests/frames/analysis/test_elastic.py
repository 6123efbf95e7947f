"""Loads, signs and supports, against closed forms."""

from dataclasses import replace

import numpy as np
import pytest

from frames import (
    Combination,
    Member,
    Model,
    NodeLoad,
    PointLoad,
    SelfWeight,
    Support,
    UniformLoad,
    redistribute,
)
from stiffness import ElasticSection
from tests.builders import FIXED, FORK, PIN, QUICK, beam_section, line

EI, GJ = 5e7, 2e7
BAR = ElasticSection(EI, GJ)


def solved(model, **options):
    return redistribute(model, **options).combinations["total"]


@pytest.mark.parametrize("solver", ["opensees", "scipy"])
def test_signs_of_a_simple_span(solver):
    q, L = 2e4, 6
    result = solved(line([L], BAR, [UniformLoad("AB", q)]), solver=solver)
    at = result.members["AB"].stations
    assert (at.x[0], at.x[-1]) == (0, pytest.approx(L))
    assert at.moment == pytest.approx(q * at.x * (L - at.x) / 2, abs=1e-4)
    assert at.shear == pytest.approx(q * (L / 2 - at.x), abs=1e-4)
    assert at.uz == pytest.approx(-q * at.x * (L**3 - 2 * L * at.x**2 + at.x**3) / (24 * EI))
    assert result.reactions["A"].fz == pytest.approx(q * L / 2)
    assert result.nodes["A"].ry == pytest.approx(q * L**3 / (24 * EI))
    assert result.solves == 1


@pytest.mark.parametrize("divisions", [None, 1, 7])
def test_fixed_beam_under_point_and_partial_loads(divisions):
    P, a, q, c, L = 3e4, 1.7, 1e4, 2.5, 6
    loads = [PointLoad("AB", P, a), UniformLoad("AB", q, 0, c)]
    result = solved(replace(line([L], BAR, loads, divisions=divisions), supports={"A": FIXED, "B": FIXED}))
    left = P * a * (L - a) ** 2 / L**2 + q * c**2 * (6 * L**2 - 8 * L * c + 3 * c**2) / (12 * L**2)
    right = P * a**2 * (L - a) / L**2 + q * c**3 * (4 * L - 3 * c) / (12 * L**2)
    at = result.members["AB"].stations
    assert (at.moment[0], at.moment[-1]) == pytest.approx((-left, -right))
    assert (result.reactions["A"].my, result.reactions["B"].my) == pytest.approx((-left, right))
    assert (np.diff(at.x) > 0).all()
    assert np.diff(at.shear)[np.searchsorted(at.x, a - 1e-12)] == pytest.approx(-P)


@pytest.mark.parametrize("at", [0, 0.003, 5.999, 6])
def test_a_point_load_at_or_beside_a_support(at):
    result = solved(line([6], BAR, [PointLoad("AB", 1e4, at)]))
    assert result.reactions["B"].fz == pytest.approx(1e4 * at / 6, abs=1e-6)
    assert result.reactions["A"].fz == pytest.approx(1e4 * (1 - at / 6), abs=1e-6)


def test_a_cranked_cantilever_twists():
    P, a, b = 1e4, 3, 2
    members = {"AB": Member("A", "B", BAR), "BC": Member("B", "C", BAR)}
    nodes = {"A": (0, 0), "B": (a, 0), "C": (a, b)}
    result = solved(Model(nodes=nodes, members=members, supports={"A": FIXED}, loads=(NodeLoad("C", P),)))
    assert result.nodes["C"].uz == pytest.approx(-P * ((a**3 + b**3) / (3 * EI) + a * b**2 / GJ))
    assert result.members["AB"].stations.torque == pytest.approx(-P * b)
    reaction = result.reactions["A"]
    assert (reaction.fz, reaction.mx, reaction.my) == pytest.approx((P, P * b, -P * a))


def test_springs_and_node_moments():
    model = line([4], BAR, [NodeLoad("B", 1e4, mx=2e3)])
    result = solved(replace(model, supports={"A": Support((), kz=1e7, krx=1e6, kry=2e7)}))
    assert result.nodes["B"].uz == pytest.approx(-1e4 * (1 / 1e7 + 16 / 2e7 + 64 / (3 * EI)))
    assert result.nodes["B"].rx == pytest.approx(2e3 * (1 / 1e6 + 4 / GJ))
    assert result.reactions["A"].mx == pytest.approx(-2e3)


def test_kulagin_cantilever_on_a_span_passes_on_14_31():
    """Kulagin 2024: the tip only rests on the span, so the span has no torsional stiffness."""
    model = Model(
        nodes={"root": (0, 0), "tip": (3, 0), "left": (3, -2), "right": (3, 2)},
        members={
            "arm": Member("root", "tip", BAR),
            "a": Member("left", "tip", ElasticSection(EI, 0)),
            "b": Member("tip", "right", ElasticSection(EI, 0)),
        },
        supports={"root": FIXED, "left": PIN, "right": PIN},
        loads=(PointLoad("arm", 31e3, 2),),
    )
    reactions = solved(model).reactions
    assert reactions["left"].fz + reactions["right"].fz == pytest.approx(14e3, rel=1e-6)


def test_self_weight_acts_only_when_asked_and_cases_are_factored():
    model = line([6], beam_section(), [SelfWeight("dead"), NodeLoad("B", 1e3, case="live")])
    combinations = {"both": Combination({"dead": 1.35, "live": 1.5}), "live": Combination({"live": 1})}
    found = redistribute(replace(model, combinations=combinations)).combinations
    assert found["both"].reactions["B"].fz == pytest.approx(1.35 * 25e3 * 0.18 * 3 + 1.5e3)
    assert found["live"].reactions["A"].fz == pytest.approx(0, abs=1e-9)


def test_separate_parts_are_each_solved():
    model = Model(
        nodes={"A": (0, 0), "B": (6, 0), "C": (0, 5), "D": (3, 5)},
        members={"AB": Member("A", "B", BAR), "CD": Member("C", "D", BAR)},
        supports={"A": FORK, "B": PIN, "C": FIXED},
        loads=(NodeLoad("D", 1e3),),
        analysis=replace(QUICK, solver="opensees"),
    )
    result = solved(model)
    assert result.nodes["D"].uz == pytest.approx(-1e3 * 27 / (3 * EI))
    assert result.members["AB"].EI_equivalent == pytest.approx(EI)
