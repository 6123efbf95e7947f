"""One run on a user's model: on a copy of it where there can be one, and else in place."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import cast

import numpy as np

from adapters.live.frame_to_layout import Axes
from adapters.live.mapped_beams import Beams
from adapters.live.span_loads import SpanLoads
from adapters.opensees import forked_copy
from adapters.opensees.displaced_state import State
from adapters.opensees.element_loads import check_carried
from adapters.opensees.element_properties import write_properties
from adapters.opensees.load_patterns import NodeLoads, OwnPatterns, Patterns, factors_at
from adapters.opensees.model_printout import Printout, read_printout
from adapters.opensees.openseespy_access import ops, talking
from adapters.opensees.rigid_body_modes import MOVEMENTS, Stability
from adapters.opensees.static_analysis import Analysis
from adapters.opensees.supports_and_ties import Supports
from frames.solvers.errors import SolverError
from frames.solvers.live import Forces, LiveNodes, LiveSession
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import InputError
from stiffness.inputs.notices import Notice, as_texts, notice_of

_HOLDS, _IMPOSED, _LOADS = range(1, 4)
"""Slots of crackgrid's own patterns."""

Review = Callable[[Printout], list[Notice]]
"""Gives the warnings about the loads of the model that OpenSees holds."""


@dataclass(frozen=True, eq=False)
class Attached:
    """What `attach` has read of a model."""

    beams: Beams
    supports: Supports
    stability: Stability
    axes: Axes
    rows: Indices
    """Of the layout's nodes, among those of `supports`."""
    cases: Mapping[str, NodeLoads]
    """Load cases that are not among the model's patterns."""


class WorkingModel(LiveSession):
    """Solves the model that OpenSees holds here. Unless it is `disposable`, `close` puts it back."""

    def __init__(self, attached: Attached, time: float, disposable: bool, review: Review | None) -> None:
        """`time` is that at which the patterns are taken. `review` sees them before any is changed."""
        self._attached, self._time, self._disposable = attached, time, disposable
        self._beams, self._supports = attached.beams, attached.supports
        self._tags = np.array([int(beam.name) for beam in self._beams.each])
        self._analysis, self._own = Analysis(self._supports), OwnPatterns()
        self._properties = np.array([beam.properties for beam in self._beams.each])
        self._warnings: dict[str, Notice] = {}
        with talking():
            self._found = State.read()
            printout = read_printout()
            if review is not None:
                self._warnings = {notice.text: notice for notice in review(printout)}
            self._patterns = Patterns(printout, attached.cases, self._own, _LOADS, disposable)
            self._patterns.read_factors(time)
            self._loads = self._patterns.set_load(None)
            if attached.stability.holds:
                self._own.begin(_HOLDS)
            for row, dof in attached.stability.holds:
                ops.sp(self._supports.tags[row], dof + 1, 0.0)

    def set_load(self, factors: Mapping[str, float] | None) -> None:
        with talking():
            self._loads = self._patterns.set_load(factors)

    def breaks(self) -> tuple[Indices, Array]:
        loads = self._mapped(self._patterns.all_spans())
        return np.tile(loads.element, 2), np.concatenate([loads.start, loads.end])

    def solve(self, stiffness: Array, imposed: Array) -> None:
        properties = self._beams.properties(stiffness)
        restraint = self._beams.restraint(properties, imposed)
        with talking():
            self._write(properties)
            self._impose(self._beams.at_nodes(restraint, len(self._supports.tags)))
        self.solve_as_it_stands()
        self._ends = self._reported - restraint

    def solve_as_it_stands(self) -> State:
        """With the stiffness that the model has now."""
        with talking() as messages:
            self._analysis.run(self._time, self._energy, messages)
            self._ends = self._reported = self._read_ends()
            check_carried(self._loads, np.abs(self._ends[:, [4, 5, 10, 11]]).max())
            return State.read()

    def forces_at_rest(self) -> dict[int, float]:
        """The largest end force of each element, by its tag, with no load and no displacement."""
        self.set_load({})
        with talking():
            self._own.remove([_IMPOSED])
            ops.reset()
            # In place, the user's patterns are only cancelled, and not before they are applied.
            if not self._disposable:
                self.solve_as_it_stands()
            return largest_forces()

    def forces(self, elements: Indices, positions: Array) -> Forces:
        return self._beams.forces(self._ends, self._mapped(self._loads), elements, positions)

    def nodes(self) -> LiveNodes:
        supports, rows = self._supports, self._attached.rows
        with talking():
            moved = supports.displacements()
            reactions, unbalanced = supports.reactions()
        in_elements = np.abs(self._reported.reshape(-1, 6) / supports.levers).max()
        size = max(np.abs(reactions / supports.levers).sum(), in_elements) or 1.0
        self._require_idle_holds(unbalanced / supports.levers / size)
        missing = unbalanced[:, :3].sum(axis=0) / size
        if supports.equations:
            self._note_equations(abs(missing @ self._attached.axes.up))
        imbalance = 0.0 if supports.equations else float(np.abs(missing).max())
        load = -(reactions + unbalanced)[:, :3].sum(axis=0)
        return self._attached.axes.nodes(moved, reactions, load, imbalance, rows)

    def warnings(self) -> tuple[str, ...]:
        return as_texts(self._warnings.values())

    def close(self) -> None:
        if self._disposable:
            return
        with talking():
            self._own.remove([_IMPOSED])
            self._write(np.array([beam.properties for beam in self._beams.each]))
            ops.reset()
            try:
                if self._found.analysed:
                    self._time = self._found.time
                    self._patterns.read_factors(self._time)
                    self.set_load(None)
                    self.solve_as_it_stands()
            except (SolverError, InputError):
                ops.reset()
            self.leave()
            factors_at(self._found.time, ())

    def leave(self) -> None:
        """In place of `close`: keep the stiffness and the state of the last solve."""
        self._own.close()
        ops.setTime(self._found.time)

    def _write(self, properties: Array) -> None:
        for row in np.flatnonzero((properties != self._properties).any(axis=1)):
            write_properties(self._beams.each[row], properties[row])
        self._properties = properties

    def _impose(self, loads: Array) -> None:
        self._own.remove([_IMPOSED])
        if loaded := np.flatnonzero(loads.any(axis=1)).tolist():
            self._own.begin(_IMPOSED)
        for row in loaded:
            ops.load(self._supports.tags[row], *loads[row].tolist())

    def _mapped(self, loads: SpanLoads) -> SpanLoads:
        """Those on mapped elements, by the element's row."""
        own, order = loads.part(np.flatnonzero(np.isin(loads.element, self._tags))), np.argsort(self._tags)
        return replace(own, element=order[np.searchsorted(self._tags, own.element, sorter=order)])

    def _read_ends(self) -> Array:
        return np.array([ops.eleResponse(tag, "localForce") for tag in self._tags.tolist()])

    def _energy(self) -> float:
        moments = np.abs(self._read_ends()[:, [4, 5, 10, 11]]).max(axis=1)
        E = np.array([beam.moduli[0] for beam in self._beams.each])
        return float((moments**2 * self._beams.lengths / (E * self._properties[:, 0])).sum())

    def _require_idle_holds(self, unbalanced: Array) -> None:
        stability = self._attached.stability
        for row, dof in stability.holds:
            if abs(unbalanced[row, dof]) > 1e-6:
                raise InputError(
                    f"its part of the model is free to {MOVEMENTS[dof]}, and a load acts that way; fix "
                    f"degree of freedom {dof + 1} at a node{stability.apart}",
                    f"node {self._supports.tags[row]}",
                )

    def _note_equations(self, missing: float) -> None:
        if missing > 1e-3:
            text = (
                f"the vertical reactions miss the load by {missing:.1%}, which an equationConstraint passes "
                "to the ground; the members' forces are not affected"
            )
            self._warnings.setdefault("equations", notice_of("reaction-missing", text))


