"""The mapped members of a Pynite model, divided at the nodes that lie on them."""

from collections.abc import Iterator, Mapping
from copy import copy
from string import ascii_lowercase
from typing import Any

import numpy as np

from adapters.live.mapped_beams import Beam, vertical_axis
from adapters.live.span_loads import SpanLoads
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError


def place(name: str) -> str:
    return f"member {name}"


def divide(model: Any, name: str) -> list[str]:
    """Replace a member by its parts between nodes, each with a section of its own. Gives their names."""
    member = model.members.pop(name)
    if member.tension_only or member.comp_only:
        raise InputError("it carries only tension or only compression; leave it unmapped", place(name))
    if not member.L() > 0:
        raise InputError("its length is 0; check its nodes' coordinates", place(name))
    member.descritize()
    parts, start = list(member.sub_members.values()), 0.0
    names: list[str] = []
    for part in parts:
        wanted = name if len(parts) == 1 else _part_name(name, len(names))
        names.append(model.unique_name(model.members, wanted) if wanted in model.members else wanted)
        section = copy(member.section)
        section.name = model.unique_name(model.sections, f"part {names[-1]} ")
        model.sections[section.name] = section
        ends = part.i_node.name, part.j_node.name
        model.add_member(names[-1], *ends, member.material.name, section.name, member.rotation)
        added, end = model.members[names[-1]], start + part.L()
        added.Releases, added.PtLoads = list(part.Releases), list(part.PtLoads)
        # Pynite's own division gives a varying load the wrong intensity between two inner nodes.
        added.DistLoads = list(_between(member.DistLoads, start, end))
        start = end
    return names


def _part_name(member: str, number: int) -> str:
    """Pynite's own, "M1a" and so on, as far as the alphabet goes."""
    return member + (ascii_lowercase[number] if number < len(ascii_lowercase) else f".{number + 1}")


def _between(loads: list[Any], start: float, end: float) -> Iterator[tuple[Any, ...]]:
    for direction, first, last, begins, ends, *rest in loads:
        low, high = max(begins, start), min(ends, end)
        if high - low > 1e-12 * end:
            intensities = np.interp([low, high], [begins, ends], [first, last]).tolist()
            yield direction, *intensities, low - start, high - start, *rest


def read_beam(member: Any, up: Array, rows: Mapping[str, int]) -> Beam:
    """`rows` gives the row of each node, by its name."""
    axes = np.array(member.T()[:3, :3])
    axis, sign = vertical_axis(axes, up, place(member.name), "check its rotation")
    material, section, released = member.material, member.section, member.Releases
    inertia = section.Iy if axis == 2 else section.Iz
    values = {"E": material.E, "G": material.G, "I": inertia, "J": section.J, "A": section.A}
    for key, value in values.items():
        if not (0 < value < np.inf or (key == "J" and value == 0)):
            raise InputError(f"its {key} is {value:g}; it must be greater than zero", place(member.name))
    about = 4 if axis == 2 else 5
    dofs = {
        "start": [about],
        "end": [about + 6],
        "shear": [axis, axis + 6],
        "torque": [3, 9],
        "axial": [0, 6],
    }
    return Beam(
        name=member.name,
        nodes=(rows[member.i_node.name], rows[member.j_node.name]),
        length=float(member.L()),
        axes=axes,
        axis=axis,
        sign=sign,
        moduli=(material.E, material.G, material.E),
        properties=(inertia, section.J, section.A),
        offsets=np.zeros((2, 3)),
        releases=tuple(key for key, among in dofs.items() if any(released[dof] for dof in among)),
    )


def read_loads(model: Any, beams: tuple[Beam, ...]) -> dict[str, SpanLoads]:
    """The loads along the mapped members, by load case."""
    rows: dict[str, list[list[float]]] = {}
    none = np.zeros(3)
    for row, beam in enumerate(beams):
        member, length = model.members[beam.name], beam.length
        for direction, size, x, case in member.PtLoads:
            vector, at = size * _local(direction, beam), min(x / length, 1.0)
            force, couple = (vector, none) if direction[0] == "F" else (none, vector)
            rows.setdefault(case, []).append([row, length, at, at, *force, *none, *none, *couple])
        for direction, first, last, start, end, case, *_ in member.DistLoads:
            along, stretch = _local(direction, beam), (start / length, min(end / length, 1.0))
            load = [row, length, *stretch, *none, *(first * along), *(last * along), *none]
            rows.setdefault(case, []).append(load)
    return {case: SpanLoads.of_rows(loads) for case, loads in rows.items()}


def check_loads(member: Any) -> None:
    """Pynite drops a load that lies beyond its member."""
    stretches = [(load[2], load[2]) for load in member.PtLoads] + [load[3:5] for load in member.DistLoads]
    for start, end in stretches:
        if not 0 <= start <= end <= member.L() * (1 + 1e-9):
            cause = f"a load from {start:g} to {end:g} does not lie on its length of {member.L():g}"
            raise InputError(cause, place(member.name))


def _local(direction: str, beam: Beam) -> Array:
    """A unit vector in the member's axes. Pynite's "Fy" is along a local axis, and "FY" a global one."""
    axis = "xyz".index(direction[1].lower())
    return np.asarray((np.eye(3) if direction[1].islower() else beam.axes)[:, axis])
