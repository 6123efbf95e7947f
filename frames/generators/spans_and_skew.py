"""The lengths of a deck's spans or of a floor's bays, and angles of skew."""

import math
from collections.abc import Sequence

from stiffness.inputs.errors import InputError
from stiffness.inputs.validation import listed, require_finite, require_plausible


def spans(values: Sequence[float], place: str) -> tuple[float, ...]:
    found = listed(values, place)
    if not found:
        raise InputError("give at least one length", place)
    for i, value in enumerate(found):
        require_plausible(value, 0.2, 300, "m", f"{place}[{i}]")
    return tuple(map(float, found))


def require_skew(angle: float, place: str) -> None:
    require_finite(angle, place)
    if abs(angle) > math.radians(70) + 1e-9:
        cause = f"{math.degrees(angle):.4g} degrees ({angle:.4g} rad) is past the limit of 70 degrees"
        raise InputError(cause, place)
