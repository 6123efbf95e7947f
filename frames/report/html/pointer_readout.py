"""The values that the page's script shows where the reader points."""

import json
from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from frames.report.html.line_diagrams import chart_x
from frames.report.html.lines import DiagramLine
from frames.report.html.loadings import NAMES, Loading
from frames.report.html.sheet_geometry import Drawing
from frames.results.envelope import LARGEST_ONLY
from frames.results.state import column_unit
from stiffness.inputs.arrays import Array


def readout(drawing: Drawing, loadings: Sequence[Loading], lines: Sequence[DiagramLine]) -> Markup:
    """The JSON that `report.js` reads. Each list has a value for each of the drawing's samples."""
    samples, units = drawing.samples, drawing.result.units
    members = drawing.result.plan.members
    columns = [column for column in NAMES if any(loading.has(column) for loading in loadings)]
    spans = list(dict.fromkeys(drawing.span_names))
    sections = list(dict.fromkeys(member.section for member in members.values()))
    span_numbers = {name: i for i, name in enumerate(spans)}
    section_numbers = {name: i for i, name in enumerate(sections)}
    headings = [[NAMES[column], column_unit(column, units).label] for column in columns]
    headings += [["EI ratio", ""], ["GJ ratio", ""]]
    document = {
        "rows": headings,
        "units": {"length": units.length, "force": units.force},
        "spans": spans,
        "sections": sections,
        "members": [
            [name, span_numbers[span], section_numbers[member.section]]
            for (name, member), span in zip(members.items(), drawing.span_names, strict=True)
        ],
        "member": drawing.owner[samples].tolist(),
        "beam": drawing.is_beam.astype(int).tolist(),
        "along": _packed(drawing.x[samples] / units.si(length=1)),
        "points": np.rint(10 * drawing.points[samples]).astype(int).T.tolist(),
        "supports": [[name, *np.round(drawing.node(name), 1).tolist()] for name in drawing.supports],
        "lines": [_line(drawing, line) for line in lines],
        "loadings": {loading.number: _values(loading, columns, drawing) for loading in loadings},
    }
    text = json.dumps(document, allow_nan=False, separators=(",", ":"))
    # A name that holds "</script>" must not end the element.
    return Markup(text.replace("<", r"\u003c"))


def _values(loading: Loading, columns: Sequence[str], drawing: Drawing) -> dict[str, object]:
    """The values of one loading. A row has one list, or the least and the greatest of an envelope."""
    samples = drawing.samples
    rows: list[Sequence[Array]] = []
    for column in columns:
        bounds = loading.bounds(column)
        has_two_bounds = loading.enveloped(column) and column not in LARGEST_ONLY
        rows.append(bounds if has_two_bounds else bounds[:1])
    rows += [(loading.ratio(kind),) for kind in ("EI", "GJ")]
    reactions = loading.reactions() if loading.enveloped("fz") else loading.reactions()[:1]
    return {
        "name": loading.title("moment"),
        "partial": [i for i, column in enumerate([*columns, "EI", "GJ"]) if not loading.covers(column)],
        "rows": [[_packed(values[samples]) for values in row] for row in rows],
        "reactions": [_packed(forces) for forces in reactions],
    }


def _packed(values: Array) -> list[object]:
    """A power of ten, and whole numbers that it multiplies: four figures of the largest value."""
    largest = np.abs(values).max(initial=1e-9)
    power = max(int(np.floor(np.log10(largest))) - 3, -5)
    return [power, np.rint(values / 10.0**power).astype(int).tolist()]


def _line(drawing: Drawing, line: DiagramLine) -> dict[str, object]:
    """The samples that lie on a line, and the x of each on the line's charts."""
    is_sample = np.isin(line.stations, drawing.samples)
    x = chart_x(line, line.distance[is_sample])
    return {
        "samples": np.searchsorted(drawing.samples, line.stations[is_sample]).tolist(),
        "x": np.round(x, 1).tolist(),
    }
