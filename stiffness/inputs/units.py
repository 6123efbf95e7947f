"""A user's units, and their sizes in SI."""

import unicodedata
from dataclasses import dataclass

from stiffness.inputs.errors import unknown
from stiffness.inputs.unit_hints import outside_range
from stiffness.inputs.unit_sizes import FORCES, LENGTHS, STRESSES, Compound, label_of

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
        length: Of plans and spans: m, cm, mm, in or ft.
        section: Of the sizes of sections, from the same list.
        force: N, kN, MN, lbf, kip, kgf or tf.
        stress: Pa, kPa, MPa, GPa, N/mm2, psi or ksi.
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
            **powers: As for `si`.
        """
        return label_of(self._compound(powers))

    def implausible(self, value: float, low: float, high: float, **powers: int) -> str:
        """Say in these units that a value is outside its range, and name the likely unit slip.

        Args:
            value: In SI.
            low: The least plausible value, in SI.
            high: The greatest plausible value, in SI.
            **powers: What the value measures, as for `si`.
        """
        unit = self._compound(powers)
        return outside_range(value, low, high, shown_in=unit, given_in=unit)

    def _compound(self, powers: dict[str, int]) -> Compound:
        return [(getattr(self, kind), power) for kind, power in powers.items() if power]
