"""An equivalent stress, and the time that a solid bears it.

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
        second: One at right angles to it, Pa.
        third: One at right angles to both, Pa.
        shear: The resultant shear stress, Pa.
    """
    a, b, c, tau = together(first=first, second=second, third=third, shear=shear)
    differences = (a - b) ** 2 + (b - c) ** 2 + (c - a) ** 2
    return np.asarray(np.sqrt(differences / 2 + 3 * tau**2))


def zhurkov_life(
    stress: ArrayLike, *, temperature: float, energy: float, volume: float, period: float = 1e-13
) -> Array:
    """Seconds to rupture under a steady stress: t0 exp((U0 - gamma stress)/(R T)).

    The material's constants are per mole, so R stands for the paper's k.

    Args:
        stress: Tensile or equivalent, Pa.
        temperature: Absolute, K.
        energy: The activation energy U0, J/mol.
        volume: The activation volume gamma, m3/mol.
        period: t0, that of the atoms' vibration, s.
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
    with np.errstate(over="ignore"):
        return np.asarray(period * np.exp((energy - volume * tension) / (gas_constant * temperature)))
