"""Loads, and the combinations of their cases."""

from collections import Counter
from collections.abc import Mapping

from frames.model.loads import (
    DEFAULT_CASE,
    Combination,
    Load,
    NodeLoad,
    PointLoad,
    SelfWeight,
    Settlement,
    SpreadLoad,
    TorqueLoad,
    UniformLoad,
)
from frames.model.members import Member, Support
from frames.model.model import Model
from frames.model.tendons import Tendon
from frames.model.validation import values
from frames.model.validation.stages import given_keys
from frames.model.validation.values import Errors, Lengths, check_name
from stiffness.inputs.errors import InputError, Problems, key_path
from stiffness.inputs.notices import notice_of
from stiffness.inputs.units import Units
from stiffness.inputs.validation import wrong_type
from stiffness.sections.section import ElasticSection

_EXAMPLES = {"creep": "2.0", "shrinkage": "450e-6", "age": "18250", "multiplier": "2.0"}


def check_loads(model: Model, lengths: Lengths, problems: Problems) -> None:
    for i, load in enumerate(model.loads):
        for error in _check_load(load, model, lengths):
            problems.add(error, f"loads[{i}]")
    _check_self_weight(model, problems)


def _check_self_weight(model: Model, problems: Problems) -> None:
    self_weights = [load for load in model.loads if isinstance(load, SelfWeight)]
    counts = Counter(load.case for load in self_weights if isinstance(load.case, str))
    if not counts:
        return
    for case, count in counts.items():
        if count > 1:
            cause = f"the case {case!r} has the self-weight {count} times; keep one"
            problems.warn(notice_of("repeated-self-weight", cause), "loads")
    weightless = [name for name, member in model.members.items() if _is_weightless(member)]
    if weightless:
        more = f" and {len(weightless) - 1:,} more" if len(weightless) > 1 else ""
        cause = (
            f"self-weight leaves out member {weightless[0]}{more}: an elastic section has no weight unless "
            "it or its member gives `weight`"
        )
        problems.warn(notice_of("weightless-member", cause), "loads")


def _is_weightless(member: object) -> bool:
    if not isinstance(member, Member) or member.weight is not None:
        return False
    return isinstance(member.section, ElasticSection) and not member.section.weight


def _check_load(load: Load, model: Model, lengths: Lengths) -> Errors:
    units = model.units
    if isinstance(load, NodeLoad):
        yield from check_name(load.node, model.nodes, "node", "node")
        yield from values.FORCE.check(load.force, units, "force")
        yield from values.MOMENT.check(load.mx, units, "mx")
        yield from values.MOMENT.check(load.my, units, "my")
    elif isinstance(load, PointLoad | SpreadLoad):
        yield from check_name(load.member, model.members, "member", "member")
        length = lengths.get(load.member) if isinstance(load.member, str) else None
        if isinstance(load, PointLoad):
            yield from values.FORCE.check(load.force, units, "force")
            yield from values.check_position(load.at, length, units, "at")
        else:
            yield from _check_intensity(load, units)
            if load.end is not None or type(load.start) is not float or load.start:
                yield from values.check_stretch(load.start, load.end, length, units)
    elif isinstance(load, Settlement):
        yield from _check_settlement(load, model)
    elif not isinstance(load, SelfWeight):
        yield wrong_type(
            load, "a NodeLoad, PointLoad, UniformLoad, VaryingLoad, TorqueLoad, Settlement or SelfWeight"
        )
        return
    if not isinstance(load.case, str):
        yield wrong_type(load.case, "the name of a case as a string", "case")


def _check_intensity(load: SpreadLoad, units: Units) -> Errors:
    if isinstance(load, UniformLoad):
        yield from values.LINE_LOAD.check(load.uniform, units, "uniform")
    elif isinstance(load, TorqueLoad):
        yield from values.LINE_TORQUE.check(load.torque, units, "torque")
    elif isinstance(load.varying, tuple | list) and len(load.varying) == 2:
        for i, value in enumerate(load.varying):
            yield from values.LINE_LOAD.check(value, units, f"varying[{i}]")
    else:
        yield wrong_type(load.varying, "two values, at the start and at the end", "varying")


def _check_settlement(load: Settlement, model: Model) -> Errors:
    errors = check_name(load.node, model.nodes, "node", "node")
    yield from errors
    yield from values.SETTLEMENT.check(load.settlement, model.units, "settlement")
    if errors:
        return
    support = model.supports[load.node] if load.node in model.supports else Support(())
    if isinstance(support, Support) and not support.holds_z:
        yield InputError(f"no support holds node {load.node} in z, so it cannot settle", "node")


def check_combinations(model: Model, problems: Problems) -> None:
    if not model.combinations:
        return
    loads = (*model.loads, *model.tendons.values())
    cases = dict.fromkeys(
        case if isinstance(case := getattr(load, "case", None), str) else "" for load in loads
    )
    # What is not a load has been refused already, and may have been meant for any case.
    sound = all(isinstance(load, Load | Tendon) for load in loads) and "" not in model.tendons
    known = cases if sound else None
    used: set[str] = set()
    for name, combination in model.combinations.items():
        place = key_path("combinations", name)
        if not isinstance(combination, Combination):
            expected = 'a Combination, such as Combination({"live": 1.0})'
            problems.add(wrong_type(combination, expected), place)
        elif not isinstance(combination.cases, Mapping):
            problems.add(wrong_type(combination.cases, "a dict of factors by case", "cases"), place)
        else:
            problems.extend(_check_combination(combination, known, model), place)
            used.update(combination.cases)
    by_case = {str(case).casefold(): case for case in used}
    for case in cases:
        if case and case not in used:
            which = "the loads with no `case`" if case == DEFAULT_CASE else f"the load case {case!r}"
            twin = by_case.get(case.casefold())
            hint = f"; did you mean {twin!r}?" if twin else ""
            cause = f"none of them uses {which}, so that load is left out{hint}"
            problems.warn(notice_of("unused-load-case", cause), "combinations")


def _check_combination(combination: Combination, cases: Mapping[str, None] | None, model: Model) -> Errors:
    if not combination.cases:
        yield InputError("names no load case; give each a factor, as in { live = 1.0 }")
    # With creep or a stage, a file keeps the factors in a table of their own.
    table = ["cases"] if given_keys(combination) else []
    for case, factor in combination.cases.items():
        place = key_path(*table, str(case))
        if cases is not None and case not in cases:
            if case in _EXAMPLES:
                cure = f"for {case} write {{ cases = {{ ... }}, {case} = {_EXAMPLES[case]} }}"
                yield InputError(f"no load has this case; {cure}", place)
            else:
                yield from check_name(case, cases, "load case", place)
        yield from values.FACTOR.check(factor, model.units, place)
