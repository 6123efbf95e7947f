"""Dividing the mapped members of a Pynite model at their nodes, and reading their stiffness and loads."""

from collections.abc import Iterator, Mapping
from copy import copy
from string import ascii_lowercase
from typing import Any

import numpy as np

from adapters.live.mapped_beams import LOCAL_Z, MappedBeam, find_vertical_axis
from adapters.live.span_loads import ElementLoads
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError


def place(name: str) -> str:
    """A member's name in a message."""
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
        part_name = model.unique_name(model.members, wanted) if wanted in model.members else wanted
        names.append(part_name)
        section = copy(member.section)
        section.name = model.unique_name(model.sections, f"part {part_name} ")
        model.sections[section.name] = section
        node_names = part.i_node.name, part.j_node.name
        model.add_member(part_name, *node_names, member.material.name, section.name, member.rotation)
        added, end = model.members[part_name], start + part.L()
        added.Releases, added.PtLoads = list(part.Releases), list(part.PtLoads)
        # Pynite's own division gives a varying load the wrong intensity between two inner nodes.
        added.DistLoads = list(_distributed_loads_between(member.DistLoads, start, end))
        start = end
    return names


def _part_name(member: str, number: int) -> str:
    """The name of a member's part: Pynite's own "M1a" and so on, as far as the alphabet goes."""
    return member + (ascii_lowercase[number] if number < len(ascii_lowercase) else f".{number + 1}")


def _distributed_loads_between(loads: list[Any], start: float, end: float) -> Iterator[tuple[Any, ...]]:
    """The parts of a member's distributed loads between two distances along it, measured from the first."""
    for direction, start_intensity, end_intensity, load_start, load_end, *rest in loads:
        low, high = max(load_start, start), min(load_end, end)
        if high - low > 1e-12 * end:
            intensities = np.interp([low, high], [load_start, load_end], [start_intensity, end_intensity])
            yield direction, *intensities.tolist(), low - start, high - start, *rest


def read_beam(member: Any, up: Array, rows: Mapping[str, int]) -> MappedBeam:
    """Read a level member that has no node along it. `rows` gives the row of each node, by its name."""
    axes = np.array(member.T()[:3, :3])
    axis, up_sign = find_vertical_axis(axes, up, place(member.name), "check its rotation")
    material, section, released = member.material, member.section, member.Releases
    inertia = section.Iy if axis == LOCAL_Z else section.Iz
    values = {"E": material.E, "G": material.G, "I": inertia, "J": section.J, "A": section.A}
    for key, value in values.items():
        if not (0 < value < np.inf or (key == "J" and value == 0)):
            raise InputError(f"its {key} is {value:g}; it must be greater than zero", place(member.name))
    moment_dof = 4 if axis == LOCAL_Z else 5
    dofs_by_release = {
        "start": [moment_dof],
        "end": [moment_dof + 6],
        "shear": [axis, axis + 6],
        "torque": [3, 9],
        "axial": [0, 6],
    }
    releases = [name for name, dofs in dofs_by_release.items() if any(released[dof] for dof in dofs)]
    return MappedBeam(
        name=member.name,
        nodes=(rows[member.i_node.name], rows[member.j_node.name]),
        length=float(member.L()),
        axes=axes,
        vertical_axis=axis,
        up_sign=up_sign,
        moduli=(material.E, material.G, material.E),
        properties=(inertia, section.J, section.A),
        offsets=np.zeros((2, 3)),
        releases=tuple(releases),
    )


def read_loads(model: Any, beams: tuple[MappedBeam, ...]) -> dict[str, ElementLoads]:
    """The loads along the mapped members, by load case."""
    rows: dict[str, list[list[float]]] = {}
    zero = np.zeros(3)
    for row, beam in enumerate(beams):
        member, length = model.members[beam.name], beam.length
        for direction, size, x, case in member.PtLoads:
            vector = size * _local_direction(direction, beam)
            position = min(x / length, 1.0)
            force, couple = (vector, zero) if direction[0] == "F" else (zero, vector)
            load = [row, length, position, position, *force, *zero, *zero, *couple]
            rows.setdefault(case, []).append(load)
        for direction, start_intensity, end_intensity, start, end, case, *_ in member.DistLoads:
            unit_vector = _local_direction(direction, beam)
            intensities = [*(start_intensity * unit_vector), *(end_intensity * unit_vector)]
            load = [row, length, start / length, min(end / length, 1.0), *zero, *intensities, *zero]
            rows.setdefault(case, []).append(load)
    return {case: ElementLoads.of_rows(loads) for case, loads in rows.items()}


def check_loads(member: Any) -> None:
    """Refuse a load that lies beyond its member, since Pynite would drop it."""
    extents = [(x, x) for _, _, x, _ in member.PtLoads]
    extents += [(start, end) for _, _, _, start, end, *_ in member.DistLoads]
    for start, end in extents:
        if not 0 <= start <= end <= member.L() * (1 + 1e-9):
            cause = f"a load from {start:g} to {end:g} does not lie on its length of {member.L():g}"
            raise InputError(cause, place(member.name))


def _local_direction(direction: str, beam: MappedBeam) -> Array:
    """A unit vector in the member's axes. Pynite's "Fy" is along a local axis, and "FY" a global one."""
    axis = "xyz".index(direction[1].lower())
    return np.asarray((np.eye(3) if direction[1].islower() else beam.axes)[:, axis])
