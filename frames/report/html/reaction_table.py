"""The table of the reactions, by column, bearing and wall."""

from collections.abc import Sequence

import numpy as np
import shapely

from frames.report.html.loadings import Loading
from frames.report.html.number_format import figures_like
from frames.report.html.sheet_geometry import Drawing
from frames.report.html.text_tables import Figure, ReportTable, table
from stiffness.inputs.arrays import Indices

_MOST_LOADINGS = 6
_ON_WALL_TOLERANCE_M = 1e-6


def support_groups(drawing: Drawing, *, apart: bool = False) -> dict[str, Indices]:
    """The numbers of the supports under each name. A wall's are one group, unless they must stay `apart`."""
    names, surface = drawing.supports, drawing.surface
    ungrouped = np.ones(len(names), dtype=bool)
    walls = {}
    if surface and names and not apart:
        places = np.array([drawing.result.plan.nodes[name] for name in names])
        is_column = np.isin(names, [column.node for column in surface.columns])
        for start, end in surface.walls:
            wall = shapely.LineString([start, end])
            on_wall = np.flatnonzero(shapely.dwithin(shapely.points(places), wall, _ON_WALL_TOLERANCE_M))
            from_start = np.hypot(*(places[on_wall] - start).T)
            on_wall = on_wall[np.argsort(from_start)]
            group = on_wall[(ungrouped & ~is_column)[on_wall]]
            if len(group):
                walls[f"wall {names[on_wall[0]]}-{names[on_wall[-1]]}"] = group
                ungrouped[group] = False
    return {names[i]: np.array([i]) for i in np.flatnonzero(ungrouped)} | walls


def reaction_table(drawing: Drawing, combinations: Sequence[Loading]) -> ReportTable:
    """The upward force of each support, under the heaviest combinations side by side."""
    all_forces = {loading.name: loading.reactions()[1] for loading in combinations}
    heaviest = sorted(all_forces, key=lambda name: -all_forces[name].sum())[:_MOST_LOADINGS]
    forces = {name: values for name, values in all_forces.items() if name in heaviest}
    groups = support_groups(drawing)
    totals = [values[group].sum() for values in forces.values() for group in groups.values()]
    largest = max(map(abs, totals), default=0.0)
    rows = []
    for name, group in [*groups.items(), ("Sum", np.arange(len(drawing.supports)))]:
        cells = [Figure(figures_like(values[group].sum(), largest)) for values in forces.values()]
        rows.append([name, *cells])
    note = "Cracked, upwards. reactions.csv has every combination, the moments, and the uncracked values."
    if any(len(group) > 1 for group in groups.values()):
        note += " A node that two walls share counts in the first."
    title = f"Reactions, {drawing.result.units.force}"
    return table(title, ["Support", *forces], rows if groups else [], note, "reactions.csv")
