"""The plot of the loop's residual against the number of solves."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from frames.report.named_states import states
from frames.report.plots.figure_style import axes_or_new, chart, plain
from frames.results.result import Result

_LEAST_RESIDUAL = 1e-12
"""A smaller residual is drawn as this, since a logarithmic axis has no 0."""
_MOST_IN_LEGEND = 12


def plot_convergence(result: Result, *, ax: Axes | None = None) -> Axes:
    """Draw the residual after each solve.

    Args:
        result: The result whose combinations are drawn, the failed ones too.
        ax: The axes to draw on, and to return; those of a new figure by default.
    """
    ax = axes_or_new(ax)
    histories = {name: state.residuals for name, state in states(result)}
    histories |= {f"{name} (failed)": failure.residuals for name, failure in result.failures.items()}
    lines = []
    for residuals in histories.values():
        solves = range(1, len(residuals) + 1)
        lines += ax.semilogy(solves, np.maximum(residuals, _LEAST_RESIDUAL), "o-", markersize=4)
    if 0 < len(lines) <= _MOST_IN_LEGEND:
        # Without the space, matplotlib would hide a name that begins with an underscore.
        ax.legend(lines, [" " + plain(name[:40]) for name in histories], frameon=False)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    chart(ax, "Solve", "Largest relative error of EI or GJ")
    return ax
