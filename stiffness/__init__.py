"""Cracked stiffness of reinforced concrete sections and members, in SI, with no solver."""

from stiffness.inputs.errors import InputError
from stiffness.inputs.units import Units
from stiffness.providers.registry import bending_provider, torsion_provider
from stiffness.response.equivalent_stiffness import equivalent_EI, equivalent_GJ
from stiffness.response.moment_curvature import MomentCurvature, moment_curvature
from stiffness.response.section_response import SectionResponse, section_response
from stiffness.sections.bar_layout import bar_row
from stiffness.sections.cracks import Crack
from stiffness.sections.creep_and_shrinkage import Environment, creep_coefficient, shrinkage_strain
from stiffness.sections.materials import Concrete, Steel
from stiffness.sections.reinforcement import Bar, Stirrups
from stiffness.sections.section import ElasticSection, Section
from stiffness.sections.shapes import Shape

__all__ = [
    "Bar",
    "Concrete",
    "Crack",
    "ElasticSection",
    "Environment",
    "InputError",
    "MomentCurvature",
    "Section",
    "SectionResponse",
    "Shape",
    "Steel",
    "Stirrups",
    "Units",
    "bar_row",
    "bending_provider",
    "creep_coefficient",
    "equivalent_EI",
    "equivalent_GJ",
    "moment_curvature",
    "section_response",
    "shrinkage_strain",
    "torsion_provider",
]
