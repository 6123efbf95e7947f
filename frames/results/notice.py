"""A warning as a record, so that no program has to read its text."""

from collections.abc import Iterable
from dataclasses import dataclass

from stiffness.inputs.notices import Severity
from stiffness.response.limit_checks import rank


@dataclass(frozen=True)
class Notice:
    """One of a result's warnings.

    Attributes:
        code: The kind of warning. It stays the same when the wording changes.
        severity: "serious" if a number may be too low, "warning" if the input or the design needs a check,
            and "info" otherwise.
        text: The whole line, as in `Result.warnings`.
        members: Names of all the members that the analysis found it in, worst first.
        ratio: The worst value divided by its limit; None if the warning has no such measure.
        combination: The combination or traffic that it belongs to; None if it holds for the whole run.
    """

    code: str
    severity: Severity
    text: str
    members: tuple[str, ...] = ()
    ratio: float | None = None
    combination: str | None = None


def worst_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Each notice once, by severity and then by ratio. Equals keep their order."""
    distinct = dict.fromkeys(notices)
    return tuple(sorted(distinct, key=lambda notice: rank(notice.severity, notice.ratio)))
