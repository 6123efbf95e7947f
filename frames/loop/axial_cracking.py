"""The loop with a fourth basic force, the axial one, for elements whose axial stiffness cracks.

In a cracked web the axial force changes the curvature as much as the moment does, so the two must be found
together. The steps are those of `iterate`, with (elements, 4, 4) tangents.
"""

from collections import deque
from dataclasses import dataclass

import numpy as np

from frames.elements.axial_laws import AxialLaws
from frames.elements.elements import AXIAL, MOMENT
from frames.elements.laws import KINDS
from frames.elements.state import LinearLaw, Solution
from frames.elements.state_determination import StateDetermination
from frames.elements.tangent import Tangent
from frames.loop.anderson import MEMORY, least_squares
from frames.loop.local_step import LawPoint, local_step
from frames.loop.newton import Iteration
from frames.loop.residual import residual
from frames.loop.system import AxialSystem
from stiffness.inputs.arrays import Array

_STEP = 1e-6
_TRACE = 1e-7
"""An axial strain too small to matter."""
_HALVINGS, _GAPS = 4, 3


@dataclass(frozen=True, eq=False)
class _State:
    """A solve, or a mix of solves."""

    solution: Solution
    forces: Array
    """(elements, 4): the basic forces, and the mean axial force."""
    deformations: Array
    """(elements, 4), with the elongation last."""

    @classmethod
    def last(cls, system: AxialSystem, solution: Solution) -> "_State":
        elements = system.elements
        axial = elements.stations.integral(solution.forces[AXIAL]) / elements.length
        forces = np.vstack([elements.basic_forces(solution.forces), axial])
        return cls(solution, forces.T, np.vstack([solution.deformations, system.elongation]).T)

    @classmethod
    def mixed(cls, states: "list[_State]", shares: Array) -> "_State":
        """The `shares` add up to 1, so the mix carries the same load."""
        columns = zip(*((one.solution.forces, one.forces, one.deformations) for one in states), strict=True)
        stations, forces, deformations = (np.tensordot(shares, np.array(values), 1) for values in columns)
        return cls(Solution(stations, deformations.T[:3]), forces, deformations)


@dataclass(frozen=True, eq=False)
class _Point:
    """Where the local step from `state` meets the laws, at the same axial force."""

    state: _State
    bending: LawPoint
    elongation: Array
    gap: float


def axial_residual(system: AxialSystem, axial: AxialLaws, solution: Solution) -> Array:
    """Of each element in the system's last solve: the error of its elongation, divided by its law's."""
    by_law = axial.elongations(solution.forces)
    error = np.abs(by_law - system.elongation) / (np.abs(by_law) + _TRACE * system.elements.length)
    return np.where(axial.share > 0, error, 0)


def iterate_stretching(
    system: AxialSystem, axial: AxialLaws, first: Solution, tolerance: float, limit: int
) -> Iteration:
    """As `iterate`. `first` must be the system's last solve."""
    states = deque([_State.last(system, first)], maxlen=MEMORY)
    target, points = states[0], deque[_Point](maxlen=_GAPS)
    residuals: list[float] = []
    while True:
        solution = states[-1].solution
        errors = residual(StateDetermination.about(axial.laws, solution.forces), solution.deformations)
        errors[MOMENT] = np.maximum(errors[MOMENT], axial_residual(system, axial, solution))
        residuals.append(float(errors.max()))
        if residuals[-1] <= tolerance or len(residuals) >= limit:
            return Iteration(solution, errors, tuple(residuals))

        points.append(_line_search(axial, target, points))
        tangent = _Tangent(system, axial, points[-1])
        states.append(_State.last(system, tangent.solve(tangent.nearest(list(states)))))
        target = tangent.nearest(list(states))


def _line_search(axial: AxialLaws, target: _State, earlier: "deque[_Point]") -> _Point:
    """Halve a step that ends further from the laws than the last few did."""
    point = _local_step(axial, target)
    for _ in range(_HALVINGS if earlier else 0):
        if point.gap < max(one.gap for one in earlier):
            break
        point = _local_step(axial, _State.mixed([earlier[-1].state, point.state], np.full(2, 0.5)))
    return point


