"""The mapped elements of a frame in space: their statics, and the loads that impose a deformation."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from adapters.live.span_loads import SpanLoads
from frames.elements.stations import ranges
from frames.solvers.errors import SolverError
from frames.solvers.live import Forces
from stiffness.inputs.arrays import Array, Indices
from stiffness.inputs.errors import InputError
from stiffness.inputs.units import Units

_STEEPEST, _MOST_ROLLED = 15.0, 3.0
"""In degrees: enough for a ramp, and for a deck's crossfall."""

RELEASES = {
    "start": (1, 0, 0, 0),
    "end": (0, 1, 0, 0),
    "shear": (1, -1, 0, 0),
    "torque": (0, 0, 1, 0),
    "axial": (0, 0, 0, 1),
}
"""What each release keeps at zero, as factors on the two end moments, the torque and the axial force."""


@dataclass(frozen=True, eq=False, kw_only=True)
class Beam:
    """One mapped element, in the user's units and axes."""

    name: str
    nodes: tuple[int, int]
    """As rows of the model's nodes."""
    length: float
    """The flexible length."""
    axes: Array
    """Its rows are the local x, y and z."""
    axis: int
    """The local axis that is vertical: 1 for y, 2 for z."""
    sign: float
    """1 if that axis points up, -1 if down."""
    moduli: tuple[float, float, float]
    """E, G and E again."""
    properties: tuple[float, float, float]
    """I in vertical bending, J and A."""
    offsets: Array
    """(2, 3): from each node to that end of the flexible length."""
    shear_flexibility: float = 0.0
    releases: tuple[str, ...] = ()

    @property
    def property_names(self) -> tuple[str, str, str]:
        return "Iy" if self.axis == 2 else "Iz", "J", "A"


def vertical_axis(axes: Array, up: Array, place: str, cure: str) -> tuple[int, float]:
    """`Beam.axis` and `Beam.sign`; `InputError`, with the `cure` for a rolled section, unless it is level."""
    along, y, z = axes @ up
    slope = math.degrees(math.asin(min(abs(along), 1)))
    if not slope <= _STEEPEST:
        raise InputError(
            f'it is {slope:.0f} degrees from level with up="{"xyz"[up.argmax()]}", so it is a column or a '
            "brace; leave it out of the mapping, or check `up`",
            place,
        )
    roll = math.degrees(math.atan2(min(abs(y), abs(z)), max(abs(y), abs(z))))
    if not (roll <= _MOST_ROLLED and math.hypot(y, z) > 0.5):
        raise InputError(
            f"its section is rolled by {roll:.0f} degrees; its local y or z axis must be vertical: {cure}",
            place,
        )
    return (2, math.copysign(1, z)) if abs(z) > abs(y) else (1, math.copysign(1, y))


