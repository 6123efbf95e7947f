"""Von Mises's equivalent stress, and Zhurkov's time to rupture under a steady stress.

Kulagin, "Variability of strength and stiffness assessment for non-profile beam structures", 2024.
"""

import numpy as np
from numpy.typing import ArrayLike
from scipy.constants import gas_constant

from stiffness.inputs.arrays import Array, together
from stiffness.inputs.errors import InputError
from stiffness.inputs.validation import require_plausible, require_positive


def von_mises(
    first: ArrayLike, second: ArrayLike = 0, third: ArrayLike = 0, *, shear: ArrayLike = 0
) -> Array:
    """The equivalent stress, Pa, of three normal stresses at right angles and the shear on their planes.

    With no shear they are the principal stresses. The paper subtracts two of the squares; all three add.

    Args:
        first: A normal stress, Pa.
        second: The normal stress at right angles to the first, Pa.
        third: The normal stress at right angles to the other two, Pa.
        shear: The resultant shear stress, Pa.
    """
    a, b, c, tau = together(first=first, second=second, third=third, shear=shear)
    differences = (a - b) ** 2 + (b - c) ** 2 + (c - a) ** 2
    return np.asarray(np.sqrt(differences / 2 + 3 * tau**2))


def zhurkov_life(
    stress: ArrayLike, *, temperature: float, energy: float, volume: float, period: float = 1e-13
) -> Array:
    """The time to rupture under a steady stress, s. It is t0 exp((U0 - gamma stress)/(R T)).

    The material's constants are per mole, so R stands for the paper's k.

    Args:
        stress: The tensile or equivalent stress, Pa.
        temperature: The absolute temperature, K.
        energy: The activation energy U0, J/mol.
        volume: The activation volume gamma, m3/mol.
        period: The period t0 of the atoms' vibration, s.
    """
    require_plausible(temperature, 100, 3000, "", "temperature (K)")
    require_plausible(energy, 1e4, 2e6, "", "energy (J/mol)")
    require_positive(volume, "volume")
    require_positive(period, "period")
    (tension,) = together(stress=stress)
    if (tension < 0).any():
        raise InputError("must not be negative; give the tensile or the equivalent stress", "stress")
    if (volume * tension > energy).any():
        limit = f"{energy / volume / 1e6:g} MPa"
        raise InputError(f"is past energy/volume = {limit}, where the law ends; check the units", "stress")
    energy_barrier = energy - volume * tension
    thermal_energy = gas_constant * temperature
    with np.errstate(over="ignore"):
        return np.asarray(period * np.exp(energy_barrier / thermal_energy))
