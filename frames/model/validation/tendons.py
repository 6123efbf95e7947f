"""Tendons: their members, their place in the concrete, and the factors on them."""

import math
from itertools import pairwise

import numpy as np

from frames.model.loads import Combination
from frames.model.members import Member
from frames.model.model import Model
from frames.model.tendons import Leg, Tendon, tendon_legs, tendon_members
from frames.model.validation.values import Errors, Lengths, check_name, distance
from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import InputError, Problems, is_finite, key_path
from stiffness.inputs.message_units import quoted
from stiffness.inputs.notices import notice_of
from stiffness.inputs.validation import wrong_type
from stiffness.sections.section import Section
from stiffness.sections.uncracked_section import gross_section

_OVERRUN = 1e-3
"""A profile may pass the end of its members by this share of their length, as a rounded one does."""
_SAMPLES = 65
_SHARPEST_TURN = math.radians(30)
_IN_METRES = 1e-3
"""A profile that is nowhere further from the centroid than this, in m, was likely meant in another unit."""


def check_tendons(model: Model, lengths: Lengths, problems: Problems) -> None:
    for name, tendon in model.tendons.items():
        place = key_path("tendons", name)
        if not isinstance(tendon, Tendon):
            problems.add(wrong_type(tendon, "a Tendon"), place)
            continue
        problems.extend(_check_factors(name, tendon, model), "combinations")
        if 0 < max(abs(e) for piece in tendon.profile for e in piece.e) < _IN_METRES:
            cause = f"every `e` is under {quoted(_IN_METRES, section=1)}; it is in section units"
            problems.warn(notice_of("tendon-on-centroid", cause), key_path("tendons", name, "profile"))
        # A table that a file failed to give has every name, the empty one too, so nothing is blamed for it.
        if "" not in model.members:
            with problems.at(place):
                problems.extend(_check_way(tendon, model, lengths), place)


def _check_way(tendon: Tendon, model: Model, lengths: Lengths) -> Errors:
    names = tendon_members(tendon, model.surface)
    for i, name in enumerate(names):
        yield from check_name(name, model.members, "member", f"members[{i}]")
    if not all(name in lengths for name in names):
        return
    legs = tendon_legs(names, model.members, lengths)
    length = legs[-1].start + legs[-1].length
    first, last = tendon.ends
    if first < -_OVERRUN * length or last > (1 + _OVERRUN) * length:
        index, x = (0, first) if first < -_OVERRUN * length else (len(tendon.profile) - 1, last)
        cause = (
            f"{distance(x, model.units)} is off its members, which are {distance(length, model.units)} long"
        )
        raise InputError(cause, f"profile[{index}].x")
    for before, leg in pairwise(legs):
        turn = math.acos(np.clip(_heading(model, before, 1) @ _heading(model, leg, 0), -1, 1))
        if turn > _SHARPEST_TURN and first < leg.start < last:
            cause = (
                f"it would turn through {math.degrees(turn):.0f} degrees from {before.member} to {leg.member}"
            )
            raise InputError(f"{cause}; give each its own tendon, or join them with an arc", "members")
    for i in range(len(tendon.profile)):
        yield from _check_inside(tendon, i, legs, model)


def _heading(model: Model, leg: Leg, share: float) -> Array:
    """The tendon's direction in plan, at a `share` of its way along the leg."""
    arc = model.members[leg.member].arc(model.nodes)
    along = arc.tangents(np.array([1 - share if leg.backwards else share], dtype=float))[0]
    return np.asarray(-along if leg.backwards else along)


def _check_inside(tendon: Tendon, number: int, legs: list[Leg], model: Model) -> Errors:
    """At most one error for a piece of the profile, where it is furthest out."""
    piece, found = tendon.profile[number], []
    for leg in legs:
        start, end = max(piece.x[0], leg.start), min(piece.x[1], leg.start + leg.length)
        if end - start < _OVERRUN * leg.length:
            continue
        x = np.linspace(start + 1e-9, end - 1e-9, _SAMPLES)
        eccentricity = piece.at(x)[0]
        bottom, top = _faces(model.members[leg.member], leg.on_member(x))
        room = np.where(eccentricity > 0, bottom, top)
        i = np.argmax(np.abs(eccentricity) - room)
        found.append((abs(eccentricity[i]) - room[i], round(x[i], 6), eccentricity[i], room[i], leg.member))
    if found and max(found)[0] >= 0:
        _, at, e, reach, member = max(found)
        side, face = ("below", "bottom") if e > 0 else ("above", "top")
        yield InputError(
            f"at x = {quoted(at, '.4g', length=1)}, in member {member}, it lies outside the concrete: "
            f"{quoted(abs(e), '.4g', section=1)} {side} the centroid, where the {face} face is at "
            f"{quoted(reach, '.4g', section=1)}",
            f"profile[{number}].e",
        )


def _faces(member: Member, x: Array) -> Array:
    """(2, x): from the outline's centroid to the bottom and to the top face."""
    faces = np.repeat(_reach(member.section), len(x), axis=1)
    for part in member.segments if isinstance(member.segments, tuple | list) else ():
        start, end = getattr(part, "start", None), getattr(part, "end", None)
        if is_finite(start) and is_finite(end) and part.end > part.start:
            share = (x - part.start) / (part.end - part.start)
            first, last = _reach(part.section), _reach(part.end_section or part.section)
            faces = np.where((share >= 0) & (share <= 1), first + share * (last - first), faces)
    return faces


def _reach(section: object) -> Array:
    """(2, 1). An elastic section has no outline to leave."""
    if not isinstance(section, Section):
        return np.full((2, 1), 1e9)
    centroid = gross_section(section.shape).centroid
    return np.array([[centroid - section.shape.bottom], [section.shape.top - centroid]])


def _check_factors(name: str, tendon: Tendon, model: Model) -> Errors:
    for key, combination in model.combinations.items():
        cases = combination.cases if isinstance(combination, Combination) else None
        factor = cases.get(tendon.case, 0) if isinstance(cases, dict) else 0
        if not is_finite(factor):
            continue
        stress = factor * tendon.forces[1].max() / tendon.area
        if factor < 0:
            yield InputError(f"a negative factor on {tendon.case!r} makes tendon {name} push", key_path(key))
        elif stress > tendon.strength:
            yield InputError(
                f"the factor of {factor:g} on {tendon.case!r} stresses tendon {name} to "
                f"{quoted(stress, '.0f', stress=1)}, past its strength of "
                f"{quoted(tendon.strength, stress=1)}",
                key_path(key),
            )
