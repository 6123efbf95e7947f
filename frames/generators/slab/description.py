"""A slab, its bars, and the beams that stand above it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from frames.generators.span_lengths import require_skew
from frames.model.surface import Point, Range
from stiffness.inputs.errors import InputError, unknown, within
from stiffness.inputs.message_units import quoted
from stiffness.inputs.validation import (
    all_of,
    require_kind,
    require_not_negative,
    require_plausible,
    require_positive,
    rising,
)
from stiffness.sections.bar_layout import bar_row
from stiffness.sections.materials import Concrete, Steel
from stiffness.sections.reinforcement import FACES, Face, diameter_of_area
from stiffness.sections.section import AnySection, Section, require_section
from stiffness.sections.shapes import Shape

AXES = ("x", "y")


@dataclass(frozen=True)
class SlabBars:
    """A layer of bars that run `along` "x" or "y", with their centres `offset` from a face.

    With ranges of `x` or `y`, it lies only there, and each strip takes the part that overlaps it.

    Args:
        along: "x" or "y".
        face: "bottom" or "top".
        diameter: Of a bar, m.
        spacing: Between their centres, m.
        offset: From the face to their centres, m.
        x: The least and greatest x of the layer, m; None is no limit.
        y: Likewise in y, m.
    """

    along: str
    face: Face
    diameter: float
    spacing: float
    offset: float
    x: Range | None = None
    y: Range | None = None

    def __post_init__(self) -> None:
        if self.along not in AXES:
            raise unknown("axis", self.along, AXES, "along")
        if self.face not in FACES:
            raise unknown("face", self.face, FACES, "face")
        require_plausible(self.diameter, 2, 80, "mm", "diameter")
        require_plausible(self.spacing, 25, 1000, "mm", "spacing")
        require_positive(self.offset, "offset")
        if self.spacing <= self.diameter:
            raise InputError("the bars would overlap", "spacing")
        for key in AXES:
            if getattr(self, key) is not None:
                object.__setattr__(self, key, rising(getattr(self, key), key))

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
            along: "x" or "y".
            face: "bottom" or "top".
            area: For each metre of width, m2/m.
            offset: From the face to the bars' centres, m.
            diameter: Of a bar, m.
            spacing: Between their centres, m.
            x: The least and greatest x of the layer, m; None is no limit.
            y: Likewise in y, m.
        """
        require_positive(area, "area")
        if diameter is not None and spacing is None:
            require_plausible(diameter, 2, 80, "mm", "diameter")
            spacing = math.pi * diameter**2 / 4 / area
            if not max(0.025, diameter) < spacing <= 1:
                apart = quoted(spacing, ".3g", section=1)
                raise InputError(
                    f"puts the bars {apart} apart, which is not plausible; check the units", "area"
                )
        elif spacing is not None and diameter is None:
            require_plausible(spacing, 25, 1000, "mm", "spacing")
            diameter = diameter_of_area(area * spacing)
        else:
            raise InputError(
                "give either diameter or spacing with it: cracking depends on the bars' size", "area"
            )
        return cls(along, face, diameter, spacing, offset, x, y)

    @property
    def area(self) -> float:
        """Of steel for each metre of width, m2/m."""
        return math.pi * self.diameter**2 / 4 / self.spacing

    def reaches(self, point: Point) -> bool:
        """Whether the layer is at a point.

        Args:
            point: (x, y), m.
        """
        pairs = zip((self.x, self.y), point, strict=True)
        return all(span is None or span[0] - 1e-9 <= at <= span[1] + 1e-9 for span, at in pairs)


@dataclass(frozen=True)
class Slab:
    """A solid slab. Its top is level with the top of every beam's section, but for an `Upstand`.

    Args:
        thickness: Overall, m.
        concrete: Of its strips, and for its weight.
        bars: Its layers of bars.
        steel: Of those bars.
        bar_skew: The angle by which the bars along "y" lean from the y axis, in radians: they run along
            x = y tan(bar_skew), as a deck's supports do with its skew.
    """

    thickness: float
    concrete: Concrete
    bars: Sequence[SlabBars] = ()
    steel: Steel = field(default_factory=Steel)
    bar_skew: float = 0.0

    def __post_init__(self) -> None:
        require_plausible(self.thickness, 30, 3000, "mm", "thickness")
        require_kind(self.concrete, Concrete, "concrete")
        require_kind(self.steel, Steel, "steel")
        require_skew(self.bar_skew, "bar_skew")
        object.__setattr__(self, "bars", all_of(SlabBars, self.bars, "bars"))
        for i, layer in enumerate(self.bars):
            with within(f"bars[{i}]"):
                bar_row(Shape.slab(1.0, self.thickness), layer.face, 1, layer.diameter, layer.offset)


@dataclass(frozen=True)
class Upstand:
    """Says that the beams of one section stand above the slab.

    Args:
        section: Theirs.
        rise: From the top of the slab to the top of the section, m.
    """

    section: AnySection
    rise: float

    def __post_init__(self) -> None:
        require_section(self.section, "section")
        require_not_negative(self.rise, "rise")
        if not isinstance(self.section, Section):
            raise InputError("an elastic section has no height to stand up by", "section")
        if self.rise > (height := self.section.shape.height) - 1e-3:
            cause = f"the {quoted(height, section=1)} deep section would lie wholly above the slab"
            raise InputError(cause, "rise")
