"""Plots of diagrams and envelopes along members, uncracked against cracked."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from frames.report.named_states import state_named
from frames.report.plan_geometry import PlanGeometry
from frames.report.plots.chart_axis import MemberOnAxis, chart_axis, line_through
from frames.report.plots.figure_style import CRACKED, FAINT, UNCRACKED, axes_or_new, chart
from frames.results.display_units import DisplayUnit
from frames.results.envelope import envelope_arrays
from frames.results.result import Result
from frames.results.state import arrays, column_unit
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import InputError, unknown
from stiffness.inputs.units import Units

_EFFECT_NAMES = {"moment": "Moment", "torque": "Torque", "shear": "Shear", "uz": "Displacement"}
_LEAST_GAP_SHARE = 1e-4
"""A curve is broken between members that are further apart than this share of the plan's size."""
_OBLIQUE_PROJECTION = np.array([[1, 0], [0.55, 0.55]])
_PEAK_HEIGHT_SHARE = 0.14
"""The height of the largest value in an oblique view, as a share of the plan's size."""


class _Curve(NamedTuple):
    values: Array
    """(stations,), in display units."""
    cracked: bool

    @property
    def colour(self) -> str:
        return CRACKED if self.cracked else UNCRACKED


def plot_diagram(
    result: Result,
    effect: str = "moment",
    combination: str | None = None,
    *,
    members: Iterable[str] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw one effect along the members, uncracked against cracked.

    Members in one line get a chart; others are seen at a slant. Sagging moment is drawn downwards.

    Args:
        result: The result to draw, in its own display units.
        effect: One of "moment", "torque", "shear", or "uz" for the deflected shape.
        combination: A combination, or a traffic at its worst position; the first by default.
        members: The names of the members to draw; all of them by default.
        ax: The axes to draw on, and to return; those of a new figure by default.
    """
    unit = _effect_unit(effect, result.units)
    state = state_named(result, combination)
    data = arrays(state)
    geometry = PlanGeometry.of(result, data.offsets, data.stations.x)
    curves = [
        _Curve(getattr(arrays(state.uncracked).stations, effect) / unit.size, cracked=False),
        _Curve(getattr(data.stations, effect) / unit.size, cracked=True),
    ]
    curves = _without_column_heads(curves, result, geometry, effect)
    ax, chosen = axes_or_new(ax), geometry.numbers(members)
    names = [geometry.names[number] for number in chosen]
    if line := chart_axis(result, data.offsets, data.stations.x, names):
        _line_chart(ax, result, geometry, line, curves, effect)
    else:
        _oblique_view(
            ax, geometry, chosen, curves, unit.heading(_EFFECT_NAMES[effect]), downwards=effect == "moment"
        )
    return ax


def plot_envelope(
    result: Result,
    traffic: str,
    effect: str = "moment",
    *,
    members: Iterable[str] | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw both bounds of an effect along one line of members, uncracked against cracked.

    Args:
        result: The result to draw, in its own display units.
        traffic: The name of one of the result's `traffic`.
        effect: One of "moment", "torque", "shear" or "uz".
        members: The names of members on one line or one circle; by default, the line that has the extreme.
        ax: The axes to draw on, and to return; those of a new figure by default.
    """
    unit = _effect_unit(effect, result.units)
    if traffic not in result.traffic:
        raise unknown("traffic", traffic, result.traffic, "traffic")
    envelopes = result.traffic[traffic]
    data = envelope_arrays(envelopes.cracked)
    geometry = PlanGeometry.of(result, data.offsets, data.x)
    if members is None:
        members = line_through(result.plan, envelopes.cracked.peak(effect).member)
    names = [geometry.names[number] for number in geometry.numbers(members)]
    line = chart_axis(result, data.offsets, data.x, names)
    if line is None:
        raise InputError(
            "an envelope is drawn along members that lie in one straight line or on one circle", "members"
        )
    curves = []
    for envelope, cracked in ((envelopes.uncracked, False), (envelopes.cracked, True)):
        for side in ("max", "min"):
            values, _ = envelope_arrays(envelope).bound(f"{side}_{effect}")
            curves.append(_Curve(values / unit.size, cracked))
    ax = axes_or_new(ax)
    _line_chart(ax, result, geometry, line, _without_column_heads(curves, result, geometry, effect), effect)
    return ax


def _without_column_heads(
    curves: list[_Curve], result: Result, geometry: PlanGeometry, effect: str
) -> list[_Curve]:
    """The curves with a gap in the head of each column, whose forces stand for no concrete."""
    if effect == "uz":
        return curves
    in_head = np.array([member.column_head for member in result.plan.members.values()])[geometry.owner]
    return [curve._replace(values=np.where(in_head, np.nan, curve.values)) for curve in curves]


def _effect_unit(effect: str, units: Units) -> DisplayUnit:
    """The display unit of an effect that a user asks for."""
    if effect not in _EFFECT_NAMES:
        raise unknown("effect", effect, _EFFECT_NAMES, "effect")
    return column_unit(effect, units)


def _line_chart(
    ax: Axes,
    result: Result,
    geometry: PlanGeometry,
    line: list[MemberOnAxis],
    curves: list[_Curve],
    effect: str,
) -> None:
    """Draw curves against the distance along a line of members."""
    line = sorted(line, key=lambda member: member.distance.min())
    least_gap = _LEAST_GAP_SHARE * geometry.size
    for curve in curves:
        xs: list[float] = []
        ys: list[float] = []
        for stations, distance in line:
            if xs and distance.min() - xs[-1] > least_gap:
                xs.append(np.nan)
                ys.append(np.nan)
            sense = 1 if distance[-1] > distance[0] else -1
            # Shear is the slope of the moment, so it changes sign on a member that runs against the line.
            sign = sense if effect == "shear" else 1
            xs.extend(distance[::sense])
            ys.extend(sign * curve.values[stations][::sense])
        ax.plot(xs, np.round(ys, 6), color=curve.colour, linestyle="-" if curve.cracked else "--")
    ax.axhline(0, color="black", linewidth=0.8)
    if effect == "moment" and not ax.yaxis_inverted():
        ax.invert_yaxis()
    outer_members = [geometry.owner[member.stations[0]] for member in (line[0], line[-1])]
    names = dict.fromkeys(geometry.names[member][:24] for member in outer_members)
    label = _effect_unit(effect, result.units).heading(_EFFECT_NAMES[effect])
    chart(ax, f"Along {' to '.join(names)}, {result.units.length}", label)
    _legend(ax)


def _oblique_view(
    ax: Axes, geometry: PlanGeometry, members: Indices, curves: list[_Curve], label: str, *, downwards: bool
) -> None:
    """Draw the uncracked and the cracked curve over the plan, which is seen at a slant."""

    def draw(segments: Array, colour: str, width: float) -> None:
        ax.add_collection(LineCollection(list(segments), colors=colour, linewidths=width))

    is_drawn = np.isin(geometry.owner, members)
    steps = geometry.steps[is_drawn[geometry.steps[:, 0]]]
    uncracked_peak, cracked_peak = (
        float(np.abs(np.nan_to_num(curve.values[steps])).max()) for curve in curves
    )
    direction = -1 if downwards else 1
    scale = _PEAK_HEIGHT_SHARE * direction * geometry.size / max(uncracked_peak, cracked_peak, 1e-6)
    width = 1.3 if len(members) < 150 else 0.5
    base = geometry.points @ _OBLIQUE_PROJECTION
    draw(base[steps], FAINT, width)
    starts_member = np.diff(geometry.owner, prepend=-1) != 0
    ends_member = np.diff(geometry.owner, append=-1) != 0
    at_nodes = is_drawn & (starts_member | ends_member)
    for curve in curves:
        raised = base + np.outer(curve.values * scale, [0, 1])
        draw(raised[steps], curve.colour, width)
        draw(np.stack([base[at_nodes], raised[at_nodes]], axis=1), curve.colour, 0.3)
    ax.autoscale_view()
    ax.set_axis_off()
    ax.set_title(f"{label}: largest {uncracked_peak:.4g} uncracked, {cracked_peak:.4g} cracked", fontsize=10)
    _legend(ax)


def _legend(ax: Axes) -> None:
    keys = [
        Line2D([], [], color=UNCRACKED, label="uncracked"),
        Line2D([], [], color=CRACKED, label="cracked"),
    ]
    ax.legend(handles=keys, frameon=False, fontsize=9, loc="best" if ax.axison else "upper left")
