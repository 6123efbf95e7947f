"""The worst place of a design vehicle on an influence line, by dynamic programming over its axles."""

import math

import numpy as np

from frames.model.load_groups import Train
from frames.model.surface import Range
from stiffness.inputs.arrays import Array, Indices


class TrainSearch:
    """One train on lines whose ordinates lie at the evenly spaced `xs`.

    Args:
        train: Its gaps are rounded to the spacing for the search.
        xs: m.
        between: The range of x of its leading axle, m; None is any.
    """

    def __init__(self, train: Train, xs: Array, between: Range | None) -> None:
        self.train, self._xs = train, xs
        spacing = float(xs[1] - xs[0])
        self._gaps = [round(least / spacing) for least, _ in train.gaps]
        self._slack = [
            len(xs) if math.isinf(most) else round(most / spacing) - gap
            for (_, most), gap in zip(train.gaps, self._gaps, strict=True)
        ]
        self._barred = None
        if between:
            allowed = (between[0] - 1e-9 <= xs) & (xs <= between[1] + 1e-9)
            self._barred = np.where(allowed, 0, -np.inf).astype(np.float32)

    def largest(self, ordinates: Array) -> Array:
        """The greatest effect on each of the (..., xs) lines; minus infinity if the train does not fit."""
        return np.asarray(self._totals(ordinates)[-1].max(axis=-1, initial=-np.inf) * self.train.axles[0])

    def axles(self, ordinates: Array) -> tuple[Array, Indices]:
        """(lines, axles): the x of the axles that give `largest`, with true gaps, and the nearest of `xs`."""
        totals = self._totals(ordinates)
        at = [totals[-1].argmax(axis=-1)]
        for total, slack in zip(totals[-2::-1], self._slack[::-1], strict=True):
            behind = at[0][:, None] - np.arange(total.shape[-1])
            reachable = (behind >= 0) & (behind <= slack)
            at.insert(0, np.where(reachable, total, -np.inf).argmax(axis=-1) if slack else at[0])
        index = np.column_stack(at) + np.cumsum([0, *self._gaps])
        rounded = self._xs[index]
        least, most = np.reshape(self.train.gaps, (-1, 2)).T
        gaps = np.clip(np.diff(rounded, axis=1), least, most)
        x = np.cumsum(np.column_stack([np.zeros(len(index)), gaps]), axis=1)
        # The axle that matters most stays where it is, since it may stand beside a jump.
        lines = np.arange(len(index))
        kept = (ordinates[lines[:, None], index] * self.train.axles).argmax(axis=1)
        if self._barred is not None:
            kept[:] = self.train.leading
        return x + (rounded - x)[lines, kept, None], index

    def _totals(self, ordinates: Array) -> list[Array]:
        """For each axle, by its place: the most that it and those before it give, per unit of the first."""
        totals: list[Array] = []
        first = 0
        for number, axle in enumerate(self.train.axles):
            first += self._gaps[number - 1] if number else 0
            total = ordinates[..., first:]
            if axle != self.train.axles[0]:
                total = total * (axle / self.train.axles[0])
            if self._barred is not None and number == self.train.leading:
                total = total + self._barred[first:]
            if number:
                total = total + _trailing_max(totals[-1][..., : total.shape[-1]], self._slack[number - 1])
            totals.append(total)
        return totals


def _trailing_max(values: Array, reach: int) -> Array:
    """The greatest of each value and the `reach` before it, along the last axis."""
    if reach >= values.shape[-1]:
        return np.maximum.accumulate(values, axis=-1)
    covered = 0
    while covered < reach:
        shift = min(covered + 1, reach - covered)
        widened = np.empty_like(values)
        widened[..., :shift] = values[..., :shift]
        np.maximum(values[..., shift:], values[..., :-shift], out=widened[..., shift:])
        values, covered = widened, covered + shift
    return values