class Beams:
    """End forces are (elements, 12): on the element, in its axes and the user's units."""

    def __init__(self, beams: Sequence[Beam], units: Units) -> None:
        self.each = tuple(beams)
        self._metre, self._newton = units.si(length=1), units.si(force=1)
        self.nodes: Indices = np.array([beam.nodes for beam in beams])
        self.lengths = np.array([beam.length for beam in beams])
        self.offsets = np.array([beam.offsets for beam in beams])
        self.shear_flexibility = np.array([beam.shear_flexibility for beam in beams])
        self._axes = np.array([beam.axes for beam in beams])
        self._axis = np.array([beam.axis for beam in beams])
        self._sign = np.array([beam.sign for beam in beams])
        self._moduli = np.array([beam.moduli for beam in beams])
        self._to_si = self._moduli * self._newton * self._metre ** np.array([2, 2, 0])
        self.stiffness: Array = np.array([beam.properties for beam in beams]) * self._to_si
        """(elements, 3): their own EI, GJ and EA, in SI."""
        self._statics = np.array([_statics(beam) for beam in beams])
        released = {key: _released(key) for key in {beam.releases for beam in beams}}
        self._released = np.array([released[beam.releases] for beam in beams])

    def properties(self, stiffness: Array) -> Array:
        """I, J and A for (elements, 3) values of EI, GJ and EA in SI."""
        valid = np.shape(stiffness) == self.stiffness.shape and np.isfinite(stiffness).all()
        if not (valid and (stiffness >= 0).all() and stiffness[:, ::2].all()):
            raise SolverError("EI must be positive and GJ not negative, one of each for each element")
        # Some elements invert their GJ.
        floor = 1e-12 * stiffness[:, :1] * [0, 1, 0]
        return np.asarray(np.maximum(stiffness, floor) / self._to_si)

    def restraint(self, properties: Array, imposed: Array) -> Array:
        """The end forces that would give each element the (elements, 4) `imposed` deformations, in SI.

        Put on the nodes as loads, they impose those deformations. They are then no force of the element's,
        and must be taken off the end forces that the engine reports.
        """
        bending, torsion, axial = self.lengths / (self._moduli * properties).T
        shear = self.shear_flexibility / self.lengths
        # Each basic force is scaled to a flexibility of about 1, so that releases can be projected out.
        size = np.sqrt(np.column_stack([bending, bending, torsion, axial]))
        flexibility = np.tile(np.eye(4), (len(size), 1, 1))
        flexibility[:, 0, 0] = flexibility[:, 1, 1] = 1 / 3 + shear / bending
        flexibility[:, 0, 1] = flexibility[:, 1, 0] = 1 / 6 - shear / bending
        kept = np.eye(4) - self._released
        deformations = imposed / [1, 1, 1, self._metre] / size
        basic = np.linalg.solve(kept @ flexibility @ kept + self._released, kept @ deformations[..., None])
        return np.asarray((self._statics @ (basic / size[..., None]))[..., 0])

    def at_nodes(self, ends: Array, count: int) -> Array:
        """(count, 6): end forces as forces on the model's `count` nodes, in its axes."""
        turned = (ends.reshape(-1, 4, 3) @ self._axes).reshape(-1, 2, 6)
        turned[..., 3:] += np.cross(self.offsets, turned[..., :3])
        total = np.zeros((count, 6))
        np.add.at(total, self.nodes, turned)
        return total

    def forces(self, ends: Array, loads: SpanLoads, elements: Indices, positions: Array) -> Forces:
        """In SI, at `positions` along `elements`, from the end forces and the `loads` by element's row."""
        first, second = np.where(self._axis == 2, [ends[:, 4], -ends[:, 10]], [-ends[:, 5], ends[:, 11]])
        moment = first[elements] + (second - first)[elements] * positions
        shear = ((second - first) / self.lengths)[elements]
        torque, axial = -ends[elements, 3], -ends[elements, 0]

        order = np.argsort(elements, kind="stable")
        counts = np.bincount(elements, minlength=len(ends))
        load, rank = ranges(counts[loads.element])
        place = order[(np.cumsum(counts) - counts)[loads.element[load]] + rank]
        pairs, at = loads.part(load), positions[place, None]
        vertical = np.arange(len(load)), 0, self._axis[pairs.element]
        for total, added in zip((moment, shear), pairs.simple_span(at), strict=True):
            np.add.at(total, place, added[vertical])
        for total, passed in zip((axial, torque), pairs.passed(at), strict=True):
            np.subtract.at(total, place, passed[:, 0, 0])

        sign, force, couple = self._sign[elements], self._newton, self._newton * self._metre
        return Forces(sign * moment * couple, torque * couple, sign * shear * force, axial * force)


def _statics(beam: Beam) -> Array:
    """(12, 4): the end forces of a unit sagging moment at either end, a unit torque and a unit tension."""
    matrix = np.zeros((12, 4))
    shear = beam.sign * np.array([-1, 1]) / beam.length
    matrix[beam.axis, :2], matrix[beam.axis + 6, :2] = shear, -shear
    about, turn = (4, beam.sign) if beam.axis == 2 else (5, -beam.sign)
    matrix[about, 0], matrix[about + 6, 1] = turn, -turn
    matrix[[3, 9], 2] = matrix[[0, 6], 3] = -1, 1
    return matrix


def _released(releases: tuple[str, ...]) -> Array:
    """(4, 4): the projection on the basic forces that the releases forbid."""
    rows = np.array([(0, 0, 0, 0), *(RELEASES[name] for name in releases)], dtype=float)
    return np.asarray(np.linalg.pinv(rows) @ rows)
