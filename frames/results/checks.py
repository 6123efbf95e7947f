"""The verdict of a check."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from frames.results.display_units import DisplayUnit, display_unit
from stiffness.inputs.units import Units


@dataclass(frozen=True)
class Measured:
    """The worst station of one span.

    Attributes:
        value: The magnitude of the deflection from the span's supports, or the crack width, m; or the
            tension in a face, Pa.
        limit: What the check allows there, m or Pa.
        member: The member that holds the station.
        x: From that member's first node, m.
        precompression: In a check of decompression, P/A, Pa. Utilisation counts both from it.
        face: In a check of decompression, "bottom" or "top".
    """

    value: float
    limit: float
    member: str
    x: float
    precompression: float = 0.0
    face: str = ""

    @property
    def utilisation(self) -> float:
        """`value` divided by `limit`, each with the `precompression` added."""
        return (self.value + self.precompression) / (self.limit + self.precompression)


@dataclass(frozen=True, kw_only=True)
class CheckResult:
    """A check at its worst place. One that could not be made has not passed: it has a `reason` and no values.

    Attributes:
        kind: "deflection", "crack_width" or "decompression".
        combination: The combination or traffic that was checked.
        since: The combination from which a deflection was counted, if any.
        passed: Whether the utilisation is at most 1.
        utilisation: The utilisation of the worst of `spans`.
        value: At the worst place, m; for decompression, Pa.
        limit: At that place, m; for decompression, Pa.
        place: The name of the worst span; but for a deflection, with its member and station.
        reason: Why the check could not be made.
        spans: The worst station of every span that was checked, by the span's name.
    """

    kind: str
    combination: str
    since: str | None = None
    passed: bool = False
    utilisation: float | None = None
    value: float | None = None
    limit: float | None = None
    place: str = ""
    reason: str = ""
    spans: Mapping[str, Measured] = field(default_factory=dict)


def check_headings(checks: Mapping[str, CheckResult], units: Units) -> tuple[str, ...]:
    """Of the table that `check_rows` fills."""
    unit = _shared_unit(checks, units)
    measures = [unit.heading(name) if unit else name for name in ("Value", "Limit")]
    return "Check", "Verdict", "Utilisation", *measures, "Of", "Place"


def check_rows(checks: Mapping[str, CheckResult], units: Units) -> list[tuple[str | float | None, ...]]:
    """A row for each check, in `units`."""
    shared = _shared_unit(checks, units)
    rows: list[tuple[str | float | None, ...]] = []
    for name, check in checks.items():
        verdict = "passed" if check.passed else "FAILED"
        unit = check_unit(check, units)
        measures = [_cell(value, unit, labelled=shared is None) for value in (check.value, check.limit)]
        subject = f"{check.kind.replace('_', ' ')}, {check.combination}"
        if check.since is not None:
            subject += f" since {check.since}"
        rows.append((name, verdict, check.utilisation, *measures, subject, check.place or check.reason))
    return rows


def check_unit(check: CheckResult, units: Units) -> DisplayUnit:
    """Of its value and its limit."""
    return display_unit("stress" if check.kind == "decompression" else "section", units)


def _shared_unit(checks: Mapping[str, CheckResult], units: Units) -> DisplayUnit | None:
    """None if they mix lengths and stresses, so that each value must carry its own."""
    found = [check_unit(check, units) for check in checks.values()]
    return found[0] if len({unit.label for unit in found}) == 1 else None


def _cell(value: float | None, unit: DisplayUnit, *, labelled: bool) -> str | float | None:
    if value is None:
        return None
    shown = value / unit.size
    return f"{float(f'{shown:.3g}'):g} {unit.label}" if labelled else shown
