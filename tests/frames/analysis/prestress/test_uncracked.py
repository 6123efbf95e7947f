"""Camber and secondary reactions, against equivalent loads."""

import math
from dataclasses import replace

import numpy as np
import pytest

from frames import Combination, Member, Model, NodeLoad, PointLoad, TorqueLoad, UniformLoad, redistribute
from tests.builders import FIXED, FORK, PIN, QUICK
from tests.frames.analysis.prestress.layers import EP, E, Rectangle, at, beam, tendon

SECTION = Rectangle(bars=()).section
EI = E * 0.4 * 0.9**3 / 12
P = 1000e3


def total(model):
    return redistribute(model).combinations["total"]


def reactions(state):
    return np.array([(one.fz, one.mx, one.my) for one in state.reactions.values()])


@pytest.mark.parametrize(
    ("pieces", "factor", "bending"),
    [
        ([((0, 12), (0.2, 0.2))], 1 / 8, "ec2"),
        ([((0, 12), (0, 0.2, 0))], 5 / 48, "aci318"),
        ([((0, 4), (0, 0.2)), ((4, 8), (0.2, 0.2)), ((8, 12), (0.2, 0))], 23 / 216, "fibre"),
        ([((3, 9), (0.2, 0.2))], 3 / 32, "uncracked"),
    ],
)
def test_camber_of_a_simple_span(pieces, factor, bending):
    state = total(beam([12], SECTION, [], tendon(pieces, P), bending=bending))
    for one in (state, state.uncracked):
        assert at(one, "AB", "uz", 6) == pytest.approx(factor * P * 0.2 * 12**2 / EI, rel=1e-5)
    assert np.abs(reactions(state)).max() < 1e-2


@pytest.mark.parametrize("seed", range(6))
def test_a_continuous_beam_matches_its_equivalent_loads(seed):
    rng = np.random.default_rng(seed)
    a, b = rng.uniform(8, 16, 2)
    first, drape, pier, harp, last = rng.uniform([-0.1, 0.1, -0.2, 0.1, -0.1], [0.1, 0.2, 0, 0.2, 0.1])
    kink = rng.uniform(0.3, 0.7) * b
    pieces = [
        ((0, a), (first, drape, pier)),
        ((a, a + kink), (pier, harp)),
        ((a + kink, a + b), (harp, last)),
    ]
    options = {"solver": ("scipy", "opensees")[seed % 2]}
    model = beam([a, b], SECTION, [], tendon(pieces, P, members=("AB", "BC"), bonded=seed < 4), **options)
    if seed % 3 == 0:
        model.members["BC"] = Member("C", "B", SECTION)

    sag = drape - (first + pier) / 2
    slopes = (pier - first + 4 * sag) / a, (pier - first - 4 * sag) / a, (harp - pier) / kink
    final = (last - harp) / (b - kink)
    loads = [
        NodeLoad("A", P * slopes[0], my=-P * first),
        UniformLoad("AB", -8 * P * sag / a**2),
        NodeLoad("B", P * (slopes[2] - slopes[1])),
        PointLoad("BC", P * (final - slopes[2]), kink),
        NodeLoad("C", -P * final, my=P * last),
    ]
    found, expected = total(model), total(beam([a, b], SECTION, loads, bending="uncracked"))
    assert reactions(found) == pytest.approx(reactions(expected), rel=1e-4, abs=0.1)
    assert at(found, "AB", "uz", a / 2) == pytest.approx(at(expected, "AB", "uz", a / 2), rel=1e-4)
    assert at(found, "AB", "total_moment", a) == pytest.approx(at(expected, "AB", "moment", a), rel=1e-4)
    forces = reactions(found)[:, 0]
    assert [forces.sum(), forces @ [0, a, a + b]] == pytest.approx([0, 0], abs=1e-3)
    assert np.abs(found.members["BC"].stations.tendon_stress_rise).max() < 1e4


