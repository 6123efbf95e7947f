"""Displacements, reactions and forces under one load. Held on whole arrays, and read by name."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TypeVar

import numpy as np

from frames.results.display_units import DisplayUnit, Quantity, display_unit
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import InputError, unknown
from stiffness.inputs.units import Units

T = TypeVar("T")


@dataclass(frozen=True)
class Displacement:
    """The movement of a node."""

    uz: float
    """Upwards, m."""
    rx: float
    """About the plan's x, rad."""
    ry: float
    """About the plan's y, rad."""


@dataclass(frozen=True)
class Reaction:
    """What a support puts on the structure."""

    fz: float
    """Upwards, N."""
    mx: float
    """About the plan's x, N m."""
    my: float
    """About the plan's y, N m."""


@dataclass(frozen=True, eq=False)
class Stations:
    """Values along a member, both ends included. Two stations 1 nm apart show both sides of a jump.

    A column is None where it does not apply, or where a stored result lacks it.
    """

    # The JSON and the CSV table take their columns, and the table its units, from these fields. Stored
    # results lack a column that is added, so give it the type `Array | None` and the default None.
    x: Array = field(metadata={"quantity": "length"})
    """From the member's first node, m."""
    moment: Array = field(metadata={"quantity": "moment"})
    """Sagging positive, N m."""
    torque: Array = field(metadata={"quantity": "moment"})
    """Positive where the twist grows with x, N m."""
    shear: Array = field(metadata={"quantity": "force"})
    """dM/dx, N."""
    axial: Array = field(metadata={"quantity": "force"})
    """Tension positive, N."""
    uz: Array = field(metadata={"quantity": "section"})
    """Upwards, m."""
    EI: Array = field(metadata={"quantity": "stiffness"})
    """The secant bending stiffness, N m2."""
    GJ: Array = field(metadata={"quantity": "stiffness"})
    """The secant torsional stiffness, N m2."""
    crack_bottom: Array = field(metadata={"quantity": "section"})
    """Height of the cracks from the bottom face, m; 0 where there are none."""
    crack_top: Array = field(metadata={"quantity": "section"})
    """Likewise from the top face, m."""
    torsion_use: Array = field(metadata={"quantity": "ratio"})
    """Utilisation of the torsional strength at a normal crack; 0 where that was not checked."""
    dowel_share: Array = field(metadata={"quantity": "ratio"})
    """The bars' share of the torque at that crack."""
    dowel_force: Array = field(metadata={"quantity": "force"})
    """The largest on one bar there, N."""
    crack_width: Array | None = field(default=None, metadata={"quantity": "section"})
    """The characteristic width of the wider crack, m (EN 1992-1-1, eq. 7.8); 0 where none is open."""
    steel_stress: Array | None = field(default=None, metadata={"quantity": "stress"})
    """In the outermost bars at that crack, with linear materials, Pa; 0 where none is open."""
    mx: Array | None = field(default=None, metadata={"quantity": "moment_per_length"})
    """A slab's moment per unit width that stresses it along x, sagging positive, N m/m; 0 on beams."""
    my: Array | None = field(default=None, metadata={"quantity": "moment_per_length"})
    """Likewise along y, N m/m."""
    mxy: Array | None = field(default=None, metadata={"quantity": "moment_per_length"})
    """Its twisting moment, positive where it sags the slab along the line y = x, N m/m."""
    crack_angle_bottom: Array | None = field(default=None, metadata={"quantity": "angle"})
    """From x to the line of a slab's major crack, anticlockwise, 0 to pi rad; 0 where there is none."""
    crack_angle_top: Array | None = field(default=None, metadata={"quantity": "angle"})
    """Likewise in the top face, rad."""
    prestress: Array | None = field(default=None, metadata={"quantity": "force"})
    """The given force of the tendons here, with its factor, N. Only a model with tendons has it."""
    primary_moment: Array | None = field(default=None, metadata={"quantity": "moment"})
    """-P e, about the centroid of the outline, N m. It is no part of `moment`."""
    secondary_moment: Array | None = field(default=None, metadata={"quantity": "moment"})
    """Under prestress alone, uncracked, N m. It is a part of `moment`."""
    secondary_torque: Array | None = field(default=None, metadata={"quantity": "moment"})
    """Under prestress alone, uncracked, N m. It is a part of `torque`."""
    total_moment: Array | None = field(default=None, metadata={"quantity": "moment"})
    """`moment` plus `primary_moment`, N m."""
    stress_bottom: Array | None = field(default=None, metadata={"quantity": "stress"})
    """In the concrete, tension positive, Pa; at the crack where one is open; 0 where there is no tendon."""
    stress_top: Array | None = field(default=None, metadata={"quantity": "stress"})
    """Likewise in the top face, Pa."""
    tendon_stress: Array | None = field(default=None, metadata={"quantity": "stress"})
    """The largest in any tendon here, Pa."""
    tendon_stress_rise: Array | None = field(default=None, metadata={"quantity": "stress"})
    """The largest in any tendon here, above its given force, Pa."""

    def part(self, index: slice | Indices) -> "Stations":
        """Some of the stations.

        Args:
            index: A slice, or an array of their numbers.
        """
        return type(self)(**{name: values[index] for name, values in station_columns(self).items()})


