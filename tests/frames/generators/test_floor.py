import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from frames import SelfWeight, Support
from frames.generators.floor.columns_and_walls import Columns, Wall
from frames.generators.floor.description import Beam, Floor, Opening, Ribs
from frames.generators.floor.grillage import generate_floor
from frames.generators.slab.description import Slab, SlabBars
from frames.model.surface_loads import AreaLoad, LineLoad, SpotLoad
from stiffness import Concrete, ElasticSection, InputError
from tests.generated import (
    BEAM,
    GIRDER,
    RIB,
    SLAB,
    assert_symmetric,
    elastic,
    expected,
    floor_region,
    length,
    random_floor,
    random_loads,
    reactions,
    statics,
)

ALL = [Columns("all")]


def bay(**changes):
    return Floor(**{"bays_x": (8,), "bays_y": (6,), "edge_beam": BEAM, "columns": ALL} | changes)


@pytest.mark.parametrize("seed", range(20))
def test_random_floors_balance_their_loads(seed):
    rng = np.random.default_rng(seed)
    floor = random_floor(rng)
    region = floor_region(generate_floor(floor))
    loads = random_loads(rng, region)
    model = generate_floor(floor, loads)
    state, wanted = elastic(model), expected(loads, region)
    size = np.abs(wanted).max()
    assert statics(model) == pytest.approx(wanted, abs=1e-12 * size)
    assert reactions(model, state) == pytest.approx(wanted, abs=1e-9 * size)
    assert state.imbalance < 1e-9


@pytest.mark.parametrize("mesh", [None, 1.1])
def test_a_symmetric_floor_is_symmetric(mesh):
    floor = bay(
        bays_x=(5, 6.5, 5),
        bays_y=(5, 6.5, 5),
        slab=SLAB,
        mesh=mesh,
        inner_beam_x=GIRDER,
        inner_beam_y=GIRDER,
        openings=[Opening((7, 9.5), (7, 9.5))],
        columns=[Columns("all", Support(krx=1e7, kry=1e7))],
    )
    lines = [LineLoad(3e3, (0, 0), (16.5, 16.5)), LineLoad(3e3, (0, 16.5), (16.5, 0))]
    model = generate_floor(floor, [SelfWeight(), AreaLoad(4e3, (3.3, 13.2), (3.3, 13.2)), *lines])
    state = elastic(model)
    assert_symmetric(model, state, lambda x, y: (16.5 - x, y))
    assert_symmetric(model, state, lambda x, y: (x, 16.5 - y))


def navier(a, b, x, y):
    """Deflection times D/q and Mx over q, for nu = 0 (Timoshenko and Woinowsky-Krieger 1959, section 28)."""
    m, n = np.meshgrid(np.arange(1, 200, 2), np.arange(1, 200, 2))
    terms = 16 * np.sin(m * np.pi * x / a) * np.sin(n * np.pi * y / b) / (np.pi**6 * m * n)
    terms /= ((m / a) ** 2 + (n / b) ** 2) ** 2
    return terms.sum(), (terms * (m * np.pi / a) ** 2).sum()


def plate_errors(b, count):
    corners = ["A1", "B1", "B2", "A2", "A1"]
    floor = Floor(
        bays_x=(6,),
        bays_y=(b,),
        slab=Slab(0.15, Concrete(E=30e9, fct=3e6, nu=0)),
        mesh=6 / count,
        walls=[Wall(start, end) for start, end in pairwise(corners)],
    )
    model = generate_floor(floor, [AreaLoad(1e3)])
    state = elastic(model)
    centre = min(model.nodes, key=lambda name: math.dist(model.nodes[name], (3, b / 2)))
    strip = next(name for name, m in model.members.items() if m.start == centre and m.group.endswith("x"))
    deflection, moment = navier(6, b, 3, b / 2)
    return (
        -state.nodes[centre].uz * 30e9 * 0.15**3 / 12 / (1e3 * deflection) - 1,
        state.members[strip].stations.moment[0] / (6 / count) / (1e3 * moment) - 1,
    )


@pytest.mark.parametrize("b", [6, 9])
def test_a_slab_comes_to_naviers_plate(b):
    coarse, medium, fine = (np.abs(plate_errors(b, count)) for count in (4, 8, 16))
    assert fine.max() < medium.max() < coarse.max()
    assert medium.max() < 0.03
    assert fine.max() < 0.01


