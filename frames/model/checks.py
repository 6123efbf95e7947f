"""The serviceability checks that a model asks for, and the declaration of each kind of check."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Annotated, Any

from stiffness.inputs.declarations import NameOf, declarations
from stiffness.inputs.errors import InputError
from stiffness.inputs.quantities import SIZE, STRESS, Quantity
from stiffness.inputs.rules import Between, Plausible, Rule
from stiffness.inputs.units import Units
from stiffness.inputs.validation import all_of, require_finite, require_kind

LONGEST_LIMIT_M = 1.0
"""A larger limit on deflection is the n of span/n."""
LEAST_DIVISOR, GREATEST_DIVISOR = 60, 1e5
"""The range of the n of span/n. A smaller n is more likely a length in mm, and would pass anything."""


class SpanLimit(Rule):
    """The range of a limit that is either the n of span/n or a length."""

    def require(self, value: Any, place: str, units: Units | None = None) -> None:
        require_finite(value, place)
        if not (0 < value <= LONGEST_LIMIT_M or LEAST_DIVISOR <= value <= GREATEST_DIVISOR):
            cause = (
                f"must be the n of span/n, from {LEAST_DIVISOR} to {GREATEST_DIVISOR:,.0f}, "
                f"or a length of up to {LONGEST_LIMIT_M:g} m, in m; {value:g} is neither"
            )
            raise InputError(cause, place)


class NoLimit(Rule):
    """The rule for the `limit` of a check of stress, which has shares in its place."""

    def require(self, value: Any, place: str, units: Units | None = None) -> None:
        if value != 0:
            raise InputError("a check of stress has none; give `concrete`, `steel` or `tendon`", place)


@dataclass(frozen=True)
class CheckKind:
    """The mark that makes a field of `Check` a kind of check. The file, validation and tables follow it.

    Attributes:
        quantity: What the checked value and its limit measure.
        limit: The range of the limit.
        limit_description: The schema's words on the limit.
        limit_is_optional: Whether a file may leave the limit out. It is then 0.
        takes_since: Whether the value can be counted from an earlier combination.
        needs_tendons: Whether the check is refused in a model without tendons.
    """

    quantity: Quantity
    limit: Rule
    limit_description: str
    limit_is_optional: bool = False
    takes_since: bool = False
    needs_tendons: bool = False


_COMBINATION = NameOf("combination")
_DEFLECTION = CheckKind(
    SIZE, SpanLimit(), 'the n of span/n, or a length with its unit, as "20 mm"', takes_since=True
)
_CRACK_WIDTH = CheckKind(SIZE, Plausible(0.02, 2, "mm"), "a width, in section units")
_DECOMPRESSION = CheckKind(
    STRESS,
    Plausible(0, 20, "MPa"),
    "the tensile stress that is allowed, 0 by default",
    limit_is_optional=True,
    needs_tendons=True,
)
_STRESS = CheckKind(STRESS, NoLimit(), "none, as it has shares of the strengths", limit_is_optional=True)
_SHARE = Between(0.1, 1, "a share of the strength, such as 0.6")
_RECOMMENDED_SHARES = {"concrete": 0.6, "steel": 0.8, "tendon": 0.75}
"""The recommended k1, k3 and k5 of EN 1992-1-1, 7.2(2) and 7.2(5)."""


@dataclass(frozen=True, kw_only=True)
class Check:
    """A limit on deflection, crack width, tension in prestressed concrete, or stress. Give one of the four.

    Each names a combination or a traffic, or a list of them. The worst of a list governs.

    Args:
        deflection: The combination or traffic under which each span's deflection is checked.
        crack_width: The combination or traffic under which the crack width is checked.
        limit: For a deflection, the n of span/n, 60 or more, or a length of at most 1 m. For a crack, its
            width, m. For decompression, the tension that is allowed, Pa.
        since: An earlier combination, whose deflection is taken off.
        on: Kinds of span ("beam", "girder", "cantilever", "panel", "edge") or names of spans; all by default.
        decompression: The combination or traffic under which both faces must stay in compression, wherever
            a tendon passes.
        between: Two nodes, which name one span in place of `on`: the line of members from one to the other.
        stress: The combination or traffic under which the concrete, the bars and the tendons are checked.
        concrete: With `stress`, the compression that is allowed, as a share of fck; 0.6 by default.
        steel: With `stress`, the tension that is allowed in the bars, as a share of fy; 0.8 by default.
        tendon: With `stress`, that allowed in the tendons, as a share of their strength; 0.75 by default.
    """

    deflection: Annotated[str | Sequence[str] | None, _COMBINATION, _DEFLECTION] = None
    crack_width: Annotated[str | Sequence[str] | None, _COMBINATION, _CRACK_WIDTH] = None
    limit: float = 0.0
    since: Annotated[str | None, _COMBINATION] = None
    on: str | Sequence[str] | None = None
    decompression: Annotated[str | Sequence[str] | None, _COMBINATION, _DECOMPRESSION] = None
    between: Sequence[str] | None = None
    stress: Annotated[str | Sequence[str] | None, _COMBINATION, _STRESS] = None
    concrete: Annotated[float | None, _SHARE] = None
    steel: Annotated[float | None, _SHARE] = None
    tendon: Annotated[float | None, _SHARE] = None

    def __post_init__(self) -> None:
        if sum(getattr(self, key) is not None for key in KINDS) != 1:
            *others, last = (f"`{key}`" for key in KINDS)
            raise InputError(f"give either {', '.join(others)} or {last}, naming a combination")
        kind = KINDS[self.kind]
        object.__setattr__(self, self.kind, _one_or_more_names(getattr(self, self.kind), self.kind))
        if self.since is not None:
            require_kind(self.since, str, "since")
            if not kind.takes_since:
                raise InputError("only a deflection is counted from an earlier stage", "since")
            if self.since in self.combinations:
                raise InputError("is the combination that is checked; name an earlier one", "since")
        if self.on is not None:
            names = (self.on,) if isinstance(self.on, str) else all_of(str, self.on, "on")
            if not names:
                raise InputError("name at least one span or kind of span, or leave this out", "on")
            object.__setattr__(self, "on", names)
        if self.between is not None:
            object.__setattr__(self, "between", _two_nodes(self.between))
            if self.on is not None:
                raise InputError("`on` chooses spans too; keep one, or write two checks", "between")
        kind.limit.require(self.limit, "limit")
        for material in _RECOMMENDED_SHARES:
            if (share := getattr(self, material)) is not None:
                if self.stress is None:
                    raise InputError("only a check of `stress` takes a share of a strength", material)
                _SHARE.require(share, material)

    @property
    def kind(self) -> str:
        """The key that names the combination, such as "deflection" or "crack_width"."""
        return next(key for key in KINDS if getattr(self, key) is not None)

    @property
    def combinations(self) -> tuple[str, ...]:
        """The names of all the combinations and traffic that are checked."""
        named = getattr(self, self.kind)
        return (named,) if isinstance(named, str) else tuple(named)

    @property
    def combination(self) -> str:
        """The name of the combination or traffic that is checked; the first, if there is a list."""
        return self.combinations[0]

    @property
    def covers_everything(self) -> bool:
        """Whether the check applies to the whole structure, with neither `on` nor `between`."""
        return self.on is None and self.between is None

    def allowed(self, span: float) -> float:
        """The limit in one span: m for a deflection or a crack width, and Pa for a stress.

        Args:
            span: The length that span/n divides, m.
        """
        is_divisor = isinstance(KINDS[self.kind].limit, SpanLimit) and self.limit > LONGEST_LIMIT_M
        return span / self.limit if is_divisor else self.limit


def under(check: Check, combination: str, since: str | None) -> Check:
    """The same check under one `combination` alone, counted from `since`."""
    named: dict[str, Any] = {check.kind: combination}
    return replace(check, since=since, **named)


def stress_shares(check: Check) -> dict[str, float]:
    """The share of its strength that a check of stress allows each material: as given, or as recommended."""
    return {material: getattr(check, material) or share for material, share in _RECOMMENDED_SHARES.items()}


def _two_nodes(given: Any) -> tuple[str, ...]:
    nodes = (given,) if isinstance(given, str) else all_of(str, given, "between")
    if len(nodes) != 2 or nodes[0] == nodes[1]:
        raise InputError('name the two different nodes at the ends of the span, as ["A3", "B3"]', "between")
    return nodes


def _one_or_more_names(given: Any, place: str) -> str | tuple[str, ...]:
    """One name as it is, or a list of distinct names as a tuple."""
    if isinstance(given, str) or not isinstance(given, Sequence):
        require_kind(given, str, place)
        return str(given)
    names = all_of(str, given, place)
    if not names:
        raise InputError("name at least one combination or traffic", place)
    if repeated := [name for name in names if names.count(name) > 1]:
        raise InputError(f"names {repeated[0]!r} more than once", place)
    return names


KINDS: Mapping[str, CheckKind] = {
    field.name: kind for field in declarations(Check) if (kind := field.mark(CheckKind))
}
"""The kinds of check by their key. Each has a measurement in `frames.checks.checker`."""
