"""Places in a floor's plan, given as the name of a crossing or as coordinates."""

import re
from collections.abc import Sequence

from frames.generators.line_spacing import letters
from frames.model.surface import Point
from stiffness.inputs.errors import InputError
from stiffness.inputs.validation import listed, point

Place = str | Point
"""A crossing of the bays' lines, such as "B2", or any (x, y) in m."""


def all_or_places(at: str | Sequence[Place]) -> str | tuple[Place, ...]:
    """The value of an `at` as either "all" or a tuple of places. One crossing may be given alone."""
    if isinstance(at, str):
        return at if at == "all" else (at,)
    return listed(at, "at")


def point_of(place: Place, bay_lines: Sequence[Sequence[float]], key: str = "") -> Point:
    """The coordinates of a place, m.

    Args:
        place: A crossing such as "B2", or (x, y) in m.
        bay_lines: The x of the lettered lines, and the y of the numbered lines, m.
        key: The key that an error names.
    """
    if not isinstance(place, str):
        return point(place, key)
    xs, ys = bay_lines
    names = [letters(i) for i in range(len(xs))]
    match = re.fullmatch(r"([A-Z]+)([0-9]{1,6})", place.strip().upper())
    if not (match and match[1] in names and 1 <= int(match[2]) <= len(ys)):
        last = f"{names[-1]}{len(ys)}"
        raise InputError(f"unknown place {place!r}; give a crossing from A1 to {last}, or [x, y]", key)
    return xs[names.index(match[1])], ys[int(match[2]) - 1]
