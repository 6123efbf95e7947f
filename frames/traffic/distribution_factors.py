"""How the girders share what traffic adds to each span: moment at its middle, and shear at its ends."""

from dataclasses import dataclass

import numpy as np

from frames.results.traffic import Distribution, GirderShare
from frames.traffic.girder_cuts import MID_SPAN, SPAN_END, SPAN_START, GirderCuts
from stiffness.inputs.arrays import Array, Indices, Mask


@dataclass(frozen=True, eq=False)
class CutPeaks:
    """The most that some positions of the traffic add at the cuts, in N m or N."""

    girder: Array
    """(cuts, spans, girders): the most that is added to each girder."""
    position: Indices
    """(cuts, spans, girders): the position that adds it."""
    deck: Array
    """(cuts, spans): the most that is added to all girders together."""
    lane: Array
    """(cuts, spans): the most that one lane alone adds to all girders together."""
    loaded: Mask
    """(spans,): whether a wheel has stood on each span."""

    @classmethod
    def of_position(cls, added: Array, position: int, lanes: float, loaded: Mask) -> "CutPeaks":
        """The peaks of one position, with this many `lanes`, from what it has `added` to each girder."""
        deck = added.sum(axis=-1)
        return cls(added, np.full(added.shape, position), deck, deck / lanes, loaded)

    def merged(self, other: "CutPeaks") -> "CutPeaks":
        """The peaks of both sets of positions. This one's position wins a tie."""
        worse = other.girder > self.girder + 1e-9 * np.abs(self.girder)
        return CutPeaks(
            girder=np.where(worse, other.girder, self.girder),
            position=np.where(worse, other.position, self.position),
            deck=np.maximum(self.deck, other.deck),
            lane=np.maximum(self.lane, other.lane),
            loaded=self.loaded | other.loaded,
        )

    def share(self, span: int, girder: int) -> GirderShare:
        """One girder's factors in one span. Its shear is for the end of the span where it takes more."""
        peaks = self.girder[:, span, girder]
        worse_end = SPAN_END if peaks[SPAN_END] > (1 + 1e-6) * peaks[SPAN_START] else SPAN_START

        def ratio(cut: int, whole: Array) -> float:
            return float(peaks[cut] / whole[cut, span]) if whole[cut, span] > 0 else 0.0

        return GirderShare(
            factor=ratio(MID_SPAN, self.deck),
            moment=float(peaks[MID_SPAN]),
            position=int(self.position[MID_SPAN, span, girder]),
            lanes=ratio(MID_SPAN, self.lane),
            shear_factor=ratio(worse_end, self.deck),
            shear=float(peaks[worse_end]),
            shear_lanes=ratio(worse_end, self.lane),
        )


def distribution(cuts: GirderCuts, uncracked: CutPeaks, cracked: CutPeaks) -> tuple[Distribution, ...]:
    """The factors of each girder, in every span that wheels load and that the traffic makes sag."""
    sags = np.minimum(uncracked.deck[MID_SPAN], cracked.deck[MID_SPAN]) > 0
    return tuple(
        Distribution(
            span + 1,
            name,
            uncracked.share(span, girder),
            cracked.share(span, girder),
            cuts.members(span, girder),
        )
        for span in np.flatnonzero(uncracked.loaded & sags).tolist()
        for girder, name in enumerate(cuts.girders)
    )
