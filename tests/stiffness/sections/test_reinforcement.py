import pytest

from stiffness import Bar, InputError, Shape, Stirrups, bar_row

BEAM, TEE, BOX = Shape.rectangle(0.3, 0.6), Shape.tee(0.3, 0.6, 1, 0.1), Shape.box(0.8, 0.6, 0.1)


@pytest.mark.parametrize(
    ("shape", "face", "offset", "spacing", "ys", "z"),
    [
        (BEAM, "bottom", 0.05, None, [-0.1, 0, 0.1], 0.05),
        (BEAM, "top", 0.05, None, [0], 0.55),
        (BEAM, "top", 0.05, 0.06, [-0.03, 0.03], 0.55),
        (BEAM, "bottom", 0.3, None, [-0.075, 0.075], 0.3),
        (Shape.slab(1, 0.2), "bottom", 0.03, None, [-0.375, -0.125, 0.125, 0.375], 0.03),
        (TEE, "top", 0.05, None, [-0.45, 0.45], 0.55),
        (TEE, "top", 0.1, None, [-0.05, 0.05], 0.5),
        (BOX, "bottom", 0.3, None, [-0.35, 0.35], 0.3),
    ],
)
def test_a_row_is_spread_over_the_concrete_at_its_level(shape, face, offset, spacing, ys, z):
    bars = bar_row(shape, face, len(ys), 0.02, offset, spacing)
    assert [bar.y for bar in bars] == pytest.approx(ys)
    assert [bar.z for bar in bars] == pytest.approx([z] * len(ys))


@pytest.mark.parametrize(
    ("make", "arguments", "message"),
    [
        (bar_row, (BEAM, "botom", 3, 0.02, 0.05), "did you mean 'bottom'"),
        (bar_row, (BEAM, "top", 0, 0.02, 0.05), "count: must be a whole number"),
        (bar_row, (BEAM, "top", 3, 20, 0.05), "diameter: .*mm where m"),
        (bar_row, (BEAM, "top", 3, 0.02, 0.005), "sticks out of the face"),
        (bar_row, (BEAM, "top", 3, 0.02, 0.65), "outside the 600 mm deep section"),
        (bar_row, (BOX, "top", 3, 0.02, 0.3), "among 2 webs"),
        (Bar, (0, float("inf"), 0.02), "z: must be a finite number"),
        (Stirrups, (10, 150, 0.03), "(?s)diameter: .*spacing: "),
    ],
)
def test_refusals(make, arguments, message):
    with pytest.raises(InputError, match=message):
        make(*arguments)
