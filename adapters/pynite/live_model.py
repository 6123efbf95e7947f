"""A user's Pynite model, whose mapped members a run leaves with cracked sections."""

from collections.abc import Iterable
from contextlib import suppress
from copy import copy
from typing import Any

import numpy as np

from adapters.live.model_axes import ModelAxes
from adapters.live.session_model import SessionModel
from adapters.pynite.live_session import ModelCopy, PyniteSession
from adapters.pynite.static_analysis import METHOD_BY_SOLUTION, analyse, held_dofs
from frames.solvers.errors import SolverError
from frames.solvers.live import LiveLayout, LiveSession
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.notices import Notice, as_texts, notice_of


class PyniteModel(SessionModel):
    """The live model that `attach` gives for a Pynite model."""

    def __init__(
        self, layout: LiveLayout, model: Any, copied: ModelCopy, axes: ModelAxes, rows: Indices, p_delta: bool
    ) -> None:
        """`rows` are those of the layout's nodes, among the model's."""
        super().__init__(layout, copied.beams)
        self._model, self._axes, self._rows, self._p_delta = model, axes, rows, p_delta
        self._member_of_beam, self._fingerprint = copied.member_of_beam, _fingerprint(copied)
        self._factors = _combination_factors(model, layout.combinations)

    def open(self) -> LiveSession:
        undo(self._model)
        members = tuple(dict.fromkeys(self._member_of_beam))
        all_exist = self._model.members.keys() >= set(members)
        copied = ModelCopy.of(self._model, members, self._axes) if all_exist else None
        if copied is None or _fingerprint(copied) != self._fingerprint:
            raise SolverError(
                "nodes, supports or mapped members have changed since the model was attached; "
                "call attach again"
            )
        factors = _combination_factors(self._model, self._factors)
        for name in self._factors:
            if factors.get(name) != self._factors[name]:
                raise SolverError(
                    f"load combination {name!r} has changed since the model was attached; call attach again"
                )
        warnings = as_texts(_unused_case_notices(copied.model, self._layout))
        return PyniteSession(copied, self._axes, self._rows, self._p_delta, warnings)

    def _write_stiffness(self, stiffness: Array) -> None:
        model = self._model
        undo(model)
        properties = self._beams.properties(stiffness).tolist()
        beams_and_values = zip(self._beams.each, properties, strict=True)
        # The parts of a member are left with one stiffness, so its last part stands for them all.
        by_member = dict(zip(self._member_of_beam, beams_and_values, strict=True))
        for name, (beam, values) in by_member.items():
            member, wanted = model.members[name], f"{name} cracked"
            section = copy(member.section)
            section.name = model.unique_name(model.sections, wanted) if wanted in model.sections else wanted
            section.before_cracking = member.section
            vars(section).update(zip(beam.property_names, values, strict=True))
            member.section = model.sections[section.name] = section
        _solve_again(model)

    def _undo_stiffness(self) -> None:
        undo(self._model)


def undo(model: Any) -> None:
    """Give back their own sections to the members that any run has cracked."""
    cracked = [member for member in model.members.values() if hasattr(member.section, "before_cracking")]
    for member in cracked:
        model.sections.pop(member.section.name, None)
        member.section = member.section.before_cracking
    if cracked:
        _solve_again(model)


def _solve_again(model: Any) -> None:
    """Repeat the user's static analysis. Other results are marked as stale, as Pynite does on a change."""
    solution, model.solution = model.solution, None
    if solution in METHOD_BY_SOLUTION:
        with suppress(SolverError):
            analyse(model, solution)


def _combination_factors(model: Any, names: Iterable[str]) -> dict[str, dict[str, float]]:
    """The factors by load case of each named combination that the model itself has."""
    return {name: dict(model.load_combos[name].factors) for name in names if name in model.load_combos}


def _unused_case_notices(model: Any, layout: LiveLayout) -> tuple[Notice, ...]:
    """A warning of load cases that are in no combination, of the run or of the model."""
    used = {str(case) for combination in layout.combinations.values() for case in combination.cases}
    used |= {str(case) for combination in model.load_combos.values() for case in combination.factors}
    if not (unused := [repr(case) for case in model.load_cases if str(case) not in used]):
        return ()
    text = f"combinations: none of them uses load case {', '.join(unused)}, so that load is left out"
    return (notice_of("unused-load-case", text),)


def _fingerprint(copied: ModelCopy) -> list[object]:
    """Values that change whenever anything in the layout would."""
    nodes = [(node.name, node.X, node.Y, node.Z) for node in copied.model.nodes.values()]
    beams = [(beam.name, beam.nodes, beam.moduli, beam.properties) for beam in copied.beams.each]
    axes = np.array([beam.axes for beam in copied.beams.each])
    return [nodes, beams, axes.tolist(), held_dofs(copied.model).tolist()]
