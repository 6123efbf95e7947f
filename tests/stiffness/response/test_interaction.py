"""Cracking under combined actions, against Mohr's circle and Timoshenko's 1:2 rectangle."""

from dataclasses import replace

import numpy as np
import pytest

from stiffness import (
    Concrete,
    InputError,
    Section,
    Shape,
    Stirrups,
    bar_row,
    section_response,
    torsion_provider,
)
from tests.builders import CONCRETE, STIRRUPS, beam_section
from tests.released.plugins import Bilinear, Limited

BEAM = beam_section()
PLAIN = beam_section(stirrups=None)
TCR = 0.246 * 0.6 * 0.3**2 * 2.9e6
SHORT_SIDE = 0.795
VCR = 2.9e6 * 0.18 / 1.5
BENDING = ["ec2", "aci318", {"name": "aci318", "branson": True}, "fibre", Bilinear(), Limited()]


def respond(section=BEAM, *forces, **options):
    return section_response(section, *forces, **{"torsion": "stepped"} | options)


def codes(response):
    return {warning.code for warning in response.warnings}


def cracks_diagonally(section, torque, axial=0.0, shear=0.0):
    return respond(section, 0, torque, axial, shear=shear).GJ < 0.999 * section.GJ_uncracked


@pytest.mark.parametrize("bending", BENDING)
def test_a_face_cracks_at_its_principal_tension(bending):
    cracking = respond(BEAM, 1, bending=bending).cracking_moment
    moment = cracking * (1 - (0.8 * SHORT_SIDE) ** 2) * np.array([0.98, 1.02, 1.5])
    found, alone = (respond(BEAM, moment, 0.8 * TCR, bending=bending, interaction=on) for on in (True, False))
    assert list(found.crack_height > 0) == [False, True, True]
    assert not alone.crack_height.any()
    assert found.EI[2] < 0.95 * alone.EI[2]


@pytest.mark.parametrize("torsion", ["uncracked", {"name": "factor", "ratio": 0.2}])
def test_the_baselines_do_not_interact(torsion):
    assert respond(BEAM, 50e3, TCR, torsion=torsion).EI == BEAM.EI_uncracked


def test_a_slab_strip_does_not_interact():
    strip = Section(Shape.slab(1, 0.2), CONCRETE)
    found = respond(strip, 18e3, 18e3, shear=1e6)
    assert (found.EI, found.GJ) == (strip.EI_uncracked, strip.GJ_uncracked)


def test_shear_and_torque_open_diagonal_cracks_on_a_circle():
    shares = np.array([0.98, 1.02])
    assert list(cracks_diagonally(BEAM, 0.8 * TCR * shares, shear=0.6 * VCR * shares)) == [False, True]


def test_in_a_box_they_do_on_a_line():
    box = Section(Shape.box(0.6, 0.6, 0.1), CONCRETE)
    torque = torsion_provider("stepped").law(box).cracking_torque
    shear = 2.9e6 * (0.6**4 - 0.4**4) / 12 * 0.2 / ((0.6**3 - 0.4**3) / 8)
    shares = np.array([0.49, 0.51])
    assert list(cracks_diagonally(box, torque * shares, shear=shear * shares)) == [False, True]


def test_compression_raises_the_cracking_torque():
    plain = Section(BEAM.shape, CONCRETE)
    assert list(cracks_diagonally(plain, 2 * TCR * np.array([0.98, 1.02]), -3 * 2.9e6 * 0.18)) == [
        False,
        True,
    ]


def test_shear_alone_is_told_only_without_stirrups():
    assert codes(respond(BEAM, shear=1.2 * VCR)) == set()
    assert codes(respond(PLAIN, shear=1.2 * VCR)) == {"web-shear"}


@pytest.mark.slow
@pytest.mark.parametrize("bending", BENDING)
@pytest.mark.parametrize("axial", [0, -400e3])
def test_strains_rise_without_jumps(bending, axial):
    moment = np.linspace(-70e3, 120e3, 3801)
    for torque in (0.5 * TCR, 3 * TCR):
        found = respond(BEAM, moment, torque, axial, bending=bending, creep=2, shrinkage=5e-4)
        steps = np.diff(found.curvature)
        assert 0 < steps.min() <= steps.max() < 0.01 * np.ptp(found.curvature)
    torque = np.linspace(0, 2 * TCR, 4001)
    found = respond(BEAM, 45e3, torque, axial, shear=0.5 * VCR, bending=bending)
    assert (np.diff(torque / found.GJ) > 0).all()
    assert np.abs(np.diff(np.log([found.EI, found.GJ]))).max() < 0.03


