"""The `solid` and `lattice` providers, with their dowels."""

from dataclasses import replace

import numpy as np
import pytest

from stiffness import Concrete, Crack, Section, Shape, bar_row
from stiffness.sections.cracks import CrackField
from stiffness.torsion.meshed_provider import LatticeTorsion, SolidTorsion
from validation.reference import dowel_example


def ratio(section, crack, torque=0.0, provider=None):
    return (provider or SolidTorsion()).law(section).at_crack(crack, torque).GJ / section.GJ_uncracked


@pytest.mark.parametrize(
    ("provider", "expected", "tolerance"),
    [
        (SolidTorsion(), 0.34, 0.015),
        (SolidTorsion(dowels="none"), 0.150, 0.003),
        (SolidTorsion(slip_rule=True), 0.30, 0.015),
        (LatticeTorsion(), 0.34, 0.05),
    ],
)
def test_the_dowel_example_of_a_separate_3d_program(provider, expected, tolerance):
    assert ratio(*dowel_example(), provider=provider) == pytest.approx(expected, abs=tolerance)


def test_dowel_forces_are_antisymmetric_on_a_symmetric_section():
    section, crack = dowel_example()
    left, middle, right = SolidTorsion().law(section).at_crack(crack, 1e4).dowel_forces
    assert left == pytest.approx(right * [1, -1], rel=0.01)
    assert abs(middle[1]) < 0.01 * right[1]


@pytest.mark.slow
def test_the_library_is_within_one_percent_of_direct_solves():
    section, _ = dowel_example()
    rng = np.random.default_rng(0)
    height, spacing = np.array([0.057, 0.3, 0.44, 0.48]), rng.uniform(0.16, 0.17, 4)
    law, torque = SolidTorsion().law(section), rng.uniform(0, 3e4, 4)
    direct = [
        law.at_crack(Crack("bottom", h, L), T).GJ for h, L, T in zip(height, spacing, torque, strict=True)
    ]
    assert law.GJ(torque, CrackField("bottom", height, spacing, np.ones(4))) == pytest.approx(
        direct, rel=0.01
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_nothing_that_weakens_a_section_stiffens_it(seed):
    rng = np.random.default_rng(seed)
    width, depth = rng.uniform(0.25, 0.45), rng.uniform(0.4, 0.9)
    shape = Shape.tee(width, depth, 2.5 * width, depth / 5) if seed == 1 else Shape.rectangle(width, depth)
    face = "top" if seed == 2 else "bottom"
    section = Section(shape, Concrete(E=30e9, fct=3e6), bar_row(shape, face, 2 + seed, 0.025, 0.05))
    thinner = replace(section, bars=bar_row(shape, face, 2 + seed, 0.016, 0.05))
    crack = Crack(face, rng.uniform(0.4, 0.8) * depth, rng.uniform(0.15, 0.4))
    base = ratio(section, crack, 5e3)
    assert ratio(section, crack, 5e3, SolidTorsion(dowels="none")) < base < 1
    assert ratio(section, replace(crack, height=1.1 * crack.height), 5e3) < base
    assert ratio(section, replace(crack, spacing=0.8 * crack.spacing), 5e3) < base
    assert ratio(thinner, crack, 5e3) < base
    assert ratio(section, crack, 6e3) < base


@pytest.mark.slow
def test_a_crack_that_grows_past_the_bars_never_stiffens():
    section, _ = dowel_example()
    found = [ratio(section, Crack("bottom", height, 0.2)) for height in (0, 0.049, 0.051, 0.06, 0.071)]
    assert found[0] == pytest.approx(1)
    assert (np.diff(found) < 0).all()
