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
_THINNEST_M = 0.002
"""No neck of concrete, and no gap between two faces, may be thinner than this."""


@dataclass(frozen=True)
class Shape:
    """An outline with its holes, in m. Build it with one of the class methods."""

    kind: str
    """The class method that made the shape, such as "tee"; "polygon" for `from_outline`."""
    outline: Ring
    """The (y, z) corners of the outline, m."""
    holes: tuple[Ring, ...] = ()
    """The (y, z) corners of each hole, m."""
    sizes: tuple[tuple[str, float], ...] = ()
    """The arguments of the class method that made it, m."""

    def __post_init__(self) -> None:
        self._check_rings()
        self._check_holes()
        left, _, right, _ = shapely.Polygon(self.outline).bounds
        require_plausible(self.height, 20, 15e3, "mm", "outline")
        require_plausible(right - left, 10, 40e3, "mm", "outline")
        self._check_necks_and_gaps()

    def _check_rings(self) -> None:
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

    def _check_holes(self) -> None:
        outer = shapely.Polygon(self.outline)
        holes = [shapely.Polygon(hole) for hole in self.holes]
        for i, hole in enumerate(holes):
            if not outer.contains_properly(hole):
                raise InputError("the hole must lie wholly inside the outline", f"holes[{i}]")
            if any(hole.intersects(earlier) for earlier in holes[:i]):
                raise InputError("the hole meets another; join them into one", f"holes[{i}]")

    def _check_necks_and_gaps(self) -> None:
        """A thin neck breaks when the shape is shrunk a little, and a thin gap closes when it is grown."""
        margin = _THINNEST_M / 2
        shrunk = self.polygon.buffer(-margin, join_style="mitre")
        if len(shapely.get_parts(shrunk)) != 1:
            least = quoted(_THINNEST_M, ".2g", section=1)
            raise InputError(f"parts of the section are apart, or joined by less than {least}", "outline")
        grown = self.polygon.buffer(margin, join_style="mitre")
        with_gaps_closed = grown.buffer(-margin, join_style="mitre")
        if len(grown.interiors) != len(self.holes) or with_gaps_closed.length < 0.98 * self.polygon.length:
            least = quoted(_THINNEST_M, ".2g", section=1)
            raise InputError(f"two faces are less than {least} apart; close the gap or widen it", "outline")

    @classmethod
    def rectangle(cls, width: float, height: float) -> "Shape":
        """A solid rectangle.

        Args:
            width: The width, along y, m.
            height: The height, along z, m.
        """
        sizes = _checked_sizes(width=width, height=height)
        return cls("rectangle", _mirrored([(width / 2, 0), (width / 2, height)]), (), sizes)

    @classmethod
    def slab(cls, width: float, height: float) -> "Shape":
        """A strip of a slab: a rectangle whose torsion constant is half the thin plate's, b t^3/6.

        Args:
            width: The width of the strip, m.
            height: The slab's thickness, m.
        """
        strip = cls.rectangle(width, height)
        return cls("slab", strip.outline, (), strip.sizes)

    @classmethod
    def tee(cls, width: float, height: float, flange_width: float, flange_thickness: float) -> "Shape":
        """A web with a flange on top.

        Args:
            width: The width of the web, m.
            height: The overall height, m.
            flange_width: The whole width of the top flange, including the web, m.
            flange_thickness: The thickness of the top flange, m.
        """
        sizes = _flanged_sizes(width, height, flange_width, flange_thickness)
        side = [(width / 2, 0.0), *_top_flange(width / 2, height, flange_width / 2, flange_thickness)]
        return cls("tee", _mirrored(side), (), sizes)

    @classmethod
    def ell(cls, width: float, height: float, flange_width: float, flange_thickness: float) -> "Shape":
        """A web with a top flange on one side only, towards +y.

        Args:
            width: The width of the web, m.
            height: The overall height, m.
            flange_width: The whole width of the top flange, including the web, m.
            flange_thickness: The thickness of the top flange, m.
        """
        sizes = _flanged_sizes(width, height, flange_width, flange_thickness)
        top = _top_flange(width / 2, height, flange_width - width / 2, flange_thickness)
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
            width: The width of the web, m.
            height: The overall height, m.
            flange_width: The whole width of the top flange, including the web, m.
            flange_thickness: The thickness of the top flange, m.
            bottom_flange_width: The whole width of the bottom flange, including the web, m.
            bottom_flange_thickness: The thickness of the bottom flange, m.
        """
        sizes = _flanged_sizes(width, height, flange_width, flange_thickness)
        sizes += _checked_sizes(
            bottom_flange_width=bottom_flange_width, bottom_flange_thickness=bottom_flange_thickness
        )
        if bottom_flange_width < width:
            raise InputError("the flange is narrower than the web", "bottom_flange_width")
        if flange_thickness + bottom_flange_thickness >= height:
            raise InputError("the two flanges fill the whole height", "bottom_flange_thickness")
        tip, thickness = bottom_flange_width / 2, bottom_flange_thickness
        bottom = [(tip, 0), (tip, thickness), (width / 2, thickness)]
        top = _top_flange(width / 2, height, flange_width / 2, flange_thickness)
        return cls("i", _mirrored([*bottom, *top]), (), sizes)

    @classmethod
    def box(cls, width: float, height: float, wall: float) -> "Shape":
        """A hollow rectangle.

        Args:
            width: The overall width, m.
            height: The overall height, m.
            wall: The thickness of all four walls, m.
        """
        sizes = _checked_sizes(width=width, height=height, wall=wall)
        if 2 * wall > min(width, height) - 5e-3:
            raise InputError("the walls leave no void; use a rectangle", "wall")
        void = _mirrored([(width / 2 - wall, wall), (width / 2 - wall, height - wall)])
        return cls("box", cls.rectangle(width, height).outline, (void,), sizes)

    @classmethod
    def circle(cls, diameter: float) -> "Shape":
        """A solid circle about (0, diameter/2), as the regular polygon of 32 sides that has its area.

        Args:
            diameter: The diameter of the circle, m.
        """
        require_positive(diameter, "diameter")
        require_plausible(diameter, 25, 15e3, "mm", "diameter")
        step = 2 * math.pi / _CIRCLE_SIDES
        radius = diameter / 2 * math.sqrt(step / math.sin(step))
        # Half a step round, so that the top and the soffit are faces and not corners.
        angles = [(i + 0.5) * step for i in range(_CIRCLE_SIDES // 2)]
        side = [(radius * math.sin(angle), diameter / 2 - radius * math.cos(angle)) for angle in angles]
        return cls("circle", _mirrored(side), (), _checked_sizes(diameter=diameter))

    @classmethod
    def from_outline(
        cls, outline: Iterable[Sequence[float]], holes: Iterable[Iterable[Sequence[float]]] = ()
    ) -> "Shape":
        """Any polygon. Bars use the same coordinates.

        Args:
            outline: The (y, z) corners, in order around the outline in either direction, m.
            holes: The (y, z) corners of each hole, m.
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
        """The overall height, m."""
        return self.top - self.bottom

    @property
    def area(self) -> float:
        """The area of the concrete, without the holes, m2."""
        return float(self.polygon.area)

    def chords(self, z: float) -> list[tuple[float, float]]:
        """The stretches of y that are concrete at one height, from left to right, m.

        Args:
            z: The height of the cut, m.
        """
        left, _, right, _ = self.polygon.bounds
        cut = shapely.line_merge(self.polygon.intersection(shapely.LineString([(left, z), (right, z)])))
        return sorted((part.bounds[0], part.bounds[2]) for part in shapely.get_parts(cut))


