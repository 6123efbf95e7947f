"""The error that a solver or a live model raises."""


class SolverError(RuntimeError):
    """The solver is not available, is in use, or could not solve."""
