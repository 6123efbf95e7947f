"""The table of a range: each check and headline result in its runs, with the least and the greatest."""

from collections.abc import Iterator, Sequence

from frames.results.checks import Verdict
from frames.results.peaks import PEAKS
from frames.results.ranges import Ranges, Variant, extremes, peaks_by_run
from frames.results.state import column_unit
from stiffness.inputs.units import Units

Cells = tuple[str | float | None, ...]


def range_headings(ranges: Ranges) -> tuple[str, ...]:
    """The headings of the table that `range_rows` fills."""
    labels = [run.label for run in ranges.variants if _has_column(run)]
    return "", "", *labels, "Least", "Greatest", ""


def range_rows(ranges: Ranges, units: Units) -> Iterator[Cells]:
    """A row for each check's utilisation, and then for each headline result in `units`."""
    as_given = ranges.variants[0]
    for name in as_given.checks:
        utilisations = [run.checks[name] for run in ranges.variants]
        verdicts = [run.verdicts[name] for run in ranges.variants]
        yield name, "Utilisation", *_cells(ranges, utilisations, 1.0), _summary(verdicts)
    for name in as_given.peaks:
        for key, kind in PEAKS.items():
            unit = column_unit(kind.effect, units)
            values = peaks_by_run(ranges, name, key)
            remark = "a run has no result" if None in values else ""
            yield name, unit.heading(kind.label), *_cells(ranges, values, unit.size), remark


def _has_column(run: Variant) -> bool:
    """Whether a run has a column. One that changes both fct and GJ counts only in the extremes."""
    return run.fct == "given" or run.GJ == "computed"


def _cells(ranges: Ranges, values: Sequence[float | None], unit_size: float) -> list[float | None]:
    """The values of the runs that have a column, and then the least and the greatest of all runs."""
    cells = [value for run, value in zip(ranges.variants, values, strict=True) if _has_column(run)]
    cells += extremes(values) or (None, None)
    return [None if value is None else value / unit_size for value in cells]


def _summary(verdicts: Sequence[Verdict]) -> str:
    """How a check fares over the runs, such as "FAILS in 1 and NOT VERIFIED in 2 of 6 runs"."""
    counts = {"FAILS": verdicts.count("failed"), "NOT VERIFIED": verdicts.count("not verified")}
    shortfalls = [f"{word} in {count}" for word, count in counts.items() if count]
    if not shortfalls:
        return "passes in every run"
    return f"{' and '.join(shortfalls)} of {len(verdicts)} runs"
