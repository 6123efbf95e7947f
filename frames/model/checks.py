"""The serviceability checks that a model asks for, and the declaration of each kind of check."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from stiffness.inputs.errors import InputError
from stiffness.inputs.validation import all_of, require_finite, require_kind, require_plausible

LONGEST_LIMIT_M = 1.0
"""A larger limit on deflection is the n of span/n."""
LEAST_DIVISOR, GREATEST_DIVISOR = 60, 1e5
"""The range of the n of span/n. A smaller n is more likely a length in mm, and would pass anything."""


@dataclass(frozen=True)
class FixedLimit:
    """A limit that is the same in every span, with its plausible range from `low` to `high` in `unit`."""

    low: float
    high: float
    unit: str
    optional: bool = False
    """Whether a file may leave the limit out. It is then 0."""

    def require_valid(self, limit: float, place: str) -> None:
        require_plausible(limit, self.low, self.high, self.unit, place)


@dataclass(frozen=True)
class SpanLimit:
    """A limit that is either the n of span/n or a length."""

    optional: bool = False

    def require_valid(self, limit: float, place: str) -> None:
        require_finite(limit, place)
        if not (0 < limit <= LONGEST_LIMIT_M or LEAST_DIVISOR <= limit <= GREATEST_DIVISOR):
            cause = (
                f"must be the n of span/n, from {LEAST_DIVISOR} to {GREATEST_DIVISOR:,.0f}, "
                f"or a length of up to {LONGEST_LIMIT_M:g} m, in m; {limit:g} is neither"
            )
            raise InputError(cause, place)


@dataclass(frozen=True, kw_only=True)
class CheckKind:
    """All that the file, its schema, the validation and the tables of results know of one kind of check."""

    description: str
    """The schema's sentence on the key that names the combination."""
    quantity: Literal["section", "stress"]
    """The entry of `Units` in which a file gives the limit, and in which tables show it and the value."""
    limit: FixedLimit | SpanLimit
    limit_description: str
    """The schema's words on the limit."""
    takes_since: bool = False
    """Whether the value can be counted from an earlier combination."""
    needs_tendons: bool = False


KINDS: Mapping[str, CheckKind] = {
    "deflection": CheckKind(
        description="The combination or traffic under which each span's deflection is checked.",
        quantity="section",
        limit=SpanLimit(),
        limit_description='the n of span/n, or a length with its unit, as "20 mm"',
        takes_since=True,
    ),
    "crack_width": CheckKind(
        description="The combination or traffic under which the crack width is checked.",
        quantity="section",
        limit=FixedLimit(0.02, 2, "mm"),
        limit_description="a width, in section units",
    ),
    "decompression": CheckKind(
        description="The combination or traffic under which prestressed concrete must stay in compression.",
        quantity="stress",
        limit=FixedLimit(0, 20, "MPa", optional=True),
        limit_description="the tensile stress that is allowed, 0 by default",
        needs_tendons=True,
    ),
}
"""The kinds by their key. Each is a field of `Check`, and has a measurement in `frames.checks.checker`."""


@dataclass(frozen=True, kw_only=True)
class Check:
    """A limit on deflection, on crack width or on tension in prestressed concrete. Give one of the three.

    Args:
        deflection: The combination or traffic under which each span's deflection is checked.
        crack_width: The combination or traffic under which the crack width is checked.
        limit: For a deflection, the n of span/n, 60 or more, or a length of at most 1 m. For a crack, its
            width, m. For decompression, the tension that is allowed, Pa.
        since: An earlier combination, whose deflection is taken off.
        on: Kinds of span, such as "cantilever", or names of spans. By default all of them are checked.
        decompression: The combination or traffic under which both faces must stay in compression, wherever
            a tendon passes.
    """

    deflection: str | None = None
    crack_width: str | None = None
    limit: float = 0.0
    since: str | None = None
    on: str | Sequence[str] | None = None
    decompression: str | None = None

    def __post_init__(self) -> None:
        if sum(getattr(self, key) is not None for key in KINDS) != 1:
            *others, last = (f"`{key}`" for key in KINDS)
            raise InputError(f"give either {', '.join(others)} or {last}, naming a combination")
        kind = KINDS[self.kind]
        require_kind(self.combination, str, self.kind)
        if self.since is not None:
            require_kind(self.since, str, "since")
            if not kind.takes_since:
                raise InputError("only a deflection is counted from an earlier stage", "since")
            if self.since == self.combination:
                raise InputError("is the combination that is checked; name an earlier one", "since")
        if self.on is not None:
            names = (self.on,) if isinstance(self.on, str) else all_of(str, self.on, "on")
            if not names:
                raise InputError("name at least one span or kind of span, or leave this out", "on")
            object.__setattr__(self, "on", names)
        kind.limit.require_valid(self.limit, "limit")

    @property
    def kind(self) -> str:
        """The key that names the combination, such as "deflection" or "crack_width"."""
        return next(key for key in KINDS if getattr(self, key) is not None)

    @property
    def combination(self) -> str:
        """The name of the combination or traffic that is checked."""
        name: str = getattr(self, self.kind)
        return name

    def allowed(self, span: float) -> float:
        """The limit in one span: m for a deflection or a crack width, and Pa for a stress.

        Args:
            span: The length that span/n divides, m.
        """
        is_divisor = isinstance(KINDS[self.kind].limit, SpanLimit) and self.limit > LONGEST_LIMIT_M
        return span / self.limit if is_divisor else self.limit
