"""Failures, warnings and memories of a structure begin at the loads that hand calculations give."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

from frames import AnalysisError, Combination, NodeLoad, UniformLoad, redistribute
from stiffness import Bar, ElasticSection, Section, Shape, moment_curvature
from tests.builders import CONCRETE, FIXED, STIRRUPS, beam_section, line

SPAN = 15.0
WEAK_ON_TOP = beam_section(bottom=(6, 0.032), top=(3, 0.025))


def cantilever(section, load):
    return replace(line([3], section, [load]), supports={"A": FIXED})


def warns(model, words):
    return any(words in warning for warning in redistribute(model).warnings)


def hinge_utilisation(load):
    """Of two equal spans, by the force method, with a hinge at its ultimate moment over the middle support.

    The hinge is 1.2 depths long (EN 1992-1-1, 5.6.3), and may take its ultimate curvature all along.
    """
    sagging, hogging = (moment_curvature(WEAK_ON_TOP, face) for face in ("bottom", "top"))
    x = np.linspace(0, SPAN, 30001)
    moment = load * x * (SPAN - x) / 2 - hogging.moment[-1] * x / SPAN
    down = np.interp(moment, sagging.moment, sagging.curvature)
    up = np.interp(-moment, hogging.moment, hogging.curvature)
    at_yield = np.interp(hogging.yield_moment, hogging.moment, hogging.curvature)
    kink = 2 * np.trapezoid((down - up) * x / SPAN, x)
    spread = 2 * np.trapezoid(np.maximum(up - at_yield, 0), x)
    return (kink + spread) / (1.2 * 0.6 * (hogging.curvature[-1] - at_yield))


@pytest.mark.slow
@pytest.mark.parametrize("divisions", [60, None, 16])
def test_a_hinge_turns_as_far_as_its_length_allows(divisions):
    def model(utilisation):
        load = brentq(lambda load: hinge_utilisation(load) - utilisation, 15e3, 60e3)
        loads = [UniformLoad("AB", load), UniformLoad("BC", load)]
        return line([SPAN, SPAN], WEAK_ON_TOP, loads, bending="fibre", divisions=divisions)

    assert warns(model(0.8), "past first yield")
    with pytest.raises(AnalysisError, match="runs out of rotation in hogging"):
        redistribute(model(1.2))


def test_concrete_past_its_strength_under_a_linear_law_is_warned_of():
    """The triangular stress block of state II reaches fc while the steel is at 300 MPa."""
    section = beam_section(bottom=(6, 0.032), top=None)
    steel = 200 / 30 * 6 * np.pi * 0.016**2
    x = brentq(lambda x: 0.3 * x**2 / 2 - steel * (0.55 - x), 0, 0.55)
    crushing = 38e6 * 0.3 * x / 2 * (0.55 - x / 3)
    below, above = (line([6], section, [UniformLoad("AB", k * crushing * 8 / 36)]) for k in (0.98, 1.02))
    assert not redistribute(below).warnings
    assert warns(above, "the concrete passes its strength")


CORNERS = tuple(Bar(y, z, 0.020) for y in (-0.1, 0.1) for z in (0.05, 0.55))
CAGED = Section(Shape.rectangle(0.3, 0.6), CONCRETE, CORNERS, STIRRUPS)
ENCLOSED, PERIMETER = 0.2 * 0.5, 2 * (0.2 + 0.5)
BARS, STIRRUP_PER_LENGTH = 4 * np.pi * 0.010**2, np.pi * 0.005**2 / 0.150
# Timoshenko's coefficients for a 1:2 rectangle, and Lampert's (1973) space truss.
CRACKING_TORQUE = 0.246 * 0.6 * 0.3**2 * 2.9e6
UNCRACKED_GJ = 12.5e9 * 0.229 * 0.6 * 0.3**3
TRUSS_GJ = 4 * 200e9 * ENCLOSED**2 / (PERIMETER**2 / BARS + PERIMETER / STIRRUP_PER_LENGTH)


@pytest.mark.parametrize(("peak", "GJ"), [(0.95, UNCRACKED_GJ), (1.2, TRUSS_GJ), (-1.2, TRUSS_GJ)])
def test_diagonal_cracks_stay_through_later_stages(peak, GJ):
    stages = {
        "peak": Combination({"default": peak}),
        "light": Combination({"default": 0.3}, after="peak"),
        "later": Combination({"default": 0.5}, after="light"),
    }
    model = replace(cantilever(CAGED, NodeLoad("B", mx=CRACKING_TORQUE)), combinations=stages)
    found = redistribute(model).combinations
    twists = [found[name].nodes["B"].rx for name in stages]
    assert twists == pytest.approx(np.array([peak, 0.3, 0.5]) * CRACKING_TORQUE * 3 / GJ, rel=0.005)


def test_a_simple_span_past_its_ultimate_moment_runs_out_of_strength():
    """Three 20 mm bars at yield, against a rectangular block at fc."""
    pull = 3 * np.pi * 0.010**2 * 500e6
    ultimate = pull * (0.55 - pull / (2 * 0.3 * 38e6))
    section = beam_section(top=None)
    below, above = (
        line([6], section, [UniformLoad("AB", k * ultimate * 8 / 36)], bending="fibre") for k in (0.97, 1.03)
    )
    assert redistribute(below).combinations["total"].converged
    with pytest.raises(AnalysisError, match="runs out of strength in sagging"):
        redistribute(above)


@pytest.mark.parametrize(("angle", "warned"), [(0.098, False), (0.102, True)])
def test_rotations_past_a_tenth_of_a_radian_are_warned_of(angle, warned):
    """The tip of a cantilever turns by P L^2/(2 EI), and twists by T L/GJ."""
    section = ElasticSection(1e6, 2e6)
    for load in (NodeLoad("B", angle * 2 * 1e6 / 3**2), NodeLoad("B", mx=angle * 2e6 / 3)):
        assert warns(cantilever(section, load), "small-deflection theory") == warned
