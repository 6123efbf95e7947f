"""Convergence, and what must not change the answer."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest

from frames import AnalysisError, Combination, Member, PointLoad, UniformLoad, redistribute
from stiffness import section_response
from tests.builders import beam_section, line, random_grillage, scaled, spandrel, with_analysis

SECTION = beam_section(top=(3, 0.020))


def solved(model, **options):
    return redistribute(with_analysis(model, **options)).combinations["total"]


def column(state, key):
    return np.concatenate([getattr(member.stations, key) for member in state.members.values()])


def difference(first, second, keys=("moment", "torque", "uz")):
    return max(
        np.abs(column(first, key) - column(second, key)).max() / np.abs(column(first, key)).max()
        for key in keys
    )


def loaded_grillage(seed, level, **options):
    """At `level` 0 the worst elastic moment is 1.05 Mcr; at 1 its steel is at 0.95 fy."""
    model = random_grillage(seed, **options)
    elastic = solved(model, bending="uncracked", torsion="uncracked", divisions=4)
    cracks, yields = np.inf, np.inf
    for name, member in model.members.items():
        moment = elastic.members[name].stations.moment
        moment = moment[np.abs(moment) > 1]
        unit = section_response(member.section, np.sign(moment) * 1e6, torsion="uncracked")
        cracks = min(cracks, (unit.cracking_moment / np.abs(moment)).min())
        yields = min(yields, (500e6 / unit.steel_stress * 1e6 / np.abs(moment)).min())
    return scaled(model, 1.05 * cracks + level * (0.95 * yields - 1.05 * cracks))


LAWS = ("ec2", "aci318", "fibre")


def random_outcome(seed):
    """Under `fibre` the load goes on past first yield, to collapse and beyond."""
    law = LAWS[seed % 3]
    level = np.random.default_rng(seed).uniform(0, 2.2 if law == "fibre" else 1.2)
    try:
        return "converged", solved(loaded_grillage(seed, level, bending=law)).solves
    except AnalysisError as error:
        failure = error.result.failures["total"]
        return "not converged" if "not converged" in failure.reason else "shown to fail", failure.solves


@pytest.mark.slow
@pytest.mark.parametrize("seed", [*range(15), 23, 41, 77])
def test_random_grillages_converge_or_are_shown_to_fail(seed):
    outcome, solves = random_outcome(seed)
    assert outcome != "not converged"
    assert solves <= 40


@pytest.mark.parametrize(("seed", "beta"), [(7, 1.0), (21, 0.5), (35, 1.0), (49, 0.5)])
def test_a_random_grillage_converges_to_one_answer(seed, beta):
    model = loaded_grillage(seed, seed / 49, bending={"name": "ec2", "beta": beta})
    result = solved(model)
    assert result.solves <= 12
    assert result.imbalance < 1e-9
    assert difference(result, solved(model, start="cracked")) < 1e-3
    for member in result.members.values():
        assert 0 < member.EI_equivalent <= member.EI_uncracked * (1 + 1e-12)
        assert 0 < member.GJ_equivalent <= member.GJ_uncracked * (1 + 1e-12)


@pytest.mark.parametrize("seed", [0, 3, *(pytest.param(seed, marks=pytest.mark.slow) for seed in (1, 2))])
def test_one_element_a_member_is_within_half_a_percent_of_64(seed):
    model = loaded_grillage(seed, 0.2 + 0.2 * seed)
    coarse, fine = solved(model, divisions=1), solved(model, divisions=64)
    for key in ("moment", "torque", "uz"):
        assert np.abs(column(coarse, key)).max() == pytest.approx(np.abs(column(fine, key)).max(), rel=0.005)


def test_turning_the_plan_and_swapping_ends_changes_nothing():
    model = loaded_grillage(5, 0.7)
    cos, sin = math.cos(math.pi / 6), math.sin(math.pi / 6)

    def swapped(load):
        if not isinstance(load, PointLoad):
            return load
        member = model.members[load.member]
        return replace(load, at=math.dist(model.nodes[member.start], model.nodes[member.end]) - load.at)

    other = replace(
        model,
        nodes={
            name: (100 + x * cos - y * sin, x * sin + y * cos)
            for name, (x, y) in reversed(model.nodes.items())
        },
        members={name: Member(m.end, m.start, m.section) for name, m in reversed(model.members.items())},
        loads=tuple(map(swapped, reversed(model.loads))),
    )
    first, second = solved(model, tolerance=1e-7), solved(other, tolerance=1e-7)
    for name in model.nodes:
        assert second.nodes[name].uz == pytest.approx(first.nodes[name].uz, rel=1e-5)
    for name, member in first.members.items():
        assert second.members[name].stations.torque[0] == pytest.approx(
            member.stations.torque[0], rel=1e-4, abs=1
        )


def test_both_solvers_agree():
    model = loaded_grillage(3, 0.6)
    first, second = (solved(model, solver=name, tolerance=1e-9) for name in ("opensees", "scipy"))
    assert difference(first, second) < 1e-8


def test_the_order_of_combinations_and_calls_changes_nothing():
    light, heavy = Combination({"default": 0.5}), Combination({"default": 1.0})
    model = spandrel(SECTION, SECTION, 35e3)
    first = redistribute(replace(model, combinations={"light": light, "heavy": heavy})).combinations
    second = redistribute(replace(model, combinations={"heavy": heavy, "light": light})).combinations
    assert difference(first["light"], second["light"]) < 1e-12
    assert difference(first["heavy"], solved(model)) < 1e-12


@pytest.mark.parametrize("beta", [1.0, 0.5])
def test_a_length_of_constant_moment_passes_the_cracking_moment_as_the_code_says(beta):
    cracking = float(section_response(SECTION, 1.0, torsion="uncracked").cracking_moment)
    sags = []
    for level in (0.99, 1.0, 1.0001, 1.01):
        loads = [PointLoad("AB", level * cracking / 2, at) for at in (2, 4)]
        result = solved(line([6], SECTION, loads, bending={"name": "ec2", "beta": beta}))
        sags.append(-result.members["AB"].stations.uz.min())
    assert sags == sorted(sags)
    # zeta jumps to 1 - beta over the middle third, which gives 15/23 of the uncracked deflection.
    state_two = section_response(
        SECTION, 2 * cracking, bending={"name": "ec2", "beta": 0}, torsion="uncracked"
    )
    jump = (1 - beta) * (SECTION.EI_uncracked / float(state_two.EI) - 1) * 15 / 23
    assert sags[2] == pytest.approx(sags[1] * (1 + jump), rel=0.005)


def test_not_converged_is_an_error_that_keeps_the_other_combinations():
    combinations = {"light": Combination({"default": 0.01}), "heavy": Combination({"default": 1})}
    model = replace(spandrel(SECTION, SECTION, 35e3, max_solves=2), combinations=combinations)
    with pytest.raises(AnalysisError, match="heavy: not converged after 2 solves") as caught:
        redistribute(model)
    result = pickle.loads(pickle.dumps(caught.value.result))
    assert list(result.combinations) == ["light"]
    assert result.failures["heavy"].solves == 2


def test_the_uncracked_state_is_the_elastic_one():
    q = 30e3
    result = solved(line([6, 6], beam_section(), [UniformLoad("AB", q), UniformLoad("BC", q)]))
    assert result.uncracked.members["AB"].stations.moment[-1] == pytest.approx(-q * 36 / 8)
    assert result.members["AB"].stations.moment[-1] > -0.9 * q * 36 / 8
    assert len(result.residuals) == result.solves
