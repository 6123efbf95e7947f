"""Reactions by column, bearing and wall."""

from collections.abc import Sequence

import numpy as np
import shapely

from frames.report.html.loadings import Loading
from frames.report.html.number_format import figures_like
from frames.report.html.sheet_geometry import Drawing
from frames.report.html.text_tables import Figure, Table, table
from stiffness.inputs.arrays import Indices

_MOST_LOADINGS = 6


def support_groups(drawing: Drawing, *, apart: bool = False) -> dict[str, Indices]:
    """The supports' numbers by name. Those of a wall are one group, unless they must stay `apart`."""
    names, surface = drawing.supports, drawing.surface
    free = np.ones(len(names), dtype=bool)
    walls = {}
    if surface and names and not apart:
        places = np.array([drawing.result.plan.nodes[name] for name in names])
        columns = np.isin(names, [column.node for column in surface.columns])
        for ends in surface.walls:
            on_wall = np.flatnonzero(shapely.dwithin(shapely.points(places), shapely.LineString(ends), 1e-6))
            on_wall = on_wall[np.argsort(np.hypot(*(places[on_wall] - ends[0]).T))]
            own = on_wall[(free & ~columns)[on_wall]]
            if len(own):
                walls[f"wall {names[on_wall[0]]}-{names[on_wall[-1]]}"] = own
                free[own] = False
    return {names[i]: np.array([i]) for i in np.flatnonzero(free)} | walls


def reaction_table(drawing: Drawing, combinations: Sequence[Loading]) -> Table:
    """The heaviest combinations side by side."""
    heaviest = sorted(combinations, key=lambda one: -one.reactions()[1].sum())[:_MOST_LOADINGS]
    forces = {one.name: one.reactions()[1] for one in combinations if one in heaviest}
    groups = support_groups(drawing)
    largest = max((abs(one[own].sum()) for one in forces.values() for own in groups.values()), default=0.0)
    rows = [
        [name, *(Figure(figures_like(one[own].sum(), largest)) for one in forces.values())]
        for name, own in [*groups.items(), ("Sum", np.arange(len(drawing.supports)))]
    ]
    note = "Cracked, upwards. reactions.csv has every combination, the moments, and the uncracked values."
    if any(len(own) > 1 for own in groups.values()):
        note += " A node that two walls share counts in the first."
    title = f"Reactions, {drawing.result.units.force}"
    return table(title, ["Support", *forces], rows if groups else [], note, "reactions.csv")