def _checked_sizes(**sizes: float) -> tuple[tuple[str, float], ...]:
    """The value of `Shape.sizes`, once each size is known to be plausible."""
    problems = Problems()
    for name, size in sizes.items():
        low, high = (20, 15e3) if name == "height" else (10, 40e3)
        with problems.at():
            require_positive(size, name)
            require_plausible(size, low, high, "mm", name)
    problems.raise_any()
    return tuple((name, float(size)) for name, size in sizes.items())


def _flanged_sizes(
    width: float, height: float, flange: float, thickness: float
) -> tuple[tuple[str, float], ...]:
    sizes = _checked_sizes(width=width, height=height, flange_width=flange, flange_thickness=thickness)
    if flange < width:
        raise InputError("the flange is narrower than the web", "flange_width")
    if thickness >= height:
        raise InputError("the flange fills the whole height; `height` is the overall one", "flange_thickness")
    return sizes


def _top_flange(web: float, height: float, tip: float, thickness: float) -> list[tuple[float, float]]:
    """The corners of the top flange on the +y side. `web` and `tip` are the y of its two ends."""
    return [(web, height - thickness), (tip, height - thickness), (tip, height)]


def _mirrored(side: Sequence[tuple[float, float]]) -> Ring:
    """The outline that is symmetric about y = 0, from its corners on the +y side, bottom first."""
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