def _local_step(axial: AxialLaws, state: _State) -> _Point:
    bending = local_step(StateDetermination.about(axial.laws, state.solution.forces), state.solution)
    elongation = axial.elongation(bending.law.forces_under(bending.forces), bending.law.selection)
    # In energy, as the gap in bending is, with a stiffness of the order of a cracked one.
    stiffness = 0.05 * axial.EA / axial.laws.elements.length
    stretch = np.sum(stiffness * (elongation - state.deformations[:, 3]) ** 2)
    return _Point(state, bending, elongation, float(np.sqrt(bending.gap**2 + stretch)))


class _Tangent:
    """The laws made linear about a point, and the prisms that the system takes for them."""

    def __init__(self, system: AxialSystem, axial: AxialLaws, point: _Point) -> None:
        bending, tension = point.bending, point.state.forces[:, 3]
        self._system = system
        self._forces: Array = np.vstack([bending.forces, tension]).T
        self._deformations = np.vstack([bending.deformations, point.elongation]).T

        tangent = Tangent.at(bending.law, bending.forces, bending.deformations).limited(1.0)
        self._flexibility = np.zeros((len(tension), 4, 4))
        self._flexibility[:, :3, :3] = np.moveaxis(tangent.flexibility, 2, 0)
        self._add_axial_terms(axial, point)
        self._neighbours = tangent.slab_coupling

        # A secant EA needs no imposed elongation in the end, which would upset a P-delta element.
        self._EA = axial.secant_EA(tension, point.elongation)
        self._prisms: Array = np.zeros_like(self._flexibility)
        self._prisms[:, :3, :3] = np.moveaxis(system.flexibility(bending.law, tangent), 2, 0)
        self._prisms[:, 3, 3] = system.elements.length / self._EA
        self._falling = np.asarray(np.linalg.inv(self._flexibility + self._prisms), dtype=float)

    def nearest(self, states: list[_State]) -> _State:
        """The mix of solves whose distance from the tangent is least, in energy."""
        if len(states) == 1:
            return states[0]
        size = np.sqrt(np.diagonal(self._prisms, axis1=1, axis2=2))
        misses = np.array([(size * self._correction(state)).ravel() for state in states])
        shares = least_squares(misses[:-1] - misses[-1], -misses[-1])
        return _State.mixed(states, np.append(shares, 1 - shares.sum()))

    def solve(self, near: _State) -> Solution:
        """With prisms that meet the tangent where a falling line from `near` does."""
        move = _times(self._prisms, self._correction(near))
        on_tangent = near.deformations - move
        initial = on_tangent - _times(self._prisms, near.forces) - move
        law = LinearLaw(np.moveaxis(self._prisms[:, :3, :3], 0, 2), initial.T[:3])
        return self._system.solve_stretched(law, self._EA, initial[:, 3])

    def _response(self, forces: Array) -> Array:
        response = self._deformations + _times(self._flexibility, forces - self._forces)
        if self._neighbours is not None:
            response[:, :3] += self._neighbours.response(forces.T[:3] - self._neighbours.forces).T
        return response

    def _correction(self, state: _State) -> Array:
        """The change of the forces along the falling line from `state` to the tangent."""
        return _times(self._falling, state.deformations - self._response(state.forces))

    def _add_axial_terms(self, axial: AxialLaws, point: _Point) -> None:
        """The last row and the last column, by finite differences."""
        bending, flexibility = point.bending, self._flexibility
        law, selection, length = bending.law, bending.law.selection, self._system.elements.length
        step = _STEP * np.abs(bending.forces[:2]).max(axis=0) + 1e-2 * law.laws.negligible_basic_force
        for end in range(2):
            nudged = bending.forces.copy()
            nudged[end] += step
            moved = axial.elongation(law.forces_under(nudged), selection)
            flexibility[:, 3, end] = (moved - point.elongation) / step

        step = _STEP * np.abs(self._forces[:, 3]) + 1e-12 * axial.EA
        pulled = law.forces_under(bending.forces)
        pulled[AXIAL] += step[selection.owner]
        strains = law.strains_under(pulled, KINDS)
        moved = law.integrated(pulled, strains, KINDS)
        flexibility[:, :3, 3] = ((moved - bending.deformations) / step).T
        slope = (axial.elongation(pulled, selection) - point.elongation) / step
        flexibility[:, 3, 3] = np.maximum(slope, length / axial.EA)


def _times(blocks: Array, vectors: Array) -> Array:
    return np.asarray(np.einsum("eij,ej->ei", blocks, vectors))
