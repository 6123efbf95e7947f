"""One case, from a model's plain data to its rows of the table, in SI."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from frames.analysis.redistribute import redistribute
from frames.modelfile import model_from_document
from frames.results.envelope import Envelope
from frames.results.errors import AnalysisError
from frames.results.patterns import states_by_pattern
from frames.results.peaks import PEAKS, member_peaks
from frames.results.redistribution import stiffness_ratios
from frames.results.result import Result
from frames.results.state import State, arrays
from frames.solvers.errors import SolverError
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError
from stiffness.inputs.out_of_memory import is_out_of_memory

Row = dict[str, Any]
"""A row of a study's table, by column."""
Answer = dict[str, Any]
"""A case's `rows`, and `settled`: whether another try would end the same way. A worker adds `code`, the
digest of the code that it runs."""

ALL_MEMBERS = "all members"
"""The name of the row that covers the whole structure."""
OUT_OF_MEMORY = "out of memory"
"""The message of a case that did not fit in memory."""
FACTORS = {
    "moment_factor": "factor",
    "moment_lanes": "lanes",
    "shear_factor": "shear_factor",
    "shear_lanes": "shear_lanes",
}
"""The columns of distribution factors, and their fields of `GirderShare`."""


def analyse_case(document: Mapping[str, Any], by: str) -> Answer:
    """Analyse one case. Any error becomes a failed row.

    Args:
        document: The model, as the plain data of its file.
        by: "group" or "member": what gets a row of its own.
    """
    try:
        try:
            result = redistribute(model_from_document(document, "model"))
        except AnalysisError as error:
            if error.result is None:
                raise
            result = error.result
    except InputError as error:
        return {"rows": [failed(str(error))], "settled": True}
    except Exception as error:  # A faulty plugin, say. The other cases must go on.
        if is_out_of_memory(error):
            return {"rows": [failed(OUT_OF_MEMORY)], "settled": False}
        text = str(error) if isinstance(error, SolverError) else f"{type(error).__name__}: {error}"
        return {"rows": [failed(text)], "settled": False}
    failures = [
        failed(failure.reason) | {"combination": name, "checks": _checks(result, name)}
        for name, failure in result.failures.items()
    ]
    return {"rows": [*_rows(result, by), *failures], "settled": True}


def failed(message: str) -> Row:
    """The row of a case or a combination that has no result, with the cause on one line."""
    return {"status": "failed", "message": " | ".join(message.splitlines())}


def _rows(result: Result, by: str) -> Iterator[Row]:
    """A row for each group of members under each combination and traffic."""
    groups = _groups(result, by)
    for name, solves, peaks, states in _loads(result):
        ratios = np.min([stiffness_ratios(arrays(state)) for state in states], axis=0)
        warnings = [notice.text for notice in result.notices if notice.combination in (None, name)]
        for group, members in groups:
            EI_ratio, GJ_ratio = ratios[members].min(axis=0).tolist()
            yield {
                "status": "ok",
                "combination": name,
                by: group,
                **{key: float(values[members].max()) for key, values in peaks.items()},
                "EI_ratio": EI_ratio,
                "GJ_ratio": GJ_ratio,
                **_factors(result, name, members),
                "solves": solves,
                "checks": _checks(result, name) if group == ALL_MEMBERS else {},
                "message": " | ".join(warnings),
            }


def _factors(result: Result, name: str, members: list[int]) -> dict[str, float]:
    """The largest distribution factors of a traffic, among the spans of girders that hold these members."""
    if name not in result.traffic:
        return {}
    names = list(result.plan.members)
    chosen = {names[number] for number in members}
    shares = [share for share in result.traffic[name].distribution if chosen.intersection(share.members)]
    if not shares:
        return {}
    columns = {}
    for suffix, state in (("", "cracked"), ("_uncracked", "uncracked")):
        girders = [getattr(share, state) for share in shares]
        for column, key in FACTORS.items():
            columns[column + suffix] = max(getattr(girder, key) for girder in girders)
    return columns


def _checks(result: Result, combination: str) -> dict[str, Row]:
    """The verdicts of one combination's checks."""
    return {
        name: {
            "passed": check.passed,
            "utilisation": check.utilisation,
            "place": check.place or check.reason,
            "verdict": check.verdict,
            "reason": check.reason,
        }
        for name, check in result.checks.items()
        if combination in check.combinations
    }


def _groups(result: Result, by: str) -> list[tuple[str, list[int]]]:
    """The name and the members of each row; the first has them all. Column heads are in none."""
    members = result.plan.members
    groups: dict[str, list[int]] = {}
    for number, (name, member) in enumerate(members.items()):
        if member.column_head:
            continue
        group = name if by == "member" else member.group or member.section
        groups.setdefault(group, []).append(number)
    in_any = [number for numbers in groups.values() for number in numbers]
    return [(ALL_MEMBERS, in_any), *groups.items()]


def _loads(result: Result) -> Iterator[tuple[str, int, dict[str, Array], list[State]]]:
    """Each combination and traffic: its name, solves, members' peaks, and states for the stiffness.

    A patterned combination has the worst peaks of all its patterns.
    """
    for name, combination in result.combinations.items():
        states = list(states_by_pattern(combination).values())
        columns = [_peak_columns(state, state.uncracked) for state in states]
        peaks = {key: np.max([column[key] for column in columns], axis=0) for key in columns[0]}
        yield name, sum(state.solves for state in states), peaks, [*states]
    for name, traffic in result.traffic.items():
        yield name, traffic.solves, _peak_columns(traffic.cracked, traffic.uncracked), [traffic.worst]


def _peak_columns(cracked: State | Envelope, uncracked: State | Envelope) -> dict[str, Array]:
    """Each member's peak of each kind, cracked and uncracked, by the name of its column."""
    columns = {key: member_peaks(cracked, kind) for key, kind in PEAKS.items()}
    return columns | {f"{key}_uncracked": member_peaks(uncracked, kind) for key, kind in PEAKS.items()}
