"""The nonlinear stress-strain curve of concrete in compression (EN 1992-1-1, eq. 3.14)."""

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.sections.materials import Concrete


def concrete_strains(concrete: Concrete, fc: float) -> tuple[float, float]:
    """The strains at the peak and at crushing (EN 1992-1-1, table 3.1), stretched by creep as in 5.8.6.

    `fc` is the compressive strength, Pa.
    """
    fc_MPa = fc / 1e6
    peak_per_mille = min(0.7 * fc_MPa**0.31, 2.8)
    crushing_per_mille = 3.5 if fc < 58e6 else 2.8 + 27 * (max(98 - fc_MPa, 0) / 100) ** 4
    # A modulus far below the code's needs a later peak, so that the k of eq. 3.14 is at least 1.1.
    for_low_modulus = max(1, 1.1e3 * fc / (1.05 * concrete.E * peak_per_mille))
    to_strain = for_low_modulus * (1 + concrete.creep) / 1000
    return peak_per_mille * to_strain, crushing_per_mille * to_strain


def concrete_stress(concrete: Concrete, fc: float, strain: Array) -> Array:
    """The stress at a strain, Pa (EN 1992-1-1, eq. 3.14). Both are positive in compression."""
    peak_strain, _ = concrete_strains(concrete, fc)
    k = 1.05 * concrete.modulus * peak_strain / fc
    eta = np.clip(strain / peak_strain, 0, k)
    return fc * eta * (k - eta) / (1 + (k - 2) * eta)
