import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.optimize import fsolve

from stiffness import Bar, Crack, InputError, Section, Shape, bar_row, moment_curvature, section_response
from stiffness.sections.cracked_section import cracked_state
from tests.builders import CONCRETE, beam_section

PLAIN = beam_section(top=None)
SHAPES = [
    Shape.rectangle(0.3, 0.6),
    Shape.tee(0.3, 0.7, 1.2, 0.08),
    Shape.ell(0.3, 0.6, 0.8, 0.15),
    Shape.i(0.15, 0.9, 0.6, 0.15, 0.4, 0.2),
    Shape.box(0.8, 0.8, 0.15),
    Shape.slab(1.0, 0.25),
    Shape.from_outline(
        [(1, 2), (1.3, 2), (1.5, 2.7), (0.8, 2.7)], [[(1.05, 2.3), (1.25, 2.3), (1.15, 2.55)]]
    ),
]
SECTIONS = [
    Section(s, CONCRETE, bar_row(s, "bottom", 4, 0.02, 0.05) + bar_row(s, "top", 3, 0.016, 0.04))
    for s in SHAPES
]


def bend(section, moment, axial=0.0, bending="ec2", **more):
    return section_response(section, moment, axial=axial, bending=bending, torsion="uncracked", **more)


def test_a_rectangle_against_its_closed_form():
    n, area = 200 / 30, 3 * np.pi * 0.01**2
    axis = n * area / 0.3 * (np.sqrt(1 + 2 * 0.3 * 0.55 / (n * area)) - 1)
    cracked = 30e9 * (0.3 * axis**3 / 3 + n * area * (0.55 - axis) ** 2)
    found = bend(PLAIN, 120e3)
    assert (axis, cracked) == pytest.approx((0.1323, 3.984e7), rel=1e-3)
    assert found.crack_height == pytest.approx(0.6 - axis)
    assert found.cracking_moment == pytest.approx(56.7e3, rel=1e-3)
    assert found.steel_stress == pytest.approx(120e3 / (area * (0.55 - axis / 3)))
    for beta in (1, 0.5):
        zeta = 1 - beta * (found.cracking_moment / 120e3) ** 2
        expected = 1 / ((1 - zeta) / found.EI_uncracked + zeta / cracked)
        assert bend(PLAIN, 120e3, bending={"name": "ec2", "beta": beta}).EI == pytest.approx(expected)


@pytest.mark.parametrize("section", SECTIONS)
@pytest.mark.parametrize(("face", "axial"), [("bottom", 0), ("top", 0), ("bottom", -4e5), ("top", 1e5)])
def test_state_two_against_thin_layers(section, face, axial):
    shape, sign = section.shape, 1 if face == "bottom" else -1
    edges = np.linspace(shape.bottom, shape.top, 1401)
    areas = shapely.area(shapely.intersection(shape.polygon, shapely.box(-9, edges[:-1], 9, edges[1:])))
    z, (bar_z, bar_area) = (edges[1:] + edges[:-1]) / 2, np.array([(b.z, b.area) for b in section.bars]).T
    weights, levels = np.append(areas, bar_area * (200 / 30 - 1)), np.append(z, bar_z)
    centroid = np.average(levels, weights=weights)
    assert section.EI_uncracked == pytest.approx(30e9 * weights @ (levels - centroid) ** 2, rel=1e-4)

    def residual(unknowns):
        strain = unknowns[0] - sign * unknowns[1] * (levels - centroid)
        force = 30e9 * np.minimum(strain, 0) * np.append(areas, -bar_area)
        force[len(z) :] += 200e9 * strain[len(z) :] * bar_area
        return force.sum() - axial, -sign * force @ (levels - centroid) - 2e5

    middle, curvature = fsolve(residual, [1e-4, 2e-3])
    state = cracked_state(section, face, np.array([2e5]), np.array([float(axial)]))
    tension_edge = centroid - shape.bottom if sign > 0 else shape.top - centroid
    assert state.EI == pytest.approx(2e5 / curvature, rel=2e-3)
    assert state.crack_height == pytest.approx(tension_edge + middle / curvature, rel=2e-3)


