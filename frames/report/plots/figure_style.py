"""Making, styling and saving matplotlib figures, without touching pyplot's global state."""

import io
import warnings

from matplotlib.axes import Axes
from matplotlib.figure import Figure

UNCRACKED, CRACKED, FAINT = "#7b8794", "#c2410c", "#cbd2d9"
"""The colours of uncracked results, of cracked results, and of the bare structure."""


def new_figure(width: float, height: float) -> Figure:
    """An empty figure of this size, in inches."""
    return Figure(figsize=(width, height), layout="constrained")


def axes_or_new(ax: Axes | None) -> Axes:
    """The user's axes, or those of a new figure if there are none."""
    return new_figure(7, 4.5).add_subplot() if ax is None else ax


def plain(text: str) -> str:
    """A user's name as matplotlib must have it to show it as text, not as mathematics."""
    return text.replace("$", r"\$")


def chart(ax: Axes, x: str, y: str) -> None:
    """Give axes their labels `x` and `y`, and a light grid."""
    ax.set(xlabel=plain(x), ylabel=plain(y))
    ax.grid(color="#e4e7eb", linewidth=0.6)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)


def png(figure: Figure) -> bytes:
    """A figure as the bytes of a PNG file."""
    stream = io.BytesIO()
    with warnings.catch_warnings():
        # A name in a script that the font lacks shows as boxes here, and as itself in the tables.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(stream, format="png", dpi=110)
    return stream.getvalue()
