"""Checking that the model in OpenSees is a given ospgrillage deck, and building the deck if there is none."""

import ast
from typing import Any

import numpy as np

from adapters.opensees.element_properties import read_property
from adapters.opensees.openseespy_access import ops
from adapters.opensees.undo import UndoRecord
from frames.solvers.errors import SolverError


def require_deck_in_opensees(deck: Any) -> None:
    """Build the deck if OpenSees is empty. ospgrillage itself would answer with another model's results."""
    if not ops.getNodeTags():
        deck.create_osp_model(pyfile=False)
    elif not (deck.model_instance and _matches_command_log(deck)):
        raise SolverError(
            "OpenSees holds a model that is not this deck; call deck.create_osp_model(), which wipes that one"
        )


def _matches_command_log(deck: Any) -> bool:
    """Compare the model with the deck's own log of the commands that built it."""
    nodes, elements = set(ops.getNodeTags()), set(ops.getEleTags())
    cracked = UndoRecord.cracked_elements()
    for line in deck.model_command_list:
        command, _, rest = line.strip().partition("(")
        if command not in ("ops.node", "ops.fix", "ops.element"):
            continue
        arguments = _logged_arguments(rest)
        if command == "ops.node":
            node, *values = arguments
            same = node in nodes and np.allclose(ops.nodeCoord(node), values[:3])
        elif command == "ops.fix":
            node, *flags = arguments
            same = set(ops.getFixedDOFs(node)) == {dof for dof, held in enumerate(flags, 1) if held}
        else:
            kind, tag, *values = arguments
            same = tag in elements and _same_element(kind, tag, values, tag in cracked)
        if not same:
            return False
    return True


def _same_element(kind: str, tag: int, values: list[Any], cracked: bool) -> bool:
    """Whether an element has the nodes and properties in `values`, its logged arguments after the tag."""
    if ops.eleNodes(tag)[:2] != values[:2]:
        return False
    if kind != "elasticBeamColumn" or len(values) < 9:
        return True
    if ops.eleType(tag) != "ElasticBeam3d":
        return False
    logged = dict(zip(("A", "E", "G", "J", "Iy", "Iz"), values[2:8], strict=True))
    # A run changes an element's I, J and A, but never its moduli.
    names = ["E", "G"] if cracked else list(logged)
    held = [read_property(tag, name) for name in names]
    return np.allclose(held, [logged[name] for name in names], atol=0)


def _logged_arguments(text: str) -> list[Any]:
    """The values in the text that follows a logged call's opening bracket, such as `1, *[2, 3])`."""
    flattened = text.replace("*[", "").replace("]", "").removesuffix(")")
    return list(ast.literal_eval(f"[{flattened}]"))