class CopiedModel(WorkingModel):
    """A `WorkingModel` in another process."""

    def __init__(self, attached: Attached, time: float, review: Review | None) -> None:
        self._copy = forked_copy.Forked(partial(WorkingModel, attached, time, disposable=True, review=review))

    def set_load(self, factors: Mapping[str, float] | None) -> None:
        self._copy.call("set_load", None if factors is None else dict(factors))

    def breaks(self) -> tuple[Indices, Array]:
        return cast(tuple[Indices, Array], self._copy.call("breaks"))

    def solve(self, stiffness: Array, imposed: Array) -> None:
        self._copy.call("solve", stiffness, imposed)

    def solve_as_it_stands(self) -> State:
        return cast(State, self._copy.call("solve_as_it_stands"))

    def forces_at_rest(self) -> dict[int, float]:
        return cast(dict[int, float], self._copy.call("forces_at_rest"))

    def forces(self, elements: Indices, positions: Array) -> Forces:
        return cast(Forces, self._copy.call("forces", elements, positions))

    def nodes(self) -> LiveNodes:
        return cast(LiveNodes, self._copy.call("nodes"))

    def warnings(self) -> tuple[str, ...]:
        return cast(tuple[str, ...], self._copy.call("warnings"))

    def close(self) -> None:
        self._copy.close()


def working_model(attached: Attached, time: float, review: Review | None = None) -> WorkingModel:
    """For the model that OpenSees holds, with its patterns at `time`. It must be closed."""
    if forked_copy.AVAILABLE:
        return CopiedModel(attached, time, review)
    return WorkingModel(attached, time, disposable=False, review=review)


def settle(attached: Attached, time: float, factors: Mapping[str, float] | None = None) -> None:
    """Bring the model, with the stiffness that it has, to the state of a solve from rest. Its clock stays.

    Args:
        attached: Of the model that OpenSees holds.
        time: That at which its patterns are taken.
        factors: On its load cases; None is its own load.
    """
    working = working_model(attached, time)
    try:
        working.set_load(factors)
        state = working.solve_as_it_stands()
    finally:
        if isinstance(working, CopiedModel):
            working.close()
        else:
            ops.reactions()
            working.leave()
    if isinstance(working, CopiedModel):
        state.write()


def largest_forces() -> dict[int, float]:
    """The largest end force of every element, by its tag."""
    return {tag: max(map(abs, ops.eleForce(tag) or [0.0])) for tag in ops.getEleTags()}
