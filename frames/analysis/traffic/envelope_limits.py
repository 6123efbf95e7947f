"""The limits that members pass in a traffic's envelope, beyond those that its full solves have found."""

from frames.analysis.analyser import Analyser, Outcome
from frames.checks.slab_warnings import slab_notices
from frames.elements.laws import ElementLaws
from frames.results.state import arrays
from stiffness.inputs.arrays import Array
from stiffness.inputs.notice_log import NoticeLog
from stiffness.response.limit_checks import passed_limits

_FORCE_BOUNDS = slice(0, 6)
"""The rows of `bound_forces` for moment, torque and shear."""
_YIELD_CODES = ("steel-stress", "tendon-stress")


def limits_at_bounds(laws: ElementLaws, aged: ElementLaws, forces: Array) -> NoticeLog:
    """The limits that a load model's envelope passes. The places are members.

    Args:
        laws: The short-term laws, under which the traffic acts.
        aged: The laws at the age of the permanent load, which give the stresses in the steel.
        forces: The `bound_forces`.
    """
    log = NoticeLog()
    is_long_term = any(group.laws.long_term for group in aged.all_groups)
    for extreme in forces[_FORCE_BOUNDS]:
        log.extend(_limits(laws, extreme))
        if is_long_term:
            _add_yield(log, aged, extreme)
    return log


def add_yield_at_age(analyser: Analyser, outcome: Outcome) -> None:
    """Add to a position's notices any yield that its stresses show, if it stands on a sustained load.

    The position is solved with short-term laws, but its stresses are the higher ones of crept sections.
    """
    stage = outcome.stage
    if stage.long_term_strains is None:
        return
    aged = analyser.laws.at(stage.age, stage.cases)
    stations = arrays(outcome.result).stations
    assert stations.steel_stress is not None
    least_fy = min(group.laws.section.steel.fy for group in aged.all_groups)
    if aged.prestress is not None or stations.steel_stress.max() > least_fy:
        _add_yield(outcome.notices, aged.after(stage.history), outcome.cracked.forces)


def _add_yield(log: NoticeLog, laws: ElementLaws, forces: Array) -> None:
    for notice, members, ratios in _limits(laws, forces).entries():
        if notice.code in _YIELD_CODES:
            log.add(notice, members, ratios)


def _limits(laws: ElementLaws, forces: Array) -> NoticeLog:
    """The limits that the sections pass under (4, stations) `forces`. The places are members."""
    log = NoticeLog()
    for group in laws.groups:
        moment, torque, shear, axial = group.concrete_forces(forces)
        at_stations = passed_limits(group.laws, moment, torque, axial, group.history, shear=shear)
        log.extend(at_stations, laws.elements.station_member[group.index])
    log.extend(slab_notices(laws, forces))
    return log
