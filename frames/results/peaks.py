"""The largest forces and deflection, of one state or of an envelope."""

from dataclasses import dataclass

import numpy as np

from frames.results.envelope import Envelope, EnvelopeArrays, envelope_arrays
from frames.results.state import State, StateArrays, arrays, real_members, station_owners
from stiffness.inputs.arrays import Array, Indices

_SIGN_OF_SIDE = {"max": 1, "min": -1}


@dataclass(frozen=True)
class PeakKind:
    """A kind of peak, such as the largest sagging moment."""

    label: str
    """The name of the peak in printed tables."""
    effect: str
    """The column of the stations in which the peak is sought."""
    sides: tuple[str, ...] = ("max", "min")
    """The extremes that count: with both, the peak is the largest magnitude."""


PEAKS = {
    "sagging_moment": PeakKind("Largest sagging moment", "moment", ("max",)),
    "hogging_moment": PeakKind("Largest hogging moment", "moment", ("min",)),
    "torque": PeakKind("Largest torque", "torque"),
    "shear": PeakKind("Largest shear", "shear"),
    "deflection": PeakKind("Largest deflection", "uz"),
}
"""The headline results, by their keys in a study's table and in a range."""


@dataclass(frozen=True)
class Largest:
    """A peak over the whole structure."""

    magnitude: float
    """The size of the peak, in SI; 0 if the effect never has the sign that counts."""
    member: str
    """The name of the member in which the peak is found."""
    position: int
    """The index in `TrafficResult.positions` of the position that governs; 0 for a single state."""


def largest(source: State | Envelope, kind: PeakKind) -> Largest:
    """The peak of this `kind` over the members of `source`, and where it is. Column heads do not count."""
    values, positions = _candidates(source, kind)
    data = _storage(source)
    owner = station_owners(data.offsets)
    values[:, ~real_members(data.member_names, data.column_heads)[owner]] = -np.inf
    side, station = np.unravel_index(values.argmax(), values.shape)
    member = data.member_names[owner[station]]
    return Largest(max(0.0, float(values[side, station])), member, int(positions[side, station]))


def member_peaks(source: State | Envelope, kind: PeakKind) -> Array:
    """The magnitude of the peak of this `kind` in each member of `source`, in SI."""
    values, _ = _candidates(source, kind)
    offsets = _storage(source).offsets
    magnitudes = np.maximum(values.max(axis=0), 0)
    return np.asarray(np.maximum.reduceat(magnitudes, offsets[:-1]))


def _candidates(source: State | Envelope, kind: PeakKind) -> tuple[Array, Indices]:
    """(sides, stations): the effect, signed so that larger is worse, and the traffic's position."""
    signs = [_SIGN_OF_SIDE[side] for side in kind.sides]
    if isinstance(source, State):
        values = np.outer(signs, getattr(arrays(source).stations, kind.effect))
        return values, np.zeros(values.shape, dtype=np.intp)
    data = envelope_arrays(source)
    bounds, positions = zip(*(data.bound(f"{side}_{kind.effect}") for side in kind.sides), strict=True)
    return np.array(signs)[:, None] * np.array(bounds), np.array(positions)


def _storage(source: State | Envelope) -> StateArrays | EnvelopeArrays:
    return arrays(source) if isinstance(source, State) else envelope_arrays(source)