def station_columns(stations: Stations) -> dict[str, Array]:
    """The columns that hold values, by name."""
    columns = {column.name: getattr(stations, column.name) for column in fields(stations)}
    return {name: values for name, values in columns.items() if values is not None}


def station_quantities() -> dict[str, Quantity]:
    """The kind of quantity in every column, by name."""
    return {column.name: column.metadata["quantity"] for column in fields(Stations)}


def column_unit(column: str, units: Units) -> DisplayUnit:
    """The unit in which a `column` of the stations is shown, for a model in `units`."""
    return display_unit(station_quantities()[column], units)


@dataclass(frozen=True, eq=False)
class MemberResult:
    """One member in one state."""

    EI_uncracked: float
    """Of the transformed section, N m2; an energy mean if the section changes."""
    GJ_uncracked: float
    """Of the concrete outline, N m2; likewise."""
    EI_equivalent: float
    """The uniform EI that stores the same energy under these forces, N m2."""
    GJ_equivalent: float
    """The uniform GJ that does, N m2."""
    stations: Stations
    """The values along it."""


@dataclass(frozen=True, eq=False)
class StateArrays:
    """A state's storage. Member `i` owns the stations from `offsets[i]` up to `offsets[i + 1]`."""

    node_names: tuple[str, ...]
    displacements: Array
    """(nodes, 3)."""
    support_names: tuple[str, ...]
    reactions: Array
    """(supports, 3)."""
    member_names: tuple[str, ...]
    stiffness: Array
    """(members, 4), in the order of `MemberResult`."""
    offsets: Indices
    stations: Stations


@dataclass(frozen=True, eq=False)
class State:
    """The structure under one load, with one set of stiffnesses."""

    _arrays: StateArrays

    @cached_property
    def nodes(self) -> Mapping[str, Displacement]:
        """The displacement of each node, by its name."""
        data = self._arrays
        return _ByName(data.node_names, lambda i: Displacement(*data.displacements[i].tolist()))

    @cached_property
    def reactions(self) -> Mapping[str, Reaction]:
        """Of each support, by its node's name."""
        data = self._arrays
        return _ByName(data.support_names, lambda i: Reaction(*data.reactions[i].tolist()))

    @cached_property
    def members(self) -> Mapping[str, MemberResult]:
        """The forces and stiffness of each member, by its name."""
        data = self._arrays

        def member(i: int) -> MemberResult:
            EI0, GJ0, EI, GJ = data.stiffness[i].tolist()
            return MemberResult(EI0, GJ0, EI, GJ, data.stations.part(slice(*data.offsets[i : i + 2])))

        return _ByName(data.member_names, member)

    def __getstate__(self) -> dict[str, object]:
        # The views hold closures, which cannot be pickled, and are cheap to make again.
        return {one.name: getattr(self, one.name) for one in fields(self)}


def arrays(state: State) -> StateArrays:
    """The storage behind a state, for code in this project that works on all members at once."""
    return state._arrays


def station_owners(offsets: Indices) -> Indices:
    """Each station's member, from the `offsets` of a state or an envelope."""
    counts = np.diff(offsets)
    return np.repeat(np.arange(len(counts)), counts)


def member_numbers(members: Iterable[str] | None, names: Sequence[str]) -> Indices:
    """The places in `names` of the `members` that a user asks for: one name, several, or None for all."""
    numbers = {name: i for i, name in enumerate(names)}
    if members is None:
        members = names
    chosen = [members] if isinstance(members, str) else list(members)
    if not chosen:
        raise InputError("name at least one member", "members")
    for name in chosen:
        if name not in numbers:
            raise unknown("member", name, numbers, "members")
    return np.array([numbers[name] for name in chosen], dtype=np.intp)


class _ByName(Mapping[str, T]):
    """Makes each value when it is asked for, so that 100,000 members cost nothing until then."""

    def __init__(self, names: Sequence[str], make: Callable[[int], T]) -> None:
        self._index = {name: i for i, name in enumerate(names)}
        self._make = make

    def __getitem__(self, name: str) -> T:
        return self._make(self._index[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._index)

    def __len__(self) -> int:
        return len(self._index)

    def __repr__(self) -> str:
        return repr(dict(self))
