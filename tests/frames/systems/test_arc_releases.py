"""Releases at the ends of an arc, against the force method on the true circle."""

import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.integrate import trapezoid

from frames import AnalysisError, Member, Model, NodeLoad, Release, Support, UniformLoad, redistribute
from stiffness import ElasticSection, InputError, section_response
from tests.builders import FIXED, PIN, QUICK, beam_section, with_analysis

EI, GJ, W, CHORD = 5e7, 3e7, 1e4, 6.0
BAR = ElasticSection(EI, GJ)
TORQUE, MOMENT, BOTH = ("torque",), ("moment",), ("moment", "torque")
NO_TORQUES = Release(TORQUE, TORQUE)
EVERY_RELEASE = [Release(*ends) for ends in itertools.product([(), MOMENT, TORQUE, BOTH], repeat=2)]
HALF_SWEEP = math.atan2(3, 4)
"""Of the arc through (3, 1), whose radius is 5 m."""
on_both = pytest.mark.parametrize("solver", ["scipy", "opensees"])


def bow(release, half_sweep=HALF_SWEEP, section=BAR, supports=(FIXED, FIXED), uniform=W):
    rise = CHORD / 2 * math.tan(half_sweep / 2)
    return Model(
        nodes={"A": (0, 0), "B": (CHORD, 0)},
        members={"AB": Member("A", "B", section, release=release, through=(CHORD / 2, rise))},
        supports=dict(zip("AB", supports, strict=True)),
        loads=(UniformLoad("AB", uniform),),
        analysis=QUICK,
    )


def run(model, solver="scipy"):
    return redistribute(model, solver=solver).combinations["total"]


def force_method(release, half_sweep, x, lifted=False):
    """Moment and torque at distances `x`: the least complementary energy that the releases allow.

    The unknowns are the moment, the torque and the upward force at B, which is zero if B has `lifted`.
    """
    radius = CHORD / 2 / math.sin(half_sweep)

    def diagrams(angle):
        """Under each unknown and then under the load, at an angle from B."""
        sin, cos = np.sin(angle), np.cos(angle)
        moments = [cos, sin, radius * sin, -W * radius**2 * (1 - cos)]
        torques = [-sin, cos, -radius * (1 - cos), W * radius**2 * (angle - sin)]
        return np.array([moments, torques])

    angle = np.linspace(0, 2 * half_sweep, 4001)
    forces = diagrams(angle)
    energy = trapezoid(np.einsum("k,kia,kja->ija", [1 / EI, 1 / GJ], forces, forces), angle) * EI
    zeros = [np.array([0.0, 0, 1, 0])] if lifted else []
    for station, released in ((-1, release.start), (0, release.end)):
        zeros += [forces[BOTH.index(name), :, station] for name in released]
    zeros = np.reshape(zeros, (-1, 4))
    matrix = np.block([[energy[:3, :3], zeros[:, :3].T], [zeros[:, :3], np.zeros((len(zeros),) * 2)]])
    unknowns = np.linalg.solve(matrix, -np.append(energy[:3, 3], zeros[:, 3]))[:3]
    return np.einsum("i,kia->ka", [*unknowns, 1], diagrams(2 * half_sweep - x / radius))


def assert_forces(state, release, half_sweep=HALF_SWEEP, lifted=False):
    stations = state.members["AB"].stations
    moment, torque = force_method(release, half_sweep, stations.x, lifted)
    tolerance = 2e-3 * np.abs([moment, torque]).max()
    assert stations.moment == pytest.approx(moment, abs=tolerance)
    assert stations.torque == pytest.approx(torque, abs=tolerance)


def symmetric_forces(uniform, angle, radius=5.0):
    """Statics alone, with no torque at either end: moment and torque at an angle from the middle."""
    middle = uniform * radius**2 * (HALF_SWEEP / math.sin(HALF_SWEEP) - 1)
    moment = middle * np.cos(angle) - uniform * radius**2 * (1 - np.cos(angle))
    return moment, -middle * np.sin(angle) + uniform * radius**2 * (angle - np.sin(angle))


def sag_by_unit_load(curvature, twist, angle, radius=5.0):
    """At the middle, from the strains of half the arc."""
    middle = radius / 2 * math.tan(HALF_SWEEP / 2)
    moment = middle * np.cos(angle) - radius / 2 * np.sin(angle)
    torque = -middle * np.sin(angle) + radius / 2 * (1 - np.cos(angle))
    return 2 * radius * trapezoid(moment * curvature + torque * twist, angle)


