"""Code written for release 0.1.0 still finds every name, and can still make every call.

interface.json was written by `record.py` under that release. Never edit it to make a test pass.
"""

import json
from abc import ABC, abstractmethod
from dataclasses import make_dataclass
from pathlib import Path

import pytest

from tests.released.interface import (
    MODULES,
    breaks,
    describe_class,
    describe_commands,
    describe_module,
    describe_returned,
    parameters,
)

RELEASED = json.loads((Path(__file__).parent / "0.1.0" / "interface.json").read_text(encoding="utf-8"))
NEW_DEFAULTS = {"Traffic: the default of memory was False, and is True"}
"""The manual says how to get the released behaviour."""


@pytest.mark.parametrize("module", MODULES)
def test_names_and_signatures(module):
    if module.startswith("adapters"):
        pytest.importorskip("adapters.opensees", exc_type=ImportError)
    assert set(breaks(RELEASED[module], describe_module(module))) <= NEW_DEFAULTS


def test_the_types_that_users_get_back():
    assert list(breaks(RELEASED["returned"], describe_returned())) == []


def test_commands_and_flags():
    assert list(breaks(RELEASED["commands"], describe_commands())) == []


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
