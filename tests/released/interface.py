"""The public interface as plain data, and the changes to it that would break a user's code."""

import dataclasses
import inspect
from functools import cached_property
from importlib import import_module

import numpy as np
import typer.main

import frames
import stiffness
from frames.cli import app
from stiffness import mechanics
from stiffness.extend import CrackField
from tests.released.records import FORMATS

MODULES = (
    "stiffness",
    "stiffness.mechanics",
    "stiffness.extend",
    "frames",
    "frames.report",
    "frames.study",
    "frames.extend",
    "frames.testing",
    "adapters.opensees",
    "adapters.ospgrillage",
)
MODULES_BY_RELEASE = {"0.1.0": MODULES, "0.2.0": (*MODULES, "frames.contract", "adapters.pynite")}
PACKAGES = ("stiffness", "frames", "adapters")
BY_POSITION = ("positional_only", "positional_or_keyword")
VARIADIC = ("var_positional", "var_keyword")


def describe_module(name):
    module = import_module(name)
    return {key: describe(getattr(module, key)) for key in module.__all__}


def describe(value):
    home = getattr(value, "__module__", None) or ""
    if inspect.isfunction(inspect.unwrap(value)):
        return {"parameters": parameters(value)}
    if inspect.isclass(value) and home.partition(".")[0] in PACKAGES:
        return describe_class(value)
    return {}


def describe_class(cls, constructed=True):
    """`constructed` is false for a class that users are handed, and never call."""
    found = {
        "bases": [base.__name__ for base in cls.__mro__[1:] if base.__module__ == "builtins"],
        "abstract": sorted(getattr(cls, "__abstractmethods__", ())),
        "fields": [],
        "members": {},
    }
    if dataclasses.is_dataclass(cls):
        found["fields"] = [field.name for field in dataclasses.fields(cls) if not field.name.startswith("_")]
    if constructed and inspect.isfunction(cls.__init__):
        found["parameters"] = parameters(cls.__init__)[1:]
    for name in dir(cls):
        if name.startswith("_") or name in found["fields"] or hasattr(Exception, name):
            continue
        member = inspect.getattr_static(cls, name)
        is_method = inspect.isroutine(member) and not isinstance(member, cached_property)
        found["members"][name] = {"parameters": parameters(getattr(cls, name))} if is_method else {}
    return found


def parameters(function):
    """Each one's name, kind and default; None where it is required."""
    return [
        [one.name, one.kind.name.lower(), None if one.default is one.empty else _default(one.default)]
        for one in inspect.signature(function).parameters.values()
    ]


def _default(value):
    # The text of a dataclass would change with every field that is added to it.
    return type(value).__name__ if dataclasses.is_dataclass(value) else repr(value)


def returned_types():
    """The classes that users are handed, found as users find them, since their modules may move."""
    result = frames.read_result(FORMATS / "result-1.json")
    combination, traffic = result.combinations["total"], result.traffic["van"]
    member = combination.members["S1/A-S1/A.1"]
    envelope = traffic.cracked.members["S1/A-S1/A.1"]
    shape = stiffness.Shape.rectangle(0.3, 0.6)
    bars = stiffness.bar_row(shape, "bottom", 3, 0.02, 0.05)
    section = stiffness.Section(shape, stiffness.Concrete.from_grade("C30/37"), bars)
    law, one = stiffness.torsion_provider("stepped").law(section), np.ones(1)
    values = {
        "plan": result.plan,
        "plan member": result.plan.members["S1/A-S1/A.1"],
        "combination": combination,
        "uncracked state": combination.uncracked,
        "displacement": combination.nodes["S1/A"],
        "reaction": combination.reactions["S1/A"],
        "member": member,
        "stations": member.stations,
        "failure": _failure(section),
        "traffic": traffic,
        "position": traffic.positions[0],
        "distribution": traffic.distribution[0],
        "girder share": traffic.distribution[0].cracked,
        "envelope": traffic.cracked,
        "member envelope": envelope,
        "bound": envelope.max_moment,
        "reaction envelope": traffic.cracked.reactions["S1/A"],
        "peak": traffic.cracked.peak("max_moment"),
        "section response": stiffness.section_response(section, torsion="uncracked"),
        "moment and curvature": stiffness.moment_curvature(section, bending="ec2"),
        "torsion at a crack": law.at_crack(stiffness.Crack("bottom", 0.4, 0.2), 1e3),
        "torsion check": law.check(one, CrackField("bottom", one, one, 0 * one)),
    }
    found = {name: type(value) for name, value in values.items()}
    functions = {name: getattr(mechanics, name) for name in mechanics.__all__}
    for name, function in functions.items():
        returned = inspect.signature(function, eval_str=True).return_annotation
        if dataclasses.is_dataclass(returned):
            found[name] = returned
    models = inspect.signature(frames.redistribute, eval_str=True).parameters["model"].annotation
    found["live model"] = models.__args__[1]
    return found


