"""The uncracked solve with initial strains, and the secondary forces of prestress that it gives."""

import numpy as np

from frames.elements.elements import MOMENT
from frames.elements.laws import ElementLaws
from frames.elements.matrix_stacks import prism_flexibility, times
from frames.elements.state import LinearLaw, Solution
from frames.elements.tendons import PlacedTendons
from frames.loop.system import System
from stiffness.inputs.arrays import Array
from stiffness.sections.section import uncracked_section
from stiffness.sections.uncracked_section import gross_section


def solve_uncracked(system: System, laws: ElementLaws) -> Solution:
    """Under the system's load and the laws' initial strains, with each element as a prism."""
    elements = laws.elements
    loaded = system.solve_prisms(laws.uncracked_prisms)
    if laws.initial is None:
        return loaded
    flexibility = prism_flexibility(laws.uncracked_prisms, elements.length)
    from_span_loads = loaded.deformations - times(flexibility, elements.basic_forces(loaded.forces))
    return system.solve(LinearLaw(flexibility, from_span_loads + elements.deformations(laws.initial)))


def secondary_forces(system: System, laws: ElementLaws, tendons: PlacedTendons) -> Array:
    """(cases, 4, stations): under each case of the tendons alone, before they are bonded.

    A tendon that follows an arc in plan has no primary torque. Its sideways pull twists the member by just
    as much as the primary moment does in turning, so the primary curvature is all that is imposed there too.

    Args:
        system: With no load, and no support lifted.
        laws: The short-term ones, without tendons.
        tendons: On the system's elements.
    """
    centroid_rise = np.zeros(len(laws.elements.stations))
    for group in laws.groups:
        section = group.laws.section
        centroid_rise[group.index] = (
            uncracked_section(section).centroid - gross_section(section.shape).centroid
        )
    forces = []
    for factors in np.eye(len(tendons.cases)):
        layout, strains = tendons.factored(factors), np.zeros_like(laws.elastic)
        primary = layout.primary_moment - layout.force.sum(axis=0) * centroid_rise
        strains[MOMENT] = primary * laws.elastic[MOMENT]
        forces.append(solve_uncracked(system, laws.with_frozen(strains)).forces)
    return np.array(forces)
