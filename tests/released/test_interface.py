"""Code written for any release still finds every name, and can still make every call.

Each interface.json was written by `record.py` under its release. Never edit one to make a test pass.
"""

from abc import ABC, abstractmethod
from dataclasses import make_dataclass

import pytest

from tests.released.interface import (
    MODULES_BY_RELEASE,
    breaks,
    describe_class,
    describe_commands,
    describe_module,
    describe_returned,
    parameters,
)
from tests.released.records import read_record

NEW_DEFAULTS = {"0.1.0": {"Traffic: the default of memory was False, and is True"}, "0.2.0": set()}
"""Since each release. The manual says how to get the released behaviour."""


def recorded(release, group):
    return read_record(release, "interface.json")[group]


@pytest.mark.parametrize(
    ("release", "module"),
    [(release, module) for release, modules in MODULES_BY_RELEASE.items() for module in modules],
)
def test_names_and_signatures(release, module):
    if module.startswith("adapters"):
        pytest.importorskip("adapters.opensees", exc_type=ImportError)
    assert set(breaks(recorded(release, module), describe_module(module))) <= NEW_DEFAULTS[release]


@pytest.mark.parametrize("release", MODULES_BY_RELEASE)
def test_the_types_that_users_get_back(release):
    assert list(breaks(recorded(release, "returned"), describe_returned(release))) == []


@pytest.mark.parametrize("release", MODULES_BY_RELEASE)
def test_commands_and_flags(release):
    assert list(breaks(recorded(release, "commands"), describe_commands())) == []


@pytest.mark.parametrize(
    ("changed", "compatible"),
    [
        (lambda a, b=1, *, c=2: 0, True),
        (lambda a, b=1, d=0, *, e=0, c=2: 0, True),
        (lambda a=0, b=1, c=2: 0, True),
        (lambda a, d=0, b=1, *, c=2: 0, False),
        (lambda x, b=1, *, c=2: 0, False),
        (lambda a, /, b=1, *, c=2: 0, False),
        (lambda a, *, b=1, c=2: 0, False),
        (lambda a, b, *, c=2: 0, False),
        (lambda a, b=5, *, c=2: 0, False),
        (lambda a, b=1: 0, False),
        (lambda a, b=1, *, c=2, d: 0, False),
    ],
)
def test_the_comparison_tells_an_added_parameter_from_a_break(changed, compatible):
    old, new = ({"f": {"parameters": parameters(f)}} for f in (lambda a, b=1, *, c=2: 0, changed))
    assert any(breaks(old, new)) != compatible


class Demanding(ABC):
    @abstractmethod
    def tangent(self): ...


def law(fields="ab", bases=(), **members):
    members = {"EI": lambda self: 0, "area": property(lambda self: 0)} | members
    namespace = {name: member for name, member in members.items() if member}
    cls = make_dataclass("Law", [(name, int, 0) for name in fields], bases=bases, namespace=namespace)
    return {"Law": describe_class(cls, constructed=False)}


@pytest.mark.parametrize(
    ("changed", "compatible"),
    [
        (law("abc", tangent=lambda self: 0) | {"Other": {}}, True),
        (law("acb"), False),
        (law("a"), False),
        (law(EI=None), False),
        (law(EI=lambda self, moment: 0), False),
        (law(area=lambda self: 0), False),
        (law(bases=(Demanding,)), False),
        ({}, False),
    ],
)
def test_the_comparison_tells_an_added_member_from_a_break(changed, compatible):
    assert any(breaks(law(), changed)) != compatible
