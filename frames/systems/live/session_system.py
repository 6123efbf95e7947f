"""A user's live model, as the loop sees it."""

from dataclasses import replace

import numpy as np

from frames.elements.elements import AXIAL, MOMENT, TORQUE
from frames.elements.matrix_stacks import prism_flexibility, prism_stiffness
from frames.elements.state import LinearLaw, Solution
from frames.elements.state_determination import StateDetermination
from frames.elements.tangent import Tangent
from frames.loop.system import AxialSystem
from frames.solvers.errors import SolverError
from frames.solvers.live import LiveLayout, LiveNodes, LiveSession
from frames.systems.live.elements import live_elements, offset_ends, stations_between
from stiffness.inputs.arrays import Array

_ASIDE = 1e-10
"""A station at a point load is read this share of its element's length to its own side of the load."""


class LiveSystem(AxialSystem):
    """Each element is the prism nearest to its tangent, and takes the rest of its law as imposed strain."""

    def __init__(self, layout: LiveLayout, session: LiveSession) -> None:
        if layout.EA is None:
            raise SolverError("a live model that opens a session must give EA in its layout")
        self._layout, self._session, self.EA = layout, session, layout.EA
        stations = stations_between(layout, *session.breaks())
        self.elements = live_elements(layout, stations)
        side = stations.opens_piece.astype(float) - np.roll(stations.opens_piece, -1)
        side[stations.ends] = 0
        self._positions = stations.position + _ASIDE * side

    def solve_prisms(self, stiffness: Array) -> Solution:
        """A third row of `stiffness` is EA."""
        stiffness = np.vstack([stiffness, self.EA])[:3]
        return self._solve(stiffness, np.zeros((4, len(self.EA))))

    def flexibility(self, law: StateDetermination, tangent: Tangent) -> Array:
        length = self.elements.length
        return prism_flexibility(prism_stiffness(tangent.flexibility, length), length)

    def solve(self, law: LinearLaw) -> Solution:
        return self.solve_stretched(law, self.EA, np.zeros(len(self.EA)))

    def solve_stretched(self, law: LinearLaw, EA: Array, elongation: Array) -> Solution:
        stiffness = prism_stiffness(law.flexibility, self.elements.length)
        # The law counts what the span loads deform, and so does the model.
        from_span_loads = self._span_actions / stiffness[[MOMENT, MOMENT, TORQUE]]
        imposed = np.vstack([law.initial - from_span_loads, elongation])
        return self._solve(np.vstack([stiffness, EA]), imposed)

    def nodes(self) -> LiveNodes:
        nodes = self._session.nodes()
        element, end, offset = offset_ends(self._layout)
        uz, rx, ry = nodes.displacements[self._layout.elements[element, end]].T
        at_offsets = np.column_stack([uz + rx * offset[:, 1] - ry * offset[:, 0], rx, ry])
        displacements = np.vstack([nodes.displacements, at_offsets])
        return replace(nodes, displacements=displacements, reactions=nodes.reactions[self.elements.supported])

    def _solve(self, stiffness: Array, imposed: Array) -> Solution:
        elements, stations = self.elements, self.elements.stations
        self.solves += 1
        self._session.solve(stiffness.T, imposed.T)
        found = self._session.forces(stations.element, self._positions)
        forces = np.array([found.moment, found.torque, found.shear, found.axial])
        if not np.isfinite(forces).all():
            raise SolverError("the live model gave forces that are not finite")
        from_ends = elements.station_forces(elements.basic_forces(forces))
        self._span_actions = elements.deformations(forces[:2] - from_ends[:2])
        self.elongation = stations.integral(forces[AXIAL]) / stiffness[2] + imposed[3]
        deformations = elements.deformations(forces[:2] / stations.spread(stiffness[:2]))
        return Solution(forces, deformations + imposed[:3])
