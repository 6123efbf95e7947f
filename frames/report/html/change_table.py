"""The table "What cracking changed": each headline result, uncracked beside cracked."""

from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

import numpy as np

from frames.report.html.loadings import Loading
from frames.report.html.sheet_geometry import Drawing
from frames.report.html.text_tables import Cell, Figure, ReportTable, table
from frames.results.redistribution import stiffness_ratios
from frames.results.state import arrays, column_unit
from stiffness.inputs.arrays import Array, Mask

_ROUND_OFF = 1e-5
"""A peak under this, in display units, is round-off."""
_UNCRACKED_RATIO = 0.995
"""A stiffness ratio above this would print as a loss of 0%."""


class _Headline(NamedTuple):
    """A row's peak: the extreme of one column, of one sign or of either, among the stations `where`."""

    label: str
    column: str
    where: Mask
    sign: Literal["positive", "negative", "either"] = "either"

    def magnitudes(self, loading: Loading, *, cracked: bool = True) -> Array:
        """(stations,): the values, signed so that larger is worse; 0 at stations that do not count."""
        low, high = loading.bounds(self.column, cracked=cracked)
        by_sign = {"positive": high, "negative": -low, "either": np.maximum(high, -low)}
        return np.where(self.where, by_sign[self.sign], 0.0)


def change_table(drawing: Drawing, loadings: Sequence[Loading]) -> ReportTable:
    """Each headline result in the combination that governs it, beside the uncracked peak of the same one."""
    rows: list[Sequence[Cell]] = []
    for headline in _headlines(drawing, loadings):
        rows += _change_row(drawing, loadings, headline)
    rows += _stiffness_rows(drawing, loadings)
    header = "Peak", "Uncracked", "Cracked", "Change", "Combination", "Where, when cracked"
    note = "Uncracked is the elastic peak of the same combination, at the same creep."
    return table("What cracking changed", header, rows, note)


def _headlines(drawing: Drawing, loadings: Sequence[Loading]) -> Iterator[_Headline]:
    on_concrete = drawing.on_beam | drawing.on_strip
    has_slab_moments = any(loading.has("mx") for loading in loadings)
    # The forces in a slab's strips count only if it has no moments per unit width.
    on_members = drawing.on_beam if has_slab_moments else on_concrete
    yield _Headline("Deflection", "uz", on_concrete)
    yield _Headline("Sagging moment", "moment", on_members, "positive")
    yield _Headline("Hogging moment", "moment", on_members, "negative")
    yield _Headline("Torque", "torque", on_members)
    yield _Headline("Shear", "shear", on_members)
    if has_slab_moments and not any(loading.traffic for loading in loadings):
        for column in ("mx", "my"):
            yield _Headline(f"Slab {column}, sagging", column, drawing.on_strip, "positive")
            yield _Headline(f"Slab {column}, hogging", column, drawing.on_strip, "negative")
    yield _Headline("Crack width", "crack_width", on_concrete)
    yield _Headline("Steel stress at a crack", "steel_stress", on_concrete)


def _change_row(
    drawing: Drawing, loadings: Sequence[Loading], headline: _Headline
) -> Iterator[Sequence[Cell]]:
    """The row of one headline result, unless it is 0 both uncracked and cracked."""
    # One position of a traffic says nothing of its peak.
    candidates = [loading for loading in loadings if loading.covers(headline.column)]
    if not candidates:
        return
    governing = max(candidates, key=lambda loading: headline.magnitudes(loading).max())
    values = headline.magnitudes(governing)
    cracked, uncracked = float(values.max()), float(headline.magnitudes(governing, cracked=False).max())
    label = column_unit(headline.column, governing.units).heading(headline.label)
    place = drawing.place(int(values.argmax()))
    if uncracked > _ROUND_OFF:
        per_cent = round(100 * (cracked / uncracked - 1))
        change = f"{per_cent:+d}%".replace("-", "−") if per_cent else "0%"
        yield label, uncracked, cracked, Figure(change), governing.name, place
    elif cracked > _ROUND_OFF:
        yield label, None, cracked, None, governing.name, place


def _stiffness_rows(drawing: Drawing, loadings: Sequence[Loading]) -> Iterator[Sequence[Cell]]:
    """The rows of the lowest EI ratio and the lowest GJ ratio of any member, where stiffness was lost."""
    all_ratios = np.array([stiffness_ratios(arrays(loading.state)) for loading in loadings])
    for kind, ratios in zip(("EI", "GJ"), np.moveaxis(all_ratios, -1, 0), strict=True):
        loading, member = np.unravel_index(ratios.argmin(), ratios.shape)
        ratio = float(ratios.min())
        if ratio < _UNCRACKED_RATIO:
            loss = Figure(f"−{100 * (1 - ratio):.0f}%")
            place = drawing.place(int(drawing.offsets[member]))
            yield f"Lowest {kind} ratio of a member", 1.0, ratio, loss, loadings[int(loading)].name, place
