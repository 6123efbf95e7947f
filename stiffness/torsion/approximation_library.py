"""The approximation library: curves over torque, interpolated in crack height and spacing.

Height and spacing are each cut into fixed pieces, and a piece is solved at its Chebyshev-Lobatto nodes
when a station first falls in it. Neighbours share their end nodes, so the result is continuous, and no
piece depends on what was asked before. A crack that is known beforehand is made the corner of its pieces:
it costs one solve and is exact.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from stiffness.inputs.arrays import Array, Indices
from stiffness.sections.cracks import DEEPEST

Curve = Callable[[float, float], Array]
"""A quantity at every tabulated torque, for a crack's height and spacing."""

# Heights are measured as -log(uncracked share of the depth) and spacings as log(spacing). On those
# scales log GJ is nearly straight.
_SPACINGS = (math.log(0.01), math.log(30.0))
_ON_NODE = 1e-7
_NEAR = 0.2
"""The width of the pieces beside a known crack, which a small axial force does not leave."""
_WIDEST = 0.8
_NARROWEST = 1e-3
_TOLERANCE = 3e-3
_ROWS = 32


@dataclass(frozen=True)
class _Piece:
    """Heights from `low` to `high` at one spacing."""

    low: float
    high: float
    spacing: float


@dataclass
class Library:
    """Interpolates `Curve`s for one face of a section.

    `guide`, the log of a quantity, decides where a piece needs more nodes. `kinks` are heights at which
    it is not smooth, `known` are (height, spacing) pairs, and `step` is the largest ratio of spacings
    in a piece.
    """

    guide: Curve
    depth: float
    kinks: Iterable[float]
    known: list[tuple[float, float]]
    step: float = 2.0
    rising: bool = False
    """Whether the guide is known never to be negative or to fall with the torque."""
    _degrees: dict[_Piece, int] = field(default_factory=dict, init=False)
    _tables: dict[tuple[Curve, _Piece], Array] = field(default_factory=dict, init=False)
    _last_rows: dict[Curve, tuple[tuple[float, float], Array]] = field(default_factory=dict, init=False)

    def __post_init__(self) -> None:
        heights, spacings = self._scaled(*np.array(self.known).T)
        kinks = -np.log1p(-np.clip(np.array([*self.kinks]) / self.depth, 0, DEEPEST))
        self._heights = _breaks(heights, kinks, 0, -math.log1p(-DEEPEST), _WIDEST)
        self._spacings = _breaks(spacings, np.empty(0), *_SPACINGS, math.log(self.step))

    def look_up(self, curve: Curve, height: Array, spacing: Array, column: Array) -> Array:
        """The curve at each station. `column` is its torque, as a fractional index into the curve."""
        values = np.zeros(len(column))
        if not len(column):
            return values
        if np.ptp(height) < 1e-12 and np.ptp(spacing) < 1e-12:
            row = self._row(curve, height[:1], spacing[:1])
            left = column.astype(np.intp)
            return np.asarray(row[left] + (column - left) * np.diff(row, append=row[-1])[left])
        x, y = self._scaled(height, spacing)
        for index, piece, weight in self._terms(x, y):
            table = self._table(curve, piece)
            values[index] += weight * _bilinear(table, _position(piece, x[index]), column[index])
        return values

    def _row(self, curve: Curve, height: Array, spacing: Array) -> Array:
        """The whole curve for one crack. Without axial force it is the same crack at every call."""
        crack = float(height[0]), float(spacing[0])
        if curve in self._last_rows and self._last_rows[curve][0] == crack:
            return self._last_rows[curve][1]
        x, y = self._scaled(height, spacing)
        rows = []
        for _, piece, weight in self._terms(x, y):
            table = self._table(curve, piece)
            columns = np.arange(table.shape[1], dtype=np.float64)
            rows.append(weight * _bilinear(table, _position(piece, x), columns))
        self._last_rows[curve] = crack, np.sum(rows, axis=0)
        return self._last_rows[curve][1]

    def _scaled(self, height: Array, spacing: Array) -> tuple[Array, Array]:
        share = np.clip(height / self.depth, 0, DEEPEST)
        return -np.log1p(-share), np.clip(np.log(np.maximum(spacing, 1e-3)), *_SPACINGS)

    def _terms(self, x: Array, y: Array) -> Iterator[tuple[Indices, _Piece, Array]]:
        """Stations, a piece that they draw on, and its weight at each."""
        for across, first, last in _locate(self._spacings, y):
            nodes = _lobatto(first, last, 0 if first == last else 1 if last - first < 1.01 * _NEAR else 2)
            for along, low, high in _locate(self._heights, x[across]):
                index = across[along]
                for spacing, weight in zip(nodes, _lagrange(nodes, y[index]), strict=True):
                    for part, piece in self._leaves(_Piece(low, high, float(spacing)), x[index]):
                        yield index[part], piece, weight[part]

    def _leaves(self, piece: _Piece, x: Array) -> Iterator[tuple[Indices | slice, _Piece]]:
        if piece not in self._degrees:
            self._degrees[piece] = self._degree(piece)
        if self._degrees[piece] >= 0:
            yield slice(None), piece
            return
        middle = (piece.low + piece.high) / 2
        for low, high, inside in ((piece.low, middle, x <= middle), (middle, piece.high, x > middle)):
            index = np.flatnonzero(inside)
            if len(index):
                for part, leaf in self._leaves(_Piece(low, high, piece.spacing), x[index]):
                    yield index[part], leaf

    def _degree(self, piece: _Piece) -> int:
        """The lowest degree whose last Chebyshev coefficients are small, or -1 to halve the piece."""
        width = piece.high - piece.low
        if width < _NARROWEST:
            return 1 if width else 0
        for degree in (2, 4) if width < 1.01 * _NEAR else (4,):
            values = self._at_nodes(self.guide, piece, degree)
            series = np.polynomial.chebyshev.chebfit(_lobatto(-1, 1, degree), values, degree)
            size = np.abs(series).max(axis=1)
            # A steep piece can look straight at three nodes and still bend between them.
            if size[-1] < _TOLERANCE and size[-2] < (50 if degree == 2 else 4) * _TOLERANCE:
                return degree
        return -1

    def _at_nodes(self, curve: Curve, piece: _Piece, degree: int) -> Array:
        nodes = _lobatto(piece.low, piece.high, degree)
        return np.array([curve(-self.depth * math.expm1(-x), math.exp(piece.spacing)) for x in nodes])

    def _table(self, curve: Curve, piece: _Piece) -> Array:
        """The piece's polynomial at evenly spaced heights, so that a look-up is four reads."""
        if (curve, piece) not in self._tables:
            degree = self._degrees[piece]
            weights = _lagrange(_lobatto(0, 1, degree), np.linspace(0, 1, _ROWS + 1))
            table = weights.T @ self._at_nodes(curve, piece, degree)
            if self.rising and curve == self.guide:
                # A polynomial may overshoot.
                table = np.maximum.accumulate(np.maximum(table, 0), axis=1)
            self._tables[curve, piece] = table
        return self._tables[curve, piece]


