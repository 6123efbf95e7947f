"""The peaks of an envelope whose placements are solved in full."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from frames.elements.elements import MOMENT, SHEAR, TORQUE, Elements
from frames.model.loads import Load
from frames.model.members import Member
from frames.results.envelope import BOUNDS, EFFECTS, EnvelopeArrays
from frames.results.state import State, arrays
from frames.results.traffic import Governing
from frames.traffic.distribution_factors import Cuts
from frames.traffic.influence.surfaces import DEFLECTION, REACTION
from frames.traffic.placements import Placements
from frames.traffic.search.envelope_bounds import TrafficBounds
from frames.traffic.search.worst_placement import SIGNS
from stiffness.inputs.arrays import Array, Indices, Mask

_MINOR = 0.2
"""Hogging or sagging under this share of the largest moment in the same place is no peak."""
_NEAR_LIFTING = 0.05
"""Of a support's largest reaction."""


@dataclass(frozen=True)
class Target:
    """One bound of one effect, at one station or support."""

    place: str
    kind: int
    side: int
    """0 for the largest value, and 1 for the smallest."""
    index: int
    """Among the stations of the bounds, or among the supports."""
    scale: float
    """The largest magnitude of this effect in the same place."""

    @property
    def bound(self) -> int:
        return 2 * self.kind + self.side

    def in_envelope(self, envelope: EnvelopeArrays) -> tuple[float, int]:
        """Its value, and the number of its position."""
        if self.kind == REACTION:
            values, positions = envelope.reactions[self.side], envelope.reaction_positions[self.side]
        else:
            values, positions = envelope.bound(BOUNDS[self.bound])
        return float(values[self.index]), int(positions[self.index])

    def compared(self, envelope: EnvelopeArrays, solved: State) -> Governing:
        """Its value in the `envelope`, beside that in the full solve of its placement."""
        effect = "fz" if self.kind == REACTION else EFFECTS[self.kind]
        state = arrays(solved)
        values = state.reactions[:, 0] if self.kind == REACTION else getattr(state.stations, effect)
        value, (estimate, position) = float(values[self.index]), self.in_envelope(envelope)
        difference = SIGNS[self.side] * (value - estimate) / self.scale
        return Governing(
            self.place, f"{('max', 'min')[self.side]}_{effect}", position, estimate, value, difference
        )

    def placement(self, bounds: TrafficBounds) -> Placements:
        found = (
            bounds.reaction_placements[self.side] if self.kind == REACTION else bounds.placements[self.bound]
        )
        return found.part(np.array([self.index]))

    def loads(self, bounds: TrafficBounds) -> list[Load]:
        """Of its worst placement, without the traffic's factor."""
        influence = bounds.influence
        if self.kind == REACTION:
            gauge = influence.at_supports(np.array([self.index]))
        else:
            stations, station = influence.elements.stations, bounds.stations[[self.index], None]
            gauge = influence.at_sections(self.kind, stations.element[station], stations.position[station])
        return bounds.placer.loads(influence, gauge, SIGNS[self.side], self.placement(bounds))


