"""A section's stiffness under given forces, with no structure and no solver."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from stiffness.inputs.arrays import Array, finite
from stiffness.inputs.errors import InputError, within
from stiffness.inputs.notices import as_texts, worst_first
from stiffness.inputs.validation import require_plausible
from stiffness.providers.bending import BendingProvider
from stiffness.providers.registry import (
    CRACK_FORMATION,
    DEFAULT_BENDING,
    DEFAULT_TORSION,
    Choice,
    bending_provider,
    torsion_provider,
)
from stiffness.providers.torsion import TorsionProvider
from stiffness.response.crack_results import crack_values
from stiffness.response.crack_width import crack_widths
from stiffness.response.limit_checks import passed_limits
from stiffness.response.mixed_codes import foreign_law_notice, takes_foreign_law
from stiffness.response.section_laws import SectionLaws
from stiffness.sections.cracks import Crack
from stiffness.sections.reinforcement import FACES
from stiffness.sections.section import Section
from stiffness.sections.surveyed_cracks import surveyed_EI


@dataclass(frozen=True, eq=False, kw_only=True)
class SectionResponse:
    """A section under given forces. The arrays have the shape of the forces."""

    EI_uncracked: float
    """The bending stiffness of the transformed section, N m2."""
    GJ_uncracked: float
    """The torsional stiffness of the concrete outline, N m2."""
    EI: Array
    """The secant bending stiffness, N m2."""
    GJ: Array
    """The secant torsional stiffness, N m2."""
    cracking_moment: Array
    """The magnitude of the cracking moment, for the face that the moment puts in tension, N m."""
    crack_height: Array
    """The height of the deepest crack, m; 0 where there is none."""
    crack_spacing: Array
    """The mean spacing of the deepest cracks, m; 0 where there is no crack."""
    steel_stress: Array
    """The stress in the outermost bars at an open crack, with linear materials, Pa."""
    torsion_use: Array
    """The utilisation of the torsional strength at the crack; 0 with no crack, or if there is no check."""
    dowel_share: Array
    """The bars' share of the torque at the crack."""
    dowel_force: Array
    """The largest dowel force on one bar, N."""
    warnings: tuple[str, ...]
    """The text of each warning, worst first."""
    curvature: Array = field(default_factory=lambda: np.zeros(()))
    """M/EI plus the curvature from shrinkage, sagging positive, 1/m."""
    crack_width: Array = field(default_factory=lambda: np.zeros(()))
    """The characteristic crack width by EN 1992, m; 0 where no crack is open."""


