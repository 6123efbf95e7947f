"""What the laws say about final forces beyond stiffness: cracks, strength, and the limits of the laws."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from stiffness.bending.fibre import MOST_COMPRESSION
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.notices import SEVERITIES, Caution, Severity, as_caution
from stiffness.response.prestressed_laws import PrestressedLaws
from stiffness.response.section_laws import SIGNS, History, SectionLaws, no_cracks
from stiffness.sections.reinforcement import FACES, Face
from stiffness.sections.section import uncracked_section
from stiffness.sections.uncracked_section import fibre_distance
from stiffness.torsion.strength import strut_utilisation

_LEAST_MOMENT = 1e-3
"""N m. Stands in for a limit of zero, so that a ratio to it is finite."""

_CRACKED_THROUGH = Caution(
    "axial tension cracks the whole depth, which is outside the range of the laws for EI and GJ; "
    "lessen the tension, or check the member as a tie",
    "cracked-through",
    "serious",
)
_PAST_YIELD = Caution(
    "the moment is past first yield; add bars, unless yielding is meant under this load", "past-yield"
)
_PLASTIC_HINGE = Caution(
    "the moment has reached the ultimate one, which only a plastic hinge can hold; "
    "add bars or deepen the section",
    "plastic-hinge",
    "serious",
)
_OVERSTRESSED = Caution(
    "the uncracked concrete passes its compressive strength, so EI is too high; enlarge the section or "
    "lessen the axial force",
    "uncracked-stress",
    "serious",
)
_STRUTS = Caution(
    "torque and shear crush the concrete between the diagonal cracks, which more steel cannot prevent; "
    "enlarge the section or use a stronger concrete",
    "strut-crushing",
    "serious",
)


@dataclass(frozen=True, eq=False)
class Finding:
    """Something that a user should know about some of the stations."""

    text: Caution
    stations: Indices
    ratios: Array | None = None
    """At each of `stations`, the ratio to the limit that the text speaks of."""

    @property
    def worst(self) -> float | None:
        """The largest of `ratios`."""
        return None if self.ratios is None else float(self.ratios.max())


def with_ratio(text: Caution, worst: float | None) -> Caution:
    """The warning with its size, if it has one: `worst` is a value divided by its limit."""
    if worst is None:
        return text
    sized = Caution(f"{text} (up to {worst:.2f} times the limit)", text.code, text.severity)
    sized.ratio = worst
    return sized


def rank(severity: Severity, ratio: float | None) -> tuple[int, float]:
    """A sort key that puts the worst warning first: by severity, then by the ratio to its limit."""
    return SEVERITIES.index(severity), -(ratio or 0.0)


def summarised(found: Iterable[Finding]) -> tuple[Caution, ...]:
    """Each warning once, with its largest ratio, and the worst first."""
    worst: dict[Caution, float | None] = {}
    for one in sorted(found, key=lambda one: rank(one.text.severity, one.worst)):
        worst.setdefault(one.text, one.worst)
    return tuple(with_ratio(text, ratio) for text, ratio in worst.items())


def crack_values(
    laws: SectionLaws, moment: Array, torque: Array, axial: Array, history: History | None = None
) -> Array:
    """(5, stations): crack height from the bottom and from the top, then the worst crack's `TorsionCheck`.

    The arguments are those of `findings`.
    """
    values = np.zeros((5, len(moment)))
    heights, checks = values[:2], values[2:]
    for index, cracks in laws.cracks(moment, axial, history, torque=torque):
        side = FACES.index(cracks.face)
        heights[side, index] = np.maximum(heights[side, index], cracks.height)
        if check := laws.torsion.check(np.abs(torque[index]), cracks):
            governs = check.use >= checks[0, index]
            found = np.array([check.use, check.dowel_share, check.dowel_force])
            checks[:, index] = np.where(governs, found, checks[:, index])
    return values


def findings(
    laws: SectionLaws,
    moment: Array,
    torque: Array,
    axial: Array,
    history: History | None = None,
    *,
    shear: Array | None = None,
) -> Iterator[Finding]:
    """The limits that a section passes under its final forces.

    Args:
        laws: Of the section.
        moment: At each station, sagging positive, N m.
        torque: At each station, N m.
        axial: At each station, tension positive, N.
        history: The cracks that earlier loads have left.
        shear: At each station, N; None is zero.
    """
    for face in FACES:
        cracked = laws.stress_level(face, moment, axial, torque) > 1
        yield from bending_findings(laws, face, SIGNS[face] * moment, axial, cracked)
    if isinstance(laws, PrestressedLaws):
        yield from _tendons(laws, laws.stresses(moment, axial, history, torque=torque)[1], axial)
    equivalent = laws.equivalent_torque(torque, axial, shear)
    everywhere = np.arange(len(moment)), no_cracks(len(moment))
    for index, cracks in (everywhere, *laws.cracks(moment, axial, history, torque=torque)):
        forces = np.abs(torque[index]), equivalent[index], cracks
        warnings = laws.torsion.combined_warnings(*forces)
        ratios = laws.torsion.warning_ratios(*forces) if warnings else {}
        for text, where in warnings.items():
            caution = as_caution(text, "torsion-law")
            sizes = ratios.get(caution.code)
            yield Finding(caution, index[where], None if sizes is None else sizes[where])
    index = np.flatnonzero(equivalent > laws.torsion.cracking_torque)
    if len(index) and laws.section.shape.kind != "slab":
        across = np.zeros(len(index)) if shear is None else shear[index]
        yield from _exceeded(_STRUTS, index, strut_utilisation(laws.section, torque[index], across))


def bending_findings(
    laws: SectionLaws, face: Face, opening: Array, axial: Array, cracked: Mask
) -> Iterator[Finding]:
    """Those of one face. `opening` is the moment, positive where it puts that face in tension, N m."""
    yield from _bending(laws, face, opening, axial, np.flatnonzero(cracked))
    yield from _uncracked(laws, face, opening, axial, ~cracked)


def _tendons(laws: PrestressedLaws, stresses: Array, axial: Array) -> Iterator[Finding]:
    """Under a law that yields, `_bending` finds the tendons that do."""
    if laws.materials is None:
        text = f"a tendon passes yield {_linear_law_advice(laws, axial)}"
        ratios = np.max(stresses / laws.prestressed.tendons.fy[:, laws.index], axis=0)
        yield from _exceeded(Caution(text, "tendon-stress", "serious"), np.arange(len(axial)), ratios)


def _uncracked(
    laws: SectionLaws, face: Face, opening: Array, axial: Array, uncracked: Mask
) -> Iterator[Finding]:
    """The compression opposite `face`, where that is `uncracked`."""
    section = laws.section
    if section.concrete.fc is None:
        return
    index = np.flatnonzero(uncracked & (opening >= 0 if face == "bottom" else opening > 0))
    state = uncracked_section(section)
    distance = section.shape.height - fibre_distance(section.shape, state.centroid, face)
    stress = opening[index] * distance / state.inertia - axial[index] / state.area
    yield from _exceeded(_OVERSTRESSED, index, stress / section.concrete.fc)


def _linear_law_advice(laws: SectionLaws, axial: Array) -> str:
    fc = laws.section.concrete.fc
    cure = f"use bending = {laws.bending.yielding_choice()}"
    if fc is None:
        cure = f"give the concrete's fc and {cure}"
    elif -axial.min() > MOST_COMPRESSION * fc * laws.section.shape.area:
        cure = "enlarge the section or lessen the axial force"
    return f"under a linear bending law, so EI is too high: {cure}"


def _bending(
    laws: SectionLaws, face: Face, opening: Array, axial: Array, index: Indices
) -> Iterator[Finding]:
    """`opening` is the moment, positive where it puts `face` in tension, which cracks at `index`."""
    section = laws.section
    if not len(index):
        return
    moment, axial = np.maximum(opening[index], 0), axial[index]
    laws = laws.part(index)
    bare = ~np.broadcast_to(laws.has_tension_steel(face), len(index))
    if bare.any():
        text = (
            f"the {face} face cracks, and the section has no bars on that side to carry the tension; "
            "add bars there"
        )
        yield Finding(Caution(text, "no-tension-bars", "serious"), index[bare])
    state = laws.cracked_state(face, moment, axial)
    if state.through.any():
        yield Finding(_CRACKED_THROUGH, index[state.through])
    if limits := laws.limits(face, axial):
        for caution, limit in ((_PAST_YIELD, limits.yield_moment), (_PLASTIC_HINGE, limits.ultimate_moment)):
            yield from _exceeded(caution, index, moment / np.maximum(limit, _LEAST_MOMENT))
        return
    advice = _linear_law_advice(laws, axial)
    steel = Caution(f"the steel passes yield {advice}", "steel-stress", "serious")
    concrete = Caution(f"the concrete passes its strength {advice}", "concrete-stress", "serious")
    yield from _exceeded(steel, index, state.steel_stress / section.steel.fy)
    if section.concrete.fc and (section.bars or not bare.all()):
        curvature = moment / state.EI
        compression_depth = section.shape.height - state.crack_height
        stress = section.concrete.modulus * curvature * compression_depth
        yield from _exceeded(concrete, index, stress / section.concrete.fc)


def _exceeded(text: Caution, index: Indices, ratios: Array) -> Iterator[Finding]:
    beyond = ratios > 1
    if beyond.any():
        yield Finding(text, index[beyond], ratios[beyond])
