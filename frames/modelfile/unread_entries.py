"""What stands in a model for a part of its file that could not be read."""

from typing import Any

from stiffness.inputs.errors import InputError, Problems, WrongTypeError


class _Unread:
    """The type of `UNREAD` alone."""


UNREAD: Any = _Unread()
"""Stands for a part of a file whose error is already reported, so that what refers to it is not blamed."""


class FileProblems(Problems):
    """A file's problems. The model's rules refuse `UNREAD` like any wrong value; that is not said twice."""

    def add(self, error: InputError, place: str = "") -> None:
        for single in error.errors:
            if not (isinstance(single, WrongTypeError) and single.found is _Unread):
                super().add(single, place)
