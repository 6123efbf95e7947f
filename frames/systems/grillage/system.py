"""A divided model in a solver."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frames.elements.elements import AXIAL, MOMENT, SHEAR, TORQUE
from frames.elements.matrix_stacks import inverse, prism_flexibility, prism_stiffness, times
from frames.elements.state import LinearLaw, Solution
from frames.elements.state_determination import StateDetermination
from frames.elements.tangent import Tangent
from frames.loop.system import System
from frames.model.model import Model
from frames.solvers.contract import GridSession, Solver
from frames.solvers.errors import SolverError
from frames.solvers.live import LiveNodes
from frames.systems.grillage.division import divide
from frames.systems.grillage.lifting_supports import Pivoting
from frames.systems.grillage.nodal_loads import Loader, Loading
from frames.systems.grillage.releases import Releases
from frames.systems.grillage.rigid_body_modes import Kinematics
from frames.systems.grillage.supports import Supports
from frames.systems.grillage.unit_responses import unit_responses
from frames.systems.grillage.uplift import Uplift
from stiffness.inputs.arrays import Array, Mask

_ROUND_OFF = 1e-7
"""A pull or a gap under this share of the largest reaction or deflection is none."""


@dataclass(frozen=True, eq=False)
class _Problem:
    """The elements in one linear solve."""

    flexibility: Array
    held: Array
    """(3, elements): basic forces at no deformation, beyond the span loads' fixed-end forces."""
    prisms: Array | None
    """(2, elements): EI and GJ, unless the solver is to be given general blocks."""


