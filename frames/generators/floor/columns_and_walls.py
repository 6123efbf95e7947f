"""The columns and walls under a floor, as an engineer describes them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated

from frames.generators.floor.places import Place, all_or_places
from frames.generators.slab.description import (
    CONCRETE,
)
from frames.model.members import Support
from stiffness.inputs.declarations import Key, Pair, check_fields
from stiffness.inputs.errors import InputError
from stiffness.inputs.quantities import LENGTH, MOMENT_PER_LENGTH, SIZE
from stiffness.inputs.rules import NOT_NEGATIVE, OneOf, Plausible
from stiffness.sections.materials import Concrete

FAR_ENDS = ("fixed", "pinned")

SIDES = Pair("[along x, along y]")
_PLAUSIBLE_STOREY = Plausible(0.3, 100, "m")


@dataclass(frozen=True)
class Columns:
    """Equal columns, at some places or, with "all", at every crossing of the bays' lines under the floor.

    Args:
        at: The columns' centres: "all", or a list of crossings such as "B2", or (x, y) in m.
        support: The way that each column holds the floor.
        size: The sides along x and along y, m. The floor is rigid over them. Without them it is a point.
        diameter: The diameter of a round column, in place of `size`, m.
        height: The height of the storey below, m. It gives rotational springs, from the uncracked column.
        height_above: The height of the storey above, m. Its column adds to those springs.
        concrete: The concrete for those springs; None is the slab's.
        far_end: The restraint at the foot of the column below: "fixed" (4 EI/h) or "pinned" (3 EI/h).
        lifts: Whether the floor only rests on the columns, and may rise clear.
    """

    at: Annotated[str | Sequence[Place], LENGTH]
    support: Support = field(default_factory=Support)
    size: Annotated[tuple[float, float] | None, SIZE, SIDES, Plausible(100, 5000, "mm")] = None
    diameter: Annotated[float | None, SIZE, Plausible(120, 5000, "mm")] = None
    height: Annotated[float | None, LENGTH, _PLAUSIBLE_STOREY] = None
    height_above: Annotated[float | None, LENGTH, _PLAUSIBLE_STOREY] = None
    concrete: Annotated[Concrete | None, CONCRETE] = None
    far_end: Annotated[str, OneOf("far end", FAR_ENDS)] = "fixed"
    lifts: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "at", all_or_places(self.at))
        check_fields(self)
        if self.lifts:
            object.__setattr__(self, "support", replace(self.support, lifts=True))
        if self.size and self.diameter:
            raise InputError("give a size or a diameter, and not both", "diameter")
        self._check_springs()

    def _check_springs(self) -> None:
        heights = [key for key in ("height", "height_above") if getattr(self, key) is not None]
        for key in heights:
            if not (self.size or self.diameter):
                raise InputError(f"is missing, and `{key}` needs it or a diameter", "size")
            if self.support.krx or self.support.kry or {"rx", "ry"} & set(self.support.fixed):
                raise InputError("the support already restrains turning; keep that or the height", key)
            if self.support.lifts:
                raise InputError("a column that is built into the floor does not lift; keep one", key)
            if self.support.angle:
                raise InputError("its springs are about x and y, so the support cannot have an angle", key)
        if self.concrete and not heights:
            raise InputError("is missing, and `concrete` would do nothing without it", "height")
        if self.far_end != "fixed" and self.height is None:
            raise InputError("is missing, and `far_end` would do nothing without it", "height")


def head_size(columns: Columns) -> tuple[float, float] | None:
    """The sides of a column's head along x and y, m. A round column's is the square of the same area."""
    if columns.diameter:
        side = columns.diameter * math.sqrt(math.pi) / 2
        return side, side
    return columns.size


@dataclass(frozen=True)
class Wall:
    """A wall along x or y, rigid in its own plane. The floor is pinned to it, sprung, or clamped.

    Args:
        start: One end of the wall: a crossing such as "B2", or (x, y) in m.
        end: The other end of the wall: a crossing, or (x, y) in m.
        spring: The moment per radian of turning about the wall's line, per length of wall, N m/m.
        clamped: Whether the wall stops the floor from turning about the wall's line.
        lifts: Whether the floor only rests on the wall, so that its corners may lift.
    """

    start: Annotated[Place, LENGTH, Key("from")]
    end: Annotated[Place, LENGTH, Key("to")]
    spring: Annotated[float, MOMENT_PER_LENGTH, NOT_NEGATIVE] = 0.0
    clamped: bool = False
    lifts: bool = False

    def __post_init__(self) -> None:
        check_fields(self)
        if self.lifts and (self.clamped or self.spring):
            raise InputError(
                "a wall that restrains turning is built in, and does not lift; keep one", "lifts"
            )
        if self.spring and self.clamped:
            raise InputError("the wall is clamped, so this spring would do nothing; keep one", "spring")
