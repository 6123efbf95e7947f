"""Plots in plan of the loss of stiffness and of the cracked zones, coloured along the members."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.lines import Line2D

from frames.report.named_states import state_named
from frames.report.plan_geometry import PlanGeometry
from frames.report.plots.figure_style import CRACKED, FAINT, axes_or_new, plain
from frames.results.result import Result
from frames.results.state import StateArrays, arrays
from stiffness.inputs.errors import unknown

_RATIO_COLOURS = LinearSegmentedColormap.from_list(
    "ratios", ["#1a0b2e", "#9f1239", "#ea580c", "#fbbf24", FAINT]
)
_MOST_NAMED_NODES = 30


def plot_stiffness(
    result: Result, kind: str = "GJ", combination: str | None = None, *, ax: Axes | None = None
) -> Axes:
    """Draw a plan coloured by the ratio of cracked to uncracked stiffness.

    Args:
        result: The result to draw, in its own display units.
        kind: The stiffness to draw: "EI" or "GJ".
        combination: A combination, or a traffic at its worst position; the first by default.
        ax: The axes to draw on, and to return; those of a new figure by default.
    """
    if kind not in ("EI", "GJ"):
        raise unknown("stiffness", kind, ("EI", "GJ"), "kind")
    state = state_named(result, combination)
    cracked = getattr(arrays(state).stations, kind)
    uncracked = getattr(arrays(state.uncracked).stations, kind)
    ratio = np.divide(cracked, uncracked, out=np.ones_like(uncracked), where=uncracked > 0)
    ax, geometry, width = _plan(result, arrays(state), ax)
    # The softest are drawn last, so that no uncracked strip hides a cracked beam.
    steps = geometry.steps[np.argsort(-ratio[geometry.steps].mean(axis=1))]
    lines = LineCollection(
        list(geometry.points[steps]), linewidths=width, cmap=_RATIO_COLOURS, clim=(0, 1), antialiaseds=False
    )
    lines.set_array(ratio[steps].mean(axis=1))
    ax.add_collection(lines)
    ax.figure.colorbar(lines, ax=ax, shrink=0.7)
    ax.set_title(f"{kind} / uncracked {kind}")
    return ax


def plot_cracks(result: Result, combination: str | None = None, *, ax: Axes | None = None) -> Axes:
    """Draw a plan of the zones with bending cracks, by face.

    Args:
        result: The result to draw, in its own display units.
        combination: A combination, or a traffic at its worst position; the first by default.
        ax: The axes to draw on, and to return; those of a new figure by default.
    """
    state = arrays(state_named(result, combination))
    ax, geometry, width = _plan(result, state, ax)
    bottom, top = state.stations.crack_bottom > 0, state.stations.crack_top > 0
    # Each step gets the number of its colour: 0 for no crack, 1 for the bottom, 2 for the top, 3 for both.
    faces = (bottom + 2 * top)[geometry.steps].max(axis=1)
    colours = {"none": FAINT, "bottom": CRACKED, "top": "#1d4ed8", "both faces": "#111111"}
    order = np.argsort(faces)
    shown = np.array(list(colours.values()))[faces[order]].tolist()
    segments = list(geometry.points[geometry.steps[order]])
    ax.add_collection(LineCollection(segments, linewidths=width, colors=shown, antialiaseds=False))
    keys = [Line2D([], [], color=colour, linewidth=4, label=label) for label, colour in colours.items()]
    ax.legend(handles=keys, loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
    ax.set_title("Cracked zones")
    return ax


def _plan(result: Result, state: StateArrays, ax: Axes | None) -> tuple[Axes, PlanGeometry, float]:
    """The axes, supports and names of a plan, and a line width that suits its density."""
    ax, geometry = axes_or_new(ax), PlanGeometry.of(result, state.offsets, state.stations.x)
    unit, nodes = result.units.si(length=1), result.plan.nodes
    runs = geometry.ends[:, 1] - geometry.ends[:, 0]
    member_length = np.median(np.hypot(*runs.T))
    width = float(np.clip(70 * member_length / geometry.size, 1.2, 7))
    supports = np.array([nodes[name] for name in state.support_names]).reshape(-1, 2) / unit
    ax.scatter(supports[:, 0], supports[:, 1], marker="s", s=(width + 1) ** 2, color="black", zorder=3)
    for name, (x, y) in nodes.items() if len(nodes) <= _MOST_NAMED_NODES else ():
        ax.annotate(plain(name[:20]), (x / unit, y / unit), (5, 6), textcoords="offset points", fontsize=8)
    margin = 0.08 * geometry.size
    low = geometry.points.min(axis=0) - margin
    high = geometry.points.max(axis=0) + margin
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    ax.set(xlabel=f"x, {result.units.length}", ylabel=f"y, {result.units.length}")
    ax.spines[["top", "right"]].set_visible(False)
    return ax, geometry, width