def section_response(
    section: Section,
    moment: ArrayLike = 0.0,
    torque: ArrayLike = 0.0,
    axial: ArrayLike = 0.0,
    *,
    crack: Crack | None = None,
    bending: Choice | BendingProvider = DEFAULT_BENDING,
    torsion: Choice | TorsionProvider = DEFAULT_TORSION,
    crack_formation: float = CRACK_FORMATION,
    shear: ArrayLike = 0.0,
    interaction: bool = True,
    creep: float = 0.0,
    shrinkage: float = 0.0,
    multiplier: float = 0.0,
) -> SectionResponse:
    """A section's secant EI and GJ under given forces, with its cracks and its torsion checks.

    The forces are numbers, or arrays of one shape.

    Args:
        section: The concrete section.
        moment: The bending moment, sagging positive, N m.
        torque: The torque, N m; its sign does not matter.
        axial: The axial force, tension positive, N.
        crack: A surveyed crack, which is there whatever the forces. At zero moment, EI is for a moment that
            opens it.
        bending: The bending provider: a name, a table of `name` and options, or an object.
        torsion: The torsion provider: a name, a table of `name` and options, or an object.
        crack_formation: The multiple of the cracking moment at which GJ reaches its cracked value.
        shear: The shear force, N; its sign does not matter.
        interaction: Whether the forces crack a beam together.
        creep: The creep coefficient.
        shrinkage: The free shrinkage strain, shortening positive.
        multiplier: ACI 318's time factor xi, in place of creep and shrinkage; 2 from five years on.
    """
    laws = section_laws(
        section,
        bending,
        torsion,
        crack_formation,
        crack,
        interaction=interaction,
        creep=creep,
        shrinkage=shrinkage,
        multiplier=multiplier,
    )
    shape, (M, T, N, V) = _flat_forces(moment=moment, torque=torque, axial=axial, shear=shear)
    EI_uncracked, GJ_uncracked = laws.uncracked

    EI = laws.EI(M, N, torque=T)
    sagging = M > 0 if crack is not None and crack.face == "top" else M >= 0
    if crack is not None:
        left_by_multiplier = EI_uncracked / laws.section.EI_uncracked
        with_crack_open = left_by_multiplier * surveyed_EI(laws.section, crack)
        EI = np.where(M == 0, np.minimum(EI, with_crack_open), EI)
    height, spacing = _deepest_crack(laws, M, T, N)
    cracking = [laws.cracking_moment(face, N) for face in FACES]
    widths = crack_widths(laws, M, N, torque=T)
    _, _, utilisation, dowel_share, dowel_force = crack_values(laws, M, T, N)
    GJ = laws.GJ(M, T, N, shear=V)
    notices = [notice for notice, _ in passed_limits(laws, M, T, N, shear=V).sized()]
    if takes_foreign_law(section, bending):
        notices.append(foreign_law_notice())
    return SectionResponse(
        EI_uncracked=EI_uncracked,
        GJ_uncracked=GJ_uncracked,
        EI=EI.reshape(shape),
        GJ=GJ.reshape(shape),
        cracking_moment=np.where(sagging, *cracking).reshape(shape),
        crack_height=height.reshape(shape),
        crack_spacing=spacing.reshape(shape),
        steel_stress=widths.steel_stress.reshape(shape),
        torsion_use=utilisation.reshape(shape),
        dowel_share=dowel_share.reshape(shape),
        dowel_force=dowel_force.reshape(shape),
        warnings=as_texts(worst_first(notices)),
        curvature=(M / EI + laws.initial_curvature(M, EI)).reshape(shape),
        crack_width=widths.width.reshape(shape),
    )


def _flat_forces(**given: ArrayLike) -> tuple[tuple[int, ...], list[Array]]:
    """The shape that the forces share, and each of them as a one-dimensional array."""
    forces = [finite(values, name) for name, values in given.items()]
    try:
        shape = np.broadcast_shapes(*(force.shape for force in forces))
    except ValueError:
        raise InputError(
            "moment, torque, axial and shear must have one shape, or be single numbers"
        ) from None
    return shape, [np.broadcast_to(force, shape).flatten() for force in forces]


def _deepest_crack(laws: SectionLaws, moment: Array, torque: Array, axial: Array) -> tuple[Array, Array]:
    """The height and the spacing of the deepest crack at each station, m."""
    height, spacing = np.zeros((2, len(moment)))
    for index, cracks in laws.cracks(moment, axial, torque=torque):
        deeper = cracks.height > height[index]
        spacing[index] = np.where(deeper, cracks.spacing, spacing[index])
        height[index] = np.maximum(height[index], cracks.height)
    return height, spacing


def section_laws(
    section: Section,
    bending: Choice | BendingProvider,
    torsion: Choice | TorsionProvider,
    crack_formation: float = CRACK_FORMATION,
    crack: Crack | None = None,
    *,
    interaction: bool = True,
    creep: float = 0.0,
    shrinkage: float = 0.0,
    multiplier: float = 0.0,
) -> SectionLaws:
    """A section's laws, from the arguments that `section_response` describes."""
    if not isinstance(section, Section):
        raise InputError(f"expected a concrete Section, not {type(section).__name__}", "section")
    require_plausible(crack_formation, 1, 10, "", "crack_formation")
    if crack is not None:
        with within("crack"):
            crack.check_fits(section.shape)
    return SectionLaws.build(
        section,
        bending_provider(bending),
        torsion_provider(torsion),
        formation=crack_formation,
        surveyed=() if crack is None else (crack,),
        interaction=interaction,
        creep=creep,
        shrinkage=shrinkage,
        multiplier=multiplier,
    )
