"""Mohr's integral along a member of varying stiffness."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import quad

from stiffness.inputs.arrays import Array, finite
from stiffness.inputs.errors import InputError

Diagram = ArrayLike | Callable[[Array], ArrayLike]
"""A number, values at the stations, or a function of x."""


def mohr_integral(x: ArrayLike, force: Diagram, unit: Diagram, stiffness: Diagram) -> float:
    """The displacement in m, or the rotation in rad, at a unit load (Kulagin 2024).

    It is the integral of M m/EI, or of T t/GJ, along the member.

    Each diagram is a number, a function of an array of x, or values at the stations `x`, straight between
    them. Put a station at each kink and jump; for a jump in values, repeat it. The stiffness may fall to zero
    at a station if the integral stays finite, as at the tip of a tapered cantilever.

    Args:
        x: The stations along the member, in rising order, m.
        force: The diagram of the real moment or torque, N m.
        unit: The diagram of the unit load's moment or torque: in m for a unit force, and a plain number
            for a unit moment.
        stiffness: The diagram of EI or GJ, N m2.
    """
    stations = finite(x, "x")
    if (
        stations.ndim != 1
        or len(stations) < 2
        or (np.diff(stations) < 0).any()
        or stations[-1] == stations[0]
    ):
        raise InputError("must be two or more stations in rising order", "x")
    real = _along_intervals(stations, force, "force")
    virtual = _along_intervals(stations, unit, "unit")
    rigidity = _along_intervals(stations, stiffness, "stiffness")
    steps = np.diff(stations)
    lengths = steps[steps > 0]

    def terms(share: float) -> Array:
        """Each interval's integrand times its length, at one share of the way along all of them."""
        divisor = rigidity(share)
        if (divisor <= 0).any():
            raise InputError("must be greater than zero between the stations", "stiffness")
        return lengths * real(share) * virtual(share) / divisor

    # An answer of zero has no relative accuracy, so measure the error against the size of the terms.
    size = np.mean([np.abs(terms(share)).sum() for share in (0.13, 0.41, 0.62, 0.89)])
    answer, _, _, *trouble = quad(
        lambda share: terms(share).sum(), 0, 1, epsabs=1e-8 * size, epsrel=1e-8, limit=200, full_output=True
    )
    if trouble:
        raise InputError(
            "the integral does not converge; where the stiffness vanishes the forces must too, "
            "and each jump needs a station",
            "stiffness",
        )
    return float(answer)


def _along_intervals(x: Array, diagram: Diagram, name: str) -> Callable[[float], Array]:
    """A function that gives the diagram at one share of the way along every interval with a length."""
    first = np.flatnonzero(np.diff(x) > 0)

    def checked(values: ArrayLike, shape: tuple[int, ...]) -> Array:
        array = finite(values, name)
        if array.shape not in ((), shape):
            raise InputError("must give one number, or one for each x", name)
        return np.broadcast_to(array, shape)

    def blend(values: Array, share: float) -> Array:
        return np.asarray((1 - share) * values[first] + share * values[first + 1])

    if callable(diagram):
        return lambda share: checked(diagram(blend(x, share)), first.shape)
    values = checked(diagram, x.shape)
    return lambda share: blend(values, share)
