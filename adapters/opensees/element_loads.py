"""Reading a live model's element loads, and refusing those that OpenSees gets wrong."""

from collections.abc import Iterator

import numpy as np

from adapters.live.span_loads import SpanLoads
from adapters.opensees.beam_elements import (
    COMMANDS,
    DISPLACEMENT,
    ELASTIC,
    FORCE,
    TIMOSHENKO,
    flexible_length,
    integration_rule,
    place,
)
from adapters.opensees.element_properties import read_property
from adapters.opensees.openseespy_access import ops
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError

_UNIFORM, _POINT, _PARTIAL, _SELF_WEIGHT = 5, 6, 121, 10
_SIZES = {_UNIFORM: 3, _POINT: 4, _PARTIAL: 8}
_NAMES = {_UNIFORM: "uniform", _POINT: "point", _PARTIAL: "partial"}
_DROPPED = {TIMOSHENKO: (_POINT, _PARTIAL), DISPLACEMENT: (_PARTIAL,)}
_DIVIDE = "put nodes at the load's ends, and use nodal or whole-length uniform loads"
_QUADRATURE = 0.005
"""The error that a force-based element may have, as a share of the largest moment."""


def read_loads(pattern: int) -> SpanLoads:
    """A pattern's loads on beams, mapped or not, before its factor."""
    loads = element_loads(pattern)
    return SpanLoads.of_rows([_row(tag, kind, data, pattern) for tag, kind, data in loads if kind in _SIZES])


def load_arguments(kind: int, data: list[float]) -> list[str | float] | None:
    """What follows "-type" in the `eleLoad` that makes a load of this class and data; None if unknown."""
    if kind == _POINT:
        return ["-beamPoint", data[0], data[1], data[3], data[2]]
    command = {_UNIFORM: "-beamUniform", _PARTIAL: "-beamUniform", _SELF_WEIGHT: "-selfWeight"}.get(kind)
    return None if command is None else [command, *data]


def check_carried(loads: SpanLoads, peak: float) -> None:
    """After a solve: refuse loads that their elements do not balance, or integrate too coarsely.

    `peak` is the largest moment that is known elsewhere in the model.
    """
    if not len(loads.element):
        return
    tags, owner = np.unique(loads.element, return_inverse=True)
    ends = np.array([ops.eleResponse(tag, "localForce") for tag in tags.tolist()])
    gap = ends[:, :3] + ends[:, 6:9]
    np.add.at(gap, owner, loads.totals())
    size = np.abs(ends[:, [0, 1, 2, 6, 7, 8]]).max() + np.abs(loads.totals()).max()
    for row, axis in np.argwhere(np.abs(gap) > 1e-7 * size)[:1]:
        raise InputError(
            f"it drops a load along its local {'xyz'[axis]} axis; apply that load at nodes", place(tags[row])
        )
    spans = loads.simple_span(np.linspace(0, 1, 9))[0][..., 1:]
    peak = max(peak, np.abs(ends[:, [4, 5, 10, 11]]).max(), np.abs(spans).max())
    rows = np.split(np.argsort(owner, kind="stable"), np.cumsum(np.bincount(owner))[:-1])
    for tag, index in zip(tags.tolist(), rows, strict=True):
        if ops.eleType(tag) == FORCE:
            _check_quadrature(tag, loads.part(index), peak)


def _check_quadrature(tag: int, loads: SpanLoads, peak: float) -> None:
    points, weights = integration_rule(tag, loads.length[0])
    whole = not loads.force.any() and not loads.start.any() and (loads.end == 1).all()
    if whole and np.allclose([weights @ points**k * (k + 1) for k in range(5)], 1):
        return
    if (error := loads.quadrature_error(points, weights)) > _QUADRATURE * peak:
        raise InputError(
            f"the {len(points)} integration points of this forceBeamColumn miss the shape of its point or "
            f"partial load, and put its end moments out by {error / peak:.1%} of the largest moment; "
            + _DIVIDE,
            place(tag),
        )


def element_loads(pattern: int) -> Iterator[tuple[int, int, list[float]]]:
    """Element, class and values of each load. OpenSees gives a pattern's values as one flat list."""
    tags, kinds = ops.getEleLoadTags(pattern), ops.getEleLoadClassTags(pattern)
    data: list[float] = ops.getEleLoadData(pattern)
    existing = set(ops.getEleTags())
    others = [kind for kind in kinds if kind not in _SIZES]
    for tag, kind in zip(tags, kinds, strict=True):
        if tag not in existing:
            raise InputError(f"pattern {pattern} loads it, but it has been removed", place(tag))
        if kind not in _SIZES and ops.eleType(tag) in COMMANDS:
            raise InputError(
                f"pattern {pattern} puts a load of class {kind} on it; only -beamUniform and -beamPoint "
                "loads can be read",
                place(tag),
            )
    if len(set(others)) > 1 and len(others) < len(kinds):
        raise InputError("it mixes beam loads with several other kinds; separate them", f"pattern {pattern}")
    other_size = (len(data) - sum(_SIZES.get(kind, 0) for kind in kinds)) // max(len(others), 1)
    at = 0
    for tag, kind in zip(tags, kinds, strict=True):
        size = _SIZES.get(kind, other_size)
        yield tag, kind, data[at : at + size]
        at += size


def _row(tag: int, kind: int, data: list[float], pattern: int) -> list[float]:
    force = first = last = [0.0] * 3
    vector = [data[2], data[0], data[1]]
    if kind == _UNIFORM:
        start, end, first, last = 0.0, 1.0, vector, vector
    elif kind == _POINT:
        start, end, force = data[3], data[3], vector
    else:
        start, end, first, last = data[3], data[4], vector, [data[7], data[5], data[6]]
    if fault := _fault(tag, kind, np.array([force, first, last]), start, end):
        raise InputError(f"its {_NAMES[kind]} load in pattern {pattern} {fault}", place(tag))
    return [tag, flexible_length(tag), start, end, *force, *first, *last, 0.0, 0.0, 0.0]


def _fault(tag: int, kind: int, vectors: Array, start: float, end: float) -> str | None:
    element = ops.eleType(tag)
    if not np.isfinite(vectors).all():
        return "is not finite"
    if not 0 <= start <= end <= 1:
        return "lies outside it; positions are shares of the length, from 0 to 1"
    if element not in COMMANDS and (
        len(ops.eleResponse(tag, "localForce")) != 12 or len(ops.eleNodes(tag)) != 2
    ):
        return f"would be dropped, as a {element} is not a 3D beam; apply it at nodes"
    if kind in _DROPPED.get(element, ()):
        return f"would be dropped by {COMMANDS[element]}; {_DIVIDE}"
    if element == ELASTIC and kind != _UNIFORM:
        if (vectors[1] != vectors[2]).any():
            return (
                f"is a trapezoid, which elasticBeamColumn takes at its first intensity throughout; {_DIVIDE}"
            )
        for axis, release in ((1, "releasez"), (2, "releasey")):
            if vectors[:, axis].any() and read_property(tag, release):
                return f"would leave a moment at the released end of this elasticBeamColumn; {_DIVIDE}"
    return None
