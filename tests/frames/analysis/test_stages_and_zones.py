"""Load stages, creep, axial force, and members that change along their length."""

from dataclasses import replace

import numpy as np
import pytest

from frames import (
    Combination,
    Member,
    NodeLoad,
    Segment,
    SelfWeight,
    SurveyedCracks,
    UniformLoad,
    redistribute,
)
from stiffness import Crack, section_response
from tests.builders import FIXED, beam_section, line, spandrel

SECTION = beam_section()
X = np.linspace(0, 6, 2001)


def stages(model, levels, **options):
    combinations = {
        f"s{i}": Combination({"default": level}, after=f"s{i - 1}" if i else None)
        for i, level in enumerate(levels)
    }
    return list(redistribute(replace(model, combinations=combinations), **options).combinations.values())


def sag(result, member="AB"):
    return -result.members[member].stations.uz.min()


@pytest.mark.parametrize("bending", ["ec2", "aci318", "fibre"])
def test_a_heavy_stage_leaves_its_cracks(bending):
    model = spandrel(SECTION, SECTION, 30e3)
    heavy, light, lighter = stages(model, [1, 0.3, 0.1], bending=bending)
    (alone,) = stages(model, [0.3], bending=bending)
    assert sag(light, "BD") > 1.5 * sag(alone, "BD")
    assert light.members["AB"].GJ_equivalent < 0.7 * alone.members["AB"].GJ_equivalent
    # Unloading follows the secant to the origin, apart from the dowels' stiffening at a smaller torque.
    assert sag(lighter, "BD") == pytest.approx(0.1 * sag(heavy, "BD"), rel=0.03)


def test_rising_stages_end_where_one_step_does():
    model = spandrel(SECTION, SECTION, 30e3)
    assert sag(stages(model, [0.3, 0.6, 0.8, 1])[-1], "BD") == pytest.approx(
        sag(stages(model, [1])[0], "BD"), rel=1e-3
    )


def test_a_reversed_load_closes_the_cracks_in_bending_but_not_in_torsion():
    _, lifted, unloaded = stages(line([6], SECTION, [UniformLoad("AB", 30e3)]), [1, -0.1, 0])
    member = lifted.members["AB"]
    assert member.EI_equivalent == pytest.approx(member.EI_uncracked, rel=1e-3)
    assert member.GJ_equivalent < 0.5 * member.GJ_uncracked
    assert sag(unloaded) == 0


def test_creep_is_an_effective_modulus_for_that_combination_alone():
    plain = beam_section(bottom=None, top=None, stirrups=None)
    model = line([6], plain, [UniformLoad("AB", 5e3), NodeLoad("B", mx=1e3)])
    combinations = {"long": Combination({"default": 1}, creep=2), "short": Combination({"default": 1})}
    found = redistribute(replace(model, combinations=combinations)).combinations
    assert sag(found["short"]) == pytest.approx(5 * 5e3 * 6**4 / (384 * 30e9 * 0.0054))
    assert sag(found["long"]) == pytest.approx(3 * sag(found["short"]))
    assert found["long"].nodes["B"].rx == pytest.approx(3 * found["short"].nodes["B"].rx)


@pytest.mark.parametrize(("given", "applied"), [(0.0, 2.5), (1.0, 1.0), (3.0, 3.0)])
def test_a_result_states_the_creep_of_a_sections_own_concrete(given, applied):
    plain = beam_section(bottom=None, top=None, stirrups=None)
    model = line([6], plain.with_creep(2.5), [UniformLoad("AB", 5e3)])
    combinations = {"long": Combination({"default": 1}, creep=given)}
    result = redistribute(replace(model, combinations=combinations))
    found = result.combinations["long"]
    assert [notice.code for notice in result.notices] == ["own-creep-replaced"] * (applied < 2.5)
    assert sag(found) == pytest.approx((1 + applied) * 5 * 5e3 * 6**4 / (384 * 30e9 * 0.0054))
    assert found.creep == applied


def test_sections_with_different_creep_are_each_stated():
    young, old = (replace(SECTION, name=name).with_creep(phi) for name, phi in (("young", 3), ("old", 0)))
    found = redistribute(spandrel(young, old, 1e3)).combinations["total"]
    assert {section.section: section.creep for section in found.ageing} == {"young": 3, "old": 0}
    assert found.creep == 3


def test_axial_force_moves_the_cracking_moment():
    model = line([6], SECTION, [UniformLoad("AB", 70e3 * 8 / 36)])
    members = {}
    for axial in (-400e3, 0, 100e3):
        loaded = replace(model, members={"AB": Member("A", "B", SECTION, axial=axial)})
        members[axial] = redistribute(loaded).combinations["total"].members["AB"]
    # 400 kN at the kern distance of 0.1 m lifts the cracking moment from 58 to 98 kN m.
    assert members[-400e3].stations.crack_bottom.max() == 0
    assert members[100e3].stations.crack_bottom.max() > members[0].stations.crack_bottom.max() > 0
    assert members[100e3].EI_equivalent < members[0].EI_equivalent


@pytest.mark.slow
def test_a_haunched_cantilever_against_its_mohr_integral():
    deep, shallow = (beam_section(height=h, bottom=None, top=None, stirrups=None) for h in (0.9, 0.4))
    member = Member("A", "B", shallow, segments=(Segment(0, 4, deep, shallow),))
    model = replace(line([6], shallow, [NodeLoad("B", 1e3)]), members={"AB": member}, supports={"A": FIXED})
    height = np.interp(X, [0, 4], [0.9, 0.4])
    expected = np.trapezoid(1e3 * (6 - X) ** 2 / (30e9 * 0.3 * height**3 / 12), X)
    assert sag(redistribute(model).combinations["total"]) == pytest.approx(expected, rel=0.005)
    weighed = redistribute(replace(model, loads=(SelfWeight(),))).combinations["total"]
    assert weighed.reactions["A"].fz == pytest.approx(25e3 * 0.3 * np.trapezoid(height, X), rel=1e-5)


def test_curtailed_bars_against_integration():
    light = beam_section(bottom=(2, 0.016))
    member = Member("A", "B", light, segments=(Segment(1.3, 4.7, SECTION),))
    model = replace(line([6], light, [UniformLoad("AB", 30e3)]), members={"AB": member})
    moment = 30e3 * X * (6 - X) / 2
    strong, weak = (section_response(section, moment, torsion="uncracked").EI for section in (SECTION, light))
    expected = np.trapezoid(moment * np.minimum(X, 6 - X) / 2 / np.where(abs(X - 3) < 1.7, strong, weak), X)
    assert sag(redistribute(model).combinations["total"]) == pytest.approx(expected, rel=0.005)


def test_surveyed_cracks_are_there_before_any_load():
    crack = Crack("bottom", 0.4, 0.25)
    member = Member("A", "B", SECTION, cracks=(SurveyedCracks(crack, 1, 3),))
    model = replace(line([6], SECTION, [NodeLoad("B", mx=2e3)]), members={"AB": member})
    result = redistribute(model).combinations["total"]
    cracked = float(section_response(SECTION, 0, 2e3, crack=crack, torsion="stepped").GJ)
    assert cracked < 0.6 * SECTION.GJ_uncracked
    assert result.nodes["B"].rx == pytest.approx(2e3 * (2 / cracked + 4 / SECTION.GJ_uncracked), rel=1e-4)
    assert result.uncracked.nodes["B"].rx == pytest.approx(2e3 * 6 / SECTION.GJ_uncracked)
