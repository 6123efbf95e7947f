"""The diagram of one effect along one line, cracked beside uncracked."""

from collections.abc import Iterator
from itertools import pairwise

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

CHART_WIDTH, SIDE = WIDTH / 2, 16
_HEIGHT, _TOP, _BOTTOM = 108, 27, 80
_DOWNWARDS = ("moment", "total_moment", "secondary_moment", "uz", "mx", "my")
"""Their positive values are drawn below the line."""
_NOTHING = 1e-5
"""In display units. Anything less is round-off, and is not magnified."""
_NAMED_PEAK = 0.08
_APART = 14


def chart(drawing: Drawing, line: DiagramLine, number: int, column: str, loading: Loading) -> Markup:
    """`number` is the line's, by which the page's script finds its stations."""
    # Shear is the slope of the moment, so it changes sign on a member that runs against the line.
    sign = line.sense if column == "shear" else 1.0
    shown = (drawing.on_beam | drawing.on_strip)[line.stations] | (column == "uz")
    x = (SIDE + line.distance / line.distance[-1] * (CHART_WIDTH - 2 * SIDE))[shown]

    def bounds(cracked: bool) -> Array:
        both = np.array([one[line.stations] * sign for one in loading.bounds(column, cracked=cracked)])
        return np.sort(both, axis=0)[:, shown]

    after, before = bounds(True), bounds(False)
    way = 1 if column in _DOWNWARDS else -1
    low, high = (
        min((way * after).min(), (way * before).min(), 0),
        max((way * after).max(), (way * before).max(), 0),
    )
    stretch = (_BOTTOM - _TOP) / (high - low) if high - low > _NOTHING else 0.0
    zero = _TOP - low * stretch if stretch else (_TOP + _BOTTOM) / 2

    def curves(values: Array) -> Iterator[Array]:
        for bound in values if loading.enveloped(column) else values[:1]:
            curve = shapely.linestrings(x, zero + way * bound * stretch)
            yield shapely.get_coordinates(shapely.simplify(curve, 0.12, preserve_topology=False))

    cracked = list(curves(after))
    base = cracked[1][::-1] if len(cracked) > 1 else np.array([(x[-1], zero), (x[0], zero)])
    labels = Labels(CHART_WIDTH)
    marks = SIDE + np.array(list(line.marks.values())) / line.distance[-1] * (CHART_WIDTH - 2 * SIDE)
    largest = float(np.abs(after).max())
    for at, value in _peaks(x, after, marks) if stretch else ():
        y = zero + way * value * stretch
        labels.put(at, y + (8 if way * value > 0 else -7), figures_like(value, largest))
    names = Labels(CHART_WIDTH, backed=False)
    for name, at in zip(line.marks, marks, strict=True):
        names.put(at, _HEIGHT - 8, name[:12], "middle quiet")
    title = column_unit(column, loading.units).heading(NAMES[column])
    parts = [
        path("".join(f"M{at:.1f} {_TOP - 4}V{_BOTTOM + 14}" for at in marks), "grid"),
        path(path_data([np.vstack([cracked[0], base])], closed=True), "area"),
        path(f"M{SIDE} {zero:.1f}H{CHART_WIDTH - SIDE:.0f}", "rule"),
        path(path_data(curves(before)), "uncracked"),
        path(path_data(cracked), "cracked"),
        text(SIDE, 11, title, "strong"),
        text(CHART_WIDTH - SIDE, 11, loading.title(column)[:44], "end quiet"),
        *labels.parts,
        *names.parts,
    ]
    return svg(CHART_WIDTH, _HEIGHT, parts, title, line=str(number), loading=str(loading.number))


def _peaks(x: Array, bounds: Array, marks: Array) -> list[tuple[float, float]]:
    """Where each span has its greatest and its least value, and the least at each support; largest first."""
    found, least = [], _NAMED_PEAK * np.abs(bounds).max()
    for start, end in pairwise(marks):
        # Two stations stand at a support, and one of them belongs to the next span.
        first = max(int(np.searchsorted(x, start + 1e-6)) - 1, 0)
        last = min(int(np.searchsorted(x, end - 1e-6)), len(x) - 1)
        own = np.arange(first, last + 1)
        own = own[(x[own] > start - 1e-6) & (x[own] < end + 1e-6)]
        for bound, sign in zip(bounds, (-1, 1), strict=True) if len(own) else ():
            station = own[(sign * bound[own]).argmax()]
            if sign * bound[station] > least:
                found.append((float(x[station]), float(bound[station])))
    for mark in marks:
        near = np.flatnonzero(np.abs(x - mark) < 1e-6)
        if len(near) and -bounds[0][near].min() > least:
            found.append((float(mark), float(bounds[0][near].min())))
    kept: list[tuple[float, float]] = []
    for at, value in sorted(found, key=lambda peak: -abs(peak[1])):
        if not any(abs(at - other) < _APART and value * larger > 0 for other, larger in kept):
            kept.append((at, value))
    return kept
