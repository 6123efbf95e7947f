"""The values that the page's script shows where the reader points."""

import json
from collections.abc import Sequence

import numpy as np
from markupsafe import Markup

from frames.report.html.line_diagrams import CHART_WIDTH, SIDE
from frames.report.html.lines import DiagramLine
from frames.report.html.loadings import NAMES, Loading
from frames.report.html.sheet_geometry import Drawing
from frames.results.envelope import CRACKS
from frames.results.state import column_unit
from stiffness.inputs.arrays import Array


def readout(drawing: Drawing, loadings: Sequence[Loading], lines: Sequence[DiagramLine]) -> Markup:
    """JSON for a script element. Each list has a value for each of the drawing's samples."""
    samples, units = drawing.samples, drawing.result.units
    members = drawing.result.plan.members
    columns = [key for key in NAMES if any(loading.has(key) for loading in loadings)]
    spans = list(dict.fromkeys(drawing.span_names))
    sections = list(dict.fromkeys(member.section for member in members.values()))
    numbers = [{name: i for i, name in enumerate(names)} for names in (spans, sections)]
    document = {
        "rows": [[NAMES[key], column_unit(key, units).label] for key in columns]
        + [["EI ratio", ""], ["GJ ratio", ""]],
        "units": {"length": units.length, "force": units.force},
        "spans": spans,
        "sections": sections,
        "members": [
            [name, numbers[0][span], numbers[1][member.section]]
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
    return Markup(text.replace("<", r"\u003c"))


def _values(loading: Loading, columns: Sequence[str], drawing: Drawing) -> dict[str, object]:
    """A row has one list, or the least and the greatest of an envelope."""
    samples = drawing.samples
    rows = [loading.bounds(key)[: 1 + (loading.enveloped(key) and key not in CRACKS)] for key in columns]
    rows += [(loading.ratio(kind),) for kind in ("EI", "GJ")]
    reactions = loading.reactions()[: 1 + loading.enveloped("fz")]
    return {
        "name": loading.title("moment"),
        "partial": [i for i, key in enumerate([*columns, "EI", "GJ"]) if not loading.covers(key)],
        "rows": [[_packed(values[samples]) for values in row] for row in rows],
        "reactions": [_packed(forces) for forces in reactions],
    }


def _packed(values: Array) -> list[object]:
    """A power of ten, and whole numbers that it multiplies: four figures of the largest value."""
    power = max(int(np.floor(np.log10(np.abs(values).max(initial=1e-9)))) - 3, -5)
    return [power, np.rint(values / 10.0**power).astype(int).tolist()]


def _line(drawing: Drawing, line: DiagramLine) -> dict[str, object]:
    own = np.isin(line.stations, drawing.samples)
    x = SIDE + line.distance[own] / line.distance[-1] * (CHART_WIDTH - 2 * SIDE)
    return {
        "samples": np.searchsorted(drawing.samples, line.stations[own]).tolist(),
        "x": np.round(x, 1).tolist(),
    }