@pytest.mark.parametrize("span", [6, 8, 12])
def test_beams_alone_take_the_slab_by_the_45_degree_rule(span):
    slack = ElasticSection(1e8, 1.0)
    state = elastic(generate_floor(bay(bays_x=(span,), edge_beam=slack), [AreaLoad(1e3)]))
    triangle, trapezoid = 3e3 * 6**2 / 12, 3e3 * (3 * span**2 - 6**2) / 24
    assert state.members["A1-A2"].stations.moment.max() == pytest.approx(triangle, rel=0.025)
    assert state.members["A1-B1"].stations.moment.max() == pytest.approx(trapezoid, rel=0.025)


def test_loads_on_a_beam_stay_on_it():
    model = generate_floor(bay(), [LineLoad(2e3, y=0), SpotLoad(1e4, (8, 2.2))])
    *line, point = model.loads
    assert {(load.member, round(load.uniform, 6)) for load in line} == {("A1-B1", 2e3)}
    assert (point.member, point.force, point.at) == ("B1-B2", 1e4, pytest.approx(2.2))


def test_a_slab_spans_one_way_between_parallel_beams():
    floor = bay(edge_beam=None, beams=[Beam("A1", "B1", BEAM), Beam("A2", "B2", BEAM)])
    loads = generate_floor(floor, [AreaLoad(1e3)]).loads
    assert [load.uniform for load in loads] == pytest.approx([3e3] * len(loads))


def test_nothing_stands_over_an_opening():
    floor = bay(slab=SLAB, mesh=1, edge_beam=None, openings=[Opening((2, 5), (2, 4))])
    model = generate_floor(floor, [SelfWeight(), AreaLoad(1e3, (4, 6), (2, 4))])
    assert statics(model)[0] == pytest.approx(5e3 * (48 - 6) + 2e3)
    assert not any(2 < x < 5 and 2 < y < 4 for x, y in model.nodes.values())
    assert model.warnings == (
        "loads[1]: 50.0% of the load lies outside the surface or over openings, "
        "and is left out; check its position",
    )
    for axis in "xy":
        strips = {name: m for name, m in model.members.items() if m.group.endswith(axis)}
        assert sum(m.section.shape.area * length(model, n) for n, m in strips.items()) == pytest.approx(
            42 * 0.2
        )


def test_an_opening_of_a_whole_corner_bay_makes_an_ell():
    floor = bay(
        bays_x=(5, 5),
        bays_y=(5, 5),
        inner_beam_x=BEAM,
        inner_beam_y=BEAM,
        openings=[Opening((5, 10), (5, 10))],
    )
    model = generate_floor(floor, [AreaLoad(1e3)])
    assert set(model.nodes) == set(model.supports) == {"A1", "A2", "A3", "B1", "B2", "B3", "C1", "C2"}
    assert statics(model)[0] == pytest.approx(75e3)


@pytest.mark.parametrize("mesh", [None, 1.0])
def test_each_piece_of_a_waffle_weighs_once(mesh):
    ribs = [Ribs("x", 1.0, RIB), Ribs("y", 1.0, RIB)]
    model = generate_floor(bay(slab=SLAB, mesh=mesh, ribs=ribs), [SelfWeight()])
    inside_x, inside_y = 8 - 0.3, 6 - 0.3
    coffers = (inside_x - 7 * 0.15) * (inside_y - 5 * 0.15)
    volume = 8.3 * 6.3 * 0.6 - inside_x * inside_y * 0.2 - coffers * 0.2
    # The slab's outer corners, beyond both centre lines, are the only concrete left out.
    volume -= 4 * 0.15**2 * 0.2
    assert statics(model) == pytest.approx(25e3 * volume * np.array([1, 4, 3]), rel=1e-12)


def test_the_slabs_own_weight_is_shared_as_a_pressure_is():
    floor = bay(slab=SLAB, edge_beam=ElasticSection(1e8, 1e7))
    weight, pressure = (elastic(generate_floor(floor, [load])) for load in (SelfWeight(), AreaLoad(5e3)))
    for name, member in pressure.members.items():
        assert weight.members[name].stations.moment == pytest.approx(member.stations.moment, abs=1e-4)


