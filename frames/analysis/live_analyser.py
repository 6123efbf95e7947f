"""One load on a live model: with a session, whose axial stiffness may crack too, or without one."""

from dataclasses import replace
from functools import partial
from weakref import WeakKeyDictionary

import numpy as np

from frames.analysis.analyser import Analyser, Outcome
from frames.checks.composite_warnings import composite_notices
from frames.elements.axial_laws import AxialLaws
from frames.elements.elements import AXIAL, MOMENT, TORQUE
from frames.elements.laws import ElementLaws
from frames.elements.stage import Age, LongTermStrains, Stage
from frames.elements.state import Solution
from frames.loop.anderson import AndersonAcceleration
from frames.loop.axial_cracking import axial_residual, iterate_stretching
from frames.loop.newton import Iteration
from frames.loop.system import AxialSystem, System
from frames.model.model import Analysis
from frames.results.combination import Failure
from frames.results.state import arrays
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.notices import notice_of


class LiveAnalyser(Analyser):
    def __init__(self, system: AxialSystem, analysis: Analysis, hung: Mask | None) -> None:
        """`hung` is as in `LiveLayout`."""
        super().__init__(system, analysis)
        self._frame = system
        self._hung = np.zeros(len(system.EA), dtype=bool) if hung is None else hung
        self._axial_laws: WeakKeyDictionary[Outcome, AxialLaws] = WeakKeyDictionary()
        self._sustained: dict[LongTermStrains | None, tuple[Array, Array]] = {}
        """For each sustained load: the shares of the axial laws, and the elongation that stays."""

    def run(
        self,
        stage: Stage | None = None,
        subspace: AndersonAcceleration | None = None,
        correction: Array | None = None,
        tolerance: float | None = None,
    ) -> Outcome | Failure:
        self._stands_on = self._sustained.get(stage.long_term_strains if stage else None)
        outcome = super().run(stage, subspace, correction, tolerance)
        if isinstance(outcome, Failure):
            return outcome
        notices = composite_notices(self._axial, self._hung, outcome.cracked.forces, outcome.notices)
        outcome = replace(outcome, notices=notices)
        self._axial_laws[outcome] = self._axial
        return outcome

    def sustained(self, outcome: Outcome) -> Stage:
        stage, long_term = super().sustained(outcome), self._axial_laws[outcome]
        if stage.long_term_strains is not None:
            short_term = replace(
                long_term, laws=self.laws_at(None).after(outcome.history), added_elongation=0.0
            )
            forces = outcome.cracked.forces
            stays = long_term.elongations(forces) - short_term.elongations(forces)
            self._sustained[stage.long_term_strains] = long_term.share, stays
        return stage

    def secant(self, outcome: Outcome, together: Indices | None) -> Array:
        """(3, elements): the uniform EI, GJ and EA that store the same energy as an outcome.

        Elements with the same number in `together` get the same values.
        """
        elements, axial, forces = self._frame.elements, self._axial_laws[outcome], outcome.cracked.forces
        tension = elements.stations.integral(forces[AXIAL]) / elements.length
        EA = axial.secant_EA(tension, axial.elongations(forces))
        least = axial.laws.least[elements.middle]
        stiffness = np.vstack([np.maximum(arrays(outcome.result).stiffness[:, 2:].T, least), EA])
        if together is None:
            return stiffness
        for values, force in zip(stiffness, forces[[MOMENT, TORQUE, AXIAL]], strict=True):
            weight = elements.stations.integral(force**2 + axial.laws.trace**2)
            values[:] = (np.bincount(together, weight) / np.bincount(together, weight / values))[together]
        return stiffness

    def _iterate(
        self,
        laws: ElementLaws,
        subspace: AndersonAcceleration,
        first: Solution,
        guess: Solution,
        tolerance: float,
        limit: int,
    ) -> Iteration:
        system = self._frame
        axial = AxialLaws.from_forces(laws, system.EA, self._hung, first.forces)
        if self._stands_on is not None:
            share, stays = self._stands_on
            axial = replace(axial, share=np.maximum(axial.share, share), added_elongation=stays)
        self._axial = axial

        before: tuple[float, ...] = ()
        if axial_residual(system, axial, first).max() <= tolerance:
            bending = super()._iterate(laws, subspace, first, guess, tolerance, limit)
            stretched = axial_residual(system, axial, bending.solution).max() > tolerance
            if not stretched or bending.residuals[-1] > tolerance:
                return bending
            first, before = bending.solution, bending.residuals[:-1]
        iteration = iterate_stretching(system, axial, first, tolerance, limit - len(before))
        return replace(iteration, residuals=before + iteration.residuals)


class SecantAnalyser(Analyser):
    """A plate twists under no torque, which secants cannot give. So slab strips crack alone."""

    def __init__(self, system: System, analysis: Analysis) -> None:
        super().__init__(system, replace(analysis, slab="strips"))
        self._wants_plate = analysis.slab == "plate"

    def run(
        self,
        stage: Stage | None = None,
        subspace: AndersonAcceleration | None = None,
        correction: Array | None = None,
        tolerance: float | None = None,
    ) -> Outcome | Failure:
        outcome, elements = super().run(stage, subspace, correction, tolerance), self._system.elements
        if isinstance(outcome, Failure) or not self._wants_plate:
            return outcome
        laws, state = (
            ElementLaws.build(elements, partial(self._section_laws, Age()), plate=True),
            outcome.cracked,
        )
        work_as_strips, work_as_plate = (
            (state.forces[:2] * strains).sum(axis=0) @ elements.stations.weight
            for strains in (state.strains, laws.strains(state.forces))
        )
        if laws.plate is None or work_as_plate <= 1.01 * work_as_strips:
            return outcome
        text = (
            "this live model takes no imposed twist, so its slab strips crack alone; as a plate, it would "
            f"deflect up to {work_as_plate / work_as_strips - 1:.0%} more"
        )
        outcome.notices.add(notice_of("plate-as-strips", text), elements.station_member[laws.plate.index])
        return outcome
