"""Concrete strengths and moduli by grade."""

import math
import re
import unicodedata

from stiffness.inputs.errors import InputError, shown, within
from stiffness.inputs.message_units import message_units, quoted, quoted_range
from stiffness.inputs.units import SPELLINGS, outside_range
from stiffness.inputs.validation import require_finite

_PA_PER_PSI = 6894.757293168
_WEAKEST_PA, _STRONGEST_PA = 10e6, 140e6

# Table 3.1, and the two classes that British practice adds to it, which follow the same formulas.
_EN_1992 = (
    "C12/15", "C16/20", "C20/25", "C25/30", "C28/35", "C30/37", "C32/40", "C35/45", "C40/50",
    "C45/55", "C50/60", "C55/67", "C60/75", "C70/85", "C80/95", "C90/105",
)  # fmt: skip

# Heavy concrete, in MPa: Rb,ser and Rbt,ser (SP 63.13330.2012, table 6.7) and Eb (table 6.11).
_SP_63 = {
    "B10": (7.5, 0.85, 19_000),
    "B12.5": (9.5, 1.00, 21_500),
    "B15": (11.0, 1.10, 24_000),
    "B20": (15.0, 1.35, 27_500),
    "B25": (18.5, 1.55, 30_000),
    "B30": (22.0, 1.75, 32_500),
    "B35": (25.5, 1.95, 34_500),
    "B40": (29.0, 2.10, 36_000),
    "B45": (32.0, 2.25, 37_000),
    "B50": (36.0, 2.45, 38_000),
    "B55": (39.5, 2.60, 39_000),
    "B60": (43.0, 2.75, 39_500),
    "B70": (50.0, 3.00, 41_000),
    "B80": (57.0, 3.30, 42_000),
    "B90": (64.0, 3.60, 42_500),
    "B100": (71.0, 3.80, 43_000),
}

# Cyrillic and Greek capitals that look like Latin ones, and the marks that word processors put for ' and /.
_LOOKALIKES = str.maketrans("СВМРАΒΜΡΑ’‘′`⁄∕", "CBMPABMPA''''//")
_STRENGTH = re.compile(r"(?P<symbol>F'?C'?=?)?(?P<number>[0-9]{1,6}(?:\.[0-9]{1,9})?)(?P<unit>PSI|KSI|MPA)")


def mean_values(fc: float) -> tuple[float, float]:
    """Mean tensile strength and secant modulus from the mean strength (EN 1992-1-1, table 3.1).

    The table runs from 20 to 98 MPa. Its formulas are taken from 10 to 128 MPa: the one for the tensile
    strength falls to nothing at 8.
    """
    require_finite(fc, "fc")
    fcm = fc / 1e6
    if not 10 - 1e-9 <= fcm <= 128 + 1e-9:
        raise InputError(
            f"fct and E follow from a mean strength of {quoted_range(10e6, 128e6, stress=1)} only, "
            f"not {quoted(fc, stress=1)}; check the units, or give both fct and E",
            "fc",
        )
    fct = 0.3 * (fcm - 8) ** (2 / 3) if fcm <= 58 else 2.12 * math.log(1 + fcm / 10)
    return fct * 1e6, 22e9 * (fcm / 10) ** 0.3


def grade_values(grade: str) -> tuple[float, float, float]:
    """A grade's fc, fct and E in Pa, as its own code takes them for deflections.

    "C30/37" gives EN 1992's mean values, "B25" SP 63's service values, and "4000 psi" or "f'c 28 MPa"
    ACI 318's specified strength, modulus of rupture and modulus.
    """
    name = _spelling(grade) if isinstance(grade, str) else ""
    if name in _EN_1992:
        fck_MPa = int(name[1:].split("/")[0])
        fc = (fck_MPa + 8) * 1e6
        return fc, *mean_values(fc)
    if name in _SP_63:
        fc, fct, E = _SP_63[name]
        return fc * 1e6, fct * 1e6, E * 1e6
    match = _STRENGTH.fullmatch(name)
    # Only ACI works in psi, but a bare "30 MPa" might be any code's cylinder, cube or mean strength.
    if match and (match["symbol"] or match["unit"] != "MPA"):
        with within("grade"):
            return _aci_318(float(match["number"]), match["unit"])
    raise InputError(f"unknown grade {shown(grade)}; {_cure(name)}", "grade")


def grade_code(grade: str) -> str:
    """The code that a known grade belongs to: "ec2", "sp63" or "aci318"."""
    name = _spelling(grade)
    return "ec2" if name in _EN_1992 else "sp63" if name in _SP_63 else "aci318"


def _spelling(grade: str) -> str:
    """A grade's name in one standard form: Latin capitals, no spaces, and a decimal point."""
    name = "".join(unicodedata.normalize("NFKC", grade[:200]).upper().translate(_LOOKALIKES).split())
    # No concrete has 4 psi, so a mark before three digits separates thousands.
    name = re.sub(r"[.,](?=[0-9]{3}PSI)", "", name).replace(",", ".").replace("MПA", "MPA")
    return re.sub(r"\.0+$", "", name)


def _aci_318(number: float, unit: str) -> tuple[float, float, float]:
    """fc, fct and E of normal-weight concrete (ACI 318-19, 19.2.2.1b and 19.2.3.1), in Pa.

    The factors are those of the edition in the same units as the grade.
    """
    if unit == "MPA":
        pa_per_unit, rupture_factor, modulus_factor = 1e6, 0.62, 4700
    else:
        pa_per_unit, rupture_factor, modulus_factor = _PA_PER_PSI, 7.5, 57_000
        number *= 1000 if unit == "KSI" else 1
    fc = number * pa_per_unit
    if not _WEAKEST_PA <= fc <= _STRONGEST_PA:
        # A grade names its own unit, whatever the units of its file.
        given_in = [(SPELLINGS[unit.lower()], 1)]
        shown_in = [(message_units().stress, 1)]
        cause = outside_range(fc, _WEAKEST_PA, _STRONGEST_PA, shown_in=shown_in, given_in=given_in)
        raise InputError(cause)
    fct = rupture_factor * math.sqrt(number) * pa_per_unit
    E = modulus_factor * math.sqrt(number) * pa_per_unit
    return fc, fct, E


def _cure(name: str) -> str:
    """The advice for an unknown grade. It is never the nearest spelling, which may be much stronger."""
    if re.match(r"C[0-9]", name):
        return f"EN 1992 has {', '.join(_EN_1992)}; for any other give fc, fct and E"
    if re.match(r"B[0-9]", name):
        return f"SP 63 has {', '.join(_SP_63)}; for any other give fc, fct and E"
    return (
        'write it as "C30/37" (EN 1992), "B25" (SP 63), "4000 psi" or "f\'c 28 MPa" (ACI 318), '
        "or give fc, fct and E"
    )
