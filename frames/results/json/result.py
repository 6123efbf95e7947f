"""The result JSON, format 1, written and read back."""

import json
import math
from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import partial
from os import PathLike
from pathlib import Path

import numpy as np

from frames.results.combination import CombinationResult, Failure, SectionAgeing
from frames.results.envelope import Envelope
from frames.results.json.checks import checks_document, with_stored_checks
from frames.results.json.records import Document, read_record
from frames.results.json.streaming import (
    DISTANCE_FIGURES,
    Entries,
    Text,
    json_chunks,
    member_lists,
    rounded,
    rounded_distances,
)
from frames.results.json.traffic import (
    envelope_members,
    read_traffic,
    rounded_envelope_members,
    traffic_document,
)
from frames.results.redistribution import moment_shifts
from frames.results.result import Plan, PlanMember, Result
from frames.results.state import State, StateArrays, Stations, arrays, station_columns, station_quantities
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError
from stiffness.inputs.notices import Notice
from stiffness.inputs.units import Units

FORMAT = 1

_DISPLACEMENTS = ("uz", "rx", "ry")
_REACTIONS = ("fz", "mx", "my")
_STIFFNESS = ("EI_uncracked", "GJ_uncracked", "EI_equivalent", "GJ_equivalent")
_TOTALS = ("total_load", "total_reaction")
_REQUIRED_COLUMNS = (
    *("x", "moment", "torque", "shear", "axial", "uz", "EI", "GJ"),
    *("crack_bottom", "crack_top", "torsion_use", "dowel_share", "dowel_force"),
)
"""What every file of format 1 has at its stations. Never add to this: stored results would not open."""
_MOST_UNROUNDED = 10_000
"""Stations, counted in every combination."""
_FIGURES = 5
"""One more than the loop's default tolerance settles."""

_Members = Callable[[State], Document]
"""Makes the key `members` of a state."""


def result_document(result: Result) -> Document:
    """The result as plain data, in SI, as `crackgrid run --json` prints it.

    Args:
        result: From `redistribute` or `read_result`.
    """
    return _document(result, _members, envelope_members)


def result_chunks(result: Result) -> Iterator[bytes]:
    """The result as a JSON file, piece by piece. A large one is rounded: see `stored_figures`."""
    figures = stored_figures(result)
    if figures is None:
        return json_chunks(result_document(result))
    members = partial(_rounded_members, figures=figures)
    return json_chunks(_document(result, members, partial(rounded_envelope_members, figures=figures)))


def stored_figures(result: Result) -> int | None:
    """The significant figures of the stations' values in files; None is all of them, for a small result."""
    states = [*result.combinations.values(), *(one.worst for one in result.traffic.values())]
    stations = sum(len(arrays(state).stations.x) for state in states)
    return _FIGURES if stations > _MOST_UNROUNDED else None


def _document(result: Result, members: _Members, envelopes: Callable[[Envelope], object]) -> Document:
    combinations = {name: _combination(found, members) for name, found in result.combinations.items()}
    for name, failure in result.failures.items():
        combinations[name] = {
            "converged": False,
            "solves": failure.solves,
            "residuals": list(failure.residuals),
            "reason": failure.reason,
        }
    return {
        "format": FORMAT,
        "title": result.title,
        "solver": result.solver,
        "bending": result.bending,
        "torsion": result.torsion,
        "warnings": list(result.warnings),
        **_notices(result),
        **checks_document(result),
        "display_units": asdict(result.units),
        "plan": _plan(result.plan),
        "combinations": combinations,
        "traffic": {
            name: traffic_document(one, _combination(one.worst, members), envelopes)
            for name, one in result.traffic.items()
        },
    }


def read_result(path: str | PathLike[str]) -> Result:
    """Read a stored result. Keys that a later release has added are passed over.

    Args:
        path: A result JSON of format 1.

    Raises:
        InputError: The file cannot be read, is no result, or is damaged.
    """
    try:
        document = json.loads(Path(path).read_bytes())
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", str(path)) from None
    except (ValueError, RecursionError) as error:
        raise InputError(f"is not valid JSON: {error}", str(path)) from None
    if not isinstance(document, dict) or not {"format", "solver", "combinations"} <= document.keys():
        raise InputError("is not a crackgrid result", str(path))
    if document["format"] != FORMAT:
        cause = f"has result format {document['format']!r}, but this crackgrid reads {FORMAT}; upgrade it"
        raise InputError(cause, str(path))
    try:
        return with_stored_checks(_read_result(document), document)
    except (KeyError, TypeError, ValueError, AttributeError) as error:
        cause = f"the key {error} is missing" if isinstance(error, KeyError) else str(error)
        raise InputError(f"is a damaged result: {cause}", str(path)) from None


