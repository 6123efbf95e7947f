"""Reinforced sections of everyday proportions, on which the methods are set against each other."""

from stiffness.sections.bar_layout import bar_row
from stiffness.sections.materials import Concrete
from stiffness.sections.reinforcement import Face, Stirrups
from stiffness.sections.section import Section
from stiffness.sections.shapes import Shape
from validation.reference import thesis_beam

Row = tuple[Face, int, float, float]


def _section(shape: Shape, *rows: Row) -> Section:
    bars = tuple(bar for row in rows for bar in bar_row(shape, *row))
    stirrups = None if shape.kind == "slab" else Stirrups(0.01, 0.15, 0.03)
    return Section(shape, Concrete(E=33e9, fct=2.9e6), bars, stirrups)


BEAM = _section(Shape.rectangle(0.3, 0.6), ("bottom", 3, 0.02, 0.05), ("top", 2, 0.016, 0.05))
SQUARE = _section(Shape.rectangle(0.4, 0.4), ("bottom", 3, 0.02, 0.05), ("top", 2, 0.016, 0.05))
TEE = _section(Shape.tee(0.3, 0.7, 1.2, 0.15), ("bottom", 3, 0.025, 0.05), ("top", 6, 0.012, 0.04))
BOX = _section(Shape.box(0.8, 0.8, 0.15), ("bottom", 5, 0.02, 0.05), ("top", 4, 0.016, 0.05))
STRIP = _section(Shape.slab(1.0, 0.2), ("bottom", 6, 0.012, 0.03), ("top", 5, 0.01, 0.03))
THIN_I = thesis_beam(bar_diameter=10, nu=0.2)
