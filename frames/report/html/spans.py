"""The report's tables of peak results in each beam, girder span, cantilever and panel."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from frames.checks.crack_width import bending_law_cracks
from frames.checks.deflection import span_deflections
from frames.checks.spans.deflection_datum import SpanStations
from frames.report.csv.cells import Cell
from frames.report.csv.sheets import block_of, sheets
from frames.report.files import Content
from frames.report.html.lines import section_names
from frames.report.html.loadings import Loading
from frames.report.html.number_format import figures_like
from frames.report.html.sheet_geometry import Drawing
from frames.report.html.text_tables import PRINTED_ROWS, Figure, ReportTable, table
from frames.report.tables.check_summary import check_unit
from frames.results.display_units import Quantity, display_unit
from frames.results.result import Result
from frames.results.span import Span
from stiffness.inputs.arrays import Array, Mask


class _Column(NamedTuple):
    heading: str
    quantity: Quantity


_GENERAL_COLUMNS = {
    "sagging_moment": _Column("Sagging", "moment"),
    "hogging_moment": _Column("Hogging", "moment"),
    "shear": _Column("Shear", "force"),
    "torque": _Column("Torque", "moment"),
    "sagging_mx": _Column("mx sagging", "moment_per_length"),
    "hogging_mx": _Column("mx hogging", "moment_per_length"),
    "sagging_my": _Column("my sagging", "moment_per_length"),
    "hogging_my": _Column("my hogging", "moment_per_length"),
    "sagging_strip": _Column("Strip sagging", "moment_per_length"),
    "hogging_strip": _Column("Strip hogging", "moment_per_length"),
    "deflection": _Column("Deflection", "section"),
    "relative_deflection": _Column("From supports", "section"),
    "crack_width": _Column("Crack width", "section"),
    "steel_stress": _Column("Steel stress", "stress"),
}
_PRESTRESS_COLUMNS = {
    "sagging_total_moment": _Column("Total sagging", "moment"),
    "hogging_total_moment": _Column("Total hogging", "moment"),
    "sagging_secondary_moment": _Column("Secondary sagging", "moment"),
    "hogging_secondary_moment": _Column("Secondary hogging", "moment"),
    "tension_bottom": _Column("Bottom tension", "stress"),
    "tension_top": _Column("Top tension", "stress"),
    "compression": _Column("Compression", "stress"),
    "tendon_stress": _Column("Tendon stress", "stress"),
}
"""These columns are for spans with tendons, and have a table of their own."""
_COLUMNS = _GENERAL_COLUMNS | _PRESTRESS_COLUMNS
"""All columns, by their keys in spans.csv. Every value is a magnitude."""
_COLUMN_NUMBERS = {key: number for number, key in enumerate(_COLUMNS)}
_PRESTRESS_NOTE = (
    "Magnitudes, without traffic. An open crack carries no tension, so these stresses stop at "
    "cracking; a check of decompression takes the section as uncracked."
)


class SpanResults:
    """Each span's peaks under each loading, in display units."""

    def __init__(self, drawing: Drawing, loadings: Sequence[Loading]) -> None:
        self._drawing, self._loadings, self._result = drawing, loadings, drawing.result
        self._spans = list(self._result.spans.values())
        self._stations = SpanStations(self._result.plan, self._result.spans, loadings[0].state)
        self._has_traffic = any(loading.traffic for loading in loadings)
        self._shows_plate_moments = any(loading.has("mx") for loading in loadings) and not self._has_traffic
        """If false, a panel shows its strips' own moments, since a traffic has envelopes only of those."""
        self._peaks = np.array([self._peaks_under(loading) for loading in loadings])
        """(loadings, spans, columns); NaN where a span has no such value."""

    def _peaks_under(self, loading: Loading) -> Array:
        """The peaks under one loading, as (spans, columns)."""
        general, prestress = self._general_values(loading), _prestress_values(loading)
        deflections = self._deflections_from_supports(loading)
        peaks = np.full((len(self._spans), len(_COLUMNS)), np.nan)
        for row, span in zip(peaks, self._spans, strict=True):
            stations = self._drawing.span_stations[span.name]
            has_tendons = bool(prestress) and prestress["tendon_stress"][stations].any()
            for key, values in (general | prestress if has_tendons else general).items():
                if _applies(_COLUMNS[key], span):
                    row[_COLUMN_NUMBERS[key]] = max(values[stations].max(), 0)
            row[_COLUMN_NUMBERS["relative_deflection"]] = deflections.get(span.name, np.nan)
        return peaks

    def _general_values(self, loading: Loading) -> dict[str, Array]:
        """The values at every station, by the keys of the general columns that this loading has."""
        values = {key: np.abs(loading.extreme(key)) for key in ("shear", "torque")}
        plate_moments = filter(loading.has, ("mx", "my")) if self._shows_plate_moments else ()
        for moment in ("moment", *plate_moments):
            least, greatest = loading.bounds(moment)
            values |= {f"sagging_{moment}": greatest, f"hogging_{moment}": -least}
        if not self._shows_plate_moments and (widths := self._drawing.strip_widths) is not None:
            values["sagging_strip"] = values["sagging_moment"] / widths
            values["hogging_strip"] = values["hogging_moment"] / widths
        values["deflection"] = np.abs(loading.extreme("uz"))
        if (
            bending_law_cracks(self._result)
            and loading.knows("crack_width")
            and loading.covers("crack_width")
        ):
            values |= {key: loading.extreme(key) for key in ("crack_width", "steel_stress")}
        return values

    def _deflections_from_supports(self, loading: Loading) -> dict[str, float]:
        """The largest deflection of each span that a check could measure, by the span's name."""
        unit = self._result.units.si(section=1)
        deflections = span_deflections(self._result, self._stations, self._spans, loading.name)
        return {span.name: float(values.max()) / unit for span, values in deflections}

    def tables(self, loading: Loading | None = None) -> Iterator[ReportTable]:
        """The tables of beams, of panels and of prestress: under one `loading`, or the worst of all."""
        peaks = self._peaks if loading is None else self._peaks[[loading.number - 1]]
        units = self._result.units
        headings = [display_unit(quantity, units).heading(heading) for heading, quantity in _COLUMNS.values()]
        header = ["Span", "Section", f"Length, {units.length}", *headings, "Checks, utilisation"]
        beam_note = slab_note = self._note(len(peaks))
        if self._shows_plate_moments and self._drawing.headings is not None:
            slab_note += " mx is for bars along the curve, and my for those along the radius."
        is_slab = np.array([bool(span.outline) for span in self._spans])
        has_tendons = ~np.isnan(peaks[:, :, _COLUMN_NUMBERS["tendon_stress"]]).all(axis=0)
        is_prestress_column = np.array([key in _PRESTRESS_COLUMNS for key in _COLUMNS])
        parts = [
            ("Beams and girders", ~is_slab, ~is_prestress_column, beam_note),
            ("Slab panels", is_slab, ~is_prestress_column, slab_note),
            ("Prestress", has_tendons, is_prestress_column, _PRESTRESS_NOTE),
        ]
        for title, spans, columns, note in parts:
            if spans.any():
                yield table(
                    title, header, self._table_rows(peaks, spans, columns, loading), note, "spans.csv"
                )

    def _note(self, loading_count: int) -> str:
        note = "Magnitudes, cracked. “From supports” is the deflection that a check measures."
        if loading_count > 1:
            key = ", ".join(f"{loading.number} {loading.name}" for loading in self._loadings)
            note += f" Each is the worst of all combinations; the small figure says which: {key}."
        if self._has_traffic:
            note += " Under traffic, only a span on bearings is measured from its supports."
        return note

    def _table_rows(
        self, peaks: Array, spans: Mask, columns: Mask, loading: Loading | None
    ) -> list[list[Cell]]:
        """A row for each of the chosen `spans`, with only the chosen `columns` filled."""
        shown = np.where(columns, peaks, np.nan)
        largest = np.nan_to_num(shown[:, spans]).max(axis=(0, 1))
        numbers = np.flatnonzero(spans).tolist()
        if len(numbers) > PRINTED_ROWS:
            # The printed table is cut off, and must keep the spans that matter.
            numbers = self._worst_first(numbers, peaks)
        return [
            self._table_row(self._spans[number], shown[:, number], largest, loading) for number in numbers
        ]

    def _worst_first(self, numbers: list[int], peaks: Array) -> list[int]:
        """The numbers of spans, sorted by utilisation and then by deflection divided by length."""
        deflections = np.nan_to_num(peaks[:, :, _COLUMN_NUMBERS["relative_deflection"]]).max(axis=0)

        def severity(number: int) -> tuple[float, float]:
            span = self._spans[number]
            return self._utilisation(span) or 0, deflections[number] / span.length

        return sorted(numbers, key=severity, reverse=True)

    def _table_row(self, span: Span, peaks: Array, largest: Array, loading: Loading | None) -> list[Cell]:
        """The row of a span whose `peaks` are (loadings, columns). `largest` sets each column's decimals."""
        cells = [_peak_cell(column, most) for column, most in zip(peaks.T, largest, strict=True)]
        length = Figure(f"{span.length / self._result.units.si(length=1):.2f}")
        utilisation = _utilisation_cell(self._utilisation(span, loading))
        return [span.name, section_names(self._drawing, span.members), length, *cells, utilisation]

    def _utilisation(self, span: Span, loading: Loading | None = None) -> float | None:
        """The span's highest utilisation in the checks of one `loading`, or in all checks."""
        utilisations = [
            check.spans[span.name].utilisation
            for check in self._result.checks.values()
            if span.name in check.spans
            and (loading is None or check.spans[span.name].combination == loading.name)
        ]
        return max(utilisations, default=None)

    def rows(self) -> list[list[Cell]]:
        """The rows of spans.csv: one for each span under each loading."""
        length_unit = self._result.units.si(length=1)
        rows: list[list[Cell]] = []
        for loading, peaks in zip(self._loadings, self._peaks, strict=True):
            for span, values in zip(self._spans, peaks.tolist(), strict=True):
                cells = [None if np.isnan(value) else value for value in values]
                rows.append([loading.name, span.name, span.kind, span.length / length_unit, *cells])
        return rows


