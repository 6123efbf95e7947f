"""The result of a whole run."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from frames.results.checks import CheckResult
from frames.results.combination import CombinationResult, Failure
from frames.results.ranges import Ranges
from frames.results.span import Span
from frames.results.traffic import TrafficResult
from stiffness.inputs.notices import Notice, worst_first
from stiffness.inputs.units import Units


@dataclass(frozen=True)
class PlanMember:
    """Where a member lies, and what it is."""

    start: str
    """The name of its first node."""
    end: str
    """The name of its last node."""
    section: str
    """The name of its section."""
    group: str
    """Its label for reports."""
    through: tuple[float, float] | None = None
    """A point (x, y) on its arc, m; None if it is straight."""
    gross: tuple[float, float] | None = field(default=None, compare=False)
    """EI and GJ that modifiers multiply, N m2, for a live model: it has no `Model` to give them."""
    column_head: bool = False
    """Whether it is a rigid member that the floor generator has put over a column."""


@dataclass(frozen=True)
class Plan:
    """Enough geometry to draw a result without its model."""

    nodes: Mapping[str, tuple[float, float]]
    """(x, y) by name, m."""
    members: Mapping[str, PlanMember]
    """By name."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """Everything that `redistribute` found, in SI."""

    solver: str
    """The name of the one that ran."""
    bending: str
    """The provider with its options, as text."""
    torsion: str
    """Likewise."""
    warnings: tuple[str, ...]
    """Worst first."""
    combinations: Mapping[str, CombinationResult]
    """Those that converged, by name."""
    plan: Plan
    """The nodes and members, for drawing."""
    units: Units = field(default_factory=Units)
    """In which messages and reports show values."""
    title: str = ""
    """The model's."""
    traffic: Mapping[str, TrafficResult] = field(default_factory=dict)
    """The envelopes of each traffic, by name."""
    failures: Mapping[str, Failure] = field(default_factory=dict)
    """Empty, except in the result that an `AnalysisError` carries."""
    notices: tuple[Notice, ...] = ()
    """Each of `warnings` as a record, in the same order. Empty if a stored result has only the texts."""
    spans: Mapping[str, Span] = field(default_factory=dict)
    """Each beam, girder span, cantilever and panel, by name."""
    checks: Mapping[str, CheckResult] = field(default_factory=dict)
    """The verdict of each check, by name."""
    ranges: Ranges | None = None
    """Only from `redistribute_range`."""


def with_notices(result: Result, notices: Iterable[Notice]) -> Result:
    """A copy of the result with these notices in place of its own, worst first, and their texts."""
    ranked = worst_first(notices)
    return replace(result, notices=ranked, warnings=tuple(notice.text for notice in ranked))
