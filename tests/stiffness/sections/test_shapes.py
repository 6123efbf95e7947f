import math

import pytest

from stiffness import InputError, Shape

SQUARE = [(0, 0), (0.4, 0), (0.4, 0.4), (0, 0.4)]


def square(y, z, side):
    return [(y, z), (y + side, z), (y + side, z + side), (y, z + side)]


@pytest.mark.parametrize(
    ("shape", "area", "bounds"),
    [
        (Shape.rectangle(0.3, 0.6), 0.18, (-0.15, 0, 0.15, 0.6)),
        (Shape.slab(1, 0.2), 0.2, (-0.5, 0, 0.5, 0.2)),
        (Shape.tee(0.3, 0.6, 1, 0.1), 0.25, (-0.5, 0, 0.5, 0.6)),
        (Shape.tee(0.3, 0.6, 0.3, 0.1), 0.18, (-0.15, 0, 0.15, 0.6)),
        (Shape.ell(0.3, 0.6, 1, 0.1), 0.25, (-0.15, 0, 0.85, 0.6)),
        (Shape.i(0.1, 0.6, 0.5, 0.1, 0.3, 0.2), 0.14, (-0.25, 0, 0.25, 0.6)),
        (Shape.box(0.8, 0.6, 0.1), 0.24, (-0.4, 0, 0.4, 0.6)),
        (Shape.from_outline([*SQUARE[::-1], SQUARE[-1]], [square(0.1, 0.1, 0.2)]), 0.12, (0, 0, 0.4, 0.4)),
    ],
)
def test_area_and_origin(shape, area, bounds):
    assert (shape.area, *shape.polygon.bounds) == pytest.approx((area, *bounds))
    assert shape.polygon.exterior.is_ccw


def test_chords_of_a_box():
    box = Shape.box(0.8, 0.6, 0.1)
    assert box.chords(0.05) == [(-0.4, 0.4)]
    assert box.chords(0.3) == [(-0.4, -0.3), (0.3, 0.4)]
    assert box.chords(0.7) == []


SLIT = [(0, 0), (0.3, 0), (0.3, 0.5), (0.301, 0.5), (0.301, 0.3), (0.6, 0.3), (0.6, 0.6), (0, 0.6)]
CIRCLE = [(math.cos(i / 100), math.sin(i / 100)) for i in range(600)]


@pytest.mark.parametrize(
    ("make", "arguments", "message"),
    [
        (Shape.rectangle, (300, 600), "(?s)width: .*mm where m.*height: .*mm where m"),
        (Shape.rectangle, (0.3, -0.6), "height: must be greater than zero"),
        (Shape.rectangle, ("0.3", 0.6), "width: must be a finite number"),
        (Shape.tee, (0.3, 0.6, 0.2, 0.1), "flange_width: the flange is narrower"),
        (Shape.ell, (0.3, 0.6, 1, 0.6), "flange_thickness: the flange fills"),
        (Shape.i, (0.1, 0.6, 0.5, 0.3, 0.3, 0.3), "bottom_flange_thickness: the two flanges"),
        (Shape.box, (0.4, 0.6, 0.2), "wall: the walls leave no void"),
        (Shape.from_outline, ([],), "at least three corners"),
        (Shape.from_outline, ([(0, 0), (1, 1), (1, 0), (0, 1)],), "neither crosses"),
        (Shape.from_outline, ([(0, 0), (1, math.nan), (1, 0)],), r"outline\[1\]: must be a finite"),
        (Shape.from_outline, ([(0, 0), 1, (1, 0)],), r"outline\[1\]: a corner is a pair"),
        (Shape.from_outline, (SLIT,), "less than 2 mm apart"),
        (Shape.from_outline, (CIRCLE,), "limit of 500"),
        (Shape.from_outline, (SQUARE, [square(0.3, 0.3, 0.2)]), r"holes\[0\]: the hole must lie"),
        (
            Shape.from_outline,
            (SQUARE, [square(0.1, 0.1, 0.1), square(0.15, 0.15, 0.1)]),
            r"holes\[1\]: the hole meets",
        ),
    ],
)
def test_refusals(make, arguments, message):
    with pytest.raises(InputError, match=message):
        make(*arguments)
