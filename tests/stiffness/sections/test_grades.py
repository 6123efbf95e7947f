"""Grades against their codes' tables, and as people type them."""

import math

import pytest

from stiffness import Concrete, InputError
from stiffness.sections.concrete_grades import grade_values, mean_values

PSI = 4.4482216152605 / 0.0254**2


@pytest.mark.parametrize(
    ("grade", "fcm", "fctm", "Ecm"),
    [("C12/15", 20, 1.6, 27), ("C30/37", 38, 2.9, 33), ("C50/60", 58, 4.1, 37), ("C90/105", 98, 5.0, 44)],
)
def test_en_1992_table_3_1(grade, fcm, fctm, Ecm):
    fc, fct, E = grade_values(grade)
    assert (fc / 1e6, round(fct / 1e6, 1), round(E / 1e9)) == (fcm, fctm, Ecm)


@pytest.mark.parametrize(
    ("grade", "values"),
    [("B15", (11e6, 1.1e6, 24e9)), ("B25", (18.5e6, 1.55e6, 30e9)), ("B60", (43e6, 2.75e6, 39.5e9))],
)
def test_sp_63_tables_6_7_and_6_11(grade, values):
    assert grade_values(grade) == pytest.approx(values)


def test_sp_63_classes_rise_and_follow_the_prism_rule():
    classes = [10, 12.5, *range(15, 61, 5), 70, 80, 90, 100]
    concretes = [Concrete.from_grade(f"B{number}") for number in classes]
    for key in ("fc", "fct", "E"):
        values = [getattr(concrete, key) for concrete in concretes]
        assert values == sorted(set(values))
    assert all(0.70 < one.fc / (number * 1e6) < 0.77 for one, number in zip(concretes, classes, strict=True))


def test_aci_318_in_both_units():
    assert [value / PSI for value in grade_values("4000 psi")] == pytest.approx([4000, 474.3, 3.605e6], 1e-4)
    assert grade_values("f'c 25 MPa") == pytest.approx((25e6, 3.1e6, 23.5e9))
    assert grade_values("f'c 27.58 MPa") == pytest.approx(grade_values("4000 psi"), rel=0.01)


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("C30/37", ["c30/37", " C 30 / 37 ", "С30/37", "с30/37", "C\u00a030/37", "Ｃ３０／３７"]),
        ("B25", ["b25", "В25", "в 25", "B25,0"]),
        ("B12.5", ["В12,5"]),
        ("4000 psi", ["4000PSI", "4,000 psi", "4 000 psi", "4 ksi", "4,000 ksi", "f’c = 4000 psi"]),
        ("f'c 27.5 MPa", ["fc' 27,5 mpa", "f′c=27.5MPa", "f'с 27,5 МПа"]),
    ],
)
def test_spellings(clean, typed):
    assert {grade_values(one) for one in typed} == {grade_values(clean)}


@pytest.mark.parametrize(
    ("grade", "words"),
    [
        ("C33/41", "EN 1992 has"),
        ("C30", "C30/37"),
        ("B22,5", "SP 63 has"),
        ("30 MPa", "f'c 28 MPa"),
        ("4000", "4000 psi"),
        ("", "unknown grade"),
        (30, "unknown grade"),
        ("f'c 4000 MPa", "psi where MPa"),
        ("28 psi", "plausible range"),
    ],
)
def test_refusals(grade, words):
    with pytest.raises(InputError, match=words) as caught:
        grade_values(grade)
    assert caught.value.place == "grade"


@pytest.mark.parametrize("fc", [-1, 38, 7e6, 200e6, math.nan])
def test_mean_values_outside_their_range(fc):
    with pytest.raises(InputError, match=r"^fc: "):
        mean_values(fc)
