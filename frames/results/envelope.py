"""The extremes over many positions of the traffic, each with the forces that act with it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frames.results.state import member_numbers, station_owners
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import unknown

EFFECTS = ("moment", "torque", "shear", "uz")
BOUNDS = tuple(f"{side}_{effect}" for effect in EFFECTS for side in ("max", "min"))
CRACKS = ("crack_width", "steel_stress")


@dataclass(frozen=True, eq=False)
class Bound:
    """At each station, everything that acts when one effect is at its extreme."""

    moment: Array
    """Sagging positive, N m."""
    torque: Array
    """N m."""
    shear: Array
    """N."""
    uz: Array
    """Upwards, m."""
    position: Indices
    """The governing one of `TrafficResult.positions`."""


@dataclass(frozen=True, eq=False)
class MemberEnvelope:
    """Bounds are signed: `min_moment` is the worst hogging and `min_uz` the worst downward movement."""

    x: Array
    """Of each station, from the member's first node, m."""
    max_moment: Bound
    """What acts with the greatest moment."""
    min_moment: Bound
    """With the least moment."""
    max_torque: Bound
    """With the greatest torque."""
    min_torque: Bound
    """With the least torque."""
    max_shear: Bound
    """With the greatest shear."""
    min_shear: Bound
    """With the least shear."""
    max_uz: Bound
    """With the highest position."""
    min_uz: Bound
    """With the lowest position."""
    crack_width: Array | None = None
    """The largest at each station, m. None in a stored result that has none."""
    steel_stress: Array | None = None
    """Likewise, Pa."""


@dataclass(frozen=True)
class ReactionEnvelope:
    """The range of a support's upward force, with the governing positions."""

    max_fz: float
    """The greatest, N."""
    min_fz: float
    """The least, N."""
    max_position: int
    """The index in `TrafficResult.positions` that gives the greatest."""
    min_position: int
    """The one that gives the least."""


@dataclass(frozen=True)
class Peak:
    """An extreme `value`, where and when it is found, and what acts with it."""

    value: float
    """Signed: N m, N or m, as its effect is."""
    member: str
    """The name of the member that holds it."""
    x: float
    """From that member's first node, m."""
    position: int
    """Its index in `TrafficResult.positions`."""
    moment: float
    """Sagging positive, N m."""
    torque: float
    """N m."""
    shear: float
    """N."""
    uz: float
    """Upwards, m."""


@dataclass(frozen=True, eq=False)
class EnvelopeArrays:
    """An envelope's storage. Member `i` owns the stations from `offsets[i]` up to `offsets[i + 1]`."""

    member_names: tuple[str, ...]
    offsets: Indices
    x: Array
    values: Array
    """(bounds, effects, stations)."""
    positions: Indices
    """(bounds, stations)."""
    support_names: tuple[str, ...]
    reactions: Array
    """(2, supports): largest and smallest."""
    reaction_positions: Indices
    cracks: Array | None = None
    """(2, stations): the largest of each of `CRACKS`."""

    def bound(self, name: str) -> tuple[Array, Indices]:
        """One of `BOUNDS` at every station, in SI, and the positions that govern it."""
        row = BOUNDS.index(name)
        return self.values[row, row // 2], self.positions[row]


@dataclass(frozen=True, eq=False)
class Envelope:
    """The permanent load and the traffic together, over all positions."""

    _arrays: EnvelopeArrays

    @cached_property
    def members(self) -> Mapping[str, MemberEnvelope]:
        """The bounds along each member, by its name."""
        data = self._arrays

        def member(part: slice) -> MemberEnvelope:
            bounds = []
            for values, positions in zip(data.values, data.positions, strict=True):
                moment, torque, shear, uz = values[:, part]
                bounds.append(Bound(moment, torque, shear, uz, positions[part]))
            width, stress = (None, None) if data.cracks is None else data.cracks[:, part]
            named = dict(zip(BOUNDS, bounds, strict=True))
            return MemberEnvelope(data.x[part], **named, crack_width=width, steel_stress=stress)

        return {name: member(slice(*data.offsets[i : i + 2])) for i, name in enumerate(data.member_names)}

    @cached_property
    def reactions(self) -> Mapping[str, ReactionEnvelope]:
        """The range of each support's force, by its node's name."""
        data = self._arrays
        rows = zip(
            data.support_names, data.reactions.T.tolist(), data.reaction_positions.T.tolist(), strict=True
        )
        return {name: ReactionEnvelope(*forces, *positions) for name, forces, positions in rows}

    def peak(self, bound: str, members: Iterable[str] | None = None) -> Peak:
        """An extreme, in SI and with its sign.

        Args:
            bound: A field of `MemberEnvelope`, such as "max_moment". An effect alone, such as "torque", asks
                for its largest magnitude.
            members: Names of the members to search; all of them by default.
        """
        if bound in EFFECTS:
            names = members if members is None or isinstance(members, str) else list(members)
            both = self.peak(f"max_{bound}", names), self.peak(f"min_{bound}", names)
            return max(both, key=lambda peak: abs(peak.value))
        if bound not in BOUNDS:
            raise unknown("bound", bound, (*BOUNDS, *EFFECTS), "bound")
        data = self._arrays
        values, positions = data.bound(bound)
        owner = station_owners(data.offsets)
        chosen = np.isin(owner, member_numbers(members, data.member_names))
        signed = values if bound.startswith("max") else -values
        station = np.where(chosen, signed, -np.inf).argmax()
        concurrent = data.values[BOUNDS.index(bound), :, station]
        return Peak(
            float(values[station]),
            data.member_names[owner[station]],
            float(data.x[station]),
            int(positions[station]),
            *concurrent.tolist(),
        )


def envelope_arrays(envelope: Envelope) -> EnvelopeArrays:
    """The storage behind an envelope, for code in this project that works on all members at once."""
    return envelope._arrays
