"""The report's echo of the input, as the user gave it.

Nothing here knows a key: it lays out whatever the file has, or whatever the model's dataclasses have, so a
new key cannot be left out.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import MISSING, Field, dataclass, fields, is_dataclass
from itertools import islice
from typing import Any, NamedTuple

from markupsafe import Markup, escape

from frames.model.model import Model
from frames.report.csv.sheets import block_of, sheets
from frames.report.files import Content
from frames.report.html.text_tables import SHOWN_ROWS, ReportTable, table
from stiffness.sections.section import AnySection, ElasticSection, Section

_ORDER = (
    *("units", "concrete", "sections", "floor", "deck", "nodes", "supports", "members", "tendons", "loads"),
    *("vehicles", "traffic", "environment", "combinations", "checks", "analysis"),
)
"""The order of the top-level keys in the report. Any other key follows these."""
_ON_PAGE_ONE = ("format", "title", "warnings", "$schema")
_MOST_COLUMNS = 9
_LONGEST_PAIR_VALUE = 34
_IN_SI = "as built in Python, in N, m, Pa and rad"


@dataclass(frozen=True)
class Entry:
    """One top-level key: a table, or short pairs of a name and a value that flow along the line."""

    title: str
    table: ReportTable | None = None
    pairs: Sequence[tuple[str, str]] = ()


class _Part(NamedTuple):
    """One top-level key of the input, with its heading and its echo."""

    key: str
    title: str
    value: Any


class Inputs:
    """A file's entries, followed by whatever was changed in Python since; or all of a model built there."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._names = {id(section): name for name, section in named_sections(model).items()}
        source = model.source
        self.changed = source.changed(model) if source else []
        if source:
            python_keys = list(self.changed)
        else:
            python_keys = [field.name for field in fields(model) if _given(model, field)]
        # Members are shown with the names of their sections, so those must be listed too.
        if "members" in python_keys and "sections" not in python_keys:
            python_keys.append("sections")
        typed = [_Part(key, key, value) for key, value in source.entries.items()] if source else []
        built = [_Part(key, f"{key}, {_IN_SI}", self._model_field(key)) for key in python_keys]
        self._parts = [*sorted(typed, key=_rank), *sorted(built, key=_rank)]

    def entries(self) -> Iterator[Entry]:
        for key, title, value in self._parts:
            if key not in _ON_PAGE_ONE:
                yield _entry(title[0].upper() + title[1:], value)

    def rows(self) -> list[list[str]]:
        """The rows of input.csv: the table, the entry and its value."""
        return [
            [part.title, name, _csv_text(entry)] for part in self._parts for name, entry in _items(part.value)
        ]

    def _model_field(self, key: str) -> Any:
        if key == "sections":
            return {name: self._fields(section) for name, section in named_sections(self._model).items()}
        return self._as_entry(getattr(self._model, key))

    def _fields(self, value: Any) -> dict[str, Any]:
        """The fields of a dataclass that differ from their defaults."""
        names = [field.name for field in fields(value) if _given(value, field)]
        return {name: self._as_entry(getattr(value, name)) for name in names}

    def _as_entry(self, value: Any) -> Any:
        """A Python value in the form of a file's echo: tables, lists and text. A section is its name."""
        if id(value) in self._names:
            return self._names[id(value)]
        if is_dataclass(value):
            return self._fields(value) or type(value).__name__
        if isinstance(value, Mapping):
            return {str(key): self._as_entry(item) for key, item in value.items()}
        if isinstance(value, list | tuple):
            has_several_kinds = len({type(item) for item in value}) > 1
            if has_several_kinds and all(map(is_dataclass, value)):
                return [{"kind": type(item).__name__, **self._fields(item)} for item in value]
            parts = [self._as_entry(item) for item in value]
            return f"[{', '.join(parts)}]" if all(isinstance(part, str) for part in parts) else parts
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
    for section in {
        id(item): item for item in sections if isinstance(item, Section | ElasticSection)
    }.values():
        clash = not section.name or section.name in named
        named[f"{section.name or 'section'} {len(named) + 1}" if clash else section.name] = section
    return named


def _given(owner: object, field: Field[Any]) -> bool:
    """Whether a field is input, and differs from its default."""
    default = field.default if field.default_factory is MISSING else field.default_factory()
    return field.compare and not field.name.startswith("_") and getattr(owner, field.name) != default


def _rank(part: _Part) -> int:
    return _ORDER.index(part.key) if part.key in _ORDER else len(_ORDER)


def _items(value: Any) -> Iterator[tuple[str, Any]]:
    """The named items of a table or a list. A list counts from 0, as messages do."""
    if isinstance(value, Mapping):
        yield from value.items()
    elif isinstance(value, list):
        yield from ((str(i), item) for i, item in enumerate(value))
    else:
        yield "", value


def _entry(title: str, value: Any) -> Entry:
    """Lay out a top-level key: as short pairs, as a column for each key, or else as a cell for each entry."""
    items = list(_items(value))
    values = [item for _, item in items]
    if len(items) <= SHOWN_ROWS // 4 and all(
        isinstance(item, str) and len(item) < _LONGEST_PAIR_VALUE for item in values
    ):
        return Entry(title, pairs=items)
    if all(isinstance(item, Mapping) for item in values):
        keys = list(dict.fromkeys(key for item in values for key in item))
        flat = all(isinstance(cell, str) for item in values for cell in item.values())
        if flat and len(items) > 1 and len(keys) <= _MOST_COLUMNS:
            rows = ([name, *(item.get(key) for key in keys)] for name, item in items)
            return Entry(title, table(title, ["", *keys], rows, whole="input.csv"))
    cells = [[name, _html_lines(item)] for name, item in islice(items, SHOWN_ROWS)]
    return Entry(title, ReportTable(title, ["", ""], cells, len(items), whole="input.csv"))


def _html_lines(value: Any) -> Markup:
    """A table's plain values on one line, and under it a line for each table inside it."""
    if isinstance(value, list):
        more = [escape(f"and {len(value) - SHOWN_ROWS} more")] * (len(value) > SHOWN_ROWS)
        return Markup("<br>").join([*map(_html_lines, value[:SHOWN_ROWS]), *more])
    if not isinstance(value, Mapping):
        return escape(value)
    pair = Markup('<span class="pair"><i>{}</i> {}</span> ')
    nested = Markup('<div class="nested"><i>{}</i><div>{}</div></div>')
    plain = [pair.format(key, item) for key, item in value.items() if isinstance(item, str)]
    inner = [
        nested.format(key, _html_lines(item)) for key, item in value.items() if not isinstance(item, str)
    ]
    return Markup().join([*plain, *inner])


def _csv_text(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = (
            f"{key} = {{{_csv_text(item)}}}" if isinstance(item, Mapping) else f"{key} = {_csv_text(item)}"
            for key, item in value.items()
        )
        return ", ".join(pairs)
    if isinstance(value, list):
        return f"[{', '.join('{' + _csv_text(item) + '}' for item in value)}]"
    return str(value)
