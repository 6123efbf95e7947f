"""Finding loads that the structure cannot carry: mechanisms, and failure in torsion or in bending.

The laws go on past failure, so that the loop converges and the place of the failure can be named.
"""

from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from frames.checks.notice_places import listed
from frames.elements.elements import MOMENT, TORQUE, Elements
from frames.elements.laws import ElementLaws
from frames.elements.section_groups import Group
from frames.elements.slab.plate import Plate
from frames.elements.state import StationState
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import InputError
from stiffness.response import tensors
from stiffness.response.plate_law import yield_shares
from stiffness.sections.reinforcement import FACES, SIGNS, Face

_HINGE_LENGTH_IN_DEPTHS = 1.2
"""The length of a plastic hinge, in depths of the section (EN 1992-1-1, 5.6.3)."""
_GREATEST_MOMENT_RATIO = 1.01
"""The continued curve stays within this multiple of the ultimate moment as long as a hinge can turn."""
_HINGE_YIELD_SHARE = 0.25
"""A slab strip has a hinge if at least this share of the yielding is in its own bars."""
_MECHANISM_ENERGY_SHARE = 1e-3
"""A structure is a mechanism if members without GJ hold more than this share of its strain energy."""
_IN_LINE_COSINE = 0.95


class _YieldedStations(NamedTuple):
    """The stations that are past yield with one face in tension. Each array has a value for each of them."""

    stations: Indices
    moment_ratio: Array
    """The moment divided by the ultimate moment."""
    plastic_curvature: Array
    """The curvature past yield, 1/m."""
    curvature_capacity: Array
    """The plastic curvature at which the section fails, 1/m."""


_NONE_YIELDED = _YieldedStations(np.zeros(0, dtype=np.intp), *np.zeros((3, 0)))


class _BendingFailure(NamedTuple):
    """A failure in bending. The largest tuple is reported: strength before rotation, then by the ratio."""

    is_of_strength: bool
    ratio: float
    reason: str


def check_torsion_path(
    laws: ElementLaws, state: StationState, displacements: Array, settlement: float
) -> None:
    """Refuse a load that only a member without GJ can carry. `settlement` is the largest one, m."""
    elements = laws.elements
    energy = np.abs(state.forces[:2] * state.strains) * elements.stations.weight
    has_no_GJ = state.stiffness[TORQUE] <= 1.001 * laws.least_stiffness
    free_twist_energy = np.where(has_no_GJ, energy[TORQUE], 0)
    # Settlement may twist such a member and strain nothing else, so count the energy of bending that far.
    curvature = settlement / np.ptp(elements.coordinates, axis=0).max() ** 2
    settlement_energy = curvature**2 * (laws.uncracked_prisms[MOMENT] @ elements.length)
    if free_twist_energy.sum() > _MECHANISM_ENERGY_SHARE * (energy.sum() + settlement_energy):
        member = elements.member_names[np.bincount(elements.station_member, free_twist_energy).argmax()]
        rotations = np.abs(displacements[: len(elements.node_names), 1:])
        node, axis = np.unravel_index(rotations.argmax(), rotations.shape)
        raise InputError(
            f"mechanism: equilibrium needs a torque in this member, but its GJ is zero, so node "
            f"{elements.node_names[node]} is free to turn ({('rx', 'ry')[axis]}); give it a GJ, or a torsion "
            "ratio, above zero",
            f"members.{member}",
        )


def failure(laws: ElementLaws, forces: Array) -> str | None:
    """The reason why these converged forces cannot be carried; None if they can."""
    elements = laws.elements
    for group in laws.groups:
        _, torque, shear, axial = group.concrete_forces(forces)
        fails = group.laws.fails_in_torsion(torque, axial, shear)
        if fails.any():
            names = [elements.member_names[member] for member in elements.members_of(group.index[fails])]
            return (
                f"{listed(names)} failed in torsion: the torque is needed for equilibrium, so it cannot be "
                f"shed, and it passes the cracking torque of {group.place}, which has no cage of closed "
                "stirrups and bars"
            )
    failures = [case for face in FACES for case in _bending_failures(laws, forces, face)]
    return max(failures).reason if failures else None


def _bending_failures(laws: ElementLaws, forces: Array, face: Face) -> list[_BendingFailure]:
    """The worst failure of strength, and the worst of rotation capacity, with `face` in tension."""
    elements = laws.elements
    parts = [_yielded_in_beams(group, forces, face) for group in laws.groups]
    if laws.plate is not None:
        parts.append(_yielded_in_plate(laws.plate, forces, face))
    moment_ratio, plastic_curvature, capacity, depth = np.zeros((4, elements.zone.size))
    for yielded in parts:
        moment_ratio[yielded.stations] = yielded.moment_ratio
        plastic_curvature[yielded.stations] = yielded.plastic_curvature
        capacity[yielded.stations] = yielded.curvature_capacity
    if not plastic_curvature.any():
        return []
    for group in laws.all_groups:
        depth[group.index] = group.laws.section.shape.height

    def reason(station: int, exhausted: str) -> str:
        sense = "sagging" if face == "bottom" else "hogging"
        return (
            f"{_station_name(laws, station)} runs out of {exhausted} in {sense}: the load cannot be carried"
        )

    failures = []
    if moment_ratio.max() > _GREATEST_MOMENT_RATIO:
        worst = int(moment_ratio.argmax())
        failures.append(_BendingFailure(True, float(moment_ratio[worst]), reason(worst, "strength")))
    # Only a station past its own ultimate curvature can be the worst of a hinge that is past it on average.
    candidates = np.flatnonzero(plastic_curvature > capacity)
    if len(candidates):
        hinge_lengths = _HINGE_LENGTH_IN_DEPTHS * depth[candidates]
        mean_curvature = _hinge_mean(elements, plastic_curvature, candidates, hinge_lengths)
        rotation_ratio = mean_curvature / np.maximum(capacity[candidates], 1e-12)
        if rotation_ratio.max() > 1:
            failed = candidates[rotation_ratio > 1]
            worst = int(failed[plastic_curvature[failed].argmax()])
            failures.append(_BendingFailure(False, float(rotation_ratio.max()), reason(worst, "rotation")))
    return failures


