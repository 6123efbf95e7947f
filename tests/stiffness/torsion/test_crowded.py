from dataclasses import replace

from stiffness import Crack, Section, Shape, bar_row, section_response
from stiffness.torsion.block_mesh import BlockGeometry
from tests.builders import CONCRETE


def test_more_bars_than_the_mesh_follows_are_warned_of():
    shape = Shape.slab(3.0, 0.2)
    section = Section(shape, CONCRETE, bar_row(shape, "top", 60, 0.008, 0.03))
    (warning,) = section_response(section, crack=Crack("bottom", 0.05, 0.2)).warnings
    assert "more corners or bars" in warning


def test_bars_of_two_sizes_above_each_other_count_twice():
    shape = Shape.rectangle(3.0, 0.3)
    lower, upper = (bar_row(shape, "bottom", 30, size, at) for size, at in ((0.02, 0.04), (0.016, 0.08)))
    upper = tuple(replace(bar, y=below.y) for bar, below in zip(upper, lower, strict=True))
    crack = Crack("bottom", 0.2, 0.2)
    assert not BlockGeometry.of(shape, crack, lower).crowded
    assert BlockGeometry.of(shape, crack, lower + upper).crowded
