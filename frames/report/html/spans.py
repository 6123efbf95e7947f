"""Results by beam, girder span, cantilever and panel."""

from collections.abc import Iterator, Sequence

import numpy as np

from frames.checks.spans.deflection_datum import SpanStations
from frames.report.csv.sheets import block_of, sheets
from frames.report.files import Cell, Content
from frames.report.html.loadings import Loading
from frames.report.html.number_format import figures_like
from frames.report.html.sheet_geometry import Drawing
from frames.report.html.text_tables import PRINTED_ROWS, Figure, Table, table
from frames.results.checks import check_unit
from frames.results.display_units import Quantity, display_unit
from frames.results.result import Result
from frames.results.span import Span
from stiffness.inputs.arrays import Array

_COLUMNS: dict[str, tuple[str, Quantity]] = {
    "sagging_moment": ("Sagging", "moment"),
    "hogging_moment": ("Hogging", "moment"),
    "shear": ("Shear", "force"),
    "torque": ("Torque", "moment"),
    "sagging_mx": ("mx sagging", "moment_per_length"),
    "hogging_mx": ("mx hogging", "moment_per_length"),
    "sagging_my": ("my sagging", "moment_per_length"),
    "hogging_my": ("my hogging", "moment_per_length"),
    "sagging_strip": ("Strip sagging", "moment_per_length"),
    "hogging_strip": ("Strip hogging", "moment_per_length"),
    "deflection": ("Deflection", "section"),
    "relative_deflection": ("From supports", "section"),
    "crack_width": ("Crack width", "section"),
    "steel_stress": ("Steel stress", "stress"),
    "sagging_total_moment": ("Total sagging", "moment"),
    "hogging_total_moment": ("Total hogging", "moment"),
    "sagging_secondary_moment": ("Secondary sagging", "moment"),
    "hogging_secondary_moment": ("Secondary hogging", "moment"),
    "tension_bottom": ("Bottom tension", "stress"),
    "tension_top": ("Top tension", "stress"),
    "compression": ("Compression", "stress"),
    "tendon_stress": ("Tendon stress", "stress"),
}
"""By their keys in spans.csv. All are magnitudes."""
_KEYS = list(_COLUMNS)
_PRESTRESS = _KEYS.index("sagging_total_moment")
"""The columns from here on are for spans with tendons, and have a table of their own."""


