"""Whole analyses against the force method, with the code's equations integrated on 4,001 points."""

import numpy as np
import pytest
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import brentq

from frames import PointLoad, UniformLoad, redistribute
from stiffness import section_response
from tests.builders import beam_section, line, spandrel

SECTION = beam_section(top=(3, 0.020))
FLOOR_BEAM = beam_section(height=0.55, bottom=(4, 0.020))
X = np.linspace(0, 6, 4001)


def curvature(section, moment, beta=1.0):
    """Eq. 7.18, with the whole jump at Mcr. The states come from the law with beta = 1, which has none."""
    law = section_response(section, moment, torsion="uncracked")
    large = section_response(section, 3 * np.sign(moment) * law.cracking_moment + 1e-9, torsion="uncracked")
    added_by_cracks = (1 / large.EI - 1 / law.EI_uncracked) / (1 - 1 / 3**2)
    is_cracked = np.abs(moment) > law.cracking_moment
    zeta = is_cracked * (1 - beta * (law.cracking_moment / np.where(is_cracked, moment, 1)) ** 2)
    return moment * (1 / law.EI_uncracked + zeta * added_by_cracks)


def deflection(bend):
    rise = cumulative_trapezoid(cumulative_trapezoid(bend, X, initial=0), X, initial=0)
    return rise - X / 6 * rise[-1]


def simple_span_errors(load, beta):
    model = line(
        [6], SECTION, [UniformLoad("AB", load)], bending={"name": "ec2", "beta": beta}, solver="opensees"
    )
    found = redistribute(model).combinations["total"].members["AB"].stations
    expected = deflection(curvature(SECTION, load * X * (6 - X) / 2, beta))
    return [np.abs(found.uz - np.interp(found.x, X, expected)).max() / np.abs(expected).max()]


def two_span_errors(load, beta):
    def moment(support):
        return load * X * (6 - X) / 2 + support * X / 6

    support = brentq(lambda m: np.trapezoid(curvature(SECTION, moment(m), beta) * X, X), -18 * load, 0)
    loads = [UniformLoad("AB", load), UniformLoad("BC", load)]
    model = line([6, 6], SECTION, loads, bending={"name": "ec2", "beta": beta}, solver="opensees")
    found = redistribute(model).combinations["total"].members["AB"].stations
    sag = deflection(curvature(SECTION, moment(support), beta)).min()
    return [found.moment[-1] / support - 1, found.uz.min() / sag - 1]


def spandrel_errors(load, beta):
    """The redundant is the floor beam's end moment, half of which twists each side of the spandrel."""

    def state(end):
        floor = load * X * (6 - X) / 2 - end * (1 - X / 6)
        edge = (3 * load + end / 6) / 2 * np.minimum(X, 6 - X)
        GJ = section_response(SECTION, edge, end / 2, torsion="stepped", interaction=False).GJ
        twist = np.trapezoid(end / 2 / GJ, X) / 2
        drop = -deflection(curvature(SECTION, edge, beta)).min()
        slope = np.trapezoid(curvature(FLOOR_BEAM, floor, beta) * (1 - X / 6), X) - drop / 6
        return slope - twist, drop, twist

    end = brentq(lambda m: state(m)[0], 1, 4.5 * load)
    _, drop, twist = state(end)
    bending = {"name": "ec2", "beta": beta}
    model = spandrel(SECTION, FLOOR_BEAM, load, bending=bending, solver="opensees", interaction=False)
    found = redistribute(model).combinations["total"]
    torque = abs(found.members["AB"].stations.torque[0])
    return [torque / (end / 2) - 1, -found.nodes["B"].uz / drop - 1, -found.nodes["B"].rx / twist - 1]


@pytest.mark.slow
@pytest.mark.parametrize("errors", [simple_span_errors, two_span_errors, spandrel_errors])
@pytest.mark.parametrize("beta", [1.0, 0.5])
@pytest.mark.parametrize("load", [15e3, 25e3, 40e3])
def test_within_half_a_percent(errors, beta, load):
    assert np.abs(errors(load, beta)).max() < 0.005


def test_a_point_load_off_centre():
    moment = 100e3 * np.minimum(X * 4.1, 1.9 * (6 - X)) / 6
    found = redistribute(line([6], SECTION, [PointLoad("AB", 100e3, 1.9)])).combinations["total"]
    stations = found.members["AB"].stations
    assert stations.moment.max() == pytest.approx(100e3 * 1.9 * 4.1 / 6)
    assert stations.uz.min() == pytest.approx(deflection(curvature(SECTION, moment)).min(), rel=0.005)
