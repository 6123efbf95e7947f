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
_LOG_SPACING_RANGE = (math.log(0.01), math.log(30.0))
_NODE_TOLERANCE = 1e-7
"""A scaled height or spacing this close to the end of a piece counts as at that end."""
_WIDTH_BESIDE_KNOWN = 0.2
"""The scaled width of the pieces beside a known crack, which a small axial force does not leave."""
_WIDEST_PIECE = 0.8
_NARROWEST_PIECE = 1e-3
_FIT_TOLERANCE = 3e-3
"""The limit on the last Chebyshev coefficient of the guide. The guide is a log, so this is relative."""
_HEIGHT_STEPS = 32
"""The number of even steps of height in the table of a piece."""
_NEEDS_HALVING = -1
"""This stands for the degree of a piece that no polynomial fits."""


@dataclass(frozen=True)
class _Piece:
    """A range of scaled crack heights, from `low` to `high`, at one scaled spacing."""

    low: float
    high: float
    spacing: float


@dataclass
class Library:
    """Interpolates `Curve`s for one face of a section.

    Attributes:
        guide: The curve that decides where a piece needs more nodes. It is the log of a quantity.
        depth: The depth of the section, m.
        kinks: The crack heights at which the guide is not smooth, m.
        known: The (height, spacing) of each crack that is known beforehand, m.
        step: The largest ratio of spacings in a piece.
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
        self._heights = _breaks(heights, kinks, 0, -math.log1p(-DEEPEST), _WIDEST_PIECE)
        self._spacings = _breaks(spacings, np.empty(0), *_LOG_SPACING_RANGE, math.log(self.step))

    def look_up(self, curve: Curve, height: Array, spacing: Array, column: Array) -> Array:
        """The curve at each station. `column` is its torque, as a fractional index into the curve."""
        values = np.zeros(len(column))
        if not len(column):
            return values
        if np.ptp(height) < 1e-12 and np.ptp(spacing) < 1e-12:
            row = self._curve_of_one_crack(curve, height[:1], spacing[:1])
            left = column.astype(np.intp)
            rises = np.diff(row, append=row[-1])
            return np.asarray(row[left] + (column - left) * rises[left])
        scaled_height, scaled_spacing = self._scaled(height, spacing)
        for stations, piece, weight in self._weighted_pieces(scaled_height, scaled_spacing):
            table = self._table(curve, piece)
            row = _fractional_row(piece, scaled_height[stations])
            values[stations] += weight * _bilinear(table, row, column[stations])
        return values

    def _curve_of_one_crack(self, curve: Curve, height: Array, spacing: Array) -> Array:
        """The whole curve for one crack. Without axial force it is the same crack at every call."""
        crack = float(height[0]), float(spacing[0])
        if curve in self._last_rows:
            last_crack, last_row = self._last_rows[curve]
            if last_crack == crack:
                return last_row
        scaled_height, scaled_spacing = self._scaled(height, spacing)
        weighted_rows = []
        for _, piece, weight in self._weighted_pieces(scaled_height, scaled_spacing):
            table = self._table(curve, piece)
            columns = np.arange(table.shape[1], dtype=np.float64)
            weighted_rows.append(weight * _bilinear(table, _fractional_row(piece, scaled_height), columns))
        row: Array = np.sum(weighted_rows, axis=0)
        self._last_rows[curve] = crack, row
        return row

    def _scaled(self, height: Array, spacing: Array) -> tuple[Array, Array]:
        """Heights and spacings in m, on the scales in which the library interpolates."""
        cracked_share = np.clip(height / self.depth, 0, DEEPEST)
        log_spacing = np.log(np.maximum(spacing, 1e-3))
        return -np.log1p(-cracked_share), np.clip(log_spacing, *_LOG_SPACING_RANGE)

    def _weighted_pieces(self, height: Array, spacing: Array) -> Iterator[tuple[Indices, _Piece, Array]]:
        """For scaled cracks: some stations, a piece that they are interpolated from, and its weights."""
        for in_spacings, closest, widest in _locate(self._spacings, spacing):
            nodes = _lobatto(closest, widest, _spacing_degree(widest - closest))
            for in_heights, low, high in _locate(self._heights, height[in_spacings]):
                stations = in_spacings[in_heights]
                weights = _lagrange(nodes, spacing[stations])
                for node, weight in zip(nodes, weights, strict=True):
                    whole = _Piece(low, high, float(node))
                    for inside, piece in self._fitted_pieces(whole, height[stations]):
                        yield stations[inside], piece, weight[inside]

    def _fitted_pieces(self, piece: _Piece, height: Array) -> Iterator[tuple[Indices | slice, _Piece]]:
        """Halve a piece until polynomials fit. Each part comes with the scaled heights that lie in it."""
        if piece not in self._degrees:
            self._degrees[piece] = self._degree(piece)
        if self._degrees[piece] != _NEEDS_HALVING:
            yield slice(None), piece
            return
        middle = (piece.low + piece.high) / 2
        lower = _Piece(piece.low, middle, piece.spacing)
        upper = _Piece(middle, piece.high, piece.spacing)
        for half, in_half in ((lower, height <= middle), (upper, height > middle)):
            stations = np.flatnonzero(in_half)
            if len(stations):
                for inside, part in self._fitted_pieces(half, height[stations]):
                    yield stations[inside], part

    def _degree(self, piece: _Piece) -> int:
        """The lowest degree whose last Chebyshev coefficients are small, or `_NEEDS_HALVING`."""
        width = piece.high - piece.low
        if width < _NARROWEST_PIECE:
            return 1 if width else 0
        degrees = (2, 4) if _is_narrow(width) else (4,)
        for degree in degrees:
            values = self._at_nodes(self.guide, piece, degree)
            coefficients = np.polynomial.chebyshev.chebfit(_lobatto(-1, 1, degree), values, degree)
            next_to_last, last = np.abs(coefficients).max(axis=1)[-2:]
            # A steep piece can look straight at three nodes and still bend between them.
            allowance = 50 if degree == 2 else 4
            if last < _FIT_TOLERANCE and next_to_last < allowance * _FIT_TOLERANCE:
                return degree
        return _NEEDS_HALVING

    def _at_nodes(self, curve: Curve, piece: _Piece, degree: int) -> Array:
        """The curve solved at each Chebyshev-Lobatto node of a piece, as (node, torque)."""
        nodes = _lobatto(piece.low, piece.high, degree)
        heights = [-self.depth * math.expm1(-node) for node in nodes]
        spacing = math.exp(piece.spacing)
        return np.array([curve(height, spacing) for height in heights])

    def _table(self, curve: Curve, piece: _Piece) -> Array:
        """The piece's polynomial at evenly spaced heights, so that a look-up is four reads."""
        if (curve, piece) not in self._tables:
            degree = self._degrees[piece]
            weights = _lagrange(_lobatto(0, 1, degree), np.linspace(0, 1, _HEIGHT_STEPS + 1))
            table = weights.T @ self._at_nodes(curve, piece, degree)
            if self.rising and curve == self.guide:
                # A polynomial may overshoot.
                table = np.maximum.accumulate(np.maximum(table, 0), axis=1)
            self._tables[curve, piece] = table
        return self._tables[curve, piece]


