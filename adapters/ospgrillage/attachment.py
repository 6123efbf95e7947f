"""An ospgrillage deck under its load cases, as a live model."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from adapters.live.combinations import Combinations, read_combinations, read_factors
from adapters.live.frame_to_layout import Axes
from adapters.live.session_model import announced
from adapters.opensees.attachment import read_model
from adapters.opensees.live_model import OpenSeesModel
from adapters.opensees.openseespy_access import talking
from adapters.opensees.undo import Originals
from adapters.opensees.user_analysis_check import compare
from adapters.ospgrillage.deck_in_opensees import element_sections, require_live
from adapters.ospgrillage.load_cases import Cases
from frames.model.loads import Combination
from frames.solvers.live import LiveModel, LiveTraffic
from stiffness.inputs.errors import InputError, key_path, shown, within
from stiffness.inputs.notices import as_texts
from stiffness.inputs.units import Units
from stiffness.inputs.validation import require_finite
from stiffness.sections.creep_and_shrinkage import Environment
from stiffness.sections.section import AnySection

_SI = Units(length="m", force="N")


def attach(
    deck: Any,
    sections: Mapping[str, AnySection],
    load_case: str | Mapping[str, float] | None = None,
    *,
    units: Units = _SI,
    scale: bool = False,
    combinations: Combinations | None = None,
    environment: Environment | None = None,
) -> LiveModel:
    """Give sections to an ospgrillage deck's member groups, so that `redistribute` can crack them.

    Args:
        deck: From `ospgrillage.create_grillage`, with its load cases added.
        sections: By member group. Groups that are left out keep their stiffness.
        load_case: The name of one, or a dict of names and factors that act together as the combination
            "total". A moving load among them becomes a traffic, which acts with the others.
        units: The deck's length and force.
        scale: Multiply each element's own I and J by its section's cracked ratios, instead of replacing them.
        combinations: Further ones by name, each a dict of factors by load case or a `Combination` of them.
        environment: For combinations with an `age`.
    """
    if not hasattr(deck, "common_grillage_element_z_group"):
        raise InputError(f"expected a deck from ospgrillage.create_grillage, not {shown(deck)}", "deck")
    axes = Axes.of(units, "y")
    cases = Cases(deck, units)
    combined = read_combinations(combinations, cases.name)
    traffic: dict[str, LiveTraffic] = {}
    if load_case is not None or not combined:
        if "total" in combined:
            raise InputError("`load_case` makes a combination of this name", "combinations.total")
        combined["total"], traffic = _total(load_case, cases)
    for name in traffic.keys() & combined.keys():
        raise InputError(f"the moving load {name!r} has the name of a combination; rename one", "load_case")
    loads = {name: combination.cases for name, combination in combined.items()}
    moving = {name: {key: by for one in t.factors for key, by in one.items()} for name, t in traffic.items()}
    nodal = {name: case.loads.tolist() for name, case in cases.read.items()}
    with talking():
        require_live(deck)
        layout, attached, printout = read_model(element_sections(deck, sections), axes, scale, nodal)
        notices = [*compare(attached, printout), *cases.notices(loads | moving)]
        warnings = (*layout.warnings, *as_texts(notices))
        layout = replace(
            layout, warnings=warnings, combinations=combined, environment=environment, traffic=traffic
        )
        return announced(OpenSeesModel(layout, attached, Originals.of_model(), list(loads.values())[-1]))


def _total(
    load_case: str | Mapping[str, float] | None, cases: Cases
) -> tuple[Combination, dict[str, LiveTraffic]]:
    factors = {load_case: 1.0} if isinstance(load_case, str) else load_case
    if not isinstance(factors, Mapping) or not factors:
        raise InputError("expected a load case's name, or a dict from names to factors", "load_case")
    moving = [name for name in factors if name in cases.moving]
    if len(moving) > 1:
        raise InputError(
            f"{moving[0]!r} and {moving[1]!r} both move; give one moving load a run", "load_case"
        )
    traffic = {}
    for name in moving:
        require_finite(factors[name], key_path("load_case", name))
        traffic[name] = cases.traffic(name, float(factors[name]), "total")
    static = {name: factor for name, factor in factors.items() if name not in moving}
    with within("load_case"):
        return Combination(read_factors(static, cases.name) if static else {}), traffic
