"""The study file, format 1."""

import math
import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import combinations, product
from pathlib import Path
from typing import Any

from frames.model.limits import MAX_STUDY_CASES, require_at_most
from frames.modelfile import model_from_document, read_document
from frames.modelfile.build_model import check_format
from frames.study.key_paths import KeyPath, flattened, resolve, with_value
from stiffness.inputs.errors import InputError, InputErrors, Problems, shown, unknown
from stiffness.inputs.units import Units

_KEYS = ("format", "model", "vary", "together", "by")
_BY = ("group", "member")


@dataclass(frozen=True)
class Study:
    """A study file, read and checked.

    Attributes:
        base: The model, as the plain data of its file.
        units: The model's units.
        by: What gets a row of its own in the table: "group" or "member".
        paths: Where each varied key lies in `base`.
        values: The values that each varied key takes.
        axes: The varied keys, in groups that change together. Every choice on every axis makes a case.
    """

    base: Mapping[str, Any]
    units: Units
    by: str
    paths: Mapping[str, KeyPath]
    values: Mapping[str, list[Any]]
    axes: tuple[tuple[str, ...], ...]

    @property
    def count(self) -> int:
        """The number of cases."""
        return math.prod(len(self.values[axis[0]]) for axis in self.axes)

    def cases(self) -> Iterator[dict[str, Any]]:
        """Each case's values, with the last axis changing fastest."""
        choices = [range(len(self.values[axis[0]])) for axis in self.axes]
        for picks in product(*choices):
            chosen: dict[str, Any] = {}
            for axis, pick in zip(self.axes, picks, strict=True):
                chosen |= {key: self.values[key][pick] for key in axis}
            yield {key: chosen[key] for key in self.paths}

    def document(self, case: Mapping[str, Any]) -> Mapping[str, Any]:
        """The model's plain data with one case's values put in."""
        document = self.base
        for key, value in case.items():
            document = with_value(document, self.paths[key], value)
        return document


def read_study(path: Path) -> Study:
    """Read a study file and its model. Errors name the file and the key."""
    data = {key.lower(): value for key, value in read_document(path).items()}
    problems = Problems()
    try:
        check_format(data.get("format"), problems)
        problems.extend(unknown("key", key, _KEYS, key) for key in data if key not in _KEYS)
        with problems.at("model"):
            source = _model_path(path, data.get("model"))
        if not isinstance(data.get("vary"), Mapping) or not any(flattened(data["vary"])):
            problems.add(
                InputError('give lists of values for keys of the model: "deck.skew" = [0, 15]', "vary")
            )
        if (by := str(data.get("by", "group")).lower()) not in _BY:
            problems.add(unknown("choice", by, _BY, "by"))
        problems.raise_any()
    except InputError as error:
        raise InputErrors([error], str(path)) from None
    base = read_document(source)
    units = model_from_document(base, str(source)).units
    try:
        paths, values = _varied(base, data["vary"])
        study = Study(base, units, by, paths, values, _axes(data.get("together", []), values))
        require_at_most(study.count, MAX_STUDY_CASES, "cases", "vary")
    except InputError as error:
        raise InputErrors([error], str(path)) from None
    return study


def _model_path(study: Path, given: object) -> Path:
    cure = "give the model file's path, relative to this file"
    if not isinstance(given, str) or not given.strip():
        raise InputError(cure)
    source = study.parent / given
    if os.path.isdir(source):  # Unlike Path.is_dir, it does not raise on a name that is too long.
        raise InputError(f"{shown(given)} is a folder; {cure}")
    return source


def _varied(
    base: Mapping[str, Any], vary: Mapping[str, Any]
) -> tuple[dict[str, KeyPath], dict[str, list[Any]]]:
    """The path and the values of each key of the table [vary]."""
    paths, values, problems = {}, {}, Problems()
    for parts, listed in flattened(vary):
        key = ".".join(parts)
        with problems.at(f"vary.{key}"):
            if not isinstance(listed, list) or not listed:
                raise InputError("must be a list of one or more values")
            path = resolve(base, parts)
            _check_known(with_value(base, path, listed[0]))
            paths[key], values[key] = path, listed
    for first, second in combinations(paths, 2):
        shorter = min(len(paths[first]), len(paths[second]))
        if paths[first][:shorter] == paths[second][:shorter]:
            problems.add(InputError(f"sets the same thing as {first}; keep one", f"vary.{second}"))
    problems.raise_any()
    return paths, values


def _check_known(document: Mapping[str, Any]) -> None:
    """Refuse a misspelt key, which would fail every case. A bad value fails only its own cases."""
    try:
        model_from_document(document, "model")
    except InputError as error:
        for problem in error.errors:
            if problem.cause.startswith("unknown key"):
                raise InputError(problem.cause) from None


def _axes(together: Any, values: Mapping[str, list[Any]]) -> tuple[tuple[str, ...], ...]:
    """The varied keys in groups that change together. A key that `together` leaves out is alone."""
    if not isinstance(together, list) or not all(isinstance(keys, list) for keys in together):
        raise InputError('must be a list of lists of keys, as in [["deck.skew", "deck.mesh"]]', "together")
    partners: dict[str, tuple[str, ...]] = {}
    for i, keys in enumerate(together):
        for key in keys:
            if not isinstance(key, str) or key not in values:
                raise unknown("key of [vary]", key, values, f"together[{i}]")
            if key in partners or len(values[key]) != len(values[keys[0]]):
                raise InputError(
                    f"{key} must be listed once, with as many values as {keys[0]}", f"together[{i}]"
                )
            partners[key] = tuple(keys)
    return tuple(dict.fromkeys(partners.get(key, (key,)) for key in values))
