"""The errors for bad input: their wording, and collecting them so that a user sees them all at once."""

import copy
import difflib
import json
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from itertools import islice
from numbers import Real
from typing import Self

from stiffness.inputs.notices import Notice, at_place

MOST_ERRORS = 100
"""Checking stops here: a longer list helps nobody, and a wholly wrong file is refused quickly."""
_BARE_KEY = re.compile(r'[^\s."\[\]]{1,200}')
_MOST_NAMES_COMPARED = 5000
_MOST_CHOICES_LISTED = 16


class InputError(ValueError):
    """Input that cannot be analysed.

    Args:
        cause: Why the input cannot be analysed.
        place: Where the fault lies, as a key path.
    """

    def __init__(self, cause: str, place: str = "") -> None:
        super().__init__(cause, place)
        self.cause = cause
        self.place = place

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}" if self.place else self.cause

    @property
    def errors(self) -> tuple["InputError", ...]:
        """Every problem that was found, each with its own place and cause."""
        return (self,)

    def under(self, place: str) -> Self:
        """A copy of the error, further down a key path.

        Args:
            place: The path that comes before the error's own place.
        """
        moved = copy.copy(self)
        joint = "." if place and self.place and not self.place.startswith("[") else ""
        moved.place = f"{place}{joint}{self.place}"
        moved.args = (moved.cause, moved.place)
        return moved


class InputErrors(InputError):
    """Several problems, a line each, in the file `source` if any. `place` and `cause` are the first one's."""

    def __init__(self, errors: Iterable[InputError], source: str = "") -> None:
        self._errors = tuple(single for error in errors for single in error.errors)
        self.source = source
        super().__init__(self._errors[0].cause, self._errors[0].place)
        self.args = (self._errors, source)

    def __str__(self) -> str:
        return "\n".join(f"{self.source}: {error}" if self.source else str(error) for error in self._errors)

    @property
    def errors(self) -> tuple[InputError, ...]:
        return self._errors

    def under(self, place: str) -> Self:
        return type(self)((error.under(place) for error in self._errors), self.source)


class ImplausibleError(InputError):
    """A value outside its range. It keeps the SI figures, so that a file can word it in its own units."""

    figures: tuple[float, float, float]
    """The value, and the ends of the range."""
    powers: Mapping[str, int]
    """What the value measures, as for `Units.si`."""


class WrongTypeError(InputError):
    """A value of the wrong kind."""

    found: type
    """The type that the value has."""


class Problems:
    """The errors and warnings found so far."""

    def __init__(self) -> None:
        self.errors: list[InputError] = []
        self.warnings: list[Notice] = []

    def add(self, error: InputError, place: str = "") -> None:
        """Note an error under `place`. Raises them all once there are too many."""
        for single in error.errors:
            if len(self.errors) >= MOST_ERRORS:
                raise InputErrors(
                    [*self.errors, InputError(f"checking stopped after {MOST_ERRORS} errors")]
                ) from None
            self.errors.append(single.under(place))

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
        """Raise the errors found so far as one, if there are any."""
        if self.errors:
            raise self.errors[0] if len(self.errors) == 1 else InputErrors(self.errors)


def refused(value: object, cause: str, place: str = "") -> WrongTypeError:
    """The error for a value of the wrong kind, which remembers that kind."""
    error = WrongTypeError(cause, place)
    error.found = type(value)
    return error


@contextmanager
def within(place: str) -> Iterator[None]:
    """Put `place` before the key path of any `InputError` raised inside."""
    try:
        yield
    except InputError as error:
        raise error.under(place) from None


def key_path(*keys: object) -> str:
    """Keys as a file's reader would write them: `loads[2].member`, `members."edge 1"`."""
    path = ""
    for key in keys:
        if isinstance(key, int):
            path += f"[{key}]"
        else:
            path += f".{_written_key(str(key))}" if path else _written_key(str(key))
    return path


def _written_key(key: str) -> str:
    """A key as it is, or in quotes if it holds a space, a point, a bracket or an unprintable character."""
    if _BARE_KEY.fullmatch(key) and key.isprintable():
        return key
    return json.dumps(key[:200], ensure_ascii=not key.isprintable())


def shown(value: object) -> str:
    """A user's value, short enough for a message."""
    if isinstance(value, Mapping):
        return "a table"
    if isinstance(value, list | tuple):
        return f"a list of {len(value)}"
    if isinstance(value, int) and abs(value) > 10**40:
        return "a number of over 40 digits"
    text = " ".join((repr(value) if isinstance(value, str) else str(value)).splitlines())
    return text if len(text) <= 80 else f"{text[:77]}..."


def is_finite(value: object) -> bool:
    """Whether this is a real number that a float can hold. True and False are not."""
    if isinstance(value, float):
        return math.isfinite(value)
    if isinstance(value, int):
        return not isinstance(value, bool) and abs(value) < 1e308
    return isinstance(value, Real) and math.isfinite(value)


def not_finite(value: object, place: str = "") -> InputError:
    """The error for anything that `is_finite` refuses."""
    return refused(value, f"must be a finite number, not {shown(value)}", place)


_LOOKALIKES = str.maketrans("авекмнорстухіαβεζηικμνορτυχ", "abekmhopctyxiabezhikmnoptyx")


def _appearance(name: object) -> str:
    """A name in lower case, with Latin letters for the Cyrillic and Greek ones that look the same."""
    return (name if isinstance(name, str) else shown(name))[:200].casefold().translate(_LOOKALIKES)


def nearest(name: object, known: Iterable[str]) -> str | None:
    """The known name most like `name`, whatever its letter case or look-alike letters."""
    by_appearance = {_appearance(other): other for other in islice(known, _MOST_NAMES_COMPARED)}
    matches = difflib.get_close_matches(_appearance(name), by_appearance, n=1)
    return by_appearance[matches[0]] if matches else None


def unknown(kind: str, name: object, known: Iterable[str], place: str = "") -> InputError:
    """The error for a name that does not exist, with the nearest one that does."""
    names = list(islice(known, _MOST_NAMES_COMPARED))
    if (match := nearest(name, names)) is None:
        cure = f"; choose from {', '.join(map(str, names))}" if 0 < len(names) <= _MOST_CHOICES_LISTED else ""
    elif (
        isinstance(name, str)
        and name.isascii() != str(match).isascii()
        and _appearance(name) == _appearance(match)
    ):
        cure = f"; did you mean {match!r}? One of them has letters that are not Latin"
    else:
        cure = f"; did you mean {match!r}?"
    if not isinstance(name, str):
        return InputError(f"unknown {kind}: expected a name, not {shown(name)}{cure}", place)
    return InputError(f"unknown {kind} {shown(name)}{cure}", place)
