"""Putting loads on a generated grillage, and the warning that its self-weight is not among them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from frames.model.limits import MAX_LOADS, require_at_most
from frames.model.loads import Load, SelfWeight
from frames.model.model import Model
from frames.model.surface_loads import SharedLoad, SurfaceLoad
from frames.surface.tributary import TributaryDistribution
from stiffness.inputs.errors import InputError, shown, within
from stiffness.inputs.message_units import message_units, quoted
from stiffness.inputs.notices import Notice, as_texts, at_place, notice_of


def with_loads(
    model: Model, loads: Sequence[Load | SurfaceLoad], distribution: TributaryDistribution
) -> Model:
    """The model with `loads`, of which the self-weight and those on the surface are shared among members."""
    applied, shared = [], []
    warnings: list[Notice] = []
    for i, load in enumerate(loads):
        with within(f"loads[{i}]"):
            if isinstance(load, SurfaceLoad | SelfWeight):
                on_members, warning = distribution.member_loads(load)
                applied += on_members
                shared.append(SharedLoad(load, tuple(on_members)))
                if warning:
                    warnings.append(at_place(warning, f"loads[{i}]"))
            elif isinstance(load, Load):
                applied.append(load)
            else:
                raise InputError(f"expected a load, not {shown(load)}")
            require_at_most(len(applied), MAX_LOADS, "loads on members")
    if loads:
        warnings += missing_self_weight(model, loads)
    all_warnings = *model.warnings, *as_texts(warnings)
    return replace(model, loads=tuple(applied), shared_loads=tuple(shared), warnings=all_warnings)


def missing_self_weight(model: Model, loads: Iterable[object]) -> list[Notice]:
    """A warning, if the generated `model` has a weight and `loads` leave it out."""
    weight = sum((member.weight or 0) * member.arc(model.nodes).length for member in model.members.values())
    if not weight or any(isinstance(load, SelfWeight) for load in loads):
        return []
    form = ",.0f" if weight >= 10 * message_units().si(force=1) else ".2g"
    cause = (
        f"none is the self-weight, so {quoted(weight, form, force=1)} of structure is left out; add "
        "{ self_weight = true }, or SelfWeight() in Python"
    )
    return [notice_of("no-self-weight", cause, place="loads")]
