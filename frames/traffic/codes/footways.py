"""Footways beside a roadway."""

from collections.abc import Sequence

from frames.model.surface import Range
from frames.model.vehicles import Lane
from stiffness.inputs.errors import InputError
from stiffness.inputs.validation import listed, require_not_negative, rising


def checked_footways(footways: Sequence[Range], roadway: Range, pressure: float) -> tuple[Range, ...]:
    """The y of each footway's edges, m, once it is sure that none overlaps the `roadway` or another."""
    require_not_negative(pressure, "footway_pressure")
    taken = [roadway]
    for i, edges in enumerate(listed(footways, "footways")):
        low, high = rising(edges, f"footways[{i}]")
        if any(min(high, top) - max(low, bottom) > 1e-9 for bottom, top in taken):
            raise InputError("it overlaps the lanes or another footway", f"footways[{i}]")
        taken.append((low, high))
    return tuple(taken[1:])


def footway_lanes(footways: Sequence[Range], pressure: float) -> list[Lane]:
    """The footways as lanes of a fixed arrangement."""
    return [Lane((low + high) / 2, None, pressure, high - low) for low, high in footways]
