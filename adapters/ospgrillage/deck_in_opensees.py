"""Reading an ospgrillage deck: its member groups, and whether OpenSees holds it."""

import ast
from collections.abc import Mapping
from typing import Any

import numpy as np

from adapters.opensees.element_properties import read_property
from adapters.opensees.openseespy_access import ops
from adapters.opensees.undo import Originals
from frames.solvers.errors import SolverError
from stiffness.inputs.errors import InputError, key_path, shown, unknown
from stiffness.sections.section import AnySection

_LINES = (
    "edge_beam",
    "edge_beam_1",
    "edge_beam_2",
    "exterior_main_beam_1",
    "interior_main_beam",
    "exterior_main_beam_2",
)
_GROUPS = (*_LINES, "start_edge", "end_edge", "transverse_slab")


def element_sections(deck: Any, sections: Mapping[str, AnySection]) -> dict[int, AnySection]:
    if not isinstance(sections, Mapping) or not sections:
        raise InputError("expected a dict from member groups to sections, with at least one", "sections")
    mapping: dict[int, AnySection] = {}
    built = set(ops.getEleTags())
    for group, section in sections.items():
        if group not in _GROUPS:
            raise unknown("member group", group, _GROUPS, "sections")
        if not isinstance(section, AnySection):
            raise InputError(f"expected a section, not {shown(section)}", key_path("sections", group))
        # A call gives one line of a longitudinal group, and the whole of any other.
        lines = len(deck.common_grillage_element_z_group.get(group, ())) if group in _LINES else 1
        found = [deck.get_element(member=group, options="elements", z_group_num=i) for i in range(lines)]
        if not (tags := [int(tag) for line in found for tag in line if tag in built]):
            raise InputError("this deck has no elements in that group", key_path("sections", group))
        for tag in tags:
            if mapping.setdefault(tag, section) is not section:
                raise InputError(f"element {tag} is in another group too", key_path("sections", group))
    return dict(sorted(mapping.items()))


def require_live(deck: Any) -> None:
    """Build the deck if OpenSees is empty. ospgrillage itself would answer with another model's results."""
    if not ops.getNodeTags():
        deck.create_osp_model(pyfile=False)
    elif not (deck.model_instance and _is_live(deck)):
        raise SolverError(
            "OpenSees holds a model that is not this deck; call deck.create_osp_model(), which wipes that one"
        )


def _is_live(deck: Any) -> bool:
    """Compare the model with the deck's own log of the commands that built it."""
    nodes, elements = set(ops.getNodeTags()), set(ops.getEleTags())
    cracked = Originals.cracked_elements()
    for line in deck.model_command_list:
        command, _, rest = line.strip().partition("(")
        if command not in ("ops.node", "ops.fix", "ops.element"):
            continue
        first, *values = _arguments(rest)
        if command == "ops.node":
            same = first in nodes and np.allclose(ops.nodeCoord(first), values[:3])
        elif command == "ops.fix":
            same = set(ops.getFixedDOFs(first)) == {i for i, held in enumerate(values, 1) if held}
        else:
            same = values[0] in elements and _same_element(first, values, values[0] in cracked)
        if not same:
            return False
    return True


def _same_element(kind: str, values: list[Any], cracked: bool) -> bool:
    tag, *rest = values
    if ops.eleNodes(tag)[:2] != rest[:2]:
        return False
    if kind != "elasticBeamColumn" or len(rest) < 9:
        return True
    names = ("A", "E", "G", "J", "Iy", "Iz")
    same = slice(1, 3) if cracked else slice(None)
    return ops.eleType(tag) == "ElasticBeam3d" and np.allclose(
        [read_property(tag, name) for name in names[same]], rest[2:8][same], atol=0
    )


def _arguments(text: str) -> list[Any]:
    """The values in `1, *[2, 3])`, the rest of a logged call."""
    return list(ast.literal_eval("[" + text.replace("*[", "").replace("]", "").removesuffix(")") + "]"))
