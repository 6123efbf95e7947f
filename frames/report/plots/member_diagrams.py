"""Diagrams and envelopes, uncracked against cracked, and the loop's convergence."""

from collections.abc import Iterable

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from frames.report.plan_geometry import IN_LINE, PlanGeometry, effect_unit, state_named, states
from frames.report.plots.chart_axis import MemberOnAxis, chart_axis, line_through
from frames.report.plots.figure_style import CRACKED, FAINT, UNCRACKED, axes_or_new, chart, plain
from frames.results.envelope import envelope_arrays
from frames.results.result import Result
from frames.results.state import arrays
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import InputError, unknown

_Curves = list[tuple[Array, str]]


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
        result: Drawn in its own display units.
        effect: "moment", "torque", "shear", or "uz" for the deflected shape.
        combination: A combination, or a traffic at its worst position; the first by default.
        members: Names of the members to draw; all of them by default.
        ax: The axes to draw on, and to return; those of a new figure by default.
    """
    label, size = effect_unit(effect, result.units)
    state = state_named(result, combination)
    data = arrays(state)
    geometry = PlanGeometry.of(result, data.offsets, data.stations.x)
    pairs = ((state.uncracked, UNCRACKED), (state, CRACKED))
    curves = [(getattr(arrays(one).stations, effect) / size, colour) for one, colour in pairs]
    ax, chosen = axes_or_new(ax), geometry.numbers(members)
    names = [geometry.names[number] for number in chosen]
    if line := chart_axis(result, data.offsets, data.stations.x, names):
        _line_chart(ax, result, geometry, line, curves, effect)
    else:
        _oblique_view(ax, geometry, chosen, curves, label, -1 if effect == "moment" else 1)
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
        result: Drawn in its own display units.
        traffic: The name of one of its `traffic`.
        effect: "moment", "torque", "shear" or "uz".
        members: Names of members on one line or one circle; by default, the line that has the extreme.
        ax: The axes to draw on, and to return; those of a new figure by default.
    """
    size = effect_unit(effect, result.units)[1]
    if traffic not in result.traffic:
        raise unknown("traffic", traffic, result.traffic, "traffic")
    found = result.traffic[traffic]
    data = envelope_arrays(found.cracked)
    geometry = PlanGeometry.of(result, data.offsets, data.x)
    if members is None:
        members = line_through(result.plan, found.cracked.peak(effect).member)
    names = [geometry.names[number] for number in geometry.numbers(members)]
    line = chart_axis(result, data.offsets, data.x, names)
    if line is None:
        raise InputError(
            "an envelope is drawn along members that lie in one straight line or on one circle", "members"
        )
    pairs = ((found.uncracked, UNCRACKED), (found.cracked, CRACKED))
    curves = [
        (envelope_arrays(one).bound(f"{side}_{effect}")[0] / size, colour)
        for one, colour in pairs
        for side in ("max", "min")
    ]
    ax = axes_or_new(ax)
    _line_chart(ax, result, geometry, line, curves, effect)
    return ax


def plot_convergence(result: Result, *, ax: Axes | None = None) -> Axes:
    """Draw the residual after each solve.

    Args:
        result: All its combinations are drawn, failed ones too.
        ax: The axes to draw on, and to return; those of a new figure by default.
    """
    ax = axes_or_new(ax)
    histories = {name: found.residuals for name, found in states(result)}
    histories |= {f"{name} (failed)": found.residuals for name, found in result.failures.items()}
    lines = []
    for residuals in histories.values():
        solves = range(1, len(residuals) + 1)
        lines += ax.semilogy(solves, np.maximum(residuals, 1e-12), "o-", markersize=4)
    if 0 < len(lines) <= 12:
        ax.legend(lines, [" " + plain(name[:40]) for name in histories], frameon=False)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    chart(ax, "Solve", "Largest relative error of EI or GJ")
    return ax


def _line_chart(
    ax: Axes, result: Result, geometry: PlanGeometry, line: list[MemberOnAxis], curves: _Curves, effect: str
) -> None:
    line = sorted(line, key=lambda part: part.distance.min())
    for values, colour in curves:
        xs: list[float] = []
        ys: list[float] = []
        for stations, distance in line:
            if xs and distance.min() - xs[-1] > IN_LINE * geometry.size:
                xs.append(np.nan)
                ys.append(np.nan)
            sense = 1 if distance[-1] > distance[0] else -1
            # Shear is the slope of the moment, so it changes sign on a member that runs against the line.
            sign = sense if effect == "shear" else 1
            xs.extend(distance[::sense])
            ys.extend(sign * values[stations][::sense])
        ax.plot(xs, np.round(ys, 6), color=colour, linestyle="--" if colour == UNCRACKED else "-")
    ax.axhline(0, color="black", linewidth=0.8)
    if effect == "moment" and not ax.yaxis_inverted():
        ax.invert_yaxis()
    outer_members = [geometry.owner[stations[0]] for stations, _ in (line[0], line[-1])]
    names = dict.fromkeys(geometry.names[member][:24] for member in outer_members)
    chart(ax, f"Along {' to '.join(names)}, {result.units.length}", effect_unit(effect, result.units)[0])
    _legend(ax)


def _oblique_view(
    ax: Axes, geometry: PlanGeometry, members: Indices, curves: _Curves, label: str, sign: int
) -> None:
    def projected(points: Array) -> Array:
        return np.asarray(points @ [[1, 0], [0.55, 0.55]])

    def draw(segments: Array, colour: str, width: float) -> None:
        ax.add_collection(LineCollection(list(segments), colors=colour, linewidths=width))

    drawn = np.isin(geometry.owner, members)
    steps = geometry.steps[drawn[geometry.steps[:, 0]]]
    peaks = [float(np.abs(values[steps]).max()) for values, _ in curves]
    scale = 0.14 * sign * geometry.size / max(*peaks, 1e-6)
    width = 1.3 if len(members) < 150 else 0.5
    draw(projected(geometry.points[steps]), FAINT, width)
    first = np.diff(geometry.owner, prepend=-1) != 0
    last = np.diff(geometry.owner, append=-1) != 0
    ends = drawn & (first | last)
    base = projected(geometry.points)
    for values, colour in curves:
        moved = base + np.outer(values * scale, [0, 1])
        draw(moved[steps], colour, width)
        draw(np.stack([base[ends], moved[ends]], axis=1), colour, 0.3)
    ax.autoscale_view()
    ax.set_axis_off()
    ax.set_title(f"{label}: largest {peaks[0]:.4g} uncracked, {peaks[1]:.4g} cracked", fontsize=10)
    _legend(ax)


def _legend(ax: Axes) -> None:
    keys = [
        Line2D([], [], color=UNCRACKED, label="uncracked"),
        Line2D([], [], color=CRACKED, label="cracked"),
    ]
    ax.legend(handles=keys, frameon=False, fontsize=9, loc="best" if ax.axison else "upper left")