@pytest.mark.parametrize("section", SECTIONS)
@pytest.mark.parametrize("bending", ["ec2", "aci318", "fibre", {"name": "fibre", "tension": False}])
def test_curvature_rises_and_stiffness_stays_in_bounds(section, bending):
    moment = np.geomspace(1e2, 3e6, 400)
    for sign, axial in ((1, 0), (-1, 0), (1, -5e5), (-1, 5e4)):
        EI = bend(section, sign * moment, axial, bending).EI
        assert (EI > 0).all()
        assert (EI <= section.EI_uncracked * (1 + 1e-12)).all()
        assert (np.diff(moment / EI) > 0).all()


@pytest.mark.parametrize("bending", ["ec2", "aci318", "fibre"])
def test_turning_the_section_over_swaps_sagging_and_hogging(bending):
    section = SECTIONS[1]
    shape = Shape.from_outline([(y, -z) for y, z in section.shape.outline])
    flipped = Section(shape, CONCRETE, [Bar(bar.y, -bar.z, bar.diameter) for bar in section.bars])
    moment = np.linspace(-1.5e5, 3e5, 20)
    assert bend(flipped, -moment, -1e5, bending).EI == pytest.approx(
        bend(section, moment, -1e5, bending).EI, rel=1e-4
    )


@pytest.mark.parametrize("bending", ["ec2", "aci318", "fibre"])
def test_stiffness_is_continuous_in_axial_force(bending):
    EI = bend(beam_section(), 150e3, np.linspace(-3e5, 1e5, 2001), bending).EI
    assert (np.diff(EI) < 0).all()
    assert np.abs(np.diff(np.log(EI))).max() < 2e-3


def test_fibre_follows_ec2_at_service_load_and_ends_at_the_stress_block():
    assert bend(PLAIN, 110e3, bending="fibre").EI == pytest.approx(bend(PLAIN, 110e3).EI, rel=0.01)
    force = 500e6 * 3 * np.pi * 0.01**2
    assert moment_curvature(PLAIN).moment[-1] == pytest.approx(
        force * (0.55 - force / (2 * 0.3 * 38e6)), rel=0.01
    )


@pytest.mark.parametrize("bending", ["ec2", "aci318", "fibre"])
def test_creep_softens_a_cracked_section_less_than_a_whole_one(bending):
    ratio = (
        bend(PLAIN.with_creep(2), [1e3, 150e3], bending=bending).EI
        / bend(PLAIN, [1e3, 150e3], bending=bending).EI
    )
    assert 1 / 3 - 1e-9 <= ratio[0] < 0.42
    assert 0.7 < ratio[1] < 0.85


def test_a_section_without_bars_fails_as_it_cracks():
    bare = replace(PLAIN, bars=())
    assert moment_curvature(bare).moment[-1] == pytest.approx(2.9e6 * 0.3 * 0.36 / 6)
    assert "no bars on that side" in bend(bare, 1e5).warnings[0]


def test_a_surveyed_crack_lies_between_the_two_states():
    EI = [float(bend(PLAIN, 0, crack=Crack("bottom", height, 0.2)).EI) for height in (0.001, 0.1, 0.3, 0.55)]
    assert EI == sorted(EI, reverse=True)
    assert EI[0] == pytest.approx(PLAIN.EI_uncracked, rel=1e-3)
    assert 3.984e7 <= EI[-1] < 1.1 * 3.984e7


def test_what_is_outside_the_laws_is_said():
    assert any("whole depth" in line for line in bend(beam_section(), 1e3, 8e5).warnings)
    with pytest.raises(InputError, match="column"):
        bend(PLAIN, 1e6, -6e6, "fibre")
    with pytest.raises(InputError, match="give fc or a grade"):
        bend(replace(PLAIN, concrete=replace(CONCRETE, fc=None)), 1e5, bending="fibre")
    with pytest.raises(InputError, match="leaves no uncracked zone"):
        bend(PLAIN, 0, crack=Crack("bottom", 0.6, 0.2))


@pytest.mark.slow
def test_the_package_works_with_no_solver():
    script = """
import sys
sys.modules["openseespy"] = None
from stiffness import *
shape = Shape.rectangle(0.3, 0.6)
section = Section(shape, Concrete.from_grade("C30/37"), bar_row(shape, "bottom", 3, 0.02, 0.05))
GJ = section_response(section, [[0.0, 150e3]], 1e3, torsion="stepped").GJ
assert GJ.shape == (1, 2) and GJ[0, 1] < GJ[0, 0] / 2
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
