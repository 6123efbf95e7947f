"""The worst peaks of a patterned combination over all its patterns, for the terminal and the report."""

from frames.report.tables.combination_summary import PEAK_ORDER
from frames.results.combination import CombinationResult
from frames.results.patterns import states_by_pattern
from frames.results.peaks import PEAKS, largest
from frames.results.state import column_unit
from stiffness.inputs.units import Units

PATTERN_HEADINGS = "", "", "All spans", "Worst", "Member", "Loaded"
_TIE_FIGURES = 6
"""If two peaks agree to this many figures, the first pattern is named, whatever the round-off."""


def pattern_title(name: str, combination: CombinationResult) -> str:
    """The title of the table that `pattern_rows` fills."""
    count = len(states_by_pattern(combination))
    return f"{name}: the worst of {count} patterns of {' and '.join(combination.patterned)}"


def pattern_rows(combination: CombinationResult, units: Units) -> list[tuple[str | float, ...]]:
    """Each cracked peak when fully loaded and at its worst, in `units`, with the pattern that gives it."""
    rows: list[tuple[str | float, ...]] = []
    for key in PEAK_ORDER:
        kind = PEAKS[key]
        unit = column_unit(kind.effect, units)
        peaks = {name: largest(state, kind) for name, state in states_by_pattern(combination).items()}
        pattern, worst = max(peaks.items(), key=lambda item: float(f"{item[1].magnitude:.{_TIE_FIGURES}g}"))
        full = largest(combination, kind).magnitude
        rows.append(
            (kind.label, unit.label, full / unit.size, worst.magnitude / unit.size, worst.member, pattern)
        )
    return rows
