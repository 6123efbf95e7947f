"""What the laws say about final forces beyond stiffness: cracks, strength, and the limits of the laws."""

import numpy as np

from stiffness.bending.fibre import MOST_COMPRESSION
from stiffness.inputs.arrays import Array, Indices, Mask
from stiffness.inputs.notice_log import NoticeLog
from stiffness.inputs.notices import as_notice, notice_of
from stiffness.response.prestressed_laws import PrestressedLaws
from stiffness.response.section_laws import SIGNS, History, SectionLaws, no_cracks
from stiffness.sections.reinforcement import FACES, Face
from stiffness.sections.section import uncracked_section
from stiffness.sections.uncracked_section import fibre_distance
from stiffness.torsion.strength import strut_utilisation

_LEAST_MOMENT = 1e-3
"""N m. Stands in for a limit of zero, so that a ratio to it is finite."""

_CRACKED_THROUGH = notice_of(
    "cracked-through",
    "axial tension cracks the whole depth, which is outside the range of the laws for EI and GJ; "
    "lessen the tension, or check the member as a tie",
)
_PAST_YIELD = notice_of(
    "past-yield", "the moment is past first yield; add bars, unless yielding is meant under this load"
)
_PLASTIC_HINGE = notice_of(
    "plastic-hinge",
    "the moment has reached the ultimate one, which only a plastic hinge can hold; "
    "add bars or deepen the section",
)
_OVERSTRESSED = notice_of(
    "uncracked-stress",
    "the uncracked concrete passes its compressive strength, so EI is too high; enlarge the section or "
    "lessen the axial force",
)
_STRUTS = notice_of(
    "strut-crushing",
    "torque and shear crush the concrete between the diagonal cracks, which more steel cannot prevent; "
    "enlarge the section or use a stronger concrete",
)


def passed_limits(
    laws: SectionLaws,
    moment: Array,
    torque: Array,
    axial: Array,
    history: History | None = None,
    *,
    shear: Array | None = None,
) -> NoticeLog:
    """The limits that a section passes under its final forces, as notices whose places are stations.

    Args:
        laws: Of the section.
        moment: At each station, sagging positive, N m.
        torque: At each station, N m.
        axial: At each station, tension positive, N.
        history: The cracks that earlier loads have left.
        shear: At each station, N; None is zero.
    """
    log = NoticeLog()
    for face in FACES:
        cracked = laws.stress_level(face, moment, axial, torque) > 1
        log.extend(passed_bending_limits(laws, face, SIGNS[face] * moment, axial, cracked))
    if isinstance(laws, PrestressedLaws):
        _check_tendons(log, laws, laws.stresses(moment, axial, history, torque=torque)[1], axial)
    equivalent = laws.equivalent_torque(torque, axial, shear)
    everywhere = np.arange(len(moment)), no_cracks(len(moment))
    for index, cracks in (everywhere, *laws.cracks(moment, axial, history, torque=torque)):
        forces = np.abs(torque[index]), equivalent[index], cracks
        warnings = laws.torsion.combined_warnings(*forces)
        ratios = laws.torsion.warning_ratios(*forces) if warnings else {}
        for text, where in warnings.items():
            notice = as_notice(text, "torsion-law")
            sizes = ratios.get(notice.code)
            log.add(notice, index[where], None if sizes is None else sizes[where])
    index = np.flatnonzero(equivalent > laws.torsion.cracking_torque)
    if len(index) and laws.section.shape.kind != "slab":
        across = np.zeros(len(index)) if shear is None else shear[index]
        log.add_exceeded(_STRUTS, index, strut_utilisation(laws.section, torque[index], across))
    return log


def passed_bending_limits(
    laws: SectionLaws, face: Face, opening: Array, axial: Array, cracked: Mask
) -> NoticeLog:
    """The limits of bending that are passed. `opening` is the moment that puts `face` in tension, N m."""
    log = NoticeLog()
    _check_cracked(log, laws, face, opening, axial, np.flatnonzero(cracked))
    _check_uncracked(log, laws, face, opening, axial, ~cracked)
    return log


def _check_tendons(log: NoticeLog, laws: PrestressedLaws, stresses: Array, axial: Array) -> None:
    """Under a law that yields, `_check_cracked` finds the tendons that do."""
    if laws.materials is None:
        text = f"a tendon passes yield {_linear_law_advice(laws, axial)}"
        ratios = np.max(stresses / laws.prestressed.tendons.fy[:, laws.index], axis=0)
        log.add_exceeded(notice_of("tendon-stress", text), np.arange(len(axial)), ratios)


def _check_uncracked(
    log: NoticeLog, laws: SectionLaws, face: Face, opening: Array, axial: Array, uncracked: Mask
) -> None:
    """The compression opposite `face`, where that is `uncracked`."""
    section = laws.section
    if section.concrete.fc is None:
        return
    index = np.flatnonzero(uncracked & (opening >= 0 if face == "bottom" else opening > 0))
    state = uncracked_section(section)
    distance = section.shape.height - fibre_distance(section.shape, state.centroid, face)
    stress = opening[index] * distance / state.inertia - axial[index] / state.area
    log.add_exceeded(_OVERSTRESSED, index, stress / section.concrete.fc)


def _linear_law_advice(laws: SectionLaws, axial: Array) -> str:
    fc = laws.section.concrete.fc
    cure = f"use bending = {laws.bending.yielding_choice()}"
    if fc is None:
        cure = f"give the concrete's fc and {cure}"
    elif -axial.min() > MOST_COMPRESSION * fc * laws.section.shape.area:
        cure = "enlarge the section or lessen the axial force"
    return f"under a linear bending law, so EI is too high: {cure}"


def _check_cracked(
    log: NoticeLog, laws: SectionLaws, face: Face, opening: Array, axial: Array, index: Indices
) -> None:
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
        log.add(notice_of("no-tension-bars", text), index[bare])
    state = laws.cracked_state(face, moment, axial)
    log.add(_CRACKED_THROUGH, index[state.through])
    if limits := laws.limits(face, axial):
        for notice, limit in ((_PAST_YIELD, limits.yield_moment), (_PLASTIC_HINGE, limits.ultimate_moment)):
            log.add_exceeded(notice, index, moment / np.maximum(limit, _LEAST_MOMENT))
        return
    advice = _linear_law_advice(laws, axial)
    steel = notice_of("steel-stress", f"the steel passes yield {advice}")
    concrete = notice_of("concrete-stress", f"the concrete passes its strength {advice}")
    log.add_exceeded(steel, index, state.steel_stress / section.steel.fy)
    if section.concrete.fc and (section.bars or not bare.all()):
        curvature = moment / state.EI
        compression_depth = section.shape.height - state.crack_height
        stress = section.concrete.modulus * curvature * compression_depth
        log.add_exceeded(concrete, index, stress / section.concrete.fc)