def _breaks(known: Array, kinks: Array, low: float, high: float, widest: float) -> Array:
    """The ends of the pieces: known values first, then what else does not crowd them."""
    breaks: list[float] = []
    near = min(_NEAR, widest)
    wanted = [*known, low, high, *kinks]
    for i, value in enumerate([*wanted, *(known - near), *(known + near)]):
        room = 2 * _ON_NODE if i < len(wanted) else near / 4
        if low <= value <= high and all(abs(value - other) > room for other in breaks):
            breaks.append(float(value))
    breaks.sort()
    counts = np.ceil(np.diff(breaks) / widest - 1e-9).astype(int)
    filled = [np.linspace(breaks[i], breaks[i + 1], n, endpoint=False) for i, n in enumerate(counts)]
    return np.concatenate([*filled, breaks[-1:]])


def _locate(breaks: Array, values: Array) -> Iterator[tuple[Indices, float, float]]:
    """The values in each piece that holds any, with its ends. A value on a break has a piece of no width."""
    edges = np.column_stack([breaks - _ON_NODE, breaks + _ON_NODE]).ravel()
    codes = np.searchsorted(edges[1:-1], values)
    for code in np.flatnonzero(np.bincount(codes)):
        yield np.flatnonzero(codes == code), float(breaks[code // 2]), float(breaks[(code + 1) // 2])


def _lobatto(low: float, high: float, degree: int) -> Array:
    if degree == 0:
        return np.array([float(low)])
    share = np.round((1 - np.cos(np.pi * np.arange(degree + 1) / degree)) / 2, 15)
    return np.asarray(low * (1 - share) + high * share)


def _lagrange(nodes: Array, x: Array) -> Array:
    """(nodes, x): the weight of each node's value in the polynomial through them."""
    weights = np.ones((len(nodes), len(x)))
    for i, node in enumerate(nodes):
        for other in np.delete(nodes, i):
            weights[i] *= (x - other) / (node - other)
    return weights


def _position(piece: _Piece, x: Array) -> Array:
    """Heights as fractional rows of a piece's table."""
    width = piece.high - piece.low
    return np.clip((x - piece.low) * (_ROWS / width if width else 0), 0, _ROWS)


def _bilinear(table: Array, row: Array, column: Array) -> Array:
    rows, columns = table.shape
    i = np.minimum(row.astype(np.intp), rows - 2)
    j = np.minimum(column.astype(np.intp), columns - 2)
    flat, corner, across = table.ravel(), i * columns + j, column - j
    first, second = flat[corner], flat[corner + columns]
    first += across * (flat[corner + 1] - first)
    second += across * (flat[corner + columns + 1] - second)
    return np.asarray(first + (row - i) * (second - first))