def _peak_cell(by_loading: Array, largest: float) -> Cell:
    """The worst of a span's peaks. If there are several loadings, a superscript says which one it is."""
    if np.isnan(by_loading).all():
        return None
    worst = int(np.nanargmax(by_loading))
    figure = figures_like(by_loading[worst], largest)
    if len(by_loading) == 1:
        return Figure(figure)
    is_zero = not figure.strip("0.")
    return Figure(f"{figure}<sup>{'' if is_zero else worst + 1}</sup>")


def _utilisation_cell(utilisation: float | None) -> Cell:
    if utilisation is None:
        return None
    figure = f"{utilisation:.2f}"
    return Figure(f"<b class='bad'>{figure}</b>" if utilisation > 1 else figure)


def _prestress_values(loading: Loading) -> dict[str, Array]:
    """The values of the columns of prestress at every station. A traffic has no envelope of them."""
    if not (loading.has("prestress") and loading.covers("prestress")):
        return {}
    values = {"tendon_stress": loading.extreme("tendon_stress")}
    for moment in ("total_moment", "secondary_moment"):
        sagging = loading.extreme(moment)
        values |= {f"sagging_{moment}": sagging, f"hogging_{moment}": -sagging}
    bottom, top = loading.extreme("stress_bottom"), loading.extreme("stress_top")
    return values | {"tension_bottom": bottom, "tension_top": top, "compression": -np.minimum(bottom, top)}