class Regions:
    """Each span of each girder is a region. So are the members of each other group, all together."""

    def __init__(self, members: Mapping[str, Member], elements: Elements, cuts: Cuts) -> None:
        self._elements = elements
        self._support_lines = cuts.support_lines()
        groups = [member.group or "other members" for member in members.values()]
        names = [
            f"{cuts.girders[girder]}, span {span + 1}" if girder >= 0 else groups[member]
            for girder, span, member in zip(cuts.owner, cuts.span, elements.member, strict=True)
        ]
        self.names = list(dict.fromkeys(names))
        self._lines = {
            name: cuts.girders[girder] if girder >= 0 else name
            for name, girder in zip(names, cuts.owner, strict=True)
        }
        numbers = {name: number for number, name in enumerate(self.names)}
        self._region = np.array([numbers[name] for name in names])[elements.stations.element]

    @property
    def usual_targets(self) -> int:
        return len(self.names) + 2 * len(set(self._lines.values())) + len(set(self._support_lines))

    def targets(self, stations: Indices, totals: Array, reactions: Array, lifts: Mask) -> Iterator[Target]:
        """The peaks that are worth a full solve.

        They are sagging and hogging in each region, but only the worse side of a pier; torque in each girder
        and group; and shear and deflection over all. Each line of supports has its largest reaction, or each
        support if any can lift. The smallest counts if it is near to lifting, or the least of all.

        Args:
            stations: Those of the bounds.
            totals: (effects, 2, stations): the largest and the smallest, with the permanent load.
            reactions: (2, supports), likewise.
            lifts: The supports that cannot pull.
        """
        signed = totals * np.array(SIGNS)[:, None]
        by_node: dict[tuple[int, int], list[Target]] = {}
        by_line: dict[str, list[Target]] = {}
        for name, own in self._parts(stations):
            scale = float(signed[MOMENT][:, own].max())
            for side, moments in enumerate(signed[MOMENT][:, own]):
                if moments.max() > _MINOR * scale:
                    target = Target(name, MOMENT, side, int(own[moments.argmax()]), scale)
                    by_node.setdefault((side, self._nearest_node(stations[target.index])), []).append(target)
            by_line.setdefault(self._lines[name], []).append(_largest(name, TORQUE, signed[TORQUE], own))
        for alike in (*by_node.values(), *by_line.values()):
            yield max(alike, key=lambda one: signed[one.kind, one.side, one.index])
        for kind in (SHEAR, DEFLECTION):
            yield _largest("all members", kind, signed[kind], np.arange(len(stations)))
        largest, smallest = reactions
        for support, node in enumerate(self._elements.supported):
            name, scale = self._elements.node_names[node], float(np.abs(reactions[:, support]).max())
            in_line = np.flatnonzero(self._support_lines == self._support_lines[support])
            if lifts.any() or support == in_line[largest[in_line].argmax()]:
                yield Target(name, REACTION, 0, support, scale)
            if smallest[support] < _NEAR_LIFTING * largest[support] or support == smallest.argmin():
                yield Target(name, REACTION, 1, support, scale)

    def torque_targets(self, stations: Indices, excess: Array) -> Iterator[Target]:
        """In each region, the largest of the (2, stations) `excess` of the bounds of torque, if positive."""
        for name, own in self._parts(stations):
            if excess[:, own].max() > 0:
                yield _largest(name, TORQUE, excess, own)

    def alike(self, target: Target, stations: Indices) -> Mask:
        """The `stations`, or the supports, that have no nearer full solve of the `target`'s effect."""
        if target.kind == REACTION:
            return np.asarray(self._support_lines == self._support_lines[target.index])
        if target.place not in self._lines:
            return np.ones(len(stations), dtype=bool)
        sagging = target.kind == MOMENT and target.side == 0
        labels = self.names if sagging else [self._lines[name] for name in self.names]
        same = np.array(labels) == labels[self.names.index(target.place)]
        return np.asarray(same[self._region[stations]])

    def _nearest_node(self, station: int) -> int:
        stations = self._elements.stations
        return int(self._elements.nodes[stations.element[station], round(stations.position[station])])

    def _parts(self, stations: Indices) -> Iterator[tuple[str, Indices]]:
        for number, name in enumerate(self.names):
            yield name, np.flatnonzero(self._region[stations] == number)


def raised(
    envelope: EnvelopeArrays, bounds: TrafficBounds, target: Target, alike: Mask, excess: float
) -> EnvelopeArrays:
    """The `envelope`, moved out by the `excess` of the `target`'s full solve over its estimate.

    Each place that is `alike` moves in proportion to what the traffic adds there, and by no more than that.
    """
    values, reactions = envelope.values.copy(), envelope.reactions.copy()
    if target.kind == REACTION:
        totals, added = reactions, bounds.reactions
    else:
        both = slice(2 * target.kind, 2 * target.kind + 2)
        totals, added = values[both, target.kind], bounds.values[both, target.kind]
    at_peak = max(abs(added[target.side, target.index]), excess)
    # The sign of a torque or a shear is only that of the member's direction.
    for side in (0, 1) if target.kind in (TORQUE, SHEAR) else (target.side,):
        share = np.minimum(np.abs(added[side, alike]) / at_peak, 1)
        totals[side, alike] += SIGNS[side] * excess * share
    return replace(envelope, values=values, reactions=reactions)


def foremost(targets: Iterable[Target], envelope: EnvelopeArrays) -> list[Target]:
    """Of each bound, the worst alone."""
    worst: dict[int, Target] = {}
    for target in sorted(targets, key=lambda one: -SIGNS[one.side] * one.in_envelope(envelope)[0]):
        worst.setdefault(target.bound, target)
    return list(worst.values())


def _largest(place: str, kind: int, signed: Array, own: Indices) -> Target:
    side, index = np.unravel_index(signed[:, own].argmax(), (2, len(own)))
    return Target(place, kind, int(side), int(own[index]), float(signed[side, own[index]]))
