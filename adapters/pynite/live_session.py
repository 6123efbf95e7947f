"""One run on a copy of a Pynite model."""

from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass
from typing import Any

import numpy as np

from adapters.live.frame_to_layout import Axes
from adapters.live.mapped_beams import Beams
from adapters.live.span_loads import SpanLoads
from adapters.pynite.mapped_members import check_loads, divide, read_beam, read_loads
from adapters.pynite.static_analysis import DOFS, FORCES, acts_one_way, analyse, node_values
from frames.solvers.live import Forces, LiveNodes, LiveSession
from stiffness.inputs.arrays import Array, Indices

_RUN = "crackgrid"
"""The name of the copy's one combination, and of the load case that imposes deformations."""


@dataclass(frozen=True, eq=False)
class Copy:
    """A user's model, with its meshes made and its mapped members divided."""

    model: Any
    beams: Beams
    owners: tuple[str, ...]
    """The user's member that each beam is part of."""

    @classmethod
    def of(cls, original: Any, members: tuple[str, ...], axes: Axes) -> "Copy":
        model = deepcopy(original)
        for generator in (*model.meshes.values(), *model.shear_walls.values(), *model.mats.values()):
            if not generator.is_generated or generator.needs_update:
                generator.generate()
        for member in model.members.values():
            check_loads(member)
        for node in model.nodes.values():
            for dof in DOFS:
                # Pynite gives a reaction only where there is a support.
                if getattr(node, f"Enforced{dof}") is not None:
                    setattr(node, f"support_{dof}", True)
        owners = {part: name for name in members for part in divide(model, name)}
        rows = {name: row for row, name in enumerate(model.nodes)}
        beams = Beams([read_beam(model.members[part], axes.up, rows) for part in owners], axes.units)
        return cls(model, beams, tuple(owners.values()))


class PyniteSession(LiveSession):
    def __init__(
        self, copy: Copy, axes: Axes, rows: Indices, p_delta: bool, warnings: tuple[str, ...] = ()
    ) -> None:
        """`rows` are those of the layout's nodes, among the model's. `warnings` are about its loads."""
        self._warnings = warnings
        self._model, self._beams, self._axes, self._rows = copy.model, copy.beams, axes, rows
        self._one_way = acts_one_way(copy.model)
        self._solution = "P-Delta" if p_delta else "Nonlinear TC" if self._one_way else "Linear"
        self._members = [copy.model.members[beam.name] for beam in copy.beams.each]
        self._cases = read_loads(copy.model, copy.beams.each)
        self._node_loads = [list(node.NodeLoads) for node in copy.model.nodes.values()]
        self.set_load(None)

    def set_load(self, factors: Mapping[str, float] | None) -> None:
        factors = dict.fromkeys(self._model.load_cases, 1.0) if factors is None else factors
        self._model.load_combos = {}
        self._model.add_load_combo(_RUN, {**factors, _RUN: 1.0})
        self._loads = SpanLoads.combined((factors.get(case, 0.0), on) for case, on in self._cases.items())

    def breaks(self) -> tuple[Indices, Array]:
        loads = SpanLoads.combined((1.0, loads) for loads in self._cases.values())
        return np.tile(loads.element, 2), np.concatenate([loads.start, loads.end])

    def solve(self, stiffness: Array, imposed: Array) -> None:
        properties = self._beams.properties(stiffness)
        for member, beam, values in zip(self._members, self._beams.each, properties.tolist(), strict=True):
            vars(member.section).update(zip(beam.property_names, values, strict=True))
        restraint = self._beams.restraint(properties, imposed)
        added = self._beams.at_nodes(restraint, len(self._node_loads)).tolist()
        for node, own, forces in zip(self._model.nodes.values(), self._node_loads, added, strict=True):
            node.NodeLoads = own + [
                (way, size, _RUN) for way, size in zip(FORCES, forces, strict=True) if size
            ]
        analyse(self._model, self._solution)
        parts = (part for member in self._members for part in member.sub_members.values())
        self._ends = np.array([part.f(_RUN).ravel() for part in parts]) - restraint

    def forces(self, elements: Indices, positions: Array) -> Forces:
        return self._beams.forces(self._ends, self._loads, elements, positions)

    def warnings(self) -> tuple[str, ...]:
        return self._warnings

    def displacements(self) -> Array:
        """(nodes, 6), of the whole model in its own units."""
        return node_values(self._model, DOFS, _RUN)

    def nodes(self) -> LiveNodes:
        model = self._model
        reactions = node_values(model, tuple(f"Rxn{force}" for force in FORCES), _RUN)
        loads = np.reshape(model.P(_RUN) - model.FER(_RUN), (-1, 6))[:, :3]
        size = max(np.abs(loads).sum(), np.abs(reactions[:, :3]).sum(), np.abs(self._ends[:, :3]).max())
        missing = np.abs(reactions[:, :3].sum(axis=0) + loads.sum(axis=0)).max() / (size or 1)
        # Pynite's reactions leave out the load on a member that has gone slack.
        imbalance = 0.0 if self._one_way else float(missing)
        return self._axes.nodes(self.displacements(), reactions, loads.sum(axis=0), imbalance, self._rows)
