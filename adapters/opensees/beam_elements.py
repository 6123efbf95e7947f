"""Reading and checking an OpenSees beam element: its geometry, its axes and its own stiffness."""

import math
from collections.abc import Mapping

import numpy as np

from adapters.live.mapped_beams import LOCAL_Z, MappedBeam, find_vertical_axis
from adapters.opensees.element_properties import read_property
from adapters.opensees.openseespy_access import ops
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError

ELASTIC, TIMOSHENKO = "ElasticBeam3d", "ElasticTimoshenkoBeam3d"
FORCE_BASED, DISPLACEMENT_BASED = "ForceBeamColumn3d", "DispBeamColumn3d"
COMMANDS = {
    ELASTIC: "elasticBeamColumn",
    TIMOSHENKO: "ElasticTimoshenkoBeam",
    FORCE_BASED: "forceBeamColumn",
    DISPLACEMENT_BASED: "dispBeamColumn",
}
"""The command that makes each kind of element that can be mapped."""

_ELASTIC_SECTIONS = ("ElasticSection3d", "ElasticShearSection3d")
_RELEASES_BY_CODE = ((), ("start",), ("end",), ("start", "end"))


def place(tag: int) -> str:
    """An element's name in a message."""
    return f"element {tag}"


def read_beam(tag: int, up: Array, rows: Mapping[int, int]) -> MappedBeam:
    """Read an element that exists and that the user has mapped to a section.

    Args:
        tag: The element's tag.
        up: The vertical, as a unit vector in the user's axes.
        rows: The row of each node, by its tag.

    Raises:
        InputError: The element is not a level beam whose stiffness can be changed in place.
    """
    kind = ops.eleType(tag)
    if kind not in COMMANDS:
        raise InputError(
            f"a {kind} cannot crack here; map only 3D elements of {', '.join(COMMANDS.values())}. "
            "Those left out of the mapping still take part",
            place(tag),
        )
    length = flexible_length(tag)
    if not 0 < length < math.inf:
        raise InputError(f"its length is {length:g}; check its nodes' coordinates", place(tag))
    axes = np.array([ops.eleResponse(tag, name) for name in ("xaxis", "yaxis", "zaxis")])
    axis, up_sign = find_vertical_axis(axes, up, place(tag), "check vecxz in its geomTransf")
    if kind in (FORCE_BASED, DISPLACEMENT_BASED):
        _check_sections(tag, length)
    check_offsets(tag, kind)
    inertia_name, release_name = ("Iy", "releasey") if axis == LOCAL_Z else ("Iz", "releasez")
    E, G, inertia, J, A = (_positive_property(tag, name) for name in ("E", "G", inertia_name, "J", "A"))
    first, second = ops.eleNodes(tag)
    release = read_property(tag, release_name) if kind == ELASTIC else 0
    return MappedBeam(
        name=str(tag),
        nodes=(rows[first], rows[second]),
        length=length,
        axes=axes,
        vertical_axis=axis,
        up_sign=up_sign,
        moduli=(E, G, E),
        properties=(inertia, J, A),
        offsets=np.reshape(ops.eleResponse(tag, "offsets") or np.zeros(6), (2, 3)),
        shear_flexibility=_shear_flexibility(tag, kind, axis, length),
        releases=_RELEASES_BY_CODE[int(release)],
    )


def flexible_length(tag: int) -> float:
    """An element's length between any joint offsets, in the model's units."""
    first, second = (ops.nodeCoord(node) for node in ops.eleNodes(tag))
    offsets = ops.eleResponse(tag, "offsets") or [0.0] * 6
    return math.hypot(*(second[i] + offsets[3 + i] - first[i] - offsets[i] for i in range(3)))


def integration_rule(tag: int, length: float) -> tuple[Array, Array]:
    """The points and weights of an element's integration rule, scaled to a unit length."""
    points, weights = (ops.eleResponse(tag, name) for name in ("integrationPoints", "integrationWeights"))
    return np.array(points) / length, np.array(weights) / length


