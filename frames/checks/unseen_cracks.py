"""Cracks that a run's numbers leave out: diagonal ones, and any under a bending law that never cracks.

They are found from the forces and the sections, so no choice of law or setting can hide them.
"""

from collections.abc import Iterator

import numpy as np

from frames.checks.measurement import state_of
from frames.checks.notice_places import in_members
from frames.elements.elements import AXIAL, MOMENT, SHEAR, TORQUE
from frames.elements.laws import ElementLaws
from frames.results.envelope import EFFECTS, envelope_arrays
from frames.results.patterns import states_by_pattern
from frames.results.result import Result
from frames.results.state import arrays
from stiffness.inputs.arrays import Array
from stiffness.inputs.notice_log import NoticeLog
from stiffness.inputs.notices import Notice, notice_of
from stiffness.response.interaction import Interaction
from stiffness.sections.reinforcement import FACES, SIGNS
from stiffness.sections.section import cracking_moment

_DIAGONAL_CRACKS = notice_of(
    "diagonal-cracks",
    "torque and shear open diagonal cracks, whose width and steel stress are not computed; enlarge the "
    "section, or check its stirrups by hand and choose the other spans with `on`",
)
_CRACKS_IGNORED = notice_of(
    "cracks-ignored",
    "the section cracks, but the bending law keeps its uncracked stiffness; use a law that cracks, such as "
    'bending = "ec2"',
)


def unseen_crack_notices(
    result: Result, name: str, laws: ElementLaws, *, bending_cracks: bool
) -> list[Notice]:
    """The notices of such cracks under one combination or traffic, each with its members.

    Args:
        result: The run's result.
        name: The name of the combination or the traffic.
        laws: The short-term laws, with its tendons.
        bending_cracks: Whether the bending law loses stiffness where a section cracks.
    """
    log = NoticeLog()
    for forces in force_sets(result, name, laws):
        _log_diagonal_cracks(log, laws, forces)
        if not bending_cracks:
            _log_normal_cracks(log, laws, forces)
    names = list(result.plan.members)
    return [in_members(notice, [names[i] for i in members]) for notice, members in log.sized()]


def force_sets(result: Result, name: str, laws: ElementLaws) -> Iterator[Array]:
    """The (4, all stations) forces of each pattern of a combination, or at each bound of a traffic.

    A station that results do not list has NaN, which passes no limit.
    """
    stations = arrays(state_of(result, name)).stations
    if name in result.traffic:
        bounds = envelope_arrays(result.traffic[name].cracked).values
        effects = [dict(zip(EFFECTS, bound, strict=True)) for bound in bounds]
    else:
        patterns = [arrays(state).stations for state in states_by_pattern(result.combinations[name]).values()]
        effects = [{effect: getattr(pattern, effect) for effect in EFFECTS} for pattern in patterns]
    shown = laws.elements.shown
    for together in effects:
        forces = np.full((4, len(shown)), np.nan)
        forces[MOMENT, shown] = together["moment"]
        forces[TORQUE, shown] = together["torque"]
        forces[SHEAR, shown] = together["shear"]
        forces[AXIAL, shown] = stations.axial
        yield forces


def _log_diagonal_cracks(log: NoticeLog, laws: ElementLaws, forces: Array) -> None:
    for group in laws.groups:
        section = group.laws.section
        # A slab's twisting moment opens cracks in its faces, whose width is computed.
        if section.shape.kind == "slab":
            continue
        on_concrete = group.concrete_forces(forces)
        interaction = Interaction(section, group.laws.torsion)
        level = interaction.diagonal_level(on_concrete[TORQUE], on_concrete[AXIAL], on_concrete[SHEAR])
        log.add_exceeded(_DIAGONAL_CRACKS, laws.elements.station_member[group.index], level)


def _log_normal_cracks(log: NoticeLog, laws: ElementLaws, forces: Array) -> None:
    for group in laws.all_groups:
        moment, _, axial = group.moment_torque_axial(forces)
        for face in FACES:
            is_cracked = SIGNS[face] * moment > cracking_moment(group.laws.section, face, axial)
            log.add(_CRACKS_IGNORED, laws.elements.station_member[group.index[is_cracked]])
