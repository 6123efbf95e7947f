"""The error of an analysis whose input was valid."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from frames.results.result import Result


class AnalysisError(RuntimeError):
    """The loop did not converge, or the structure cannot carry its load.

    Args:
        message: Which combinations failed, and why.
        result: The result of the combinations that did succeed. Its `failures` lists the others.
    """

    def __init__(self, message: str, result: "Result | None" = None) -> None:
        super().__init__(message)
        self.result = result
