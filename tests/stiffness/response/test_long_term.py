"""Creep, shrinkage and remembered cracks, against a singly reinforced rectangle worked by hand."""

import re
import tomllib
from dataclasses import replace

import numpy as np
import pytest

from stiffness import (
    Concrete,
    Environment,
    InputError,
    Section,
    Shape,
    bending_provider,
    section_response,
    torsion_provider,
)
from stiffness.response.crack_history import History
from stiffness.response.crack_width import crack_widths
from stiffness.response.section_laws import SectionLaws
from stiffness.sections.creep_and_shrinkage import notional_size
from tests.builders import CONCRETE, beam_section
from tests.released.plugins import Bilinear, Limited

SINGLY = beam_section(top=None)
BEAM = beam_section()
STEEL = 3e-4 * np.pi
BENDING = ["ec2", "aci318", "fibre", {"name": "fibre", "stiffening": "aci318"}, Bilinear(), Limited()]


def laws(section=SINGLY, bending="ec2", torsion="stepped", **age):
    return SectionLaws.build(section, bending_provider(bending), torsion_provider(torsion), **age)


def states(creep):
    """E, and the neutral axis's depth and the inertia of each state."""
    E = 30e9 / (1 + creep)
    extra, bars = (200e9 / E - 1) * STEEL, 200e9 / E * STEEL
    centroid = (0.18 * 0.3 + extra * 0.55) / (0.18 + extra)
    uncracked = 0.0054 + 0.18 * (0.3 - centroid) ** 2 + extra * (0.55 - centroid) ** 2
    axis = (np.sqrt(bars**2 + 2 * 0.3 * bars * 0.55) - bars) / 0.3
    return E, (centroid, uncracked), (axis, 0.3 * axis**3 / 3 + bars * (0.55 - axis) ** 2)


def cracking_moment():
    centroid, inertia = states(0)[1]
    return 2.9e6 * inertia / (0.6 - centroid)


def by_hand(moment, zeta, creep, shrinkage):
    E, *both = states(creep)
    first, second = ((moment + shrinkage * 200e9 * STEEL * (0.55 - x)) / (E * inertia) for x, inertia in both)
    return (1 - zeta) * first + zeta * second


def carried(law, moment, torque=0.0, history=None):
    one = np.ones(1)
    return law.remember(moment * one, torque * one, 0 * one, history or History.blank(1))


@pytest.mark.parametrize(("beta", "bending"), [(0.5, "ec2"), (1, {"name": "ec2", "beta": 1.0})])
@pytest.mark.parametrize(("creep", "shrinkage"), [(2.5, 0), (0, 4e-4), (2.5, 4e-4)])
@pytest.mark.parametrize(("level", "peak"), [(0.5, 0), (1.08, 0), (2, 0), (0.7, 1.08), (1.5, 3)])
def test_curvature(beta, bending, creep, shrinkage, level, peak):
    history = carried(laws(), peak * cracking_moment()) if peak else None
    moment = np.array([level * cracking_moment()])
    zeta = 1 - beta / max(level, peak) ** 2 if max(level, peak) > 1 else 0
    found = laws(bending=bending, creep=creep, shrinkage=shrinkage).curvature(moment, 0 * moment, history)
    assert found == pytest.approx(by_hand(moment, zeta, creep, shrinkage), rel=1e-6)


@pytest.mark.parametrize("bending", BENDING)
def test_creep_keeps_the_cracks(bending):
    short, long = laws(BEAM, bending), laws(BEAM, bending, creep=2.5)
    zero, moment = np.zeros(1), np.array([20e3])
    history = carried(short, 1.06 * short.cracking_moment("bottom", zero))
    assert long.EI(moment, zero, history) < 0.95 * long.EI(moment, zero)
    kept = [law.GJ(moment, zero, zero, history) / law.uncracked[1] for law in (short, long)]
    assert kept[0] < 0.9
    assert kept[1] == pytest.approx(kept[0], rel=1e-3)


@pytest.mark.parametrize("bending", BENDING)
def test_no_stage_closes_a_crack_and_curvature_still_rises(bending):
    random, count = np.random.default_rng(11), 40
    history = History.blank(count)
    for creep in (0, 3, 1, 0):
        law = laws(BEAM, bending, creep=creep, shrinkage=1e-4 * creep)
        moment, torque, shear = random.uniform(-1, 1, (3, count)) * [[130e3], [40e3], [2e5]]
        after = law.remember(moment, torque, 0 * moment, history, shear=shear)
        for name in ("level", "height", "formed", "diagonal"):
            assert (getattr(after, name) >= getattr(history, name)).all()
        first, again = (law.EI(moment, 0 * moment, known, torque=torque) for known in (history, after))
        bridged = ((after.level > 1) & (after.level < 1.05)).any(axis=0)
        assert (again <= first * (1 + 1e-9)).all()
        assert again[~bridged] == pytest.approx(first[~bridged])
        history = after
    law = laws(BEAM, bending, creep=2, shrinkage=5e-4)
    moment = 80e3 * np.linspace(-1, 1, 8001) ** 3
    for station in range(0, count, 8):
        curvature = law.curvature(moment, 0 * moment, history.part(np.full(len(moment), station)))
        assert 0 < np.diff(curvature).min() <= np.diff(curvature).max() < 0.01 * np.ptp(curvature)


