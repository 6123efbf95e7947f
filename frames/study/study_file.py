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
    base: Mapping[str, Any]
    units: Units
    by: str
    paths: Mapping[str, KeyPath]
    values: Mapping[str, list[Any]]
    axes: tuple[tuple[str, ...], ...]
    """The keys of one axis change together. Every choice on every axis makes a case."""

    @property
    def count(self) -> int:
        return math.prod(len(self.values[axis[0]]) for axis in self.axes)

    def cases(self) -> Iterator[dict[str, Any]]:
        """Each case's values, with the last axis changing fastest."""
        for picks in product(*(range(len(self.values[axis[0]])) for axis in self.axes)):
            chosen = {
                key: self.values[key][i] for axis, i in zip(self.axes, picks, strict=True) for key in axis
            }
            yield {key: chosen[key] for key in self.paths}

    def document(self, case: Mapping[str, Any]) -> Mapping[str, Any]:
        document = self.base
        for key, value in case.items():
            document = with_value(document, self.paths[key], value)
        return document


def read_study(path: Path) -> Study:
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
    paths, values, problems = {}, {}, Problems()
    for parts, listed in flattened(vary):
        key = ".".join(parts)
        with problems.at(f"vary.{key}"):
            if not isinstance(listed, list) or not listed:
                raise InputError("must be a list of one or more values")
            path = resolve(base, parts)
            _check_known(with_value(base, path, listed[0]))
            paths[key], values[key] = path, listed
    for (first, a), (second, b) in combinations(paths.items(), 2):
        if a[: len(b)] == b[: len(a)]:
            problems.add(InputError(f"sets the same thing as {first}; keep one", f"vary.{second}"))
    problems.raise_any()
    return paths, values


def _check_known(document: Mapping[str, Any]) -> None:
    """A bad value fails its own cases, but a misspelt key would fail them all."""
    try:
        model_from_document(document, "model")
    except InputError as error:
        for one in error.errors:
            if one.cause.startswith("unknown key"):
                raise InputError(one.cause) from None


def _axes(together: Any, values: Mapping[str, list[Any]]) -> tuple[tuple[str, ...], ...]:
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
