"""The statics of the beams that have been given a section, and the loads that impose deformations on them.

An element's four basic forces are its two sagging end moments, its torque and its tension.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from adapters.live.span_loads import ElementLoads
from frames.elements.stations import ranges
from frames.solvers.errors import SolverError
from frames.solvers.live import Forces
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import InputError
from stiffness.inputs.units import Units

_MAX_SLOPE_DEGREES = 15.0
"""The steepest element that counts as a beam. This is enough for a ramp."""
_MAX_ROLL_DEGREES = 3.0
"""The most that a section may be turned about its element's axis. This is enough for a deck's crossfall."""
_MIN_GJ_OVER_EI = 1e-12
"""Some elements invert their GJ, so it is kept above zero."""

LOCAL_Y, LOCAL_Z = 1, 2
"""The indices of an element's two transverse axes."""
END_MOMENTS = [4, 5, 10, 11]
"""Where the bending moments are among an element's 12 end forces."""

RELEASES = {
    "start": (1, 0, 0, 0),
    "end": (0, 1, 0, 0),
    "shear": (1, -1, 0, 0),
    "torque": (0, 0, 1, 0),
    "axial": (0, 0, 0, 1),
}
"""What each release keeps at zero, as factors on the two end moments, the torque and the axial force."""


@dataclass(frozen=True, eq=False, kw_only=True)
class MappedBeam:
    """One mapped element, in the user's units and axes."""

    name: str
    nodes: tuple[int, int]
    """The rows of its two nodes among the model's nodes."""
    length: float
    """The flexible length, between any joint offsets."""
    axes: Array
    """(3, 3): the local x, y and z axes, as rows."""
    vertical_axis: int
    """The local axis that is vertical: `LOCAL_Y` or `LOCAL_Z`."""
    up_sign: float
    """1 if the vertical axis points up, -1 if it points down."""
    moduli: tuple[float, float, float]
    """E, G and E again: the modulus that multiplies each of the `properties`."""
    properties: tuple[float, float, float]
    """I in vertical bending, J and A."""
    offsets: Array
    """(2, 3): the vector from each node to that end of the flexible length."""
    shear_flexibility: float = 0.0
    """1/GAs for vertical shear; 0 in an element that has no shear deformation."""
    releases: tuple[str, ...] = ()
    """The forces that the element does not carry, as keys of `RELEASES`."""

    @property
    def property_names(self) -> tuple[str, str, str]:
        """The names that OpenSees and Pynite give to the `properties`."""
        return "Iy" if self.vertical_axis == LOCAL_Z else "Iz", "J", "A"


def find_vertical_axis(axes: Array, up: Array, place: str, cure: str) -> tuple[int, float]:
    """Which local axis of a level element is vertical, and 1 or -1 as it points up or down.

    Args:
        axes: (3, 3): the element's local axes, as rows.
        up: The model's vertical, as a unit vector.
        place: The element's name in an error.
        cure: What the user should do about a rolled section.

    Raises:
        InputError: The element slopes, or its section is rolled.
    """
    along, y, z = axes @ up
    slope = math.degrees(math.asin(min(abs(along), 1)))
    if not slope <= _MAX_SLOPE_DEGREES:
        raise InputError(
            f'it is {slope:.0f} degrees from level with up="{"xyz"[up.argmax()]}", so it is a column or a '
            "brace; leave it out of the mapping, or check `up`",
            place,
        )
    roll = math.degrees(math.atan2(min(abs(y), abs(z)), max(abs(y), abs(z))))
    if not (roll <= _MAX_ROLL_DEGREES and math.hypot(y, z) > 0.5):
        raise InputError(
            f"its section is rolled by {roll:.0f} degrees; its local y or z axis must be vertical: {cure}",
            place,
        )
    return (LOCAL_Z, math.copysign(1, z)) if abs(z) > abs(y) else (LOCAL_Y, math.copysign(1, y))


