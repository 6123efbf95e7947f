"""Elastic mechanics of sections and beams, for checks and comparisons. None of it feeds the analysis."""

from stiffness.elasticity.saint_venant import torsion_constant, torsion_field
from stiffness.elasticity.shear_stress_field import TorsionField
from stiffness.mechanics.inscribed_circles import CirclesField, circles_field, corner_factor
from stiffness.mechanics.mohr_integration import mohr_integral
from stiffness.mechanics.rotational_moments import edge_stresses, rotational_moment
from stiffness.mechanics.skew_bending import bending_stress, principal_inertias
from stiffness.mechanics.strength_criteria import von_mises, zhurkov_life
from stiffness.mechanics.two_material_torsion import (
    shear_centre,
    twist_centre,
    two_material_field,
    weighted_twist_centre,
)

__all__ = [
    "CirclesField",
    "TorsionField",
    "bending_stress",
    "circles_field",
    "corner_factor",
    "edge_stresses",
    "mohr_integral",
    "principal_inertias",
    "rotational_moment",
    "shear_centre",
    "torsion_constant",
    "torsion_field",
    "twist_centre",
    "two_material_field",
    "von_mises",
    "weighted_twist_centre",
    "zhurkov_life",
]
