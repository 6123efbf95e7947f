"""What US engineers type, bars by area, and messages in the file's units."""

import math
import random
import re
import tomllib

import pytest

from frames.modelfile import model_from_document
from frames.modelfile.toml_and_json import parse
from frames.modelfile.value_types import read_number
from stiffness import InputError, Units
from stiffness.sections.concrete_grades import grade_values

INCH = 0.0254
US = """
format = 1
units = { length = "ft", section = "in", force = "kip", stress = "psi" }
concrete.c = { grade = "4000 psi" }
loads = [{ case = "L", pressure = "50 psf" }]
[sections.beam]
shape = "rectangle"
width = 12
height = "2'-0"
concrete = "c"
bars = [{ face = "bottom", count = 3, diameter = "#9", offset = "2 1/2 in" }]
stirrups = { diameter = "No. 3", spacing = '6"', cover = "1½" }
[floor]
bays_x = [20]
bays_y = [20]
mesh = 5
columns = [{ at = "all" }]
[floor.slab]
thickness = 10
concrete = "c"
bars = [{ along = "x", face = "bottom", diameter = "#5", spacing = 12, offset = 1 }]
"""
METRIC_FIGURE = re.compile(r"\d (mm2?|m|kN|MPa)\b")


def model(old="", new=""):
    assert old in US
    return model_from_document(tomllib.loads(US.replace(old, new)), "us.toml")


def test_feet_inches_and_fractions_in_every_spelling():
    chance = random.Random(1)
    for _ in range(30):
        feet, inches, sixteenths = chance.randrange(300), chance.randrange(12), chance.randrange(1, 16)
        part = f"{inches}{chance.choice(' -')}{sixteenths}/16"
        expected = (12 * feet + inches + sixteenths / 16) * INCH
        for text in (f"{feet}'-{part}\"", f"{feet}′ {part}″", f"{feet} ft {part} in", f"{feet}'{part}"):
            assert read_number(text, Units(), length=1) == pytest.approx(expected)
            assert read_number(f"-{text}", Units(), length=1) == pytest.approx(-expected)


@pytest.mark.parametrize(
    ("text", "inches"), [("5/8 in", 0.625), ('6"', 6), ("2.5'", 30), ("1'000 mm", 1 / INCH)]
)
def test_single_units(text, inches):
    assert read_number(text, Units(), section=1) == pytest.approx(inches * INCH)


def test_a_bar_number_has_the_area_of_the_astm_table():
    beam = model().sections["beam"]
    assert beam.bars[0].area == pytest.approx(1.00 * INCH**2, rel=1e-3)
    assert (beam.stirrups.diameter, beam.stirrups.cover) == pytest.approx((3 / 8 * INCH, 1.5 * INCH))


def test_bars_by_area():
    row = model('diameter = "#9"', "area = 2.4").sections["beam"].bars
    assert [bar.area for bar in row] == pytest.approx([0.8 * INCH**2] * 3)
    for replaced in ('diameter = "#5"', "spacing = 12"):
        sections = model(replaced, 'area = "0.4 in2/ft"').sections
        strip = next(section for name, section in sections.items() if name.startswith("strip-x"))
        width = strip.shape.area / strip.shape.height
        assert sum(bar.area for bar in strip.bars) / width == pytest.approx(0.4 * INCH / 12, rel=1e-3)


def test_names_and_warnings_are_in_the_files_units():
    floor = model()
    assert "strip-x-60" in floor.sections
    weight = 20 * 20 * 10 / 12 * 0.159  # The default of 25 kN/m3 is 159 pcf.
    assert any(f"{weight:.0f} kip of structure" in text for text in floor.warnings)
    assert not METRIC_FIGURE.search(" ".join(floor.warnings))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"2 1/2 in"', "30", "offset 30 in lies outside the 24 in deep section"),
        ("count = 3", "count = 14", "the 1.128 in bar at"),
        ('"#9"', '"#13"', "the inch-pound sizes are"),
        ("width = 12", 'width = "#5"', 'such as "24 in"'),
        ('"50 psf"', '"heavy"', 'such as "24 kip/ft2"'),
        ('grade = "4000 psi"', "fc = 30000", "psi"),
        ("mesh = 5", "mesh = 0.001", "0.001 ft is outside"),
        ('diameter = "#9"', "area = 1500", "area: makes each bar 25.2 in thick"),
        ('diameter = "#9"', 'diameter = "#9", area = 3', "not both"),
        ('diameter = "#9",', "", "diameter: is missing"),
        ("spacing = 12,", "", "spacing: is missing"),
        ("spacing = 12,", "spacing = 12, area = 0.3,", "either diameter or spacing"),
    ],
)
def test_errors_fit_the_key_and_the_units(old, new, words):
    with pytest.raises(InputError) as caught:
        model(old, new)
    assert words in str(caught.value)
    assert not METRIC_FIGURE.search(str(caught.value))


@pytest.mark.parametrize(
    ("value", "cure"),
    [
        ("#5", "bar number"),
        ('6"', '"6 in"'),
        ('"6""', '"6 in"'),
        ("12'-6\"", "12 ft 6 in"),
        ("5/8", "fraction"),
    ],
)
def test_notation_without_its_quotes_is_explained(value, cure):
    with pytest.raises(InputError, match=cure):
        parse(f"size = {value}\n", is_json=False)


@pytest.mark.parametrize(("grade", "fck"), [("C28/35", 28), ("C32/40", 32)])
def test_british_grades_follow_the_formulas_of_table_3_1(grade, fck):
    expected = (fck + 8) * 1e6, 0.3e6 * fck ** (2 / 3), 22e9 * math.pow((fck + 8) / 10, 0.3)
    assert grade_values(grade) == pytest.approx(expected)
