"""The serviceability checks that a model asks for."""

from collections.abc import Sequence
from dataclasses import dataclass

from stiffness.inputs.errors import InputError
from stiffness.inputs.validation import all_of, require_finite, require_kind, require_plausible

KINDS = ("deflection", "crack_width", "decompression")
LONGEST_LIMIT = 1.0
"""m. A larger limit on deflection is the n of span/n."""
LEAST_DIVISOR, GREATEST_DIVISOR = 60, 1e5
"""Of span/n. A smaller n is more likely a length in mm, and would pass anything."""


@dataclass(frozen=True, kw_only=True)
class Check:
    """A limit on deflection, on crack width or on tension in prestressed concrete. Give one of the three.

    Args:
        deflection: The combination or traffic under which each span's deflection is checked.
        crack_width: The combination or traffic under which the crack width is checked.
        limit: Of a deflection: the n of span/n, 60 or more; or a length of at most 1 m. Of a crack width: m.
            Of decompression: the tension that is allowed, Pa.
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
        if sum(getattr(self, kind) is not None for kind in KINDS) != 1:
            raise InputError(
                "give either `deflection`, `crack_width` or `decompression`, naming a combination"
            )
        require_kind(self.combination, str, self.kind)
        if self.since is not None:
            require_kind(self.since, str, "since")
            if self.deflection is None:
                raise InputError("only a deflection is counted from an earlier stage", "since")
            if self.since == self.deflection:
                raise InputError("is the combination that is checked; name an earlier one", "since")
        if self.on is not None:
            names = (self.on,) if isinstance(self.on, str) else all_of(str, self.on, "on")
            if not names:
                raise InputError("name at least one span or kind of span, or leave this out", "on")
            object.__setattr__(self, "on", names)
        self._check_limit()

    def _check_limit(self) -> None:
        require_finite(self.limit, "limit")
        if self.decompression is not None:
            require_plausible(self.limit, 0, 20, "MPa", "limit")
        elif self.crack_width is not None:
            require_plausible(self.limit, 0.02, 2, "mm", "limit")
        elif not (0 < self.limit <= LONGEST_LIMIT or LEAST_DIVISOR <= self.limit <= GREATEST_DIVISOR):
            cause = (
                f"must be the n of span/n, from {LEAST_DIVISOR} to {GREATEST_DIVISOR:,.0f}, "
                f"or a length of up to {LONGEST_LIMIT:g} m, in m; {self.limit:g} is neither"
            )
            raise InputError(cause, "limit")

    @property
    def kind(self) -> str:
        """The key that is given: "deflection", "crack_width" or "decompression"."""
        return next(kind for kind in KINDS if getattr(self, kind) is not None)

    @property
    def combination(self) -> str:
        """The name of the combination or traffic that is checked."""
        name: str = getattr(self, self.kind)
        return name

    def allowed(self, span: float) -> float:
        """The limit of a deflection or a crack width, m.

        Args:
            span: The length that span/n divides, m.
        """
        return span / self.limit if self.limit > LONGEST_LIMIT else self.limit
