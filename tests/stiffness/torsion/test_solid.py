import csv
from pathlib import Path

import numpy as np
import pytest
import shapely

from stiffness.inputs.errors import InputError
from stiffness.sections.bar_layout import bar_row
from stiffness.sections.cracks import Crack
from stiffness.sections.materials import Concrete
from stiffness.sections.reinforcement import Bar
from stiffness.sections.section import Section
from stiffness.sections.shapes import Shape
from stiffness.torsion.lattice import lattice_constant, lattice_flexibility
from stiffness.torsion.solid import solid_flexibility

CONCRETE = Concrete(E=33e9, fct=2.9e6)
RECTANGLE = Shape.rectangle(0.3, 0.6)
BEAM = Section(RECTANGLE, CONCRETE, bar_row(RECTANGLE, "bottom", 3, 0.02, 0.05))
TEE = Section(Shape.tee(0.3, 0.7, 1.2, 0.15), CONCRETE)
both = pytest.mark.parametrize("method", [solid_flexibility, lattice_flexibility])


def table(name):
    with (Path(__file__).parents[3] / "validation" / "data" / f"{name}.csv").open() as file:
        return list(csv.DictReader(file))


def with_dowels(block):
    """The twist under a small torque, with 20 mm bars near a face (Orlova 2020, eq. 4.2)."""
    springs = np.eye(len(block.TQ)) * 4 / (0.02 * CONCRETE.E)
    return block.TT - block.TQ @ np.linalg.solve(block.QQ + springs, block.TQ)


@pytest.mark.slow
@pytest.mark.parametrize("row", table("solid_block"), ids=lambda row: row["shape"])
def test_converged_brick_models(row):
    sizes = {key: float(row[key]) / 1e3 for key in list(row)[1:8] if row[key]}
    section = Section(getattr(Shape, row["shape"])(**sizes), CONCRETE)
    crack = Crack(row["face"], float(row["crack_height"]) / 1e3, float(row["crack_spacing"]) / 1e3)
    twist = crack.spacing / (CONCRETE.G * float(row["J_cracked"]) * 1e-12)
    assert twist / solid_flexibility(section, crack).TT == pytest.approx(1, abs=0.02)
    assert twist / lattice_flexibility(section, crack).TT == pytest.approx(1, abs=0.15)
    assert lattice_constant(section) * 1e12 == pytest.approx(float(row["J_uncracked"]), rel=0.02)


@pytest.mark.slow
def test_orlova_table_2_2_to_one_factor():
    ratios = []
    for row in table("orlova_table_2_2"):
        width, height = float(row["width"]) / 1e3, float(row["height"]) / 1e3
        gauge = Section(Shape.rectangle(width, height), CONCRETE, (Bar(0, 0.001, 0.002),))
        ratios.append(
            solid_flexibility(gauge, Crack("bottom", height - 0.03, 0.4)).TQ[0] / float(row["slip_solid"])
        )
    scatter = np.std(ratios) / np.mean(ratios)
    assert scatter < 0.02


@pytest.mark.slow
def test_orlova_table_4_1_slips_at_an_isolated_crack():
    ratios = []
    for row in table("orlova_tables_4_1_4_2")[:5]:
        shape = Shape.i(0.03, 0.22, 0.3, 0.03, 0.085, 0.045)
        section = Section(shape, Concrete(E=25e9, fct=2.7e6), (Bar(0.02, 0.025, 0.008),))
        block = solid_flexibility(section, Crack("bottom", float(row["crack_height"]) / 1e3, 3.0))
        ratios.append(block.TQ * 1e6 / [float(row["slip_x"]), float(row["slip_z"])])
    assert np.array(ratios)[:, 0] == pytest.approx(np.ones(5), abs=0.1)


@both
def test_three_dowels(method):
    block = method(BEAM, Crack("bottom", 0.45, 0.2))
    assert 0.2 / with_dowels(block) / BEAM.GJ_uncracked == pytest.approx(0.34, abs=0.015)
    assert np.array_equal(np.sign(block.TQ[[0, 1, 4, 5]]), [1, -1, 1, 1])
    assert np.allclose(block.QQ, block.QQ.T, rtol=1e-9, atol=1e-20)
    extra = block.TT - 0.2 / BEAM.GJ_uncracked
    assert np.linalg.eigvalsh(np.block([[extra, block.TQ], [block.TQ[:, None], block.QQ]])).min() > 0


@pytest.mark.parametrize("height", [0, 0.001])
def test_no_crack_gives_saint_venant(height):
    block = solid_flexibility(BEAM, Crack("bottom", height, 0.2))
    assert 1 - 1e-12 < block.TT * BEAM.GJ_uncracked / 0.2 < 1.0002
    assert block.QQ.shape == (0, 0)


