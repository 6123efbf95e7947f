"""The local step: from a solve, back to each element's law along a falling line.

On a plateau, such as yield or diagonal cracking, the force of a solve says nothing of the state, and the
deformation says all. Where a structure is determinate it is the other way round. A falling line uses both.
"""

from dataclasses import dataclass

import numpy as np

from frames.elements.elements import MOMENT, TORQUE
from frames.elements.matrix_stacks import inverse, prism_flexibility, times
from frames.elements.state import Solution
from frames.elements.state_determination import BASIC_ROWS, StateDetermination
from frames.loop.root_finding import find_roots
from stiffness.inputs.arrays import Array, Indices

_SLOPE = 0.2
"""The falling line's stiffness k, divided by the uncracked stiffness: about that of a cracked section.

It is fixed, so that the gap means the same in every step and the line search can compare them.
"""
_PRECISION = 1e-2
_SETTLED = 0.1
"""The second search in bending leaves alone an element whose miss is under this share of its first move."""


@dataclass(frozen=True, eq=False)
class LawPoint:
    """Where the falling lines from a solution meet the laws."""

    solution: Solution
    law: StateDetermination
    forces: Array
    """(3, elements): basic forces."""
    deformations: Array
    gap: float
    """The distance from the solution, as the root of an energy."""


def local_step(law: StateDetermination, solution: Solution) -> LawPoint:
    """Find q with q - q* = -k (f(q) - e*), where (q*, e*) is the `solution` and `law` is about it.

    Bending is found first, and then torsion under the new moments.
    """
    step = _Step(law, solution.deformations)
    step.search(MOMENT)
    step.search(MOMENT, _SETTLED)
    step.refresh(TORQUE)
    step.search(TORQUE)
    if law.laws.torque_affects_curvature:
        step.refresh(MOMENT)
    change = step.forces - law.basic_forces
    gap = np.sqrt(np.sum(change * times(step.flexibility, change)))
    return LawPoint(solution, law, step.forces, step.deformations, float(gap))


class _Step:
    """Holds a point on every element's law, and moves it towards the falling line."""

    def __init__(self, law: StateDetermination, compatible: Array) -> None:
        self._law, self._compatible = law, compatible
        self.forces, self.deformations = law.basic_forces.copy(), law.deformations.copy()
        laws = law.laws
        self.flexibility = prism_flexibility(_SLOPE * laws.uncracked_prisms, laws.elements.length)
        """1/k."""
        self._stiffness = inverse(self.flexibility)

    def refresh(self, kind: int) -> None:
        """Find one kind of deformation again, where the other kind of force has moved."""
        other = BASIC_ROWS[TORQUE if kind == MOMENT else MOMENT]
        moved = np.flatnonzero((self.forces[other] != self._law.basic_forces[other]).any(axis=0))
        if len(moved):
            found = self._law.part(moved).deformations_under(self.forces[:, moved], [kind])
            self.deformations[BASIC_ROWS[kind], moved] = found

    def search(self, kind: int, enough: float = 0.0) -> None:
        """Move the forces along their miss, until the miss that is left does no work on that direction.

        An element stays whose miss is under `enough` times the way that it has come.
        """
        law, rows = self._law, BASIC_ROWS[kind]
        come = (self.forces - law.basic_forces)[rows]
        miss = times(self._stiffness[rows, rows], (self._compatible - self.deformations)[rows]) - come
        size = np.abs(self.forces[rows]).max(axis=0) + law.laws.negligible_basic_force
        reach = np.abs(miss).max(axis=0)
        off = np.flatnonzero(reach > np.maximum(1e-9 * size, enough * np.abs(come).max(axis=0)))
        if not len(off):
            return
        direction, forces, deformations = miss[:, off], self.forces[:, off], self.deformations[rows, off]
        work = np.sum(direction * times(self.flexibility[rows, rows, off], direction), axis=0)
        scale = np.minimum(size[off] / reach[off], 1e3)

        def overshoot(share: Array, active: Indices) -> Array:
            index, trial = off[active], forces[:, active]
            trial[rows] += share * direction[:, active]
            found = law.part(index).deformations_under(trial, [kind])
            self.forces[:, index], self.deformations[rows, index] = trial, found
            gained = np.sum(direction[:, active] * (found - deformations[:, active]), axis=0) / work[active]
            # Along a plateau the deformation grows exponentially; its logarithm keeps the chords useful.
            return np.asarray(np.arcsinh((share + gained - 1) / scale[active]))

        # The first guess takes the law as its secant.
        resisted = np.abs(times(self._stiffness[rows, rows, off], deformations)).max(axis=0) / size[off]
        at_zero = np.arcsinh(-1 / scale)
        find_roots(overshoot, at_zero, 1 / (1 + resisted), _PRECISION * np.minimum(-at_zero, 1))
