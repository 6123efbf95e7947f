"""Warnings about a converged state."""

import numpy as np

from frames.checks.slab_warnings import slab_notices
from frames.elements.elements import MOMENT, SHEAR
from frames.elements.laws import ElementLaws
from frames.elements.state import StationState
from stiffness.inputs.arrays import Array
from stiffness.inputs.notice_log import NoticeLog
from stiffness.inputs.notices import notice_of
from stiffness.response.limit_checks import passed_limits

_LARGE_ROTATION = 0.1
_COARSE = 0.01
"""On random grillages, the largest force is typically out by about half of this estimate."""


def state_notices(laws: ElementLaws, state: StationState, displacements: Array) -> NoticeLog:
    """The notices of a converged state, whose places are members."""
    log = NoticeLog()
    elements = laws.elements
    for group in laws.groups:
        shear = group.own(state.forces)[SHEAR]
        at_stations = passed_limits(group.laws, *group.take(state.forces), group.history, shear=shear)
        log.extend(at_stations, elements.station_member[group.index])
    log.extend(slab_notices(laws, state.forces))
    _check_rotations(log, laws, state, displacements)
    if elements.uniform is not None:
        _check_division(log, laws, state)
    return log


def _check_rotations(log: NoticeLog, laws: ElementLaws, state: StationState, displacements: Array) -> None:
    elements, stations = laws.elements, laws.elements.stations
    inner = np.flatnonzero(~stations.opens_piece)
    run = elements.station_x[inner] - elements.station_x[inner - 1]
    slope = np.zeros(len(stations))
    slope[inner] = np.abs(state.uz[inner] - state.uz[inner - 1]) / run
    at_nodes = np.abs(displacements[:, 1:]).max(axis=1)[elements.nodes].max(axis=1)
    ratio = np.maximum(slope, stations.spread(at_nodes)) / _LARGE_ROTATION
    if ratio.max() > 1:
        text = (
            f"rotations pass {_LARGE_ROTATION} rad, where small-deflection theory no longer holds; "
            "check the supports, and the loads' units"
        )
        log.add_exceeded(notice_of("large-rotation", text), elements.station_member, ratio)


def _check_division(log: NoticeLog, laws: ElementLaws, state: StationState) -> None:
    """The error of one EI is the work of the end rotations that it gets wrong, over all the strain energy."""
    elements, stations = laws.elements, laws.elements.stations
    moment, curvature = state.forces[MOMENT], state.strains[MOMENT]
    first, second = stations.end_integrals(curvature - laws.curvature_taken(moment, curvature))
    highest = np.maximum.reduceat(moment, stations.ends[0])
    lowest = np.minimum.reduceat(moment, stations.ends[0])
    turn = np.abs(first + second) * np.maximum(highest, -lowest)
    shift = np.abs(second - first) / 2 * (highest - lowest)
    energy = np.abs(state.forces[:2] * state.strains).sum(axis=0) @ stations.weight
    error = (turn + shift) / (energy or 1)
    if error.sum() >= _COARSE:
        text = (
            "EI changes much within single elements, and this live model gives each only one, which may cost "
            f"about {error.sum():.0%} of the forces and deflections: use shorter elements"
        )
        log.add(notice_of("coarse-division", text), elements.member[error > 0.1 * error.max()])
