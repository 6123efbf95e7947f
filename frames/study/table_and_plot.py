"""A study's table and its plot."""

import json
from collections.abc import Mapping
from typing import Any

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from frames.report.csv.cells import csv_bytes
from frames.report.plots.figure_style import chart, new_figure, plain, png
from frames.results.display_units import DisplayUnit, display_unit
from frames.results.peaks import PEAKS
from frames.results.state import column_unit
from frames.study.case import ALL_MEMBERS, FACTORS, Row
from frames.study.study_file import Study

_RESULTS = (*PEAKS, *(f"{key}_uncracked" for key in PEAKS), "EI_ratio", "GJ_ratio", "solves")
_FACTOR_COLUMNS = (*FACTORS, *(f"{key}_uncracked" for key in FACTORS))
_PLOTTED = ("sagging_moment", "torque", "deflection")
_CHECK_COLUMNS = ("passed", "utilisation", "place", "verdict", "reason")
_MOST_PLOTS, _MOST_LINES = 6, 20
_COLOURS = 10
"""The number of colours in matplotlib's cycle. Further lines are dashed."""


def label(value: Any) -> str | float:
    """A varied value as a cell: a provider's table reads `factor ratio=0.5`."""
    if isinstance(value, str | int | float) and not isinstance(value, bool):
        return value
    if isinstance(value, Mapping):
        words = [str(label(item)) if key == "name" else f"{key}={label(item)}" for key, item in value.items()]
        return " ".join(words)
    return json.dumps(value, ensure_ascii=False)


def study_files(study: Study, rows: list[Row]) -> dict[str, bytes]:
    """The table and the plot by their file names, in the study's units, from its `rows` in SI."""
    return {"study.csv": _table(study, rows), "study.png": _plot(study, rows)}


def _table(study: Study, rows: list[Row]) -> bytes:
    """The CSV table: inputs, results, distribution factors if any, verdicts, and last the message."""
    inputs = ["case", *study.paths, "status", "combination", study.by]
    factors = [key for key in _FACTOR_COLUMNS if any(key in row for row in rows)]
    units = {key: _unit(study, key) for key in (*_RESULTS, *factors)}
    headings = [unit.csv_heading(key) for key, unit in units.items()]
    checks = list(dict.fromkeys(name for row in rows for name in row.get("checks", ())))
    headings += [f"{name}_{key}" for name in checks for key in _CHECK_COLUMNS]
    cells = []
    for row in rows:
        given = [row.get(key) for key in inputs]
        results = [_rounded(row[key] / unit.size) if key in row else None for key, unit in units.items()]
        verdicts = [cell for name in checks for cell in _verdict(row.get("checks", {}).get(name))]
        cells.append([*given, *results, *verdicts, row["message"]])
    return csv_bytes([*inputs, *headings, "message"], cells)


def _verdict(check: Row | None) -> list[str | float | None]:
    """The cells of one check, under `_CHECK_COLUMNS`."""
    if check is None:
        return [None] * len(_CHECK_COLUMNS)
    utilisation = None if check["utilisation"] is None else _rounded(check["utilisation"])
    return [
        "yes" if check["passed"] else "no",
        utilisation,
        check["place"],
        check["verdict"],
        check["reason"],
    ]


def _rounded(value: float) -> float:
    """A value to six digits, since further ones lie beyond the loop's tolerance."""
    return float(f"{round(value, 7):.6g}")


def _unit(study: Study, key: str) -> DisplayUnit:
    peak = PEAKS.get(key.removesuffix("_uncracked"))
    return column_unit(peak.effect, study.units) if peak else display_unit("ratio", study.units)


def _plot(study: Study, rows: list[Row]) -> bytes:
    """The whole structure's peaks against the first key, with a line for each choice of the others."""
    others = [key for key, *_ in study.axes[1:] if len(study.values[key]) > 1]
    combinations = _lines(study, rows, others)
    names = list(dict.fromkeys(name for lines in combinations.values() for name in lines))
    count = max(min(len(combinations), _MOST_PLOTS), 1)
    figure = new_figure(11, 0.8 + 3 * count)
    grid = figure.subplots(count, len(_PLOTTED), squeeze=False)
    legend = {}
    for axes, (combination, lines) in zip(grid, combinations.items(), strict=False):
        for ax, key in zip(axes, _PLOTTED, strict=True):
            for number, name in enumerate(names[:_MOST_LINES]):
                legend[name] = _draw_line(ax, study, key, lines.get(name, []), number)
            chart(ax, study.axes[0][0], _unit(study, key).heading(PEAKS[key].label))
            ax.set_title(plain(combination), fontsize=10)
    if others and legend:
        labels = [" " + plain(name) for name in legend]
        figure.legend(legend.values(), labels, loc="outside lower center", ncols=4, frameon=False, fontsize=8)
    return png(figure)


def _lines(study: Study, rows: list[Row], others: list[str]) -> dict[str, dict[str, list[Row]]]:
    """The rows of the whole structure, by combination and then by the values of the `others` keys."""
    combinations: dict[str, dict[str, list[Row]]] = {}
    for row in rows:
        if row.get(study.by) == ALL_MEMBERS:
            name = ", ".join(f"{key.rpartition('.')[2]}: {row[key]}" for key in others)
            lines = combinations.setdefault(row["combination"], {})
            lines.setdefault(name, []).append(row)
    return combinations


def _draw_line(ax: Axes, study: Study, key: str, rows: list[Row], number: int) -> Line2D:
    """Draw one peak against the first varied key. Points are joined only if that key takes numbers."""
    along = study.axes[0][0]
    if any(isinstance(label(value), str) for value in study.values[along]):
        xs = [plain(str(row[along])) for row in rows]
        style = "o"
    else:
        rows = sorted(rows, key=lambda row: row[along])
        xs = [row[along] for row in rows]
        style = "o-" if number < _COLOURS else "o--"
    size = _unit(study, key).size
    ys = [row[key] / size for row in rows]
    return ax.plot(xs, ys, style, color=f"C{number % _COLOURS}", markersize=4)[0]
