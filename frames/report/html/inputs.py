"""The input as the user gave it.

Nothing here knows a key: it lays out whatever the file has, or whatever the model's dataclasses have, so a
new key cannot be left out.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import MISSING, Field, dataclass, fields, is_dataclass
from itertools import islice
from typing import Any

from markupsafe import Markup, escape

from frames.model.model import Model
from frames.report.csv.sheets import block_of, sheets
from frames.report.files import Content
from frames.report.html.text_tables import SHOWN_ROWS, Table, table
from stiffness.sections.section import AnySection, ElasticSection, Section

_ORDER = (
    *("units", "concrete", "sections", "floor", "deck", "nodes", "supports", "members", "tendons", "loads"),
    *("vehicles", "traffic", "environment", "combinations", "checks", "analysis"),
)
"""Any other key follows these."""
_ON_PAGE_ONE = ("format", "title", "warnings", "$schema")
_MOST_COLUMNS = 9
_SHORT = 34
_IN_SI = "as built in Python, in N, m, Pa and rad"


@dataclass(frozen=True)
class Entry:
    """One top-level key: a table, or short pairs of a name and a value that flow along the line."""

    title: str
    table: Table | None = None
    pairs: Sequence[tuple[str, str]] = ()


class Inputs:
    """A file's entries, followed by whatever was changed in Python since; or all of a model built there."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._names = {id(section): name for name, section in named_sections(model).items()}
        source = model.source
        self.changed = source.changed(model) if source else []
        own = self.changed if source else [one.name for one in fields(model) if _given(model, one)]
        own = [*own, "sections"] if "members" in own and "sections" not in own else own
        typed = [(key, key, value) for key, value in source.entries.items()] if source else []
        built = [(key, f"{key}, {_IN_SI}", self._field(key)) for key in own]
        self._parts = [*sorted(typed, key=_rank), *sorted(built, key=_rank)]

    def entries(self) -> Iterator[Entry]:
        for key, title, value in self._parts:
            if key not in _ON_PAGE_ONE:
                yield _entry(title[0].upper() + title[1:], value)

    def rows(self) -> list[list[str]]:
        """Of input.csv."""
        return [[title, name, _line(one)] for _, title, value in self._parts for name, one in _items(value)]

    def _field(self, key: str) -> Any:
        if key == "sections":
            return {name: self._fields(section) for name, section in named_sections(self._model).items()}
        return self._plain(getattr(self._model, key))

    def _fields(self, value: Any) -> dict[str, Any]:
        return {
            one.name: self._plain(getattr(value, one.name)) for one in fields(value) if _given(value, one)
        }

    def _plain(self, value: Any) -> Any:
        """In the form of a file's entries."""
        if id(value) in self._names:
            return self._names[id(value)]
        if is_dataclass(value):
            return self._fields(value) or type(value).__name__
        if isinstance(value, Mapping):
            return {str(key): self._plain(one) for key, one in value.items()}
        if isinstance(value, list | tuple):
            if len({type(one) for one in value}) > 1 and all(map(is_dataclass, value)):
                return [{"kind": type(one).__name__, **self._fields(one)} for one in value]
            parts = [self._plain(one) for one in value]
            return f"[{', '.join(parts)}]" if all(isinstance(one, str) for one in parts) else parts
        return f"{value:.6g}" if isinstance(value, float) else str(value)


def input_files(inputs: Inputs | None) -> dict[str, Content]:
    return sheets("input", ["table", "entry", "value"], [block_of(inputs.rows() if inputs else [])])


def named_sections(model: Model) -> dict[str, AnySection]:
    """Each section of the model once, by a name that is its own."""
    sections = list(model.sections.values())
    for member in model.members.values():
        sections.append(member.section)
        for segment in member.segments:
            sections += filter(None, (segment.section, segment.end_section))
    named: dict[str, AnySection] = {}
    for section in {id(one): one for one in sections if isinstance(one, Section | ElasticSection)}.values():
        clash = not section.name or section.name in named
        named[f"{section.name or 'section'} {len(named) + 1}" if clash else section.name] = section
    return named


def _given(owner: object, field: Field[Any]) -> bool:
    """Whether a field is input, and differs from its default."""
    default = field.default if field.default_factory is MISSING else field.default_factory()
    return field.compare and not field.name.startswith("_") and getattr(owner, field.name) != default


def _rank(part: tuple[str, str, object]) -> int:
    return _ORDER.index(part[0]) if part[0] in _ORDER else len(_ORDER)


def _items(value: Any) -> Iterator[tuple[str, Any]]:
    """A list counts from 0, as messages do."""
    if isinstance(value, Mapping):
        yield from value.items()
    elif isinstance(value, list):
        yield from ((str(i), one) for i, one in enumerate(value))
    else:
        yield "", value


def _entry(title: str, value: Any) -> Entry:
    items = list(_items(value))
    values = [one for _, one in items]
    if len(items) <= SHOWN_ROWS // 4 and all(isinstance(one, str) and len(one) < _SHORT for one in values):
        return Entry(title, pairs=items)
    if all(isinstance(one, Mapping) for one in values):
        keys = list(dict.fromkeys(key for one in values for key in one))
        flat = all(isinstance(cell, str) for one in values for cell in one.values())
        if flat and len(items) > 1 and len(keys) <= _MOST_COLUMNS:
            rows = ([name, *(one.get(key) for key in keys)] for name, one in items)
            return Entry(title, table(title, ["", *keys], rows, whole="input.csv"))
    cells = [[name, _lines(one)] for name, one in islice(items, SHOWN_ROWS)]
    return Entry(title, Table(title, ["", ""], cells, len(items), whole="input.csv"))


def _lines(value: Any) -> Markup:
    """A table's plain values on one line, and under it a line for each table inside it."""
    if isinstance(value, list):
        more = [escape(f"and {len(value) - SHOWN_ROWS} more")] * (len(value) > SHOWN_ROWS)
        return Markup("<br>").join([*map(_lines, value[:SHOWN_ROWS]), *more])
    if not isinstance(value, Mapping):
        return escape(value)
    pair = Markup('<span class="pair"><i>{}</i> {}</span> ')
    nested = Markup('<div class="nested"><i>{}</i><div>{}</div></div>')
    plain = [pair.format(key, one) for key, one in value.items() if isinstance(one, str)]
    inner = [nested.format(key, _lines(one)) for key, one in value.items() if not isinstance(one, str)]
    return Markup().join([*plain, *inner])


def _line(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = (
            f"{key} = {{{_line(one)}}}" if isinstance(one, Mapping) else f"{key} = {_line(one)}"
            for key, one in value.items()
        )
        return ", ".join(pairs)
    if isinstance(value, list):
        return f"[{', '.join('{' + _line(one) + '}' for one in value)}]"
    return str(value)
