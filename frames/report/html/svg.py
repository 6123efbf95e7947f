"""SVG elements as text. Whatever comes from the user is escaped here.

Lengths are in sheet units, those of the SVG. One of them is 0.25 mm in print. A `kind` is a class of the
style sheet.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
from markupsafe import Markup, escape

from stiffness.inputs.arrays import Array

WIDTH = 720
"""The width of a drawing that fills the page, in sheet units."""
_LETTER_WIDTH = 5.6
"""The mean width of a letter in a label, in sheet units."""
_LINE_HEIGHT = 10.5
"""Labels that are closer than this from top to bottom can overlap, in sheet units."""


def path_data(lines: Iterable[Array], *, closed: bool = False) -> str:
    """The `d` attribute of a path through (points, 2) polylines, to a tenth of a unit."""
    parts = []
    for line in lines:
        # Round the points and not the steps between them, so that errors do not add up.
        tenths = np.rint(np.asarray(line) * 10)
        steps = np.concatenate([tenths[:1], np.diff(tenths, axis=0)]) / 10
        template = "M%g %gl" + " ".join(["%g %g"] * (len(steps) - 1))
        parts.append(template % tuple((steps + 0.0).ravel().tolist()))
        if closed:
            parts.append("z")
    return "".join(parts).replace(" -", "-")


def segment_data(segments: Array) -> str:
    """The `d` attribute of a path of separate straight lines, from their (segments, 2, 2) ends."""
    starts, runs = segments[:, 0], segments[:, 1] - segments[:, 0]
    numbers = np.round(np.column_stack([starts, runs]), 1) + 0.0
    template = "M%g %gl%g %g" * len(numbers)
    return (template % tuple(numbers.ravel().tolist())).replace(" -", "-")


def path(data: str, kind: str, **attributes: object) -> str:
    """A path element, or nothing if its `data` is empty."""
    more = "".join(f' {key.replace("_", "-")}="{value}"' for key, value in attributes.items())
    return f'<path class="{kind}"{more} d="{data}"/>' if data else ""


def text(x: float, y: float, words: str, kind: str = "") -> str:
    """A text element whose baseline is at `y`."""
    return f'<text x="{x:.1f}" y="{y:.1f}" class="{kind}">{escape(words)}</text>'


def svg(width: float, height: float, parts: Iterable[str], label: str, **data: str) -> Markup:
    """A whole drawing. `label` describes it to a screen reader, and `data` is for the page's script."""
    more = "".join(f' data-{key}="{escape(value)}"' for key, value in data.items())
    head = f'<svg viewBox="0 0 {width:.0f} {height:.0f}" role="img" aria-label="{escape(label)}"{more}>'
    return Markup(f"{head}{''.join(parts)}</svg>")


def text_width(words: str) -> float:
    """An estimate of a label's width, in sheet units. A full stop counts as half a letter."""
    return _LETTER_WIDTH * (len(words) - 0.5 * words.count("."))


@dataclass
class Labels:
    """Texts that do not overlap. The first to ask for a place keeps it."""

    width: float = WIDTH
    """The width of the drawing, inside which every label is kept."""
    backed: bool = True
    """Whether each label stands on white, to be read over colours."""
    parts: list[str] = field(default_factory=list)
    """The SVG elements of the labels so far."""
    _boxes: list[tuple[float, float, float]] = field(default_factory=list)
    """The x and y of each label's centre, and half of its width."""

    def put(self, x: float, y: float, words: str, kind: str = "value") -> bool:
        """Add a label centred on (x, y) if there is room, and say whether there was."""
        half = text_width(words) / 2 + 1.5
        x = min(max(x, half), self.width - half)
        for other_x, other_y, other_half in self._boxes:
            if abs(y - other_y) < _LINE_HEIGHT and abs(x - other_x) < half + other_half:
                return False
        self._boxes.append((x, y, half))
        if self.backed:
            box = f'x="{x - half:.1f}" y="{y - 5.3:.1f}" width="{2 * half:.1f}" height="10.6" rx="2"'
            self.parts.append(f'<rect class="backing" {box}/>')
        self.parts.append(text(x, y + 3.4, words, kind))
        return True
