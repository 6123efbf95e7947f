"""One traffic on its permanent combination: the deck is cracked first, and then the envelope is found."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from frames.analysis.analyser import Analyser, Outcome
from frames.analysis.traffic.envelope_builder import Tally
from frames.analysis.traffic.load_models import PlacedTraffic
from frames.analysis.traffic.loaded_deck import LoadedDeck, PositionFailed, crack_growth
from frames.analysis.traffic.stepped import step_across
from frames.checks.member_notices import in_combination, member_notices, uplift_notices
from frames.elements.elements import Elements
from frames.model.model import Model
from frames.results.combination import Failure
from frames.results.traffic import TrafficResult
from frames.systems.grillage.system import GridSystem
from frames.traffic.distribution_factors import Cuts
from frames.traffic.route import Route
from frames.traffic.search.envelope_peaks import Regions
from stiffness.inputs.notices import Notice, notice_of
from stiffness.inputs.progress import announce
from stiffness.response.crack_history import History

_CROSSINGS = 4
"""The most times that stepped vehicles cross the deck."""
_SETTLED = 0.01
"""The `crack_growth` in one crossing below which its envelope is that of the cracked deck."""
_AGREEMENT, _AGREEMENT_LIFTING = 0.1, 0.03
"""A full solve may pass the influence surfaces' value by this share without a warning, since the envelope is
raised to match. Lifting changes the shape of the surfaces, which that cannot mend."""
_SOLVES_A_LOAD = 5
"""About as many linear solves as one load takes."""


@dataclass(frozen=True, eq=False)
class TrafficOutcome:
    result: TrafficResult
    notices: list[Notice]
    history: History
    """For a later load that should find the traffic's cracks."""


def announce_solves(model: Model, routes: Mapping[str, Route], elements: Elements) -> None:
    """Say how much work the combinations and the traffic will be."""
    loads, parts = len(model.all_combinations()), []
    for name, route in routes.items():
        count = route.count * (2 if route.traffic.memory else 1)
        if route.groups:
            count += Regions(model.members, elements, Cuts(route.surface, elements)).usual_targets
        loads += count
        parts.append(f"{count:,} for {name}")
    if routes:
        announce(f"About {_SOLVES_A_LOAD * loads:,} solves, for {loads:,} loads: {', '.join(parts)}")


def run_traffic(
    name: str, route: Route, model: Model, system: GridSystem, analyser: Analyser, alone: Outcome | Failure
) -> TrafficOutcome | Failure:
    """The traffic `name`, given the outcome of its permanent combination `alone`."""
    traffic = route.traffic
    if isinstance(alone, Failure):
        return Failure(f"it acts with {traffic.permanent}, which has no result", 0, ())
    deck = LoadedDeck(traffic, model, system, analyser, alone)
    before = system.solves - alone.result.solves
    try:
        tally, notices = _envelopes(name, route, model, deck)
    except PositionFailed as failed:
        return failed.failure
    result = tally.result(traffic, system.solves - before)
    notices = in_combination([*route.warnings, *notices, *_disagreement(result, model)], name)
    notices += member_notices(tally.notices, tuple(model.members), name)
    notices += uplift_notices(tally.pulls, name)
    return TrafficOutcome(result, notices, deck.history)


def _envelopes(name: str, route: Route, model: Model, deck: LoadedDeck) -> tuple[Tally, list[Notice]]:
    elements, memory = deck.system.elements, route.traffic.memory
    cuts = Cuts(route.surface, elements)
    crossings, notices, placed = route.crossings, [], None
    if route.groups:
        lifts = np.array([support.lifts for support in model.supports.values()])
        placed = PlacedTraffic(name, route, deck, cuts, Regions(model.members, elements, cuts), lifts)
        if not placed.cracks:
            crossings = [one for one in crossings if one.arrangement.code not in route.traffic.codes]
        elif memory:
            placed.crack()
        else:
            cause = (
                "with `memory = false` the cracked envelope holds only the peaks and stepped positions, "
                "and elsewhere may be below the code's; leave `memory` out"
            )
            notices.append(notice_of("new-deck-envelope", cause))

    for done in range(_CROSSINGS):
        found, permanent = deck.history, deck.permanent()
        tally = Tally(cuts, deck.alone, permanent)
        step_across(deck, route, crossings, tally, f"{name}, crossing {done + 1}" if done else name)
        if not memory or crack_growth(found, deck.history) < _SETTLED:
            break
    if placed:
        placed.add_to(tally, permanent)
    return tally, notices


def _disagreement(result: TrafficResult, model: Model) -> Iterator[Notice]:
    reactions = result.cracked.reactions
    lifts = any(
        support.lifts and reactions[name].min_fz <= 1e-6 * reactions[name].max_fz
        for name, support in model.supports.items()
    )
    worst = max(result.governing, key=lambda one: one.difference, default=None)
    if worst and worst.difference > (_AGREEMENT_LIFTING if lifts else _AGREEMENT):
        side, _, kind = worst.bound.partition("_")
        name = {"uz": "vertical movement", "fz": "reaction"}.get(kind, kind)
        effect = f"the {'largest' if side == 'max' else 'least'} {name}"
        cause = (
            f"a full solve passes the influence surface by {worst.difference:.1%} in {effect} of "
            f"{worst.place}; the envelope is raised to match, but may still be too low at other stations; "
            "step a vehicle of your own where it matters"
        )
        yield notice_of("nonlinear-traffic", cause)
