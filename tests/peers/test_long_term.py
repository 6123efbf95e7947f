"""Creep, shrinkage and crack width against structuralcodes, which works in mm and MPa."""

from dataclasses import replace

import numpy as np
import pytest

from stiffness import (
    Concrete,
    Environment,
    Section,
    Shape,
    bar_row,
    creep_coefficient,
    section_response,
    shrinkage_strain,
)
from tests.builders import beam_section

code = pytest.importorskip("structuralcodes.codes.ec2_2004")


@pytest.mark.parametrize("grade", ["C20/25", "C30/37", "C60/75"])
@pytest.mark.parametrize(("cement", "humidity", "loaded_at"), [("S", 40, 3), ("N", 50, 14), ("R", 95, 28)])
@pytest.mark.parametrize(("shape", "size"), [(Shape.slab(1, 0.15), 150), (Shape.rectangle(0.6, 1.2), 400)])
def test_creep_and_shrinkage(grade, cement, humidity, loaded_at, shape, size):
    section, fcm = Section(shape, Concrete.from_grade(grade)), int(grade[1:3]) + 8
    environment = Environment(humidity=humidity, loaded_at=loaded_at, drying_from=5, cement=cement)
    notional = code.phi_0(
        code.phi_RH(size, fcm, humidity, code.alpha_1(fcm), code.alpha_2(fcm)),
        code.beta_fcm(fcm),
        code.beta_t0(code.t0_adj(loaded_at, code.alpha_cement(cement))),
    )
    beta_H = code.beta_H(size, fcm, humidity, code.alpha_3(fcm))
    basic = code.eps_cd_0(code.alpha_ds1(cement), code.alpha_ds2(cement), fcm, code.beta_RH(humidity))
    for age in (4, 60, 18250):
        creep = code.phi(notional, code.beta_c(loaded_at, age, beta_H))
        drying = code.eps_cd(code.beta_ds(age, 5, size), code.k_h(size), basic)
        autogenous = code.eps_ca(code.beta_as(age), code.eps_ca_inf(fcm - 8))
        assert creep_coefficient(section, environment, age) == pytest.approx(creep, rel=1e-9)
        assert shrinkage_strain(section, environment, age) == pytest.approx(drying + autogenous, rel=1e-9)


@pytest.mark.parametrize(("creep", "kt"), [(0, 0.6), (2, 0.4)])
@pytest.mark.parametrize(("width", "moment"), [(300, 65e6), (300, 180e6), (1000, 220e6)])
def test_crack_width(creep, kt, width, moment):
    shape = Shape.rectangle(width / 1e3, 0.6)
    section = replace(beam_section(), shape=shape, bars=bar_row(shape, "bottom", 3, 0.020, 0.05))
    steel = 300 * np.pi
    bars = 200 / 30 * (1 + creep) * steel
    axis = (np.sqrt(bars**2 + 2 * width * bars * 550) - bars) / width
    stress = moment / (steel * (550 - axis / 3))
    ratio = steel / (width * code.hc_eff(600, 550, axis))
    close = width / 3 <= code.w_spacing(40, 20)
    spacing = code.sr_max_close(40, 20, ratio, 0.8, 0.5, 3.4, 0.425) if close else code.sr_max_far(600, axis)
    expected = code.wk(spacing, code.eps_sm_eps_cm(stress, 200 / 30, ratio, kt, 2.9, 200e3))
    found = section_response(section, moment / 1e3, creep=creep, torsion="uncracked")
    assert found.steel_stress == pytest.approx(1e6 * stress, rel=1e-9)
    assert 1e3 * found.crack_width == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("width", "moment"), [(300, 0), (300, 15e6), (400, 0)])
def test_crack_width_of_a_tie(width, moment):
    """Two bars in each face, 200 mm between the layers. In the wider tie they are far apart."""
    section = beam_section(width / 1e3, 0.3, (2, 0.025), (2, 0.025))
    area, pull = 2 * np.pi * 12.5**2, 450e3
    stress, change = pull / 2 / area, moment / 200 / area
    k2 = code.k2((stress - 1.5 * change) / (stress + 1.5 * change))
    ratio = area / (width * 2.5 * 50)
    spacing = code.sr_max_close(37.5, 25, ratio, 0.8, k2, 3.4, 0.425)
    if width - 100 > code.w_spacing(37.5, 25):
        spacing = max(spacing, code.sr_max_far(300, 0))
    expected = code.wk(spacing, code.eps_sm_eps_cm(stress + change, 200 / 30, ratio, 0.6, 2.9, 200e3))
    found = section_response(section, moment / 1e3, axial=pull, torsion="uncracked")
    assert 1e3 * found.crack_width == pytest.approx(expected, rel=2e-3)