def _is_narrow(width: float) -> bool:
    """Whether a piece is no wider than those beside a known crack."""
    return width < 1.01 * _WIDTH_BESIDE_KNOWN


def _spacing_degree(width: float) -> int:
    """The degree of the polynomial over a range of scaled spacings."""
    if width == 0:
        return 0
    return 1 if _is_narrow(width) else 2


def _breaks(known: Array, kinks: Array, low: float, high: float, widest: float) -> Array:
    """The ends of the pieces: known values first, then what else does not crowd them."""
    breaks: list[float] = []
    near = min(_WIDTH_BESIDE_KNOWN, widest)
    essential = [*known, low, high, *kinks]
    beside_known = [*(known - near), *(known + near)]
    for candidates, clearance in ((essential, 2 * _NODE_TOLERANCE), (beside_known, near / 4)):
        for value in candidates:
            if low <= value <= high and all(abs(value - other) > clearance for other in breaks):
                breaks.append(float(value))
    breaks.sort()
    counts = np.ceil(np.diff(breaks) / widest - 1e-9).astype(int)
    filled = [np.linspace(breaks[i], breaks[i + 1], n, endpoint=False) for i, n in enumerate(counts)]
    return np.concatenate([*filled, breaks[-1:]])


def _locate(breaks: Array, values: Array) -> Iterator[tuple[Indices, float, float]]:
    """The values in each piece that holds any, with its ends. A value on a break has a piece of no width."""
    edges = np.column_stack([breaks - _NODE_TOLERANCE, breaks + _NODE_TOLERANCE]).ravel()
    # An even slot is a break itself, and an odd one is the range between two breaks.
    slots = np.searchsorted(edges[1:-1], values)
    for slot in np.flatnonzero(np.bincount(slots)):
        low, high = breaks[slot // 2], breaks[(slot + 1) // 2]
        yield np.flatnonzero(slots == slot), float(low), float(high)


def _lobatto(low: float, high: float, degree: int) -> Array:
    """The `degree` + 1 Chebyshev-Lobatto nodes from `low` to `high`."""
    if degree == 0:
        return np.array([float(low)])
    share = np.round((1 - np.cos(np.pi * np.arange(degree + 1) / degree)) / 2, 15)
    return np.asarray(low * (1 - share) + high * share)


def _lagrange(nodes: Array, x: Array) -> Array:
    """The weight of each node's value in the polynomial through the nodes, as (node, x)."""
    weights = np.ones((len(nodes), len(x)))
    for i, node in enumerate(nodes):
        for other in np.delete(nodes, i):
            weights[i] *= (x - other) / (node - other)
    return weights


def _fractional_row(piece: _Piece, height: Array) -> Array:
    """Scaled heights as fractional rows of a piece's table."""
    width = piece.high - piece.low
    rows_per_height = _HEIGHT_STEPS / width if width else 0
    return np.clip((height - piece.low) * rows_per_height, 0, _HEIGHT_STEPS)


def _bilinear(table: Array, row: Array, column: Array) -> Array:
    """Bilinear interpolation in a table, at fractional rows and columns."""
    rows, columns = table.shape
    i = np.minimum(row.astype(np.intp), rows - 2)
    j = np.minimum(column.astype(np.intp), columns - 2)
    flat = table.ravel()
    corner = i * columns + j
    across = column - j
    in_row, in_next_row = flat[corner], flat[corner + columns]
    in_row += across * (flat[corner + 1] - in_row)
    in_next_row += across * (flat[corner + columns + 1] - in_next_row)
    return np.asarray(in_row + (row - i) * (in_next_row - in_row))
