"""A code's load model: its envelope from influence surfaces, and its peaks solved in full.

Cracked results do not superpose, but a deck that its traffic has already cracked is nearly linear.
"""

from dataclasses import replace

import numpy as np

from frames.analysis.analyser import Outcome
from frames.analysis.traffic.envelope_builder import CRACKED, UNCRACKED, Tally, largest_sagging
from frames.analysis.traffic.linearised_deck import (
    bound_forces,
    chord_prisms,
    diagonal_excess,
    widest_cracks,
    with_bending_cracks,
)
from frames.analysis.traffic.loaded_deck import LoadedDeck, crack_growth
from frames.analysis.traffic.widening import widened
from frames.elements.elements import MOMENT
from frames.results.envelope import BOUNDS, EFFECTS, Envelope, envelope_arrays
from frames.results.state import State
from frames.traffic.distribution_factors import CUTS, CutPeaks, Cuts
from frames.traffic.influence.surfaces import REACTION, Influence
from frames.traffic.placements import Placements
from frames.traffic.route import Route
from frames.traffic.search.envelope_bounds import ALL_EFFECTS, FORCES, TrafficBounds, find_bounds
from frames.traffic.search.envelope_peaks import Regions, Target, foremost, raised
from frames.traffic.search.worst_placement import SIGNS, SPACING, Placer, one_lane
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.progress import tracked

_COARSE = 3 * SPACING
"""The search grid while the deck is being cracked."""
_ROUNDS = 6
_TRACE = 1e-6
"""An effect under this, in SI, is round-off."""
_SETTLED = 0.02
"""The `crack_growth` in a round below which the cracks count as grown."""
_RAISED = 0.02
"""A full solve that passes its estimate by more than this share raises the envelope around it too."""


