"""One EI or GJ for a member whose stiffness varies (Orlova 2020, section 4.6)."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import cumulative_trapezoid

from stiffness.inputs.arrays import Array, finite
from stiffness.inputs.errors import InputError, unknown

_INTEGRATION_POINTS = 2000
"""Coarse stations are divided into about this many, so that they still integrate well."""


def equivalent_EI(
    x: ArrayLike, moment: ArrayLike, EI: ArrayLike, *, form: str = "energy", span: str = "supported"
) -> float:
    """The uniform EI of a member whose stiffness varies along it, N m2.

    Moment and 1/EI vary linearly between the stations.

    Args:
        x: The stations, in rising order, m. Repeat one for a jump.
        moment: The bending moment at each station, N m.
        EI: The bending stiffness at each station, N m2.
        form: What is kept the same: the strain "energy", or the largest "deflection".
        span: How the member is held, which only the deflection depends on: "supported" at both ends, or a
            "cantilever" from its first station.
    """
    at, force, stiffness = _fine_stations(x, moment, EI, "moment", "EI")
    if _one_of(form, ("energy", "deflection"), "form") == "energy":
        return _by_energy(at, force, stiffness)
    supported = _one_of(span, ("supported", "cantilever"), "span") == "supported"

    def largest_deflection(curvature: Array) -> float:
        slope = _integral(curvature, at)
        deflection = _integral(slope, at)
        if supported:
            chord = deflection[-1] * (at - at[0]) / np.ptp(at)
            deflection = deflection - chord
        return float(np.abs(deflection).max())

    return largest_deflection(force) / largest_deflection(force / stiffness)


def equivalent_GJ(x: ArrayLike, torque: ArrayLike, GJ: ArrayLike, *, form: str = "energy") -> float:
    """The uniform GJ of a member whose stiffness varies along it, N m2.

    Args:
        x: The stations, in rising order, m. Repeat one for a jump.
        torque: The torque at each station, N m.
        GJ: The torsional stiffness at each station, N m2.
        form: What is kept the same: the strain "energy", or the largest "twist" from the first station.
    """
    at, force, stiffness = _fine_stations(x, torque, GJ, "torque", "GJ")
    if _one_of(form, ("energy", "twist"), "form") == "energy":
        return _by_energy(at, force, stiffness)
    twist_at_unit_GJ = _integral(force, at)
    twist = _integral(force / stiffness, at)
    return float(np.abs(twist_at_unit_GJ).max() / np.abs(twist).max())


def energy_equivalent(
    force: Array, stiffness: Array, integral: Callable[[Array], Array], trace: Array | float = 0.0
) -> Array:
    """The uniform stiffness that stores the same energy: ∫F² divided by ∫(F²/stiffness).

    Args:
        force: Moment or torque at the stations, N m.
        stiffness: EI or GJ there, N m2.
        integral: A function that takes values at the stations to their integral along each member.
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


def _fine_stations(
    x: ArrayLike, force: ArrayLike, stiffness: ArrayLike, force_name: str, stiffness_name: str
) -> tuple[Array, Array, Array]:
    """Check the three arguments, and return them at finer stations. The names are for errors."""
    at = finite(x, "x")
    if at.ndim != 1 or len(at) < 2 or (np.diff(at) < 0).any() or at[-1] == at[0]:
        raise InputError("must be two or more stations in rising order", "x")
    forces, stiffnesses = finite(force, force_name), finite(stiffness, stiffness_name)
    for values, name in ((forces, force_name), (stiffnesses, stiffness_name)):
        if values.shape not in ((), at.shape):
            raise InputError("must be one number, or one for each station", name)
    if (stiffnesses <= 0).any():
        raise InputError("must be greater than zero", stiffness_name)

    count = len(at)
    divisions = max(_INTEGRATION_POINTS // count, 1)
    steps = np.linspace(0, count - 1, (count - 1) * divisions + 1)
    fine_x, fine_force, fine_flexibility = (
        np.interp(steps, np.arange(count), np.broadcast_to(values, at.shape))
        for values in (at, forces, 1 / stiffnesses)
    )
    if not np.trapezoid(fine_force**2, fine_x):
        # A member without force is judged under a uniform one.
        fine_force = np.ones(len(steps))
    return fine_x, fine_force, 1 / fine_flexibility
