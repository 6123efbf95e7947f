"""Stepped vehicles. Each position is solved with the permanent load, without superposition."""

from collections.abc import Iterator, Sequence

import numpy as np

from frames.analysis.traffic.envelope_builder import EnvelopeBuilder
from frames.analysis.traffic.loaded_deck import LoadedDeck
from frames.model.vehicles import Arrangement
from frames.systems.grillage.nodal_loads import FactoredLoads
from frames.traffic.crossings import Crossing
from frames.traffic.route import Route
from stiffness.inputs.message_units import message_units
from stiffness.inputs.progress import tracked


def step_across(
    deck: LoadedDeck, route: Route, crossings: Sequence[Crossing], builder: EnvelopeBuilder, label: str
) -> None:
    """Solve every position of the `crossings` once, into `builder`. The `label` is for the progress bar."""
    count = sum(len(crossing.xs) for crossing in crossings)
    units = message_units()
    for crossing, x, loading in tracked(_positions(deck, route, crossings), label, count):
        shown_x = round(x / units.si(length=1), 4) + 0.0  # Adding zero turns -0 into 0.
        place = f"x = {shown_x:.7g} {units.length}"
        text = f"{place}, {crossing.name}" if crossing.name else place
        number = builder.new_position(text, x)
        outcome = deck.solve(loading, f"at position {number} ({text})")
        builder.add_solve(outcome, number)
        wheels, lanes = crossing.wheels.points_at(x), _equal_lanes(crossing.arrangement)
        builder.add_girder_shares(outcome, number, wheels, lanes)


def _positions(
    deck: LoadedDeck, route: Route, crossings: Sequence[Crossing]
) -> Iterator[tuple[Crossing, float, FactoredLoads]]:
    """Each position's crossing, its x in m, and its loading."""
    for crossing in crossings:
        pressures = deck.loading(route.lane_loads(crossing))
        for x in crossing.xs.tolist():
            yield crossing, x, pressures + deck.loading(route.wheel_loads(crossing, x))


def _equal_lanes(arrangement: Arrangement) -> float:
    """The weight of all vehicles, divided by that of the heaviest. A load model finds its own single lane."""
    if arrangement.code:
        return np.inf
    weights = [sum(lane.vehicle.axles) for lane in arrangement.lanes if lane.vehicle]
    return sum(weights) / max(weights) if max(weights) else 1.0
