"""A section's curve of moment against curvature."""

from dataclasses import dataclass

import numpy as np

from stiffness.inputs.arrays import Array
from stiffness.inputs.errors import unknown
from stiffness.inputs.validation import require_finite
from stiffness.providers.bending import BendingProvider
from stiffness.providers.registry import Choice
from stiffness.response.section_response import section_laws
from stiffness.sections.cracked_section import cracked_state
from stiffness.sections.reinforcement import FACES, SIGNS, Face
from stiffness.sections.section import Section


@dataclass(frozen=True, eq=False)
class MomentCurvature:
    """A section's curve, in magnitudes that rise from zero."""

    moment: Array
    """The moment at each point, N m."""
    curvature: Array
    """The mean curvature at each point, 1/m."""
    cracking_moment: float
    """The moment at which the face cracks, N m."""
    yield_moment: float
    """The moment at which the steel first yields, N m."""


def moment_curvature(
    section: Section,
    face: Face = "bottom",
    axial: float = 0.0,
    *,
    bending: Choice | BendingProvider = "fibre",
) -> MomentCurvature:
    """The curve up to the ultimate point; under a linear law, up to the steel's first yield.

    Args:
        section: The concrete section.
        face: The face in tension, "bottom" or "top".
        axial: The axial force, tension positive, N.
        bending: The bending provider: a name, a table of `name` and options, or an object.
    """
    if face not in FACES:
        raise unknown("face", face, FACES, "face")
    require_finite(axial, "axial")
    laws = section_laws(section, bending, "uncracked")
    force = np.array([float(axial)])
    cracking = float(laws.cracking_moment(face, force)[0])
    if limits := laws.limits(face, force):
        first_yield = float(limits.yield_moment[0])
        ultimate = float(limits.ultimate_moment[0])
    else:
        first_yield = ultimate = max(_linear_yield(section, face, axial), cracking)
    moment = _sample_moments(cracking, first_yield, ultimate)
    EI = laws.EI(SIGNS[face] * moment, force.repeat(len(moment)))
    return MomentCurvature(moment, moment / EI, cracking, first_yield)


def _sample_moments(cracking: float, first_yield: float, ultimate: float) -> Array:
    """The moments of the points. They crowd where the curve bends: after cracking, and towards its top."""
    share = np.linspace(0, 1, 61)
    onset = min(max(cracking, 0), first_yield)
    uncracked = onset * share[::10]
    cracked = onset + (first_yield - onset) * share**2
    yielded = ultimate - (ultimate - first_yield) * share**3
    return np.unique(np.concatenate([uncracked, cracked, yielded]))


def _linear_yield(section: Section, face: Face, axial: float) -> float:
    """The moment at which the steel yields, with linear materials."""
    yield_force = section.steel.fy * sum(bar.area for bar in section.bars)
    upper_bound = (yield_force + abs(axial)) * section.shape.height
    trials = np.linspace(0, upper_bound, 2001)
    state = cracked_state(section, face, trials, np.full(len(trials), float(axial)))
    rising_stress = np.maximum.accumulate(state.steel_stress)
    return float(np.interp(section.steel.fy, rising_stress, trials))
