"""Warnings of the slab's bars that no strip holds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import shapely

from frames.generators.slab.description import AXES, Slab
from frames.generators.slab.strip_sections import layer_box
from frames.generators.slab.strip_widths import Profile
from frames.surface.sampling import Sampler, percentage
from stiffness.inputs.message_units import quoted
from stiffness.inputs.notices import Notice, notice_of

_ROUND_OFF = 1e-6
_ENOUGH = 0.9
"""A flange with this share of the slab's bars stands for them: it holds a whole number of bars."""


@dataclass(frozen=True)
class PlacedBeam:
    """A beam's member in plan."""

    group: str
    along: str
    line: shapely.LineString
    profile: Profile


def lost_bars(
    slab: Slab, held: Sequence[float], sampler: Sampler, beams: Sequence[PlacedBeam]
) -> Iterator[Notice]:
    """`held` is the area in plan of each layer that is in strips. Each text starts with a key of the slab."""
    if slab.bars and not any(held) and not any(beam.profile.flange_bars for beam in beams):
        cause = (
            "100% of them is left out, since no slab strip runs their way; give a mesh, or put them in the "
            "beams' sections"
        )
        yield notice_of("bars-left-out", cause, place="bars")
        return
    for along in AXES:
        yield from _whole_layers(slab, held, along, beams)
    for i, layer in enumerate(slab.bars):
        if not (layer.x or layer.y):
            continue
        parallel = [beam for beam in beams if beam.along == layer.along]
        box = layer_box(layer)
        stated = sampler.stated_area(layer.x, layer.y)
        on_surface = sampler.region.intersection(box)
        outside = stated - on_surface.area
        in_beams = on_surface.area - held[i]
        if not (layer.y if layer.along == "x" else layer.x) and held[i]:
            # A layer from edge to edge gives way to the webs' own bars.
            webs = [beam.line.buffer(beam.profile.web / 2, cap_style="square") for beam in parallel]
            in_beams -= on_surface.intersection(shapely.union_all(webs)).area
        if outside > _ROUND_OFF * stated:
            cause = (
                f"{percentage(outside / stated)} of the layer lies outside the surface or over openings, and "
                "is left out; check its x and y"
            )
            yield notice_of("bars-left-out", cause, place=f"bars[{i}]")
        if in_beams > _ROUND_OFF * stated:
            cause = (
                f"{percentage(in_beams / stated)} of the layer lies in or beside beams, where there is no "
                "strip, and is left out; end the layer there, and put those bars in the beams' sections"
            )
            yield notice_of("bars-left-out", cause, place=f"bars[{i}]")


def _whole_layers(
    slab: Slab, held: Sequence[float], along: str, beams: Sequence[PlacedBeam]
) -> Iterator[Notice]:
    """Of the layers `along` one axis that have no `x` or `y`. A flange's own bars stand for them."""
    numbers = [i for i, layer in enumerate(slab.bars) if layer.along == along and not (layer.x or layer.y)]
    if not numbers:
        return
    flanged = [beam for beam in beams if beam.along == along and beam.profile.flanged]
    if not flanged:
        cause = (
            f"100% of the layer is left out, since no slab strip runs along {along}; put its bars in the "
            "beams' sections, and remove it"
        )
        yield from (notice_of("bars-left-out", cause, place=f"bars[{i}]") for i in numbers if not held[i])
        return
    per_width = sum(slab.bars[i].area for i in numbers)

    def in_outstands(beam: PlacedBeam) -> float:
        return per_width * (beam.profile.top - beam.profile.web)

    short = [beam for beam in flanged if beam.profile.flange_bars < _ENOUGH * in_outstands(beam)]
    if short:
        worst = max(short, key=lambda beam: in_outstands(beam) - beam.profile.flange_bars)
        stated = quoted(in_outstands(worst), ".4g", section=2)
        own = quoted(worst.profile.flange_bars, ".4g", section=2)
        cause = (
            f"the layers along {along} put {stated} in the flange of {worst.group}, whose section has "
            f"{own} there; the rest is left out, so put it in that section"
        )
        yield notice_of("bars-left-out", cause, place=f"bars[{numbers[-1]}]")
