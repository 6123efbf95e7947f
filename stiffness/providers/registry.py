"""Finding plugins by entry point, and choosing among them by name."""

import inspect
import warnings
from collections.abc import Callable, Mapping
from dataclasses import Field, fields, is_dataclass
from functools import cache
from importlib.metadata import entry_points
from types import ModuleType
from typing import Any, TypeVar

import pluggy

from stiffness.inputs.errors import InputError, unknown, within
from stiffness.providers import hooks
from stiffness.providers.bending import BendingProvider
from stiffness.providers.torsion import TorsionProvider

T = TypeVar("T")

Choice = str | Mapping[str, Any]
"""A plugin's name, or a table of its `name` and options."""


class _Unstated(str):
    """The name of a default provider. It equals the plain name, but shows that the user has chosen none."""


DEFAULT_BENDING: str = _Unstated("ec2")
DEFAULT_TORSION = "solid"
CRACK_FORMATION = 1.3
"""The default multiple of the cracking moment at which the crack pattern is complete."""


def is_stated(choice: Choice | BendingProvider) -> bool:
    """Whether the user has made this choice, even if it names the default provider."""
    return not isinstance(choice, _Unstated)


@cache
def offered(specs: ModuleType, hook: str) -> Mapping[str, Callable[..., Any]]:
    """Everything that the installed plugins offer through one hook, by name."""
    manager = pluggy.PluginManager(hooks.GROUP)
    manager.add_hookspecs(specs)
    for entry in entry_points(group=hooks.GROUP):
        try:
            manager.register(entry.load(), name=entry.value)
        except Exception as error:  # One broken plugin must not take the others with it.
            warnings.warn(f"the plugin {entry.value} could not be loaded: {error}", stacklevel=2)
    factories: dict[str, Callable[..., Any]] = {}
    for offer in getattr(manager.hook, hook)():
        for name, factory in offer.items():
            if factories.setdefault(name.lower(), factory) is not factory:
                raise InputError(f"two installed plugins both offer {name!r}; uninstall one of them")
    return dict(sorted(factories.items()))


def build(choice: Choice, factories: Mapping[str, Callable[..., T]], kind: str) -> T:
    """Make the plugin that `choice` names, with its options."""
    options = dict(choice) if isinstance(choice, Mapping) else {"name": choice}
    name = options.pop("name", None)
    if not isinstance(name, str):
        raise InputError(f"give the name of a {kind}: one of {', '.join(factories)}")
    factory = factories.get(name.strip().lower())
    if factory is None:
        raise unknown(kind, name, factories)
    _check_options(name, factory, options)
    return factory(**options)


def _check_options(name: str, factory: Callable[..., Any], options: Mapping[str, Any]) -> None:
    """Refuse an unknown or a missing option. A factory that takes any keyword checks its own."""
    parameters = inspect.signature(factory).parameters
    if any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters.values()):
        return
    for key in options:
        if key not in parameters:
            raise unknown(f"option of {name}", key, parameters, key)
    for key, parameter in parameters.items():
        if parameter.default is parameter.empty and key not in options:
            raise InputError(f'{name} needs this option, as in {{ name = "{name}", {key} = ... }}', key)


def bending_provider(choice: Choice | BendingProvider = DEFAULT_BENDING) -> BendingProvider:
    """The bending provider that a user has chosen.

    Args:
        choice: A name, a dict of `name` and options, or a provider itself.
    """
    if isinstance(choice, BendingProvider):
        return choice
    with within("bending"):
        provider: BendingProvider = build(choice, offered(hooks, "crackgrid_bending"), "bending provider")
    return provider


def torsion_provider(choice: Choice | TorsionProvider = DEFAULT_TORSION) -> TorsionProvider:
    """The torsion provider that a user has chosen.

    Args:
        choice: A name, a dict of `name` and options, or a provider itself.
    """
    if isinstance(choice, TorsionProvider):
        return choice
    with within("torsion"):
        provider: TorsionProvider = build(choice, offered(hooks, "crackgrid_torsion"), "torsion provider")
    return provider


def described(provider: BendingProvider | TorsionProvider) -> str:
    """A provider's name, with the options that differ from its defaults."""
    hook = "crackgrid_bending" if isinstance(provider, BendingProvider) else "crackgrid_torsion"
    registered_names = [name for name, factory in offered(hooks, hook).items() if factory is type(provider)]
    name = registered_names[0] if registered_names else type(provider).__name__
    declared: tuple[Field[Any], ...] = fields(provider) if is_dataclass(provider) else ()
    options = [
        f"{field.name} = {getattr(provider, field.name)}"
        for field in declared
        if field.init and getattr(provider, field.name) != field.default
    ]
    return f"{name} ({', '.join(options)})" if options else name
