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

_MOST_LOADINGS = 12
_MOST_LINES, _PRINTED_LINES = 60, 8
_OF_PRESTRESS = ("total_moment", "secondary_moment", "stress_bottom", "stress_top")
_ALIKE = 0.01
"""Lines of one kind whose peaks are this close mirror each other, and one is printed."""


@dataclass(frozen=True)
class Picture:
    title: str
    note: str
    drawings: Sequence[Markup]


class Pictures:
    """Print has the governing combination of each quantity; the screen has them all."""

    def __init__(self, drawing: Drawing, loadings: Sequence[Loading]) -> None:
        self._drawing, self._all = drawing, loadings
        self.plans = Plans(drawing, loadings)
        self._plate = any(loading.has("mx") for loading in loadings)
        found = find_lines(drawing, plate=self._plate)
        self.prestressed = any(loading.has("prestress") for loading in loadings)
        found = [self._with_prestress(line) for line in found] if self.prestressed else found
        ranked = self._ranked(found)
        kept = set(ranked[:_MOST_LINES])
        self.lines = [line for line in found if line in kept]
        self.line_count = len(found)
        self._printed = self._distinct(ranked[:_MOST_LINES])[:_PRINTED_LINES]
        governing = [self._governing(quantity) for quantity in self.plans.quantities]
        chosen = list(dict.fromkeys([*governing, *loadings]))[:_MOST_LOADINGS]
        self.loadings = sorted(chosen, key=lambda one: one.number)
        self.first = governing[0]

    def _with_prestress(self, line: DiagramLine) -> DiagramLine:
        if not any(_peak(line, "prestress", loading) for loading in self._all):
            return line
        return replace(line, columns=(*line.columns, *_OF_PRESTRESS))

    def plan(self, quantity: PlanQuantity, loading: Loading) -> Picture:
        title = f"{quantity.title}: {loading.title(quantity.column)}"
        return Picture(title, quantity.note, [quantity.draw(loading)])

    def diagrams(self, line: DiagramLine, loading: Loading | None = None) -> Picture:
        """Under one `loading`, or each effect under that which governs it."""
        charts = []
        for column in line.columns:
            worst = loading or max(self._all, key=partial(_severity, line, column))
            charts.append(chart(self._drawing, line, self.lines.index(line), column, worst))
        units = self._drawing.result.units
        length = f"{line.distance[-1] / units.si(length=1):.4g} {units.length}"
        return Picture(line.name, "; ".join(filter(None, [line.kind, length])), charts)

    def printed_plans(self) -> Iterator[Picture]:
        """A single line of members has only diagrams."""
        if len(self.lines) == 1 and not self._drawing.is_strip.any():
            return
        on_girders = (
            self._drawing.surface is not None
            and self._drawing.surface.stations
            and self._drawing.is_beam.any()
        )
        left_out = {"shear", "mxy"}
        if self._plate:
            left_out |= {"torque", "mx"} if on_girders else {"torque", "moment"}
        for quantity in self.plans.quantities:
            if quantity.key not in left_out:
                yield self.plan(quantity, self._governing(quantity))

    def printed_diagrams(self) -> list[Picture]:
        return [self.diagrams(line) for line in self.lines if line in self._printed]

    def _governing(self, quantity: PlanQuantity) -> Loading:
        """Cracks are shown where a check limits their width, if one does."""
        checks = self._drawing.result.checks.values()
        checked = {check.combination for check in checks if check.kind == "crack_width"}
        limited = [one for one in self._all if one.name in checked and quantity.shows_cracks]
        limited = [one for one in limited if one.has(quantity.column)]
        return max(limited or self._all, key=quantity.severity)

    def _peaks(self, line: DiagramLine) -> list[float]:
        return [max(_peak(line, column, one) for one in self._all) for column in line.columns]

    def _ranked(self, lines: Sequence[DiagramLine]) -> list[DiagramLine]:
        """First the most loaded of each kind, then those with the largest of each effect, then the rest."""
        peaks = {line: dict(zip(line.columns, self._peaks(line), strict=True)) for line in lines}
        by_moment = sorted(lines, key=lambda line: -peaks[line][line.columns[0]])
        of_kind = {line.kind: line for line in reversed(by_moment)}
        leaders = [line for line in by_moment if of_kind[line.kind] is line][: _PRINTED_LINES // 2]
        for column in ("uz", "torque", "shear") if lines else ():
            leaders.append(by_moment[np.argmax([peaks[line].get(column, 0) for line in by_moment])])
        return list(dict.fromkeys([*leaders, *of_kind.values(), *by_moment]))

    def _distinct(self, lines: Sequence[DiagramLine]) -> list[DiagramLine]:
        kept: dict[DiagramLine, list[float]] = {}
        for line in lines:
            peaks = self._peaks(line)
            alike = (
                one.kind == line.kind
                and one.columns == line.columns
                and np.allclose(other, peaks, _ALIKE, 1e-5)
                for one, other in kept.items()
            )
            if not any(alike):
                kept[line] = peaks
        return list(kept)


def _peak(line: DiagramLine, column: str, loading: Loading) -> float:
    return max(float(np.abs(bound[line.stations]).max()) for bound in loading.bounds(column))


def _severity(line: DiagramLine, column: str, loading: Loading) -> tuple[float, float]:
    """In a face, tension governs before compression. It is taken uncracked too, as an open crack has none."""
    tension = 0.0
    if column in ("stress_bottom", "stress_top"):
        stresses = [loading.extreme(column, cracked=cracked)[line.stations] for cracked in (True, False)]
        tension = float(np.max(stresses, initial=0))
    return tension, _peak(line, column, loading)
