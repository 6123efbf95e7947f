"""Range checks of a deck's spans, of a floor's bays and of angles of skew."""

import math
from collections.abc import Sequence

from stiffness.inputs.errors import InputError
from stiffness.inputs.validation import listed, require_finite, require_plausible


def checked_spans(values: Sequence[float], place: str) -> tuple[float, ...]:
    """The lengths of spans or bays as floats, in m. There must be at least one, and each plausible."""
    lengths = listed(values, place)
    if not lengths:
        raise InputError("give at least one length", place)
    for i, length in enumerate(lengths):
        require_plausible(length, 0.2, 300, "m", f"{place}[{i}]")
    return tuple(map(float, lengths))


def require_skew(angle: float, place: str) -> None:
    """Refuse an angle of skew, in rad, that is past 70 degrees either way."""
    require_finite(angle, place)
    if abs(angle) > math.radians(70) + 1e-9:
        cause = f"{math.degrees(angle):.4g} degrees ({angle:.4g} rad) is past the limit of 70 degrees"
        raise InputError(cause, place)
