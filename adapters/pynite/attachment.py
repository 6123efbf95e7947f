"""`attach`: from a user's Pynite model to a live one."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from adapters.live.combinations import Combinations, read_combinations
from adapters.live.displacement_comparison import difference
from adapters.live.frame_to_layout import Axes, Frame, lay_out, stiffness_mismatch
from adapters.live.session_model import announced
from adapters.pynite.live_model import PyniteModel, undo
from adapters.pynite.live_session import Copy, PyniteSession
from adapters.pynite.mapped_members import place
from adapters.pynite.static_analysis import DOFS, STATIC, held, node_values
from frames.model.loads import Combination
from frames.solvers.errors import SolverError
from frames.solvers.live import LiveModel
from stiffness.inputs.errors import InputError, shown, unknown
from stiffness.inputs.notices import Notice, as_texts, at_place
from stiffness.inputs.units import Units
from stiffness.inputs.validation import require_switch
from stiffness.sections.creep_and_shrinkage import Environment
from stiffness.sections.section import AnySection

_CAUSES = (
    "look for a linear analysis of members or springs that act one way, or a varying load on a member that "
    "passes a node, which Pynite divides wrongly"
)


def attach(
    model: Any,
    sections: Mapping[str, AnySection],
    *,
    units: Units,
    combination: str | None = None,
    combinations: Combinations | None = None,
    environment: Environment | None = None,
    up: str = "y",
    scale: bool = False,
    p_delta: bool | None = None,
) -> LiveModel:
    """Give sections to members of a Pynite model, so that `redistribute` can crack them.

    An earlier run on the same model is undone first.

    Args:
        model: An `FEModel3D`.
        sections: By member name. Other members, plates and springs keep their stiffness and take part.
        units: The model's length and force.
        combination: The name of one of the model's load combinations. Without it or `combinations`, all run.
        combinations: Further ones by name, each a dict of factors by load case or a `Combination` of them.
        environment: For combinations with an `age`.
        up: The vertical axis, "y" or "z".
        scale: Multiply each member's own I and J by its section's cracked ratios, instead of replacing them.
        p_delta: Whether to solve with `analyze_PDelta`; by default, if that was the model's last analysis.
    """
    if not hasattr(model, "load_combos"):
        raise InputError(f"expected an FEModel3D of Pynite, not {shown(model)}", "model")
    axes = Axes.of(units, up)
    require_switch(scale, "scale")
    p_delta = model.solution == "P-Delta" if p_delta is None else p_delta
    require_switch(p_delta, "p_delta")
    _check_sections(model, sections)
    undo(model)
    found = Copy.of(model, tuple(sections), axes)
    combined = read_combinations(combinations, partial(_case_name, found.model))
    if combination is not None or not combined:
        own = _own_combinations(found.model, combination)
        for name in own.keys() & combined.keys():
            raise InputError(f"{name!r} is in `combinations` too", "combination")
        combined = own | combined

    mapped = [sections[name] for name in found.owners]
    layout, rows = lay_out("pynite", _frame(found.model), found.beams, mapped, axes, scale)
    layout = replace(
        layout,
        warnings=as_texts(
            [*stiffness_mismatch(layout, found.beams, "member"), *_compare(model, sections, axes)]
        ),
        combinations=combined,
        environment=environment,
        left_together=np.unique(found.owners, return_inverse=True)[1],
    )
    return announced(PyniteModel(layout, model, found, axes, rows, p_delta))


def _check_sections(model: Any, sections: Mapping[str, AnySection]) -> None:
    if not isinstance(sections, Mapping) or not sections:
        raise InputError("expected a dict from member names to sections, with at least one", "sections")
    for name, section in sections.items():
        if name not in model.members:
            raise unknown("member", name, model.members, "sections")
        if not isinstance(section, AnySection):
            raise InputError(f"expected a Section or an ElasticSection, not {shown(section)}", place(name))


def _case_name(model: Any, case: object) -> str:
    if case not in model.load_cases:
        raise unknown("load case", case, model.load_cases, "")
    return str(case)


def _own_combinations(model: Any, chosen: str | None) -> dict[str, Combination]:
    """The `chosen` one, or all. Pynite's default is "Combo 1"; those of mode shapes have no loads."""
    own = {name: dict(combination.factors) for name, combination in model.load_combos.items()}
    own = {name: factors for name, factors in own.items() if factors} or {"Combo 1": {"Case 1": 1.0}}
    if chosen is not None and chosen not in own:
        raise unknown("load combination", chosen, own, "combination")
    return {name: Combination(factors) for name, factors in own.items() if chosen in (None, name)}


def _frame(model: Any) -> Frame:
    rows = {name: row for row, name in enumerate(model.nodes)}
    joined = []
    for member in model.members.values():
        member.descritize()
        joined += [[rows[part.i_node.name], rows[part.j_node.name]] for part in member.sub_members.values()]
    for part in (*model.springs.values(), *model.quads.values(), *model.plates.values()):
        corners = (getattr(part, f"{corner}_node", None) for corner in "ijmn")
        joined.append([rows[node.name] for node in corners if node is not None])
    coordinates = np.array([(node.X, node.Y, node.Z) for node in model.nodes.values()], dtype=float)
    return Frame(list(model.nodes), coordinates, held(model), joined)


def _compare(model: Any, sections: Mapping[str, AnySection], axes: Axes) -> list[Notice]:
    """Solve each combination that the user has, with the model's own stiffness."""
    if model.solution not in STATIC:
        return []
    found = Copy.of(model, tuple(sections), axes)
    session = PyniteSession(found, axes, np.arange(len(model.nodes)), model.solution == "P-Delta")
    for name in next(iter(model.nodes.values())).DX:
        session.set_load(model.load_combos[name].factors)
        # A model that cannot be solved is refused by the run.
        with suppress(SolverError):
            session.solve(found.beams.stiffness, np.zeros((len(found.owners), 4)))
            theirs, ours = node_values(model, DOFS, name), session.displacements()
            if notices := difference(list(model.nodes), theirs, ours, axes, _CAUSES):
                return [at_place(notice, name) for notice in notices]
    return []
