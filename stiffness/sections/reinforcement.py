"""Bars and stirrups."""

import math
from dataclasses import dataclass
from typing import Annotated, Literal

import shapely

from stiffness.inputs.declarations import rule_errors
from stiffness.inputs.errors import InputError, Problems
from stiffness.inputs.message_units import quoted
from stiffness.inputs.quantities import BAR_DIAMETER, SIZE
from stiffness.inputs.rules import Plausible
from stiffness.inputs.validation import listed, require_finite, require_plausible, require_positive
from stiffness.sections.shapes import Ring, Shape

Face = Literal["bottom", "top"]
"""A face of a section: "bottom" or "top"."""
FACES: tuple[Face, Face] = ("bottom", "top")
SIGNS: dict[Face, float] = {"bottom": 1.0, "top": -1.0}
"""The sign of the moment that puts each face in tension."""

MAX_BARS = 1000


@dataclass(frozen=True)
class Bar:
    """A longitudinal bar, in the shape's coordinates.

    Args:
        y: The position of its centre across the section, m.
        z: The position of its centre, upwards, m.
        diameter: The diameter of the bar, m.
    """

    y: float
    z: float
    diameter: float

    def __post_init__(self) -> None:
        require_finite(self.y, "y")
        require_finite(self.z, "z")
        require_plausible(self.diameter, 2, 80, "mm", "diameter")

    @classmethod
    def of_area(cls, y: float, z: float, area: float) -> "Bar":
        """The round bar that has a given area.

        Args:
            y: The position of its centre across the section, m.
            z: The position of its centre, upwards, m.
            area: The area of the bar's cross-section, m2.
        """
        return cls(y, z, bar_diameter(None, area))

    @property
    def area(self) -> float:
        """The area of the bar's cross-section, m2."""
        return math.pi * self.diameter**2 / 4


@dataclass(frozen=True)
class SmearedBar(Bar):
    """A strip's share of a slab's layers. Its `diameter` gives its area; the real bars space the cracks.

    Args:
        real_diameter: The real bars' diameter; the equivalent if they differ (EN 1992-1-1, eq. 7.12), m.
        cover: The least cover to those bars, m.
        pitch: The mean distance between them, m.
    """

    real_diameter: float
    cover: float
    pitch: float

    def __post_init__(self) -> None:
        """A narrow strip's share may be less than the thinnest real bar."""


@dataclass(frozen=True)
class Stirrups:
    """Closed stirrups.

    Args:
        diameter: The diameter of their bar, m.
        spacing: The distance between them along the member, m.
        cover: The distance from the face to their outside, m.
        outline: The (y, z) corners of the concrete that they go round, m; `cover` is measured from it.
            By default it is the web of a flanged section, and else the section's outline.
    """

    diameter: Annotated[float, BAR_DIAMETER, Plausible(2, 40, "mm")]
    spacing: Annotated[float, SIZE, Plausible(20, 2000, "mm")]
    cover: Annotated[float, SIZE, Plausible(2, 200, "mm")]
    outline: Annotated[Ring | None, SIZE] = None

    def __post_init__(self) -> None:
        problems = Problems()
        problems.extend(rule_errors(self))
        if self.outline is not None:
            with problems.at():
                object.__setattr__(
                    self, "outline", Shape.from_outline(listed(self.outline, "outline")).outline
                )
        problems.raise_any()

    def check_fits(self, shape: Shape) -> None:
        """Raise `InputError` if the stirrups do not fit in a section.

        Args:
            shape: The section's outline.
        """
        body = shape.polygon
        if self.outline is not None:
            body = shapely.Polygon(self.outline)
            if not shapely.Polygon(shape.outline).buffer(1e-9).covers(body):
                raise InputError("must lie within the section's outline, in the same coordinates", "outline")
            if not shape.polygon.covers(body.buffer(-self.cover, join_style="mitre").boundary):
                raise InputError("takes the stirrups through a hole", "outline")
        if body.buffer(-self.cover - self.diameter).is_empty:
            raise InputError("the cover leaves no room for the stirrups", "cover")


def diameter_of_area(area: float) -> float:
    """The diameter in m of one round bar of `area` m2."""
    diameter = math.sqrt(4 * area / math.pi)
    if not 0.002 <= diameter <= 0.08:
        across = quoted(diameter, ".3g", section=1)
        raise InputError(f"makes each bar {across} thick, which is not plausible; check the units", "area")
    return diameter


def bar_diameter(diameter: float | None, area: float | None, count: int = 1) -> float:
    """The diameter of `count` equal bars that are given by it, in m, or by their whole `area`, in m2."""
    if area is None:
        if diameter is None:
            raise InputError("is missing; give it, or the area", "diameter")
        return diameter
    if diameter is not None:
        raise InputError("give either diameter or area, not both", "area")
    require_positive(area, "area")
    return diameter_of_area(area / count)
