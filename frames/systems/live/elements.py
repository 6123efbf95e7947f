"""The elements of a live model, and their stations."""

import numpy as np

from frames.elements.elements import Elements, Zone
from frames.elements.stations import Quadrature
from frames.solvers.live import LiveLayout
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.errors import InputError
from stiffness.sections.section import Section

_PER_DEPTH, _MOST_INTERVALS = 12, 256
_SAME_PLACE = 1e-6
"""As a share of an element's length."""


def intervals(layout: LiveLayout, elements: Indices, lengths: Array) -> Indices:
    """How many intervals each of some `lengths` in m gets, in its element. Each is a multiple of four."""
    depths = [one.shape.height if isinstance(one, Section) else np.inf for one in layout.sections]
    wanted = _PER_DEPTH * lengths / np.array(depths)[elements]
    return np.asarray(4 * np.clip(np.ceil(wanted / 4 - 1e-6), 1, _MOST_INTERVALS / 4), dtype=np.intp)


def stations_between(layout: LiveLayout, loaded: Indices, breaks: Array) -> Quadrature:
    """With a station on either side of every break: a position along one of the `loaded` elements."""
    count = len(layout.lengths)
    inside = (breaks > _SAME_PLACE) & (breaks < 1 - _SAME_PLACE)
    element = np.concatenate([np.arange(count), loaded[inside]])
    start = np.concatenate([np.zeros(count), breaks[inside]])
    order = np.lexsort((start, element))
    element, start = element[order], start[order]
    distinct = (start == 0) | (np.diff(start, prepend=0) > _SAME_PLACE)
    element, start = element[distinct], start[distinct]
    following = np.roll(start, -1)
    end = np.where(following == 0, 1.0, following)
    counts = intervals(layout, element, (end - start) * layout.lengths[element])
    return Quadrature.of_pieces(element, np.column_stack([start, end]), counts, layout.lengths)


def offset_ends(layout: LiveLayout) -> tuple[Indices, Indices, Array]:
    """The ends that lie off their nodes: each one's element, which end it is, and its (3,) offset in m."""
    offsets = np.zeros((len(layout.lengths), 2, 3)) if layout.offsets is None else layout.offsets
    element, end = np.nonzero(offsets.any(axis=2))
    return element, end, offsets[element, end]


def live_elements(layout: LiveLayout, stations: Quadrature, uniform: Mask | None = None) -> Elements:
    """Each is a member of its own. An end with a joint offset gets a node, after those of the layout."""
    distinct = {id(section): section for section in layout.sections}
    zones: dict[Zone, int] = {}
    numbers = {key: zones.setdefault(Zone(section), len(zones)) for key, section in distinct.items()}
    zone = np.array([numbers[id(section)] for section in layout.sections], dtype=np.intp)

    element, end, offset = offset_ends(layout)
    nodes = layout.elements.copy()
    flexible_ends = layout.coordinates[nodes[element, end]] + offset
    nodes[element, end] = len(layout.coordinates) + np.arange(len(element))
    count = len(zone)
    return Elements(
        node_names=layout.node_names,
        coordinates=np.vstack([layout.coordinates, flexible_ends]),
        supported=np.flatnonzero(layout.supported),
        pinned=None if layout.pinned is None else layout.pinned[layout.supported],
        member_names=layout.element_names,
        nodes=nodes,
        member=np.arange(count),
        start=np.zeros(count),
        stations=stations,
        zones=tuple(zones),
        zone=zone[stations.element],
        shown=np.ones(len(stations), dtype=bool),
        axial=np.zeros(count),
        scale=_scale(layout, tuple(zones), zone) if layout.scale else None,
        uniform=uniform,
        shear_flexibility=layout.shear_flexibility,
    )


def _scale(layout: LiveLayout, zones: tuple[Zone, ...], zone: Indices) -> Array:
    # The user's own values are short-term ones, so a section's creep must still lower them.
    sections = [one.section for one in zones]
    fresh = [section.with_creep(0) if isinstance(section, Section) else section for section in sections]
    uncracked = np.array([(section.EI_uncracked, section.GJ_uncracked) for section in fresh])[zone]
    if not uncracked.all():
        raise InputError("a section with GJ = 0 gives no ratio to scale by; attach with scale=False")
    return np.asarray(np.array([layout.EI, layout.GJ]) / uncracked.T)
