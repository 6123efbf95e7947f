"""Where the elements lie in deck coordinates."""

import numpy as np

from frames.elements.elements import Elements
from frames.model.surface import Surface
from stiffness.inputs.arrays import Array


def deck_ends(surface: Surface, elements: Elements) -> Array:
    """(2, elements, 2): x and y of both ends. On a curve they lie on the arc, unlike inner nodes."""
    member = elements.member
    first, last = np.searchsorted(member, member), np.searchsorted(member, member, side="right") - 1
    start = surface.alignment.to_deck(elements.coordinates[elements.nodes[first, 0]])
    end = surface.alignment.to_deck(elements.coordinates[elements.nodes[last, 1]])
    shares = (
        np.array([elements.start, elements.start + elements.run]) / np.bincount(member, elements.run)[member]
    )
    return np.asarray(start + shares[:, :, None] * (end - start))
