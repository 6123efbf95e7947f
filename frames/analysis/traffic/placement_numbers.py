"""Giving each placement of a load model a number among the traffic's positions."""

from collections.abc import Sequence

import numpy as np

from frames.analysis.traffic.envelope_builder import EnvelopeBuilder
from frames.model.load_groups import LoadGroup
from frames.traffic.placements import Placements
from stiffness.inputs.arrays import Indices


class PlacementNumbers:
    """Lists placements as positions. Those with the same loads at the same places share one position."""

    def __init__(self, groups: Sequence[LoadGroup], builder: EnvelopeBuilder) -> None:
        self._groups, self._builder = groups, builder
        self._numbers: dict[bytes, int] = {}

    def of(self, placements: Placements) -> Indices:
        """The position of each placement. One without any load is position 0, the permanent load alone."""
        distinct, inverse = placements.distinct()
        numbers = np.zeros(len(distinct), dtype=np.intp)
        loaded = np.flatnonzero(distinct.group >= 0)
        with_load = distinct.part(loaded)
        keys, descriptions = with_load.keys(self._groups), with_load.described(self._groups)
        for row, key, (label, x) in zip(loaded.tolist(), keys, descriptions, strict=True):
            if key not in self._numbers:
                self._numbers[key] = self._builder.new_position(label, x)
            numbers[row] = self._numbers[key]
        return np.asarray(numbers[inverse])
