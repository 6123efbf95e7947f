import pint
import pytest

from stiffness import InputError, Units
from stiffness.inputs.units import UNIT_NAMES


def test_every_size_agrees_with_pint():
    registry = pint.UnitRegistry()
    for kind, names in UNIT_NAMES.items():
        for name in names:
            expected = registry.Quantity(1.0, name.replace("mm2", "mm**2")).to_base_units().magnitude
            assert Units(**{kind: name}).si(**{kind: 1}) == pytest.approx(expected, rel=1e-12)


def test_products_and_their_names():
    units = Units(length="MM", force=" кН")
    assert units.si(force=1, length=-2) == pytest.approx(1e9)
    assert [units.label(force=1, length=power) for power in (0, 1, 2, -1)] == [
        "kN",
        "kN mm",
        "kN mm2",
        "kN/mm",
    ]


def test_a_unit_of_another_kind_is_refused():
    with pytest.raises(InputError, match="length: unknown length unit 'kN'"):
        Units(length="kN")


def test_a_slip_is_named_in_the_users_units():
    cause = Units(length="ft").implausible(240 * 0.3048, 0.3048, 30.48, length=1)
    assert cause.startswith("240 ft is outside the plausible range of 1 to 100 ft")
    assert cause.endswith("it looks like in where ft are expected")
