"""Improving placements by a compass search, where a surface is too sharp for the search grid.

A slab strip's influence surface has ridges along the members and a step at the deck's edge. Across them it
can change by a tenth between two points of the grid.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from frames.model.load_groups import LoadGroup
from frames.model.surface import Range
from frames.traffic.placements import Placements
from frames.traffic.search.snapping import moved_across, moved_along
from stiffness.inputs.arrays import Array, Indices

STEPS = (0.05, 0.025, 0.0125)
"""m."""
_LEVEL = 0.03
"""The search ends where a step each way gives effects within this share. Between them, a peak with equal
slopes then rises by at most half of that."""
_CLOSE = 1e-7

LaneEffects = Callable[[Placements, Indices], Array]
"""(placements, lanes): how adverse each lane's load is, for the effect whose number is listed with it."""


def climbed(
    start: Placements,
    others: list[Placements],
    group: LoadGroup,
    effects: LaneEffects,
    steps: Sequence[float],
    between: Range | None,
) -> Placements:
    """For each effect the worst of some placements, with its foremost vehicle then moved uphill.

    Args:
        start: Of the `group`, one for each effect.
        others: Likewise, made by moving those.
        group: With at least one lane.
        effects: Of any placements of the group.
        steps: In falling order, m.
        between: The x that a leading axle may have, m; None is any.
    """
    active = np.arange(len(start))
    best = start.part(active)
    values = effects(best, active)

    def keep_worst(trials: list[Placements], before: Placements, active: Indices) -> Array:
        """The result is how far the trials' effects lie apart."""
        tried = _tried(trials, before, values[active], effects, active)
        for trial, found in zip(trials, tried, strict=True):
            better = found.sum(axis=1) > (1 + _CLOSE) * values[active].sum(axis=1)
            best.put(active[better], trial.part(better))
            values[active[better]] = found[better]
        return np.asarray(np.ptp(tried.sum(axis=2), axis=0))

    if others:
        keep_worst(others, start, active)
    foremost = values.argmax(axis=1)
    active = active[values.max(axis=1) > 0]
    for step in steps:
        if not len(active):
            break
        before, lane = best.part(active), foremost[active]
        own = np.arange(values.shape[1]) == lane[:, None]
        trials = [moved_along(before, group, shift * own, between) for shift in (step, -step)]
        change = keep_worst(trials, before, active)
        if any(one.centres is None for one in group.lanes):
            before = best.part(active)
            trials = [moved_across(before, group, lane, shift) for shift in (step, -step)]
            change = np.maximum(change, keep_worst(trials, before, active))
        active = active[change > _LEVEL * values[active].sum(axis=1)]
    return best


def _tried(
    trials: list[Placements], before: Placements, known: Array, effects: LaneEffects, numbers: Indices
) -> Array:
    """(trials, placements, lanes): the `effects`, worked out only for the lanes that have changed."""
    moved = np.array(
        [np.abs(one.y - before.y) + np.abs(one.x - before.x).max(axis=2) > 1e-9 for one in trials]
    )
    for row, one in zip(moved, trials, strict=True):
        row |= (one.force != before.force).any(axis=2) | (one.kind != before.kind)
        row |= (one.presence != before.presence)[:, None]
    joined = Placements.joined(trials)
    alone = replace(joined, force=joined.force * np.concatenate(moved)[:, :, None])
    found = effects(alone, np.tile(numbers, len(trials))).reshape(moved.shape)
    return np.where(moved, found, known)