class GridSystem(System):
    """It holds a session of the solver until it is closed.

    A solve is linear: only `in_contact` and `lift` change which supports are lifted.
    """

    def __init__(self, model: Model, solver: Solver) -> None:
        self.elements = divide(model)
        self.loader = Loader(model, self.elements)
        self._solver = solver
        self._supports = Supports(model, self.elements)
        self._releases = Releases.of(model, self.elements)
        self._uplift = Uplift(model)
        if self._releases.any:
            self._kinematics.check()
        self._open(np.zeros(len(model.supports), dtype=bool))

    def close(self) -> None:
        self._session.close()

    def load(self, loading: Loading) -> None:
        self._loading = loading
        self._solved = False
        self.settlement = float(np.abs(loading.settlement).max())

    def lift(self, supports: frozenset[int]) -> None:
        """Go back to a set that `lifted` has held."""
        if supports != self.lifted:
            self._session.close()
            self._open(np.isin(np.arange(len(self._lifted)), list(supports)))

    def solve_prisms(self, stiffness: Array) -> Solution:
        elements, loading = self.elements, self._loading
        if not self._solved:
            # The stations miss the kink under a wheel, and find rotations in a span whose ends are held.
            # Counted in every solve's deformations, they leave the uncracked one exact.
            rotations = elements.stations.end_integrals(loading.moment) / stiffness[MOMENT]
            twist = elements.stations.integral(loading.torque) / stiffness[TORQUE]
            self._quadrature_error = np.vstack([rotations, twist])
            self._stubs = self._supports.stub_stiffness(stiffness)
        self._solved = True
        flexibility = prism_flexibility(stiffness, elements.length)
        return self._solve(_Problem(flexibility, np.zeros((3, stiffness.shape[1])), stiffness))

    def flexibility(self, law: StateDetermination, tangent: Tangent) -> Array:
        if self._session.takes_blocks:
            return tangent.flexibility
        length = self.elements.length
        return prism_flexibility(prism_stiffness(tangent.flexibility, length), length)

    def solve(self, law: LinearLaw) -> Solution:
        # Like a span load, an initial deformation reaches the solver as the forces that hold the ends still.
        held = times(inverse(law.flexibility), self._quadrature_error - law.initial)
        held -= self.loader.fixed_end_forces(self._loading)
        blocks = self._session.takes_blocks
        prisms = None if blocks else prism_stiffness(law.flexibility, self.elements.length)
        return self._solve(_Problem(law.flexibility, held, prisms))

    def in_contact(self, solution: Solution) -> Solution:
        supports = self._supports
        if not supports.lifts.any():
            return solution
        pivoting = Pivoting(self._kinematics, supports.names)
        while True:
            nodes = self.nodes()
            pulls = -nodes.reactions[:, 0]
            gaps = (nodes.displacements[:, 0] + self._loading.settlement)[supports.nodes]
            pulling = pulls > _ROUND_OFF * max(np.abs(pulls).max(), self._settlement_trace)
            sunk = gaps < -_ROUND_OFF * np.abs(nodes.displacements[:, 0]).max()
            wrong = np.where(self._lifted, sunk, supports.lifts & pulling)
            if not wrong.any():
                return solution
            lifted = pivoting.next(self._lifted, wrong, pulls, gaps)
            self.lift(frozenset(np.flatnonzero(lifted).tolist()))
            solution = self._solve(self._problem)

    def pulls(self, nodes: LiveNodes) -> dict[str, float]:
        return self._uplift.pulls(nodes.reactions[:, 0])

    def unit_responses(self, stiffness: Array) -> Array:
        """To a unit load on each degree of freedom, with (2, elements) EI and GJ and no support lifted."""
        grid = self._supports.grid(np.zeros_like(self._lifted), self._releases.moment)
        stubs = self._supports.stub_stiffness(stiffness)
        GJ = np.where(self._releases.basic[2], 0, stiffness[TORQUE])
        return unit_responses(self.elements, grid, np.hstack([[stiffness[MOMENT], GJ], [0 * stubs, stubs]]))

    def nodes(self) -> LiveNodes:
        loader, loading, supported = self.loader, self._loading, self.elements.supported
        displacements = self._session.displacements()[: len(self.elements.coordinates)].copy()
        displacements[:, 0] -= self._imposed
        movements = displacements[supported]
        movements[:, 0] += loading.settlement[supported]
        unbalanced = loader.basic_actions(self._added) - loading.nodal
        reactions = self._supports.reactions(unbalanced[supported], movements, self._lifted)

        total = loader.resultant(self.elements.coordinates[supported], reactions) + loading.resultant
        levers = [1, loader.reach, loader.reach]
        size = loading.size
        # Prestress and shrinkage are no loads, but the forces that would hold them leave round-off.
        size += 1e-3 * float(np.abs(self._problem.held / self.elements.length).max())
        if self._settlement_trace:
            size += np.abs(reactions / levers).sum() + self._settlement_trace
        imbalance = float(np.abs(total / levers).max() / (size or 1))
        totals = float(-loading.resultant[0]), float(reactions[:, 0].sum())
        return LiveNodes(displacements, reactions, imbalance, *totals)

    @cached_property
    def _kinematics(self) -> Kinematics:
        return Kinematics(self.elements, self._supports, self._releases)

    def _open(self, lifted: Mask) -> None:
        hinges = self._releases.moment if self._releases.moment.any() else None
        if hinges is not None and not self._solver.takes_hinges:
            member = self.elements.member_names[self.elements.member[hinges.any(axis=1).argmax()]]
            raise SolverError(
                f"the solver {self._solver.name} cannot release a moment, as members.{member}.release asks; "
                'use solver = "scipy" or "opensees"'
            )
        self._grid = self._supports.grid(lifted, hinges)
        self._session: GridSession = self._solver.open(self._grid)
        self._lifted = lifted
        self.lifted = frozenset(np.flatnonzero(lifted).tolist())

    def _solve(self, problem: _Problem) -> Solution:
        elements, loading = self.elements, self._loading
        self._problem = problem
        plain = problem.prisms is not None and not self._releases.any and not loading.settlement.any()
        stiffness = None if plain else inverse(problem.flexibility)
        held, nodal = self._settled(stiffness, problem.held)
        if stiffness is not None and self._releases.any:
            cancelling = self._releases.cancelling(elements, loading)
            stiffness, held = self._releases.condensed(stiffness, held, cancelling)
        self._set_stiffness(problem.prisms, stiffness)

        loads = np.zeros(self._grid.fixed.shape)
        loads[: len(nodal)] = nodal - self.loader.basic_actions(held)
        self._supports.unload(loads)
        self._session.set_loads(loads)
        self.solves += 1
        self._session.solve()
        elastic = self._session.end_forces()[: len(elements.length)].T
        if not np.isfinite(elastic).all():
            raise SolverError("the solver gave forces that are not finite")

        self._added = elastic + held
        forces = np.empty((4, len(elements.stations)))
        forces[:AXIAL] = elements.station_forces(self._added)
        forces[MOMENT] += loading.moment
        forces[TORQUE] += loading.torque
        forces[SHEAR] += loading.shear
        forces[AXIAL] = elements.stations.spread(elements.axial)
        deformations = times(problem.flexibility, elastic + (held - problem.held))
        return Solution(forces, deformations + self._quadrature_error)

    def _settled(self, stiffness: Array | None, held: Array) -> tuple[Array, Array]:
        """`held` and the nodal loads, with settlement.

        At a fixed support it turns the chords of the elements there. Under a spring it is a force.
        """
        elements, loading = self.elements, self._loading
        count = len(elements.coordinates)
        self._imposed = loading.settlement * self._grid.fixed[:count, 0]
        self._settlement_trace = 0.0
        if stiffness is None or not loading.settlement.any():
            return held, loading.nodal
        first, second = self._imposed[elements.nodes.T]
        chord = (first - second) / elements.length
        settling = times(stiffness, np.array([chord, -chord, 0 * chord]))
        nodal = loading.nodal.copy()
        on_springs = self._grid.springs[:count, 0] * loading.settlement
        nodal[:, 0] -= on_springs
        # Even where settlement causes no force, these leave round-off in the reactions.
        largest = max(np.abs(settling / elements.length).max(), np.abs(on_springs).max())
        self._settlement_trace = 1e-5 * float(largest)
        return held + settling, nodal

    def _set_stiffness(self, prisms: Array | None, stiffness: Array | None) -> None:
        """Of the elements, and then of the supports' stubs."""
        if prisms is not None:
            EI, GJ = prisms
            GJ = np.where(self._releases.basic[2], 0, GJ)
            self._session.set_stiffness(np.append(EI, 0 * self._stubs), np.append(GJ, self._stubs))
            return
        assert stiffness is not None
        stubs = np.zeros((len(self._stubs), 3, 3))
        stubs[:, 2, 2] = self._stubs
        self._session.set_blocks(np.concatenate([np.moveaxis(stiffness, 2, 0), stubs]))