def test_strips_keep_the_bars_area_per_metre():
    extra = SlabBars("x", "top", 0.012, 0.2, 0.056, x=(6, 8))
    model = generate_floor(bay(slab=replace(SLAB, bars=(*SLAB.bars, extra)), mesh=0.9))
    strips = [m for m in model.members.values() if m.group == "slab strip along x"]
    for strip in strips:
        start, end = model.nodes[strip.start][0], model.nodes[strip.end][0]
        covered = np.clip((end - 6) / (end - start), 0, 1)
        wanted = 2 * math.pi * 0.008**2 / 0.15 + covered * math.pi * 0.006**2 / 0.2
        assert sum(bar.area for bar in strip.section.bars) * 0.2 / strip.section.shape.area == pytest.approx(
            wanted, rel=1e-4
        )
    assert len({strip.section for strip in strips}) == 6


def test_a_walls_spring_restrains_a_one_way_slab():
    """A span with a spring k at both ends hogs by q L^2/12 over 1 + 2 EI/(k L)."""
    walls = [Wall("A1", "A2", spring=5e6), Wall("B1", "B2", spring=5e6)]
    floor = bay(slab=replace(SLAB, bars=()), mesh=0.5, edge_beam=None, columns=[], walls=walls)
    model = generate_floor(floor, [AreaLoad(1e3)])
    held = sum(found.my for name, found in elastic(model).reactions.items() if model.nodes[name][0] == 0)
    assert -held / 6 == pytest.approx(1e3 * 8**2 / 12 / (1 + 2 * 30e9 * 0.2**3 / 12 / (5e6 * 8)), rel=5e-3)


def test_names_follow_the_bays_lines():
    model = generate_floor(bay(bays_x=(4, 4), inner_beam_y=GIRDER, ribs=[Ribs("x", 3, RIB)]))
    assert model.nodes["B/1.1"] == (4, 3)
    assert {name: model.members[name].group for name in ("A1-B1", "B1-B/1.1", "A/1.1-B/1.1")} == {
        "A1-B1": "edge beam",
        "B1-B/1.1": "inner beam along y",
        "A/1.1-B/1.1": "rib along x",
    }


def test_a_near_miss_goes_to_the_line_with_a_warning():
    model = generate_floor(bay(ribs=[Ribs("y", 2, RIB)], beams=[Beam((4.02, 0), (4.02, 6), BEAM, "lintel")]))
    assert model.members["A.2/1-A.2/2"].group == "lintel"
    assert "x = 4.02 m is moved to the line at 4 m" in model.warnings[0]


def test_a_rib_cut_by_an_opening_is_warned_of():
    model = generate_floor(bay(ribs=[Ribs("y", 2, RIB)], openings=[Opening((3, 5), (2, 4))]))
    assert "as a cantilever" in model.warnings[0]


@pytest.mark.parametrize(
    ("changes", "load", "message"),
    [
        ({"bays_x": ()}, None, "bays_x: give at least one"),
        ({"mesh": 1}, None, "slab: is missing"),
        ({"edge_beam": None}, None, "no members"),
        ({"beams": [Beam("A1", "B2", BEAM)]}, None, r"beams\[0\]: it must run along"),
        ({"columns": [Columns(["C1"])]}, None, r"columns\[0\].at\[0\]: unknown place 'C1'"),
        ({"columns": [Columns([(3, 3)])]}, None, "passes over this column"),
        ({"openings": [Opening((7, 9), (1, 2))]}, None, r"openings\[0\].*outside the floor"),
        ({"openings": [Opening((0, 8), (0, 6))]}, None, "leave no floor"),
        ({"bays_x": (200,) * 50, "slab": SLAB, "mesh": 0.05}, None, "mesh: .*limit"),
        ({}, SpotLoad(1, (9, 1)), r"loads\[0\].at: the point lies outside"),
        ({}, AreaLoad(1, x=(8, 9)), "wholly outside"),
        ({}, "heavy", "expected a load"),
        ({"edge_beam": None, "beams": [Beam("A1", "B1", BEAM)]}, AreaLoad(1), "no two opposite sides"),
    ],
)
def test_errors_name_the_key(changes, load, message):
    with pytest.raises(InputError, match=message):
        generate_floor(bay(**changes), [load] if load else [])
