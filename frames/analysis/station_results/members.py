"""From elements back to members."""

import numpy as np

from frames.analysis.station_results.prestress import prestress_columns
from frames.analysis.station_results.slab_strips import plate_cracks, slab_moments
from frames.elements.elements import MOMENT, TORQUE
from frames.elements.laws import ElementLaws
from frames.elements.state import StationState
from frames.results.state import StateArrays, Stations, station_quantities
from frames.solvers.live import LiveNodes
from stiffness.inputs.arrays import Array
from stiffness.response.crack_results import crack_values
from stiffness.response.crack_width import crack_widths
from stiffness.response.equivalent_stiffness import energy_equivalent

_APART = 1e-9
"""Two stations this far apart show both sides of a jump, and keep `x` strictly rising."""


def collect(
    laws: ElementLaws,
    state: StationState,
    nodes: LiveNodes,
    *,
    cracked: bool,
    aged: ElementLaws | None = None,
) -> StateArrays:
    """One solve's state, by node and member. Crack widths follow the `aged` laws, where those differ."""
    elements, stations = laws.elements, laws.elements.stations
    forces, stiffness = state.forces, state.stiffness
    cracks = np.zeros((5, len(stations)))
    widths = np.zeros((2, len(stations)))
    for group in laws.groups if cracked else ():
        moment, torque, axial = group.take(forces)
        cracks[:, group.index] = crack_values(group.laws, moment, torque, axial, group.history)
    for group in (aged or laws).groups if cracked else ():
        moment, torque, axial = group.take(forces)
        opened = crack_widths(group.laws, moment, axial, group.history, torque=torque)
        widths[:, group.index] = opened.width, opened.steel_stress

    x = elements.station_x + _APART * (stations.opens_piece & (elements.station_x > 0))
    columns = (x, *elements.on_arcs(forces), state.uz, *stiffness, *cracks, *widths)
    named = dict(zip(station_quantities(), columns, strict=False)) | slab_moments(laws, forces)
    named |= prestress_columns(aged or laws, forces, cracked=cracked)
    plate = (aged or laws).plate
    if plate is not None and cracked:
        for name, values in plate_cracks(plate, forces).items():
            named.setdefault(name, np.zeros(len(stations)))[plate.index] = values
    shown = np.flatnonzero(elements.shown)
    equivalents = _equivalents(laws, forces, laws.uncracked) + _equivalents(laws, forces, stiffness)
    return StateArrays(
        node_names=elements.node_names,
        displacements=nodes.displacements[: len(elements.node_names)].copy(),
        support_names=tuple(elements.node_names[i] for i in elements.supported),
        reactions=nodes.reactions,
        member_names=elements.member_names,
        stiffness=np.column_stack(equivalents),
        offsets=np.searchsorted(elements.station_member[shown], np.arange(len(elements.member_names) + 1)),
        stations=Stations(**{name: column[shown] for name, column in named.items()}),
    )


def _equivalents(laws: ElementLaws, forces: Array, stiffness: Array) -> list[Array]:
    """Each member's EI and GJ in the energy form; a plain harmonic mean where it carries nothing."""
    elements = laws.elements

    def along_members(values: Array) -> Array:
        return np.bincount(elements.member, elements.stations.integral(values)).astype(float)

    return [energy_equivalent(forces[k], stiffness[k], along_members, laws.trace) for k in (MOMENT, TORQUE)]
