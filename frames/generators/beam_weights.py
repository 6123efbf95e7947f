"""What each beam weighs beyond the slab, and how much of its torsion the slab's strips carry already."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import combinations

import numpy as np

from frames.generators.slab.strip_widths import Profile
from frames.model.alignment import Alignment
from frames.model.members import Member
from frames.model.surface import Point
from frames.surface.sampling import Sampler
from stiffness.sections.section import AnySection, ElasticSection, Section

Profiles = Callable[[AnySection, float], Profile]
"""Gives a section's profile in a slab of some thickness."""


def beam_weights(
    nodes: Mapping[str, Point],
    beams: Mapping[str, Member],
    sampler: Sampler,
    thicknesses: Mapping[str, float],
    profile: Profiles,
    alignment: Alignment,
) -> dict[str, float]:
    """In N/m: what lies below, above or beyond the slab, less what a deeper beam holds at a joint."""
    if not beams:
        return {}
    ends = np.array([(nodes[beam.start], nodes[beam.end]) for beam in beams.values()])
    runs = ends[:, 1] - ends[:, 0]
    lengths = np.hypot(*runs.T)
    aside = 1e-3 * runs[:, ::-1] * [1, -1] / lengths[:, None]
    bare = 2 - sum(sampler.holds(ends.mean(axis=1) + sign * aside).astype(int) for sign in (1, -1))
    directions = dict(zip(beams, (runs / lengths[:, None]).tolist(), strict=True))
    profiles = {name: profile(beam.section, thicknesses[name]) for name, beam in beams.items()}
    below = _overlaps(beams, directions, {name: (one.drop, one.area) for name, one in profiles.items()})
    above = _overlaps(beams, directions, {name: (one.rise, one.above) for name, one in profiles.items()})

    def own(section: AnySection, sides: int, thickness: float) -> float:
        if isinstance(section, ElasticSection):
            return section.weight
        found = profile(section, thickness)
        beyond = found.layer if sides == 2 else sides * min(found.web * thickness, found.layer) / 2
        return (found.area + found.above + beyond) * section.concrete.unit_weight

    weights = {}
    lengths = np.hypot(runs[:, 0] * alignment.scale(ends[:, 0, 1]), runs[:, 1])
    for (name, beam), length, sides in zip(
        beams.items(), lengths.tolist(), np.asarray(bare).tolist(), strict=True
    ):
        plain = own(beam.section, sides, thicknesses[name])
        extra = sum(
            (own(part.section, sides, thicknesses[name]) - plain) * (part.end - part.start)
            for part in beam.segments
        )
        weights[name] = max(plain + (extra - below[name] - above[name]) / length, 0)
    return weights


def _overlaps(
    beams: Mapping[str, Member],
    directions: Mapping[str, list[float]],
    parts: Mapping[str, tuple[float, float]],
) -> Mapping[str, float]:
    """The weight, in N, that each beam gives up where it meets others. Equals give up half each.

    `parts` holds the depth and the area of each beam on one side of the slab.
    """
    meeting: dict[str, list[tuple[str, Section]]] = defaultdict(list)
    for name, beam in beams.items():
        if isinstance(beam.section, Section) and parts[name][0] > 1e-9:
            meeting[beam.start].append((name, beam.section))
            meeting[beam.end].append((name, beam.section))
    lost: dict[str, float] = defaultdict(float)
    # Where only two beams meet, the corner beyond their centre lines makes up for their overlap.
    for joint in (joint for joint in meeting.values() if len(joint) > 2):
        for pair in combinations(joint, 2):
            (a, b), (c, d) = (directions[name] for name, _ in pair)
            if (sine := abs(a * d - b * c)) < 0.1:
                continue
            (depth, area), (other_depth, other_area) = (parts[name] for name, _ in pair)
            volume = area * other_area / max(depth, other_depth) / (4 * sine)
            share = 0.5 if abs(depth - other_depth) < 1e-6 else float(depth < other_depth)
            for (name, section), part in zip(pair, (share, 1 - share), strict=True):
                lost[name] += part * volume * section.concrete.unit_weight
    return lost


def torsion_share(section: AnySection, profile: Profile, thickness: float) -> float:
    """The part of a flanged beam's GJ that is its own.

    Saint-Venant's constant counts b t^3/3 for the flange. In a grillage half of that belongs to the strips
    that cross it (Hambly 1991, Bridge Deck Behaviour).
    """
    if isinstance(section, ElasticSection) or profile.top - profile.web < 1e-6:
        return 1.0
    crossing = section.concrete.G * (profile.top - profile.web) * thickness**3 / 6
    return max(1 - crossing / section.GJ_uncracked, 0.5)
