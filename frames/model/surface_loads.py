"""Loads that stand anywhere on a floor or a deck. They are positive downwards."""

from dataclasses import dataclass

from frames.model.loads import DEFAULT_CASE
from frames.model.surface import Point, Range
from stiffness.inputs.errors import InputError
from stiffness.inputs.validation import point, require_finite, rising


@dataclass(frozen=True)
class AreaLoad:
    """A pressure on the whole surface, or on a rectangular patch.

    Args:
        pressure: Downwards, Pa.
        x: The patch's least and greatest x, m; None is no limit.
        y: Likewise in y, m.
        case: The name of its load case.
    """

    pressure: float
    x: Range | None = None
    y: Range | None = None
    case: str = DEFAULT_CASE

    def __post_init__(self) -> None:
        require_finite(self.pressure, "pressure")
        for key in ("x", "y"):
            if getattr(self, key) is not None:
                object.__setattr__(self, key, rising(getattr(self, key), key))


@dataclass(frozen=True)
class LineLoad:
    """A uniform load along a straight line.

    Args:
        uniform: Downwards, N/m.
        start: (x, y) of one end, m.
        end: (x, y) of the other, m.
        x: In place of the ends, a line across the surface at this x, m.
        y: Or one at this y, m.
        case: The name of its load case.
    """

    uniform: float
    start: Point | None = None
    end: Point | None = None
    x: float | None = None
    y: float | None = None
    case: str = DEFAULT_CASE

    def __post_init__(self) -> None:
        require_finite(self.uniform, "uniform")
        given = [key for key in ("start", "end", "x", "y") if getattr(self, key) is not None]
        if given == ["start", "end"]:
            for key in given:
                object.__setattr__(self, key, point(getattr(self, key), key))
            if self.start == self.end:
                raise InputError("the line has no length: its ends are the same point")
        elif given in (["x"], ["y"]):
            require_finite(getattr(self, given[0]), given[0])
        else:
            raise InputError("give both ends of the line, or else one x or one y")


@dataclass(frozen=True)
class SpotLoad:
    """A force at a point of the surface.

    Args:
        force: Downwards, N.
        at: (x, y), m.
        case: The name of its load case.
    """

    force: float
    at: Point
    case: str = DEFAULT_CASE

    def __post_init__(self) -> None:
        require_finite(self.force, "force")
        object.__setattr__(self, "at", point(self.at, "at"))


SurfaceLoad = AreaLoad | LineLoad | SpotLoad
"""Any load on the surface of a floor or a deck."""