def _plan(plan: Plan) -> Document:
    nodes = {name: list(position) for name, position in plan.nodes.items()}
    members: Document = {
        name: {"from": member.start, "to": member.end, "section": member.section, "group": member.group}
        for name, member in plan.members.items()
    }
    for name, member in plan.members.items():
        if member.through is not None:
            members[name]["through"] = list(member.through)
        if member.gross is not None:
            members[name]["EI_gross"], members[name]["GJ_gross"] = member.gross
        if member.column_head:
            members[name]["column_head"] = True
    return {"nodes": nodes, "members": members}


def _notices(result: Result) -> Document:
    """The key `notices`; nothing for a result that has only the texts of its warnings."""
    if [notice.text for notice in result.notices] != list(result.warnings):
        return {}
    return {"notices": [asdict(notice) | {"members": list(notice.members)} for notice in result.notices]}


def _combination(result: CombinationResult, members: _Members) -> Document:
    return {
        "converged": True,
        "solves": result.solves,
        "residuals": list(result.residuals),
        "imbalance": result.imbalance,
        **{key: getattr(result, key) for key in _TOTALS if getattr(result, key) is not None},
        "creep": result.creep,
        "shrinkage": result.shrinkage,
        "multiplier": result.multiplier,
        "ageing": [asdict(section) for section in result.ageing],
        **_state(result, members),
        "uncracked": _state(result.uncracked, members),
    }


def _state(state: State, members: _Members) -> Document:
    data = arrays(state)
    return {
        "nodes": _table(data.node_names, _DISPLACEMENTS, data.displacements),
        "reactions": _table(data.support_names, _REACTIONS, data.reactions),
        **members(state),
    }


def _members(state: State) -> Document:
    data = arrays(state)
    members = _table(data.member_names, _STIFFNESS, data.stiffness)
    columns = {name: values.tolist() for name, values in station_columns(data.stations).items()}
    for member, start, end in zip(members.values(), data.offsets[:-1], data.offsets[1:], strict=True):
        member["stations"] = {name: column[start:end] for name, column in columns.items()}
    if isinstance(state, CombinationResult):
        for member, shifts in zip(members.values(), moment_shifts(state).tolist(), strict=True):
            sagging, hogging = (None if math.isnan(shift) else shift for shift in shifts)
            member["moment_shift"] = {"sagging": sagging, "hogging": hogging}
    return {"members": members}


def _rounded_members(state: State, figures: int) -> Document:
    """A member leaves out a column of `zero_if_absent` where that is 0 all along it."""
    columns = station_columns(arrays(state).stations)
    optional = [name for name in columns if name not in _REQUIRED_COLUMNS]
    return {"zero_if_absent": optional, "members": Entries(_member_texts(state, figures))}


def _member_texts(state: State, figures: int) -> Iterator[tuple[str, Text]]:
    data = arrays(state)
    stations: list[list[str]] = [[] for _ in data.member_names]
    for key, values in station_columns(data.stations).items():
        if key == "x":
            values = rounded_distances(values, data.offsets)
        else:
            values = rounded(values, figures, evenly=station_quantities()[key] != "stiffness")
        lists = member_lists(values, data.offsets, DISTANCE_FIGURES if key == "x" else figures)
        kept = np.logical_or.reduceat(values != 0, data.offsets[:-1]) | (key in _REQUIRED_COLUMNS)
        for i in np.flatnonzero(kept).tolist():
            stations[i].append(f'"{key}":{lists[i]}')
    stiffness = ",".join(f'"{key}":%.{figures}g' for key in _STIFFNESS)
    heads = [stiffness % tuple(row) for row in data.stiffness.tolist()]
    if isinstance(state, CombinationResult):
        shifts = f',"moment_shift":{{"sagging":%.{figures}g,"hogging":%.{figures}g}}'
        rows = zip(heads, moment_shifts(state).tolist(), strict=True)
        heads = [head + (shifts % tuple(row)).replace("nan", "null") for head, row in rows]
    for name, head, lists in zip(data.member_names, heads, stations, strict=True):
        yield name, Text(f'{{{head},"stations":{{{",".join(lists)}}}}}')