@pytest.mark.slow
def test_a_shallow_crack_matches_fracture_mechanics():
    """An edge crack in mode III has K = tau sqrt(pi a), and releases K^2/2G (Tada, Paris and Irwin).

    On a wide strip the surface stress is G t times the twist, less an end effect.
    """
    width, depth, height = 20.0, 0.2, 0.001
    strip = Section(Shape.rectangle(width, depth), CONCRETE)
    extra = solid_flexibility(strip, Crack("bottom", height, 0.5)).TT - 0.5 / strip.GJ_uncracked
    stress = CONCRETE.G * depth / strip.GJ_uncracked
    assert extra / (np.pi * stress**2 * height**2 * width / (2 * CONCRETE.G)) == pytest.approx(1, abs=0.04)


@pytest.mark.slow
@both
def test_upside_down_and_twice_the_size(method):
    shape = Shape.ell(0.3, 0.6, 0.8, 0.15)
    turned = Shape.from_outline([(5 - 2 * y, 3 - 2 * z) for y, z in shape.outline])
    small = method(Section(shape, CONCRETE, (Bar(0.1, 0.05, 0.02),)), Crack("bottom", 0.4, 0.2))
    large = method(Section(turned, CONCRETE, (Bar(4.8, 2.9, 0.04),)), Crack("top", 0.8, 0.4))
    assert pytest.approx(1, abs=3e-3) == 8 * large.TT / small.TT
    assert pytest.approx([1, 1], abs=0.01) == -4 * large.TQ / small.TQ


@pytest.mark.slow
@pytest.mark.parametrize(("face", "underside"), [("bottom", 0.55), ("top", 0.15)])
def test_a_deeper_crack_never_stiffens_even_through_a_flange(face, underside):
    heights = np.sort([0.01, 0.1, 0.3, 0.679, *(underside + np.array([-5e-3, -1e-4, 0, 5e-3]))])
    twists = [solid_flexibility(TEE, Crack(face, height, 0.25)).TT for height in heights]
    assert (np.diff(twists) > 0).all()


@pytest.mark.slow
def test_closer_cracks_never_stiffen():
    blocks = {L: solid_flexibility(BEAM, Crack("bottom", 0.45, L)) for L in (0.01, 0.1, 0.11, 0.5, 3, 30)}
    assert (np.diff([L / block.TT for L, block in blocks.items()]) > 0).all()
    assert (np.diff([L / with_dowels(block) for L, block in blocks.items()]) > 0).all()


def test_a_bar_comes_in_gently_as_the_tip_passes_it():
    block = solid_flexibility(BEAM, Crack("bottom", 0.05 + 1e-6, 0.2))
    assert 0.97 < with_dowels(block) / block.TT < 1


def random_shape(kind, rng):
    h = rng.uniform(0.25, 1.2)
    web, wall = h * rng.uniform(0.15, 0.6), h * rng.uniform(0.1, 0.2)
    voids = [shapely.Point(y * h, h / 2).buffer(h / 2 - wall, 3).exterior.coords for y in (-1, 0, 1)]
    return {
        "strip": lambda: Shape.slab(2, h / 3),
        "ell": lambda: Shape.ell(web, h, web * rng.uniform(2, 6), wall),
        "box": lambda: Shape.box(h * rng.uniform(0.6, 2), h, wall),
        "wedge": lambda: Shape.from_outline([(-web, 0), (web / 2, 0), (h, h), (-h / 2, 0.9 * h)]),
        "hollow core": lambda: Shape.from_outline(Shape.rectangle(3.2 * h, h).outline, voids),
    }[kind]()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("seed", "kind"),
    [*enumerate(["strip", "ell", "box", "wedge"]), pytest.param(4, "hollow core", marks=pytest.mark.slow)],
)
def test_random_sections_against_a_finer_mesh_and_the_lattice(seed, kind):
    rng = np.random.default_rng(seed)
    shape = random_shape(kind, rng)
    section = Section(shape, CONCRETE, bar_row(shape, "bottom", 2, 0.02, 0.02))
    crack = Crack("bottom", shape.height * rng.uniform(0.5, 0.97), rng.uniform(0.1, 0.5))
    default, fine = solid_flexibility(section, crack), solid_flexibility(section, crack, 1.4)
    assert pytest.approx(1, abs=0.01) == default.TT / fine.TT
    assert with_dowels(default) / with_dowels(fine) == pytest.approx(1, abs=0.01)
    assert pytest.approx(1, abs=0.15) == lattice_flexibility(section, crack).TT / fine.TT


@both
def test_a_crack_through_the_whole_depth_is_refused(method):
    with pytest.raises(InputError, match="no uncracked zone"):
        method(BEAM, Crack("bottom", 0.6, 0.2))


def test_an_absurd_refinement_is_refused():
    with pytest.raises(InputError, match="refinement"):
        solid_flexibility(BEAM, Crack("bottom", 0.3, 0.2), 50)
