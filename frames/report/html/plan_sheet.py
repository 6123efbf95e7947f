"""The sheet of a plan: its frame, its colour key and the figures at its peaks."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from markupsafe import Markup
from scipy.spatial import KDTree

from frames.report.html.colour_scales import KEY_HEIGHT, Scale
from frames.report.html.loadings import Loading
from frames.report.html.number_format import figures_like
from frames.report.html.plan_backdrop import Backdrop
from frames.report.html.sheet_geometry import Drawing
from frames.report.html.svg import WIDTH, Labels, svg, text, text_width
from frames.results.state import column_unit
from stiffness.inputs.arrays import Array, Indices, Mask

_MOST_LABELS = 80
_CLEARANCE = 14
"""A figure keeps this far from a larger one and from a support, in sheet units."""
_LEAST_LABELLED_SHARE = 0.03
"""A peak under this share of the largest value gets no figure."""


class _Peak(NamedTuple):
    """A candidate for a figure. Sorting puts the peaks of the whole plan first, and then the larger ones."""

    is_local: bool
    negated_size: float
    station: int


class PlanSheet:
    """The parts that all plans of one result share."""

    def __init__(self, drawing: Drawing) -> None:
        self.drawing = drawing
        self.backdrop = Backdrop(drawing)
        self.has_slab = bool(drawing.is_strip.any()) and not shapely.is_empty(drawing.slab)
        self._supports = np.reshape([drawing.node(name) for name in drawing.supports], (-1, 2))

    def plan(
        self, title: str, loading: Loading | None, parts: Iterable[str], labels: Labels, key: str
    ) -> Markup:
        """A finished plan: its `parts`, then the supports and the `labels` over them, and its `key` below."""
        layers = [*parts, self.backdrop.supports, *labels.parts, key]
        number = str(loading.number) if loading else ""
        return svg(WIDTH, self.drawing.height + KEY_HEIGHT, layers, title, kind="plan", loading=number)

    def colour_key(self, scale: Scale, name: str, column: str) -> str:
        """The colour bar under a plan, headed by `name` and the unit of a `column` of the stations."""
        heading = column_unit(column, self.drawing.result.units).heading(name)
        return scale.key(self.drawing.height + 4, heading)

    def caption(self, words: str) -> str:
        """A line of text under a plan, in place of a colour bar."""
        return text(WIDTH / 2, self.drawing.height + 16, words, "middle")

    def peak_labels(
        self,
        measures: Sequence[Array],
        values: Array,
        where: Mask,
        *,
        beside: bool = False,
        at_supports: bool = False,
    ) -> Labels:
        """Figures at the peaks of the whole plan, in bold, and of each span. None hides a support.

        Args:
            measures: (stations,) each. A peak is where one of these is largest.
            values: (stations,): the figures to write, in display units.
            where: (stations,): the stations that count.
            beside: Whether a figure stands beside its place, so as not to hide it.
            at_supports: Whether the peak round each support of a slab gets a figure too.
        """
        largest = float(np.abs(values[where]).max(initial=0))
        peaks = self._peaks(measures, where, _LEAST_LABELLED_SHARE * largest, at_supports)
        labels = Labels()
        labelled: list[Array] = []
        for peak in sorted(peaks)[:_MOST_LABELS]:
            point = self.drawing.points[peak.station]
            # Beside a larger figure, a smaller one could be taken for the peak.
            if _is_near(point, np.reshape(labelled, (-1, 2))):
                continue
            labelled.append(point)
            words = figures_like(values[peak.station], largest)
            x, y = point
            if beside or _is_near(point, self._supports):
                x, y = x + text_width(words) / 2 + 7, y - 11
            labels.put(x, y, words, "value" if peak.is_local else "value peak")
        return labels

    def _peaks(
        self, measures: Sequence[Array], where: Mask, least: float, at_supports: bool
    ) -> Iterator[_Peak]:
        """The peak of each measure in the whole plan and in each part of it, if that exceeds `least`."""
        parts = list(self.drawing.span_stations.values())
        if at_supports:
            parts += self._stations_round_supports
        groups = [np.flatnonzero(where), *(stations[where[stations]] for stations in parts)]
        for measure in measures:
            for number, stations in enumerate(groups):
                sizes = measure[stations]
                if len(sizes) and sizes.max() > least:
                    yield _Peak(number > 0, -sizes.max(), int(stations[sizes.argmax()]))

    @cached_property
    def _stations_round_supports(self) -> list[Indices]:
        """The stations near each support of a slab. No panel's own peak need be the worst there."""
        if not self.has_slab:
            return []
        near = KDTree(self.drawing.points).query_ball_point(self._supports, _CLEARANCE)
        return [np.array(stations, dtype=np.intp) for stations in near]


def _is_near(point: Array, others: Array) -> bool:
    """Whether a point is within the clearance of any of (others, 2) points."""
    distances = np.hypot(*(others - point).T)
    return bool(distances.min(initial=np.inf) < _CLEARANCE)
