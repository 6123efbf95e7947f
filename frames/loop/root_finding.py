"""Many scalar roots at once."""

from collections.abc import Callable

import numpy as np

from stiffness.inputs.arrays import Array, Indices

_MOST_STEPS = 30


def find_roots(
    function: Callable[[Array, Indices], Array], at_zero: Array, guess: Array, close: Array
) -> None:
    """Call rising functions at their roots between 0 and 1, found by the Illinois form of regula falsi.

    Args:
        function: Gives the values at some points of the functions with some indices. Its last call for
            each function is at the root.
        at_zero: The values at 0, which are negative.
        guess: The first points to try.
        close: The size of value that counts as zero.
    """
    active: Indices = np.arange(len(guess))
    a, at_a = np.zeros_like(guess), at_zero
    b, at_b = guess, function(guess, active)
    for _ in range(_MOST_STEPS):
        unsettled = np.flatnonzero((np.abs(at_b) > close[active]) & (a != b))
        if not len(unsettled):
            break
        active = active[unsettled]
        a, at_a, b, at_b = (values[unsettled] for values in (a, at_a, b, at_b))
        bracketed = at_a * at_b < 0
        with np.errstate(divide="ignore", invalid="ignore"):
            chord = b - at_b * (b - a) / (at_b - at_a)
        c = np.where(bracketed | ((b < chord) & (chord < 1)), chord, 1.0)
        at_c = function(c, active)
        kept = bracketed & (at_b * at_c > 0)
        a, at_a = np.where(kept, a, b), np.where(kept, at_a / 2, at_b)
        b, at_b = c, at_c
