"""One load on one structure, from the uncracked solve to a judged result."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from frames.analysis.secondary_forces import secondary_forces, solve_uncracked
from frames.analysis.station_results.members import collect
from frames.checks.failure import check_torsion_path, failure
from frames.checks.member_warnings import state_notices
from frames.elements.laws import ElementLaws
from frames.elements.stage import Age, LongTermStrains, Stage
from frames.elements.state import Solution, StationState
from frames.elements.tendons import Prestress
from frames.loop.anderson import AndersonAcceleration
from frames.loop.contact import iterate_in_contact
from frames.loop.newton import Iteration
from frames.loop.system import ContactError, System
from frames.model.model import Analysis
from frames.results.combination import CombinationResult, Failure, SectionAgeing
from frames.results.state import State
from frames.solvers.errors import SolverError
from frames.solvers.live import LiveNodes
from stiffness.inputs.arrays import Array
from stiffness.inputs.notice_log import NoticeLog
from stiffness.providers.registry import bending_provider, torsion_provider
from stiffness.response.crack_history import History
from stiffness.response.section_laws import SectionLaws
from stiffness.sections.cracks import Crack
from stiffness.sections.creep_and_shrinkage import notional_size
from stiffness.sections.section import Section

_BALANCE = 1e-5


@dataclass(frozen=True, eq=False)
class Outcome:
    result: CombinationResult
    notices: NoticeLog
    """The notices of the cracked state, whose places are members."""
    pulls: Mapping[str, float]
    """The forces of the supports that pull down, by name, N."""
    history: History
    """For a later load that should find these cracks."""
    correction: Array
    """From the first solve to the last, for a similar load to start from."""
    stage: Stage
    """What this load found."""
    cracked: StationState
    uncracked: StationState


class Analyser:
    def __init__(self, system: System, analysis: Analysis) -> None:
        self._system, self._analysis = system, analysis
        self.bending = bending_provider(analysis.bending)
        self.torsion = torsion_provider(analysis.torsion)
        self._laws: dict[Age | None, ElementLaws] = {}
        self._prestressed: dict[tuple[Age | None, tuple[float, ...]], ElementLaws] = {}
        self._secondary: Array = np.zeros(0)

    def run(
        self,
        stage: Stage | None = None,
        subspace: AndersonAcceleration | None = None,
        correction: Array | None = None,
        tolerance: float | None = None,
    ) -> Outcome | Failure:
        """Analyse the system under the load that it holds now, at a `stage`; by default as it was built.

        In a series of similar loads, pass all the same `subspace`, and each the last one's `correction`.
        A `tolerance` takes the place of the analysis's own.
        """
        system, analysis = self._system, self._analysis
        tolerance = tolerance or analysis.tolerance
        stage, before = stage or Stage(), system.solves
        aged = self.laws_at(stage.age, stage.cases).after(stage.history)
        laws = uncracked_laws = aged
        if stage.long_term_strains is not None:
            short_term = self.laws_at(None, stage.cases).after(stage.history)
            laws = short_term.with_added_strains(stage.long_term_strains.cracked)
            uncracked_laws = short_term.with_added_strains(stage.long_term_strains.uncracked)

        try:
            first, nodes = self._solve_uncracked(uncracked_laws), system.nodes()
        except ContactError as error:
            return Failure(str(error), system.solves - before, ())
        elastic = uncracked_laws.state(first.forces, nodes.displacements, cracked=False)
        check_torsion_path(laws, elastic, nodes.displacements, system.settlement)
        uncracked = State(collect(uncracked_laws, elastic, _balanced(nodes), cracked=False))
        limit = analysis.max_solves - (uncracked_laws.initial_strains is not None)
        if analysis.start == "cracked":
            first, limit = system.solve_prisms(laws.cracked_prisms()), limit - 1

        subspace = subspace or AndersonAcceleration(system.elements)
        guess = first if correction is None else first.shifted(system.elements, correction)
        try:
            iteration = self._iterate(laws, subspace, first, guess, tolerance, limit)
        except ContactError as error:
            return Failure(str(error), system.solves - before, ())
        forces, residuals, nodes = iteration.solution.forces, iteration.residuals, system.nodes()
        solves = system.solves - before
        if not residuals[-1] <= tolerance:
            return Failure(self._stalled(laws, iteration, solves), solves, residuals)
        state = laws.state(forces, nodes.displacements, cracked=True)
        check_torsion_path(laws, state, nodes.displacements, system.settlement)
        if reason := failure(laws, forces):
            return Failure(reason, solves, residuals)
        cracked = collect(laws, state, _balanced(nodes), cracked=True, aged=aged)
        result = CombinationResult(
            cracked,
            uncracked,
            solves,
            residuals,
            nodes.imbalance,
            *_ageing(stage.age, aged),
            total_load=nodes.total_load,
            total_reaction=nodes.total_reaction,
        )
        notices, pulls = state_notices(laws, state, nodes.displacements), system.pulls(nodes)
        correction = iteration.solution.since(first, system.elements)
        return Outcome(result, notices, pulls, laws.remember(forces), correction, stage, state, elastic)

    def sustained(self, outcome: Outcome) -> Stage:
        """The stage that a short-term load finds once the load of `outcome` has been sustained."""
        age, cases = outcome.stage.age, outcome.stage.cases
        if not any(group.laws.long_term for group in self._plain_laws(age).all_groups):
            return Stage(age, outcome.history, cases=cases)
        short_term = self.laws_at(None, cases).after(outcome.history)
        frozen = LongTermStrains(
            cracked=outcome.cracked.strains - short_term.strains(outcome.cracked.forces),
            uncracked=outcome.uncracked.strains - short_term.uncracked_strains(outcome.uncracked.forces),
        )
        return Stage(age, outcome.history, frozen, cases)

    def stress_tendons(self) -> None:
        """Find the secondary forces. Call it first of all, with no load on the system."""
        tendons = self._system.elements.tendons
        if tendons is not None:
            self._secondary = secondary_forces(self._system, self._plain_laws(None), tendons)

    def laws_at(self, age: Age | None, cases: Mapping[str, float] | None = None) -> ElementLaws:
        """With the tendons of a combination's `cases`. None is short-term, whatever the concrete's creep."""
        tendons = self._system.elements.tendons
        if tendons is None or cases is None:
            return self._plain_laws(age)
        factors = tendons.factors(cases)
        if (age, factors) not in self._prestressed:
            secondary = np.tensordot(factors, self._secondary, 1)
            prestress = Prestress(tendons.factored(np.array(factors)), secondary)
            self._prestressed[age, factors] = self._plain_laws(age).with_prestress(prestress)
        return self._prestressed[age, factors]

    def _iterate(
        self,
        laws: ElementLaws,
        subspace: AndersonAcceleration,
        first: Solution,
        guess: Solution,
        tolerance: float,
        limit: int,
    ) -> Iteration:
        return iterate_in_contact(self._system, laws, subspace, first, guess, tolerance, limit)

    def _solve_uncracked(self, laws: ElementLaws) -> Solution:
        system, analysis = self._system, self._analysis
        first = system.in_contact(solve_uncracked(system, laws))
        if laws.prestress is None:
            return first
        # Bonded steel changes EI along an element, so it is no prism.
        settings = analysis.tolerance, analysis.max_solves
        linear, subspace = laws.without_cracks(), AndersonAcceleration(system.elements)
        return iterate_in_contact(system, linear, subspace, first, first, *settings).solution

    def _plain_laws(self, age: Age | None) -> ElementLaws:
        if age not in self._laws:
            laws_of, plate = partial(self._section_laws, age), self._analysis.slab == "plate"
            self._laws[age] = ElementLaws.build(self._system.elements, laws_of, plate=plate)
        return self._laws[age]

    def _section_laws(self, age: Age | None, section: Section, surveyed: tuple[Crack, ...]) -> SectionLaws:
        return SectionLaws.build(
            section.with_creep(0),
            self.bending,
            self.torsion,
            formation=self._analysis.crack_formation,
            surveyed=surveyed,
            interaction=self._analysis.interaction,
            creep=age.creep_of(section) if age else 0.0,
            shrinkage=age.shrinkage_of(section) if age else 0.0,
            multiplier=age.multiplier if age else 0.0,
        )

    def _stalled(self, laws: ElementLaws, iteration: Iteration, solves: int) -> str:
        change = iteration.residual
        kind, element = np.unravel_index(change.argmax(), change.shape)
        name = laws.elements.member_names[laws.elements.member[element]]
        reason = (
            f"not converged after {solves} solves: the residual is {change.max():.1e} against a tolerance of "
            f"{self._analysis.tolerance:g}, largest in {('EI', 'GJ')[kind]} of member {name}; raise "
            "analysis.max_solves, or check whether the load can be carried"
        )
        suspect = failure(laws, iteration.solution.forces)
        return f"{reason}. In the last solve, {suspect}" if suspect else reason


def _ageing(age: Age, laws: ElementLaws) -> tuple[float, float, float, tuple[SectionAgeing, ...]]:
    """Creep, shrinkage, the multiplier, and the sections' own values, as a result shows them."""
    creeps = {group.laws.section.concrete.creep for group in laws.all_groups}
    if age.days is None and creeps <= {age.creep}:
        return age.creep, age.shrinkage, age.multiplier, ()
    sections = dict.fromkeys(
        SectionAgeing(
            one.section.name, notional_size(one.section.shape), one.section.concrete.creep, one.shrinkage
        )
        for one in (group.laws for group in laws.all_groups)
    )
    creep = max((one.creep for one in sections), default=0.0)
    shrinkage = max((one.shrinkage for one in sections), default=0.0)
    return creep, shrinkage, age.multiplier, tuple(sections)


def _balanced(nodes: LiveNodes) -> LiveNodes:
    if not nodes.imbalance <= _BALANCE:
        raise SolverError(
            f"the reactions miss the loads by {nodes.imbalance:.1e} of them, so the solve cannot be "
            "trusted; look for very short members, or stiffnesses that differ by many orders of magnitude"
        )
    return nodes
