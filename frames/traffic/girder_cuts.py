"""The sections of each girder at which distribution factors are read: mid-span, and beside each bearing."""

from typing import NamedTuple

import numpy as np

from frames.elements.elements import MOMENT, SHEAR, Elements
from frames.model.surface import Surface
from frames.traffic.deck_geometry import deck_ends
from stiffness.inputs.arrays import Array, Indices, Mask


class Cut(NamedTuple):
    """A place in a span at which one effect is read in all girders."""

    effect: int
    share: float
    """Where it lies along the span, from 0 to 1."""
    sign: int
    """The sign that a load on that span gives the effect."""


CUTS = (Cut(MOMENT, 0.5, 1), Cut(SHEAR, 0.0, 1), Cut(SHEAR, 1.0, -1))
MID_SPAN, SPAN_START, SPAN_END = range(len(CUTS))
_SECTION_OFFSETS_M = 1e-7 * np.array([[-1, 1], [1, 1], [-1, -1]])
"""(cuts, 2): a cut is the mean of two sections. A moment jumps at a node, so it is read on both sides; a
shear is read inside its span."""
_INSIDE_SPAN_M = 0.01
"""A wheel loads a span if it is this far from both its lines of support."""


class GirderCuts:
    """Each of `CUTS` through every girder of every span. A floor has no girders and no spans."""

    def __init__(self, surface: Surface, elements: Elements) -> None:
        self._surface, self._elements = surface, elements
        self.girders = tuple(surface.girders)
        self.spans = max(len(surface.stations) - 1, 0)
        # Distances along the deck are measured parallel to the skew, as the x at y = 0.
        support_x = np.array(surface.stations)
        cut_x = support_x[:-1] + np.outer([cut.share for cut in CUTS], np.diff(support_x))
        section_x = cut_x[..., None] + _SECTION_OFFSETS_M[:, None]
        x, y = np.moveaxis(deck_ends(surface, elements), 2, 0)
        start_x, end_x = x - surface.skew * y

        self.span_of = np.searchsorted(support_x[1:-1], (start_x + end_x) / 2)
        """Each element's span, from 0."""
        self.girder_of = np.full(len(elements.length), -1)
        """Each element's girder, or -1."""
        self.element = np.zeros((len(CUTS), self.spans, len(self.girders), 2), dtype=np.intp)
        """(cuts, spans, girders, 2): the elements of the two sections whose mean is read."""
        self.position = np.zeros(self.element.shape)
        """Where each of those sections lies along its element, from 0 to 1."""
        member_numbers = {name: number for number, name in enumerate(elements.member_names)}
        for girder, names in enumerate(surface.girders.values()):
            in_girder = np.flatnonzero(np.isin(elements.member, [member_numbers[name] for name in names]))
            in_girder = in_girder[np.argsort(start_x[in_girder])]
            self.girder_of[in_girder] = girder
            element = in_girder[np.maximum(np.searchsorted(start_x[in_girder], section_x) - 1, 0)]
            self.element[:, :, girder] = element
            self.position[:, :, girder] = (section_x - start_x[element]) / (end_x - start_x)[element]

    def members(self, span: int, girder: int) -> tuple[str, ...]:
        """The names of one girder's members in one span."""
        numbers = np.unique(self._elements.member[(self.span_of == span) & (self.girder_of == girder)])
        return tuple(self._elements.member_names[number] for number in numbers)

    def support_lines(self) -> Indices:
        """For each support, the nearest line of supports. On a floor, each is on its own."""
        supported = self._elements.supported
        if not self.spans:
            return np.arange(len(supported))
        x, y = self._surface.alignment.to_deck(self._elements.coordinates[supported]).T
        distances = np.subtract.outer(x - self._surface.skew * y, self._surface.stations)
        return np.asarray(np.abs(distances).argmin(axis=1))

    def read(self, forces: Array) -> Array:
        """(cuts, spans, girders): the effects, signed as in `CUTS`, from the forces at all stations."""
        stations = self._elements.stations
        # Each element takes up 2 of one scale, so that nothing is interpolated between elements.
        along = 2 * stations.element + stations.position
        sections = 2 * self.element + self.position
        effects = [
            cut.sign * np.interp(sections[number], along, forces[cut.effect])
            for number, cut in enumerate(CUTS)
        ]
        return np.asarray(np.mean(effects, axis=-1))

    def loaded_spans(self, wheels: Array) -> Mask:
        """(spans,): whether any of the (wheels, 2) points stands on each span."""
        x = wheels[:, :1] - self._surface.skew * wheels[:, 1:]
        support_x = np.array(self._surface.stations)
        is_on = (support_x[:-1] + _INSIDE_SPAN_M < x) & (x < support_x[1:] - _INSIDE_SPAN_M)
        return np.asarray(is_on.any(axis=0))
