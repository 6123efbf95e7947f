"""Signs that a model has been attached with the wrong axes or loads."""

from collections.abc import Iterable, Mapping

import numpy as np

from adapters.opensees.displaced_state import State
from adapters.opensees.load_patterns import Pattern, factors_at
from adapters.opensees.model_printout import Printout
from adapters.opensees.openseespy_access import ops
from frames.model.loads import Combination
from stiffness.inputs.arrays import Array
from stiffness.inputs.notices import Notice, notice_of


def load_notices(printout: Printout, up: Array, combinations: Mapping[str, Combination]) -> list[Notice]:
    """The warnings about the loads of the model that OpenSees holds.

    Args:
        printout: Of that model.
        up: The vertical axis, as a unit vector.
        combinations: Those that the user has given, if any.
    """
    patterns = {tag: Pattern.read(tag, printout) for tag in printout.settlements}
    found = [*_direction(patterns.values(), up), *_ground_motions(printout), *_varying(list(patterns))]
    return found + (_unused(list(patterns), combinations) if combinations else _unapplied(list(patterns)))


def _unused(patterns: list[int], combinations: Mapping[str, Combination]) -> list[Notice]:
    used = {case for combination in combinations.values() for case in combination.cases}
    if not (unused := [tag for tag in patterns if str(tag) not in used]):
        return []
    text = f"combinations: none of them uses pattern {_listed(unused)}, so that load is left out"
    return [notice_of("unused-load-case", text)]


def _direction(patterns: Iterable[Pattern], up: Array) -> list[Notice]:
    total = np.zeros(3)
    for pattern in patterns:
        for _, *forces in pattern.nodal:
            total += np.abs([*forces, 0, 0][:3])
        for tag, local in zip(pattern.spans.element.tolist(), pattern.spans.totals(), strict=True):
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
    if not (tags := sorted(set(ops.getPatterns()) - printout.settlements.keys())):
        return []
    text = (
        f"load pattern {_listed(tags)} is a ground motion, and is left out: only static loads crack the model"
    )
    return [notice_of("ground-motion", text)]


def _unapplied(patterns: list[int]) -> list[Notice]:
    if not (state := State.read()).analysed or state.time:
        return []
    now, later = (factors_at(time, patterns) for time in (0.0, 1.0))
    factors_at(0.0, ())
    if not (idle := [tag for tag in patterns if now[tag] != later[tag]]):
        return []
    text = f"load pattern {_listed(idle)} has not been applied yet; it is taken at time 1"
    return [notice_of("unapplied-pattern", text)]


def _varying(patterns: list[int]) -> list[Notice]:
    """Patterns of a record or a cycle that no analysis has reached: time 1 is nothing special to them."""
    if ops.getTime():
        return []
    start, early, late, last = (factors_at(time, patterns) for time in (0.0, 0.37, 1.0, 2.0))
    factors_at(0.0, ())
    notices = []
    for tag in patterns:
        ramp = np.isclose(early[tag], start[tag] + 0.37 * (late[tag] - start[tag]))
        if not ramp or not (late[tag] or last[tag] == 0):
            text = (
                f"load pattern {tag} varies with time, and is taken as a static load with its factor at time "
                f"1, which is {late[tag]:.4g}; if it is a dynamic load, define it after `redistribute`"
            )
            notices.append(notice_of("varying-pattern", text))
    return notices


def _listed(tags: list[int]) -> str:
    return ", ".join(map(str, tags))
