"""A deck under its permanent load, on which one position of the traffic after another is solved in full."""

from collections.abc import Iterable
from dataclasses import replace

from frames.analysis.analyser import Analyser, Outcome
from frames.loop.anderson import AndersonAcceleration
from frames.model.loads import Load
from frames.model.model import Model
from frames.model.vehicles import Traffic
from frames.results.combination import Failure
from frames.systems.grillage.nodal_loads import Loading
from frames.systems.grillage.system import GridSystem
from stiffness.inputs.arrays import Array
from stiffness.response.crack_history import History

_ROUGHER, _ROUGHEST = 300, 0.03
"""The tolerance of a rough solve: as a multiple of the analysis's own, and at most."""


class PositionFailed(Exception):
    def __init__(self, failure: Failure) -> None:
        super().__init__(failure.reason)
        self.failure = failure


class LoadedDeck:
    """The traffic is a short-term load on the state that the permanent combination has left.

    Args:
        traffic: With `memory`, each solve finds the cracks of those before it.
        model: That holds the traffic.
        system: Of that model.
        analyser: Of that system.
        alone: The outcome of the permanent combination.
    """

    def __init__(
        self, traffic: Traffic, model: Model, system: GridSystem, analyser: Analyser, alone: Outcome
    ) -> None:
        self.traffic, self.system, self.analyser, self.alone = traffic, system, analyser, alone
        self.stage = analyser.sustained(alone)
        if self.stage.long_term_strains is None and not traffic.memory:
            self.stage = alone.stage
        self.history = alone.history
        """The cracks of the permanent load and of the traffic so far."""
        factors = model.all_combinations()[traffic.permanent].cases
        loads = ((load, factors[load.case]) for load in model.loads if load.case in factors)
        self._permanent = system.loader.loading(loads)
        self._rough = max(min(_ROUGHER * model.analysis.tolerance, _ROUGHEST), model.analysis.tolerance)
        self._subspace = AndersonAcceleration(system.elements)
        self._correction: Array | None = None

    def loading(self, loads: Iterable[Load]) -> Loading:
        """Of some of the traffic's loads, with its factor."""
        return self.system.loader.loading((load, self.traffic.factor) for load in loads)

    def solve(self, loading: Loading | None, place: str, *, rough: bool = False) -> Outcome:
        """With the permanent load. If it fails, `PositionFailed` says that it did so at `place`.

        A `rough` solve stops early. It is for forces to a fraction of a per cent, and not for stiffness.
        """
        self.system.load(self._permanent if loading is None else self._permanent + loading)
        stage = replace(self.stage, history=self.history) if self.traffic.memory else self.stage
        outcome = self.analyser.run(stage, self._subspace, self._correction, self._rough if rough else None)
        if isinstance(outcome, Failure):
            raise PositionFailed(replace(outcome, reason=f"{place}: {outcome.reason}"))
        self._correction = outcome.correction
        self.history = outcome.history if self.traffic.memory else self.history.merged(outcome.history)
        return outcome

    def expect(self, loading: Loading, permanent: Outcome, prisms: Array) -> None:
        """Start the next solve from `permanent`, plus the traffic's `loading` on (2, elements) EI and GJ."""
        system = self.system
        system.load(loading)
        uncracked = system.solve_prisms(self.analyser.laws_at(None, self.stage.cases).uncracked_prisms)
        self._correction = permanent.correction + system.solve_prisms(prisms).since(
            uncracked, system.elements
        )

    def permanent(self, *, rough: bool = False) -> Outcome:
        """The permanent load alone, on the deck that a position would now find."""
        return (
            self.solve(None, "under the permanent load", rough=rough) if self.traffic.memory else self.alone
        )


def crack_growth(before: History, after: History) -> float:
    """How far cracks have grown, on average over the cracked stations: 0 is none, and 1 is from none to full.

    In bending it is the change of the share of state II, 1 - (Mcr/M)²; in torsion, the rise of the torque.
    """
    cracked = (after.level > 1).any(axis=0) | (after.diagonal > 0)
    if not cracked.any():
        return 0.0
    bending = before.level.clip(1) ** -2 - after.level.clip(1) ** -2
    torsion = (after.diagonal - before.diagonal) / after.diagonal.clip(1e-9)
    return float((bending.sum() + torsion.sum()) / cracked.sum())
