"""Reading a document entry by entry, so that one bad entry neither hides the others nor spreads blame."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

from frames.model.limits import require_at_most
from frames.modelfile.table import validate
from frames.modelfile.unread_entries import UNREAD
from frames.modelfile.value_types import read_name
from stiffness.inputs.errors import ImplausibleError, InputError, Problems, key_path, shown, unknown
from stiffness.inputs.units import Units

T = TypeVar("T")


class UnreadTable(dict[str, Any]):
    """A table that could not be read at all. It has every name, so that nothing is blamed for using one."""

    def __contains__(self, name: object) -> bool:
        return True

    def __missing__(self, name: str) -> Any:
        return UNREAD


class Reader:
    """One document's top-level entries, its units, and the problems found so far."""

    def __init__(self, data: Mapping[str, Any], misspelt: set[str], problems: Problems) -> None:
        self.data = data
        self.misspelt = misspelt
        self.problems = problems
        self.units: Units = Units()
        self._place = ""

    def read(self, kind: Any, data: object, place: str, build: Callable[[Any], T]) -> T:
        """What `build` makes of `data` read as a `kind`; `UNREAD`, with the error noted, if either fails."""
        built: T = UNREAD
        with self.at(place):
            # Without units no number means anything, so only the form can be checked.
            table = validate(kind, data, None if self.units is UNREAD else self.units)
            if self.units is not UNREAD:
                built = build(table)
        return built

    def named(self, key: str, kind: Any, build: Callable[[Any], T], limit: int) -> dict[str, T]:
        """A top-level table of entries by name."""
        entries = self._container(key, Mapping, f"a table, under the heading [{key}]", limit)
        if entries is None:
            return UnreadTable()
        built: dict[str, T] = {}
        for written, data in entries.items() if entries else ():
            place = key_path(key, str(written))
            try:
                name = read_name(written)
                if name in built:
                    raise InputError(f"the name {name!r} is given twice")
            except InputError as error:
                self.problems.add(error, place)
            else:
                built[name] = self.read(kind, data, place, build)
        return built

    def listed(self, key: str, kind: Any, build: Callable[[Any], T], limit: int) -> list[T]:
        """A top-level list of entries."""
        entries = self._container(
            key, (list, tuple), f"a list, each entry under the heading [[{key}]]", limit
        )
        if entries is None:
            return [UNREAD]
        return [self.read(kind, data, f"{key}[{i}]", build) for i, data in enumerate(entries)]

    def find(self, name: str, known: Mapping[str, T], kind: str, place: str) -> T:
        """The entry that a name refers to. If there is none, the error is noted and this is `UNREAD`."""
        if name not in known:
            with self.at(place):
                raise unknown(kind, name, known)
        found: T = known.get(name, UNREAD)
        return found

    @contextmanager
    def at(self, place: str) -> Iterator[None]:
        """Note any `InputError` raised inside, in the file's units, and go on. Places nest."""
        outer = self._place
        self._place = inner = f"{outer}.{place}" if outer else place
        try:
            yield
        except InputError as failure:
            self.problems.extend(map(self._in_file_units, failure.errors), inner)
        finally:
            self._place = outer

    def _container(self, key: str, kind: Any, expected: str, limit: int) -> Any:
        """The top-level table or list at `key`: empty if there is none, and None if it cannot be read."""
        if key not in self.data:
            return None if key in self.misspelt else ()
        entries = self.data[key]
        with self.at(key):
            if not isinstance(entries, kind):
                raise InputError(f"expected {expected}, not {shown(entries)}")
            require_at_most(len(entries), limit, key)
            return entries
        return None

    def _in_file_units(self, error: InputError) -> InputError:
        """Reword an error about a range, which a dataclass gives in SI, in the file's units."""
        if not isinstance(error, ImplausibleError) or self.units is UNREAD:
            return error
        cause = self.units.implausible(*error.figures, **error.powers)
        return InputError(cause, error.place)