@on_both
def test_end_moments_hold_an_arc_without_end_torques(solver):
    angle = np.linspace(0, HALF_SWEEP, 2001)
    moment, torque = symmetric_forces(W, angle)
    sag = sag_by_unit_load(moment / EI, torque / GJ, angle)
    assert (moment[-1], sag) == pytest.approx((-35.50e3, 1.04e-3), rel=4e-3)
    stations = run(bow(NO_TORQUES), solver).members["AB"].stations
    assert stations.moment[[0, -1]] == pytest.approx(moment[-1], rel=1e-4)
    assert stations.torque[[0, -1]] == pytest.approx(0, abs=1e-3)
    assert -stations.uz.min() == pytest.approx(sag, rel=1e-3)


@on_both
def test_a_cracked_arc_without_end_torques(solver):
    section, uniform = beam_section(top=(4, 0.025), bottom=(4, 0.02)), 4e4
    angle = np.linspace(0, HALF_SWEEP, 2001)
    moment, torque = symmetric_forces(uniform, angle)
    laws = section_response(section, moment, torque, shear=uniform * 5 * angle, torsion="stepped")
    member = run(bow(NO_TORQUES, section=section, uniform=uniform), solver).members["AB"]
    assert member.EI_equivalent < 0.8 * member.EI_uncracked
    assert member.stations.moment[[0, -1]] == pytest.approx(moment[-1], rel=1e-4)
    sag = sag_by_unit_load(moment / laws.EI, torque / laws.GJ, angle)
    assert -member.stations.uz.min() == pytest.approx(sag, rel=1e-2)


@on_both
@pytest.mark.parametrize("release", EVERY_RELEASE[:-1], ids=repr)
def test_every_release_that_leaves_an_end_force(release, solver):
    assert_forces(run(bow(release), solver), release)


@pytest.mark.parametrize(("degrees", "divisions"), [(2.5, 1), (2.5, 50), (180, 7), (330, 1)])
@pytest.mark.parametrize("release", [NO_TORQUES, Release(TORQUE, BOTH)], ids=repr)
def test_the_verdict_does_not_depend_on_the_division(release, degrees, divisions):
    half_sweep = math.radians(degrees) / 2
    model = with_analysis(bow(release, half_sweep), divisions=divisions)
    assert_forces(run(model), release, half_sweep)


@on_both
def test_a_support_that_may_lift(solver):
    model = bow(NO_TORQUES, supports=(FIXED, replace(FIXED, lifts=True)))
    assert_forces(run(model, solver), NO_TORQUES)
    # The arc then hangs from A, and both end moments still keep it from spinning.
    stations = run(replace(model, loads=(UniformLoad("AB", -W),)), solver).members["AB"].stations
    moment, _ = force_method(NO_TORQUES, HALF_SWEEP, stations.x, lifted=True)
    assert stations.uz[-1] > 0
    assert stations.moment == pytest.approx(-moment, abs=1e-3 * np.abs(moment).max())


def test_a_half_circle_that_lifts_overturns():
    model = bow(NO_TORQUES, math.pi / 2, supports=(FIXED, replace(FIXED, lifts=True)))
    with pytest.raises(AnalysisError, match="lifts off support B and overturns"):
        run(replace(model, loads=(NodeLoad("B", -1e4),)))


@pytest.mark.parametrize(
    ("release", "degrees", "cause"),
    [
        (NO_TORQUES, 0, "torque released at both ends the member is free to spin; release"),
        (NO_TORQUES, 1e-5, "its arc turns through 1e-05 degrees"),
        (Release(BOTH, TORQUE), -1.9, "its arc turns through 1.9 degrees"),
        (Release(BOTH, BOTH), 90, "torque released at both ends the member is free to spin; release"),
        (Release(MOMENT, MOMENT), 180, "a half circle is free to spin"),
        (Release(MOMENT, BOTH), 179, "a half circle is free to spin"),
    ],
)
def test_a_member_that_can_spin_is_refused(release, degrees, cause):
    with pytest.raises(InputError, match=rf"members\.AB\.release: mechanism: .*{cause}"):
        run(bow(release, math.radians(degrees) / 2))


@pytest.mark.parametrize(
    "supports", [(PIN, PIN), (FIXED, PIN), (Support(("z", "rx")),) * 2, (Support(("z", "ry")),) * 2]
)
def test_nodes_that_are_free_to_turn_are_refused(supports):
    with pytest.raises(InputError, match="mechanism"):
        run(bow(NO_TORQUES, supports=supports))