def test_torque_does_not_move_yield():
    moment = np.linspace(200e3, 270e3, 141)
    twisted, alone = (respond(BEAM, moment, torque, bending="fibre").curvature for torque in (0.9 * TCR, 0))
    assert alone[-1] > 5 * alone[0]
    assert twisted == pytest.approx(alone, rel=0.02)


@pytest.mark.parametrize(
    ("grade", "rule", "expected"),
    [
        ("C30/37", "ec2", 2 * 0.2 * 0.5 * 0.1 * 0.3e6 * 30 ** (2 / 3)),
        ("C30/37", "aci318", 0.33e6 * 30**0.5 * 0.18**2 / 1.8),
        ("f'c 28 MPa", "aci318", 0.33e6 * 28**0.5 * 0.18**2 / 1.8),
        ("f'c 28 MPa", "elastic", 0.246 * 0.6 * 0.09 * 0.33e6 * 28**0.5),
    ],
)
def test_the_codes_cracking_torques(grade, rule, expected):
    section = replace(BEAM, concrete=Concrete.from_grade(grade))
    law = torsion_provider({"name": "stepped", "cracking_torque": rule}).law(section)
    assert law.cracking_torque == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(
    ("shape", "area", "perimeter"),
    [
        (Shape.ell(0.3, 0.4, 1.5, 0.2), 0.12 + 0.2 * 0.2, 2 * (0.5 + 0.4)),
        (Shape.ell(0.3, 1.2, 1.5, 0.2), 0.36 + 0.8 * 0.2, 2 * (1.1 + 1.2)),
        (Shape.tee(0.3, 0.7, 0.9, 0.15), 0.21 + 0.6 * 0.15, 2 * (0.9 + 0.7)),
        (Shape.tee(0.8, 0.8, 2.0, 0.05), 0.64, 3.2),
    ],
    ids=["the web's projection", "four thicknesses", "the whole flange", "no gain"],
)
def test_the_flanges_in_acis_cracking_torque(shape, area, perimeter):
    section = Section(shape, Concrete.from_grade("f'c 28 MPa"))
    law = torsion_provider({"name": "stepped", "cracking_torque": "aci318"}).law(section)
    assert law.cracking_torque == pytest.approx(0.33e6 * 28**0.5 * area**2 / perimeter)


@pytest.mark.parametrize(
    ("code", "section", "torsion", "forces", "ratio"),
    [
        ("torsion-strength", PLAIN, "stepped", (0, [1.2 * TCR, 1.5 * TCR], 0, 0), 1.5),
        ("web-shear", PLAIN, "stepped", (0, 0, 0, 1.3 * VCR), 1.3),
        ("diagonal-cracking-off", BEAM, {"name": "stepped", "diagonal": False}, (0, 1.4 * TCR, 0, 0), 1.4),
    ],
)
def test_a_torsion_warning_gives_its_ratio(code, section, torsion, forces, ratio):
    found = respond(section, *forces[:3], shear=forces[3], torsion=torsion).warnings
    assert [warning.ratio for warning in found if warning.code == code] == pytest.approx([ratio], rel=0.005)


def test_a_warning_comes_once_whether_or_not_its_stations_have_normal_cracks():
    found = respond(BEAM, [0, 100e3], [150e3, 100e3]).warnings
    (yielding,) = (warning for warning in found if warning.code == "torsion-steel-yield")
    # The truss yields at 2 A0 fy At/s, with the corner bars 50 mm in from the faces.
    assert yielding.ratio == pytest.approx(150e3 / (2 * 0.2 * 0.5 * 500e6 * 25e-6 * np.pi / 0.15), rel=0.01)


def test_eq_7_19_takes_the_ratio_of_stresses():
    """State II of a singly reinforced rectangle, from a chosen neutral axis."""
    section = beam_section(top=None)
    steel, ratio, axis, curvature = 3e-4 * np.pi, 200 / 30, 0.22, 2e-3
    area = 0.18 + (ratio - 1) * steel
    centroid = (0.18 * 0.3 + (ratio - 1) * steel * 0.55) / area
    inertia = 0.0054 + 0.18 * (0.3 - centroid) ** 2 + (ratio - 1) * steel * (0.55 - centroid) ** 2
    push, pull = 30e9 * curvature * 0.3 * axis**2 / 2, 200e9 * curvature * steel * (0.55 - axis)
    moment, axial = push * (centroid - axis / 3) + pull * (0.55 - centroid), pull - push
    zeta = 1 - (2.9e6 / (moment * (0.6 - centroid) / inertia + axial / area)) ** 2
    expected = zeta * curvature + (1 - zeta) * moment / (30e9 * inertia)
    assert respond(section, moment, 0, axial, torsion="uncracked").curvature == pytest.approx(
        expected, rel=1e-3
    )


