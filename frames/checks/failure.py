"""Loads that the structure cannot carry. The laws go on past failure, so that the loop can find its place."""

import numpy as np
from scipy.spatial import KDTree

from frames.checks.member_notices import listed
from frames.checks.slab_warnings import plate_hinges
from frames.elements.elements import MOMENT, TORQUE, Elements
from frames.elements.laws import ElementLaws
from frames.elements.section_groups import Group
from frames.elements.state import StationState
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import InputError
from stiffness.sections.reinforcement import FACES, SIGNS, Face

_HINGE = 1.2
"""Length of a plastic hinge, in depths of the section (EN 1992-1-1, 5.6.3)."""
_BEYOND = 1.01
"""The continued curve stays within this multiple of the ultimate moment as long as a hinge can turn."""


def check_torsion_path(
    laws: ElementLaws, state: StationState, displacements: Array, settlement: float
) -> None:
    """Refuse a load that only a member without GJ can carry. `settlement` is the largest, m."""
    elements = laws.elements
    energy = np.abs(state.forces[:2] * state.strains) * elements.stations.weight
    slack = np.where(state.stiffness[TORQUE] <= 1.001 * laws.least, energy[TORQUE], 0)
    # Settlement may twist such a member and strain nothing else, so count the energy of bending that far.
    curvature = settlement / np.ptp(elements.coordinates, axis=0).max() ** 2
    imposed = curvature**2 * (laws.uncracked_prisms[MOMENT] @ elements.length)
    if slack.sum() > 1e-3 * (energy.sum() + imposed):
        member = elements.member_names[np.bincount(elements.station_member, slack).argmax()]
        turns = np.abs(displacements[: len(elements.node_names), 1:])
        node, axis = np.unravel_index(turns.argmax(), turns.shape)
        raise InputError(
            f"mechanism: equilibrium needs a torque in this member, but its GJ is zero, so node "
            f"{elements.node_names[node]} is free to turn ({('rx', 'ry')[axis]}); give it a GJ, or a torsion "
            "ratio, above zero",
            f"members.{member}",
        )


def failure(laws: ElementLaws, forces: Array) -> str | None:
    """Why these converged forces cannot be carried, if they cannot."""
    elements = laws.elements
    for group in laws.groups:
        _, torque, shear, axial = group.own(forces)
        broken = group.laws.fails_in_torsion(torque, axial, shear)
        if broken.any():
            names = [elements.member_names[i] for i in elements.members_of(group.index[broken])]
            return (
                f"{listed(names)} failed in torsion: the torque is needed for equilibrium, so it cannot be "
                f"shed, and it passes the cracking torque of {group.place}, which has no cage of closed "
                "stirrups and bars"
            )
    found = [case for face in FACES for case in _bending(laws, forces, face)]
    return max(found)[-1] if found else None


def _bending(laws: ElementLaws, forces: Array, face: Face) -> list[tuple[bool, float, str]]:
    """Failures with `face` in tension, each with the keys that rank it."""
    elements = laws.elements
    use, plastic, capacity, depth = np.zeros((4, elements.zone.size))
    for group in laws.groups:
        index, values = _past_yield(group, forces, face)
        use[index], plastic[index], capacity[index] = values
    if laws.plate is not None:
        index, values = plate_hinges(laws.plate, forces, FACES.index(face))
        use[index], plastic[index], capacity[index] = values
    for group in laws.all_groups:
        depth[group.index] = group.laws.section.shape.height
    if not plastic.any():
        return []
    sense = "sagging" if face == "bottom" else "hogging"
    found = []
    if use.max() > _BEYOND:
        text = (
            f"{_where(laws, int(use.argmax()))} runs out of strength in {sense}: the load cannot be carried"
        )
        found.append((True, float(use.max()), text))
    # Only a station past its own ultimate curvature can be the worst of a hinge that is past it on average.
    suspects = np.flatnonzero(plastic > capacity)
    if len(suspects):
        need = _hinge_mean(elements, plastic, suspects, _HINGE * depth[suspects])
        ratio = need / np.maximum(capacity[suspects], 1e-12)
        if ratio.max() > 1:
            over = suspects[ratio > 1]
            where = _where(laws, int(over[plastic[over].argmax()]))
            text = f"{where} runs out of rotation in {sense}: the load cannot be carried"
            found.append((False, float(ratio.max()), text))
    return found


def _past_yield(group: Group, forces: Array, face: Face) -> tuple[Indices, Array]:
    """The yielded stations, with moment over strength, curvature past yield, and its limit."""
    moment, _, axial = group.take(forces)
    pulled = np.flatnonzero(group.laws.stress_level(face, moment, axial) > 0)
    laws, moment, axial = group.laws.part(pulled), moment[pulled], axial[pulled]
    limits = laws.limits(face, axial) if len(pulled) else None
    if limits is None:
        return group.index[:0], np.zeros((3, 0))
    opening = SIGNS[face] * moment
    first = np.minimum(limits.yield_curvature, limits.ultimate_curvature)
    plastic = opening / laws.virgin_EI(moment, axial) - first
    use = opening / np.maximum(limits.ultimate_moment, 1e-3)
    values = np.array([use, plastic, limits.ultimate_curvature - first])
    return group.index[pulled[plastic > 0]], values[:, plastic > 0]


def _hinge_mean(elements: Elements, values: Array, stations: Indices, lengths: Array) -> Array:
    """The mean of `values` over a length centred on each of `stations`, along its line of beams.

    A mesh crowds a hinge's rotation into one station, however short; the mean does not depend on the mesh.
    """
    first, second = elements.coordinates[elements.nodes.T]
    owner = elements.stations.element
    along = ((second - first) / np.linalg.norm(second - first, axis=1, keepdims=True))[owner]
    points = first[owner] + elements.stations.position[:, None] * (second - first)[owner]
    near = KDTree(points[stations]).sparse_distance_matrix(
        KDTree(points), lengths.max() / 2, output_type="ndarray"
    )
    centre, other, distance = near["i"], near["j"], near["v"]
    axis = along[stations[centre]]
    parallel = np.abs(np.sum(axis * along[other], axis=1)) > 0.95
    ahead = (
        np.abs(np.sum(axis * (points[other] - points[stations[centre]]), axis=1)) >= 0.95 * distance - 1e-9
    )
    weight = elements.stations.weight[other] * (parallel & ahead & (distance <= lengths[centre] / 2))
    return np.asarray(np.bincount(centre, weight * values[other]) / np.bincount(centre, weight))


def _where(laws: ElementLaws, station: int) -> str:
    elements = laws.elements
    member, x = elements.station_member[station], elements.station_x[station]
    name = elements.zones[elements.zone.flat[station]].section.name
    section = f"section {name}" if name else "the section"
    share = x / elements.length[elements.member == member].sum()
    return f"{section} of member {elements.member_names[member]}, {share:.0%} of the way along it,"
