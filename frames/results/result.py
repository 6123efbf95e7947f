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
    """The name of the member's first node."""
    end: str
    """The name of the member's last node."""
    section: str
    """The name of the member's section."""
    group: str
    """The member's label in reports."""
    through: tuple[float, float] | None = None
    """A point (x, y) on the member's arc, m; None if the member is straight."""
    gross: tuple[float, float] | None = field(default=None, compare=False)
    """The gross EI and GJ that modifiers multiply, N m2. Only the result of a live model has them, since it
    has no `Model` to give them."""
    column_head: bool = False
    """Whether this is a rigid member that the floor generator has put over a column."""


@dataclass(frozen=True)
class Plan:
    """Enough geometry to draw a result without its model."""

    nodes: Mapping[str, tuple[float, float]]
    """The position (x, y) of each node, by its name, m."""
    members: Mapping[str, PlanMember]
    """The ends and the section of each member, by its name."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Result:
    """Everything that `redistribute` found, in SI."""

    solver: str
    """The name of the solver that ran."""
    bending: str
    """The bending provider with its options, as text."""
    torsion: str
    """The torsion provider with its options, as text."""
    warnings: tuple[str, ...]
    """The text of each warning, worst first."""
    combinations: Mapping[str, CombinationResult]
    """The result of each combination that converged, by its name."""
    plan: Plan
    """The nodes and members, for drawing."""
    units: Units = field(default_factory=Units)
    """The units in which messages and reports show values."""
    title: str = ""
    """The title of the model."""
    traffic: Mapping[str, TrafficResult] = field(default_factory=dict)
    """The envelopes of each traffic, by name."""
    failures: Mapping[str, Failure] = field(default_factory=dict)
    """The combinations and traffic that have no result, by name. Only the result that an `AnalysisError`
    carries has any."""
    notices: tuple[Notice, ...] = ()
    """Each of `warnings` as a record, in the same order. Empty if a stored result has only the texts."""
    spans: Mapping[str, Span] = field(default_factory=dict)
    """Each beam, girder span, cantilever and panel, by name."""
    checks: Mapping[str, CheckResult] = field(default_factory=dict)
    """The verdict of each check, by name."""
    ranges: Ranges | None = None
    """The headline results of the runs of `redistribute_range`; None from `redistribute`."""


def with_notices(result: Result, notices: Iterable[Notice]) -> Result:
    """A copy of the result with these notices in place of its own, worst first, and their texts."""
    ranked = worst_first(notices)
    return replace(result, notices=ranked, warnings=tuple(notice.text for notice in ranked))