class SpanResults:
    """Each span's peaks under each loading, in display units."""

    def __init__(self, drawing: Drawing, loadings: Sequence[Loading]) -> None:
        self._drawing, self._loadings, self._result = drawing, loadings, drawing.result
        self._spans = list(self._result.spans.values())
        self._stations = SpanStations(self._result.plan, self._result.spans, loadings[0].state)
        self._plate = any(one.has("mx") for one in loadings) and not any(one.traffic for one in loadings)
        """Otherwise a panel has its strips' own moments, of which a traffic has envelopes."""
        self._values = np.array([self._peaks(loading) for loading in loadings])
        """(loadings, spans, columns); NaN where a span has no such value."""

    def _peaks(self, loading: Loading) -> Array:
        measures = {key: np.abs(loading.extreme(key)) for key in ("shear", "torque")}
        for column in ("moment", *filter(loading.has, ("mx", "my") if self._plate else ())):
            low, high = loading.bounds(column)
            measures |= {f"sagging_{column}": high, f"hogging_{column}": -low}
        if not self._plate and (widths := self._drawing.strip_widths) is not None:
            measures |= {
                f"{sense}_strip": measures[f"{sense}_moment"] / widths for sense in ("sagging", "hogging")
            }
        measures["deflection"] = np.abs(loading.extreme("uz"))
        if (
            self._result.bending != "uncracked"
            and loading.knows("crack_width")
            and loading.covers("crack_width")
        ):
            measures |= {key: loading.extreme(key) for key in ("crack_width", "steel_stress")}
        tendons = _prestress_measures(loading)
        low, high = loading.bounds("uz")
        peaks = np.full((len(self._spans), len(_KEYS)), np.nan)
        for row, span in zip(peaks, self._spans, strict=True):
            own = self._drawing.span_stations[span.name]
            has_tendons = bool(tendons) and tendons["tendon_stress"][own].any()
            for key, values in (measures | tendons if has_tendons else measures).items():
                if _applies(key, span):
                    row[_KEYS.index(key)] = max(values[own].max(), 0)
            # An envelope does not say where a carrying beam is when the span on it is lowest.
            if loading.traffic is None or set(span.supports) <= set(self._drawing.supports):
                row[_KEYS.index("relative_deflection")] = self._from_supports(span, low, high)
        return peaks

    def _from_supports(self, span: Span, low: Array, high: Array) -> float:
        """As a check of deflection measures it."""
        own = self._stations.of(span.members)
        sag = high[own] - self._stations.datums(span, low)
        rise = -sag if low is high else self._stations.datums(span, high) - low[own]
        return float(np.maximum(sag, rise).max())

    def tables(self, loading: Loading | None = None) -> Iterator[Table]:
        """Of the beams, and of the panels: under one `loading`, or the worst of all."""
        values = self._values if loading is None else self._values[[loading.number - 1]]
        units = self._result.units
        headings = [display_unit(kind, units).heading(name) for name, kind in _COLUMNS.values()]
        header = ["Span", "Section", f"Length, {units.length}", *headings, "Checks, utilisation"]
        note = "Magnitudes, cracked. “From supports” is the deflection that a check measures."
        if len(values) > 1:
            key = ", ".join(f"{one.number} {one.name}" for one in self._loadings)
            note += f" Each is the worst of all combinations; the small figure says which: {key}."
        if any(one.traffic for one in self._loadings):
            note += " Under traffic, only a span on bearings is measured from its supports."
        turned = self._plate and self._drawing.headings is not None
        axes = " mx is for bars along the curve, and my for those along the radius." if turned else ""
        is_slab = np.array([bool(span.outline) for span in self._spans])
        of_tendons = np.arange(len(_KEYS)) >= _PRESTRESS
        parts = [
            ("Beams and girders", ~is_slab, ~of_tendons, note),
            ("Slab panels", is_slab, ~of_tendons, note + axes),
            (
                "Prestress",
                ~np.isnan(values[:, :, -1]).all(axis=0),
                of_tendons,
                "Magnitudes, without traffic. An open crack carries no tension, so these stresses stop at "
                "cracking; a check of decompression takes the section as uncracked.",
            ),
        ]
        for title, spans, columns, remark in parts:
            if spans.any():
                own = np.where(columns, values, np.nan)
                largest = np.nan_to_num(own[:, spans]).max(axis=(0, 1))
                chosen = self._worst_first_if_many(np.flatnonzero(spans).tolist(), values)
                rows = [self._row(self._spans[i], own[:, i], largest, loading) for i in chosen]
                yield table(title, header, rows, remark, "spans.csv")

    def _worst_first_if_many(self, chosen: list[int], values: Array) -> list[int]:
        """So that a table that is cut off keeps the spans that matter."""
        if len(chosen) <= PRINTED_ROWS:
            return chosen
        sag = np.nan_to_num(values[:, :, _KEYS.index("relative_deflection")]).max(axis=0)
        spans = self._spans
        return sorted(chosen, key=lambda i: (-(self._utilisation(spans[i]) or 0), -sag[i] / spans[i].length))

    def _row(self, span: Span, values: Array, largest: Array, loading: Loading | None) -> list[Cell]:
        cells: list[Cell] = []
        for column, most in zip(values.T, largest, strict=True):
            if np.isnan(column).all():
                cells.append(None)
                continue
            worst = int(np.nanargmax(column))
            figure = figures_like(column[worst], most)
            mark = worst + 1 if figure.strip("0.") else ""
            cells.append(Figure(f"{figure}<sup>{mark}</sup>" if len(column) > 1 else figure))
        used = self._utilisation(span, loading)
        verdict = (
            None if used is None else Figure(f"<b class='bad'>{used:.2f}</b>" if used > 1 else f"{used:.2f}")
        )
        length = Figure(f"{span.length / self._result.units.si(length=1):.2f}")
        return [span.name, self._section(span), length, *cells, verdict]

    def _section(self, span: Span) -> str:
        members = [name for name in span.members if self._drawing.is_beam[self._drawing.numbers[name]]]
        return ", ".join(dict.fromkeys(self._result.plan.members[name].section for name in members))

    def _utilisation(self, span: Span, loading: Loading | None = None) -> float | None:
        checks = [
            one for one in self._result.checks.values() if not loading or one.combination == loading.name
        ]
        return max(
            (one.spans[span.name].utilisation for one in checks if span.name in one.spans), default=None
        )

    def rows(self) -> list[list[Cell]]:
        """Of spans.csv."""
        size = self._result.units.si(length=1)
        return [
            [
                loading.name,
                span.name,
                span.kind,
                span.length / size,
                *(None if np.isnan(v) else v for v in row),
            ]
            for loading, values in zip(self._loadings, self._values, strict=True)
            for span, row in zip(self._spans, values.tolist(), strict=True)
        ]


def _prestress_measures(loading: Loading) -> dict[str, Array]:
    """Nothing for a traffic, which has no envelope of them."""
    if not (loading.has("prestress") and loading.covers("prestress")):
        return {}
    measures = {"tendon_stress": loading.extreme("tendon_stress")}
    for column in ("total_moment", "secondary_moment"):
        measures |= {
            f"sagging_{column}": loading.extreme(column),
            f"hogging_{column}": -loading.extreme(column),
        }
    bottom, top = loading.extreme("stress_bottom"), loading.extreme("stress_top")
    return measures | {"tension_bottom": bottom, "tension_top": top, "compression": -np.minimum(bottom, top)}


def _applies(key: str, span: Span) -> bool:
    """A beam has forces, and a slab has moments per unit width."""
    kind = _COLUMNS[key][1]
    if kind in ("moment", "force"):
        return not span.outline
    return kind != "moment_per_length" or bool(span.outline)


def span_files(result: Result, spans: SpanResults | None) -> dict[str, Content]:
    """spans.csv, and checks.csv with the worst station of every span that was checked."""
    length = display_unit("length", result.units)
    headings = [display_unit(kind, result.units).csv_heading(key) for key, (_, kind) in _COLUMNS.items()]
    header = ["combination", "span", "kind", length.csv_heading("length"), *headings]
    checked: list[list[Cell]] = []
    for name, check in result.checks.items():
        unit = check_unit(check, result.units)
        for span, one in check.spans.items():
            values = one.utilisation, one.value / unit.size, one.limit / unit.size
            checked.append([name, span, *values, unit.label, one.member, one.x / length.size])
    measured = ["check", "span", "utilisation", "value", "limit", "unit", "member", length.csv_heading("x")]
    checks = sheets("checks", measured, [block_of(checked)])
    return sheets("spans", header, [block_of(spans.rows() if spans else [])]) | checks