def _table(names: tuple[str, ...], keys: tuple[str, ...], values: Array) -> Document:
    rows = [dict(zip(keys, row, strict=True)) for row in values.tolist()]
    return dict(zip(names, rows, strict=True))


def _read_result(document: Document) -> Result:
    combinations, failures = {}, {}
    for name, found in document["combinations"].items():
        if found["converged"]:
            combinations[name] = _read_combination(found)
        else:
            failures[name] = Failure(found["reason"], found["solves"], tuple(found["residuals"]))
    return Result(
        title=document["title"],
        solver=document["solver"],
        bending=document["bending"],
        torsion=document["torsion"],
        warnings=tuple(document["warnings"]),
        units=read_record(Units, document["display_units"]),
        plan=_read_plan(document["plan"]),
        combinations=combinations,
        traffic={
            name: read_traffic(found, _read_combination(found["worst"]))
            for name, found in document.get("traffic", {}).items()
        },
        failures=failures,
        notices=tuple(_read_notice(stored) for stored in document.get("notices", ())),
    )


def _read_plan(stored: Document) -> Plan:
    nodes = {name: (x, y) for name, (x, y) in stored["nodes"].items()}
    return Plan(nodes, {name: _read_plan_member(member) for name, member in stored["members"].items()})


def _read_plan_member(stored: Document) -> PlanMember:
    gross = (float(stored["EI_gross"]), float(stored["GJ_gross"])) if "EI_gross" in stored else None
    ends = stored["from"], stored["to"]
    # Release 0.2.0 marked a column head only by the names that its generator gave it.
    named_as_head = stored["group"] == "column head" and stored["section"] == "column-head"
    column_head = bool(stored.get("column_head", named_as_head))
    return PlanMember(*ends, stored["section"], stored["group"], _through(stored), gross, column_head)


def _through(member: Document) -> tuple[float, float] | None:
    if "through" not in member:
        return None
    x, y = member["through"]
    return x, y


def _read_notice(stored: Document) -> Notice:
    return read_record(Notice, {**stored, "members": tuple(stored["members"])})


def _read_combination(found: Document) -> CombinationResult:
    uncracked, residuals = State(_read_state(found["uncracked"])), tuple(found["residuals"])
    return CombinationResult(
        _read_state(found),
        uncracked,
        found["solves"],
        residuals,
        found["imbalance"],
        found["creep"],
        found.get("shrinkage", 0.0),
        found.get("multiplier", 0.0),
        tuple(read_record(SectionAgeing, section) for section in found.get("ageing", ())),
        **{key: found.get(key) for key in _TOTALS},
    )


def _read_state(state: Document) -> StateArrays:
    stations = [member["stations"] for member in state["members"].values()]
    if optional := state.get("zero_if_absent"):
        stations = [dict.fromkeys(optional, [0.0] * len(one["x"])) | one for one in stations]
    return StateArrays(
        node_names=tuple(state["nodes"]),
        displacements=_read_table(state["nodes"], _DISPLACEMENTS),
        support_names=tuple(state["reactions"]),
        reactions=_read_table(state["reactions"], _REACTIONS),
        member_names=tuple(state["members"]),
        stiffness=_read_table(state["members"], _STIFFNESS),
        offsets=np.cumsum([0, *(len(one["x"]) for one in stations)]),
        stations=_read_stations(stations),
    )


def _read_stations(members: list[Document]) -> Stations:
    """All members' stations, end to end. A column that one member has, all must have."""
    columns = {}
    for name in station_quantities():
        if name not in _REQUIRED_COLUMNS and not any(name in member for member in members):
            continue
        if any(len(member[name]) != len(member["x"]) for member in members):
            raise ValueError("the lists of a member's stations differ in length")
        columns[name] = np.concatenate([member[name] for member in members], dtype=float)
    return Stations(**columns)


def _read_table(table: Document, keys: tuple[str, ...]) -> Array:
    rows = [[row[key] for key in keys] for row in table.values()]
    return np.array(rows, dtype=float).reshape(-1, len(keys))
