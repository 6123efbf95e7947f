"""The table of checks, with a verdict in each row, for the terminal and the report."""

from collections.abc import Mapping

from frames.model.checks import KINDS
from frames.results.checks import CheckResult
from frames.results.display_units import DisplayUnit, display_unit
from stiffness.inputs.units import Units


def check_headings(checks: Mapping[str, CheckResult], units: Units) -> tuple[str, ...]:
    """The headings of the table that `check_rows` fills."""
    unit = _shared_unit(checks, units)
    measures = [unit.heading(name) if unit else name for name in ("Value", "Limit")]
    if _has_drops(checks):
        measures.append(display_unit("section", units).heading("Whole drop"))
    return "Check", "Verdict", "Utilisation", *measures, "Of", "Place"


def check_rows(checks: Mapping[str, CheckResult], units: Units) -> list[tuple[str | float | None, ...]]:
    """A row for each check, in `units`."""
    with_unit = _shared_unit(checks, units) is None
    rows: list[tuple[str | float | None, ...]] = []
    for name, check in checks.items():
        verdict = check.verdict if check.passed else check.verdict.upper()
        unit = check_unit(check, units)
        measures = [_cell(value, unit, with_unit=with_unit) for value in (check.value, check.limit)]
        if _has_drops(checks):
            measures.append(_cell(check.drop, display_unit("section", units), with_unit=False))
        subject = f"{check.kind.replace('_', ' ')}, {check.combination}"
        if check.since is not None:
            subject += f" since {check.since}"
        rows.append((name, verdict, check.utilisation, *measures, subject, check.place))
    return rows


def check_unit(check: CheckResult, units: Units) -> DisplayUnit:
    """The unit in which a check's value and limit are shown."""
    if check.kind not in KINDS:
        # A later release has stored this result, so the quantity is unknown.
        return DisplayUnit("SI", 1.0)
    quantity = KINDS[check.kind].quantity
    return DisplayUnit(quantity.label(units), units.si(**quantity.powers))


def _has_drops(checks: Mapping[str, CheckResult]) -> bool:
    return any(check.drop is not None for check in checks.values())


def _shared_unit(checks: Mapping[str, CheckResult], units: Units) -> DisplayUnit | None:
    """The unit of all the checks; None if they mix lengths and stresses."""
    check_units = {check_unit(check, units) for check in checks.values()}
    return check_units.pop() if len(check_units) == 1 else None


def _cell(value: float | None, unit: DisplayUnit, *, with_unit: bool) -> str | float | None:
    if value is None:
        return None
    shown = value / unit.size
    if not with_unit:
        return shown
    three_figures = float(f"{shown:.3g}")
    return f"{three_figures:g} {unit.label}"
