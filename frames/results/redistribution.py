"""How far cracking has lowered the members' stiffness and moved their moments."""

import numpy as np

from frames.results.combination import CombinationResult
from frames.results.peaks import PEAKS, member_peaks
from frames.results.state import State, StateArrays, arrays, real_members
from stiffness.inputs.arrays import Array

_LEAST_MOMENT_NM = 1e-6
"""A smaller moment than this is round-off."""


def stiffness_ratios(state: StateArrays) -> Array:
    """(members, 2): equivalent EI and GJ divided by the uncracked; 1 where there was no stiffness to lose."""
    uncracked, equivalent = state.stiffness[:, :2], state.stiffness[:, 2:]
    ratios = np.ones_like(uncracked)
    np.divide(equivalent, uncracked, out=ratios, where=uncracked > 0)
    return ratios


def moment_shifts(result: CombinationResult, significant: float = 1e-3) -> Array:
    """(members, 2): how far the largest sagging and hogging moments have moved, relative to the elastic ones.

    Args:
        result: The result of one combination.
        significant: An elastic moment less than this share of the largest in the structure gives NaN. So does
            the head of a column.
    """
    elastic, cracked = _peak_moments(result.uncracked), _peak_moments(result)
    data = arrays(result)
    elastic[~real_members(data.member_names, data.column_heads)] = 0
    threshold = max(significant * elastic.max(), _LEAST_MOMENT_NM)
    shifts = np.full_like(elastic, np.nan)
    np.divide(cracked - elastic, elastic, out=shifts, where=elastic > threshold)
    return shifts


def _peak_moments(state: State) -> Array:
    """(members, 2): the magnitudes of the largest sagging and hogging moments, N m."""
    return np.column_stack([member_peaks(state, PEAKS[key]) for key in ("sagging_moment", "hogging_moment")])
