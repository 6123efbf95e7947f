"""Published bending examples, as quoted by public projects."""

import math

import numpy as np
import pytest

from frames import PointLoad, redistribute
from stiffness import Bar, Concrete, Section, Shape, Steel, bar_row, equivalent_EI, section_response
from stiffness.sections.concrete_grades import mean_values
from stiffness.sections.crack_spacing import crack_spacing
from tests.builders import CONCRETE, line

INCH, PSI, KIP_FT = 0.0254, 6894.757, 1355.818


def almusallam_deflection(load):
    """Almusallam 1997: 200 x 210, span 2700, two loads 1250 from the supports, fc 31.3 MPa."""
    fct, E = mean_values(31.3e6)
    shape = Shape.rectangle(0.2, 0.21)
    section = Section(shape, Concrete(E=E, fct=fct, fc=31.3e6), bar_row(shape, "bottom", 3, 0.014, 0.05))
    result = redistribute(line([2.7], section, [PointLoad("AB", load / 2, at) for at in (1.25, 1.45)]))
    return -result.combinations["total"].members["AB"].stations.uz.min()


def test_almusallam_measured_deflection():
    assert almusallam_deflection(30e3) == pytest.approx(8.69e-3, rel=0.10)


def mccormac_section():
    """McCormac, Design of Reinforced Concrete, example 6.1: 12 x 20 in, 3 in2 at 17 in, n = 9."""
    concrete = Concrete(E=57000 * math.sqrt(3000) * PSI, fct=7.5 * math.sqrt(3000) * PSI)
    bars = [Bar(y * INCH, 3 * INCH, math.sqrt(4 / math.pi) * INCH) for y in (-3, 0, 3)]
    return Section(Shape.rectangle(12 * INCH, 20 * INCH), concrete, bars, steel=Steel(E=9 * concrete.E))


def test_mccormac_branson():
    section = mccormac_section()
    moments = np.array([1.0, 1.21, 1.7, 1e4]) * 20**2 / 8 * KIP_FT
    found = section_response(
        section, moments, bending={"name": "aci318", "branson": True}, torsion="uncracked"
    )
    assert found.cracking_moment == pytest.approx(27.4 * KIP_FT, rel=0.005)
    assert found.EI / section.concrete.E / INCH**4 == pytest.approx([4714, 4432, 4199, 4067], rel=0.005)


def test_aci_318_19_on_mccormacs_properties():
    section = mccormac_section()
    found = section_response(section, [18 * KIP_FT, 50 * KIP_FT], bending="aci318", torsion="uncracked")
    expected = 4067 / (1 - (2 / 3 * 27.4 / 50) ** 2 * (1 - 4067 / 8000))
    assert found.EI / section.concrete.E / INCH**4 == pytest.approx([8000, expected], rel=0.005)


def test_concrete_platform_crack_spacing():
    """European Concrete Platform, example 7.3: an effective depth in tension of 0.2012 h gives 208.6 mm."""
    shape = Shape.rectangle(0.4, 0.6)
    section = Section(shape, CONCRETE, bar_row(shape, "bottom", 6, 0.024, 0.052))
    assert 1.7 * crack_spacing(section, "bottom", np.array([3 * 0.2012 * 0.6])) == pytest.approx(
        0.2086, rel=1e-3
    )


def test_orlova_equal_deflection_is_5_q_l4_over_384_f():
    section, q, x = mccormac_section(), 20e3, np.linspace(0, 6, 201)
    moment = q * x * (6 - x) / 2
    EI = section_response(section, moment, torsion="uncracked").EI
    sag = np.trapezoid(moment / EI * np.minimum(x, 6 - x) / 2, x)
    assert equivalent_EI(x, moment, EI, form="deflection") == pytest.approx(
        5 * q * 6**4 / (384 * sag), rel=1e-3
    )
