"""The loop's parts, each against what it promises."""

from contextlib import closing

import numpy as np
import pytest

from adapters.plugin import ScipySolver
from frames import UniformLoad, redistribute
from frames.elements.axial_laws import AxialLaws
from frames.elements.elements import AXIAL
from frames.elements.laws import ElementLaws
from frames.elements.matrix_stacks import inverse, prism_flexibility, times
from frames.elements.state import LinearLaw
from frames.elements.state_determination import StateDetermination
from frames.elements.tangent import Tangent
from frames.loop import newton
from frames.loop.anderson import AndersonAcceleration
from frames.loop.complementary_energy import least_energy
from frames.loop.local_step import local_step
from frames.loop.root_finding import find_roots
from frames.systems.grillage.system import GridSystem
from stiffness.providers.registry import bending_provider, torsion_provider
from stiffness.response.section_laws import SectionLaws
from tests.builders import beam_section, line, spandrel

SECTION = beam_section(top=(3, 0.020))


def laws_of(section, surveyed):
    return SectionLaws.build(section, bending_provider("ec2"), torsion_provider("stepped"))


@pytest.fixture
def start():
    """A spandrel after its uncracked solve: the system, that solve, and the laws about it."""
    model = spandrel(SECTION, SECTION, 35e3)
    with closing(GridSystem(model, ScipySolver())) as system:
        system.load(system.loader.loading((load, 1.0) for load in model.loads))
        laws = ElementLaws.build(system.elements, laws_of, plate=True)
        solution = system.solve_prisms(laws.uncracked_prisms)
        yield system, solution, StateDetermination.about(laws, solution.forces)


def test_roots_are_found_on_a_plateau_and_off_it():
    powers, tried = np.array([1.0, 3.0, 500.0]), np.zeros(3)

    def function(x, active):
        tried[active] = x
        return np.arcsinh((x / 0.3) ** powers[active] - 1)

    find_roots(function, np.arcsinh(-np.ones(3)), np.full(3, 0.5), np.full(3, 1e-9))
    assert tried == pytest.approx(0.3, abs=1e-6)


def test_the_tangent_predicts_the_law_and_couples_moment_to_twist(start):
    _, _, law = start
    tangent = Tangent.at(law, law.basic_forces, law.deformations)
    change = 1e-4 * law.basic_forces * np.random.default_rng(0).uniform(-1, 1, law.basic_forces.shape)
    found = law.deformations_under(law.basic_forces + change) - law.deformations
    assert tangent.response(change) == pytest.approx(found, abs=0.01 * np.abs(found).max())
    assert np.abs(tangent.flexibility[2, :2]).max() > 0.01 * tangent.flexibility[2, 2].max()


def in_tension(system, solution, laws, tension):
    """The state determination, four basic forces and their deformations, with every element in tension."""
    count = len(system.elements.length)
    forces = solution.forces.copy()
    forces[AXIAL] = tension
    axial = AxialLaws(laws, np.full(count, SECTION.concrete.E * SECTION.shape.area), np.ones(count))
    law = StateDetermination.about(laws, forces, axial)
    basic_forces = np.vstack([law.basic_forces, np.full(count, tension)])
    return law, basic_forces, np.vstack([law.deformations, axial.elongations(forces)])


def test_the_tangent_on_four_forces_predicts_what_more_tension_does(start):
    system, solution, law = start
    tangent = Tangent.at(*in_tension(system, solution, law.laws, 200e3))
    _, forces, deformations = in_tension(system, solution, law.laws, 200.01e3)
    predicted, actual = tangent.response(forces - tangent.forces), deformations - tangent.deformations
    for row in (0, 1, AXIAL):
        assert np.abs(actual[row]).max() > 0
        assert predicted[row] == pytest.approx(actual[row], abs=0.02 * np.abs(actual[row]).max())


def test_a_step_costs_one_solve_and_leaves_the_earlier_state_as_it_was(start):
    system, solution, law = start
    problem = newton.Problem(system, law.laws, tolerance=1e-6, max_solves=20)
    first = state = newton.init(
        problem, newton.Start(solution, solution, AndersonAcceleration(system.elements))
    )
    forces = solution.forces.copy()
    while not newton.terminate(problem, state):
        state = newton.step(problem, state)
        assert len(state.iteration.residuals) == system.solves
    assert state.iteration.residual <= 1e-6 < first.iteration.residual
    assert (first.iteration.solution.forces == forces).all()


def test_the_local_step_ends_on_the_law_and_near_the_falling_line(start):
    system, solution, law = start
    point = local_step(law, solution)
    assert point.deformations == pytest.approx(law.deformations_under(point.forces), abs=1e-12)
    falling = prism_flexibility(0.2 * law.laws.uncracked_prisms, system.elements.length)
    moved = point.forces - law.basic_forces
    miss = moved + times(inverse(falling), point.deformations - solution.deformations)
    assert np.abs(miss).max() < 0.2 * np.abs(moved).max()


def test_a_solve_lies_on_the_law_that_it_was_given(start):
    system, solution, law = start
    tangent = Tangent.at(law, law.basic_forces, law.deformations)
    after = system.solve(tangent.approximated(tangent.flexibility, system.elements, solution))
    residual = tangent.residual(system.elements.basic_forces(after.forces), after.deformations)
    assert np.abs(residual).max() < 1e-9 * np.abs(after.deformations).max()
    assert system.nodes().imbalance < 1e-12


def test_the_acceleration_supplies_what_a_solver_of_prisms_cannot_take(start):
    """With enough differences between solves, their mix is the solve with the whole tangent."""
    system, solution, law = start
    elements, rng = system.elements, np.random.default_rng(1)
    tangent = Tangent.at(law, law.basic_forces, law.deformations)
    whole = system.solve(tangent.approximated(tangent.flexibility, elements, solution))
    prisms = prism_flexibility(law.laws.uncracked_prisms, elements.length)
    acceleration = AndersonAcceleration(elements)
    for _ in range(12):
        acceleration.add(
            solution, system.solve(LinearLaw(prisms, rng.normal(0, 1e-3, law.basic_forces.shape)))
        )
    mixed = acceleration.nearest(tangent, prisms, solution)
    assert mixed.forces == pytest.approx(whole.forces, abs=1e-5 * np.abs(whole.forces).max())


def test_the_least_energy_along_the_only_redundant_is_the_answer():
    model = line([6, 6], beam_section(), [UniformLoad("AB", 30e3), UniformLoad("BC", 30e3)])
    with closing(GridSystem(model, ScipySolver())) as system:
        system.load(system.loader.loading((load, 1.0) for load in model.loads))
        laws = ElementLaws.build(system.elements, laws_of, plate=True)
        first = system.solve_prisms(laws.uncracked_prisms)
        prisms = prism_flexibility(laws.uncracked_prisms, system.elements.length)
        kinked = system.solve(LinearLaw(prisms, np.array([[0, -2e-3], [-2e-3, 0], [0, 0]])))
    share = least_energy(StateDetermination.about(laws, first.forces), first, kinked)
    wanted = redistribute(model).combinations["total"].members["AB"].stations.moment[-1]
    assert first.towards(kinked, share).forces[0].min() == pytest.approx(wanted, rel=1e-3)


def test_a_determinate_beam_takes_few_solves():
    state = redistribute(line([6], SECTION, [UniformLoad("AB", 30e3)])).combinations["total"]
    assert state.solves <= 4
