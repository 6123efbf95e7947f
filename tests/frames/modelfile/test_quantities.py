"""Numbers as text. The inch is 25.4 mm and the pound-force 4.4482216 N, by definition."""

import pytest

from frames.modelfile.value_types import read_number
from stiffness import InputError, Units

SIZE, FORCE, STRESS = {"section": 1}, {"force": 1}, {"stress": 1}
MOMENT, LINE = {"force": 1, "length": 1}, {"force": 1, "length": -1}
AREA, WEIGHT, RIGIDITY = ({"force": 1, "length": power} for power in (-2, -3, 2))


@pytest.mark.parametrize(
    ("text", "powers", "si"),
    [
        ("24 in", SIZE, 0.6096),
        ("24 IN.", SIZE, 0.6096),
        ("2feet", SIZE, 0.6096),
        ("1 yard", SIZE, 0.9144),
        ("300", SIZE, 0.3),
        ("0,3 m", SIZE, 0.3),
        ("0,300 м", SIZE, 0.3),
        ("12,5 cm", SIZE, 0.125),
        ("1.200 m", SIZE, 1.2),
        ("1 200 mm", SIZE, 1.2),
        ("1\u202f200,5\xa0mm", SIZE, 1.2005),
        ("1,200.5 mm", SIZE, 1.2005),
        ("1.200,5 mm", SIZE, 1.2005),
        ("3,600,000 psi", STRESS, 3.6e6 * 4.4482216 / 0.0254**2),
        ("3e4 N/mm²", STRESS, 3e10),
        ("30 gpa", STRESS, 3e10),
        ("−5 кН", FORCE, -5e3),
        (".5 kips", FORCE, 2224.1108),
        ("2 tf", FORCE, 19613.3),
        ("100 lb/ft", LINE, 444.82216 / 0.3048),
        ("20 kN / m", LINE, 2e4),
        ("20 kN m^-1", LINE, 2e4),
        ("5 kNm", MOMENT, 5e3),
        ("5 kN·m/rad", MOMENT, 5e3),
        ("1 kip-ft", MOMENT, 4448.2216 * 0.3048),
        ("5 kPa", AREA, 5e3),
        ("50 psf", AREA, 50 * 4.4482216 / 0.3048**2),
        ("150 pcf", WEIGHT, 150 * 4.4482216 / 0.3048**3),
        ("7 kNm2", RIGIDITY, 7e3),
        ("7e9 N*mm**2", RIGIDITY, 7e3),
        ("20 %", {}, 0.2),
    ],
)
def test_text_gives_its_value_in_si(text, powers, si):
    assert read_number(text, Units(), **powers) == pytest.approx(si, rel=1e-7)


@pytest.mark.parametrize(
    ("text", "powers", "words"),
    [
        ("1,200 mm", SIZE, "write 1200 if the comma separates thousands, or 1.200"),
        ("-12,500", FORCE, "ambiguous"),
        ("300 kN", SIZE, "wrong kind of unit here; expected one like mm"),
        ("20 kN", LINE, "like kN/m"),
        ("2500 kg/m3", WEIGHT, "measures mass"),
        ("3 blorp", SIZE, "unknown unit 'blorp'"),
        ("3 nan", SIZE, "unit"),
        ("20 degC", SIZE, "wrong kind"),
        ("9**9**9", SIZE, "expected a number"),
        ("9 m**9**9**9", SIZE, "cannot read the unit"),
        ("2*150 mm", SIZE, "expected a number"),
        ("10³ mm", SIZE, "expected a number"),
        ("1/7 in", SIZE, "cannot read the fraction"),
        ("111/16 in", SIZE, "cannot read the fraction"),
        ("5 ft 13 in", SIZE, "less than 12"),
        ("30 0 mm", SIZE, "expected a number"),
        ("1.2.3", SIZE, "expected a number"),
        ("mm", SIZE, "expected a number"),
        ("", SIZE, "expected a number"),
        ("nan", SIZE, "expected a number"),
        ("1e999 mm", SIZE, "finite"),
        ("1e308 GPa", STRESS, "finite"),
    ],
)
def test_doubtful_text_is_refused(text, powers, words):
    with pytest.raises(InputError) as raised:
        read_number(text, Units(), **powers)
    assert words in str(raised.value)
