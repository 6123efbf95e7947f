"""The weight of each beam beyond that of the slab, with the concrete at joints counted once."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np

from frames.generators.slab.beam_profile import BeamProfile
from frames.model.alignment import Alignment
from frames.model.members import Member
from frames.model.surface import Point
from frames.surface.sampling import Sampler
from stiffness.sections.section import AnySection, ElasticSection, Section

_PROBE_OFFSET_M = 1e-3
"""The distance from a beam's centre line at which each side is tested for slab."""
_PARALLEL_SINE = 0.1
"""Two beams continue each other, and do not overlap, if the sine of their angle is under this."""


class _Projection(NamedTuple):
    """The part of a beam's section below the slab, or above it: its depth in m and its area in m2."""

    depth: float
    area: float


def beam_weights(
    nodes: Mapping[str, Point],
    beams: Mapping[str, Member],
    sampler: Sampler,
    thicknesses: Mapping[str, float],
    profile_of: Callable[[AnySection, float], BeamProfile],
    alignment: Alignment,
) -> dict[str, float]:
    """Each beam's weight below, above and beyond the slab, less what a deeper beam holds at a joint, N/m.

    Args:
        nodes: The nodes in deck coordinates, m.
        beams: The members of the beams, by name.
        sampler: The surface, which says where there is slab.
        thicknesses: The slab's thickness at each of those members, m.
        profile_of: Gives a section's profile in a slab of some thickness.
        alignment: The centre line, which gives true lengths on a curved deck.
    """
    if not beams:
        return {}
    ends = np.array([(nodes[beam.start], nodes[beam.end]) for beam in beams.values()])
    chords = ends[:, 1] - ends[:, 0]
    chord_lengths = np.hypot(*chords.T)
    true_lengths = np.hypot(chords[:, 0] * alignment.scale(ends[:, 0, 1]), chords[:, 1])

    middles = ends.mean(axis=1)
    sideways = _PROBE_OFFSET_M * chords[:, ::-1] * [1, -1] / chord_lengths[:, None]
    sides_with_slab = sampler.holds(middles + sideways).astype(int) + sampler.holds(middles - sideways)
    bare_side_counts = 2 - sides_with_slab

    directions = dict(zip(beams, (chords / chord_lengths[:, None]).tolist(), strict=True))
    below, above = {}, {}
    for name, beam in beams.items():
        profile = profile_of(beam.section, thicknesses[name])
        below[name] = _Projection(profile.depth_below, profile.area_below)
        above[name] = _Projection(profile.rise, profile.area_above)
    overlap_below = _overlap_weights(beams, directions, below)
    overlap_above = _overlap_weights(beams, directions, above)

    def section_weight(section: AnySection, bare_sides: int, thickness: float) -> float:
        """The weight of a section beyond the slab, in N/m, if 0, 1 or 2 of its sides have no slab."""
        if isinstance(section, ElasticSection):
            return section.weight
        profile = profile_of(section, thickness)
        if bare_sides == 2:
            area_beside = profile.area_in_slab
        else:
            # The slab ends at the centre line, so half of the web lies beyond it.
            area_beside = bare_sides * min(profile.web_width * thickness, profile.area_in_slab) / 2
        return (profile.area_below + profile.area_above + area_beside) * section.concrete.unit_weight

    weights = {}
    for name, length, bare_sides in zip(beams, true_lengths.tolist(), bare_side_counts.tolist(), strict=True):
        beam, thickness = beams[name], thicknesses[name]
        uniform = section_weight(beam.section, bare_sides, thickness)
        added_by_segments = sum(
            (section_weight(segment.section, bare_sides, thickness) - uniform) * (segment.end - segment.start)
            for segment in beam.segments
        )
        correction = added_by_segments - overlap_below[name] - overlap_above[name]
        weights[name] = max(uniform + correction / length, 0)
    return weights


def _overlap_weights(
    beams: Mapping[str, Member],
    directions: Mapping[str, list[float]],
    projections: Mapping[str, _Projection],
) -> Mapping[str, float]:
    """The weight, in N, that each beam gives up where it meets deeper ones. Equals give up half each.

    `directions` holds each beam's unit vector, and `projections` its part on one side of the slab.
    """
    joints: dict[str, list[tuple[str, Section]]] = defaultdict(list)
    for name, beam in beams.items():
        if isinstance(beam.section, Section) and projections[name].depth > 1e-9:
            joints[beam.start].append((name, beam.section))
            joints[beam.end].append((name, beam.section))
    given_up: dict[str, float] = defaultdict(float)
    for joint in joints.values():
        # Where only two beams meet, the corner beyond their centre lines makes up for their overlap.
        if len(joint) <= 2:
            continue
        for (name, section), (other_name, other_section) in combinations(joint, 2):
            (x, y), (other_x, other_y) = directions[name], directions[other_name]
            sine = abs(x * other_y - y * other_x)
            if sine < _PARALLEL_SINE:
                continue
            (depth, area), (other_depth, other_area) = projections[name], projections[other_name]
            volume = area * other_area / max(depth, other_depth) / (4 * sine)
            share = 0.5 if abs(depth - other_depth) < 1e-6 else float(depth < other_depth)
            given_up[name] += share * volume * section.concrete.unit_weight
            given_up[other_name] += (1 - share) * volume * other_section.concrete.unit_weight
    return given_up
