"""`Notice`, the one form of a warning: making it, ranking it, and passing it on as a string."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from stiffness.inputs.notice_codes import SEVERITIES, SEVERITY_OF_CODE, Severity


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


def notice_of(code: str, text: str, place: str = "") -> Notice:
    """A notice with the severity that the catalogue gives its `code`. Its text begins with any `place`."""
    notice = Notice(code, SEVERITY_OF_CODE[code], text)
    return at_place(notice, place) if place else notice


def at_place(notice: Notice, place: str) -> Notice:
    """A copy of the notice whose text begins with the place that it concerns."""
    return replace(notice, text=f"{place}: {notice.text}")


def with_ratio(notice: Notice, ratio: float | None) -> Notice:
    """A copy of the notice that states its size. `ratio` is the worst value divided by its limit."""
    if ratio is None:
        return notice
    return replace(notice, text=f"{notice.text} (up to {ratio:.2f} times the limit)", ratio=ratio)


def worst_first(notices: Iterable[Notice]) -> tuple[Notice, ...]:
    """Each distinct notice once, sorted by severity and then by ratio. Equals keep their order."""
    distinct = dict.fromkeys(notices)
    return tuple(sorted(distinct, key=_rank))


def _rank(notice: Notice) -> tuple[int, float]:
    return SEVERITIES.index(notice.severity), -(notice.ratio or 0.0)


class _NoticeText(str):
    """A notice's text, from which `as_notice` gets the notice back."""

    notice: Notice

    @property
    def code(self) -> str:
        return self.notice.code

    @property
    def severity(self) -> Severity:
        return self.notice.severity

    @property
    def ratio(self) -> float | None:
        return self.notice.ratio


def as_text(notice: Notice) -> str:
    """The notice as a string, for the public `warnings` of models, layouts, sessions and laws.

    Those hold strings, which a user or a plugin may write too. This one remembers its code and severity.
    """
    text = _NoticeText(notice.text)
    text.notice = notice
    return text


def as_texts(notices: Iterable[Notice]) -> tuple[str, ...]:
    """Each of the notices as a string; see `as_text`."""
    return tuple(as_text(notice) for notice in notices)


def as_notice(text: str, code: str = "model") -> Notice:
    """The notice behind a string from `as_text`. A user's or a plugin's plain string gets `code`."""
    return text.notice if isinstance(text, _NoticeText) else notice_of(code, text)
