"""Signs that a model has been attached with the wrong axes or loads."""

from collections.abc import Iterable, Mapping

import numpy as np

from adapters.opensees.engine import ops
from adapters.opensees.patterns import Pattern, factors_at
from adapters.opensees.printout import Printout
from adapters.opensees.state import State
from frames.model.loads import Combination
from stiffness.inputs.arrays import Array
from stiffness.inputs.notices import Caution


def load_cautions(printout: Printout, up: Array, combinations: Mapping[str, Combination]) -> list[Caution]:
    """The warnings about the loads of the model that OpenSees holds.

    Args:
        printout: Of that model.
        up: The vertical axis, as a unit vector.
        combinations: Those that the user has given, if any.
    """
    patterns = {tag: Pattern.read(tag, printout) for tag in printout.settlements}
    found = [*_direction(patterns.values(), up), *_ground_motions(printout), *_varying(list(patterns))]
    return found + (_unused(list(patterns), combinations) if combinations else _unapplied(list(patterns)))


def _unused(patterns: list[int], combinations: Mapping[str, Combination]) -> list[Caution]:
    used = {case for combination in combinations.values() for case in combination.cases}
    if not (unused := [tag for tag in patterns if str(tag) not in used]):
        return []
    text = f"combinations: none of them uses pattern {_listed(unused)}, so that load is left out"
    return [Caution(text, "unused-load-case", "serious")]


def _direction(patterns: Iterable[Pattern], up: Array) -> list[Caution]:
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
    return [Caution(text, "no-vertical-load", "serious")]


def _ground_motions(printout: Printout) -> list[Caution]:
    if not (tags := sorted(set(ops.getPatterns()) - printout.settlements.keys())):
        return []
    text = (
        f"load pattern {_listed(tags)} is a ground motion, and is left out: only static loads crack the model"
    )
    return [Caution(text, "ground-motion")]


def _unapplied(patterns: list[int]) -> list[Caution]:
    if not (state := State.read()).analysed or state.time:
        return []
    now, later = (factors_at(time, patterns) for time in (0.0, 1.0))
    factors_at(0.0, ())
    if not (idle := [tag for tag in patterns if now[tag] != later[tag]]):
        return []
    text = f"load pattern {_listed(idle)} has not been applied yet; it is taken at time 1"
    return [Caution(text, "unapplied-pattern")]


def _varying(patterns: list[int]) -> list[Caution]:
    """Patterns of a record or a cycle that no analysis has reached: time 1 is nothing special to them."""
    if ops.getTime():
        return []
    start, early, late, last = (factors_at(time, patterns) for time in (0.0, 0.37, 1.0, 2.0))
    factors_at(0.0, ())
    cautions = []
    for tag in patterns:
        ramp = np.isclose(early[tag], start[tag] + 0.37 * (late[tag] - start[tag]))
        if not ramp or not (late[tag] or last[tag] == 0):
            text = (
                f"load pattern {tag} varies with time, and is taken as a static load with its factor at time "
                f"1, which is {late[tag]:.4g}; if it is a dynamic load, define it after `redistribute`"
            )
            cautions.append(Caution(text, "varying-pattern", "serious"))
    return cautions


def _listed(tags: list[int]) -> str:
    return ", ".join(map(str, tags))