@pytest.mark.parametrize("bending", BENDING)
def test_more_creep_never_lessens_curvature(bending):
    moment = np.linspace(1e3, 200e3, 100)
    found = [laws(BEAM, bending, creep=creep).curvature(moment, 0 * moment) for creep in (0, 0.1, 1, 4)]
    assert (np.diff(found, axis=0) > 0).all()


@pytest.mark.parametrize("bending", BENDING)
def test_symmetric_bars_give_no_shrinkage_curvature(bending):
    law = laws(beam_section(top=(3, 0.020)), bending, creep=2, shrinkage=6e-4)
    moment = np.array([-2e4, 0, 2e4])
    assert law.curvature(moment, 0 * moment) == pytest.approx(moment / law.EI(moment, 0 * moment), abs=1e-15)


def test_yield_is_remembered():
    law, zero = laws(BEAM, "fibre"), np.zeros(1)
    assert law.EI(zero + 1e5, zero, carried(law, 250e3)) == pytest.approx(law.EI(zero + 250e3, zero))


def test_a_remembered_crack_has_a_width_while_it_is_open():
    history = carried(laws(), 2 * cracking_moment()).part(np.zeros(2, dtype=int))
    moment = np.array([30e3, -30e3])
    stress = 30e3 / (STEEL * (0.55 - states(0)[2][0] / 3))
    found = crack_widths(laws(), moment, 0 * moment, history)
    assert found.steel_stress == pytest.approx([stress, 0])
    assert found.face_strains[0] == pytest.approx([0.6 * stress / 200e9, 0])
    assert not crack_widths(laws(), moment, 0 * moment).width.any()


def test_the_aci_multiplier():
    moment = np.array([100e3, -60e3])
    short, long = (laws(BEAM, "aci318", multiplier=xi).curvature(moment, 0 * moment) for xi in (0, 2))
    compression_steel = np.array([2 * np.pi * 0.008**2, STEEL])
    assert long / short == pytest.approx(1 + 2 / (1 + 50 * compression_steel / (0.3 * 0.55)))


@pytest.mark.parametrize(
    ("age", "message"),
    [({"multiplier": 2, "creep": 1}, "either it or them"), ({"shrinkage": 450}, "such as 450e-6")],
)
def test_bad_ages_are_refused(age, message):
    with pytest.raises(InputError, match=message):
        laws(**age)


def test_bad_environments_are_refused():
    with pytest.raises(InputError, match=r"humidity.*per cent"):
        Environment(humidity=0.5)
    with pytest.raises(InputError, match="cement"):
        Environment(cement="X")


def test_a_strip_dries_from_two_faces():
    assert notional_size(Shape.slab(0.5, 0.2)) == pytest.approx(0.2)
    assert notional_size(Shape.rectangle(0.5, 0.2)) == pytest.approx(0.2 / 1.4)


@pytest.mark.parametrize(
    "bending", ["ec2", {"name": "ec2", "beta": 0.5}, "aci318", {"name": "aci318", "branson": True}]
)
def test_following_the_advice_adds_yield_and_nothing_else(bending):
    section = replace(BEAM, concrete=Concrete.from_grade("4000 psi"))
    moment = np.array([30e3, 50e3, 70e3, 120e3, 250e3])
    linear = section_response(section, moment, bending=bending, torsion="uncracked")
    advice = re.search(r"use (bending = .*) \(up to", linear.warnings[0])[1]
    followed = section_response(section, moment, torsion="uncracked", **tomllib.loads(advice))
    assert followed.curvature[:-1] == pytest.approx(linear.curvature[:-1], rel=0.03)
    assert followed.curvature[-1] > 1.5 * linear.curvature[-1]


def test_the_advice_asks_for_what_fibre_needs():
    section = Section(BEAM.shape, replace(CONCRETE, fc=None), BEAM.bars)
    assert "give the concrete's fc" in section_response(section, 300e3, torsion="uncracked").warnings[0]
    squashed = section_response(BEAM, 600e3, 0, -5e6, torsion="uncracked").warnings
    assert squashed
    assert not any("fibre" in warning for warning in squashed)


def test_a_peak_just_past_cracking_counts_in_full():
    """Most of a lightly cracked span's cracked length lies within a few per cent of Mcr."""
    zeta = 1 - 0.5 / 1.02**2
    moment, history = np.array([40e3]), carried(laws(), 1.02 * cracking_moment())
    assert laws(creep=2).curvature(moment, 0 * moment, history) == pytest.approx(
        by_hand(moment, zeta, 2, 0), rel=1e-5
    )
