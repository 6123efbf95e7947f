"""The worst number, places and order of lanes across a roadway, by dynamic programming from one kerb."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from frames.model.load_groups import LoadGroup
from stiffness.inputs.arrays import Array, Indices

_CLOSE = 1e-7


@dataclass(frozen=True, eq=False)
class LaneChoice:
    """Arrays but the first two are (effects, lanes), from the greatest y down."""

    total: Array
    presence: Array
    """The factor for the number of loaded lanes. `total` includes it."""
    kind: Indices
    """Which of the group's `lanes`; -1 for none."""
    lane: Indices
    """The line at the lane's centre."""
    line: Indices
    """The line of its vehicle and its pressure."""


class LaneSearch:
    """The lines along which the lanes of one load group may run, and the choice among them.

    Args:
        group: With at least one lane.
        ridges: The y of the members along the deck, m. A wheel can stand exactly on each.
        spacing: Between the other lines, m.
    """

    def __init__(self, group: LoadGroup, ridges: Array, spacing: float) -> None:
        self._group = group
        self.lines = lines = _lines(group, ridges, spacing)
        low, high = group.roadway
        fits = np.minimum(lines - low, high - lines) >= group.lane_width / 2 - _CLOSE
        allowed = [
            fits
            if lane.centres is None
            else np.abs(np.subtract.outer(lines, lane.centres)).min(axis=1) < _CLOSE
            for lane in group.lanes
        ]
        self._barred = np.where(allowed, 0, -np.inf)
        self._clear = np.searchsorted(lines, lines - group.lane_width + 10 * _CLOSE)
        """For a lane on each line, how many lines are far enough below it to take another."""
        play = (group.lane_width - group.loaded_width) / 2 + _CLOSE
        first, last = np.searchsorted(lines, lines - play), np.searchsorted(lines, lines + play) - 1
        self._within = np.minimum(first[:, None] + np.arange((last - first).max() + 1), last[:, None])
        """(lines, some): where the load of a lane on each line may lie."""
        self._counts = np.array(list(product(*(range(lane.count + 1) for lane in group.lanes))))
        """(states, kinds): how many lanes of each kind have a place."""
        self._strides = np.cumprod([1, *(lane.count + 1 for lane in group.lanes[:0:-1])])[::-1]

    def choose(self, gains: Array) -> LaneChoice:
        """From (kinds, effects, lines): what a lane of each kind adds with its load on each line."""
        in_lane = gains[..., self._within].max(axis=-1) + self._barred[:, None]
        best, last_kind = self._tables(in_lane)
        loaded = self._counts.sum(axis=1)
        presence = np.take(self._group.presence, np.maximum(loaded - 1, 0), mode="clip")
        totals = best.max(axis=-1) * presence[:, None]
        for kind, lane in enumerate(self._group.lanes):
            if lane.centres is not None and lane.count == 1 and len(self._group.lanes) > 1:
                totals[self._counts[:, kind] == 0] = -np.inf
        state = totals.argmax(axis=0)
        effects = np.arange(len(state))
        chosen = np.full((3, len(state), loaded.max()), -1)
        choice = LaneChoice(totals[state, effects], presence[state], *chosen)

        free = np.full(len(state), len(self.lines))
        for place in range(loaded[state].max(initial=0)):
            on = np.flatnonzero(state)
            below = np.arange(len(self.lines)) < free[on, None]
            centre = np.where(below, best[state[on], on], -np.inf).argmax(axis=1)
            kinds = last_kind[state[on], on, centre]
            options = self._within[centre]
            line = options[np.arange(len(on)), gains[kinds[:, None], on[:, None], options].argmax(axis=1)]
            chosen[:, on, place] = kinds, centre, line
            state[on] -= self._strides[kinds]
            free[on] = self._clear[centre]
        return choice

    def _tables(self, gains: Array) -> tuple[Array, Indices]:
        """(states, effects, lines): the most that a state's lanes give, the last on a line; its kind."""
        shape = (len(self._counts), *gains.shape[1:])
        best, last_kind = np.full(shape, -np.inf), np.zeros(shape, dtype=np.intp)
        up_to = np.full((*shape[:2], shape[2] + 1), -np.inf)
        best[0] = up_to[0] = 0
        for state, counts in enumerate(self._counts[1:], 1):
            for kind in np.flatnonzero(counts):
                total = up_to[state - self._strides[kind]][:, self._clear] + gains[kind]
                last_kind[state][total > best[state]] = kind
                np.maximum(best[state], total, out=best[state])
            up_to[state, :, 1:] = np.maximum.accumulate(best[state], axis=1)
        return best, last_kind


def _lines(group: LoadGroup, ridges: Array, spacing: float) -> Array:
    """With any line, those are there too that let other lanes lie close beside it."""
    given = [centre for lane in group.lanes for centre in lane.centres or ()]
    if all(lane.centres is not None for lane in group.lanes):
        return np.unique(given)
    width, (low, high) = group.lane_width, group.roadway
    first, last = low + group.loaded_width / 2, high - group.loaded_width / 2
    play = (width - group.loaded_width) / 2
    count = max(round(width / spacing), 1)
    # From the middle, so that a symmetric deck has symmetric results.
    even = (low + high) / 2 + width * np.arange(count) / count
    seeds = np.concatenate([[first, last], given, ridges - group.track / 2, ridges + group.track / 2])
    seeds = seeds[(first - _CLOSE <= seeds) & (seeds <= last + _CLOSE)]
    seeds = np.concatenate([even, *(seeds + shift * play for shift in range(-2, 3))])
    reach = int((high - low) / width) + 1
    lines = np.sort(np.add.outer(seeds, width * np.arange(-reach, reach + 1)), axis=None)
    lines = lines[(first - _CLOSE <= lines) & (lines <= last + _CLOSE)]
    return np.asarray(lines[np.diff(lines, prepend=-np.inf) > _CLOSE])
