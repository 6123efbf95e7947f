"""Providers and solvers as the command line names and lists them."""

import inspect
import tomllib
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from frames.solvers.registry import installed_solvers
from stiffness.inputs.errors import InputError
from stiffness.providers import hooks
from stiffness.providers.registry import DEFAULT_BENDING, DEFAULT_TORSION, Choice, offered

T = TypeVar("T")


def chosen(flag: str | None, in_file: T) -> Choice | T:
    """The provider of a flag such as `factor:ratio=0.2`. Naming the file's own provider keeps its options."""
    if flag is None:
        return in_file
    name, _, rest = flag.partition(":")
    options: dict[str, Any] = {}
    if isinstance(in_file, Mapping) and str(in_file.get("name")).lower() == name.lower():
        options.update(in_file)
    for pair in filter(None, rest.split(",")):
        key, equals, text = pair.partition("=")
        if not equals:
            raise InputError("write a provider's options as name:key=value,key=value", flag)
        try:
            options[key.strip()] = tomllib.loads(f"value = {text}")["value"]
        except tomllib.TOMLDecodeError:
            options[key.strip()] = text.strip()
    return options | {"name": name}


def plugin_rows() -> Iterator[tuple[str, str, str, str]]:
    """The kind, name, options and notes of each installed provider and solver."""
    for kind, default in (("bending", DEFAULT_BENDING), ("torsion", DEFAULT_TORSION)):
        for name, factory in offered(hooks, f"crackgrid_{kind}").items():
            options = ", ".join(inspect.signature(factory).parameters)
            yield kind, name, options, "default" if name == default else ""
    for name, make in installed_solvers().items():
        reason = make().unavailable()
        yield "solver", name, "", f"cannot run: {reason}" if reason else ""
