"""A section's response against short calculations by hand."""

import numpy as np
import pytest
from scipy.optimize import brentq

from stiffness import Concrete, Crack, Section, Shape, bar_row, moment_curvature, section_response
from tests.builders import CONCRETE, beam_section


def neutral_axis(width, depth, area):
    """Of a rectangle in state II, from its compressed face."""
    return brentq(lambda x: width * x**2 / 2 - 200 / 30 * area * (depth - x), 0, depth)


@pytest.mark.parametrize("pitch", [0.100, 0.178, 0.182, 0.300])
def test_crack_spacing_on_both_sides_of_the_limit_on_the_pitch(pitch):
    """EN 1992-1-1, 7.3.4 (3): eq. 7.14 takes over from eq. 7.11 past 5 (c + diameter/2), here 180 mm."""
    width, area = 5 * pitch, 5 * np.pi * 0.006**2
    shape = Shape.rectangle(width, 0.25)
    section = Section(shape, CONCRETE, bar_row(shape, "bottom", 5, 0.012, 0.036))
    tension_zone = 0.25 - neutral_axis(width, 0.214, area)
    ratio = area / (width * min(2.5 * 0.036, tension_zone / 3))
    maximum = 3.4 * 0.030 + 0.8 * 0.5 * 0.425 * 0.012 / ratio if pitch < 0.180 else 1.3 * tension_zone
    found = section_response(section, 40e3 * width, torsion="uncracked")
    assert found.crack_spacing == pytest.approx(maximum / 1.7)


@pytest.mark.parametrize("spacing", [0.25, 0.4, 1.5])
def test_bending_stiffness_at_surveyed_cracks(spacing):
    """The depth d recovers at 45 degrees from 400 mm, and 12/(E b d^3) integrates in closed form."""
    section = beam_section(bottom=None, top=None, stirrups=None)
    reach = min(0.2, spacing / 2)
    near = 6 / (30e9 * 0.3) * (1 / 0.4**2 - 1 / (0.4 + reach) ** 2)
    beyond = (spacing / 2 - reach) * 12 / (30e9 * 0.3 * 0.6**3)
    found = section_response(section, 1e3, crack=Crack("bottom", 0.2, spacing), torsion="uncracked")
    assert found.EI == pytest.approx(spacing / 2 / (near + beyond), rel=1e-3)


def test_brittle_bars_end_the_curve_at_their_own_strain():
    """At 1% in the bars the concrete is still nearly linear, so its stress block is a triangle."""
    pull = 2 * np.pi * 0.005**2 * 500e6
    x = brentq(lambda x: 0.3 * x / 2 * 30e9 * 0.01 * x / (0.55 - x) - pull, 0, 0.5)
    section = beam_section(bottom=(2, 0.010), top=None)
    curve = moment_curvature(section, bending={"name": "fibre", "tension": False, "steel_strain": 0.01})
    assert curve.curvature[-1] == pytest.approx(0.01 / (0.55 - x), rel=0.01)


@pytest.mark.parametrize("axial", [-1e6, 2e5])
def test_aci318_cracks_the_gross_section_under_a_force_at_the_transformed_centroid(axial):
    """The bars draw that centroid below the gross one, so tension there adds a sagging moment."""
    added = (200 / 30 - 1) * 6 * np.pi * 0.016**2
    eccentricity = added * 0.25 / (0.18 + added)
    expected = (2.9e6 - axial / 0.18) * 0.3 * 0.6**2 / 6 - axial * eccentricity
    section = beam_section(bottom=(6, 0.032), top=None)
    found = section_response(section, 1e3, axial=axial, bending="aci318", torsion="uncracked")
    assert found.cracking_moment == pytest.approx(expected)


def test_the_curve_under_creep_cracks_as_in_the_short_term_and_takes_half_the_tension_stiffening():
    """EN 1992-1-1, eqs. 7.18 to 7.20, on a rectangle with one row of bars."""
    b, h, d, area, creep = 0.3, 0.6, 0.55, 3 * np.pi * 0.01**2, 2.5
    shape, concrete = Shape.rectangle(b, h), Concrete(E=33e9, fct=2.9e6, fc=38e6)
    section = Section(shape, concrete, bar_row(shape, "bottom", 3, 0.020, h - d))

    def state_one(E):
        added = (200e9 / E - 1) * area
        depth = (b * h**2 / 2 + added * d) / (b * h + added)
        return b * h**3 / 12 + b * h * (depth - h / 2) ** 2 + added * (d - depth) ** 2, h - depth

    inertia, lever = state_one(concrete.E)
    cracking = concrete.fct * inertia / lever
    E = concrete.E / (1 + creep)
    steel = 200e9 / E * area
    x = (np.sqrt(steel**2 + 2 * b * steel * d) - steel) / b
    cracked_inertia = b * x**3 / 3 + steel * (d - x) ** 2

    curve = moment_curvature(section.with_creep(creep), bending="ec2")
    beyond = curve.moment > 1.2 * cracking
    zeta = 1 - 0.5 * (cracking / curve.moment[beyond]) ** 2
    expected = curve.moment[beyond] / E * (zeta / cracked_inertia + (1 - zeta) / state_one(E)[0])
    assert curve.cracking_moment == pytest.approx(cracking, rel=1e-3)
    assert beyond.sum() > 20
    assert curve.curvature[beyond] == pytest.approx(expected, rel=2e-3)
