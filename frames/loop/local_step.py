"""The local step: state determination from a solve, along a line of slope -k in each element.

On a plateau, such as yield or diagonal cracking, the force of a solve says nothing of the state, and the
deformation says all. Where a structure is determinate it is the other way round. A falling line uses both.
"""

from dataclasses import dataclass, replace

import numpy as np

from frames.elements.elements import AXIAL, MOMENT, TORQUE
from frames.elements.matrix_stacks import inverse, prism_flexibility, times
from frames.elements.state import Solution, mean_axial_force
from frames.elements.state_determination import BASIC_ROWS, StateDetermination
from frames.loop.root_finding import find_roots
from stiffness.inputs.arrays import Array, Indices

_LINE_STIFFNESS_SHARE = 0.2
"""The line's stiffness k, divided by the uncracked stiffness: about that of a cracked section.

It is fixed, so that the gap means the same in every step and the line search can compare them.
"""
_AXIAL_STIFFNESS_SHARE = 0.05
"""The share of the uncracked EA that turns an error of elongation into energy: about a cracked section's."""
_ROOT_TOLERANCE = 1e-2
"""A search ends when this share of the force residual is left."""
_ROUND_OFF_SHARE = 1e-9
"""A force residual below this share of the force needs no search."""
_SETTLED_SHARE = 0.1
"""The second search in bending skips an element whose residual is under this share of its first move."""


@dataclass(frozen=True, eq=False)
class LawPoint:
    """The point on every element's law that the local step reaches from a solution."""

    solution: Solution
    determination: StateDetermination
    """The state determination about the solution."""
    forces: Array
    """(3 or 4, elements): the basic forces at the point."""
    deformations: Array
    """(3 or 4, elements): the deformations that the laws give for these forces."""
    gap: float
    """The distance from the solution to the point, as the root of an energy."""


def local_step(determination: StateDetermination, solution: Solution) -> LawPoint:
    """Find q with q - q* = -k (f(q) - e*), where (q*, e*) is the `solution` and `determination` is about it.

    Bending is found first, and then torsion under the new moments. The axial force stays as it is.
    """
    trial = _TrialPoint(determination, solution.deformations[:AXIAL])
    trial.search(MOMENT)
    trial.search(MOMENT, _SETTLED_SHARE)
    trial.update_deformations(TORQUE)
    trial.search(TORQUE)
    if determination.laws.torque_affects_curvature:
        trial.update_deformations(MOMENT)
    force_change = trial.forces - determination.basic_forces
    gap = np.sqrt(np.sum(force_change * times(trial.line_flexibility, force_change)))
    point = LawPoint(solution, determination, trial.forces, trial.deformations, float(gap))
    return point if determination.axial is None else _with_axial_force(point, determination.axial.EA)


def _with_axial_force(point: LawPoint, EA: Array) -> LawPoint:
    """Add the fourth basic force to a point. The error of the elongation there widens the gap."""
    solution, elements = point.solution, point.determination.laws.elements
    elongation = point.determination.elongation_under(point.forces)
    stiffness = _AXIAL_STIFFNESS_SHARE * EA / elements.length
    axial_energy = np.sum(stiffness * (elongation - solution.deformations[AXIAL]) ** 2)
    return replace(
        point,
        forces=np.vstack([point.forces, mean_axial_force(elements, solution.forces)]),
        deformations=np.vstack([point.deformations, elongation]),
        gap=float(np.sqrt(point.gap**2 + axial_energy)),
    )


class _TrialPoint:
    """A point on every element's law, which is moved in place towards the line of slope -k."""

    def __init__(self, determination: StateDetermination, compatible_deformations: Array) -> None:
        self._determination, self._compatible = determination, compatible_deformations
        self.forces = determination.basic_forces.copy()
        self.deformations = determination.deformations.copy()
        laws = determination.laws
        line_prisms = _LINE_STIFFNESS_SHARE * laws.uncracked_prisms
        self.line_flexibility = prism_flexibility(line_prisms, laws.elements.length)
        self._line_stiffness = inverse(self.line_flexibility)

    def update_deformations(self, kind: int) -> None:
        """Find one kind of deformation again, in the elements where the other kind of force has changed."""
        other_rows = BASIC_ROWS[TORQUE if kind == MOMENT else MOMENT]
        has_changed = self.forces[other_rows] != self._determination.basic_forces[other_rows]
        changed = np.flatnonzero(has_changed.any(axis=0))
        if len(changed):
            deformations = self._determination.part(changed).deformations_under(
                self.forces[:, changed], [kind]
            )
            self.deformations[BASIC_ROWS[kind], changed] = deformations

    def search(self, kind: int, settled_share: float = 0.0) -> None:
        """Search along the force residual in bending or in torsion, in the elements that are off the line.

        An element is skipped if its residual is under `settled_share` of the change of its forces so far.
        """
        rows = BASIC_ROWS[kind]
        force_change = (self.forces - self._determination.basic_forces)[rows]
        incompatibility = (self._compatible - self.deformations)[rows]
        residual = times(self._line_stiffness[rows, rows], incompatibility) - force_change

        force_size = np.abs(self.forces[rows]).max(axis=0) + self._determination.laws.negligible_basic_force
        tolerance = np.maximum(
            _ROUND_OFF_SHARE * force_size, settled_share * np.abs(force_change).max(axis=0)
        )
        off_line = np.flatnonzero(np.abs(residual).max(axis=0) > tolerance)
        if len(off_line):
            self._move_along(residual[:, off_line], kind, off_line, force_size[off_line])

    def _move_along(self, direction: Array, kind: int, elements: Indices, force_size: Array) -> None:
        """Move the forces of some `elements` until the residual that is left does no work on `direction`."""
        rows = BASIC_ROWS[kind]
        start_forces, start_deformations = self.forces[:, elements], self.deformations[rows, elements]
        line_work = np.sum(direction * times(self.line_flexibility[rows, rows, elements], direction), axis=0)
        scale = np.minimum(force_size / np.abs(direction).max(axis=0), 1e3)

        def overshoot(share: Array, active: Indices) -> Array:
            """Move the `active` elements by a `share` of the direction, and say how far past the line."""
            moving, forces = elements[active], start_forces[:, active]
            forces[rows] += share * direction[:, active]
            deformations = self._determination.part(moving).deformations_under(forces, [kind])
            self.forces[:, moving], self.deformations[rows, moving] = forces, deformations
            law_work = np.sum(direction[:, active] * (deformations - start_deformations[:, active]), axis=0)
            past_line = share + law_work / line_work[active] - 1
            # Along a plateau the deformation grows exponentially; its logarithm keeps the chords useful.
            return np.asarray(np.arcsinh(past_line / scale[active]))

        # The first guess takes the law as its secant.
        line_forces = times(self._line_stiffness[rows, rows, elements], start_deformations)
        line_over_secant = np.abs(line_forces).max(axis=0) / force_size
        at_zero = np.arcsinh(-1 / scale)
        tolerance = _ROOT_TOLERANCE * np.minimum(-at_zero, 1)
        find_roots(overshoot, at_zero, 1 / (1 + line_over_secant), tolerance)
