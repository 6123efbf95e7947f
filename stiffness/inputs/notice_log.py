"""Collecting the places at which each notice applies, over many sections or traffic positions."""

from collections.abc import Iterator

import numpy as np

from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.notices import Notice, with_ratio

_RATIO_DECIMALS = 4
"""Places whose ratios agree to this many decimals keep their order, so that round-off ranks none."""


class NoticeLog:
    """Notices in the order in which they were first found, each with its places.

    A place is the number of a station or of a member. It keeps the largest ratio that was found there.
    """

    def __init__(self) -> None:
        self._found: dict[Notice, tuple[Indices, Array]] = {}
        """For each notice, its distinct places and their ratios. A ratio is NaN where none was given."""

    def add(self, notice: Notice, places: Indices, ratios: Array | None = None) -> None:
        """Record that a notice applies at some places. With no places, nothing is recorded.

        Args:
            notice: The notice, whose text names neither a place nor a size.
            places: The numbers of the places, in which one may come many times.
            ratios: The value at each place, divided by its limit; None if the notice has no such measure.
        """
        if not len(places):
            return
        if ratios is None:
            ratios = np.full(len(places), np.nan)
        if notice in self._found:
            earlier_places, earlier_ratios = self._found[notice]
            places = np.concatenate([earlier_places, places])
            ratios = np.concatenate([earlier_ratios, ratios])
        distinct, position = np.unique(places, return_inverse=True)
        largest = np.full(len(distinct), np.nan)
        np.fmax.at(largest, position, ratios)
        self._found[notice] = distinct, largest

    def add_exceeded(self, notice: Notice, places: Indices, ratios: Array) -> None:
        """Record a notice at those of the `places` whose ratio to the limit is over 1."""
        exceeded = ratios > 1
        self.add(notice, places[exceeded], ratios[exceeded])

    def extend(self, other: "NoticeLog", owners: Indices | None = None) -> None:
        """Take in another log. `owners` renumbers its places, as from stations to their members."""
        for notice, places, ratios in other.entries():
            self.add(notice, places if owners is None else owners[places], ratios)

    def entries(self) -> Iterator[tuple[Notice, Indices, Array]]:
        """Each notice as it was added, with its distinct places and their ratios, as `add` takes them."""
        for notice, (places, ratios) in self._found.items():
            yield notice, places, ratios

    def sized(self) -> Iterator[tuple[Notice, Indices]]:
        """Each notice with its largest ratio in its text, and with its places, worst first."""
        for notice, places, ratios in self.entries():
            largest = None if np.isnan(ratios).all() else float(np.nanmax(ratios))
            rounded = np.round(np.nan_to_num(ratios), _RATIO_DECIMALS)
            order = np.argsort(-rounded, kind="stable")
            yield with_ratio(notice, largest), places[order]
