"""The tables in `data/`, and the sections that they describe."""

import csv
from pathlib import Path
from typing import Any, NamedTuple

from stiffness.sections.bar_layout import bar_row
from stiffness.sections.cracks import Crack
from stiffness.sections.materials import Concrete
from stiffness.sections.reinforcement import Bar
from stiffness.sections.section import Section
from stiffness.sections.shapes import Shape

MM = 1e-3
TORQUE = 1000.0
"""The torque of the thesis's tables, in N m."""
SPACING = 0.3
"""The crack spacing of its test beam."""


class Comparison(NamedTuple):
    case: str
    computed: float
    published: float

    @property
    def ratio(self) -> float:
        return self.computed / self.published


def rows(name: str) -> list[dict[str, Any]]:
    """A table's rows, with numbers as floats and empty cells left out."""
    with (Path(__file__).parent / "data" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return [
            {key: cell if cell.isalpha() else float(cell) for key, cell in row.items() if cell}
            for row in csv.DictReader(file)
        ]


def thesis_beam(
    flange_width: float = 300, flange_thickness: float = 30, bar_diameter: float = 0, nu: float = 0.25
) -> Section:
    """Orlova's test beam, from sizes in mm. nu = 0.25 gives its G of 10 GPa."""
    shape = Shape.i(*(size * MM for size in (30, 220, flange_width, flange_thickness, 85, 45)))
    bars = tuple(Bar(y * MM, 25 * MM, bar_diameter * MM) for y in (-20, 20) if bar_diameter)
    return Section(shape, Concrete(E=25e9, fct=2.7e6, nu=nu), bars)


def thesis_crack(height: float) -> Crack:
    return Crack("bottom", height * MM, SPACING)


def dowel_example() -> tuple[Section, Crack]:
    """300 x 600 with three 20 mm bars, cracked 450 high every 200."""
    shape = Shape.rectangle(0.3, 0.6)
    section = Section(shape, Concrete(E=33e9, fct=2.9e6), bar_row(shape, "bottom", 3, 0.02, 0.05))
    return section, Crack("bottom", 0.45, 0.2)


def solid_blocks() -> list[tuple[str, Section, Crack, float]]:
    """The rows of solid_block.csv: a name, the section, its crack and the cracked J."""
    blocks = []
    for row in rows("solid_block"):
        kind, face, J, _ = (row.pop(key) for key in ("shape", "face", "J_cracked", "J_uncracked"))
        height, spacing = row.pop("crack_height"), row.pop("crack_spacing")
        shape = getattr(Shape, kind)(**{key: size * MM for key, size in row.items()})
        name = f"{kind} {row['width']:g} x {row['height']:g}, {face} {height:g} at {spacing:g}"
        section = Section(shape, Concrete(E=30e9, fct=2.9e6))
        blocks.append((name, section, Crack(face, height * MM, spacing * MM), J * MM**4))
    return blocks