class PlacedTraffic:
    """The load groups of one traffic on one deck. Making it finds the uncracked bounds.

    Args:
        name: Of the traffic, for the progress bar.
        route: With at least one load group.
        deck: Under its permanent load.
        cuts: Through that deck.
        regions: Of that deck.
        lifts: Its supports that cannot pull.
    """

    def __init__(
        self, name: str, route: Route, deck: LoadedDeck, cuts: Cuts, regions: Regions, lifts: Mask
    ) -> None:
        self._name, self._route, self._deck, self._cuts, self._regions = name, route, deck, cuts, regions
        self._lifts = lifts
        self._elements = elements = deck.system.elements
        self._laws = deck.analyser.laws_at(None, deck.stage.cases)
        self._placer = Placer(route, route.groups, elements)
        self._one_lane = Placer(route, one_lane(route.groups), elements) if cuts.spans else None
        self._shown = np.flatnonzero(elements.shown)
        self._uncracked = self._bounds(self._laws.uncracked_prisms, "uncracked")
        self._added = self._uncracked.everywhere()
        """The latest that is known of the traffic's forces at all stations."""
        forces = bound_forces(deck.alone.cracked.forces, self._added)
        prisms = chord_prisms(self._laws.after(with_bending_cracks(self._laws, deck.history, forces)), forces)
        uncracked = chord_prisms(self._laws.without_cracks(), forces)
        self.cracks = not np.allclose(prisms, uncracked, rtol=1e-6, atol=0)
        """Whether the deck is any softer under this traffic than it is uncracked."""

    def crack(self) -> None:
        """Give the deck the cracks that its envelope opens, until they grow no more."""
        deck, laws = self._deck, self._laws
        placer = Placer(self._route, self._route.groups, self._elements, _COARSE)
        stations = _ends_and_middles(self._elements.stations.ends)
        kept = deck.history
        forces = bound_forces(deck.alone.cracked.forces, self._added)
        deck.history = with_bending_cracks(laws, kept, forces)
        for done in range(_ROUNDS):
            before = deck.history
            permanent = deck.permanent(rough=True)
            standing = permanent.cracked.forces
            influence = self._influence(chord_prisms(laws.after(before), bound_forces(standing, self._added)))
            bounds = find_bounds(placer, influence, stations, FORCES, f"{self._name}, cracking")
            self._added = bounds.everywhere()
            forces = bound_forces(standing, self._added)
            # The uncracked envelope only gave a start: the deck may never carry it.
            deck.history = with_bending_cracks(laws, deck.history if done else kept, forces)
            excess = diagonal_excess(laws, deck.history, forces)[:, stations]
            for target in self._regions.torque_targets(stations, excess):
                self._solve(target, bounds, permanent)
            if done and crack_growth(before, deck.history) < _SETTLED:
                return

    def add_to(self, tally: Tally, permanent: Outcome) -> None:
        """Both envelopes, on top of the `permanent` load on the cracked deck, and solves of the peaks."""
        deck, bounds, state = self._deck, self._uncracked, permanent.result
        linear = deck.traffic.memory or not self.cracks
        envelope = self._envelope(bounds, state.uncracked, tally)
        peaks = self._cut_peaks(bounds.influence, tally)
        tally.enclose(UNCRACKED, envelope, peaks)
        if not linear:
            # Only full solves count, but they cannot say what one lane would add.
            nothing = np.zeros_like(peaks.girder)
            tally.enclose(
                CRACKED, tally.envelopes[CRACKED], replace(peaks, girder=nothing, deck=0 * peaks.deck)
            )
        else:
            if self.cracks:
                forces = bound_forces(permanent.cracked.forces, self._added)
                bounds = self._bounds(chord_prisms(self._laws.after(deck.history), forces), "cracked")
                peaks = self._cut_peaks(bounds.influence, tally)
            forces = bound_forces(permanent.cracked.forces, bounds.everywhere())
            deck.history = with_bending_cracks(self._laws, deck.history, forces)
            aged = deck.analyser.laws_at(deck.stage.age, deck.stage.cases).after(deck.history)
            envelope = self._envelope(bounds, state, tally, widest_cracks(aged, forces)[:, self._shown])
            tally.enclose(CRACKED, envelope, peaks)
        self._solve_peaks(bounds, envelope, tally, permanent, compared=linear)

    def _bounds(self, prisms: Array, state: str) -> TrafficBounds:
        return find_bounds(
            self._placer, self._influence(prisms), self._shown, ALL_EFFECTS, f"{self._name}, {state}"
        )

    def _influence(self, prisms: Array) -> Influence:
        return Influence(self._elements, prisms, self._deck.system.unit_responses(prisms))

    def _solve(
        self, target: Target, bounds: TrafficBounds, permanent: Outcome, sagging: float = np.inf
    ) -> Outcome:
        """Roughly, unless it passes the largest `sagging` moment so far, N m, whose whole state is shown."""
        ((label, _),) = target.placement(bounds).described(bounds.placer.groups)
        place = f"under the worst placement for {target.place} ({label})"
        loading = self._deck.loading(target.loads(bounds))
        if self.cracks and self._deck.traffic.memory:
            self._deck.expect(loading, permanent, bounds.influence.stiffness)
        outcome = self._deck.solve(loading, place, rough=True)
        if largest_sagging(outcome.result) > sagging:
            return self._deck.solve(loading, place)
        return outcome

    def _solve_peaks(
        self, bounds: TrafficBounds, envelope: Envelope, tally: Tally, permanent: Outcome, *, compared: bool
    ) -> None:
        """Solve the placements of the `envelope`'s peaks, and if `compared`, note how far they differ."""
        data = envelope_arrays(envelope)
        totals = np.array([data.bound(name)[0] for name in BOUNDS]).reshape(len(EFFECTS), 2, -1)
        targets = list(self._regions.targets(self._shown, totals, data.reactions, self._lifts))
        if not (self.cracks or self._lifts.any()):
            # The envelope is exact, and a few solves are enough for the warnings.
            targets = foremost(targets, data)
        targets.sort(key=lambda one: (one.bound, -SIGNS[one.side] * one.in_envelope(data)[0]))
        for target in tracked(targets, f"{self._name}, peaks", len(targets)):
            outcome = self._solve(target, bounds, permanent, tally.sagging)
            _, number = target.in_envelope(data)
            _, wheels, _ = target.placement(bounds).wheels(bounds.placer.groups)
            tally.add(outcome, number, wheels)
            if compared and target.scale > _TRACE:
                peak = target.compared(data, outcome.result)
                tally.governing.append(peak)
                if peak.difference > _RAISED and not (target.kind == REACTION and self._lifts.any()):
                    alike = self._regions.alike(target, self._shown)
                    excess = abs(peak.solved - peak.estimate)
                    tally.enclose(CRACKED, Envelope(raised(data, bounds, target, alike, excess)))

    def _envelope(
        self, bounds: TrafficBounds, base: State, tally: Tally, cracks: Array | None = None
    ) -> Envelope:
        """The `bounds` on top of the permanent state `base`."""
        data = envelope_arrays(widened(None, base, 0))
        numbers = self._numbered(Placements.joined([*bounds.placements, *bounds.reaction_placements]), tally)
        reactions = data.reactions + bounds.reactions
        return Envelope(
            replace(
                data,
                values=data.values + bounds.values,
                positions=numbers[: data.positions.size].reshape(data.positions.shape),
                reactions=np.where(self._lifts, np.maximum(reactions, 0), reactions),
                reaction_positions=numbers[data.positions.size :].reshape(reactions.shape),
                cracks=data.cracks if cracks is None else cracks,
            )
        )

    def _numbered(self, placements: Placements, tally: Tally) -> Indices:
        distinct, inverse = placements.distinct()
        described = zip(distinct.group.tolist(), distinct.described(self._placer.groups), strict=True)
        numbers = np.array([tally.placement(*texts) if group >= 0 else 0 for group, texts in described])
        return np.asarray(numbers[inverse])

    def _cut_peaks(self, influence: Influence, tally: Tally) -> CutPeaks:
        cuts = self._cuts
        girder, position = np.zeros(cuts.element.shape[:3]), np.zeros(cuts.element.shape[:3], dtype=np.intp)
        deck, lane = np.zeros((2, len(CUTS), cuts.spans))
        loaded = np.zeros(cuts.spans, dtype=bool)
        for cut, span in np.ndindex(deck.shape):
            assert self._one_lane is not None
            kind, _, sign = CUTS[cut]
            side, sections = SIGNS.index(sign), (cuts.element[cut, span], cuts.position[cut, span])
            each = self._placer.extremes(influence, [influence.at_sections(kind, *sections)])[side]
            together = influence.at_sections(kind, sections[0].reshape(1, -1), sections[1].reshape(1, -1))
            whole, single = (
                one.extremes(influence, [together])[side] for one in (self._placer, self._one_lane)
            )
            # A gauge adds up both sections of a cut.
            girder[cut, span] = sign * each.values[0] / 2
            deck[cut, span], lane[cut, span] = (sign * one.values[0, 0] / 2 for one in (whole, single))
            position[cut, span] = self._numbered(each.placements, tally)
            if kind == MOMENT:
                loaded[span] = cuts.loaded(whole.placements.wheels(self._placer.groups)[1])[span]
        return CutPeaks(girder, position, deck, lane, loaded)


def _ends_and_middles(ends: Indices) -> Indices:
    """Three stations of each element, from its first and its last."""
    return np.unique([*ends, ends.sum(axis=0) // 2])
