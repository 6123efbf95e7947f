"""The peaks that a load model gives at the girders' cuts, for its distribution factors."""

import numpy as np

from frames.analysis.traffic.placement_numbers import PlacementNumbers
from frames.elements.elements import MOMENT
from frames.traffic.distribution_factors import CutPeaks
from frames.traffic.girder_cuts import CUTS, GirderCuts
from frames.traffic.influence.surfaces import SIGNS, Influence
from frames.traffic.search.worst_placement import PlacementSearch


def placed_cut_peaks(
    cuts: GirderCuts,
    influence: Influence,
    all_lanes: PlacementSearch,
    one_lane: PlacementSearch | None,
    numbers: PlacementNumbers,
) -> CutPeaks:
    """Place the load model for each girder at each cut, and for all girders together.

    Args:
        cuts: The cuts through the girders.
        influence: The grillage's influence surfaces.
        all_lanes: Places the whole load model.
        one_lane: Places its first lane alone; None on a floor, which has no spans.
        numbers: Lists the girders' placements as positions.
    """
    shape = len(CUTS), cuts.spans, len(cuts.girders)
    girder, position = np.zeros(shape), np.zeros(shape, dtype=np.intp)
    deck, lane = np.zeros((2, len(CUTS), cuts.spans))
    loaded = np.zeros(cuts.spans, dtype=bool)
    for cut, span in np.ndindex(deck.shape):
        assert one_lane is not None
        effect, _, sign = CUTS[cut]
        side = SIGNS.index(sign)
        elements, positions = cuts.element[cut, span], cuts.position[cut, span]
        each_girder = influence.at_sections(effect, elements, positions)
        whole_width = influence.at_sections(effect, elements.reshape(1, -1), positions.reshape(1, -1))
        for_girders = all_lanes.extremes(influence, [each_girder])[side]
        for_deck = all_lanes.extremes(influence, [whole_width])[side]
        for_one_lane = one_lane.extremes(influence, [whole_width])[side]
        # A gauge adds up both sections of a cut, whose mean is wanted.
        girder[cut, span] = sign * for_girders.values[0] / 2
        deck[cut, span] = sign * for_deck.values[0, 0] / 2
        lane[cut, span] = sign * for_one_lane.values[0, 0] / 2
        position[cut, span] = numbers.of(for_girders.placements)
        if effect == MOMENT:
            _, wheels, _ = for_deck.placements.wheels(all_lanes.groups)
            loaded[span] = cuts.loaded_spans(wheels)[span]
    return CutPeaks(girder, position, deck, lane, loaded)
