"""Warnings that a model has been attached with the wrong axes or loads."""

from collections.abc import Iterable, Mapping

import numpy as np

from adapters.opensees.displaced_state import DisplacedState
from adapters.opensees.load_patterns import Pattern, apply_loads_at
from adapters.opensees.model_printout import Printout
from adapters.opensees.openseespy_access import ops
from frames.model.loads import Combination
from stiffness.inputs.arrays import Array
from stiffness.inputs.notices import Notice, notice_of

_SAMPLE_TIME = 0.37
"""A time between 0 and 1 at which a cycle is unlikely to pass through a straight ramp."""


def load_notices(printout: Printout, up: Array, combinations: Mapping[str, Combination]) -> list[Notice]:
    """The warnings about the loads of the model that OpenSees holds.

    Args:
        printout: What OpenSees has printed of that model.
        up: The vertical axis, as a unit vector.
        combinations: The combinations that the user has given, if any.
    """
    tags = printout.plain_patterns
    patterns = [Pattern.read(tag, printout) for tag in tags]
    notices = [*_no_vertical_load(patterns, up), *_ground_motions(printout), *_varying_patterns(tags)]
    if combinations:
        return notices + _unused_patterns(tags, combinations)
    return notices + _unapplied_patterns(tags)


def _unused_patterns(patterns: list[int], combinations: Mapping[str, Combination]) -> list[Notice]:
    used = {case for combination in combinations.values() for case in combination.cases}
    if not (unused := [tag for tag in patterns if str(tag) not in used]):
        return []
    text = f"combinations: none of them uses pattern {_listed(unused)}, so that load is left out"
    return [notice_of("unused-load-case", text)]


def _no_vertical_load(patterns: Iterable[Pattern], up: Array) -> list[Notice]:
    """A warning if next to none of the load acts along the vertical."""
    total = np.zeros(3)
    for pattern in patterns:
        for _, *forces in pattern.nodal_loads:
            total += np.abs([*forces, 0, 0][:3])
        for tag, local in zip(pattern.span_loads.element.tolist(), pattern.span_loads.totals(), strict=True):
            axes = [ops.eleResponse(tag, name) for name in ("xaxis", "yaxis", "zaxis")]
            total += np.abs(local @ axes) if all(axes) else 0
    if total @ up >= 1e-3 * total.sum():
        return []
    text = (
        f'no load acts along the vertical axis, up="{"xyz"[up.argmax()]}", and sideways bending cracks '
        "nothing; check `up` and the loads' directions"
    )
    return [notice_of("no-vertical-load", text)]


def _ground_motions(printout: Printout) -> list[Notice]:
    if not (tags := sorted(set(ops.getPatterns()).difference(printout.plain_patterns))):
        return []
    text = (
        f"load pattern {_listed(tags)} is a ground motion, and is left out: only static loads crack the model"
    )
    return [notice_of("ground-motion", text)]


def _unapplied_patterns(patterns: list[int]) -> list[Notice]:
    """A warning of patterns that were added after an analysis whose clock has been set back to 0."""
    state = DisplacedState.read()
    if not state.analysed or state.time:
        return []
    now, later = (apply_loads_at(time, patterns) for time in (0.0, 1.0))
    apply_loads_at(0.0, ())
    if not (idle := [tag for tag in patterns if now[tag] != later[tag]]):
        return []
    text = f"load pattern {_listed(idle)} has not been applied yet; it is taken at time 1"
    return [notice_of("unapplied-pattern", text)]


def _varying_patterns(patterns: list[int]) -> list[Notice]:
    """Warnings of patterns that follow a record or a cycle, and that no analysis has reached."""
    if ops.getTime():
        return []
    at_0, at_sample, at_1, at_2 = (apply_loads_at(time, patterns) for time in (0.0, _SAMPLE_TIME, 1.0, 2.0))
    apply_loads_at(0.0, ())
    notices = []
    for tag in patterns:
        is_linear = np.isclose(at_sample[tag], at_0[tag] + _SAMPLE_TIME * (at_1[tag] - at_0[tag]))
        starts_after_time_1 = at_1[tag] == 0 and at_2[tag] != 0
        if not is_linear or starts_after_time_1:
            text = (
                f"load pattern {tag} varies with time, and is taken as a static load with its factor at time "
                f"1, which is {at_1[tag]:.4g}; if it is a dynamic load, define it after `redistribute`"
            )
            notices.append(notice_of("varying-pattern", text))
    return notices


def _listed(tags: list[int]) -> str:
    return ", ".join(map(str, tags))
