"""The tables of the values that the analysis took for the sections and for their materials."""

from collections.abc import Mapping

import numpy as np

from frames.model.members import ColumnHead
from frames.model.model import Model
from frames.report.html.inputs import named_sections
from frames.report.html.number_format import figures
from frames.report.html.text_tables import Cell, Figure, ReportTable, table
from frames.results.display_units import display_unit
from stiffness.inputs.units import Units
from stiffness.sections.reinforcement import FACES
from stiffness.sections.section import AnySection, Section, cracking_moment

_MOST_NAMED_SECTIONS = 12


def user_sections(model: Model) -> dict[str, AnySection]:
    """The sections by name, without the strips and column heads that a generator has made."""
    heads = {id(member.section) for member in model.members.values() if isinstance(member, ColumnHead)}

    def is_generated(section: AnySection) -> bool:
        is_strip = isinstance(section, Section) and section.shape.kind == "slab"
        return id(section) in heads or (is_strip and model.surface is not None)

    return {name: section for name, section in named_sections(model).items() if not is_generated(section)}


def section_table(sections: Mapping[str, AnySection], units: Units) -> ReportTable:
    """The uncracked stiffness of each section and, for a concrete one, its cracking moments and its bars."""
    stiffness, moment = display_unit("stiffness", units), display_unit("moment", units)
    header = [
        "Section",
        stiffness.heading("EI"),
        stiffness.heading("GJ"),
        moment.heading("Mcr sagging"),
        moment.heading("Mcr hogging"),
        f"All bars, {units.label(section=2)}",
    ]
    no_axial_force = np.zeros(1)
    rows = []
    for name, section in sections.items():
        row: list[Cell] = [name, section.EI_uncracked / stiffness.size, section.GJ_uncracked / stiffness.size]
        if isinstance(section, Section):
            row += [float(cracking_moment(section, face, no_axial_force)[0]) / moment.size for face in FACES]
            bar_area = sum(bar.area for bar in section.bars)
            row.append(Figure(figures(bar_area / units.si(section=2))))
        rows.append(row + [None] * (len(header) - len(row)))
    note = "Uncracked and short-term, with no axial force, shrinkage or prestress."
    return table("Values of the sections", header, rows, note, "result.json")


def material_table(model: Model) -> ReportTable:
    """The values that the grades and the defaults came to. Sections with equal materials share a row."""
    units, named_by_user = model.units, user_sections(model)
    used_in: dict[tuple[Cell, ...], list[str]] = {}
    for name, section in named_sections(model).items():
        if isinstance(section, Section):
            names = used_in.setdefault(_material_values(section, units), [])
            names.append(name if name in named_by_user else "slab")
    stress_headings = [f"{symbol}, {units.stress}" for symbol in ("fc", "fct", "Ec", "fy", "Es")]
    header = ["Used in", *stress_headings, "ν", f"Weight, {units.label(force=1, length=-3)}"]
    rows = [[_short_list(names), *values] for values, names in used_in.items()]
    return table("Values of the materials", header, rows)


def _material_values(section: Section, units: Units) -> tuple[Cell, ...]:
    """The strengths and moduli, Poisson's ratio and the unit weight, in display units."""
    concrete, steel = section.concrete, section.steel
    stresses = concrete.fc, concrete.fct, concrete.E, steel.fy, steel.E
    shown = [None if stress is None else stress / units.si(stress=1) for stress in stresses]
    return (*shown, concrete.nu, concrete.unit_weight / units.si(force=1, length=-3))


def _short_list(names: list[str]) -> str:
    distinct = list(dict.fromkeys(names))
    text = ", ".join(distinct[:_MOST_NAMED_SECTIONS])
    return f"{text} …" if len(distinct) > _MOST_NAMED_SECTIONS else text
