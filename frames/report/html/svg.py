"""SVG and tables as text. Whatever comes from the user is escaped here, or by the template."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import islice

import numpy as np
from markupsafe import Markup, escape

from stiffness.inputs.arrays import Array

WIDTH = 720
"""Of a drawing that fills the page, in its own units. One of them is 0.25 mm in print."""
PRINTED_ROWS, SHOWN_ROWS = 60, 600
_LETTER = 5.6
"""The mean width of a letter in a label."""

Cell = str | float | None


@dataclass(frozen=True)
class Table:
    """`total` counts the rows that were cut off too, and `whole` is the file that has them all."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    total: int
    note: str = ""
    whole: str = ""

    @property
    def numeric(self) -> list[bool]:
        """Whether each column holds figures, which stand to the right."""
        return [
            any(isinstance(row[i], int | float | Figure) for row in self.rows)
            for i in range(len(self.header))
        ]


class Figure(Markup):
    """A number that is text already, or has a mark with it."""


def table(
    title: str, header: Sequence[str], rows: Iterable[Sequence[Cell]], note: str = "", whole: str = ""
) -> Table:
    """Without the columns that are empty. If there is a `whole` file, a long table is cut off."""
    given = list(rows)
    kept = [i for i in range(len(header)) if any(row[i] not in (None, "") for row in given)]
    shown = [[row[i] for i in kept] for row in islice(given, SHOWN_ROWS if whole else None)]
    return Table(title, [header[i] for i in kept], shown, len(given), note, whole)


def figures(value: float, count: int = 3) -> str:
    """So many significant figures, but every digit before the point, and never more than 4 after it."""
    if abs(value) >= 1e7:
        return f"{value:.{count - 1}e}".replace("e+0", "e").replace("e+", "e")
    if abs(value) < 5e-5:
        return "0"
    magnitude = math.floor(math.log10(abs(float(f"{value:.{count}g}"))))
    return f"{value:,.{min(max(count - 1 - magnitude, 0), 4)}f}".replace(",", "\u202f").replace("-", "−")


def figures_like(value: float, largest: float) -> str:
    """With the decimals that give three figures of the `largest` value of its kind."""
    decimals = min(max(2 - math.floor(math.log10(largest)), 0), 4) if largest >= 5e-5 else 0
    return f"{round(value, decimals) + 0.0:,.{decimals}f}".replace(",", "\u202f").replace("-", "−")


def path_data(lines: Iterable[Array], *, closed: bool = False) -> str:
    """Polylines of (x, y), to a tenth of a unit."""
    parts = []
    for line in lines:
        tenths = np.rint(np.asarray(line) * 10)
        steps = np.concatenate([tenths[:1], np.diff(tenths, axis=0)]) / 10
        template = "M%g %gl" + " ".join(["%g %g"] * (len(steps) - 1))
        parts.append(template % tuple((steps + 0.0).ravel().tolist()) + "z" * closed)
    return "".join(parts).replace(" -", "-")


def segment_data(segments: Array) -> str:
    """Of (segments, 2, 2) straight lines."""
    steps = np.round(np.column_stack([segments[:, 0], segments[:, 1] - segments[:, 0]]), 1) + 0.0
    return ("M%g %gl%g %g" * len(steps) % tuple(steps.ravel().tolist())).replace(" -", "-")


def path(data: str, kind: str, **attributes: object) -> str:
    """`kind` is its class in the style sheet."""
    more = "".join(f' {key.replace("_", "-")}="{value}"' for key, value in attributes.items())
    return f'<path class="{kind}"{more} d="{data}"/>' if data else ""


def text(x: float, y: float, words: str, kind: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" class="{kind}">{escape(words)}</text>'


def svg(width: float, height: float, parts: Iterable[str], label: str, **data: str) -> Markup:
    """`label` describes it to a screen reader, and `data` is for the page's script."""
    more = "".join(f' data-{key}="{escape(value)}"' for key, value in data.items())
    head = f'<svg viewBox="0 0 {width:.0f} {height:.0f}" role="img" aria-label="{escape(label)}"{more}>'
    return Markup(f"{head}{''.join(parts)}</svg>")


def text_width(words: str) -> float:
    return _LETTER * (len(words) - 0.5 * words.count("."))


@dataclass
class Labels:
    """Texts that do not overlap. The first to ask for a place keeps it."""

    width: float = WIDTH
    backed: bool = True
    """Whether each stands on white, to be read over colours."""
    parts: list[str] = field(default_factory=list)
    _boxes: list[tuple[float, float, float]] = field(default_factory=list)

    def put(self, x: float, y: float, words: str, kind: str = "value") -> bool:
        """Centred on (x, y), if there is room."""
        half = text_width(words) / 2 + 1.5
        x = min(max(x, half), self.width - half)
        if any(abs(y - v) < 10.5 and abs(x - u) < half + other for u, v, other in self._boxes):
            return False
        self._boxes.append((x, y, half))
        if self.backed:
            box = f'x="{x - half:.1f}" y="{y - 5.3:.1f}" width="{2 * half:.1f}" height="10.6" rx="2"'
            self.parts.append(f'<rect class="backing" {box}/>')
        self.parts.append(text(x, y + 3.4, words, kind))
        return True
