"""A slab, its bars, and the beams that stand above it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated

from frames.generators.spans_and_skew import require_skew
from frames.model.members import SECTION
from frames.model.surface import Point, Range
from stiffness.inputs.declarations import EXTENT, NameOf, check_fields
from stiffness.inputs.errors import InputError, within
from stiffness.inputs.message_units import quoted
from stiffness.inputs.quantities import ANGLE, BAR_DIAMETER, LENGTH, SIZE
from stiffness.inputs.rules import NOT_NEGATIVE, POSITIVE, CheckedBy, OneOf, Plausible
from stiffness.inputs.validation import require_positive
from stiffness.sections.bar_layout import bar_row
from stiffness.sections.materials import Concrete, Steel
from stiffness.sections.reinforcement import FACES, Face, diameter_of_area
from stiffness.sections.section import AnySection, Section
from stiffness.sections.shapes import Shape

AXES = ("x", "y")

AXIS = OneOf("axis", AXES)
CONCRETE = NameOf("concrete")
PLAUSIBLE_THICKNESS = Plausible(30, 3000, "mm")
PLAUSIBLE_MESH = Plausible(0.05, 30, "m")
_PLAUSIBLE_DIAMETER = Plausible(2, 80, "mm")
_PLAUSIBLE_SPACING = Plausible(25, 1000, "mm")


@dataclass(frozen=True)
class SlabBars:
    """A layer of bars that run `along` "x" or "y", with their centres `offset` from a face.

    With ranges of `x` or `y`, it lies only there, and each strip takes the part that overlaps it.

    Args:
        along: The way that the bars run, "x" or "y".
        face: The face that the bars lie near, "bottom" or "top".
        diameter: The diameter of a bar, m.
        spacing: The distance between the bars' centres, m.
        offset: The distance from the face to the bars' centres, m.
        x: The least and greatest x of the layer, m; None is no limit.
        y: The least and greatest y of the layer, m; None is no limit.
    """

    along: Annotated[str, AXIS]
    face: Annotated[Face, OneOf("face", FACES)]
    diameter: Annotated[float, BAR_DIAMETER, _PLAUSIBLE_DIAMETER]
    spacing: Annotated[float, SIZE, _PLAUSIBLE_SPACING]
    offset: Annotated[float, SIZE, POSITIVE]
    x: Annotated[Range | None, LENGTH, EXTENT] = None
    y: Annotated[Range | None, LENGTH, EXTENT] = None

    def __post_init__(self) -> None:
        check_fields(self)
        if self.spacing <= self.diameter:
            raise InputError("the bars would overlap", "spacing")

    @classmethod
    def of_area(
        cls,
        along: str,
        face: Face,
        area: float,
        offset: float,
        *,
        diameter: float | None = None,
        spacing: float | None = None,
        x: Range | None = None,
        y: Range | None = None,
    ) -> "SlabBars":
        """The layer with a given area of steel. Give one of `diameter` and `spacing`; the other follows.

        Args:
            along: The way that the bars run, "x" or "y".
            face: The face that the bars lie near, "bottom" or "top".
            area: The area of steel for each metre of width, m2/m.
            offset: The distance from the face to the bars' centres, m.
            diameter: The diameter of a bar, m.
            spacing: The distance between the bars' centres, m.
            x: The least and greatest x of the layer, m; None is no limit.
            y: The least and greatest y of the layer, m; None is no limit.
        """
        require_positive(area, "area")
        if diameter is not None and spacing is None:
            _PLAUSIBLE_DIAMETER.require(diameter, "diameter")
            spacing = math.pi * diameter**2 / 4 / area
            if not max(0.025, diameter) < spacing <= 1:
                apart = quoted(spacing, ".3g", section=1)
                raise InputError(
                    f"puts the bars {apart} apart, which is not plausible; check the units", "area"
                )
        elif spacing is not None and diameter is None:
            _PLAUSIBLE_SPACING.require(spacing, "spacing")
            diameter = diameter_of_area(area * spacing)
        else:
            raise InputError(
                "give either diameter or spacing with it: cracking depends on the bars' size", "area"
            )
        return cls(along, face, diameter, spacing, offset, x, y)

    @property
    def area(self) -> float:
        """The area of steel for each metre of width, m2/m."""
        return math.pi * self.diameter**2 / 4 / self.spacing

    def reaches(self, point: Point) -> bool:
        """Whether the layer is at a point.

        Args:
            point: The point's (x, y) in plan, m.
        """
        return all(
            limits is None or limits[0] - 1e-9 <= coordinate <= limits[1] + 1e-9
            for limits, coordinate in zip((self.x, self.y), point, strict=True)
        )


@dataclass(frozen=True)
class Slab:
    """A solid slab. Its top is level with the top of every beam's section, but for an `Upstand`.

    Args:
        thickness: The overall thickness, m.
        concrete: The concrete of its strips, which also gives its weight.
        bars: The layers of bars.
        steel: The steel of those bars.
        bar_skew: The angle by which the bars along "y" lean from the y axis, rad: they run along
            x = y tan(bar_skew), as a deck's supports do with its skew.
    """

    thickness: Annotated[float, SIZE, PLAUSIBLE_THICKNESS]
    concrete: Annotated[Concrete, CONCRETE]
    bars: Sequence[SlabBars] = ()
    steel: Steel = field(default_factory=Steel)
    bar_skew: Annotated[float, ANGLE, CheckedBy(require_skew)] = 0.0

    def __post_init__(self) -> None:
        check_fields(self)
        for i, layer in enumerate(self.bars):
            # Placing one bar checks that the layer lies within the thickness.
            with within(f"bars[{i}]"):
                bar_row(Shape.slab(1.0, self.thickness), layer.face, 1, layer.diameter, layer.offset)


@dataclass(frozen=True)
class Upstand:
    """The height by which the beams of one section stand above the slab.

    Args:
        section: The section of those beams.
        rise: The height from the top of the slab to the top of the section, m.
    """

    section: Annotated[AnySection, SECTION]
    rise: Annotated[float, SIZE, NOT_NEGATIVE]

    def __post_init__(self) -> None:
        check_fields(self)
        if not isinstance(self.section, Section):
            raise InputError("an elastic section has no height to stand up by", "section")
        if self.rise > (height := self.section.shape.height) - 1e-3:
            cause = f"the {quoted(height, section=1)} deep section would lie wholly above the slab"
            raise InputError(cause, "rise")
