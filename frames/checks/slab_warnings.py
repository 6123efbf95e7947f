"""The limits of a slab: those of its bars, and cracks that strips on their own cannot see."""

import numpy as np

from frames.elements.elements import AXIAL, MOMENT
from frames.elements.laws import ElementLaws
from frames.elements.slab.plate import Plate
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.notice_log import NoticeLog
from stiffness.inputs.notices import notice_of
from stiffness.response import tensors
from stiffness.response.limit_checks import passed_bending_limits
from stiffness.response.plate_law import yield_shares
from stiffness.sections.reinforcement import FACES, SIGNS

_MISSED = 1.05
"""A principal moment counts as missed if it is this many times what the strips test."""
_OWN_SHARE = 0.25
"""A strip has a hinge if at least this share of the yielding is in its own bars."""
_MISSED_CRACKS = notice_of(
    "missed-slab-cracks",
    "the slab's principal moment cracks it further than these strips, which crack alone, can see, so "
    'deflections are too low; use slab = "plate", which takes crossing strips with no axial force, tendon or '
    "surveyed crack",
)


def slab_notices(laws: ElementLaws, forces: Array) -> NoticeLog:
    """The notices of the slab strips under the `forces` at all stations. Their places are members."""
    log = NoticeLog()
    if laws.plate is not None:
        _check_bars(log, laws.plate, forces)
    _check_missed_cracks(log, laws, forces)
    return log


def plate_hinges(plate: Plate, forces: Array, side: int) -> tuple[Indices, Array]:
    """The yielded stations of one face, with moment divided by strength, plastic curvature, and its limit."""
    face = plate.faces[side]
    limits = [group.laws.bending.limits(FACES[side], np.zeros(1)) for group in plate.groups]
    known = [one for one in limits if one is not None]
    if len(known) < len(limits):
        return plate.index[:0], np.zeros((3, 0))
    curves, own = face.curves, face.strips[0]
    reserve = np.concatenate([one.ultimate_moment for one in known]) / (
        curves.first_yield * curves.cracking_moment
    )
    capacity = np.concatenate([np.maximum(one.ultimate_curvature - one.yield_curvature, 0) for one in known])

    level = plate.levels(*plate.take(forces))[side]
    overloads, axis = tensors.principal(face.overload(level))
    shares = yield_shares(overloads, axis)
    utilisation = overloads[0] / np.prod(np.maximum(reserve[face.strips], 1) ** shares, axis=0)
    plastic = face.from_yield(level)[0] * (curves.cracking_moment / curves.EI)[own]
    hinged = shares[0] >= _OWN_SHARE
    return plate.index[hinged], np.array([utilisation, plastic, capacity[own]])[:, hinged]


def _check_bars(log: NoticeLog, plate: Plate, forces: Array) -> None:
    """Each strip's bars are judged as a beam's, under the bending that would stress them as much."""
    station_member = plate.crossings.elements.station_member
    for name, face, level in zip(FACES, plate.faces, plate.levels(*plate.take(forces)), strict=True):
        principal = tensors.largest(level)
        bar_level = face.bar_levels(level)[0]
        bar_level = np.where(principal > 1, bar_level, np.minimum(bar_level, principal))
        for number, (group, own) in enumerate(plate.parts()):
            opening = bar_level[own] * face.curves.cracking_moment[number]
            at_stations = passed_bending_limits(group.laws, name, opening, 0 * opening, bar_level[own] > 1)
            log.extend(at_stations, station_member[group.index])


def _check_missed_cracks(log: NoticeLog, laws: ElementLaws, forces: Array) -> None:
    crossings = laws.crossings
    if crossings is None:
        return
    alone = [
        group for group in laws.groups if crossings.width[laws.elements.stations.element[group.index[0]]]
    ]
    if not alone:
        return
    if laws.prestress is not None:
        crossings = crossings.with_prestress(laws.prestress)
    across, axial_across = crossings.forces_across(forces)
    for group in alone:
        own = group.own(forces)
        width = crossings.width[laws.elements.stations.element[group.index]]
        moments = crossings.moments(own, across[group.index], group.index) * width
        for face in FACES:
            level = SIGNS[face] * moments / group.laws.cracking_moments[face]
            level[0] = group.laws.stress_level(face, moments[0], own[AXIAL])
            level[1] = group.laws.stress_level(face, moments[1], axial_across[group.index] * width)
            tested = np.maximum(group.laws.stress_level(face, own[MOMENT], own[AXIAL]), level[1])
            ratio = tensors.largest(level) / np.maximum(tested, 1)
            if (missed := ratio > _MISSED).any():
                members = laws.elements.station_member[group.index[missed]]
                log.add(_MISSED_CRACKS, members, ratio[missed])
