"""One EI or GJ for a member whose stiffness varies (Orlova 2020, section 4.6)."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import cumulative_trapezoid

from stiffness.inputs.arrays import Array, finite
from stiffness.inputs.errors import InputError, unknown


def equivalent_EI(
    x: ArrayLike, moment: ArrayLike, EI: ArrayLike, *, form: str = "energy", span: str = "supported"
) -> float:
    """The uniform EI of a member whose stiffness varies along it, N m2.

    Moment and 1/EI vary linearly between the stations.

    Args:
        x: The stations, in rising order, m. Repeat one for a jump.
        moment: At each station, N m.
        EI: At each station, N m2.
        form: What is kept the same: the strain "energy", or the largest "deflection".
        span: For the deflection: "supported" at both ends, or a "cantilever" from its first station.
    """
    at, force, stiffness = _along(x, moment, EI, "moment", "EI")
    if _one_of(form, ("energy", "deflection"), "form") == "energy":
        return _by_energy(at, force, stiffness)
    supported = _one_of(span, ("supported", "cantilever"), "span") == "supported"

    def largest(curvature: Array) -> float:
        rise = _integral(_integral(curvature, at), at)
        return float(np.abs(rise - supported * rise[-1] * (at - at[0]) / np.ptp(at)).max())

    return largest(force) / largest(force / stiffness)


def equivalent_GJ(x: ArrayLike, torque: ArrayLike, GJ: ArrayLike, *, form: str = "energy") -> float:
    """The uniform GJ of a member whose stiffness varies along it, N m2.

    Args:
        x: The stations, in rising order, m. Repeat one for a jump.
        torque: At each station, N m.
        GJ: At each station, N m2.
        form: What is kept the same: the strain "energy", or the largest "twist" from the first station.
    """
    at, force, stiffness = _along(x, torque, GJ, "torque", "GJ")
    if _one_of(form, ("energy", "twist"), "form") == "energy":
        return _by_energy(at, force, stiffness)
    return float(np.abs(_integral(force, at)).max() / np.abs(_integral(force / stiffness, at)).max())


def energy_equivalent(
    force: Array, stiffness: Array, integral: Callable[[Array], Array], trace: Array | float = 0.0
) -> Array:
    """The uniform stiffness that stores the same energy: ∫F² divided by ∫(F²/stiffness).

    Args:
        force: Moment or torque at the stations, N m.
        stiffness: EI or GJ there, N m2.
        integral: Takes values at the stations to their integral along each member.
        trace: A force that stands in where there is none, so that the mean is then the harmonic one, N m.
    """
    square = force**2 + trace**2
    with np.errstate(divide="ignore"):
        return np.asarray(integral(square) / integral(square / stiffness))


def _by_energy(x: Array, force: Array, stiffness: Array) -> float:
    return float(energy_equivalent(force, stiffness, lambda values: _integral(values, x)[-1:])[0])


def _integral(values: Array, x: Array) -> Array:
    return np.asarray(cumulative_trapezoid(values, x, initial=0), dtype=float)


def _one_of(value: str, known: tuple[str, ...], place: str) -> str:
    if value not in known:
        raise unknown(place, value, known, place)
    return value


def _along(x: ArrayLike, force: ArrayLike, stiffness: ArrayLike, *names: str) -> tuple[Array, Array, Array]:
    """Checked, and with each interval divided so that coarse stations still integrate well."""
    at = finite(x, "x")
    if at.ndim != 1 or len(at) < 2 or (np.diff(at) < 0).any() or at[-1] == at[0]:
        raise InputError("must be two or more stations in rising order", "x")
    columns = [finite(values, name) for values, name in zip((force, stiffness), names, strict=True)]
    for values, name in zip(columns, names, strict=True):
        if values.shape not in ((), at.shape):
            raise InputError("must be one number, or one for each station", name)
    if (columns[1] <= 0).any():
        raise InputError("must be greater than zero", names[1])
    count = len(at)
    steps = np.linspace(0, count - 1, (count - 1) * max(2000 // count, 1) + 1)
    fine = [
        np.interp(steps, np.arange(count), np.broadcast_to(v, at.shape))
        for v in (at, columns[0], 1 / columns[1])
    ]
    return fine[0], fine[1] if np.trapezoid(fine[1] ** 2, fine[0]) else np.ones(len(steps)), 1 / fine[2]
