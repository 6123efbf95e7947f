"""A live model that has no session, as the loop sees it."""

from dataclasses import replace

import numpy as np

from frames.elements.elements import MOMENT, TORQUE
from frames.elements.matrix_stacks import prism_flexibility, prism_stiffness
from frames.elements.state import LinearLaw, Solution
from frames.elements.state_determination import StateDetermination
from frames.elements.stations import Quadrature
from frames.elements.tangent import Tangent
from frames.loop.system import System
from frames.solvers.errors import SolverError
from frames.solvers.live import LiveLayout, LiveModel, LiveNodes
from frames.systems.live.elements import intervals, live_elements
from stiffness.inputs.arrays import Array


class SecantSystem(System):
    """The model is solved with secant stiffness, which is what it is left with."""

    def __init__(self, live: LiveModel) -> None:
        self._live, exact = live, live.layout.exact
        uniform = np.ones(len(live.layout.lengths), dtype=bool) if exact is None else ~exact
        self.elements = live_elements(live.layout, _stations(live.layout), uniform)
        stations = self.elements.stations
        self._positions = stations.position[: stations.offsets[1]]

    def solve_prisms(self, stiffness: Array) -> Solution:
        return self._solve(stiffness, None)

    def flexibility(self, law: StateDetermination, tangent: Tangent) -> Array:
        return prism_flexibility(law.secant_stiffness(tangent.forces), self.elements.length)

    def solve(self, law: LinearLaw) -> Solution:
        stiffness = prism_stiffness(law.flexibility, self.elements.length)
        exact = self._live.layout.exact
        if exact is None:
            return self._solve(stiffness, None)
        span = self.elements.stations.end_integrals(self._span_moment) / stiffness[MOMENT]
        return self._solve(stiffness, (law.initial[:2] - span) * exact)

    def _solve(self, stiffness: Array, rotations: Array | None) -> Solution:
        elements, stations = self.elements, self.elements.stations
        self._live.set_stiffness(stiffness[MOMENT], stiffness[TORQUE])
        self.solves += 1
        self._live.solve(None if rotations is None else rotations.T)
        found = self._live.forces(self._positions)
        forces = np.array([found.moment, found.torque, found.shear, found.axial]).reshape(4, -1)
        if not np.isfinite(forces).all():
            raise SolverError("the live model gave forces that are not finite")
        self._span_moment = forces[MOMENT] - stations.interpolate(forces[MOMENT, stations.ends])
        deformations = elements.deformations(forces[:2] / stations.spread(stiffness))
        if rotations is not None:
            deformations[:2] += rotations
        return Solution(forces, deformations)

    def nodes(self) -> LiveNodes:
        nodes = self._live.nodes()
        return replace(nodes, reactions=nodes.reactions[self.elements.supported])


def _stations(layout: LiveLayout) -> Quadrature:
    """At the same positions in every element."""
    count = len(layout.lengths)
    elements = np.arange(count)
    most = intervals(layout, elements, layout.lengths).max()
    bounds = np.tile([0.0, 1.0], (count, 1))
    return Quadrature.of_pieces(elements, bounds, np.full(count, most), layout.lengths)
