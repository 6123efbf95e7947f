"""Running a live model that opens no session, as the plugins written for release 0.1.0 do.

Such a model takes only an EI and a GJ for each element, so it is solved in place with secant stiffness.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np

from frames.analysis.analyser import Analyser
from frames.analysis.result_assembly import assemble
from frames.analysis.run_recording import record_of
from frames.checks.run_record import RunRecord
from frames.elements.elements import MOMENT, TORQUE
from frames.elements.laws import ElementLaws
from frames.elements.matrix_stacks import prism_flexibility, prism_stiffness
from frames.elements.stage import Age
from frames.elements.state import LinearLaw, Solution, StationState
from frames.elements.state_determination import StateDetermination
from frames.elements.stations import Quadrature
from frames.elements.tangent import Tangent
from frames.loop.newton import Problem
from frames.loop.system import System
from frames.model.loads import Combination
from frames.model.model import Analysis
from frames.results.result import Plan, Result
from frames.solvers.live import LiveLayout, LiveModel, LiveNodes
from frames.systems.live.elements import intervals, live_elements
from frames.systems.live.session_system import finite_forces
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError
from stiffness.inputs.notice_log import NoticeLog
from stiffness.inputs.notices import notice_of

_NOTABLE_WORK_RATIO = 1.01
"""A slab is warned of if the forces would do more than this multiple of their work on it as a plate."""


def run_secant(live: LiveModel, analysis: Analysis, plan: Plan) -> tuple[Result, RunRecord]:
    """Analyse the load that the model holds. The model is left with the stiffness of the last solve."""
    layout = live.layout
    if layout.combinations or layout.traffic:
        raise InputError("a live model needs a session to run them", "combinations")
    analyser = SecantAnalyser(SecantSystem(live), analysis)
    outcomes = {"total": analyser.run()}
    result = assemble(layout.solver, analyser, outcomes, plan, [])
    return result, record_of(analyser.laws, {"total": Combination({})}, outcomes)


class SecantSystem(System):
    """A live model whose elements take their secant stiffness in place of the tangent."""

    _span_moment: Array
    """At each station, the moment from the span loads alone, N m."""

    def __init__(self, live: LiveModel) -> None:
        self._live, exact = live, live.layout.exact
        has_one_EI = np.ones(len(live.layout.lengths), dtype=bool) if exact is None else ~exact
        stations = _equal_stations(live.layout)
        self.elements = live_elements(live.layout, stations, has_one_EI)
        self._positions = stations.position[: stations.offsets[1]]

    def solve_prisms(self, stiffness: Array) -> Solution:
        return self._solve(stiffness, None)

    def flexibility(self, determination: StateDetermination, tangent: Tangent) -> Array:
        return prism_flexibility(determination.secant_stiffness(tangent.forces), self.elements.length)

    def solve(self, law: LinearLaw) -> Solution:
        stiffness = prism_stiffness(law.flexibility, self.elements.length)
        exact = self._live.layout.exact
        if exact is None:
            return self._solve(stiffness, None)
        from_span_loads = self.elements.stations.end_integrals(self._span_moment) / stiffness[MOMENT]
        return self._solve(stiffness, (law.initial[:2] - from_span_loads) * exact)

    def nodes(self) -> LiveNodes:
        nodes = self._live.nodes()
        return replace(nodes, reactions=nodes.reactions[self.elements.supported])

    def _solve(self, stiffness: Array, imposed_rotations: Array | None) -> Solution:
        elements, stations = self.elements, self.elements.stations
        self._live.set_stiffness(stiffness[MOMENT], stiffness[TORQUE])
        self.solves += 1
        self._live.solve(None if imposed_rotations is None else imposed_rotations.T)
        forces = finite_forces(self._live.forces(self._positions))
        self._span_moment = forces[MOMENT] - stations.interpolate(forces[MOMENT, stations.ends])
        deformations = elements.deformations(forces[:2] / stations.spread(stiffness))
        if imposed_rotations is not None:
            deformations[:2] += imposed_rotations
        return Solution(forces, deformations)


class SecantAnalyser(Analyser):
    """An analyser whose slab strips crack alone: a plate twists under no torque, which no secant gives."""

    def __init__(self, system: SecantSystem, analysis: Analysis) -> None:
        super().__init__(system, replace(analysis, slab="strips"))
        self._wants_plate = analysis.slab == "plate"

    @cached_property
    def _plate_laws(self) -> ElementLaws:
        return self.laws.build(Age(), plate=True)

    def _notices(self, problem: Problem, stations: StationState, nodes: LiveNodes) -> NoticeLog:
        notices = super()._notices(problem, stations, nodes)
        if not self._wants_plate or (plate := self._plate_laws.plate) is None:
            return notices
        elements = self._system.elements

        def work(strains: Array) -> Array:
            return np.asarray((stations.forces[:2] * strains).sum(axis=0) @ elements.stations.weight)

        work_as_strips = work(stations.strains)
        work_as_plate = work(self._plate_laws.strains(stations.forces))
        if work_as_plate > _NOTABLE_WORK_RATIO * work_as_strips:
            text = (
                "this live model takes no imposed twist, so its slab strips crack alone; as a plate, it "
                f"would deflect up to {work_as_plate / work_as_strips - 1:.0%} more"
            )
            notices.add(notice_of("plate-as-strips", text), elements.station_member[plate.index])
        return notices


def _equal_stations(layout: LiveLayout) -> Quadrature:
    """Stations at the same positions in every element, which is how such a model gives its forces."""
    count = len(layout.lengths)
    elements = np.arange(count)
    most_intervals = intervals(layout, elements, layout.lengths).max()
    bounds = np.tile([0.0, 1.0], (count, 1))
    return Quadrature.of_pieces(elements, bounds, np.full(count, most_intervals), layout.lengths)
