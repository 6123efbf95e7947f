"""The diagram of one effect along one line, cracked beside uncracked."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from markupsafe import Markup

from frames.report.html.lines import DiagramLine
from frames.report.html.loadings import NAMES, Loading
from frames.report.html.number_format import figures_like
from frames.report.html.sheet_geometry import Drawing
from frames.report.html.svg import WIDTH, Labels, path, path_data, svg, text
from frames.results.state import column_unit
from stiffness.inputs.arrays import Array

_CHART_WIDTH, _CHART_HEIGHT = WIDTH / 2, 108
_SIDE_MARGIN = 16
_CURVES_TOP, _CURVES_BOTTOM = 27, 80
"""The band of a chart that its curves fill. All lengths here are in sheet units."""
_DRAWN_DOWNWARDS = ("moment", "total_moment", "secondary_moment", "uz", "mx", "my")
"""The columns whose positive values are drawn below the line."""
_ROUND_OFF = 1e-5
"""A range of values under this, in display units, is round-off and is not magnified."""
_LEAST_LABELLED_SHARE = 0.08
"""A peak under this share of the largest value gets no figure."""
_LABEL_CLEARANCE = 14
"""A peak this close to a larger one of the same sign gets no figure."""
_SAME_PLACE = 1e-6


class _Peak(NamedTuple):
    x: float
    value: float


class _ValueAxis(NamedTuple):
    """The vertical axis of a chart."""

    zero: float
    """The y of the value 0."""
    scale: float
    """The distance down the sheet for a unit of value; 0 if there is nothing to show."""

    @classmethod
    def fitted(cls, values: Array, *, downwards: bool) -> "_ValueAxis":
        """The axis on which all `values`, and 0, fill the band of the curves."""
        direction = 1 if downwards else -1
        low, high = min((direction * values).min(), 0), max((direction * values).max(), 0)
        if high - low <= _ROUND_OFF:
            return cls((_CURVES_TOP + _CURVES_BOTTOM) / 2, 0.0)
        stretch = (_CURVES_BOTTOM - _CURVES_TOP) / (high - low)
        return cls(_CURVES_TOP - low * stretch, direction * stretch)


def chart_x(line: DiagramLine, distances: Array) -> Array:
    """The x on a chart of some distances along its line."""
    return np.asarray(_SIDE_MARGIN + distances / line.distance[-1] * (_CHART_WIDTH - 2 * _SIDE_MARGIN))


def chart(drawing: Drawing, line: DiagramLine, number: int, column: str, loading: Loading) -> Markup:
    """The diagram of a column along a line. By the line's `number`, the page's script finds its stations."""
    # Forces in the head of a column stand for no concrete, but the deflection there is real.
    shown = (drawing.on_beam | drawing.on_strip)[line.stations] | (column == "uz")
    x = chart_x(line, line.distance)[shown]
    marks = chart_x(line, np.array(list(line.marks.values())))
    cracked = _bounds_along(line, column, loading, cracked=True)[:, shown]
    uncracked = _bounds_along(line, column, loading, cracked=False)[:, shown]
    axis = _ValueAxis.fitted(np.array([cracked, uncracked]), downwards=column in _DRAWN_DOWNWARDS)

    if loading.enveloped(column):
        cracked_curves, uncracked_curves = _curves(x, cracked, axis), _curves(x, uncracked, axis)
        way_back = cracked_curves[1][::-1]
    else:
        cracked_curves, uncracked_curves = _curves(x, cracked[:1], axis), _curves(x, uncracked[:1], axis)
        way_back = np.array([(x[-1], axis.zero), (x[0], axis.zero)])
    area = np.vstack([cracked_curves[0], way_back])

    names = Labels(_CHART_WIDTH, backed=False)
    for name, at in zip(line.marks, marks, strict=True):
        names.put(at, _CHART_HEIGHT - 8, name[:12], "middle quiet")
    title = column_unit(column, loading.units).heading(NAMES[column])
    right = _CHART_WIDTH - _SIDE_MARGIN
    parts = [
        path("".join(f"M{at:.1f} {_CURVES_TOP - 4}V{_CURVES_BOTTOM + 14}" for at in marks), "grid"),
        path(path_data([area], closed=True), "area"),
        path(f"M{_SIDE_MARGIN} {axis.zero:.1f}H{right:.0f}", "rule"),
        path(path_data(uncracked_curves), "uncracked"),
        path(path_data(cracked_curves), "cracked"),
        text(_SIDE_MARGIN, 11, title, "strong"),
        text(right, 11, loading.title(column)[:44], "end quiet"),
        *_peak_labels(x, cracked, marks, axis).parts,
        *names.parts,
    ]
    return svg(_CHART_WIDTH, _CHART_HEIGHT, parts, title, line=str(number), loading=str(loading.number))


def _bounds_along(line: DiagramLine, column: str, loading: Loading, *, cracked: bool) -> Array:
    """(2, stations of the line): the least and the greatest value of a column."""
    # Shear is the slope of the moment, so it changes sign on a member that runs against the line.
    sign = line.sense if column == "shear" else 1.0
    bounds = [bound[line.stations] * sign for bound in loading.bounds(column, cracked=cracked)]
    return np.sort(np.array(bounds), axis=0)


def _curves(x: Array, rows: Array, axis: _ValueAxis) -> list[Array]:
    """A polyline for each row of values, without the points that would not be seen."""
    curves = [shapely.linestrings(x, axis.zero + values * axis.scale) for values in rows]
    return [
        shapely.get_coordinates(shapely.simplify(curve, 0.12, preserve_topology=False)) for curve in curves
    ]


def _peak_labels(x: Array, bounds: Array, marks: Array, axis: _ValueAxis) -> Labels:
    """The figures at the peaks, each on the outer side of its curve."""
    labels = Labels(_CHART_WIDTH)
    if not axis.scale:
        return labels
    largest = float(np.abs(bounds).max())
    least = _LEAST_LABELLED_SHARE * largest
    peaks = [*_span_peaks(x, bounds, marks, least), *_support_peaks(x, bounds[0], marks, least)]
    labelled: list[_Peak] = []
    for peak in sorted(peaks, key=lambda peak: -abs(peak.value)):
        if any(
            abs(peak.x - other.x) < _LABEL_CLEARANCE and peak.value * other.value > 0 for other in labelled
        ):
            continue
        labelled.append(peak)
        depth = peak.value * axis.scale
        labels.put(peak.x, axis.zero + depth + (8 if depth > 0 else -7), figures_like(peak.value, largest))
    return labels


def _span_peaks(x: Array, bounds: Array, marks: Array, least: float) -> Iterator[_Peak]:
    """The most negative and the most positive value of each span, where their magnitudes exceed `least`."""
    for start, end in pairwise(marks):
        # Two stations stand at a support, and one of them belongs to the next span.
        first = max(int(np.searchsorted(x, start + _SAME_PLACE)) - 1, 0)
        last = min(int(np.searchsorted(x, end - _SAME_PLACE)), len(x) - 1)
        stations = np.arange(first, last + 1)
        stations = stations[(x[stations] > start - _SAME_PLACE) & (x[stations] < end + _SAME_PLACE)]
        if not len(stations):
            continue
        for bound, sign in zip(bounds, (-1, 1), strict=True):
            station = stations[(sign * bound[stations]).argmax()]
            if sign * bound[station] > least:
                yield _Peak(float(x[station]), float(bound[station]))


def _support_peaks(x: Array, lower_bound: Array, marks: Array, least: float) -> Iterator[_Peak]:
    """The most negative value at each support, where its magnitude exceeds `least`."""
    for mark in marks:
        values = lower_bound[np.abs(x - mark) < _SAME_PLACE]
        if len(values) and -values.min() > least:
            yield _Peak(float(mark), float(values.min()))
