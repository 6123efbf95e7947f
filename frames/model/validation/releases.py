"""Releases that leave a member free to spin about its chord, however its nodes are held."""

import math

from frames.model.arcs import Arc
from frames.model.members import Release
from frames.model.validation.values import Errors
from stiffness.inputs.errors import InputError

_LEAST_ANGLE_DEGREES = 1
"""An end force whose axis is this close to square to the chord does not count as stopping the spin.

It would have to be over 57 times the loads' moment about the chord.
"""


def check_spin(release: Release, line: Arc) -> Errors:
    """Refuse a member whose ends keep no force that has a component about its chord.

    The tangent at either end makes half the sweep with the chord. So a straight member needs a torque, a
    half circle needs a moment, and any other arc is held by either.
    """
    keeps_torque = "torque" not in release.start or "torque" not in release.end
    keeps_moment = "moment" not in release.start or "moment" not in release.end
    least_component = math.sin(math.radians(_LEAST_ANGLE_DEGREES)) * (1 - 1e-9)
    if keeps_torque and abs(math.cos(line.sweep / 2)) >= least_component:
        return
    if keeps_moment and abs(math.sin(line.sweep / 2)) >= least_component:
        return

    if keeps_torque:
        yield InputError(
            "mechanism: with its moment released at both ends a half circle is free to spin about the line "
            "through its ends; keep the moment at one end"
        )
        return
    reason = ""
    if line.sweep and keeps_moment:
        least_sweep = 2 * _LEAST_ANGLE_DEGREES
        reason = (
            f", since its arc turns through {math.degrees(abs(line.sweep)):.4g} degrees, and end moments "
            f"hold only an arc of {least_sweep} to {360 - least_sweep} degrees"
        )
    yield InputError(
        f"mechanism: with its torque released at both ends the member is free to spin{reason}; "
        "release it at one end, which leaves it only the torque of its own loads"
    )
