"""What is kept of a traffic's positions."""

from dataclasses import replace

import numpy as np

from frames.analysis.analyser import Outcome
from frames.analysis.traffic.widening import enclosing, widened
from frames.model.vehicles import Traffic
from frames.results.envelope import Envelope
from frames.results.state import State, arrays
from frames.results.traffic import Governing, Position, TrafficResult
from frames.traffic.distribution_factors import CutPeaks, Cuts, distribution
from stiffness.inputs.arrays import Array
from stiffness.inputs.notice_log import NoticeLog

UNCRACKED, CRACKED = 0, 1


class Tally:
    """Its size hardly grows with the number of solves. Lists of two are for `UNCRACKED` and `CRACKED`.

    Args:
        cuts: Through the deck.
        alone: The permanent combination.
        permanent: The same load on the deck that the positions find.
    """

    def __init__(self, cuts: Cuts, alone: Outcome, permanent: Outcome) -> None:
        first = alone.result
        self.positions = [Position("permanent load alone", None, first.solves, first.imbalance)]
        self.notices = NoticeLog()
        self.pulls: dict[str, float] = {}
        self.governing: list[Governing] = []
        self._cuts = cuts
        self._placements: dict[str, int] = {}
        self._base = [cuts.read(state.forces) for state in (permanent.uncracked, permanent.cracked)]
        self.envelopes = [
            widened(None, first.uncracked, 0),
            widened(widened(None, first, 0), permanent.result, 0),
        ]
        nothing = CutPeaks.of_position(0 * self._base[0], 0, 1, np.zeros(cuts.spans, dtype=bool))
        self._peaks = [nothing, nothing]
        self._worst = 0, first

    @property
    def sagging(self) -> float:
        """The moment that a solve must pass to be the worst, N m."""
        return (1 + 1e-9) * largest_sagging(self._worst[1])

    def number(self, label: str, x: float | None) -> int:
        """Of a new position, which has not been solved."""
        self.positions.append(Position(label, x, 0, 0.0))
        return len(self.positions) - 1

    def placement(self, label: str, x: float | None) -> int:
        """Likewise for a placement of a load model. It may be there already."""
        if label not in self._placements:
            self._placements[label] = self.number(label, x)
        return self._placements[label]

    def add(self, outcome: Outcome, number: int, wheels: Array, lanes: float = np.inf) -> None:
        """A full solve of the position `number`, with its (wheels, 2) points in this many equal `lanes`."""
        state, position = outcome.result, self.positions[number]
        self.positions[number] = replace(
            position, solves=position.solves + state.solves, imbalance=state.imbalance
        )
        loaded = self._cuts.loaded(wheels)
        for side, (shown, whole) in enumerate(
            ((state.uncracked, outcome.uncracked), (state, outcome.cracked))
        ):
            self.envelopes[side] = widened(self.envelopes[side], shown, number)
            added = self._cuts.read(whole.forces) - self._base[side]
            self._peaks[side] = self._peaks[side].merged(CutPeaks.of_position(added, number, lanes, loaded))
        if largest_sagging(state) > self.sagging:
            self._worst = number, state
        self.notices.extend(outcome.notices)
        for support, force in outcome.pulls.items():
            self.pulls[support] = max(force, self.pulls.get(support, force))

    def enclose(self, side: int, envelope: Envelope, peaks: CutPeaks | None = None) -> None:
        """Take in what influence surfaces have found."""
        self.envelopes[side] = enclosing(self.envelopes[side], envelope)
        if peaks:
            self._peaks[side] = self._peaks[side].merged(peaks)

    def result(self, traffic: Traffic, solves: int) -> TrafficResult:
        """`solves` are all that the traffic has taken, its permanent combination's included."""
        return TrafficResult(
            permanent=traffic.permanent,
            memory=traffic.memory,
            positions=tuple(self.positions),
            cracked=self.envelopes[CRACKED],
            uncracked=self.envelopes[UNCRACKED],
            distribution=distribution(self._cuts, *self._peaks),
            worst_position=self._worst[0],
            worst=self._worst[1],
            governing=tuple(self.governing),
            cracking_solves=solves - sum(position.solves for position in self.positions),
            spans=self._cuts.spans,
        )


def largest_sagging(state: State) -> float:
    return float(arrays(state).stations.moment.max())
