"""Means across a slab's strips, over three thicknesses. docs/theory/slabs.md gives the reasons.

At a column's corner or a wall's end a plate's moment has no limit, so one strip's value follows the mesh.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from frames.checks.spans.framing_plan import Framing
from frames.checks.strip_neighbours import Neighbours, StationGrid, station_neighbours
from frames.elements.elements import Elements
from frames.elements.slab.crossings import strip_width
from frames.results.state import State, arrays, station_owners
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.sections.reinforcement import SmearedBar
from stiffness.sections.section import AnySection, Section

MEAN_THICKNESSES = 3
"""The width of a mean, as a multiple of the slab's thickness."""

_LIKE_SECTION_SHARE = 0.03
"""Strips are alike if their thickness, concrete and bars for a unit of width agree within this share."""
_MISSING_SLAB_RATIO = 1.2
"""Slab is missing beside a strip if half of the cells on its two sides is this many times its width."""
_MAKE_UP_SIZE = 8


@dataclass(frozen=True, eq=False)
class SlabMeans:
    """Takes values at all stations to their means across the slab. Beams keep their own values.

    A mean is centred on its station. It stops short at an edge, an opening, a beam, a wall, a column's head,
    and a strip of another thickness or with other bars. A strip as wide as the mean keeps its own value.
    """

    weights: csr_array
    """(stations, stations): the share that each station has in each mean."""

    @classmethod
    def of_state(cls, framing: Framing, state: State) -> "SlabMeans":
        """The means for the stations of a result, which are the same in all its states and envelopes."""
        data = arrays(state)
        owner = station_owners(data.offsets)
        if not any(member.is_strip for member in framing.members.values()):
            return cls(_own_values(len(owner)))
        number = {name: i for i, name in enumerate(framing.nodes)}
        # A live model's columns are not in the framing. They stand here as segments of no length.
        members = [framing.members.get(name) for name in data.member_names]
        nodes = [(number[member.start], number[member.end]) if member else (0, 0) for member in members]
        lengths = np.array([member.length if member else np.inf for member in members])
        grid = StationGrid(
            coordinates=np.array(list(framing.nodes.values())).T,
            supported=np.array([name in framing.supported for name in framing.nodes]),
            nodes=np.array(nodes, dtype=np.intp).T,
            segment=owner,
            position=data.stations.x / lengths[owner],
        )
        sections = [member.section if member else None for member in members]
        return cls(_weights(grid, sections, owner))

    @classmethod
    def of_elements(cls, elements: Elements) -> "SlabMeans":
        """The means for the stations at which the laws are read."""
        grid = StationGrid(
            coordinates=elements.coordinates[:, :2].T,
            supported=np.isin(np.arange(len(elements.coordinates)), elements.supported),
            nodes=elements.nodes.T,
            segment=elements.stations.element,
            position=elements.stations.position,
        )
        return cls(_weights(grid, [zone.section for zone in elements.zones], elements.zone))

    def mean(self, values: Array) -> Array:
        """The means of a quantity that every strip has, such as a moment per unit width."""
        return np.asarray(self.weights @ values)

    def mean_among(self, stations: Indices, values: Array) -> Array:
        """The means at some `stations` of their `values`. The other stations are left out of them."""
        weights = self.weights[stations][:, stations]
        return np.asarray(weights @ values / weights.sum(axis=1))

    def mean_at_cracks(self, values: Array) -> Array:
        """The means of a quantity that is 0 where no crack is open, such as crack width or steel stress.

        Such a zero does not say that the strip carries nothing. So it is left out of the means, and stays 0.
        """
        is_open = values != 0
        open_share = self.mean(is_open.astype(float))
        return np.divide(self.mean(values), open_share, out=np.zeros(len(values)), where=is_open)


def _own_values(count: int) -> csr_array:
    """The weights that leave each of `count` stations its own value."""
    return csr_array((np.ones(count), np.arange(count), np.arange(count + 1)))


