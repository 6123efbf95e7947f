"""Drawings of the sections to scale, with their bars."""

from collections.abc import Iterator, Mapping

import numpy as np
from markupsafe import Markup

from frames.report.html.svg import path, path_data, svg, text
from stiffness.inputs.arrays import Array
from stiffness.inputs.units import Units
from stiffness.sections.section import AnySection, Section

_MOST_DRAWN = 12
_WIDTH, _GREATEST_DEPTH = 180, 84
"""The width of a drawing, and the depth of the deepest section in it, in sheet units."""


def section_drawings(sections: Mapping[str, AnySection], units: Units) -> Iterator[Markup]:
    """Drawings of the first few concrete sections, all to one scale."""
    drawn = {name: section for name, section in sections.items() if isinstance(section, Section)}
    drawn = dict(list(drawn.items())[:_MOST_DRAWN])
    if not drawn:
        return
    wide, deep = np.max([np.ptp(section.shape.outline, axis=0) for section in drawn.values()], axis=0)
    scale = min((_WIDTH - 16) / wide, _GREATEST_DEPTH / deep)
    for name, section in drawn.items():
        yield _drawing(name, section, scale, deep * scale + 6, units)


def _drawing(name: str, section: Section, scale: float, foot: float, units: Units) -> Markup:
    """One section at `scale` sheet units to the metre, with its bottom face at y = `foot`."""
    shape, outline = section.shape, np.array(section.shape.outline)
    origin = np.array([(outline[:, 0].min() + outline[:, 0].max()) / 2, shape.bottom])

    def placed(points: object) -> Array:
        return np.asarray((np.asarray(points) - origin) * [scale, -scale] + [_WIDTH / 2, foot])

    parts = [path(path_data(map(placed, (outline, *shape.holes)), closed=True), "concrete")]
    for bar in section.bars:
        x, y = placed((bar.y, bar.z))
        parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{max(bar.diameter * scale / 2, 0.8):.1f}"/>')
    wide, deep = np.ptp(outline, axis=0) / units.si(section=1)
    parts.append(text(_WIDTH / 2, foot + 13, name[:30], "middle strong"))
    parts.append(text(_WIDTH / 2, foot + 25, f"{wide:.5g} × {deep:.5g} {units.section}", "middle quiet"))
    return svg(_WIDTH, foot + 30, parts, name)
