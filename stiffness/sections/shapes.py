"""Concrete outlines. y runs across and z up; a named shape has its origin mid-web on the soffit."""

import math
from collections.abc import Iterable, Sequence, Sized
from dataclasses import dataclass
from functools import cached_property

import shapely

from stiffness.inputs.errors import InputError, Problems
from stiffness.inputs.message_units import quoted
from stiffness.inputs.validation import require_plausible, require_positive

Ring = tuple[tuple[float, float], ...]
"""The (y, z) corners of a closed outline, m."""

MAX_VERTICES = 500
_CIRCLE_SIDES = 32


@dataclass(frozen=True)
class Shape:
    """An outline with its holes, in m. Build it with one of the class methods."""

    kind: str
    """Which class method made it, such as "tee"; "polygon" for `from_outline`."""
    outline: Ring
    """Its (y, z) corners, m."""
    holes: tuple[Ring, ...] = ()
    """The corners of each, m."""
    sizes: tuple[tuple[str, float], ...] = ()
    """The arguments of the class method that made it, m."""

    def __post_init__(self) -> None:
        count = len(self.outline) + sum(map(len, self.holes))
        if count > MAX_VERTICES:
            raise InputError(f"{count} vertices are more than the limit of {MAX_VERTICES}", "outline")
        rings = {"outline": self.outline} | {f"holes[{i}]": hole for i, hole in enumerate(self.holes)}
        for place, ring in rings.items():
            if len(set(ring)) < 3 or not shapely.Polygon(ring).is_valid:
                raise InputError(
                    "must be one piece of at least three corners that neither crosses nor touches itself; "
                    "list the corners in order around it",
                    place,
                )
        outer = shapely.Polygon(self.outline)
        for i, hole in enumerate(self.holes):
            if not outer.contains_properly(shapely.Polygon(hole)):
                raise InputError("the hole must lie wholly inside the outline", f"holes[{i}]")
            if any(shapely.Polygon(hole).intersects(shapely.Polygon(other)) for other in self.holes[:i]):
                raise InputError("the hole meets another; join them into one", f"holes[{i}]")
        left, _, right, _ = outer.bounds
        require_plausible(self.height, 20, 15e3, "mm", "outline")
        require_plausible(right - left, 10, 40e3, "mm", "outline")
        if len(shapely.get_parts(self.polygon.buffer(-1e-3, join_style="mitre"))) != 1:
            least = quoted(0.002, ".2g", section=1)
            raise InputError(f"parts of the section are apart, or joined by less than {least}", "outline")
        if len(self.polygon.buffer(1e-3, join_style="mitre").interiors) != len(self.holes) or (
            self.polygon.buffer(1e-3, join_style="mitre").buffer(-1e-3, join_style="mitre").length
            < 0.98 * self.polygon.length
        ):
            least = quoted(0.002, ".2g", section=1)
            raise InputError(f"two faces are less than {least} apart; close the gap or widen it", "outline")

    @classmethod
    def rectangle(cls, width: float, height: float) -> "Shape":
        """A solid rectangle.

        Args:
            width: Along y, m.
            height: Along z, m.
        """
        sizes = _sizes(width=width, height=height)
        return cls("rectangle", _mirrored([(width / 2, 0), (width / 2, height)]), (), sizes)

    @classmethod
    def slab(cls, width: float, height: float) -> "Shape":
        """A strip of a slab: a rectangle whose torsion constant is half the thin plate's, b t^3/6.

        Args:
            width: Of the strip, m.
            height: The slab's thickness, m.
        """
        strip = cls.rectangle(width, height)
        return cls("slab", strip.outline, (), strip.sizes)

    @classmethod
    def tee(cls, width: float, height: float, flange_width: float, flange_thickness: float) -> "Shape":
        """A web with a flange on top.

        Args:
            width: Of the web, m.
            height: Overall, m.
            flange_width: Of the top flange, with the web, m.
            flange_thickness: Of the top flange, m.
        """
        sizes = _flanged(width, height, flange_width, flange_thickness)
        side = [(width / 2, 0.0), *_top(width / 2, height, flange_width / 2, flange_thickness)]
        return cls("tee", _mirrored(side), (), sizes)

    @classmethod
    def ell(cls, width: float, height: float, flange_width: float, flange_thickness: float) -> "Shape":
        """As `tee`, with the flange towards +y only.

        Args:
            width: Of the web, m.
            height: Overall, m.
            flange_width: Of the top flange, with the web, m.
            flange_thickness: Of the top flange, m.
        """
        sizes = _flanged(width, height, flange_width, flange_thickness)
        top = _top(width / 2, height, flange_width - width / 2, flange_thickness)
        return cls("ell", _ring([(-width / 2, 0), (width / 2, 0), *top, (-width / 2, height)]), (), sizes)

    @classmethod
    def i(
        cls,
        width: float,
        height: float,
        flange_width: float,
        flange_thickness: float,
        bottom_flange_width: float,
        bottom_flange_thickness: float,
    ) -> "Shape":
        """A web with a flange at each end.

        Args:
            width: Of the web, m.
            height: Overall, m.
            flange_width: Of the top flange, with the web, m.
            flange_thickness: Of the top flange, m.
            bottom_flange_width: With the web, m.
            bottom_flange_thickness: Of the bottom flange, m.
        """
        sizes = _flanged(width, height, flange_width, flange_thickness)
        sizes += _sizes(
            bottom_flange_width=bottom_flange_width, bottom_flange_thickness=bottom_flange_thickness
        )
        if bottom_flange_width < width:
            raise InputError("the flange is narrower than the web", "bottom_flange_width")
        if flange_thickness + bottom_flange_thickness >= height:
            raise InputError("the two flanges fill the whole height", "bottom_flange_thickness")
        half, thick = bottom_flange_width / 2, bottom_flange_thickness
        top = _top(width / 2, height, flange_width / 2, flange_thickness)
        return cls("i", _mirrored([(half, 0), (half, thick), (width / 2, thick), *top]), (), sizes)

    @classmethod
    def box(cls, width: float, height: float, wall: float) -> "Shape":
        """A hollow rectangle.

        Args:
            width: Overall, m.
            height: Overall, m.
            wall: The thickness of all four walls, m.
        """
        sizes = _sizes(width=width, height=height, wall=wall)
        if 2 * wall > min(width, height) - 5e-3:
            raise InputError("the walls leave no void; use a rectangle", "wall")
        void = _mirrored([(width / 2 - wall, wall), (width / 2 - wall, height - wall)])
        return cls("box", cls.rectangle(width, height).outline, (void,), sizes)

    @classmethod
    def circle(cls, diameter: float) -> "Shape":
        """A solid circle about (0, diameter/2), as the regular polygon of 32 sides that has its area.

        Args:
            diameter: Overall, m.
        """
        require_positive(diameter, "diameter")
        require_plausible(diameter, 25, 15e3, "mm", "diameter")
        step = 2 * math.pi / _CIRCLE_SIDES
        radius = diameter / 2 * math.sqrt(step / math.sin(step))
        # Half a step round, so that the top and the soffit are faces and not corners.
        angles = [(i + 0.5) * step for i in range(_CIRCLE_SIDES // 2)]
        side = [(radius * math.sin(angle), diameter / 2 - radius * math.cos(angle)) for angle in angles]
        return cls("circle", _mirrored(side), (), _sizes(diameter=diameter))

    @classmethod
    def from_outline(
        cls, outline: Iterable[Sequence[float]], holes: Iterable[Iterable[Sequence[float]]] = ()
    ) -> "Shape":
        """Any polygon. Bars use the same coordinates.

        Args:
            outline: Its (y, z) corners in either direction, m.
            holes: The corners of each, m.
        """
        return cls("polygon", _ring(outline), tuple(_ring(h, f"holes[{i}]") for i, h in enumerate(holes)))

    @cached_property
    def polygon(self) -> shapely.Polygon:
        """The shapely polygon, anticlockwise outside and clockwise in its holes."""
        return shapely.geometry.polygon.orient(shapely.Polygon(self.outline, self.holes))

    @cached_property
    def bottom(self) -> float:
        """The z of its lowest point, m."""
        return min(z for _, z in self.outline)

    @cached_property
    def top(self) -> float:
        """The z of its highest point, m."""
        return max(z for _, z in self.outline)

    @property
    def height(self) -> float:
        """Overall, m."""
        return self.top - self.bottom

    @property
    def area(self) -> float:
        """Of the concrete, m2."""
        return float(self.polygon.area)

    def chords(self, z: float) -> list[tuple[float, float]]:
        """The stretches of y that are concrete at one height, from left to right, m.

        Args:
            z: That height, m.
        """
        left, _, right, _ = self.polygon.bounds
        cut = shapely.line_merge(self.polygon.intersection(shapely.LineString([(left, z), (right, z)])))
        return sorted((part.bounds[0], part.bounds[2]) for part in shapely.get_parts(cut))


def _sizes(**sizes: float) -> tuple[tuple[str, float], ...]:
    problems = Problems()
    for name, size in sizes.items():
        low, high = (20, 15e3) if name == "height" else (10, 40e3)
        with problems.at():
            require_positive(size, name)
            require_plausible(size, low, high, "mm", name)
    problems.raise_any()
    return tuple((name, float(size)) for name, size in sizes.items())


def _flanged(width: float, height: float, flange: float, thickness: float) -> tuple[tuple[str, float], ...]:
    sizes = _sizes(width=width, height=height, flange_width=flange, flange_thickness=thickness)
    if flange < width:
        raise InputError("the flange is narrower than the web", "flange_width")
    if thickness >= height:
        raise InputError("the flange fills the whole height; `height` is the overall one", "flange_thickness")
    return sizes


def _top(web: float, height: float, tip: float, thickness: float) -> list[tuple[float, float]]:
    return [(web, height - thickness), (tip, height - thickness), (tip, height)]


def _mirrored(side: Sequence[tuple[float, float]]) -> Ring:
    return _ring([*side, *((-y, z) for y, z in reversed(side))])


def _ring(corners: Iterable[Sequence[float]], place: str = "outline") -> Ring:
    """The corners as plain floats, without repeats of the one before."""
    points = []
    for i, corner in enumerate(corners):
        if not isinstance(corner, Sized) or len(corner) != 2:
            raise InputError("a corner is a pair (y, z)", f"{place}[{i}]")
        for value in corner:
            require_plausible(value, -1e6, 1e6, "mm", f"{place}[{i}]")
        points.append((round(float(corner[0]), 12), round(float(corner[1]), 12)))
    return tuple(point for i, point in enumerate(points) if point != points[i - 1])
