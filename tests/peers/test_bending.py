"""Bending against concreteproperties and structuralcodes."""

import numpy as np
import pytest

from stiffness import Concrete, Section, Shape, bar_row, moment_curvature, section_response
from stiffness.bending.concrete_curve import concrete_strains
from stiffness.sections.cracked_section import cracked_state
from tests.builders import CONCRETE, beam_section

pytestmark = pytest.mark.peers

TEE = Shape.tee(0.3, 0.7, 1.0, 0.1)
SECTIONS = [beam_section(), Section(TEE, CONCRETE, bar_row(TEE, "bottom", 5, 0.032, 0.06))]


@pytest.mark.parametrize("section", SECTIONS)
def test_concreteproperties(section):
    pytest.importorskip("concreteproperties")
    from benchmarks.peer_sections import peer_curve, peer_section

    theirs = peer_section(section, nonlinear=False).calculate_cracked_properties()
    ours = cracked_state(section, "bottom", np.ones(1), np.zeros(1))
    errors = [
        ours.EI[0] / (theirs.e_iuu_cr / 1e6) - 1,
        (section.shape.height - ours.crack_height[0]) / (theirs.d_nc / 1e3) - 1,
        section_response(section, 1.0, torsion="uncracked").cracking_moment / (theirs.m_cr / 1e3) - 1,
    ]
    curvature, moment = peer_curve(peer_section(section, nonlinear=True))
    curve = moment_curvature(section, bending={"name": "fibre", "tension": False})
    gap = np.abs(np.interp(curvature[1:], curve.curvature, curve.moment) / moment[1:] - 1).max()
    print(f"state II {np.abs(errors).max():.3%}, curve {gap:.2%}")
    assert np.abs(errors).max() < 0.005
    assert gap < 0.02
    assert curve.curvature[-1] == pytest.approx(curvature[-1], rel=0.02)


@pytest.mark.parametrize("grade", ["C12/15", "C30/37", "C50/60", "C55/67", "C90/105"])
def test_structuralcodes_concrete(grade):
    code = pytest.importorskip("structuralcodes.codes.ec2_2004")
    concrete, fck = Concrete.from_grade(grade), int(grade[1:3])
    expected = 1e6 * np.array([code.fcm(fck), code.fctm(fck), code.Ecm(code.fcm(fck))])
    assert [concrete.fc, concrete.fct, concrete.E] == pytest.approx(expected, rel=1e-12)
    assert concrete_strains(concrete, concrete.fc) == pytest.approx((code.eps_c1(fck + 8), code.eps_cu1(fck)))


def test_structuralcodes_crack_spacing():
    code = pytest.importorskip("structuralcodes.codes.ec2_2004")
    found = section_response(beam_section(), 1e5, torsion="uncracked")
    depth = code.hc_eff(600, 550, 600 - 1e3 * float(found.crack_height))
    expected = code.sr_max_close(40, 20, 3 * np.pi * 100 / (300 * depth), 0.8, 0.5, 3.4, 0.425)
    assert 1.7e3 * found.crack_spacing == pytest.approx(expected, rel=1e-9)
