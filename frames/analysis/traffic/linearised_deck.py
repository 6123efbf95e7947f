"""A deck that its traffic has cracked, as a linear grillage."""

from dataclasses import replace

import numpy as np

from frames.analysis.station_results.slab_strips import plate_cracks
from frames.elements.elements import MOMENT, TORQUE
from frames.elements.laws import ElementLaws
from frames.results.envelope import CRACKS
from stiffness.inputs.arrays import Array
from stiffness.response.crack_history import History
from stiffness.response.crack_width import crack_widths

_MARGIN = 1.02
"""A torque must pass the cracks' own by this factor to count as opening them further."""


def bound_forces(permanent: Array, added: Array) -> Array:
    """(bounds, 4, stations): the `permanent` forces, with the (bounds, effects, stations) `added`."""
    forces = np.repeat(permanent[None], len(added), axis=0)
    forces[:, :3] += added[:, :3]
    return forces


def with_bending_cracks(laws: ElementLaws, history: History, forces: Array) -> History:
    """`history` with the normal cracks that the bounds of moment and torque open, from `bound_forces`.

    Diagonal cracks and yield shed the force that causes them, so only a full solve can find how far they go.
    """
    opened = history
    for extreme in forces[:4]:
        opened = laws.after(opened).remember(extreme)
    return replace(
        opened, moment=history.moment, axial=history.axial, torque=history.torque, diagonal=history.diagonal
    )


def diagonal_excess(laws: ElementLaws, history: History, forces: Array) -> Array:
    """(2, stations): how far each bound of torque opens diagonal cracks beyond `history`."""
    reached = [laws.after(history).remember(extreme).diagonal for extreme in forces[2:4]]
    return np.asarray(reached - _MARGIN * history.diagonal)


def chord_prisms(laws: ElementLaws, forces: Array) -> Array:
    """(2, elements): EI and GJ from the chords of the stations' laws, between their extreme forces."""
    stations = laws.elements.stations
    prisms = []
    for kind in (MOMENT, TORQUE):
        extremes = forces[2 * kind : 2 * kind + 2]
        high, low = (1 / np.maximum(laws.stiffness(extreme)[kind], laws.least) for extreme in extremes)
        # Under prestress the secant starts at the moment that leaves the section straight.
        origin = laws.balanced if kind == MOMENT and laws.balanced is not None else 0.0
        most, least = extremes[:, kind] - origin
        reach = most - least
        trace = 1e-3 * np.abs(most) + laws.trace
        flexibility = (most * high - least * low + trace * (high + low) / 2) / (reach + trace)
        flexibility = np.maximum(flexibility, np.minimum(high, low))
        weight = (reach + trace) ** 2
        prisms.append(stations.integral(weight) / stations.integral(weight * flexibility))
    return np.array(prisms)


def widest_cracks(laws: ElementLaws, forces: Array) -> Array:
    """(2, stations): the largest crack width and steel stress under the bounds of moment and torque."""
    widest = np.zeros((2, forces.shape[-1]))
    for extreme in forces[:4]:
        for group in laws.groups:
            moment, torque, axial = group.take(extreme)
            opened = crack_widths(group.laws, moment, axial, group.history, torque=torque)
            widest[:, group.index] = np.maximum(widest[:, group.index], [opened.width, opened.steel_stress])
        if laws.plate:
            columns, index = plate_cracks(laws.plate, extreme), laws.plate.index
            widest[:, index] = np.maximum(widest[:, index], [columns[name] for name in CRACKS])
    return widest
