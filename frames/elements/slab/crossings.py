"""Which slab strips cross which, and the moment tensor that they carry together."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from frames.elements.elements import AXIAL, MOMENT, TORQUE, Elements
from frames.elements.slab.joints import Meetings, sine_between
from frames.elements.tendons import Prestress
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.response import tensors
from stiffness.sections.section import AnySection, Section


@dataclass(frozen=True, eq=False)
class Crossings:
    """The ends of all elements are numbered in one row: first ends, then second ends."""

    elements: Elements
    width: Array
    """Of each element, if it is a slab strip; else zero."""
    direction: Array
    """(2, elements), in plan."""
    mean: csr_array
    """(ends, ends): takes a force at the ends to its mean, per unit width, in the strips that cross there."""
    sawtooth: Array
    """At each end: what to add to the strip's moment for a unit of twisting moment, to leave the slab's."""
    from_tendons: Array | float = 0.0
    """(2, 2, elements): the moment and the axial force that tendons put on the concrete, at both ends."""

    @classmethod
    def of(cls, elements: Elements) -> "Crossings | None":
        """None where there is no slab."""
        widths = [strip_width(zone.section) for zone in elements.zones]
        if not any(widths):
            return None
        width = np.array(widths)[elements.zone[elements.middle]]
        first, second = elements.coordinates[elements.nodes.T, :2]
        direction = (second - first).T / np.maximum(np.hypot(*(second - first).T), 1e-12)
        meetings = Meetings.of(elements, width, direction)
        return cls(elements, width, direction, meetings.mean(), meetings.sawtooth())

    def with_prestress(self, prestress: Prestress) -> "Crossings":
        """The same, where `forces_across` are those on the concrete."""
        on_concrete = np.array([prestress.layout.primary_moment, -prestress.force])
        return replace(self, from_tendons=on_concrete[:, self.elements.stations.ends])

    @cached_property
    def stations(self) -> Indices:
        """Those of slab strips."""
        return np.flatnonzero(self.elements.stations.spread(self.width))

    @cached_property
    def crossed(self) -> Mask:
        """The strips that other strips cross."""
        return np.asarray((np.diff(self.mean.indptr).reshape(2, -1) > 0).any(axis=0))

    @cached_property
    def pairs(self) -> tuple[Indices, Indices, Array]:
        """Each end, the element that crosses there, and that element's share."""
        entries = self.mean.tocoo()
        other = (entries.col % len(self.width)).astype(np.intp)
        return entries.row.astype(np.intp), other, entries.data * self.width[other]

    @cached_property
    def cosine(self) -> Array:
        """At each station, of the angle from the strip to those that cross it; zero where none do."""
        end, other, share = self.pairs
        own, crossing = self.direction[:, end % len(self.width)], self.direction[:, other]
        cosine = np.sum(own * crossing, axis=0) * np.sign(sine_between(own, crossing))
        at_ends = np.bincount(end, share * cosine, 2 * len(self.width)).astype(float)
        return self.elements.stations.interpolate(at_ends.reshape(2, -1))

    def across(self, at_ends: Array) -> Array:
        """For (..., 2, elements) forces at the ends, the crossing strips' there, per unit width."""
        flat = at_ends.reshape(-1, 2 * len(self.width))
        return np.asarray((self.mean @ flat.T).T.reshape(at_ends.shape))

    def forces_across(self, forces: Array) -> Array:
        """(2, stations): the crossing strips' moment and axial force per unit width, linear between nodes."""
        stations = self.elements.stations
        own = np.array([forces[MOMENT, stations.ends], forces[AXIAL, stations.ends]])
        at_ends = self.across(own + self.from_tendons)
        return np.array([stations.interpolate(one) for one in at_ends])

    def moments(self, forces: Array, across: Array, stations: Indices) -> Array:
        """(3, stations): the slab's moments per unit width, in the strip's axes.

        Args:
            forces: At `stations`.
            across: The crossing strips' moment per unit width there.
            stations: Of slab strips.
        """
        width = self.width[self.elements.stations.element[stations]]
        moment, twist = forces[MOMENT] / width, forces[TORQUE] / width
        if self._sawteeth is not None:
            own, crossing = self._sawteeth.take(stations, axis=1)
            moment, across = moment + own * twist, across + crossing * twist
        if not self._skew:
            return np.array([moment, across, twist])
        # The tensor is symmetric, so this strip's forces tell what the crossing ones carry along it.
        cosine = self.cosine[stations]
        sine = np.sqrt(1 - cosine**2)
        along = moment * cosine + twist * sine
        square = (across - along * cosine) / sine
        return np.array(
            [moment + along * cosine, square * sine, (twist + along * sine + square * cosine) / 2]
        )

    def strip_moments(self, forces: Array, stations: Indices) -> Array:
        """`moments` at some stations, from the `forces` at all."""
        return self.moments(forces[:, stations], self.forces_across(forces)[0, stations], stations)

    def in_plan(self, tensor: Array, stations: Indices) -> Array:
        """A tensor in the strips' axes, turned to x and y."""
        cos, sin = self.direction[:, self.elements.stations.element[stations]]
        return tensors.transformed(
            tensors.transformation(np.array([cos, -sin]), np.array([sin, cos])), tensor
        )

    def bars(self, stations: Indices) -> tuple[Array, Array]:
        """Unit vectors, in the strip's axes, along its own bars and along the other set.

        The bars follow the strips, unless the elements state their directions.
        """
        if self.elements.bars is None:
            cosine = self.cosine[stations]
            along = np.array([np.ones(len(stations)), np.zeros(len(stations))])
            return along, np.array([cosine, np.sqrt(1 - cosine**2)])
        element = self.elements.stations.element[stations]
        direction = self.direction[:, element]
        own, other = (
            np.array([np.sum(direction * bars, axis=0), sine_between(direction, bars)])
            for bars in self.elements.bars[:, :, element]
        )
        return own, other

    def to_bars(self, stations: Indices) -> Array | None:
        """As in `PlateFace`."""
        own, other = self.bars(stations)
        if max(np.abs(own[1]).max(), np.abs(other[0]).max()) < 1e-9:
            return None
        area = sine_between(own, other)
        return tensors.transformation(
            np.array([other[1], -other[0]]) / area, np.array([-own[1], own[0]]) / area
        )

    @cached_property
    def _sawteeth(self) -> Array | None:
        """(2, stations): `sawtooth` for this strip, and for those that cross it, whose twist is opposite."""
        if not self.sawtooth.any():
            return None
        own = self.sawtooth.reshape(2, -1)
        return np.array(
            [self.elements.stations.interpolate(one) for one in (own, -self.across(own * self.width))]
        )

    @cached_property
    def _skew(self) -> bool:
        return bool(np.abs(self.cosine).max() > 1e-9)


def strip_width(section: AnySection) -> float:
    """Zero for a section that is no strip of a slab."""
    if isinstance(section, Section) and section.shape.kind == "slab":
        return section.shape.area / section.shape.height
    return 0.0