class MappedBeams:
    """All the mapped elements of a model, as arrays with a row for each.

    End forces are (elements, 12). They act on the element, in its local axes and the user's units.
    """

    def __init__(self, beams: Sequence[MappedBeam], units: Units) -> None:
        self.each = tuple(beams)
        self._metre, self._newton = units.si(length=1), units.si(force=1)
        self.nodes: Indices = np.array([beam.nodes for beam in beams])
        self.lengths = np.array([beam.length for beam in beams])
        self.offsets = np.array([beam.offsets for beam in beams])
        self.shear_flexibility = np.array([beam.shear_flexibility for beam in beams])
        self._axes = np.array([beam.axes for beam in beams])
        self._vertical_axis = np.array([beam.vertical_axis for beam in beams])
        self._up_sign = np.array([beam.up_sign for beam in beams])
        self._moduli = np.array([beam.moduli for beam in beams])
        self._properties_to_stiffness = self._moduli * self._newton * self._metre ** np.array([2, 2, 0])
        self.stiffness: Array = self.own_properties() * self._properties_to_stiffness
        """(elements, 3): the EI, GJ and EA that the user gave them, in SI."""
        self._basic_to_end_forces = np.array([_basic_to_end_forces(beam) for beam in beams])
        projections = {key: _release_projection(key) for key in {beam.releases for beam in beams}}
        self._released = np.array([projections[beam.releases] for beam in beams])

    def own_properties(self) -> Array:
        """(elements, 3): the I, J and A that the user gave the elements."""
        return np.array([beam.properties for beam in self.each])

    def properties(self, stiffness: Array) -> Array:
        """I, J and A in the user's units, for (elements, 3) values of EI, GJ and EA in SI."""
        well_formed = np.shape(stiffness) == self.stiffness.shape and np.isfinite(stiffness).all()
        if not (well_formed and (stiffness >= 0).all() and stiffness[:, [0, 2]].all()):
            raise SolverError("EI must be positive and GJ not negative, one of each for each element")
        least = _MIN_GJ_OVER_EI * stiffness[:, :1] * [0, 1, 0]
        return np.asarray(np.maximum(stiffness, least) / self._properties_to_stiffness)

    def imposing_forces(self, properties: Array, imposed: Array) -> Array:
        """The end forces that would give each element the (elements, 4) `imposed` deformations, in SI.

        Put on the nodes as loads, they impose those deformations. They are then no force of the element's,
        and must be taken off the end forces that the solver reports.
        """
        # L/EI, L/GJ, L/EA and 1/(GAs L).
        bending, torsion, axial = self.lengths / (self._moduli * properties).T
        shear = self.shear_flexibility / self.lengths
        # Each basic force is scaled to a flexibility of about 1, so that releases can be projected out.
        scale = np.sqrt(np.column_stack([bending, bending, torsion, axial]))
        flexibility = np.tile(np.eye(4), (len(scale), 1, 1))
        flexibility[:, 0, 0] = flexibility[:, 1, 1] = 1 / 3 + shear / bending
        flexibility[:, 0, 1] = flexibility[:, 1, 0] = 1 / 6 - shear / bending
        deformations = imposed / [1, 1, 1, self._metre] / scale

        unreleased = np.eye(4) - self._released
        condensed = unreleased @ flexibility @ unreleased + self._released
        scaled_forces = np.linalg.solve(condensed, unreleased @ deformations[..., None])
        basic_forces = scaled_forces / scale[..., None]
        return np.asarray((self._basic_to_end_forces @ basic_forces)[..., 0])

    def at_nodes(self, end_forces: Array, node_count: int) -> Array:
        """(nodes, 6): the end forces, added up at the model's nodes and in its global axes."""
        in_global_axes = (end_forces.reshape(-1, 4, 3) @ self._axes).reshape(-1, 2, 6)
        in_global_axes[..., 3:] += np.cross(self.offsets, in_global_axes[..., :3])
        total = np.zeros((node_count, 6))
        np.add.at(total, self.nodes, in_global_axes)
        return total

    def forces(self, end_forces: Array, loads: ElementLoads, elements: Indices, positions: Array) -> Forces:
        """The internal forces at some stations, in SI.

        Args:
            end_forces: The end forces of every element.
            loads: The span loads, with each element given by its row.
            elements: The row of each station's element.
            positions: The place of each station, from 0 to 1 along its element.
        """
        moment, shear = self._bending(self._vertical_axis, end_forces, loads, elements, positions)
        torque, axial = -end_forces[elements, 3], -end_forces[elements, 0]

        load, station = _load_station_pairs(loads.element, elements, len(end_forces))
        paired_loads, paired_positions = loads.select(load), positions[station, None]
        force_before, moment_before = paired_loads.resultant_before(paired_positions)
        np.subtract.at(axial, station, force_before[:, 0, 0])
        np.subtract.at(torque, station, moment_before[:, 0, 0])

        sign = self._up_sign[elements]
        newton_metre = self._newton * self._metre
        return Forces(
            moment=sign * moment * newton_metre,
            torque=torque * newton_metre,
            shear=sign * shear * self._newton,
            axial=axial * self._newton,
        )

    def sideways_moments(
        self, end_forces: Array, loads: ElementLoads, elements: Indices, positions: Array
    ) -> Array:
        """The moments about the sections' vertical axes, N m. The arguments are those of `forces`."""
        level_axis = np.where(self._vertical_axis == LOCAL_Z, LOCAL_Y, LOCAL_Z)
        moment, _ = self._bending(level_axis, end_forces, loads, elements, positions)
        return moment * self._newton * self._metre

    def _bending(
        self, axis: Indices, end_forces: Array, loads: ElementLoads, elements: Indices, positions: Array
    ) -> tuple[Array, Array]:
        """The moment and the shear that bend each element along its local `axis`, in the user's units."""
        moments_along_z = [end_forces[:, 4], -end_forces[:, 10]]
        moments_along_y = [-end_forces[:, 5], end_forces[:, 11]]
        start_moment, end_moment = np.where(axis == LOCAL_Z, moments_along_z, moments_along_y)
        moment_change = end_moment - start_moment
        moment = start_moment[elements] + moment_change[elements] * positions
        shear = (moment_change / self.lengths)[elements]

        load, station = _load_station_pairs(loads.element, elements, len(end_forces))
        paired_loads = loads.select(load)
        along_axis = np.arange(len(load)), 0, axis[paired_loads.element]
        span_moment, span_shear = paired_loads.simple_span(positions[station, None])
        np.add.at(moment, station, span_moment[along_axis])
        np.add.at(shear, station, span_shear[along_axis])
        return moment, shear


