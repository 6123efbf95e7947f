"""A user's units, and their sizes in SI."""

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from stiffness.inputs.errors import unknown
from stiffness.inputs.unit_hints import mistaken_for

_INCH_M = 0.0254
_POUND_FORCE_N = 4.4482216152605

LENGTHS = {"m": 1.0, "cm": 1e-2, "mm": 1e-3, "in": _INCH_M, "ft": 12 * _INCH_M}
FORCES = {
    "N": 1.0,
    "kN": 1e3,
    "MN": 1e6,
    "lbf": _POUND_FORCE_N,
    "kip": 1e3 * _POUND_FORCE_N,
    "kgf": 9.80665,
    "tf": 9806.65,
}
STRESSES = {
    "Pa": 1.0,
    "kPa": 1e3,
    "MPa": 1e6,
    "GPa": 1e9,
    "N/mm2": 1e6,
    "psi": _POUND_FORCE_N / _INCH_M**2,
    "ksi": 1e3 * _POUND_FORCE_N / _INCH_M**2,
}
_SIZES = LENGTHS | FORCES | STRESSES

Compound = Sequence[tuple[str, int]]
"""Names of units with their powers: kN/m2 is `[("kN", 1), ("m", -2)]`. Empty for a plain number."""

_KINDS = {"length": LENGTHS, "section": LENGTHS, "force": FORCES, "stress": STRESSES}
UNIT_NAMES = {kind: tuple(sizes) for kind, sizes in _KINDS.items()}

_OTHER_SPELLINGS = {
    "m": "м metre metres meter meters",
    "cm": "см",
    "mm": "мм",
    "in": "inch inches",
    "ft": "foot feet",
    "N": "н",
    "kN": "кн",
    "MN": "мн",
    "lbf": "lb lbs",
    "kip": "kips",
    "kgf": "кгс",
    "tf": "тс",
    "Pa": "па",
    "kPa": "кпа",
    "MPa": "мпа",
    "GPa": "гпа",
    "N/mm2": "n/mm^2",
}
SPELLINGS = {
    spelling: name
    for sizes in _KINDS.values()
    for name in sizes
    for spelling in (name.lower(), *_OTHER_SPELLINGS.get(name, "").split())
}
"""Each unit's name, by the ways in which people write it, in lower case."""


@dataclass(frozen=True, kw_only=True)
class Units:
    """Names of units. A live model has one consistent set, so `attach` reads `length` and `force` alone.

    Args:
        length: The unit of plans and spans: m, cm, mm, in or ft.
        section: The unit of the sizes of sections, from the same list.
        force: The unit of forces: N, kN, MN, lbf, kip, kgf or tf.
        stress: The unit of strengths and moduli: Pa, kPa, MPa, GPa, N/mm2, psi or ksi.
    """

    length: str = "m"
    section: str = "mm"
    force: str = "kN"
    stress: str = "MPa"

    def __post_init__(self) -> None:
        for kind, sizes in _KINDS.items():
            given = getattr(self, kind)
            name = SPELLINGS.get(unicodedata.normalize("NFKC", str(given)).strip().lower())
            if name not in sizes:
                raise unknown(f"{kind} unit", given, sizes, kind)
            object.__setattr__(self, kind, name)

    def si(self, *, length: int = 0, section: int = 0, force: int = 0, stress: int = 0) -> float:
        """The SI size of a product of powers of these units: a moment's is `si(force=1, length=1)`.

        Args:
            length: The power of the unit of length.
            section: The power of the unit of sections.
            force: The power of the unit of force.
            stress: The power of the unit of stress.
        """
        return (
            LENGTHS[self.length] ** length
            * LENGTHS[self.section] ** section
            * FORCES[self.force] ** force
            * STRESSES[self.stress] ** stress
        )

    def label(self, **powers: int) -> str:
        """The name of a product of powers of these units: "kN m", "kN/m2".

        Args:
            **powers: The power of each unit, as for `si`.
        """
        return label_of(self._compound(powers))

    def implausible(self, value: float, low: float, high: float, **powers: int) -> str:
        """Say in these units that a value is outside its range, and name the likely unit slip.

        Args:
            value: The value, in SI.
            low: The least plausible value, in SI.
            high: The greatest plausible value, in SI.
            **powers: What the value measures, as for `si`.
        """
        unit = self._compound(powers)
        return outside_range(value, low, high, shown_in=unit, given_in=unit)

    def _compound(self, powers: dict[str, int]) -> Compound:
        return [(getattr(self, kind), power) for kind, power in powers.items() if power]


def size_of(unit: Compound) -> float:
    """The unit's size in SI."""
    return math.prod((_SIZES[name] ** power for name, power in unit), start=1.0)


def label_of(unit: Compound) -> str:
    """The unit as it is written: "kN m", "kN/m2"."""
    above = [_raised(name, power) for name, power in unit if power > 0]
    below = [_raised(name, -power) for name, power in unit if power < 0]
    return "/".join([" ".join(above), *below])


def _raised(name: str, power: int) -> str:
    return name if power == 1 else f"{name}{power}"


def implausible_in_si(value: float, low: float, high: float, **powers: int) -> str:
    """Say that a value which was given in SI is outside its range. The figures are in the default units."""
    si = Units(length="m", section="m", force="N", stress="Pa")
    return outside_range(value, low, high, shown_in=Units()._compound(powers), given_in=si._compound(powers))


def outside_range(value: float, low: float, high: float, *, shown_in: Compound, given_in: Compound) -> str:
    """Say that a value is outside its range, and name the likely slip.

    Args:
        value: The value, in SI.
        low: The least plausible value, in SI.
        high: The greatest plausible value, in SI.
        shown_in: The unit of the figures in the message.
        given_in: The unit in which the user had to give the value.
    """
    size = size_of(shown_in)
    label = f" {label_of(shown_in)}".rstrip()
    span = f"{low / size:g} to {high / size:g}{label}"
    cause = f"{value / size:g}{label} is outside the plausible range of {span}"
    if not label or value <= 0 <= low:
        return cause
    written = value / size_of(given_in)
    fitting = [label_of(unit) for unit in mistaken_for(given_in) if low <= written * size_of(unit) <= high]
    if not fitting:
        return f"{cause}; check the units"
    # Sizes in these two are too alike for a range to tell them apart.
    meant = "cm or inches" if fitting[:2] == ["cm", "in"] else fitting[0]
    return f"{cause}; check the units: it looks like {meant} where {label_of(given_in)} are expected"
