"""Where the traffic stands, position by position. It is all checked before anything is solved."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import shapely

from frames.model.limits import MAX_VEHICLE_POSITIONS, require_at_most
from frames.model.load_groups import LoadGroup
from frames.model.loads import DEFAULT_CASE, Load
from frames.model.model import Model
from frames.model.surface import Surface
from frames.model.vehicles import Arrangement, Traffic
from frames.surface.tributary import TributaryDistribution
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError, key_path, unknown, within
from stiffness.inputs.message_units import quoted_range
from stiffness.inputs.notices import Notice, notice_of
from stiffness.inputs.validation import require_kind

_BESIDE = 1e-3
"""A wheel stands this far to either side of a bearing, m."""
_STEPS_A_SPAN = 10


@dataclass(frozen=True, eq=False)
class Crossing:
    """One arrangement on its way across, with its lane pressures on some of the spans."""

    name: str
    arrangement: Arrangement
    spans: tuple[int, ...] | None
    """None is everywhere."""
    xs: Array
    wheels: Array
    """(wheels, 3): x from the position's, y and force."""


class Route:
    """The load groups that influence surfaces place, and the crossings that are stepped.

    A load model's own arrangements are stepped too if each position is to meet a new deck.
    """

    def __init__(self, traffic: Traffic, surface: Surface, distribution: TributaryDistribution) -> None:
        self.traffic = traffic
        self.warnings: list[Notice] = list(_warnings(traffic, surface))
        self.surface, self.distribution = surface, distribution
        codes = traffic.codes
        self.groups: tuple[LoadGroup, ...] = tuple(group for code in codes for group in code.groups)
        for code in codes:
            self._check_groups(code.groups, code.name)
        self.crossings: list[Crossing] = []
        self.count = 0
        for i, arrangement in enumerate(traffic.arrangements):
            name = arrangement.name or (f"arrangement {i + 1}" if len(traffic.arrangements) > 1 else "")
            if arrangement.code in codes and traffic.memory:
                continue
            self._check_fits(arrangement, name)
            wheels = _wheels(arrangement)
            has_lane_load = traffic.pattern and any(lane.pressure for lane in arrangement.lanes)
            patterns = _patterns(len(surface.stations) - 1) if has_lane_load else [None]
            xs = self._steps(wheels, len(patterns))
            self.count += len(xs) * len(patterns)
            for spans in patterns:
                loaded = f"lane load on span{'s' * (len(spans) > 1)} {_numbered(spans)}" if spans else ""
                self.crossings.append(
                    Crossing(", ".join(filter(None, (name, loaded))), arrangement, spans, xs, wheels)
                )

    def wheel_loads(self, crossing: Crossing, x: float) -> list[Load]:
        points = crossing.wheels[:, :2] + [x, 0]
        on = self.distribution.sampler.holds(points)
        return self.distribution.point_loads(points[on], crossing.wheels[on, 2], DEFAULT_CASE)

    def lane_loads(self, crossing: Crossing) -> Iterator[Load]:
        stations, skew = self.surface.stations, self.surface.skew
        for lane in (lane for lane in crossing.arrangement.lanes if lane.pressure):
            low, high = lane.y - lane.width / 2, lane.y + lane.width / 2
            if crossing.spans is None:
                yield from self.distribution.patch_loads(
                    self.distribution.sampler.patch(None, (low, high)), lane.pressure
                )
            for span in crossing.spans or ():
                corners = ((span, low), (span + 1, low), (span + 1, high), (span, high))
                patch = shapely.Polygon([(stations[k] + skew * y, y) for k, y in corners])
                yield from self.distribution.patch_loads(patch, lane.pressure)

    def _check_fits(self, arrangement: Arrangement, name: str) -> None:
        for lane in arrangement.lanes:
            half = max(lane.width, lane.vehicle.track if lane.vehicle else 0) / 2
            self._check_band("a lane", lane.y - half, lane.y + half, name)

    def _check_groups(self, groups: tuple[LoadGroup, ...], name: str) -> None:
        for group in groups:
            self._check_band("a lane", *group.roadway, name)
            for footway in group.footways:
                self._check_band("a footway", *footway, name)
        left, _, right, _ = self.distribution.sampler.outline.bounds
        trains = [train for group in groups if not group.piers_only for train in group.trains]
        reach = max(sum(least for least, _ in train.gaps) for train in trains)
        first, last = self.traffic.between or (left, right)
        if first > right + reach or last < left - reach * any(train.reverse for train in trains):
            raise InputError("no wheel stands on the surface at any position", "between")

    def _check_band(self, what: str, low: float, high: float, name: str) -> None:
        _, bottom, _, top = self.distribution.sampler.outline.bounds
        if not bottom - 1e-9 <= low <= high <= top + 1e-9:
            raise InputError(
                f"{what} reaches from y = {quoted_range(low, high, length=1)}, "
                f"past the surface, which runs from {quoted_range(bottom, top, length=1)}"
                + (f" ({name})" if name else "")
            )

    def _steps(self, wheels: Array, repeats: int) -> Array:
        """Steps lie evenly about the one that centres the wheels on the surface, unless a range is given."""
        sampler = self.distribution.sampler
        left, _, right, _ = sampler.outline.bounds
        step = self.traffic.step or min(np.diff(self.surface.stations or (left, right))) / _STEPS_A_SPAN
        if self.traffic.between:
            first, last = self.traffic.between
            count = int(min((last - first) / step + 1e-9, 1e15)) + 1
        else:
            rear, front = wheels[:, 0].min(), wheels[:, 0].max()
            travel = right - left + (front - rear)
            each_way = int(min(travel / 2 / step + 1e-9, 1e15))
            centred = (left + right - rear - front) / 2
            first = centred - each_way * step
            count = 2 * each_way + 1
        extra = self._at_bearings(wheels)
        if between := self.traffic.between:
            extra = np.append(extra[(between[0] <= extra) & (extra <= between[1])], between[1])
        require_at_most(
            self.count + (count + len(extra)) * repeats, MAX_VEHICLE_POSITIONS, "positions, or more,", "step"
        )
        xs = np.sort(np.append(first + step * np.arange(count), extra))
        xs = xs[np.diff(xs, prepend=-np.inf) > 1e-9]
        on = [sampler.holds(wheels[:, :2] + [x, 0]).any() for x in xs]
        if not any(on):
            raise InputError(
                "no wheel stands on the surface at any position",
                "between" if self.traffic.between else "step",
            )
        return np.asarray(xs[on])

    def _at_bearings(self, wheels: Array) -> Array:
        """The positions with a wheel on a line of supports, and just to either side, where shear jumps."""
        surface = self.surface
        walls = [start[0] for start, end in surface.walls if abs(end[0] - start[0]) < 1e-9]
        lines = surface.stations or [*surface.lines_x.values(), *walls]
        x, y, _ = wheels[wheels[:, 2] > 0].T
        on_lines = np.unique(np.add.outer(lines, surface.skew * y - x).round(10))
        return np.asarray(np.add.outer(on_lines, [-_BESIDE, 0, _BESIDE]).ravel())


