"""Reading ties, settlements and materials from `printModel`, the only command that tells of them."""

import re
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from adapters.opensees.openseespy_access import ops
from stiffness.inputs.arrays import Array

_TIE = re.compile(
    r"Node Constrained: (\d+) node Retained: (\d+)\s+constrained dof:([\d ]+)\s+retained dof:([\d ]+)\s+"
    r"constraint matrix:([-+\d.e\s]+)"
)
_SETTLEMENT = re.compile(r"SP_Constraint: \d+\s+Node: (\d+) DOF: (\d+) ref value: (\S+)")
_PLAIN_PATTERN = re.compile(r"^Load Pattern: (-?\d+)", re.MULTILINE)
_ELASTIC_MATERIALS = re.compile(r"Elastic(Material|Isotropic\w*)?")


@dataclass(frozen=True, eq=False)
class Tie:
    """A multi-point constraint: u[node, dofs] = matrix @ u[retained, retained_dofs], with dofs from 0."""

    node: int
    retained: int
    dofs: list[int]
    retained_dofs: list[int]
    matrix: Array
    """The constraint matrix, to the six digits that are printed."""


@dataclass(frozen=True, eq=False)
class Printout:
    """What has been read from the printout of a model."""

    ties: tuple[Tie, ...]
    equations: int
    """How many `equationConstraint`s there are. OpenSees does not tell what they join."""
    settlements: dict[int, list[tuple[int, int, float]]]
    """The arguments of each `sp`, for every Plain pattern by its tag."""
    elastic: bool
    """Whether every material is a plain elastic one, which can hold no prestress."""

    @property
    def plain_patterns(self) -> list[int]:
        """The tags of the Plain load patterns. Any other pattern is a ground motion."""
        return list(self.settlements)


def read_printout() -> Printout:
    text, json_text = _printed(), _printed("-JSON")
    constraints, _, patterns = text.partition("LOAD PATTERNS:")
    # OpenSees 3.8 prints the ties a second time in place of the equations.
    ties, _, equations = constraints.partition("EQ_Constraints: numConstraints:")
    _, *tags_and_bodies = _PLAIN_PATTERN.split(patterns)
    settlements = {
        int(tag): [(int(node), int(dof), float(value)) for node, dof, value in _SETTLEMENT.findall(body)]
        for tag, body in zip(tags_and_bodies[::2], tags_and_bodies[1::2], strict=True)
    }
    materials = re.findall(r'"type": "([^"]*)"', json_text.partition('"sections"')[0])
    return Printout(
        ties=tuple(_tie(*groups) for groups in _TIE.findall(ties)),
        equations=int(equations.split()[0]) if equations else 0,
        settlements=settlements,
        elastic=all(map(_ELASTIC_MATERIALS.fullmatch, materials)),
    )


def _printed(*options: str) -> str:
    # OpenSees may keep the file open, and Windows then refuses to remove it.
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        path = Path(folder, "model.txt")
        ops.printModel(*options, "-file", str(path))
        return path.read_text(encoding="latin-1")


def _tie(node: str, retained: str, dofs: str, retained_dofs: str, matrix: str) -> Tie:
    tied, leading = ([int(dof) - 1 for dof in text.split()] for text in (dofs, retained_dofs))
    values = np.array(matrix.split(), dtype=float).reshape(len(tied), len(leading))
    return Tie(int(node), int(retained), tied, leading, values)
