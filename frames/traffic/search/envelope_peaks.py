"""A peak of an envelope: its placement, and how a full solve of that placement corrects the envelope."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from frames.elements.elements import SHEAR, TORQUE
from frames.model.loads import Load
from frames.results.envelope import BOUNDS, EFFECTS, EnvelopeArrays
from frames.results.state import State, arrays
from frames.results.traffic import Governing
from frames.traffic.influence.surfaces import REACTION, SIGNS
from frames.traffic.placements import Placements
from frames.traffic.search.envelope_bounds import TrafficBounds
from stiffness.inputs.arrays import Mask


@dataclass(frozen=True)
class EnvelopePeak:
    """One bound of one effect, at one station or support."""

    place: str
    """The name of its region or support, for the reader only."""
    kind: int
    side: int
    """0 for the largest value, and 1 for the smallest."""
    index: int
    """The peak's number among the stations of the bounds, or among the supports."""
    scale: float
    """The largest magnitude of this effect in the same place."""
    region: int | None = None
    """The number of its region; None for a support, or for the peak of all members."""

    @property
    def bound(self) -> int:
        """The row of this bound in an envelope."""
        return 2 * self.kind + self.side

    def adverse_value(self, envelope: EnvelopeArrays) -> float:
        """The peak's value in the `envelope`, signed so that more is worse."""
        value, _ = self.in_envelope(envelope)
        return SIGNS[self.side] * value

    def in_envelope(self, envelope: EnvelopeArrays) -> tuple[float, int]:
        """The peak's value in the `envelope`, and the number of the position that gives it."""
        if self.kind == REACTION:
            values, positions = envelope.reactions[self.side], envelope.reaction_positions[self.side]
        else:
            values, positions = envelope.bound(BOUNDS[self.bound])
        return float(values[self.index]), int(positions[self.index])

    def compared(self, envelope: EnvelopeArrays, full_solve: State) -> Governing:
        """The peak's value in the `envelope`, beside that in the `full_solve` of its placement."""
        effect = "fz" if self.kind == REACTION else EFFECTS[self.kind]
        state = arrays(full_solve)
        values = state.reactions[:, 0] if self.kind == REACTION else getattr(state.stations, effect)
        solved = float(values[self.index])
        estimate, position = self.in_envelope(envelope)
        difference = SIGNS[self.side] * (solved - estimate) / self.scale
        bound_name = f"{('max', 'min')[self.side]}_{effect}"
        return Governing(self.place, bound_name, position, estimate, solved, difference)

    def placement(self, bounds: TrafficBounds) -> Placements:
        """The one placement that gives this peak."""
        if self.kind == REACTION:
            return bounds.reaction_placements[self.side].part(np.array([self.index]))
        return bounds.placements[self.bound].part(np.array([self.index]))

    def loads(self, bounds: TrafficBounds) -> list[Load]:
        """The loads of the peak's placement, without the traffic's factor."""
        influence = bounds.influence
        if self.kind == REACTION:
            gauge = influence.at_supports(np.array([self.index]))
        else:
            stations, station = influence.elements.stations, bounds.stations[[self.index], None]
            gauge = influence.at_sections(self.kind, stations.element[station], stations.position[station])
        return bounds.search.loads(influence, gauge, SIGNS[self.side], self.placement(bounds))


def raised(
    envelope: EnvelopeArrays, bounds: TrafficBounds, peak: EnvelopePeak, nearby: Mask, excess: float
) -> EnvelopeArrays:
    """The `envelope`, moved out by the `excess` of the `peak`'s full solve over its estimate.

    Each `nearby` station or support moves in proportion to what the traffic adds there, up to the `excess`.
    """
    values, reactions = envelope.values.copy(), envelope.reactions.copy()
    if peak.kind == REACTION:
        totals, added = reactions, bounds.reactions
    else:
        both_sides = slice(2 * peak.kind, 2 * peak.kind + 2)
        totals, added = values[both_sides, peak.kind], bounds.values[both_sides, peak.kind]
    added_at_peak = max(abs(added[peak.side, peak.index]), excess)
    # The sign of a torque or a shear is only that of the member's direction.
    sides = (0, 1) if peak.kind in (TORQUE, SHEAR) else (peak.side,)
    for side in sides:
        share = np.minimum(np.abs(added[side, nearby]) / added_at_peak, 1)
        totals[side, nearby] += SIGNS[side] * excess * share
    return replace(envelope, values=values, reactions=reactions)


def worst_of_each_bound(peaks: Iterable[EnvelopePeak], envelope: EnvelopeArrays) -> list[EnvelopePeak]:
    """The one worst peak of each bound, such as the largest sagging moment."""
    worst: dict[int, EnvelopePeak] = {}
    for peak in sorted(peaks, key=lambda peak: -peak.adverse_value(envelope)):
        worst.setdefault(peak.bound, peak)
    return list(worst.values())
