"""The line search of the force method, to the least complementary energy.

It finds only one plastic hinge in each step, but does not diverge near a mechanism.
"""

import numpy as np
from scipy.optimize import brentq

from frames.elements.state import Solution
from frames.elements.state_determination import StateDetermination

_LONGEST_STEP = 64
"""The search goes no further than this multiple of the Newton step."""


def least_energy(determination: StateDetermination, start: Solution, target: Solution) -> float:
    """The share of the way from `start` to `target` at which the complementary energy is least.

    There, the laws' deformations less the compatible ones do no work on the change of the forces. Where the
    energy does not fall along the way at all, the answer is the whole step.
    """
    force_change = determination.laws.elements.basic_forces(target.forces - start.forces)
    deformation_change = target.deformations - start.deformations
    work_scale = np.abs(force_change * deformation_change).sum() + 1e-300

    def energy_slope(share: float) -> float:
        trial = start.towards(target, share)
        incompatibility = determination.moved_to(trial.forces).deformations - trial.deformations
        work = np.sum(force_change * incompatibility)
        # Along a plateau the work grows exponentially; its logarithm keeps the chords useful.
        return float(np.arcsinh(work / work_scale))

    low, high = 0.0, 1.0
    if energy_slope(low) >= 0:
        return high
    while energy_slope(high) < 0:
        if high >= _LONGEST_STEP:
            return high
        low, high = high, 4 * high
    return float(brentq(energy_slope, low, high, xtol=1e-9, rtol=1e-3, disp=False))
