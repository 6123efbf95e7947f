"""Moving a placement off the search grid, to put a wheel on the kink or beside the jump of a surface."""

from dataclasses import dataclass, replace

import numpy as np

from frames.model.load_groups import LoadGroup
from frames.model.surface import Range
from frames.traffic.placements import Placements
from stiffness.inputs.arrays import Array, Indices, Mask

_CLOSE = 1e-7


@dataclass(frozen=True, eq=False)
class Summits:
    """For each effect, the point near which its influence surface may be highest."""

    x: Array
    y: Array
    lean: Array
    """dx/dy of the ridge that runs across the deck through the point."""
    reach: Array
    """The furthest that a vehicle is moved, m."""
    jumps_across: Mask
    """Whether the surface has a jump there, on a way across the deck."""

    def part(self, index: Indices) -> "Summits":
        return Summits(
            self.x[index], self.y[index], self.lean[index], self.reach[index], self.jumps_across[index]
        )


def snapped_along(
    placements: Placements, group: LoadGroup, summits: Summits, between: Range | None
) -> Placements:
    """Each vehicle moved so that its wheel nearest to the summit is on the ridge."""
    ridge = summits.x[:, None] + summits.lean[:, None] * _nearer_wheel(placements, group, summits)
    shifts = np.where(placements.force != 0, ridge[:, :, None] - placements.x, np.inf)
    return moved_along(placements, group, _least(shifts, summits.reach[:, None]), between)


def moved_along(placements: Placements, group: LoadGroup, shift: Array, between: Range | None) -> Placements:
    """Each vehicle moved by its (placements, lanes) `shift`, m, unless that takes it out of `between`."""
    if between:
        leading = np.array([train.leading for train in group.trains])[placements.train]
        x = np.take_along_axis(placements.x, leading[:, :, None], axis=2)[:, :, 0] + shift
        shift = np.where((x < between[0] - _CLOSE) | (x > between[1] + _CLOSE), 0, shift)
    return replace(placements, x=placements.x + shift[:, :, None])


def snapped_across(placements: Placements, group: LoadGroup, summits: Summits) -> Placements:
    """All lanes moved so that a wheel has the summit's y, as far as the kerbs allow."""
    offset = summits.y[:, None] - placements.y
    shifts = np.where(placements.train >= 0, offset - np.copysign(group.track / 2, offset), np.inf)
    shift = _least(shifts, summits.reach)[:, None]
    used = placements.kind >= 0
    # Lanes run from the greatest y down. Each must leave room for those between it and a kerb.
    above = np.cumsum(used, axis=1) - 0.5
    below = used.sum(axis=1, keepdims=True) - above
    low, high = group.roadway
    lane_y = np.clip(
        placements.lane_y + shift, low + below * group.lane_width, high - above * group.lane_width
    )
    play = (group.lane_width - group.loaded_width) / 2
    y = np.clip(placements.y + shift, lane_y - play, lane_y + play)
    return replace(placements, lane_y=lane_y * used, y=y * used)


def turned_across(
    placements: Placements, group: LoadGroup, summits: Summits, between: Range | None
) -> list[Placements]:
    """The vehicle nearest to the summit moved to give each of its wheels the summit's y, however far that is.

    It is for a jump across the deck. The search's lines may miss that by enough to choose the wrong wheel.
    """
    offset = np.where(placements.train >= 0, summits.y[:, None] - placements.y, np.inf)
    lane = np.abs(offset).argmin(axis=1)
    nearest = offset[np.arange(len(lane)), lane]
    wanted = summits.jumps_across & np.isfinite(nearest)
    shifts = (np.where(wanted, nearest + side * group.track / 2, 0) for side in (-1, 1))
    turned = [moved_across(placements, group, lane, shift) for shift in shifts]
    # Its wheel keeps to the ridge, which on a skew deck may lean.
    own = np.arange(offset.shape[1]) == lane[:, None]
    ridge = own * summits.lean[:, None]
    before = _nearer_wheel(placements, group, summits)
    return [
        moved_along(one, group, ridge * (_nearer_wheel(one, group, summits) - before), between)
        for one in turned
    ]


def _nearer_wheel(placements: Placements, group: LoadGroup, summits: Summits) -> Array:
    """(placements, lanes): the y of the wheel that is nearer to the summit, from the summit's."""
    offset = placements.y - summits.y[:, None]
    return np.asarray(offset - np.copysign(group.track / 2, offset))


def moved_across(placements: Placements, group: LoadGroup, lane: Indices, shift: Array | float) -> Placements:
    """One `lane` of each moved by `shift`, m, pushing the others; or nothing, where that is not allowed.

    A lane that is pushed past a kerb is taken off, unless that would change the factor on the others.
    """
    rows, used = np.arange(len(placements)), placements.kind >= 0
    play = (group.lane_width - group.loaded_width) / 2
    first, last = group.roadway[0] + group.lane_width / 2, group.roadway[1] - group.lane_width / 2
    wanted = placements.y[rows, lane] + shift
    centre = placements.lane_y[rows, lane].clip(wanted - play, wanted + play).clip(first, last)

    # Lanes run from the greatest y down.
    order = np.cumsum(used, axis=1)
    above: Indices = order[rows, lane, None] - order
    nearest = centre[:, None] + above * group.lane_width
    pushed = above * (nearest - placements.lane_y) > _CLOSE
    lane_y = np.where(pushed | (above == 0), nearest, placements.lane_y)
    y = placements.y.copy()
    y[rows, lane] = wanted
    y = y.clip(lane_y - play, lane_y + play)

    off = used & ((lane_y < first - _CLOSE) | (lane_y > last + _CLOSE))
    fixed = np.array([one.centres is not None for one in group.lanes])[placements.kind]
    needed = len(set(group.presence)) > 1
    barred = (off & needed) | (used & fixed & (np.abs(lane_y - placements.lane_y) > _CLOSE))
    kept = used & ~off
    moved = replace(
        placements.part(rows),
        kind=np.where(kept, placements.kind, -1),
        train=np.where(kept, placements.train, -1),
        lane_y=lane_y * kept,
        y=y * kept,
        force=placements.force * kept[:, :, None],
    )
    stays = barred.any(axis=1) | ~used[rows, lane] | (np.abs(shift) < _CLOSE)
    moved.put(stays, placements.part(stays))
    return moved


def _least(shifts: Array, reach: Array) -> Array:
    """The smallest along the last axis, or none if that is beyond `reach`."""
    least = np.take_along_axis(shifts, np.abs(shifts).argmin(axis=-1)[..., None], axis=-1)[..., 0]
    return np.where(np.abs(least) <= reach, least, 0)
