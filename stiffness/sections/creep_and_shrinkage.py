"""Creep and shrinkage of a section with age, by EN 1992-1-1:2004 and by ACI 318."""

import math
from dataclasses import dataclass

import numpy as np

from stiffness.inputs.errors import InputError, Problems, unknown
from stiffness.inputs.validation import require_between
from stiffness.sections.section import Section
from stiffness.sections.shapes import Shape

_CEMENTS = {"S": (-1, 3, 0.13), "N": (0, 4, 0.12), "R": (1, 6, 0.11)}
"""By class: the exponent of eq. B.9, and alpha_ds1 and alpha_ds2 of eq. B.11."""
_OLDEST = 1e6


@dataclass(frozen=True, kw_only=True)
class Environment:
    """What creep and shrinkage depend on, besides the section and its age.

    Args:
        humidity: Relative, of the air, per cent.
        loaded_at: The concrete's age at loading, days.
        drying_from: Its age at the end of curing, days.
        cement: The class: "S" (slow), "N" (normal) or "R" (rapid).
    """

    humidity: float = 50.0
    loaded_at: float = 28.0
    drying_from: float = 7.0
    cement: str = "N"

    def __post_init__(self) -> None:
        problems = Problems()
        with problems.at():
            require_between(self.humidity, 20, 100, "humidity", "in per cent")
        with problems.at():
            require_between(self.loaded_at, 1, _OLDEST, "loaded_at", "an age in days")
        with problems.at():
            require_between(self.drying_from, 0, _OLDEST, "drying_from", "an age in days")
        cement = str(self.cement).strip().upper()
        if cement not in _CEMENTS:
            problems.add(unknown("cement class", self.cement, _CEMENTS, "cement"))
        problems.raise_any()
        object.__setattr__(self, "cement", cement)


def notional_size(shape: Shape) -> float:
    """h0 = 2 Ac/u, in m (eq. B.6). A slab strip dries from two faces, and closed voids do not dry."""
    if shape.kind == "slab":
        return shape.height
    return 2 * shape.area / float(shape.polygon.exterior.length)


def creep_coefficient(section: Section, environment: Environment, age: float) -> float:
    """The creep coefficient phi(t, t0) by EN 1992-1-1, annex B, at 20 degrees C; zero until it is loaded.

    Args:
        section: Its concrete needs `fc`.
        environment: The air, the cement and the age at loading.
        age: Of the concrete, days.
    """
    fcm, size = _strength_and_size(section, age)
    humidity, loaded_at = environment.humidity, environment.loaded_at
    strength_ratio = min(35 / fcm, 1)
    drying = (1 - humidity / 100) / (0.1 * size ** (1 / 3))
    phi_humidity = (1 + drying * strength_ratio**0.7) * strength_ratio**0.2
    hardening = (9 / (2 + loaded_at**1.2) + 1) ** _CEMENTS[environment.cement][0]
    adjusted_age = max(loaded_at * hardening, 0.5)
    notional = phi_humidity * 16.8 / math.sqrt(fcm) / (0.1 + adjusted_age**0.2)
    alpha_3 = math.sqrt(strength_ratio)
    beta_humidity = min(1.5 * (1 + (0.012 * humidity) ** 18) * size + 250 * alpha_3, 1500 * alpha_3)
    duration = max(age - loaded_at, 0)
    return float(notional * (duration / (beta_humidity + duration)) ** 0.3)


def shrinkage_strain(section: Section, environment: Environment, age: float) -> float:
    """Drying plus autogenous strain since casting, shortening positive (EN 1992-1-1, 3.1.4 and B.2).

    Args:
        section: Its concrete needs `fc`.
        environment: The air, the cement and the end of curing.
        age: Of the concrete, days.
    """
    fcm, size = _strength_and_size(section, age)
    _, alpha_1, alpha_2 = _CEMENTS[environment.cement]
    beta_humidity = 1.55 * (1 - (environment.humidity / 100) ** 3)
    basic = 0.85e-6 * (220 + 110 * alpha_1) * math.exp(-alpha_2 * fcm / 10) * beta_humidity
    size_factor = np.interp(size, [100, 200, 300, 500], [1.0, 0.85, 0.75, 0.7])
    duration = max(age - environment.drying_from, 0)
    drying = basic * size_factor * duration / (duration + 0.04 * size**1.5)
    fck = fcm - 8
    autogenous = 2.5e-6 * max(fck - 10, 0) * (1 - math.exp(-0.2 * math.sqrt(age)))
    return float(drying + autogenous)


def _strength_and_size(section: Section, age: float) -> tuple[float, float]:
    """fcm in MPa and h0 in mm, the units of the code's formulas."""
    require_between(age, 0, _OLDEST, "age", "in days")
    fcm = section.concrete.fcm
    if fcm is None:
        raise InputError("creep and shrinkage by age need the strength; give fc or a grade", "concrete")
    return fcm / 1e6, notional_size(section.shape) * 1e3
