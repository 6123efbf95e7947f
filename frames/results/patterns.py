"""The states of a patterned combination, and the words for a pattern."""

from collections.abc import Sequence

from frames.results.combination import CombinationResult

FULLY_LOADED = "all spans"
"""The name of the pattern that is the combination's own state."""


def pattern_phrase(cases: Sequence[str], pattern: str) -> str:
    """Words such as "with live on spans A-B and C-D"."""
    return f"with {' and '.join(cases)} on {pattern}"


def states_by_pattern(combination: CombinationResult) -> dict[str, CombinationResult]:
    """The fully loaded state, and then that of each other pattern, by the pattern's name."""
    return {FULLY_LOADED: combination, **combination.patterns}
