"""Finding the roots of many scalar functions at once, by regula falsi."""

from collections.abc import Callable

import numpy as np

from stiffness.inputs.arrays import Array, Indices

_MOST_STEPS = 30


def find_roots(
    function: Callable[[Array, Indices], Array], at_zero: Array, guess: Array, tolerance: Array
) -> None:
    """Call rising functions at their roots between 0 and 1, found by the Illinois form of regula falsi.

    Args:
        function: Takes a point for each of some functions, and their indices, and gives their values. The
            last call for each function is at its root.
        at_zero: The values at 0, which are negative.
        guess: The first points to try.
        tolerance: The size of value that counts as zero.
    """
    active: Indices = np.arange(len(guess))
    # For each function, b is the newest point, and a is the older one that is kept with it.
    a, at_a = np.zeros_like(guess), at_zero
    b, at_b = guess, function(guess, active)
    for _ in range(_MOST_STEPS):
        unsettled = np.flatnonzero((np.abs(at_b) > tolerance[active]) & (a != b))
        if not len(unsettled):
            break
        active = active[unsettled]
        a, at_a, b, at_b = (values[unsettled] for values in (a, at_a, b, at_b))
        bracketed = at_a * at_b < 0
        with np.errstate(divide="ignore", invalid="ignore"):
            chord = b - at_b * (b - a) / (at_b - at_a)
        extrapolates_forward = (b < chord) & (chord < 1)
        c = np.where(bracketed | extrapolates_forward, chord, 1.0)
        at_c = function(c, active)
        # The Illinois rule halves the value at an end that stays, so that it cannot stay for long.
        a_stays = bracketed & (at_b * at_c > 0)
        a, at_a = np.where(a_stays, a, b), np.where(a_stays, at_a / 2, at_b)
        b, at_b = c, at_c
