"""The tables of loads and combinations."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import BeforeValidator

from frames.model.loads import (
    DEFAULT_CASE,
    Combination,
    NodeLoad,
    PointLoad,
    SelfWeight,
    Settlement,
    TorqueLoad,
    UniformLoad,
    VaryingLoad,
)
from frames.modelfile.table import Table, keys_of, lookup, one_of
from frames.modelfile.value_types import (
    Flag,
    Force,
    Length,
    LineLoad,
    Moment,
    MomentPerLength,
    Name,
    Number,
    Size,
    Text,
    pair,
    read_name,
)
from stiffness.inputs.errors import InputError, key_path, nearest, shown
from stiffness.sections.creep_and_shrinkage import Environment


class LoadTable(Table):
    case: Name = DEFAULT_CASE
    """The load case that combinations know it by."""


class NodeLoadTable(LoadTable):
    """A force and moments at a node."""

    node: Name
    force: Force = 0.0
    """Downwards."""
    mx: Moment = 0.0
    """About x, by the right-hand rule, in force x length."""
    my: Moment = 0.0
    """About y, by the right-hand rule, in force x length."""

    def build(self) -> NodeLoad:
        if not self.given("case", "node"):
            raise InputError("give a force, mx or my")
        return NodeLoad(self.node, self.force, self.mx, self.my, self.case)


class PointLoadTable(LoadTable):
    """A force on a member."""

    member: Name
    force: Force
    """Downwards."""
    at: Length
    """The distance from the member's first node."""

    def build(self) -> PointLoad:
        return PointLoad(self.member, self.force, self.at, self.case)


class UniformLoadTable(LoadTable):
    """A uniform load on all of a member, or on a part."""

    member: Name
    uniform: LineLoad
    """Downwards, in force/length."""
    start: Length = 0.0
    """From the member's first node."""
    end: Length | None = None
    """From the member's first node; its far end by default."""

    def build(self) -> UniformLoad:
        return UniformLoad(self.member, self.uniform, self.start, self.end, self.case)


class VaryingLoadTable(LoadTable):
    """A load that varies linearly along all of a member, or along a part."""

    member: Name
    varying: Annotated[tuple[LineLoad, LineLoad], pair("[at start, at end]")]
    """Downwards, in force/length."""
    start: Length = 0.0
    """From the member's first node."""
    end: Length | None = None
    """From the member's first node; its far end by default."""

    def build(self) -> VaryingLoad:
        return VaryingLoad(**self.given())


class TorqueLoadTable(LoadTable):
    """A uniform torque on all of a member, or on a part."""

    member: Name
    torque: MomentPerLength
    """In force x length for each unit of length, by the right-hand rule about the member."""
    start: Length = 0.0
    """From the member's first node."""
    end: Length | None = None
    """From the member's first node; its far end by default."""

    def build(self) -> TorqueLoad:
        return TorqueLoad(**self.given())


class SettlementTable(LoadTable):
    """A movement of the ground under a support."""

    node: Name
    settlement: Size
    """Downwards, in section units."""

    def build(self) -> Settlement:
        return Settlement(**self.given())


class SelfWeightTable(LoadTable):
    """The weight of every member."""

    self_weight: Flag

    def build(self) -> SelfWeight:
        if not self.self_weight:
            raise InputError(
                "must be true; self-weight acts only when asked for, so remove this load", "self_weight"
            )
        return SelfWeight(self.case)


_LOADS: tuple[type[Table], ...] = (
    UniformLoadTable,
    PointLoadTable,
    NodeLoadTable,
    SelfWeightTable,
    VaryingLoadTable,
    TorqueLoadTable,
    SettlementTable,
)
_KEYS = dict.fromkeys(key for table in _LOADS for key in keys_of(table))


def _load_table(data: object) -> type[Table]:
    """The kind of load that has most of the keys written, even misspelt."""
    if not isinstance(data, Mapping):
        raise InputError(f"expected a table of keys and values, not {shown(data)}")
    keys = {key if key in _KEYS else nearest(key, _KEYS) for key in list(data)[:20]}
    if not keys & (_KEYS.keys() - {"case", "member", "mx", "my"}):
        known = (
            "{ node, force }, { member, force, at }, { member, uniform }, { member, varying }, "
            "{ member, torque }, { node, settlement } or { self_weight = true }"
        )
        raise InputError(
            f"a load is one of {known}; this has {', '.join(map(shown, list(data)[:8])) or 'no keys'}"
        )
    return max(_LOADS, key=lambda table: len(keys.intersection(keys_of(table))))


LoadEntry = Annotated[
    NodeLoadTable
    | PointLoadTable
    | UniformLoadTable
    | SelfWeightTable
    | VaryingLoadTable
    | TorqueLoadTable
    | SettlementTable,
    one_of(_load_table),
]


def _distinct(data: object) -> object:
    seen = set()
    for written in data if isinstance(data, Mapping) else ():
        if (name := read_name(written)) in seen:
            raise InputError(f"the case {name!r} is given twice", key_path(str(written)))
        seen.add(name)
    return data


Factors = Annotated[dict[Name, Number], BeforeValidator(_distinct)]


class CombinationTable(Table):
    """A combination at an age, or one that follows another."""

    cases: Factors
    """A factor for each load case."""
    creep: Number = 0.0
    """The creep coefficient phi: concrete acts with E/(1 + phi)."""
    after: Name | None = None
    """An earlier combination, whose cracks are still there."""
    shrinkage: Number = 0.0
    """The free strain, shortening positive, such as 450e-6."""
    age: Number | None = None
    """Of the concrete, in days: each section takes its creep and shrinkage from EN 1992."""
    sustained: Name | None = None
    """A long-term combination that this one stands on. What this load adds is short-term."""
    multiplier: Number = 0.0
    """ACI 318's time factor, in place of creep and shrinkage; 2 from five years on."""


class EnvironmentTable(Table):
    """What creep and shrinkage depend on, for combinations with an age."""

    humidity: Number | None = None
    """Relative, of the air, in per cent; 50 by default."""
    loaded_at: Number | None = None
    """The concrete's age at its first load, in days; 28 by default."""
    drying_from: Number | None = None
    """Its age at the end of curing, in days; 7 by default."""
    cement: Text | None = None
    """The class: "S" (slow), "N" (normal, the default) or "R" (rapid)."""

    def build(self) -> Environment:
        return Environment(**self.given())


def _combination_table(data: object) -> Any:
    if not isinstance(data, Mapping):
        raise InputError(f"expected factors by load case, as in {{ live = 1.0 }}, not {shown(data)}")
    if any(isinstance(data[key], Mapping) and nearest(key, ["cases"]) for key in data):
        return CombinationTable
    for key in ("after", "sustained"):
        if isinstance(lookup(data, key), str):
            raise InputError(f'with `{key}`, write {{ cases = {{ live = 1.0 }}, {key} = "..." }}')
    return Factors


CombinationEntry = Annotated[CombinationTable | Factors, one_of(_combination_table)]


def build_combination(entry: CombinationTable | dict[str, float]) -> Combination:
    if isinstance(entry, CombinationTable):
        return Combination(**entry.given())
    return Combination(entry)
