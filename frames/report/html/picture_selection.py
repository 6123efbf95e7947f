"""Which plans and diagrams the report prints, and which more it keeps for the screen."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
from markupsafe import Markup

from frames.report.html.line_diagrams import chart
from frames.report.html.lines import DiagramLine, find_lines
from frames.report.html.loadings import Loading
from frames.report.html.plans import PlanQuantity, Plans
from frames.report.html.sheet_geometry import Drawing
from stiffness.inputs.arrays import Indices

_MOST_LOADINGS = 12
_MOST_LINES, _PRINTED_LINES = 60, 8
_PRESTRESS_COLUMNS = ("total_moment", "secondary_moment", "stress_bottom", "stress_top")
_MIRROR_TOLERANCE_SHARE = 0.01
"""Lines of one kind whose peaks are this close mirror each other, and one is printed."""


@dataclass(frozen=True)
class Picture:
    """A figure of the page: one plan, or the diagrams of one line, under a caption."""

    title: str
    note: str
    drawings: Sequence[Markup]


class Pictures:
    """The report's figures. Print has the governing loading of each quantity, and the screen has them all.

    Attributes:
        plans: The plans that the result has.
        lines: The lines that have diagrams on the screen.
        line_count: The number of lines, with those that have no diagrams.
        loadings: The loadings that the screen can show.
        first: The loading that the screen shows first.
        prestressed: Whether any loading has prestress.
    """

    def __init__(self, drawing: Drawing, loadings: Sequence[Loading]) -> None:
        self._drawing, self._all_loadings = drawing, loadings
        self.plans = Plans(drawing, loadings)
        self._is_plate = any(loading.has("mx") for loading in loadings)
        all_lines = find_lines(drawing, plate=self._is_plate)
        self.prestressed = any(loading.has("prestress") for loading in loadings)
        if self.prestressed:
            all_lines = [self._with_prestress(line) for line in all_lines]
        ranked = self._ranked(all_lines)
        kept = set(ranked[:_MOST_LINES])
        self.lines = [line for line in all_lines if line in kept]
        self.line_count = len(all_lines)
        self._printed = self._distinct(ranked[:_MOST_LINES])[:_PRINTED_LINES]
        governing = [self._governing(quantity) for quantity in self.plans.quantities]
        chosen = list(dict.fromkeys([*governing, *loadings]))[:_MOST_LOADINGS]
        self.loadings = sorted(chosen, key=lambda loading: loading.number)
        self.first = governing[0]

    def _with_prestress(self, line: DiagramLine) -> DiagramLine:
        if not any(_peak(line.stations, "prestress", loading) for loading in self._all_loadings):
            return line
        return replace(line, columns=(*line.columns, *_PRESTRESS_COLUMNS))

    def plan(self, quantity: PlanQuantity, loading: Loading) -> Picture:
        """The plan of one quantity under one loading."""
        title = f"{quantity.title}: {loading.title(quantity.column)}"
        return Picture(title, quantity.note, [quantity.draw(loading)])

    def diagrams(self, line: DiagramLine, loading: Loading | None = None) -> Picture:
        """The diagrams of a line: all under one `loading`, or else each under the loading that governs it."""
        charts = []
        for column in line.columns:
            worst = loading or max(self._all_loadings, key=partial(_severity, line, column))
            charts.append(chart(self._drawing, line, self.lines.index(line), column, worst))
        units = self._drawing.result.units
        length = f"{line.distance[-1] / units.si(length=1):.4g} {units.length}"
        return Picture(line.name, "; ".join(filter(None, [line.kind, length])), charts)

    def printed_plans(self) -> Iterator[Picture]:
        """The plans that are printed. A single line of members has none, since its diagrams say more."""
        if len(self.lines) == 1 and not self._drawing.is_strip.any():
            return
        surface = self._drawing.surface
        is_deck = surface is not None and bool(surface.stations)
        on_girders = is_deck and self._drawing.is_beam.any()
        left_out = {"shear", "mxy"}
        if self._is_plate:
            left_out |= {"torque", "mx"} if on_girders else {"torque", "moment"}
        for quantity in self.plans.quantities:
            if quantity.key not in left_out:
                yield self.plan(quantity, self._governing(quantity))

    def printed_diagrams(self) -> list[Picture]:
        """The diagrams that are printed."""
        return [self.diagrams(line) for line in self.lines if line in self._printed]

    def _governing(self, quantity: PlanQuantity) -> Loading:
        """Cracks are shown where a check limits their width, if one does."""
        checks = self._drawing.result.checks.values()
        checked = {check.combination for check in checks if check.kind == "crack_width"}
        limited = [one for one in self._all_loadings if one.name in checked and quantity.shows_cracks]
        limited = [one for one in limited if one.has(quantity.column)]
        return max(limited or self._all_loadings, key=quantity.severity)

    def _peaks(self, line: DiagramLine) -> list[float]:
        """The largest magnitude of each of a line's columns, under any loading."""
        on_concrete = self._drawing.on_beam | self._drawing.on_strip
        stations = line.stations[on_concrete[line.stations]]
        return [
            max(_peak(stations, column, loading) for loading in self._all_loadings) for column in line.columns
        ]

    def _ranked(self, lines: Sequence[DiagramLine]) -> list[DiagramLine]:
        """The lines by importance: the most loaded of each kind, the peak of each effect, then the rest."""
        peaks = {line: dict(zip(line.columns, self._peaks(line), strict=True)) for line in lines}
        by_moment = sorted(lines, key=lambda line: -peaks[line][line.columns[0]])
        most_loaded_of_kind = {line.kind: line for line in reversed(by_moment)}
        leaders = [line for line in by_moment if most_loaded_of_kind[line.kind] is line][
            : _PRINTED_LINES // 2
        ]
        for column in ("uz", "torque", "shear") if lines else ():
            magnitudes = [peaks[line].get(column, 0) for line in by_moment]
            leaders.append(by_moment[np.argmax(magnitudes)])
        return list(dict.fromkeys([*leaders, *most_loaded_of_kind.values(), *by_moment]))

    def _distinct(self, lines: Sequence[DiagramLine]) -> list[DiagramLine]:
        """The lines without any that mirror an earlier one."""
        kept: dict[DiagramLine, list[float]] = {}
        for line in lines:
            peaks = self._peaks(line)
            alike = (
                other.kind == line.kind
                and other.columns == line.columns
                and np.allclose(other_peaks, peaks, rtol=_MIRROR_TOLERANCE_SHARE, atol=1e-5)
                for other, other_peaks in kept.items()
            )
            if not any(alike):
                kept[line] = peaks
        return list(kept)


def _peak(stations: Indices, column: str, loading: Loading) -> float:
    return max(float(np.abs(bound[stations]).max(initial=0)) for bound in loading.bounds(column))


def _severity(line: DiagramLine, column: str, loading: Loading) -> tuple[float, float]:
    """A key by which the loading that governs a diagram sorts last.

    In a face, tension governs before compression. Uncracked tension counts too, since an open crack has none.
    """
    tension = 0.0
    if column in ("stress_bottom", "stress_top"):
        stresses = [loading.extreme(column, cracked=cracked)[line.stations] for cracked in (True, False)]
        tension = float(np.max(stresses, initial=0))
    return tension, _peak(line.stations, column, loading)
