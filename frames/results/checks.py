"""The verdict of a check, and what was measured in each span."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

Verdict = Literal["passed", "failed", "not verified"]
"""The outcome of a check. It is "not verified" where the run cannot support a pass."""


@dataclass(frozen=True)
class Measured:
    """The worst station of one span.

    Attributes:
        value: The quantity that is checked: a length in m, such as the magnitude of the deflection from
            the span's supports, or a stress in Pa.
        limit: What the check allows there, m or Pa.
        member: The member that holds the station.
        x: The station's distance from that member's first node, m.
        precompression: In a check of decompression, P/A, Pa. Utilisation counts value and limit from it.
        face: In a check of decompression, "bottom" or "top".
        combination: The combination or traffic that is the worst in this span.
        drop: In a check of deflection, the span's largest whole movement, with that of its supports and
            less that under `since`, m. It is positive downwards.
        pattern: The worst pattern in this span, such as "spans A-B and C-D"; empty if no load is patterned.
        material: In a check of stress, the one that governs: "concrete", "steel" or "tendon".
    """

    value: float
    limit: float
    member: str
    x: float
    precompression: float = 0.0
    face: str = ""
    combination: str = ""
    drop: float | None = None
    pattern: str = ""
    material: str = ""

    @property
    def utilisation(self) -> float:
        """`value` divided by `limit`, each with the `precompression` added."""
        return (self.value + self.precompression) / (self.limit + self.precompression)


@dataclass(frozen=True, kw_only=True)
class CheckResult:
    """A check at its worst place. One that is not verified has a `reason`, and whatever values were measured.

    Attributes:
        kind: The key of the check, such as "deflection", "crack_width", "decompression" or "stress".
        combination: The combination or traffic that was checked; of several, the one that governs.
        since: The combination from which a deflection was counted, if any.
        passed: Whether the utilisation is at most 1, with all the evidence that this needs.
        utilisation: The utilisation of the worst of `spans`.
        value: The value at the worst place: a length in m, or a stress in Pa.
        limit: The limit at that place, m or Pa.
        place: The name of the worst span. Checks other than of deflection add the member and the station.
        reason: Why the check is not verified, and the cure; empty if it has passed or failed.
        spans: The worst station of every span that was checked, by the span's name.
        combinations: All the combinations and traffic that the check names.
        drop: In a check of deflection, the whole movement of the worst span, positive downwards, m.
        pattern: The pattern that governs, with which `place` then ends; empty if no load is patterned.
    """

    kind: str
    combination: str
    since: str | None = None
    passed: bool = False
    utilisation: float | None = None
    value: float | None = None
    limit: float | None = None
    place: str = ""
    reason: str = ""
    spans: Mapping[str, Measured] = field(default_factory=dict)
    combinations: tuple[str, ...] = ()
    drop: float | None = None
    pattern: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "combinations", tuple(self.combinations) or (self.combination,))

    @property
    def verdict(self) -> Verdict:
        """The outcome: "passed", "failed", or "not verified" where the run cannot support either."""
        if self.passed:
            return "passed"
        return "not verified" if self.reason else "failed"