def _failure(section):
    """Of a cantilever without stirrups, under ten times its cracking torque."""
    model = frames.Model(
        nodes={"A": (0, 0), "B": (2, 0)},
        members={"AB": frames.Member("A", "B", section)},
        supports={"A": frames.Support(("z", "rx", "ry"))},
        loads=(frames.NodeLoad("B", mx=400e3),),
    )
    try:
        frames.redistribute(model, torsion="stepped", solver="scipy")
    except frames.AnalysisError as error:
        return error.result.failures["total"]
    raise AssertionError("the cantilever should have failed")


def types_added_in_second_release():
    """The classes that users are handed since 0.2.0."""
    result = frames.read_result(FORMATS / "result-0.2.0.json")
    check = result.checks["sag"]
    arrangement = frames.load_model_1((0.0, 7.0))[0]
    values = {
        "check": check,
        "measured": check.spans["G1 span 1"],
        "span": result.spans["G1 span 1"],
        "notice": result.notices[0],
        "ranges": result.ranges,
        "variant": result.ranges.variants[0],
        "ageing": result.combinations["permanent"].ageing[0],
        "governing": result.traffic["axle"].governing[0],
        "arrangement of a load model": arrangement,
        "load model": arrangement.code,
    }
    return {name: type(value) for name, value in values.items()}


def describe_returned(release):
    types = returned_types() if release == "0.1.0" else returned_types() | types_added_in_second_release()
    return {name: describe_class(cls, constructed=False) for name, cls in types.items()}


def describe_commands():
    """Arguments count as positional parameters, and flags as keywords."""
    found = {}
    for name, command in typer.main.get_command(app).commands.items():
        rows = []
        for one in command.params:
            default = None if one.required else str(one.default)
            if one.param_type_name == "argument":
                rows.append([one.metavar, "positional_only", default])
            else:
                takes = "" if one.is_flag else " VALUE"
                rows += [[flag + takes, "keyword_only", default] for flag in one.opts]
        found[name] = {"parameters": rows}
    return found


def breaks(released, current, place=""):
    """A line for each change that breaks code written for `released`. Both map names to descriptions."""
    for name, old in released.items():
        if name not in current:
            yield f"{place}{name} is gone"
            continue
        new = current[name]
        yield from (f"{place}{name}: {line}" for line in _changes(old, new))
        attributes = {field: {} for field in new.get("fields", ())}
        yield from breaks(old.get("members", {}), attributes | new.get("members", {}), f"{place}{name}.")


def _changes(old, new):
    if "parameters" in old and "parameters" not in new:
        yield "can no longer be called"
    elif "parameters" in old:
        yield from _parameter_changes(old["parameters"], new["parameters"])
    elif not old and "parameters" in new:
        yield "was a value, and must now be called"
    fields = old.get("fields", [])
    if new.get("fields", [])[: len(fields)] != fields:
        yield f"its fields must start with {', '.join(fields)}"
    for base in set(old.get("bases", ())) - set(new.get("bases", ())):
        yield f"is no longer a {base}"
    for method in set(new.get("abstract", ())) - set(old.get("abstract", ())):
        yield f"subclasses must now write {method}"


def _parameter_changes(old, new):
    old_order, new_order = ([name for name, kind, _ in rows if kind in BY_POSITION] for rows in (old, new))
    if new_order[: len(old_order)] != old_order:
        yield f"its positional parameters must start with {', '.join(old_order)}"
    remaining = {name: (kind, default) for name, kind, default in new}
    for name, kind, default in old:
        if name not in remaining:
            yield f"{name} is gone"
            continue
        new_kind, new_default = remaining.pop(name)
        if new_kind != kind and (new_kind != "positional_or_keyword" or kind in VARIADIC):
            yield f"{name} was {kind}, and is {new_kind}"
        if default is not None and new_default != default:
            yield f"the default of {name} was {default}, and is {new_default or 'gone'}"
    for name, (kind, default) in remaining.items():
        if default is None and kind not in VARIADIC:
            yield f"{name} is new, and has no default"
