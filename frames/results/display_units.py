"""The units in which results are shown: one for each kind of quantity."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from stiffness.inputs.units import Units

Quantity = Literal[
    "length",
    "section",
    "force",
    "moment",
    "stiffness",
    "stress",
    "force_per_length",
    "moment_per_length",
    "angle",
    "ratio",
]
"""The kinds of quantity. Sizes of sections, displacements and cracks are all "section";
EI and GJ are "stiffness"."""

_POWERS: Mapping[Quantity, Mapping[str, int]] = {
    "length": {"length": 1},
    "section": {"section": 1},
    "force": {"force": 1},
    "moment": {"force": 1, "length": 1},
    "stiffness": {"force": 1, "length": 2},
    "stress": {"stress": 1},
    "force_per_length": {"force": 1, "length": -1},
    "ratio": {},
}


@dataclass(frozen=True)
class DisplayUnit:
    """A unit's name, and its size in SI. Divide an SI value by `size` to show it."""

    label: str
    size: float

    def heading(self, name: str) -> str:
        """A name with this unit, for an axis or a printed table: "Moment, kN m"."""
        return f"{name}, {self.label}" if self.label else name

    def csv_heading(self, key: str) -> str:
        """A key with this unit, for a CSV table: "moment [kN m]"."""
        return f"{key} [{self.label}]" if self.label else key


def display_unit(quantity: Quantity, units: Units) -> DisplayUnit:
    """The unit in which a kind of quantity is shown.

    Args:
        quantity: The kind of quantity.
        units: The model's units.
    """
    if quantity == "angle":
        return DisplayUnit("rad", 1.0)
    if quantity == "moment_per_length":
        moment = display_unit("moment", units)
        return DisplayUnit(f"{moment.label}/{units.length}", units.si(force=1))
    powers = _POWERS[quantity]
    return DisplayUnit(units.label(**powers), units.si(**powers))