def _weights(grid: StationGrid, sections: Sequence[AnySection | None], section_at: Indices) -> csr_array:
    """(stations, stations): the shares in each mean. `section_at` indexes `sections`, by station."""
    distinct = {id(section): section for section in sections}
    number = {key: i for i, key in enumerate(distinct)}
    kind = np.array([number[id(section)] for section in sections])[section_at]
    make_up = np.array([_make_up(section) for section in distinct.values()])
    width = np.array([strip_width(section) if section else 0.0 for section in distinct.values()])[kind]
    mean_width = MEAN_THICKNESSES * make_up[kind, 0]
    is_narrow = width < mean_width
    if not is_narrow.any():
        return _own_values(len(width))

    neighbours = station_neighbours(grid)
    has_slab = _has_slab_between(neighbours, width)
    half_widths = _half_widths(neighbours.gap * has_slab, width)
    own = np.arange(len(width))
    own_part = np.where(is_narrow, np.minimum(half_widths, mean_width / 2).sum(axis=0), 1.0)
    entries = [(own, own, own_part)]
    for first_hand in (0, 1):
        # Walk outwards from every station at once, one strip a step, until the half width is used up.
        centre = reached = np.flatnonzero(is_narrow)
        hand = np.full(len(centre), first_hand)
        remaining = mean_width[centre] / 2 - half_widths[first_hand, centre]
        while len(centre):
            beside = neighbours.station[hand, reached]
            goes_on = (remaining > 0) & has_slab[hand, reached] & ~neighbours.on_wall[beside]
            goes_on &= _are_alike(make_up, kind[centre], kind[beside])
            hand = (hand ^ neighbours.is_reversed[hand, reached])[goes_on]
            centre, reached, remaining = centre[goes_on], beside[goes_on], remaining[goes_on]
            covered = half_widths[:, reached].sum(axis=0)
            entries.append((centre, reached, np.minimum(covered, remaining)))
            remaining = remaining - covered
    rows, columns, parts = (np.concatenate(column) for column in zip(*entries, strict=True))
    shares = parts / np.bincount(rows, parts)[rows]
    return csr_array((shares, (rows, columns)), shape=(len(own), len(own)))


def _has_slab_between(neighbours: Neighbours, width: Array) -> Mask:
    """(2, stations): whether a strip has another beside it, with no opening between them."""
    are_strips = (neighbours.station >= 0) & (width > 0) & (width[neighbours.station] > 0)
    # An opening of one cell has strips all round it, as slab does, but their widths leave it out.
    lacks_slab = neighbours.gap.sum(axis=0) / 2 > _MISSING_SLAB_RATIO * width
    is_wider_cell = neighbours.gap > 2 * _MISSING_SLAB_RATIO * np.minimum(width, width[neighbours.station])
    return np.asarray(are_strips & ~(lacks_slab & lacks_slab[neighbours.station]) & ~is_wider_cell)


def _half_widths(gap: Array, width: Array) -> Array:
    """(2, stations): how far a strip reaches on each side of its line, m.

    That is half of the `gap` to a neighbour. The sides that have none share the rest of its `width`.
    """
    is_last = gap == 0
    rest = np.maximum(width - gap.sum(axis=0) / 2, 0)
    return np.where(is_last, rest / np.maximum(is_last.sum(axis=0), 1), gap / 2)


def _are_alike(make_up: Array, first: Indices, second: Indices) -> Mask:
    """Whether each pair of sections, given by their rows in `make_up`, is the same slab."""
    pairs, pair_number = np.unique(first * len(make_up) + second, return_inverse=True)
    one, other = make_up[pairs // len(make_up)], make_up[pairs % len(make_up)]
    return np.asarray(np.isclose(one, other, rtol=_LIKE_SECTION_SHARE, atol=0).all(axis=1)[pair_number])


def _make_up(section: AnySection | None) -> list[float]:
    """A strip's thickness, its fct, and each face's bars for a unit of width. A beam has zeros."""
    if not isinstance(section, Section) or not (width := strip_width(section)):
        return [0.0] * _MAKE_UP_SIZE
    height = section.shape.height
    make_up = [height, section.concrete.fct]
    for is_upper in (False, True):
        bars = [bar for bar in section.bars if (bar.z > height / 2) == is_upper]
        area = sum(bar.area for bar in bars)
        area_times_depth = sum(bar.area * max(bar.z, height - bar.z) for bar in bars)
        count = sum(width / bar.pitch / len(bars) if isinstance(bar, SmearedBar) else 1 for bar in bars)
        make_up += [area / width, area_times_depth / width, count / width]
    return make_up
