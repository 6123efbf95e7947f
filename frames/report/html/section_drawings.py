"""The sections to scale, and the values that the analysis took for them and for their materials."""

from collections.abc import Iterator, Mapping

import numpy as np
from markupsafe import Markup

from frames.model.members import ColumnHead
from frames.model.model import Model
from frames.report.html.inputs import named_sections
from frames.report.html.number_format import figures
from frames.report.html.svg import path, path_data, svg, text
from frames.report.html.text_tables import Cell, Figure, Table, table
from frames.results.display_units import display_unit
from stiffness.inputs.arrays import Array
from stiffness.inputs.units import Units
from stiffness.sections.reinforcement import FACES
from stiffness.sections.section import AnySection, Section, cracking_moment

_MOST = 12
_WIDTH, _DEEPEST = 180, 84


def user_sections(model: Model) -> dict[str, AnySection]:
    """Not the strips and column heads that a generator has made."""

    heads = {id(member.section) for member in model.members.values() if isinstance(member, ColumnHead)}

    def is_generated(section: AnySection) -> bool:
        is_strip = isinstance(section, Section) and section.shape.kind == "slab"
        return id(section) in heads or (is_strip and model.surface is not None)

    return {name: one for name, one in named_sections(model).items() if not is_generated(one)}


def section_drawings(sections: Mapping[str, AnySection], units: Units) -> Iterator[Markup]:
    """The first few, all to one scale."""
    drawn = {name: one for name, one in sections.items() if isinstance(one, Section)}
    drawn = dict(list(drawn.items())[:_MOST])
    if not drawn:
        return
    wide, deep = np.max([np.ptp(one.shape.outline, axis=0) for one in drawn.values()], axis=0)
    scale = min((_WIDTH - 16) / wide, _DEEPEST / deep)
    for name, section in drawn.items():
        yield _drawing(name, section, scale, deep * scale + 6, units)


def _drawing(name: str, section: Section, scale: float, foot: float, units: Units) -> Markup:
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


def section_table(sections: Mapping[str, AnySection], units: Units) -> Table:
    stiffness, moment = display_unit("stiffness", units), display_unit("moment", units)
    rows = []
    for name, section in sections.items():
        row: list[Cell] = [name, section.EI_uncracked / stiffness.size, section.GJ_uncracked / stiffness.size]
        if isinstance(section, Section):
            row += [float(cracking_moment(section, face, np.zeros(1))[0]) / moment.size for face in FACES]
            row.append(Figure(figures(sum(bar.area for bar in section.bars) / units.si(section=2))))
        rows.append(row + [None] * (6 - len(row)))
    cracking = [moment.heading(f"Mcr {sense}") for sense in ("sagging", "hogging")]
    header = [
        "Section",
        *map(stiffness.heading, ("EI", "GJ")),
        *cracking,
        f"All bars, {units.label(section=2)}",
    ]
    note = "Uncracked and short-term, with no axial force, shrinkage or prestress."
    return table("Values of the sections", header, rows, note, "result.json")


def material_table(model: Model) -> Table:
    """What the grades and the defaults came to."""
    units, own = model.units, user_sections(model)
    users: dict[tuple[Cell, ...], dict[str, None]] = {}
    for name, section in named_sections(model).items():
        if isinstance(section, Section):
            concrete, steel = section.concrete, section.steel
            stresses = concrete.fc, concrete.fct, concrete.E, steel.fy, steel.E
            values = [None if one is None else one / units.si(stress=1) for one in stresses]
            key = (*values, concrete.nu, concrete.unit_weight / units.si(force=1, length=-3))
            users.setdefault(key, {})[name if name in own else "slab"] = None
    stresses_shown = [f"{key}, {units.stress}" for key in ("fc", "fct", "Ec", "fy", "Es")]
    header = ["Used in", *stresses_shown, "ν", f"Weight, {units.label(force=1, length=-3)}"]
    rows = (
        [", ".join(list(names)[:_MOST]) + " …" * (len(names) > _MOST), *key] for key, names in users.items()
    )
    return table("Values of the materials", header, rows)
