"""The names that a model's checks refer to."""

from collections.abc import Mapping
from typing import Any

from frames.model.checks import Check
from frames.model.model import Model
from frames.model.validation.values import Errors, check_name
from stiffness.inputs.errors import InputError, Problems, key_path
from stiffness.inputs.validation import wrong_type


def check_criteria(model: Model, problems: Problems, traffic: Mapping[str, Any] | None = None) -> None:
    """`traffic` stands in for the model's own."""
    # A table that a file failed to give has every name, the empty one too, so nothing is blamed for it.
    if "" in model.combinations:
        return
    combinations = dict.fromkeys(model.combinations or ["total"])
    for name, check in model.checks.items():
        problems.extend(_check_names(check, combinations, traffic or model.traffic), key_path("checks", name))
        if isinstance(check, Check) and check.decompression and not model.tendons and "" not in model.tendons:
            cause = "the model has no tendons, so nothing is in compression to start with"
            problems.add(InputError(cause, "decompression"), key_path("checks", name))


def _check_names(check: Check, combinations: Mapping[str, Any], traffic: Mapping[str, Any]) -> Errors:
    if not isinstance(check, Check):
        yield wrong_type(check, "a Check")
        return
    if check.combination not in combinations and check.combination not in traffic:
        yield from check_name(check.combination, {**combinations, **traffic}, "combination", check.kind)
    if check.since is not None:
        yield from check_name(check.since, combinations, "combination", "since")