@pytest.mark.parametrize(("ends", "turn"), [((FIXED, PIN), 1), ((FORK, FIXED), -1)])
def test_an_arc_matches_its_equivalent_loads(ends, turn):
    """The tendon pulls towards the centre with P/R, below the arch of concrete that pushes back."""
    radius, sweep, e = 15, 1.0, 0.15
    length = radius * sweep

    def point(angle):
        return radius * math.sin(angle), turn * radius * (1 - math.cos(angle))

    model = Model(
        nodes={"A": point(0), "B": point(sweep)},
        members={"AB": Member("A", "B", SECTION, through=point(sweep / 2))},
        supports=dict(zip("AB", ends, strict=True)),
        analysis=replace(QUICK, torsion="uncracked", bending="uncracked"),
    )
    x = np.linspace(0, length, 101)
    mean = e / 3 + 4 * e * 2 / 3 * (x[1:] + x[:-1]) / 2 / length * (1 - (x[1:] + x[:-1]) / 2 / length)
    sag = 2 * e / 3
    loads = [
        NodeLoad("A", 4 * P * sag / length, my=-P * e / 3),
        NodeLoad("B", 4 * P * sag / length, -turn * P * e / 3 * math.sin(sweep), P * e / 3 * math.cos(sweep)),
        UniformLoad("AB", -8 * P * sag / length**2),
        *(TorqueLoad("AB", turn * P * one / radius, *x[i : i + 2]) for i, one in enumerate(mean)),
    ]
    found = total(replace(model, tendons={"T": tendon([((0, length), (e / 3, e, e / 3))], P)}))
    expected = total(replace(model, loads=tuple(loads)))
    assert reactions(found) == pytest.approx(reactions(expected), rel=5e-3, abs=20)
    for column, x in (("uz", length / 2), ("torque", 0)):
        assert at(found, "AB", column, x) == pytest.approx(at(expected, "AB", column, x), rel=5e-3, abs=1e-6)


def test_a_varying_force_and_the_factor_of_its_case():
    model = beam([12], SECTION, [], tendon([((0, 12), (0.1, 0.1))], [(0, P), (6, 0.8 * P), (12, P)]))
    cases = {"most": Combination({"prestress": 0.9}), "none": Combination({"prestress": 0})}
    found = redistribute(replace(model, combinations=cases)).combinations
    camber = 0.9 * P * 0.1 * 12**2 / EI * (1 / 8 - 0.2 / 12)
    assert at(found["most"], "AB", "uz", 6) == pytest.approx(camber, rel=1e-6)
    assert at(found["most"], "AB", "prestress", 3) == pytest.approx(0.81 * P)
    assert not found["none"].members["AB"].stations.uz.any()


def test_bonded_steel_stiffens_the_section_and_creep_takes_no_force_from_it():
    model = beam([12], SECTION, [UniformLoad("AB", 12e3)], tendon([((0, 12), (0.2, 0.2))], P))
    both = {"prestress": 1, model.loads[0].case: 1}
    cases = {
        "now": Combination(both),
        "alone": Combination({"prestress": 1}, creep=2, shrinkage=4e-4),
        "long": Combination(both, creep=2),
        "on_long": Combination(both, sustained="long"),
    }
    found = redistribute(replace(model, combinations=cases)).combinations
    steel = EP * 1400e-6
    in_series = 1 / (1 / steel + 1 / (E * 0.36))
    stiffer = EI + in_series * 0.2**2
    camber, sag = P * 0.2 * 12**2 / (8 * EI), 5 * 12e3 * 12**4 / (384 * stiffer)
    rise = 216e3 / stiffer * 0.2 * in_series / 1400e-6
    assert at(found["now"], "AB", "uz", 6) == pytest.approx(camber - sag)
    assert at(found["now"].uncracked, "AB", "uz", 6) == pytest.approx(camber - sag)
    assert at(found["now"], "AB", "EI", 6) == pytest.approx(stiffer)
    assert at(found["alone"], "AB", "uz", 6) == pytest.approx(3 * camber)
    for name in ("long", "on_long"):
        assert at(found[name], "AB", "uz", 6) == pytest.approx(3 * (camber - sag))
        assert at(found[name], "AB", "tendon_stress_rise", 6) == pytest.approx(rise)


def test_tendons_in_one_section_add_up():
    section = Rectangle().section
    parts = [tendon([((0, 12), (0, e, 0))], P / 2, bonded=e > 0.2) for e in (0.3, 0.1)]
    state = total(beam([12], section, [], *parts))
    top, curvature = Rectangle().uncracked(0, [(0.65, 1, P, False)])
    assert at(state, "AB", "stress_top", 6) == pytest.approx(E * top, rel=1e-4)
    assert at(state, "AB", "stress_bottom", 6) == pytest.approx(E * (top + 0.9 * curvature), rel=1e-4)
