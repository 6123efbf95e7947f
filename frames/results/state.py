"""The displacements, reactions and forces under one load. They are held in arrays, and read by name."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import TypeVar

import numpy as np

from frames.results.display_units import DisplayUnit, Quantity, display_unit
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.errors import InputError, unknown
from stiffness.inputs.units import Units

T = TypeVar("T")


@dataclass(frozen=True)
class Displacement:
    """The movement of a node."""

    uz: float
    """The vertical displacement, upwards positive, m."""
    rx: float
    """The rotation about the plan's x, rad."""
    ry: float
    """The rotation about the plan's y, rad."""


@dataclass(frozen=True)
class Reaction:
    """The force and the moments that a support puts on the structure."""

    fz: float
    """The vertical force, upwards positive, N."""
    mx: float
    """The moment about the plan's x, N m."""
    my: float
    """The moment about the plan's y, N m."""


@dataclass(frozen=True, eq=False)
class Stations:
    """Values along a member, both ends included. Two stations 1 nm apart show both sides of a jump.

    A column is None where it does not apply, or where a stored result lacks it.
    """

    # The JSON and the CSV table take their columns, and the table its units, from these fields. Stored
    # results lack a column that is added, so put it last, with the type `Array | None` and the default None.
    # `frames/analysis/station_results` gives each column its values, by name.
    x: Array = field(metadata={"quantity": "length"})
    """The distance from the member's first node, m."""
    moment: Array = field(metadata={"quantity": "moment"})
    """The bending moment, sagging positive, N m."""
    torque: Array = field(metadata={"quantity": "moment"})
    """The torque, positive where the twist grows with x, N m."""
    shear: Array = field(metadata={"quantity": "force"})
    """The shear force dM/dx, N."""
    axial: Array = field(metadata={"quantity": "force"})
    """The axial force, tension positive, N."""
    uz: Array = field(metadata={"quantity": "section"})
    """The vertical displacement, upwards positive, m."""
    EI: Array = field(metadata={"quantity": "stiffness"})
    """The secant bending stiffness, N m2."""
    GJ: Array = field(metadata={"quantity": "stiffness"})
    """The secant torsional stiffness, N m2."""
    crack_bottom: Array = field(metadata={"quantity": "section"})
    """The height of the cracks from the bottom face, m; 0 where there are none."""
    crack_top: Array = field(metadata={"quantity": "section"})
    """The height of the cracks from the top face, m; 0 where there are none."""
    torsion_use: Array = field(metadata={"quantity": "ratio"})
    """The utilisation of the torsional strength at a normal crack; 0 where that was not checked."""
    dowel_share: Array = field(metadata={"quantity": "ratio"})
    """The bars' share of the torque at a normal crack, which they carry as dowels."""
    dowel_force: Array = field(metadata={"quantity": "force"})
    """The largest dowel force on one bar at a normal crack, N."""
    crack_width: Array | None = field(default=None, metadata={"quantity": "section"})
    """The characteristic width of the wider crack, m (EN 1992-1-1, eq. 7.8); 0 where none is open."""
    steel_stress: Array | None = field(default=None, metadata={"quantity": "stress"})
    """The largest stress in the bars at a crack, with linear materials, Pa; 0 where none is open."""
    mx: Array | None = field(default=None, metadata={"quantity": "moment_per_length"})
    """A slab's moment per unit width that stresses it along x, sagging positive, N m/m; 0 on beams."""
    my: Array | None = field(default=None, metadata={"quantity": "moment_per_length"})
    """A slab's moment per unit width that stresses it along y, sagging positive, N m/m; 0 on beams."""
    mxy: Array | None = field(default=None, metadata={"quantity": "moment_per_length"})
    """A slab's twisting moment per unit width, positive where it sags the slab along the line y = x, N
    m/m."""
    crack_angle_bottom: Array | None = field(default=None, metadata={"quantity": "angle"})
    """The angle from x to the line of a slab's major crack in the bottom face, anticlockwise, 0 to pi rad; 0
    where there is none."""
    crack_angle_top: Array | None = field(default=None, metadata={"quantity": "angle"})
    """The angle from x to the line of a slab's major crack in the top face, anticlockwise, 0 to pi rad; 0
    where there is none."""
    prestress: Array | None = field(default=None, metadata={"quantity": "force"})
    """The given force of the tendons, with its factor, N. Only a model with tendons has this column and those
    that follow from prestress."""
    primary_moment: Array | None = field(default=None, metadata={"quantity": "moment"})
    """The primary moment of prestress, -P e, about the centroid of the outline, N m. `moment` does not
    include it."""
    secondary_moment: Array | None = field(default=None, metadata={"quantity": "moment"})
    """The moment under prestress alone, uncracked, N m. `moment` includes it."""
    secondary_torque: Array | None = field(default=None, metadata={"quantity": "moment"})
    """The torque under prestress alone, uncracked, N m. `torque` includes it."""
    total_moment: Array | None = field(default=None, metadata={"quantity": "moment"})
    """The sum of `moment` and `primary_moment`, N m."""
    stress_bottom: Array | None = field(default=None, metadata={"quantity": "stress"})
    """The stress in the concrete at the bottom face, tension positive, Pa. It is taken at the crack where one
    is open, and is 0 where there is no tendon."""
    stress_top: Array | None = field(default=None, metadata={"quantity": "stress"})
    """The stress in the concrete at the top face, tension positive, Pa. It is taken at the crack where one is
    open, and is 0 where there is no tendon."""
    tendon_stress: Array | None = field(default=None, metadata={"quantity": "stress"})
    """The largest stress in any tendon, Pa."""
    tendon_stress_rise: Array | None = field(default=None, metadata={"quantity": "stress"})
    """The largest rise of any tendon's stress above that of its given force, Pa."""
    crack_width_bottom: Array | None = field(default=None, metadata={"quantity": "section"})
    """The characteristic width of the crack in the bottom face, m; 0 where none is open."""
    crack_width_top: Array | None = field(default=None, metadata={"quantity": "section"})
    """The characteristic width of the crack in the top face, m; 0 where none is open."""
    concrete_stress: Array | None = field(default=None, metadata={"quantity": "stress"})
    """The magnitude of the largest compression in the concrete, with linear materials, Pa. It is taken at the
    crack where one is open, and is 0 in an elastic section."""

    def part(self, index: slice | Indices) -> "Stations":
        """All columns at some of the stations.

        Args:
            index: A slice, or an array of the stations' numbers.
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
    """The stiffness and the forces of one member in one state."""

    EI_uncracked: float
    """The bending stiffness of the uncracked, transformed section, N m2. If the section changes along the
    member, this is the uniform value that stores the same energy."""
    GJ_uncracked: float
    """The torsional stiffness of the uncracked concrete outline, N m2. If the section changes along the
    member, this is the uniform value that stores the same energy."""
    EI_equivalent: float
    """The uniform EI that stores the same energy under these forces, N m2."""
    GJ_equivalent: float
    """The uniform GJ that stores the same energy under these forces, N m2."""
    stations: Stations
    """The values along the member."""


@dataclass(frozen=True, eq=False)
class StateArrays:
    """A state's storage. Member `i` owns the stations from `offsets[i]` up to `offsets[i + 1]`."""

    node_names: tuple[str, ...]
    displacements: Array
    """(nodes, 3): the fields of `Displacement`, in their order."""
    support_names: tuple[str, ...]
    reactions: Array
    """(supports, 3): the fields of `Reaction`, in their order."""
    member_names: tuple[str, ...]
    stiffness: Array
    """(members, 4): the uncracked EI and GJ, and then the equivalent EI and GJ, N m2."""
    offsets: Indices
    stations: Stations
    """The stations of all members, end to end."""
    column_heads: frozenset[str] = frozenset()
    """The names of the rigid members over columns. They stand for no concrete, and count in no peak."""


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
        """The reaction of each support, by its node's name."""
        data = self._arrays
        return _ByName(data.support_names, lambda i: Reaction(*data.reactions[i].tolist()))

    @cached_property
    def members(self) -> Mapping[str, MemberResult]:
        """The forces and stiffness of each member, by its name."""
        data = self._arrays

        def member(i: int) -> MemberResult:
            EI_uncracked, GJ_uncracked, EI_equivalent, GJ_equivalent = data.stiffness[i].tolist()
            stations = data.stations.part(slice(data.offsets[i], data.offsets[i + 1]))
            return MemberResult(EI_uncracked, GJ_uncracked, EI_equivalent, GJ_equivalent, stations)

        return _ByName(data.member_names, member)

    def __getstate__(self) -> dict[str, object]:
        # The views hold closures, which cannot be pickled, and are cheap to make again.
        return {stored.name: getattr(self, stored.name) for stored in fields(self)}


def arrays(state: State) -> StateArrays:
    """The storage behind a state, for code in this project that works on all members at once."""
    return state._arrays


def station_owners(offsets: Indices) -> Indices:
    """The number of each station's member, from the `offsets` of a state or an envelope."""
    counts = np.diff(offsets)
    return np.repeat(np.arange(len(counts)), counts)


def real_members(names: Sequence[str], column_heads: frozenset[str]) -> Mask:
    """Which of the members with these `names` count in a peak: all but the `column_heads`."""
    return np.array([name not in column_heads for name in names])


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
    """A mapping that makes each value only when it is asked for, since there may be 100,000 members."""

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
