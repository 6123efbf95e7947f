"""How the girders share what traffic adds to each span: moment at its middle, and shear at its ends."""

from dataclasses import dataclass, replace

import numpy as np

from frames.elements.elements import MOMENT, SHEAR, Elements
from frames.model.surface import Surface
from frames.results.traffic import Distribution, GirderShare
from frames.traffic.deck_geometry import deck_ends
from stiffness.inputs.arrays import Array, Indices, Mask

CUTS = ((MOMENT, 0.5, 1), (SHEAR, 0.0, 1), (SHEAR, 1.0, -1))
"""The effect, where along a span it is read, and the sign that a load on that span gives it."""
_APART = 1e-7
_INSIDE = 0.01
"""A wheel loads a span if it is this far from both its lines of support, m."""


class Cuts:
    """Each of `CUTS` through every girder of every span."""

    def __init__(self, surface: Surface, elements: Elements) -> None:
        self._surface, self._elements, self._stations = surface, elements, elements.stations
        self.girders = tuple(surface.girders)
        self.spans = max(len(surface.stations) - 1, 0)
        numbers = {name: i for i, name in enumerate(elements.member_names)}
        ends = np.array(surface.stations)
        # A moment jumps at a node, and a cut there takes the mean of both sides.
        wanted = ends[:-1] + np.outer([share for _, share, _ in CUTS], np.diff(ends))
        wanted = wanted[..., None] + _APART * np.array([[[-1, 1]], [[1, 1]], [[-1, -1]]])
        self.element = np.zeros((len(CUTS), self.spans, len(self.girders), 2), dtype=np.intp)
        self.position = np.zeros(self.element.shape)
        """(cuts, spans, girders, 2), like `element`: the two sections whose mean is read."""
        self.owner = np.full(len(elements.length), -1)
        """Each element's girder, or -1."""
        x, y = np.moveaxis(deck_ends(surface, elements), 2, 0)
        first, last = x - surface.skew * y
        self.span = np.searchsorted(ends[1:-1], (first + last) / 2)
        """Each element's, from 0."""
        for girder, names in enumerate(surface.girders.values()):
            own = np.flatnonzero(np.isin(elements.member, [numbers[name] for name in names]))
            own = own[np.argsort(first[own])]
            self.owner[own] = girder
            element = own[np.maximum(np.searchsorted(first[own], wanted) - 1, 0)]
            self.element[:, :, girder] = element
            self.position[:, :, girder] = (wanted - first[element]) / (last - first)[element]

    def members(self, span: int, girder: int) -> tuple[str, ...]:
        numbers = np.unique(self._elements.member[(self.span == span) & (self.owner == girder)])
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
        """(cuts, spans, girders), signed as in `CUTS`, from the forces at all stations."""
        along = 2 * self._stations.element + self._stations.position
        wanted = 2 * self.element + self.position
        found = [
            sign * np.interp(wanted[cut], along, forces[kind]) for cut, (kind, _, sign) in enumerate(CUTS)
        ]
        return np.asarray(np.mean(found, axis=-1))

    def loaded(self, wheels: Array) -> Mask:
        """(spans,): whether any of the (wheels, 2) points stands on each."""
        along = wheels[:, :1] - self._surface.skew * wheels[:, 1:]
        ends = np.array(self._surface.stations)
        return np.asarray(((ends[:-1] + _INSIDE < along) & (along < ends[1:] - _INSIDE)).any(axis=0))


@dataclass(frozen=True, eq=False)
class CutPeaks:
    """The most that some positions of the traffic add at the cuts."""

    girder: Array
    """(cuts, spans, girders)."""
    position: Indices
    deck: Array
    """(cuts, spans): to all girders together."""
    lane: Array
    """The same, by one lane alone."""
    loaded: Mask
    """(spans,): whether a wheel has stood on each."""

    @classmethod
    def of_position(cls, added: Array, position: int, lanes: float, loaded: Mask) -> "CutPeaks":
        """From what one position, with this many `lanes`, has `added` to each girder."""
        deck = added.sum(axis=-1)
        return cls(added, np.full(added.shape, position), deck, deck / lanes, loaded)

    def merged(self, other: "CutPeaks") -> "CutPeaks":
        worse = other.girder > self.girder + 1e-9 * np.abs(self.girder)
        return replace(
            self,
            girder=np.where(worse, other.girder, self.girder),
            position=np.where(worse, other.position, self.position),
            deck=np.maximum(self.deck, other.deck),
            lane=np.maximum(self.lane, other.lane),
            loaded=self.loaded | other.loaded,
        )

    def share(self, span: int, girder: int) -> GirderShare:
        """For shear, at the end of the span where the girder takes more."""
        peaks = self.girder[:, span, girder]
        end = 1 + int(peaks[2] > (1 + 1e-6) * peaks[1])

        def ratio(cut: int, whole: Array) -> float:
            return float(peaks[cut] / whole[cut, span]) if whole[cut, span] > 0 else 0.0

        return GirderShare(
            factor=ratio(0, self.deck),
            moment=float(peaks[0]),
            position=int(self.position[0, span, girder]),
            lanes=ratio(0, self.lane),
            shear_factor=ratio(end, self.deck),
            shear=float(peaks[end]),
            shear_lanes=ratio(end, self.lane),
        )


def distribution(cuts: Cuts, uncracked: CutPeaks, cracked: CutPeaks) -> tuple[Distribution, ...]:
    """For each girder of every span that wheels load, and that the traffic makes sag."""
    sagging = np.minimum(uncracked.deck[0], cracked.deck[0]) > 0
    return tuple(
        Distribution(
            span + 1,
            name,
            uncracked.share(span, girder),
            cracked.share(span, girder),
            cuts.members(span, girder),
        )
        for span in np.flatnonzero(uncracked.loaded & sagging).tolist()
        for girder, name in enumerate(cuts.girders)
    )
