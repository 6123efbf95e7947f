"""The force method's line search. It finds one plastic hinge a step, but never runs away with a mechanism."""

import numpy as np
from scipy.optimize import brentq

from frames.elements.state import Solution
from frames.elements.state_determination import StateDetermination

_FURTHEST = 64


def least_energy(law: StateDetermination, start: Solution, target: Solution) -> float:
    """The share of the way from `start` to `target` at which the complementary energy is least.

    There, the laws' deformations less the compatible ones do no work on the change of the forces. Where the
    energy does not fall along the way at all, the answer is the whole step.
    """
    change = law.laws.elements.basic_forces(target.forces - start.forces)
    unit = np.abs(change * (target.deformations - start.deformations)).sum() + 1e-300

    def slope(share: float) -> float:
        trial = start.towards(target, share)
        incompatibility = law.moved_to(trial.forces).deformations - trial.deformations
        # Along a plateau the work grows exponentially; its logarithm keeps the chords useful.
        return float(np.arcsinh(np.sum(change * incompatibility) / unit))

    low, high = 0.0, 1.0
    if slope(low) >= 0:
        return high
    while slope(high) < 0:
        if high >= _FURTHEST:
            return high
        low, high = high, 4 * high
    return float(brentq(slope, low, high, xtol=1e-9, rtol=1e-3, disp=False))
