"""The limits that members pass in a traffic's envelope, beyond those that its full solves have found."""

from frames.checks.member_warnings import check_yield_at_age, section_limits
from frames.elements.laws import ElementLaws
from stiffness.inputs.arrays import Array
from stiffness.inputs.notice_log import NoticeLog

_FORCE_BOUNDS = slice(0, 6)
"""The rows of `bound_forces` for moment, torque and shear."""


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
        log.extend(section_limits(laws, extreme))
        if is_long_term:
            check_yield_at_age(log, aged, extreme)
    return log
