"""Collecting input errors, so that a user sees them all at once."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from stiffness.inputs.errors import InputError, InputErrors
from stiffness.inputs.notices import Notice, at_place

MOST = 100
"""Checking stops here: a longer list helps nobody, and a wholly wrong file is refused quickly."""


class Problems:
    """The errors and warnings found so far."""

    def __init__(self) -> None:
        self.errors: list[InputError] = []
        self.warnings: list[Notice] = []

    def add(self, error: InputError, place: str = "") -> None:
        """Note an error under `place`. Raises them all once there are too many."""
        for one in error.errors:
            if len(self.errors) >= MOST:
                raise InputErrors(
                    [*self.errors, InputError(f"checking stopped after {MOST} errors")]
                ) from None
            self.errors.append(one.under(place))

    def extend(self, errors: Iterable[InputError], place: str = "") -> None:
        for error in errors:
            self.add(error, place)

    def warn(self, notice: Notice, place: str) -> None:
        self.warnings.append(at_place(notice, place))

    @contextmanager
    def at(self, place: str = "") -> Iterator[None]:
        """Note any `InputError` raised inside, and go on after the block."""
        try:
            yield
        except InputError as error:
            self.add(error, place)

    def raise_any(self) -> None:
        if self.errors:
            raise self.errors[0] if len(self.errors) == 1 else InputErrors(self.errors)
