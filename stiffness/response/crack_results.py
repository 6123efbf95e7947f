"""The heights of the cracks at each station, and how the torque passes the worst crack."""

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.response.crack_history import History
from stiffness.response.section_laws import SectionLaws
from stiffness.sections.reinforcement import FACES


def crack_values(
    laws: SectionLaws, moment: Array, torque: Array, axial: Array, history: History | None = None
) -> Array:
    """The crack heights and the torsion check at each station, as (5, stations).

    The rows are the crack height from the bottom face and from the top one, in m, and then the three fields
    of `TorsionCheck` at the crack with the highest utilisation.

    Args:
        laws: The section's laws.
        moment: The moment at each station, sagging positive, N m.
        torque: The torque at each station, N m.
        axial: The axial force at each station, tension positive, N.
        history: The cracks that earlier loads have left.
    """
    values = np.zeros((5, len(moment)))
    heights, checks = values[:2], values[2:]
    utilisation = checks[0]
    for index, cracks in laws.cracks(moment, axial, history, torque=torque):
        side = FACES.index(cracks.face)
        heights[side, index] = np.maximum(heights[side, index], cracks.height)
        if check := laws.torsion.check(np.abs(torque[index]), cracks):
            governs = check.use >= utilisation[index]
            at_these_cracks = np.array([check.use, check.dowel_share, check.dowel_force])
            checks[:, index] = np.where(governs, at_these_cracks, checks[:, index])
    return values
