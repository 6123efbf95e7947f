"""A live model's session as a `System`: linear laws become stiffnesses and imposed deformations."""

from dataclasses import replace

import numpy as np

from frames.elements.elements import AXIAL, MOMENT, TORQUE
from frames.elements.matrix_stacks import prism_flexibility, prism_stiffness
from frames.elements.state import LinearLaw, Solution
from frames.elements.state_determination import StateDetermination
from frames.elements.tangent import Tangent
from frames.loop.system import AxialSystem
from frames.solvers.errors import SolverError
from frames.solvers.live import Forces, LiveLayout, LiveNodes, LiveSession
from frames.systems.live.elements import live_elements, offset_ends, stations_between
from stiffness.inputs.arrays import Array

_READING_OFFSET = 1e-10
"""A station at a point load is read this share of its element's length to its own side of the load."""


class LiveSystem(AxialSystem):
    """Each element is the prism nearest to its tangent, and takes the rest of its law as imposed strain."""

    _span_load_integrals: Array
    """(3, elements): the deformations from the span loads alone, if EI and GJ were 1."""
    _elongation: Array
    """Each element's elongation in the last solve, m."""

    def __init__(self, layout: LiveLayout, session: LiveSession) -> None:
        if layout.EA is None:
            raise SolverError("a live model that opens a session must give EA in its layout")
        self._layout, self._session, self.EA = layout, session, layout.EA
        stations = stations_between(layout, *session.breaks())
        self.elements = live_elements(layout, stations)
        closes_piece = np.roll(stations.opens_piece, -1)
        side = stations.opens_piece.astype(float) - closes_piece
        side[stations.ends] = 0
        self._reading_positions = stations.position + _READING_OFFSET * side

    def solve_prisms(self, stiffness: Array) -> Solution:
        """Solve with (2, elements) values of EI and GJ, or with EA too as a third row."""
        with_EA = np.vstack([stiffness, self.EA])[:3]
        return self._solve(with_EA, np.zeros((4, len(self.EA))))

    def flexibility(self, determination: StateDetermination, tangent: Tangent) -> Array:
        length = self.elements.length
        prisms = prism_flexibility(prism_stiffness(tangent.flexibility, length), length)
        if determination.axial is None:
            return prisms
        # A secant EA needs no imposed elongation in the end, which would upset a P-delta element.
        EA = determination.axial.secant_EA(tangent.forces[AXIAL], tangent.deformations[AXIAL])
        flexibility = np.zeros_like(tangent.flexibility)
        flexibility[:AXIAL, :AXIAL] = prisms
        flexibility[AXIAL, AXIAL] = length / EA
        return flexibility

    def solve(self, law: LinearLaw) -> Solution:
        length = self.elements.length
        stiffness = prism_stiffness(law.flexibility, length)
        # The law counts what the span loads deform, and so does the model.
        from_span_loads = self._span_load_integrals / stiffness[[MOMENT, MOMENT, TORQUE]]
        imposed = np.zeros((4, len(length)))
        imposed[: len(law.initial)] = law.initial
        imposed[:AXIAL] -= from_span_loads
        if len(law.initial) == 3:
            return self._solve(np.vstack([stiffness, self.EA]), imposed)
        EA = length / law.flexibility[AXIAL, AXIAL]
        return self.with_elongation(self._solve(np.vstack([stiffness, EA]), imposed))

    def with_elongation(self, last_solve: Solution) -> Solution:
        return Solution(last_solve.forces, np.vstack([last_solve.deformations, self._elongation]))

    def nodes(self) -> LiveNodes:
        nodes = self._session.nodes()
        element, end, offset = offset_ends(self._layout)
        uz, rx, ry = nodes.displacements[self._layout.elements[element, end]].T
        uz_at_offsets = uz + rx * offset[:, 1] - ry * offset[:, 0]
        displacements = np.vstack([nodes.displacements, np.column_stack([uz_at_offsets, rx, ry])])
        return replace(nodes, displacements=displacements, reactions=nodes.reactions[self.elements.supported])

    def sideways_moments(self) -> Array | None:
        """The last solve's moment about the vertical axis at each station, N m; None if it is not known."""
        moments = self._session.sideways_moments(self.elements.stations.element, self._reading_positions)
        if moments is not None and not np.isfinite(moments).all():
            raise SolverError("the live model gave sideways moments that are not finite")
        return moments

    def _solve(self, stiffness: Array, imposed: Array) -> Solution:
        """Solve with (3, elements) values of EI, GJ and EA, and (4, elements) `imposed` deformations."""
        elements, stations = self.elements, self.elements.stations
        self.solves += 1
        self._session.solve(stiffness.T, imposed.T)
        forces = finite_forces(self._session.forces(stations.element, self._reading_positions))

        from_basic_forces = elements.station_forces(elements.basic_forces(forces))
        self._span_load_integrals = elements.deformations(forces[:2] - from_basic_forces[:2])
        EI_and_GJ, EA = stiffness[:2], stiffness[2]
        self._elongation = stations.integral(forces[AXIAL]) / EA + imposed[AXIAL]
        elastic_deformations = elements.deformations(forces[:2] / stations.spread(EI_and_GJ))
        return Solution(forces, elastic_deformations + imposed[:AXIAL])


def finite_forces(forces: Forces) -> Array:
    """The forces that a live model gave, as a (4, stations) array. `SolverError` if any is not finite."""
    rows = np.array([forces.moment, forces.torque, forces.shear, forces.axial]).reshape(4, -1)
    if not np.isfinite(rows).all():
        raise SolverError("the live model gave forces that are not finite")
    return rows