def _yielded_in_beams(group: Group, forces: Array, face: Face) -> _YieldedStations:
    """The stations of one section that are past yield. A law without a strength has none."""
    moment, _, axial = group.moment_torque_axial(forces)
    in_tension = np.flatnonzero(group.laws.stress_level(face, moment, axial) > 0)
    laws, moment, axial = group.laws.part(in_tension), moment[in_tension], axial[in_tension]
    limits = laws.limits(face, axial) if len(in_tension) else None
    if limits is None:
        return _NONE_YIELDED
    opening_moment = SIGNS[face] * moment
    # An over-reinforced section crushes before its bars yield.
    yield_curvature = np.minimum(limits.yield_curvature, limits.ultimate_curvature)
    plastic_curvature = opening_moment / laws.virgin_EI(moment, axial) - yield_curvature
    moment_ratio = opening_moment / np.maximum(limits.ultimate_moment, 1e-3)
    capacity = limits.ultimate_curvature - yield_curvature
    yielded = plastic_curvature > 0
    index = group.index[in_tension[yielded]]
    return _YieldedStations(index, moment_ratio[yielded], plastic_curvature[yielded], capacity[yielded])


def _yielded_in_plate(plate: Plate, forces: Array, face: Face) -> _YieldedStations:
    """The stations of a plate's strips whose own bars are past yield. A law without a strength has none."""
    all_limits = [group.laws.bending.limits(face, np.zeros(1)) for group in plate.groups]
    limits = [section for section in all_limits if section is not None]
    if len(limits) < len(all_limits):
        return _NONE_YIELDED
    side = FACES.index(face)
    law = plate.faces[side]
    curves, own_section = law.curves, law.strips[0]
    # These three have a value for each section.
    ultimate_moment = np.concatenate([section.ultimate_moment for section in limits])
    ultimate_over_yield = ultimate_moment / (curves.first_yield * curves.cracking_moment)
    capacity = np.concatenate([section.ultimate_curvature - section.yield_curvature for section in limits])

    level = plate.levels(*plate.take(forces))[side]
    moment_over_yield, axis = tensors.principal(law.overload(level))
    shares = yield_shares(moment_over_yield, axis)
    # The reserve past yield is a geometric mean of both strips', weighted by their shares of the yielding.
    reserve = np.prod(np.maximum(ultimate_over_yield[law.strips], 1) ** shares, axis=0)
    cracking_curvature = (curves.cracking_moment / curves.EI)[own_section]
    plastic_curvature = law.from_yield(level)[0] * cracking_curvature
    hinged = shares[0] >= _HINGE_YIELD_SHARE
    return _YieldedStations(
        stations=plate.index[hinged],
        moment_ratio=(moment_over_yield[0] / reserve)[hinged],
        plastic_curvature=plastic_curvature[hinged],
        curvature_capacity=np.maximum(capacity, 0)[own_section[hinged]],
    )


def _hinge_mean(elements: Elements, values: Array, stations: Indices, lengths: Array) -> Array:
    """The mean of `values` over a length centred on each of `stations`, along its line of beams.

    A mesh crowds a hinge's rotation into one station, however short; the mean does not depend on the mesh.
    """
    starts, ends = elements.coordinates[elements.nodes.T]
    chords = ends - starts
    element = elements.stations.element
    directions = (chords / np.linalg.norm(chords, axis=1, keepdims=True))[element]
    points = starts[element] + elements.stations.position[:, None] * chords[element]

    # Each pair is a hinge and a station near its centre.
    centres = KDTree(points[stations])
    pairs = centres.sparse_distance_matrix(KDTree(points), lengths.max() / 2, output_type="ndarray")
    hinge, neighbour, distance = pairs["i"], pairs["j"], pairs["v"]
    axis = directions[stations[hinge]]
    is_parallel = np.abs(np.sum(axis * directions[neighbour], axis=1)) > _IN_LINE_COSINE
    offset = points[neighbour] - points[stations[hinge]]
    is_on_axis = np.abs(np.sum(axis * offset, axis=1)) >= _IN_LINE_COSINE * distance - 1e-9
    is_in_hinge = is_parallel & is_on_axis & (distance <= lengths[hinge] / 2)
    weight = elements.stations.weight[neighbour] * is_in_hinge
    return np.asarray(np.bincount(hinge, weight * values[neighbour]) / np.bincount(hinge, weight))


def _station_name(laws: ElementLaws, station: int) -> str:
    """A station's section, member and place, as the subject of a sentence."""
    elements = laws.elements
    member, x = elements.station_member[station], elements.station_x[station]
    name = elements.zones[elements.zone.flat[station]].section.name
    section = f"section {name}" if name else "the section"
    share = x / elements.length[elements.member == member].sum()
    return f"{section} of member {elements.member_names[member]}, {share:.0%} of the way along it,"
