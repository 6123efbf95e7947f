"""The text of a warning, with what kind of warning it is."""

from typing import Literal, Self

Severity = Literal["serious", "warning", "info"]
"""Serious: a number may be too low. Warning: check the input or the design. Info: neither."""
SEVERITIES: tuple[Severity, ...] = ("serious", "warning", "info")
"""Worst first."""


class Caution(str):
    """A warning's text, which also has a `code` and a `severity`.

    It is a string because models, layouts and plugins' laws hand their warnings on as strings.
    """

    code: str
    severity: Severity
    ratio: float | None = None
    """The worst value divided by its limit, where the text gives one."""

    def __new__(cls, text: str, code: str, severity: Severity = "warning") -> Self:
        caution = super().__new__(cls, text)
        caution.code, caution.severity = code, severity
        return caution

    def __getnewargs__(self) -> tuple[str, str, Severity]:  # type: ignore[override]
        return str(self), self.code, self.severity

    def at(self, place: str) -> "Caution":
        """The same warning, with its place before the text."""
        return Caution(f"{place}: {self}", self.code, self.severity)


def as_caution(text: str, code: str) -> Caution:
    """`text` if it is a `Caution` already; a plugin's or a user's plain string gets `code`."""
    return text if isinstance(text, Caution) else Caution(text, code)