def test_overstressed_uncracked_concrete_is_told():
    assert codes(respond(BEAM, 0, 0, -10e6)) == {"uncracked-stress"}
    assert codes(respond(BEAM, 0, 0, -5e6)) == set()


def test_crushed_struts_are_told():
    limit = 0.6 * (1 - 30 / 250) * 38e6 * 0.2 * 0.5 * 0.1
    assert "strut-crushing" in codes(respond(BEAM, 0, 1.02 * limit))
    assert "strut-crushing" not in codes(respond(BEAM, 0, 0.98 * limit))


@pytest.mark.parametrize("bending", ["ec2", "aci318", "fibre"])
def test_flexural_tension(bending):
    strip = Section(Shape.slab(1, 0.2), replace(CONCRETE, tension="flexural"))
    assert respond(strip, 1, bending=bending).cracking_moment == pytest.approx(1.4 * 2.9e6 * 0.2**2 / 6)


def test_a_modulus_of_rupture_is_not_raised_again():
    with pytest.raises(InputError, match="flexural strength already"):
        replace(Concrete.from_grade("4000 psi"), tension="flexural")


@pytest.mark.slow
@pytest.mark.parametrize(
    "named",
    [
        Shape.tee(0.3, 0.7, 1.8, 0.15),
        Shape.ell(0.3, 0.7, 0.9, 0.15),
        Shape.i(0.2, 0.7, 0.6, 0.15, 0.4, 0.15),
        Shape.box(0.6, 0.7, 0.12),
    ],
)
def test_a_drawn_section_equals_the_named_one(named):
    bars = bar_row(named, "top", 5, 0.016, 0.05) + bar_row(named, "bottom", 3, 0.025, 0.055)
    drawn = Shape.from_outline(named.outline, named.holes)
    one, other = (respond(Section(shape, CONCRETE, bars, STIRRUPS), 0, 400e3) for shape in (named, drawn))
    assert (one.GJ, one.warnings) == (other.GJ, other.warnings)


def test_stirrups_with_their_own_outline():
    """In one leg of a channel they make the truss of that leg alone."""
    leg = ((-0.15, 0), (0.15, 0), (0.15, 0.6), (-0.15, 0.6))
    channel = Shape.from_outline([*leg[:2], (0.15, 0.45), (1, 0.45), (1, 0), (1.3, 0), (1.3, 0.6), leg[3]])
    guessed = Section(channel, CONCRETE, BEAM.bars, STIRRUPS)
    placed = replace(guessed, stirrups=replace(STIRRUPS, outline=leg))
    assert "stirrup-outline" in codes(respond(guessed, 0, 400e3))
    assert "stirrup-outline" not in codes(respond(placed, 0, 400e3))
    assert pytest.approx(respond(BEAM, 0, 400e3).GJ) == respond(placed, 0, 400e3).GJ
    with pytest.raises(InputError, match=r"stirrups\.outline: must lie within"):
        replace(BEAM, stirrups=Stirrups(0.01, 0.15, 0.03, channel.outline))


@pytest.mark.parametrize(
    ("code", "faulty", "cured", "forces"),
    [
        ("torsion-strength", PLAIN, BEAM, (0, 1.2 * TCR)),
        ("one-sided-truss", beam_section(top=None), BEAM, (0, 1.2 * TCR)),
        ("no-tension-bars", beam_section(top=None), BEAM, (-70e3,)),
        (
            "torsion-steel-yield",
            BEAM,
            beam_section(top=(3, 0.02), stirrups=Stirrups(0.012, 0.1, 0.028)),
            (0, 80e3),
        ),
        ("strut-crushing", BEAM, beam_section(width=0.7, height=0.9), (0, 220e3)),
    ],
)
def test_following_a_warning_s_advice_ends_it(code, faulty, cured, forces):
    assert code in codes(respond(faulty, *forces))
    assert code not in codes(respond(cured, *forces))