def plan_routes(model: Model) -> dict[str, Route]:
    """The positions of each of a model's series, or the reason why it cannot be run."""
    require_kind(model.traffic, Mapping, "traffic")
    if not model.traffic:
        return {}
    if model.surface is None:
        raise InputError("vehicles need a generated deck or floor to drive on", "traffic")
    distribution = TributaryDistribution(model.surface, model.nodes, model.members)
    combinations = model.all_combinations()
    routes = {}
    for name, traffic in model.traffic.items():
        with within(key_path("traffic", name)):
            require_kind(traffic, Traffic, "")
            if name in combinations:
                raise InputError("a combination has this name too; rename one of them")
            if traffic.permanent not in combinations:
                raise unknown("combination", traffic.permanent, combinations, "permanent")
            routes[name] = Route(traffic, model.surface, distribution)
            for member in model.surface.members if routes[name].groups else ():
                release = model.members[member].release
                if release and "moment" in (*release.start, *release.end):
                    raise InputError(
                        f"a load model cannot be placed on member {member}, which has a hinge; "
                        "step vehicles of your own"
                    )
    return routes


def _wheels(arrangement: Arrangement) -> Array:
    """Leading axles are at the position's x. Among oncoming ones, a reversed vehicle has its last there."""
    rows = []
    oncoming = any(lane.vehicle and not lane.reverse for lane in arrangement.lanes)
    for lane in arrangement.lanes:
        if vehicle := lane.vehicle:
            behind = np.cumsum([0, *vehicle.spacings])
            xs = (behind - oncoming * behind[-1] if lane.reverse else -behind) - lane.lag
            for x, axle in zip(xs.tolist(), vehicle.axles, strict=True):
                rows += [(x, lane.y + side * vehicle.track / 2, axle / 2) for side in (-1, 1)]
    return np.array(rows)


def _patterns(spans: int) -> list[tuple[int, ...] | None]:
    """Alternate spans, for sagging; and the two at each pier with alternate ones beyond, for hogging."""
    if spans < 2:
        return [None]
    at_piers = [(*range((k - 1) % 2, k, 2), *range(k, spans, 2)) for k in range(1, spans)]
    return [tuple(range(0, spans, 2)), tuple(range(1, spans, 2)), *at_piers]


def _numbered(spans: tuple[int, ...]) -> str:
    return "+".join(str(span + 1) for span in spans)


def _warnings(traffic: Traffic, surface: Surface) -> Iterator[Notice]:
    shortest = min(np.diff(surface.stations), default=math.inf)
    codes = traffic.codes
    own = [one for one in traffic.arrangements if one.code not in codes]
    for name in dict.fromkeys(one.code.name for one in own if one.code):
        cause = (
            f"only some arrangements of {name} are given, so they are stepped, and the envelope "
            "may be below the code's; give them all"
        )
        yield notice_of("part-of-load-model", cause)
    travel = traffic.between[1] - traffic.between[0] if traffic.between else math.inf
    if own and traffic.step and min(traffic.step, travel) > shortest / 5:
        cause = (
            "the step is over a fifth of a span, so the envelope may miss the worst position by much; "
            "shorten it"
        )
        yield notice_of("coarse-traffic-step", cause)
    has_lane_load = any(lane.pressure for arrangement in own for lane in arrangement.lanes)
    if has_lane_load and traffic.pattern and not surface.stations:
        cause = (
            "lane pressures are patterned only on a deck: here they lie along the whole floor; "
            "pattern them with load cases"
        )
        yield notice_of("lanes-not-patterned", cause)
    if surface.skew and any(not group.whole_vehicles for code in codes for group in code.groups):
        cause = (
            "on a skew deck the search can miss the worst truck by 3% for the torque of diaphragms; "
            "allow for that, or step a vehicle of your own"
        )
        yield notice_of("skew-truck-search", cause)
    if surface.alignment.curvature:
        cause = (
            "centrifugal force is left out: it acts above the deck, and so moves load to the outer girders; "
            "add its overturning moment as a load case"
        )
        yield notice_of("centrifugal-force", cause)
    if surface.openings:
        yield notice_of(
            "wheel-over-opening",
            "a wheel that stands over an opening is left out; move the lane, or load the opening's edges",
        )
