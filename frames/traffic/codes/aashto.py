"""HL-93 of the AASHTO LRFD Bridge Design Specifications, in its SI figures."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from frames.model.load_groups import LaneLoad, LoadGroup, Train
from frames.model.surface import Range
from frames.model.vehicles import Arrangement, Lane, Vehicle, standing_for
from frames.traffic.codes.footways import checked_footways, footway_lanes
from stiffness.inputs.errors import InputError
from stiffness.inputs.message_units import quoted
from stiffness.inputs.validation import listed, require_finite, require_plausible, rising

_TRUCK, _TANDEM = (35e3, 145e3, 145e3), (110e3, 110e3)
_SHORT = 4.3
_LONG = 9.0
_TANDEM_SPACING, _TRACK = 1.2, 1.8
_LANE_LOAD, _WIDTH = 9.3e3, 3.0
_PRESENCE = (1.2, 1.0, 0.85, 0.65)
_DESIGN_LANE, _HEADWAY, _TWO_TRUCKS = 3.6, 15.0, 0.9


def hl93(
    centres: Sequence[float] = (),
    *,
    rear_spacings: Sequence[float] = (_SHORT, (_SHORT + _LONG) / 2, _LONG),
    truck_gaps: Sequence[float] = (),
    dynamic_allowance: float = 0.33,
    roadway: Range | None = None,
    footways: Sequence[Range] = (),
    footway_pressure: float = 3.6e3,
) -> tuple[Arrangement, ...]:
    """The truck, facing each way, or the tandem, with the lane load (3.6.1.1 to 3.6.1.3).

    Give the whole result to a `Traffic`. For each effect, the worst set of lanes is then loaded, with its
    multiple presence factor. Axles and lane load that relieve are left out. For hogging over piers and for
    their reactions, two trucks 15 m or more apart and the lane load are tried too, at 90%.

    Args:
        centres: The y of each lane, in rising order, m. Give these or `roadway`.
        rear_spacings: Between the truck's two rear axles, m. It varies from the least to the greatest.
        truck_gaps: Between two trucks where they are stepped, m. Influence surfaces try every gap.
        dynamic_allowance: The fraction that is added to each axle.
        roadway: The y of the two kerbs, m. The design lanes, and the loads in them, take their worst places.
        footways: The y of both edges of each, m.
        footway_pressure: On them, together with the road's traffic, Pa.
    """
    lanes, lane_width = listed(centres, "centres"), _WIDTH
    if roadway is not None:
        if lanes:
            raise InputError("give either this or centres", "roadway")
        roadway = rising(roadway, "roadway")
        lanes, lane_width = _design_lanes(*roadway)
    if not 1 <= len(lanes) <= 30:
        raise InputError("give the centres of from 1 to 30 lanes, or the roadway", "centres")
    for i, centre in enumerate(lanes):
        require_finite(centre, f"centres[{i}]")
    if any(b - a < _WIDTH - 1e-6 for a, b in pairwise(lanes)):
        raise InputError(f"give them in rising order, at least {quoted(_WIDTH, length=1)} apart", "centres")
    require_plausible(dynamic_allowance, 0, 1, "", "dynamic_allowance")
    kerbs = roadway or (lanes[0] - _WIDTH / 2, lanes[-1] + _WIDTH / 2)
    walks = checked_footways(footways, kerbs, footway_pressure)
    rears = listed(rear_spacings, "rear_spacings")

    loads: list[tuple[str, tuple[float, ...], tuple[float, ...], float]] = []
    for i, rear in enumerate(rears):
        # The limits are 14 and 30 ft, which the SI figures round.
        require_plausible(rear, 4.26, 9.15, "m", f"rear_spacings[{i}]")
        loads.append((f"truck of {quoted(rear, '.4g', length=1)}", _TRUCK, (_SHORT, rear), 1.0))
    for i, gap in enumerate(listed(truck_gaps, "truck_gaps")):
        require_plausible(gap, _HEADWAY, 300, "m", f"truck_gaps[{i}]")
        loads.append(
            (
                f"two trucks {quoted(gap, '.4g', length=1)} apart",
                2 * _TRUCK,
                (_SHORT, _SHORT, gap, _SHORT, _SHORT),
                _TWO_TRUCKS,
            )
        )
    loads.append(("tandem", _TANDEM, (_TANDEM_SPACING,), 1.0))

    arrangements = []
    for first, last in (
        (i, i + count) for count in range(1, len(lanes) + 1) for i in range(len(lanes) - count + 1)
    ):
        where = f"lane {last}" if last == first + 1 else f"lanes {first + 1} to {last}"
        for name, axles, spacings, share in loads:
            factor = share * _PRESENCE[min(last - first, len(_PRESENCE)) - 1]
            vehicle = Vehicle([factor * (1 + dynamic_allowance) * axle for axle in axles], spacings, _TRACK)
            for reverse in (False,) if axles == _TANDEM else (False, True):
                loaded = [
                    Lane(y, vehicle, factor * _LANE_LOAD / _WIDTH, _WIDTH, reverse) for y in lanes[first:last]
                ]
                loaded += footway_lanes(walks, footway_pressure)
                arrangements.append(
                    Arrangement(loaded, f"{name}{', reversed,' if reverse else ''} in {where}")
                )

    lane = LaneLoad(
        "lane", 1 + dynamic_allowance, _LANE_LOAD / _WIDTH, len(lanes), None if roadway else lanes
    )
    single = LoadGroup(
        roadway=kerbs,
        lanes=(lane,),
        lane_width=lane_width,
        loaded_width=_WIDTH,
        trains=_single_vehicles(rears),
        track=_TRACK,
        whole_vehicles=False,
        footways=walks,
        footway_pressure=footway_pressure,
        presence=_PRESENCE,
    )
    reduced = tuple(_TWO_TRUCKS * factor for factor in _PRESENCE)
    double = replace(single, trains=_two_trucks(), presence=reduced, piers_only=True)
    return standing_for("HL-93", (single, double), arrangements)


def _design_lanes(low: float, high: float) -> tuple[tuple[float, ...], float]:
    """Their centres when they lie in the middle of the roadway, and their width (3.6.1.1.1)."""
    width = high - low
    require_plausible(width, _WIDTH, 100, "m", "roadway")
    count = 2 if 6 - 1e-9 <= width < 2 * _DESIGN_LANE else max(int(width / _DESIGN_LANE + 1e-9), 1)
    lane_width = min(width / count, _DESIGN_LANE)
    return tuple((low + high) / 2 + (i - (count - 1) / 2) * lane_width for i in range(count)), lane_width


def _single_vehicles(rear_spacings: Sequence[float]) -> tuple[Train, ...]:
    tandem = Train("tandem", _TANDEM, ((_TANDEM_SPACING, _TANDEM_SPACING),))
    if not rear_spacings:
        return (tandem,)
    truck = Train("truck", _TRUCK[::-1], ((min(rear_spacings), max(rear_spacings)), (_SHORT, _SHORT)))
    return truck, truck.reversed(), tandem


def _two_trucks() -> tuple[Train, ...]:
    within = ((_SHORT, _SHORT), (_SHORT, _SHORT))
    trucks = Train("two trucks", 2 * _TRUCK[::-1], (*within, (_HEADWAY, math.inf), *within))
    return trucks, trucks.reversed()
