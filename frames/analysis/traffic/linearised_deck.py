"""A deck that its traffic has cracked, as a linear grillage."""

from dataclasses import replace

import numpy as np

from frames.analysis.station_results.concrete_stress import concrete_stress_column
from frames.analysis.station_results.cracks import width_columns
from frames.analysis.station_results.prestress import prestress_columns
from frames.elements.elements import MOMENT, TORQUE
from frames.elements.laws import ElementLaws
from frames.results.envelope import LARGEST_ONLY
from stiffness.inputs.arrays import Array
from stiffness.response.crack_history import History

_TORQUE_MARGIN = 1.02
"""A torque must pass the cracks' own by this factor to count as opening them further."""
_MOMENT_AND_TORQUE_BOUNDS, _TORQUE_BOUNDS = slice(0, 4), slice(2, 4)
"""Rows of `bound_forces`, which holds the largest and the smallest of each effect in turn."""


def bound_forces(permanent: Array, added: Array) -> Array:
    """(bounds, 4, stations): the `permanent` forces, with the (bounds, effects, stations) `added`."""
    forces = np.repeat(permanent[None], len(added), axis=0)
    # Traffic adds moment, torque and shear, but no axial force.
    forces[:, :3] += added[:, :3]
    return forces


def with_bending_cracks(laws: ElementLaws, history: History, forces: Array) -> History:
    """`history` with the normal cracks that the bounds of moment and torque open, from `bound_forces`.

    Diagonal cracks and yield shed the force that causes them, so only a full solve can find how far they go.
    """
    opened = history
    for extreme in forces[_MOMENT_AND_TORQUE_BOUNDS]:
        opened = laws.after(opened).remember(extreme)
    return replace(
        opened, moment=history.moment, axial=history.axial, torque=history.torque, diagonal=history.diagonal
    )


def diagonal_excess(laws: ElementLaws, history: History, forces: Array) -> Array:
    """(2, stations): how far each bound of torque opens diagonal cracks beyond `history`."""
    reached = [laws.after(history).remember(extreme).diagonal for extreme in forces[_TORQUE_BOUNDS]]
    return np.asarray(reached - _TORQUE_MARGIN * history.diagonal)


def chord_stiffness(laws: ElementLaws, forces: Array) -> Array:
    """(2, elements): EI and GJ from the chords of the stations' laws, between their extreme forces."""
    stations = laws.elements.stations
    stiffness = []
    for kind in (MOMENT, TORQUE):
        extremes = forces[2 * kind : 2 * kind + 2]
        flexibility_at_most, flexibility_at_least = (
            1 / np.maximum(laws.stiffness(extreme)[kind], laws.least_stiffness) for extreme in extremes
        )
        # Under prestress the secant starts at the moment that leaves the section straight.
        origin = laws.balanced if kind == MOMENT and laws.balanced is not None else 0.0
        most, least = extremes[:, kind] - origin
        force_range = most - least
        # A small force keeps the chord defined where the range is zero. It tends to the mean secant there.
        small = 1e-3 * np.abs(most) + laws.negligible_moment
        strain_range = most * flexibility_at_most - least * flexibility_at_least
        small_strain = small * (flexibility_at_most + flexibility_at_least) / 2
        flexibility = (strain_range + small_strain) / (force_range + small)
        flexibility = np.maximum(flexibility, np.minimum(flexibility_at_most, flexibility_at_least))
        # Stations count by their share of the strain energy.
        weight = (force_range + small) ** 2
        stiffness.append(stations.integral(weight) / stations.integral(weight * flexibility))
    return np.array(stiffness)


def largest_values(laws: ElementLaws, aged: ElementLaws, forces: Array, *, cracked: bool) -> dict[str, Array]:
    """The largest crack widths and stresses at all stations, by the names in `LARGEST_ONLY`.

    Args:
        laws: The short-term laws, under which the traffic acts.
        aged: The laws at the age of the permanent load.
        forces: The `bound_forces`, of which those of moment and torque count.
        cracked: Whether this is the cracked envelope. The uncracked one has only stresses of state I.
    """
    largest: dict[str, Array] = {}
    for extreme in forces[_MOMENT_AND_TORQUE_BOUNDS]:
        columns = concrete_stress_column(laws, extreme, cracked=cracked)
        columns |= prestress_columns(aged, extreme, cracked=cracked)
        if cracked:
            columns |= width_columns(aged, extreme)
        for name in columns.keys() & LARGEST_ONLY:
            largest[name] = np.maximum(largest.get(name, 0.0), columns[name])
    return largest
