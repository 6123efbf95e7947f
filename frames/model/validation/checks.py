"""Validation of a model's checks: the combinations that they name, and the tendons that they need."""

from collections.abc import Mapping
from typing import Any

from frames.model.checks import KINDS, Check
from frames.model.model import Model
from frames.model.validation.values import Errors, check_name
from stiffness.inputs.errors import InputError, Problems, key_path
from stiffness.inputs.validation import wrong_type


def check_criteria(model: Model, problems: Problems, traffic: Mapping[str, Any] | None = None) -> None:
    """Add the errors of the model's checks to `problems`. A live model gives its `traffic` separately."""
    if _is_unread(model.combinations):
        return
    combinations = dict.fromkeys(model.combinations or ["total"])
    for name, check in model.checks.items():
        place = key_path("checks", name)
        if not isinstance(check, Check):
            problems.add(wrong_type(check, "a Check"), place)
            continue
        problems.extend(_unknown_names(check, combinations, traffic or model.traffic), place)
        if model.tendons or _is_unread(model.tendons):
            continue
        if check.tendon is not None:
            problems.add(InputError("the model has no tendons; leave this out", "tendon"), place)
        if KINDS[check.kind].needs_tendons:
            cause = "the model has no tendons, so nothing is in compression to start with"
            problems.add(InputError(cause, check.kind), place)


def _is_unread(table: Mapping[str, Any]) -> bool:
    """Whether a table could not be read. It then has every name, even "", so that no name is blamed."""
    return "" in table


def _unknown_names(check: Check, combinations: Mapping[str, Any], traffic: Mapping[str, Any]) -> Errors:
    for name in check.combinations:
        if name not in combinations and name not in traffic:
            yield from check_name(name, {**combinations, **traffic}, "combination", check.kind)
    if check.since is not None:
        yield from check_name(check.since, combinations, "combination", "since")
