"""A bridge deck, as an engineer describes it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from frames.generators.slab.description import Slab, Upstand
from frames.generators.span_lengths import require_skew, spans
from stiffness.inputs.errors import InputError, unknown
from stiffness.inputs.message_units import quoted
from stiffness.inputs.validation import (
    all_of,
    require_count,
    require_finite,
    require_kind,
    require_not_negative,
    require_plausible,
    require_positive,
)
from stiffness.sections.section import AnySection, require_section

LAYOUTS = ("skew", "orthogonal")
_SECTIONS = ("girder", "outer_girder", "pier_girder", "outer_pier_girder", "edge_beam", "diaphragm")
_NEEDS = {
    "girders": "girder",
    "girder": "girders",
    "overhang": "girders",
    "outer_girder": "girders",
    "pier_girder": "pier_length",
    "pier_length": "pier_girder",
    "outer_pier_girder": "pier_girder",
    "inner_diaphragms": "diaphragm",
}


@dataclass(frozen=True, kw_only=True)
class Deck:
    """A deck, continuous over its piers. x runs along it, and y from 0 to `width` across it.

    A beam's section is the whole of it, up to the top of the slab and with its flange.

    Args:
        spans: Their lengths along x, m.
        width: Overall, m.
        slab: The deck's.
        skew: In radians. The first line of supports is x = y tan(skew).
        girders: Evenly spaced; without any it is a solid slab deck.
        girder: The girders' section.
        overhang: From each edge to the centre line of the outer girder, m.
        outer_girder: The two outer girders' section, if it differs.
        pier_girder: The girders' section for `pier_length` on each side of a pier, with its hogging bars.
        outer_pier_girder: Likewise for the outer girders.
        pier_length: On each side of a pier, m.
        edge_beam: Along both edges.
        diaphragm: Between the outer girders, on every line of supports.
        inner_diaphragms: More of them, evenly spaced in each span.
        bearing: The stiffness of each bearing in N/m; None is rigid.
        mesh: The largest spacing of strips, m; by default an eighth of the shortest span, or the girders' if
            less.
        layout: Strips lie parallel to the supports ("skew", by default up to 20 degrees) or square
            ("orthogonal").
        upstands: The sections that stand above the slab.
        bearings_lift: The bearings only push, and the deck may rise clear of them.
        radius: Of the centre line, m: positive if the deck turns left, towards +y; None is straight. Then x
            and `spans` run along that line, y along a radius, and the lines of support are radial.
    """

    spans: Sequence[float]
    width: float
    slab: Slab
    skew: float = 0.0
    girders: int = 0
    girder: AnySection | None = None
    overhang: float = 0.0
    outer_girder: AnySection | None = None
    pier_girder: AnySection | None = None
    outer_pier_girder: AnySection | None = None
    pier_length: float = 0.0
    edge_beam: AnySection | None = None
    diaphragm: AnySection | None = None
    inner_diaphragms: int = 0
    bearing: float | None = None
    mesh: float | None = None
    layout: str | None = None
    upstands: Sequence[Upstand] = ()
    bearings_lift: bool = False
    radius: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "spans", spans(self.spans, "spans"))
        require_plausible(self.width, 0.5, 100, "m", "width")
        require_kind(self.slab, Slab, "slab")
        require_kind(self.bearings_lift, bool, "bearings_lift")
        require_skew(self.skew, "skew")
        object.__setattr__(self, "upstands", all_of(Upstand, self.upstands, "upstands"))
        for key in _SECTIONS:
            if getattr(self, key) is not None:
                require_section(getattr(self, key), key)
        require_count(self.girders, 0, "girders")
        require_count(self.inner_diaphragms, 0, "inner_diaphragms")
        require_not_negative(self.overhang, "overhang")
        require_not_negative(self.pier_length, "pier_length")
        if self.bearing is not None:
            require_positive(self.bearing, "bearing")
        if self.mesh is not None:
            require_plausible(self.mesh, 0.05, 30, "m", "mesh")
        if self.layout is not None and self.layout not in LAYOUTS:
            raise unknown("layout", self.layout, LAYOUTS, "layout")
        for key, other in _NEEDS.items():
            if getattr(self, key) and not getattr(self, other):
                raise InputError(f"is missing, and `{key}` needs it", other)
        self._check_girders()
        if self.radius is not None:
            self._check_curve(self.radius)

    def _check_curve(self, radius: float) -> None:
        require_finite(radius, "radius")
        if abs(radius) < self.width:
            cure = "it is that of the centre line, and a straight deck has none"
            raise InputError(f"must be at least the width, {quoted(self.width, length=1)}; {cure}", "radius")
        turn = math.degrees(sum(self.spans) / abs(radius))
        if turn > 350:
            raise InputError(f"the deck would turn through {turn:.0f} degrees, and 350 is the most", "radius")
        if self.skew:
            raise InputError("a curved deck has radial lines of support; remove `skew` or `radius`", "skew")

    def _check_girders(self) -> None:
        if self.girders == 1:
            raise InputError("give two or more: a deck would roll off one line of bearings", "girders")
        if self.girders and self.width - 2 * self.overhang < 0.2 * (self.girders - 1):
            raise InputError(
                f"the girders would be under {quoted(0.2, '.3g', length=1)} apart; "
                "check the width and the overhang",
                "girders",
            )
        if 0 < self.overhang < 0.05:
            least = quoted(0.05, length=1)
            raise InputError(f"give 0, or at least {least}: a shorter member spoils the solve", "overhang")
        if self.edge_beam and self.girders and not self.overhang:
            raise InputError(
                "with no overhang the outer girders are on the edges: give outer_girder", "edge_beam"
            )
        if not self.pier_girder:
            return
        if not self.girders or len(self.spans) == 1:
            raise InputError("it needs girders, and more than one span", "pier_girder")
        if self.outer_girder and not self.outer_pier_girder:
            raise InputError(
                "is missing, and `outer_girder` with `pier_girder` needs it", "outer_pier_girder"
            )
        inner_halves = [span / 2 for span in self.spans[1:-1]]
        if self.pier_length > min(self.spans[0], self.spans[-1], *inner_halves):
            raise InputError(
                "it runs from a pier each way, and would pass an end or meet the next", "pier_length"
            )
