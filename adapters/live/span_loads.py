"""The statics of loads along elements."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from stiffness.inputs.arrays import Array, Indices


@dataclass(frozen=True)
class SpanLoads:
    """A row a load, in the user's units. Vectors are along the local x, y and z axes.

    Each is a force and a couple at `start` and a trapezoid from `start` to `end`, of which two are zero.
    """

    element: Indices
    """Its tag, or its row."""
    length: Array
    start: Array
    """As a share of the length."""
    end: Array
    force: Array
    first: Array
    """Intensity at `start`."""
    last: Array
    couple: Array

    @classmethod
    def of_rows(cls, rows: Sequence[Sequence[float]] | Array) -> "SpanLoads":
        """Each row has the fields in their order, 16 numbers in all."""
        table = np.array(rows, dtype=float).reshape(-1, 16)
        element, length, start, end = table[:, :4].T
        return cls(element.astype(np.intp), length, start, end, *np.split(table[:, 4:], 4, axis=1))

    @classmethod
    def combined(cls, parts: Iterable[tuple[float, "SpanLoads"]]) -> "SpanLoads":
        """Several sets, each with its factor."""
        scaled = [cls.of_rows([])]
        for factor, loads in parts:
            vectors = {name: factor * getattr(loads, name) for name in ("force", "first", "last", "couple")}
            scaled.append(replace(loads, **vectors))
        return cls(*(np.concatenate([getattr(one, field.name) for one in scaled]) for field in fields(cls)))

    def part(self, index: Indices) -> "SpanLoads":
        return SpanLoads(*(getattr(self, field.name)[index] for field in fields(self)))

    def passed(self, positions: Array) -> tuple[Array, Array]:
        """(loads, positions, 3): the load before each position, and its moment about that position.

        `positions` are the same for all loads, or have a row for each. The moment of the loads along y is in
        the second column and that of those along z in the third; the first holds the torque.
        """
        x, start, end = (
            np.atleast_2d(positions)[..., None],
            self.start[:, None, None],
            self.end[:, None, None],
        )
        length, first = self.length[:, None, None], self.first[:, None]
        covered = np.clip(x, start, end) - start
        rise = (self.last[:, None] - first) * covered / np.where(end > start, end - start, 1)
        arm = np.maximum(x - start, 0)
        # A force at the very first end has passed every station, which all lie inside the element.
        behind = (x > start) | (start == 0)
        point = self.force[:, None] * behind
        force = point + length * covered * (first + rise / 2)
        spread = length * covered * (first * (arm - covered / 2) + rise / 2 * (arm - 2 * covered / 3))
        couple = (self.couple[:, [0, 2, 1]] * [1, -1, 1])[:, None] * behind
        return force, length * (point * arm + spread) * [0, 1, 1] + couple

    def totals(self) -> Array:
        """(loads, 3)."""
        return np.asarray(
            self.force + (self.length * (self.end - self.start))[:, None] * (self.first + self.last) / 2
        )

    def simple_span(self, positions: Array) -> tuple[Array, Array]:
        """(loads, positions, 3): moment and shear between two pins. A negative load gives positive moment."""
        force, moment = self.passed(positions)
        whole = self.passed(np.nextafter(np.ones(1), 2))[1]
        return moment - whole * np.atleast_2d(positions)[..., None], force - whole / self.length[
            :, None, None
        ]

    def quadrature_error(self, points: Array, weights: Array) -> float:
        """For loads on one element: the largest error that this rule makes in a fixed-end moment."""
        # Three Gauss points between the kinks are exact for a cubic moment times a linear one.
        edges = np.unique(np.concatenate([[0, 1], self.start, self.end]))
        gauss, shares = np.polynomial.legendre.leggauss(3)
        half = np.diff(edges)[:, None] / 2
        x = np.concatenate([points, (edges[:-1, None] + half * (1 + gauss)).ravel()])
        signed = np.concatenate([weights, -(half * shares).ravel()])
        moment = self.simple_span(x)[0].sum(axis=0)[:, 1:]
        return float(np.abs(np.array([4 - 6 * x, 6 * x - 2]) * signed @ moment).max())
