import numpy as np
import pytest

from stiffness import InputError, equivalent_EI, equivalent_GJ

STEPPED = [0, 1, 1, 2], [4, 4, 1, 1]


def test_a_stepped_cantilever():
    x, EI = STEPPED
    # The integral of (2 - x)^2 is 7/3 on the first metre and 1/3 on the second.
    expected = (8 / 3) / (7 / 12 + 1 / 3)
    assert equivalent_EI(x, [-2, -1, -1, 0], EI, form="deflection", span="cantilever") == pytest.approx(
        expected
    )
    assert equivalent_EI(x, [-2, -1, -1, 0], EI) == pytest.approx(expected, rel=1e-5)


def test_twist_and_energy_weigh_the_torque_differently():
    x, GJ = STEPPED
    assert equivalent_GJ(x, [3, 3, 1, 1], GJ, form="twist") == pytest.approx(4 / (3 / 4 + 1))
    assert equivalent_GJ(x, [3, 3, 1, 1], GJ) == pytest.approx(10 / (9 / 4 + 1))
    assert equivalent_GJ(x, 0, GJ) == pytest.approx(2 / (1 / 4 + 1))


def test_the_energy_form_lies_between_the_extremes():
    rng = np.random.default_rng(1)
    for _ in range(20):
        EI = rng.uniform(1, 9, 12)
        assert EI.min() <= equivalent_EI(np.arange(12), rng.normal(size=12), EI) <= EI.max()


@pytest.mark.parametrize(
    ("arguments", "place"),
    [
        (([1, 0], 1, 1), "x"),
        (([0, 1], [1, 2, 3], 1), "moment"),
        (([0, 1], 1, [1, 0]), "EI"),
        (([0, 1], np.nan, 1), "moment"),
    ],
)
def test_bad_arrays_are_named(arguments, place):
    with pytest.raises(InputError, match=f"^{place}: "):
        equivalent_EI(*arguments)
