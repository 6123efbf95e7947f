"""Loads that stand anywhere on a floor or a deck. They are positive downwards."""

from dataclasses import dataclass
from typing import Annotated

from frames.model.loads import CASE, DEFAULT_CASE, Load, SelfWeight
from frames.model.surface import Point, Range
from stiffness.inputs.declarations import EXTENT, Key, check_fields
from stiffness.inputs.errors import InputError
from stiffness.inputs.quantities import FORCE, FORCE_PER_LENGTH, LENGTH, PRESSURE


@dataclass(frozen=True)
class AreaLoad:
    """A pressure on the whole surface, or on a rectangular patch.

    Args:
        pressure: Downwards, Pa.
        x: The patch's least and greatest x, m; None is no limit.
        y: The patch's least and greatest y, m; None is no limit.
        case: The name of its load case.
    """

    pressure: Annotated[float, PRESSURE]
    x: Annotated[Range | None, LENGTH, EXTENT] = None
    y: Annotated[Range | None, LENGTH, EXTENT] = None
    case: Annotated[str, CASE] = DEFAULT_CASE

    def __post_init__(self) -> None:
        check_fields(self, but=("case",))


@dataclass(frozen=True)
class LineLoad:
    """A uniform load along a straight line.

    Args:
        uniform: Downwards, N/m.
        start: (x, y) of one end, m.
        end: (x, y) of the other end, m.
        x: In place of the ends, a line across the surface at this x, m.
        y: In place of the ends, a line across the surface at this y, m.
        case: The name of its load case.
    """

    uniform: Annotated[float, FORCE_PER_LENGTH]
    start: Annotated[Point | None, LENGTH, Key("from")] = None
    end: Annotated[Point | None, LENGTH, Key("to")] = None
    x: Annotated[float | None, LENGTH] = None
    y: Annotated[float | None, LENGTH] = None
    case: Annotated[str, CASE] = DEFAULT_CASE

    def __post_init__(self) -> None:
        given = [key for key in ("start", "end", "x", "y") if getattr(self, key) is not None]
        if given not in (["start", "end"], ["x"], ["y"]):
            raise InputError("give both ends of the line, or else one x or one y")
        check_fields(self, but=("case",))
        if self.start is not None and self.start == self.end:
            raise InputError("the line has no length: its ends are the same point")


@dataclass(frozen=True)
class SpotLoad:
    """A force at a point of the surface.

    Args:
        force: Downwards, N.
        at: The point (x, y), m.
        case: The name of its load case.
    """

    force: Annotated[float, FORCE]
    at: Annotated[Point, LENGTH]
    case: Annotated[str, CASE] = DEFAULT_CASE

    def __post_init__(self) -> None:
        check_fields(self, but=("case",))


SurfaceLoad = AreaLoad | LineLoad | SpotLoad
"""Any load on the surface of a floor or a deck."""


@dataclass(frozen=True)
class SharedLoad:
    """A load on a surface, or the weight of a generated structure, with the loads that it has become."""

    given: SurfaceLoad | SelfWeight
    """The load as it was given to the generator."""
    on_members: tuple[Load, ...]
    """The loads on nodes and members that stand for it in the model."""
