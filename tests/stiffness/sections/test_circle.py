"""The circle, against its closed forms."""

import math

import pytest

from stiffness import Concrete, InputError, Section, Shape


def test_a_circle_has_the_properties_of_one():
    section = Section(Shape.circle(0.5), Concrete(E=30e9, fct=3e6))
    assert section.shape.area == pytest.approx(math.pi * 0.5**2 / 4)
    assert section.shape.polygon.centroid.y == pytest.approx(0.25)
    assert section.EI_uncracked == pytest.approx(30e9 * math.pi * 0.5**4 / 64, rel=1e-4)
    assert section.GJ_uncracked == pytest.approx(section.concrete.G * math.pi * 0.5**4 / 32, rel=2e-3)


@pytest.mark.parametrize("diameter", [0, -1, 500, math.nan])
def test_a_wrong_diameter_is_named(diameter):
    with pytest.raises(InputError, match="diameter"):
        Shape.circle(diameter)
