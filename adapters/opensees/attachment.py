"""`attach`: from a user's OpenSees model to a live one."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from numbers import Integral
from typing import SupportsIndex, TypeVar

import numpy as np

from adapters.live.combinations import Combinations, read_combinations
from adapters.live.frame_to_layout import Axes, Frame, lay_out, stiffness_mismatch
from adapters.live.mapped_beams import Beams
from adapters.live.session_model import announced
from adapters.opensees.beam_elements import check_offsets, place, read_beam
from adapters.opensees.displaced_state import State
from adapters.opensees.element_loads import read_loads
from adapters.opensees.live_model import OpenSeesModel
from adapters.opensees.live_session import Attached
from adapters.opensees.load_patterns import NodeLoads, factors_at
from adapters.opensees.load_warnings import load_notices
from adapters.opensees.model_printout import Printout, read_printout
from adapters.opensees.openseespy_access import ops, talking
from adapters.opensees.rigid_body_modes import check_stability
from adapters.opensees.supports_and_ties import Supports, read_supports
from adapters.opensees.undo import Originals
from adapters.opensees.user_analysis_check import compare
from frames.solvers.live import LiveLayout, LiveModel
from stiffness.inputs.errors import InputError, shown
from stiffness.inputs.notices import as_texts
from stiffness.inputs.units import Units
from stiffness.inputs.validation import require_switch
from stiffness.sections.creep_and_shrinkage import Environment
from stiffness.sections.section import AnySection

Tag = TypeVar("Tag", bound=SupportsIndex)
"""An element's tag: any kind of whole number."""


def attach(
    mapping: Mapping[Tag, AnySection],
    *,
    units: Units,
    up: str = "z",
    scale: bool = False,
    combinations: Combinations | None = None,
    environment: Environment | None = None,
) -> LiveModel:
    """Give sections to beams of the model that OpenSees holds, so that `redistribute` can crack them.

    An earlier run on the same model is undone first.

    Args:
        mapping: Sections by element tag. Other elements keep their stiffness and take part.
        units: The model's length and force.
        up: Its vertical axis, "y" or "z".
        scale: Multiply each element's own I and J by its section's cracked ratios, instead of replacing them.
        combinations: By name, each a dict of factors by pattern tag, or a `Combination` of them for stages
            and long-term effects. Without any there is one, "total", with every pattern.
        environment: For combinations with an `age`.

    Raises:
        InputError: Naming the element or node, for whatever would give a wrong answer.
    """
    axes = Axes.of(units, up)
    with talking():
        layout, attached, printout = read_model(mapping, axes, scale, {})
        compared = compare(attached, printout)
        combined = read_combinations(combinations, partial(_pattern_name, printout))
        notices = [*compared, *load_notices(printout, axes.up, combined)]
        warnings = (*layout.warnings, *as_texts(notices))
        layout = replace(layout, warnings=warnings, combinations=combined, environment=environment)
        return announced(OpenSeesModel(layout, attached, Originals.of_model(), None))


def read_model(
    mapping: Mapping[Tag, AnySection], axes: Axes, scale: bool, cases: Mapping[str, NodeLoads]
) -> tuple[LiveLayout, Attached, Printout]:
    """The model that OpenSees holds, as its user built it. `cases` are loads that no pattern holds."""
    require_switch(scale, "scale")
    sections = _sections(mapping)
    Originals.of_model().undo()
    rows = {tag: row for row, tag in enumerate(sorted(ops.getNodeTags()))}
    beams = Beams([read_beam(tag, axes.up, rows) for tag in sections], axes.units)
    for tag in set(ops.getEleTags()) - sections.keys():
        check_offsets(tag, ops.eleType(tag))
    # Before the model is printed, which a load on a removed element would crash.
    for pattern in ops.getPatterns():
        read_loads(pattern)
    printout = read_printout()
    supports = read_supports(printout)
    stability = check_stability(supports, axes.out_of_plane)
    layout, listed = lay_out("opensees", _frame(supports, axes), beams, list(sections.values()), axes, scale)
    notices = (*stiffness_mismatch(layout, beams, "element"), *stability.notices(supports))
    attached = Attached(beams, supports, stability, axes, listed, cases)
    return replace(layout, warnings=as_texts(notices)), attached, printout


def _sections(mapping: Mapping[Tag, AnySection]) -> dict[int, AnySection]:
    if not isinstance(mapping, Mapping) or not mapping:
        raise InputError("expected a dict from element tags to sections, with at least one", "mapping")
    if not (existing := set(ops.getEleTags())):
        raise InputError("OpenSees holds no model with elements; build the model first, then attach")
    sections = {}
    for key, section in mapping.items():
        if isinstance(key, bool) or not isinstance(key, Integral):
            raise InputError(f"an element's tag is a whole number, not {shown(key)}", "mapping")
        if (tag := int(key)) not in existing:
            raise InputError("the OpenSees model has no element with this tag", place(tag))
        if not isinstance(section, AnySection):
            raise InputError(f"expected a Section or an ElasticSection, not {shown(section)}", place(tag))
        sections[tag] = section
    return sections


def _frame(supports: Supports, axes: Axes) -> Frame:
    ties = [[node, retained] for node, retained, dof in supports.ties.tolist() if dof < 3 and axes.up[dof]]
    elements = [[supports.rows[tag] for tag in ops.eleNodes(element)] for element in ops.getEleTags()]
    pairs = supports.ties[:, :2]
    rises = np.ptp((supports.coordinates @ axes.up)[pairs], axis=1)
    linked = pairs[rises > 1e-6 * supports.levers.max()].ravel()
    names = [str(tag) for tag in supports.tags]
    return Frame(names, supports.coordinates, supports.fixed, ties + elements, linked)


def _pattern_name(printout: Printout, tag: object) -> str:
    if isinstance(tag, bool) or not isinstance(tag, Integral):
        raise InputError(f"a pattern's tag is a whole number, not {shown(tag)}")
    if (number := int(tag)) not in printout.settlements:
        known = ", ".join(map(str, printout.settlements)) or "none"
        raise InputError(f"the OpenSees model has no Plain pattern {number}; it has {known}")
    state = State.read()
    factor = factors_at(state.time_to_solve, [number])[number]
    factors_at(state.time, ())
    if not factor:
        raise InputError(
            f"pattern {number} has a factor of 0 at time {state.time_to_solve:g}, so it is no load"
        )
    return str(number)
