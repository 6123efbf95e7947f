"""The worst place of a design vehicle on an influence line, by dynamic programming over its axles."""

import math

import numpy as np

from frames.model.load_groups import Train
from frames.model.surface import Range
from stiffness.inputs.arrays import Array, Indices


class TrainSearch:
    """Places one train of axles on influence lines.

    Args:
        train: The design vehicle. Its gaps are rounded to the spacing of `xs` for the search.
        xs: The evenly spaced x of the lines' ordinates, m.
        between: The x that the leading axle may have, m; None is any.
    """

    def __init__(self, train: Train, xs: Array, between: Range | None) -> None:
        self.train, self._xs = train, xs
        spacing = float(xs[1] - xs[0])
        self._least_gaps = [round(least / spacing) for least, _ in train.gaps]
        """The least distance from each axle to the next, in spacings."""
        self._slack = [
            len(xs) if math.isinf(most) else round(most / spacing) - least
            for (_, most), least in zip(train.gaps, self._least_gaps, strict=True)
        ]
        """How much longer each gap may be, in spacings."""
        self._penalty = None
        """Minus infinity at each x that the leading axle may not have."""
        if between:
            allowed = (between[0] - 1e-9 <= xs) & (xs <= between[1] + 1e-9)
            self._penalty = np.where(allowed, 0, -np.inf).astype(np.float32)

    def largest(self, ordinates: Array) -> Array:
        """The greatest effect on each of the (..., xs) lines; minus infinity if the train does not fit."""
        whole_train = self._totals(ordinates)[-1]
        return np.asarray(whole_train.max(axis=-1, initial=-np.inf) * self.train.axles[0])

    def axles(self, ordinates: Array) -> tuple[Array, Indices]:
        """(lines, axles): the x of the axles that give `largest`, with true gaps, and the nearest of `xs`."""
        grid_index = self._worst_grid_places(ordinates)
        grid_x = self._xs[grid_index]
        least, most = np.reshape(self.train.gaps, (-1, 2)).T
        true_gaps = np.clip(np.diff(grid_x, axis=1), least, most)
        from_first_axle = np.cumsum(np.column_stack([np.zeros(len(grid_index)), true_gaps]), axis=1)
        # The axle that matters most stays where it is, since it may stand beside a jump.
        lines = np.arange(len(grid_index))
        fixed_axle = (ordinates[lines[:, None], grid_index] * self.train.axles).argmax(axis=1)
        if self._penalty is not None:
            fixed_axle[:] = self.train.leading
        first_axle_x = (grid_x - from_first_axle)[lines, fixed_axle, None]
        return from_first_axle + first_axle_x, grid_index

    def _worst_grid_places(self, ordinates: Array) -> Indices:
        """(lines, axles): each axle's place among `xs`, read back through the `_totals` from the last."""
        totals = self._totals(ordinates)
        places = [totals[-1].argmax(axis=-1)]
        for total, slack in zip(totals[-2::-1], self._slack[::-1], strict=True):
            place = places[0]
            if slack:
                extra_gap = place[:, None] - np.arange(total.shape[-1])
                is_allowed = (extra_gap >= 0) & (extra_gap <= slack)
                place = np.where(is_allowed, total, -np.inf).argmax(axis=-1)
            places.insert(0, place)
        return np.asarray(np.column_stack(places) + np.cumsum([0, *self._least_gaps]))

    def _totals(self, ordinates: Array) -> list[Array]:
        """For each axle at each place, the most that it and the axles before it give, per unit of the first.

        An axle's places start at the first of `xs` that leaves room for the axles before it.
        """
        totals: list[Array] = []
        first_place = 0
        for number, axle in enumerate(self.train.axles):
            first_place += self._least_gaps[number - 1] if number else 0
            total = ordinates[..., first_place:]
            if axle != self.train.axles[0]:
                total = total * (axle / self.train.axles[0])
            if self._penalty is not None and number == self.train.leading:
                total = total + self._penalty[first_place:]
            if number:
                earlier_axles = totals[-1][..., : total.shape[-1]]
                total = total + _trailing_max(earlier_axles, self._slack[number - 1])
            totals.append(total)
        return totals


def _trailing_max(values: Array, reach: int) -> Array:
    """The greatest of each value and the `reach` values before it, along the last axis."""
    if reach >= values.shape[-1]:
        return np.maximum.accumulate(values, axis=-1)
    # Each pass doubles the window.
    covered = 0
    while covered < reach:
        shift = min(covered + 1, reach - covered)
        widened = np.empty_like(values)
        widened[..., :shift] = values[..., :shift]
        np.maximum(values[..., shift:], values[..., :-shift], out=widened[..., shift:])
        values, covered = widened, covered + shift
    return values
