"""Figures that touch none of pyplot's global state."""

import io
import warnings

from matplotlib.axes import Axes
from matplotlib.figure import Figure

UNCRACKED, CRACKED, FAINT = "#7b8794", "#c2410c", "#cbd2d9"


def new_figure(width: float, height: float) -> Figure:
    return Figure(figsize=(width, height), layout="constrained")


def axes_or_new(ax: Axes | None) -> Axes:
    return new_figure(7, 4.5).add_subplot() if ax is None else ax


def plain(text: str) -> str:
    """A user's name as matplotlib must have it to show it as text, not as mathematics."""
    return text.replace("$", r"\$")


def chart(ax: Axes, x: str, y: str) -> None:
    ax.set(xlabel=plain(x), ylabel=plain(y))
    ax.grid(color="#e4e7eb", linewidth=0.6)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)


def png(figure: Figure) -> bytes:
    stream = io.BytesIO()
    with warnings.catch_warnings():
        # A name in a script that the font lacks shows as boxes here, and as itself in the tables.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(stream, format="png", dpi=110)
    return stream.getvalue()