def integrates_powers(points: Array, weights: Array, degree: int, atol: float = 1e-8) -> bool:
    """Whether a rule on a unit length integrates every power of x up to `degree`."""
    ratios_to_exact = [weights @ points**power * (power + 1) for power in range(degree + 1)]
    return np.allclose(ratios_to_exact, 1, atol=atol)


def check_offsets(tag: int, kind: str) -> None:
    """Refuse a Timoshenko element with joint offsets, which OpenSees gets wrong."""
    if kind == TIMOSHENKO and any(ops.eleResponse(tag, "offsets")):
        raise InputError(
            "ElasticTimoshenkoBeam takes its length from joint offsets but leaves out their lever arms, "
            "so the model is not in equilibrium; use rigidLink, or another kind of element",
            place(tag),
        )


def _positive_property(tag: int, name: str) -> float:
    value = read_property(tag, name)
    if not (0 < value < math.inf or (name == "J" and value == 0)):
        raise InputError(f"its {name} is {value:g}; it must be greater than zero", place(tag))
    return value


def _shear_flexibility(tag: int, kind: str, axis: int, length: float) -> float:
    """1/GAs along the local `axis`, in the model's units; 0 if the element has no shear deformation."""
    if kind == TIMOSHENKO:
        return 1 / (read_property(tag, "G") * _positive_property(tag, "Avz" if axis == LOCAL_Z else "Avy"))
    if kind != FORCE_BASED:
        return 0.0
    end_moments = slice(3, 5) if axis == LOCAL_Z else slice(1, 3)
    basic_stiffness = np.reshape(ops.eleResponse(tag, "basicStiffness"), (6, 6))
    flexibility = np.linalg.inv(basic_stiffness[end_moments, end_moments])
    # Bending gives L/3EI and -L/6EI, and shear adds 1/(GAs L) to both.
    shear = (flexibility[0, 0] + 2 * flexibility[0, 1]) / 3
    return float(shear * length) if shear > 1e-9 * flexibility[0, 0] else 0.0


def _wraps_elastic(tag: int) -> bool:
    """Whether an element's aggregated sections take EA, EI and GJ from an `Elastic` one."""
    matrix = ops.eleResponse(tag, "section", "1", "stiffness")
    diagonal = np.diagonal(np.reshape(matrix, (math.isqrt(len(matrix)), -1)))
    E, G, A, Iy, Iz, J = (read_property(tag, name) for name in ("E", "G", "A", "Iy", "Iz", "J"))
    rigidities = (E * A, E * Iy, E * Iz, G * J)
    return all(value > 0 and np.isclose(diagonal, value, rtol=1e-9, atol=0).any() for value in rigidities)


def _check_sections(tag: int, length: float) -> None:
    """Refuse an element that is not elastic and prismatic, or whose integration rule is too coarse."""
    sections = [int(section) for section in ops.eleResponse(tag, "sectionTags")]
    for section in dict.fromkeys(sections):
        kind = ops.classType("section", section)
        if kind not in _ELASTIC_SECTIONS and not (kind == "SectionAggregator" and _wraps_elastic(tag)):
            raise InputError(
                f"its section {section} is a {kind}, whose stiffness cannot be set; give it an Elastic "
                "section, or leave it out of the mapping",
                place(tag),
            )
    matrices = {tuple(ops.eleResponse(tag, "section", str(i + 1), "stiffness")) for i in range(len(sections))}
    if len(matrices) > 1:
        raise InputError("its sections differ along it; divide it into prismatic elements", place(tag))
    points, weights = integration_rule(tag, length)
    if not integrates_powers(points, weights, degree=2, atol=1e-3):
        raise InputError(
            "its integration rule misses a prismatic beam's stiffness; use three or more Lobatto points",
            place(tag),
        )
