"""The elements whose stiffness the loop changes, whether divided from a model or found in a live one."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from frames.elements.arcs import Curves
from frames.elements.stations import Quadrature
from frames.elements.tendons import PlacedTendons
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.sections.cracks import Crack
from stiffness.sections.section import AnySection

MOMENT, TORQUE, SHEAR, AXIAL = range(4)
"""The rows of the forces at the stations. The first two also number strains and stiffnesses."""


@dataclass(frozen=True)
class Zone:
    """What stations must share to share their laws."""

    section: AnySection
    surveyed: tuple[Crack, ...] = ()


@dataclass(frozen=True, eq=False, kw_only=True)
class Elements:
    """Elements in order along their members. Each is a prism until it cracks.

    An element has three basic forces, its two end moments and its torque. They do work on three
    deformations: the end rotations from the chord, and the twist.
    """

    node_names: tuple[str, ...]
    """The first nodes are the named ones; the others lie inside members."""
    coordinates: Array
    """(nodes, 2) or (nodes, 3)."""
    supported: Indices
    member_names: tuple[str, ...]
    nodes: Indices
    """(elements, 2)."""
    member: Indices
    start: Array
    """Distance from the member's first node."""
    stations: Quadrature
    zones: tuple[Zone, ...]
    zone: Indices
    """Of each station."""
    shown: Mask
    """The stations that results list."""
    axial: Array
    """The given axial force; a live model reports its own."""
    scale: Array | None = None
    """(2, elements): factors on the laws' EI and GJ."""
    uniform: Mask | None = None
    """The elements that can only be given one EI. They take the one that stores the same energy."""
    pinned: Mask | None = None
    """Which of the `supported` nodes are known to turn freely."""
    bars: Array | None = None
    """(2, 2, elements): for a generated slab, unit vectors along each strip's own bars and the other set."""
    curves: Curves | None = None
    """Where some members are arcs. `start` and `station_x` then run along the arcs."""
    shear_flexibility: Array | None = None
    """1/GAs of elements whose solver gives them shear deformation."""
    tendons: PlacedTendons | None = None

    @property
    def length(self) -> Array:
        return self.stations.length

    @cached_property
    def run(self) -> Array:
        """How much of its member's length each stands for."""
        return self.length if self.curves is None else self.length / self.curves.stretch

    def on_arcs(self, forces: Array) -> Array:
        """The `forces` at the stations as results give them: in an arc, about its own tangent and radius."""
        if self.curves is None:
            return forces
        turned = forces.copy()
        turned[:SHEAR] = self.curves.on_arc(self.stations.element, self.station_x, *forces[:AXIAL])
        return turned

    @cached_property
    def direction(self) -> Array:
        """(elements, 2) or (elements, 3): the unit vector from the first node to the second."""
        first, second = self.coordinates[self.nodes.T]
        return np.asarray((second - first) / np.linalg.norm(second - first, axis=1, keepdims=True))

    @cached_property
    def station_member(self) -> Indices:
        return self.member[self.stations.element]

    @cached_property
    def station_x(self) -> Array:
        """Distance from the member's first node."""
        return self.stations.spread(self.start) + self.stations.spread(self.run) * self.stations.position

    @cached_property
    def middle(self) -> Indices:
        """A station inside each element."""
        return np.asarray(self.stations.ends.sum(axis=0) // 2)

    def members_of(self, stations: Indices) -> Indices:
        """The members that hold some stations."""
        return np.unique(self.station_member[stations])

    def basic_forces(self, forces: Array) -> Array:
        """(3, elements), from the forces at the stations."""
        first, last = self.stations.ends
        return np.array([forces[MOMENT, first], forces[MOMENT, last], forces[TORQUE, first]])

    def station_forces(self, basic: Array) -> Array:
        """(3, stations): the moment, torque and shear that (3, elements) basic forces alone cause."""
        stations = self.stations
        shear = (basic[1] - basic[0]) / self.length
        return np.array([stations.interpolate(basic[:2]), stations.spread(basic[2]), stations.spread(shear)])

    def deflections(self, moment: Array, curvature: Array, displacements: Array) -> Array:
        """`uz` at the stations, from their moment and curvature and the (nodes, 3) `displacements`."""
        stations = self.stations
        chord = stations.interpolate(displacements[self.nodes.T, 0])
        sag = stations.deflection(curvature)
        if self.shear_flexibility is not None:
            span_moment = moment - stations.interpolate(moment[stations.ends])
            sag -= stations.spread(self.shear_flexibility) * span_moment
        return np.asarray(chord + sag)

    def deformations(self, strains: Array) -> Array:
        """(3, elements), from (2, stations) curvature and twist per unit length."""
        rotations = self.stations.end_integrals(strains[MOMENT])
        return np.vstack([rotations, self.stations.integral(strains[TORQUE])])