def _applies(column: _Column, span: Span) -> bool:
    """Whether a span has this column. A beam has forces, and a slab has moments per unit width."""
    is_slab = bool(span.outline)
    if column.quantity in ("moment", "force"):
        return not is_slab
    return is_slab or column.quantity != "moment_per_length"


def span_files(result: Result, spans: SpanResults | None) -> dict[str, Content]:
    """The contents of spans.csv and of checks.csv."""
    units = result.units
    headings = [display_unit(column.quantity, units).csv_heading(key) for key, column in _COLUMNS.items()]
    header = ["combination", "span", "kind", display_unit("length", units).csv_heading("length"), *headings]
    return sheets("spans", header, [block_of(spans.rows() if spans else [])]) | _check_file(result)


def _check_file(result: Result) -> dict[str, Content]:
    """The contents of checks.csv: the worst station of every span that was checked, and each verdict."""
    length, movement = display_unit("length", result.units), display_unit("section", result.units)
    rows: list[list[Cell]] = []
    for name, check in result.checks.items():
        unit = check_unit(check, result.units)
        for span, worst in check.spans.items():
            values = worst.utilisation, worst.value / unit.size, worst.limit / unit.size
            drop = None if worst.drop is None else worst.drop / movement.size
            place = worst.member, worst.x / length.size
            cause = worst.combination, worst.pattern, worst.material
            rows.append([name, span, *values, unit.label, *place, drop, *cause, check.verdict, check.reason])
        if not check.spans:
            rows.append([name, *[None] * 8, check.combination, None, None, check.verdict, check.reason])
    header = ["check", "span", "utilisation", "value", "limit", "unit", "member", length.csv_heading("x")]
    header.append(movement.csv_heading("drop"))
    header += ["combination", "pattern", "material", "check_verdict", "reason"]
    return sheets("checks", header, [block_of(rows)])
