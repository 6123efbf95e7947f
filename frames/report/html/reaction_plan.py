"""The plan of the reactions: a circle at each support, whose area shows its force."""

from typing import NamedTuple

import numpy as np
from markupsafe import Markup

from frames.report.html.loadings import Loading
from frames.report.html.number_format import figures, figures_like
from frames.report.html.plan_sheet import PlanSheet
from frames.report.html.reaction_table import support_groups
from frames.report.html.svg import WIDTH, Labels
from stiffness.inputs.arrays import Indices

_MOST_CIRCLES = 320
_LEAST_RADIUS, _GREATEST_RADIUS = 5, 15
"""The range of the circles' radii, in sheet units."""
_LEAST_UPLIFT_SHARE = 1e-6
"""An uplift under this share of the largest reaction is round-off."""


class _Total(NamedTuple):
    """The upward force of one support or one wall, in display units."""

    greatest: float
    least: float
    supports: Indices


def reaction_plan(sheet: PlanSheet, loading: Loading) -> Markup:
    """The plan of the upward reactions. A traffic has the greatest and the least of each support."""
    drawing, backdrop = sheet.drawing, sheet.backdrop
    low, high = loading.reactions()
    # The extremes of a traffic do not act together, so they cannot be added up along a wall.
    groups = support_groups(drawing, apart=loading.traffic is not None)
    totals = [_Total(high[supports].sum(), low[supports].sum(), supports) for supports in groups.values()]
    largest = max((max(abs(total.greatest), abs(total.least)) for total in totals), default=0.0)
    mean_spacing = np.sqrt(WIDTH * drawing.height / max(len(totals), 1))
    largest_radius = min(_GREATEST_RADIUS, 0.3 * mean_spacing / 2)

    parts = [backdrop.slab, backdrop.mask, backdrop.grid, backdrop.beams_as("pale", backdrop.beam_width)]
    labels = Labels()
    for total in sorted(totals, key=lambda total: -abs(total.greatest))[:_MOST_CIRCLES]:
        x, y = np.mean([drawing.node(drawing.supports[i]) for i in total.supports], axis=0)
        share = abs(total.greatest) / (largest or 1)
        radius = max(largest_radius * np.sqrt(share), _LEAST_RADIUS)
        kind = "uplift" if total.least < -_LEAST_UPLIFT_SHARE * largest else "reaction"
        parts.append(f'<circle class="{kind}" cx="{x:.1f}" cy="{y:.1f}" r="{radius:.1f}"/>')
        words = figures_like(total.greatest, largest)
        if loading.traffic:
            words += f" / {figures_like(total.least, largest)}"
        labels.put(x, y + radius + 7, words)
    unit = drawing.result.units.force
    caption = f"Greatest / least, {unit}" if loading.traffic else f"Sum {figures(high.sum(), 5)} {unit}"
    return sheet.plan("Reactions", loading, parts, labels, sheet.caption(caption))