def _load_station_pairs(
    load_elements: Indices, station_elements: Indices, element_count: int
) -> tuple[Indices, Indices]:
    """The index of the load, and of the station, in every pair of them that shares an element."""
    stations_by_element = np.argsort(station_elements, kind="stable")
    station_counts = np.bincount(station_elements, minlength=element_count)
    first_station = np.cumsum(station_counts) - station_counts
    load, station_in_element = ranges(station_counts[load_elements])
    return load, stations_by_element[first_station[load_elements[load]] + station_in_element]


def _basic_to_end_forces(beam: MappedBeam) -> Array:
    """(12, 4): the end forces of a unit sagging moment at either end, a unit torque and a unit tension."""
    matrix = np.zeros((12, 4))
    shear = beam.up_sign * np.array([-1, 1]) / beam.length
    matrix[beam.vertical_axis, :2] = shear
    matrix[beam.vertical_axis + 6, :2] = -shear
    moment_dof, sagging = (4, beam.up_sign) if beam.vertical_axis == LOCAL_Z else (5, -beam.up_sign)
    matrix[moment_dof, 0] = sagging
    matrix[moment_dof + 6, 1] = -sagging
    matrix[[3, 9], 2] = -1, 1
    matrix[[0, 6], 3] = -1, 1
    return matrix


def _release_projection(releases: tuple[str, ...]) -> Array:
    """(4, 4): the projection on the basic forces that the releases forbid."""
    rows = np.array([(0, 0, 0, 0), *(RELEASES[name] for name in releases)], dtype=float)
    return np.asarray(np.linalg.pinv(rows) @ rows)
