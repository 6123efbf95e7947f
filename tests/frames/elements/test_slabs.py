"""Strips that crack as a plate."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from frames import (
    AnalysisError,
    Combination,
    Member,
    Model,
    NodeLoad,
    UniformLoad,
    redistribute,
)
from stiffness import Concrete, Section, Shape, bar_row
from tests.builders import PIN, QUICK, line, with_analysis
from validation.plates import PLATES, deflection, plate_model, solved

E, FCT, THICKNESS, COVER = 33e9, 2.9e6, 0.2, 0.035
CONCRETE = Concrete(E=E, fct=FCT, fc=38e6, nu=0)
ONE_WAY, SQUARE, DECK = PLATES[0], PLATES[2], PLATES[9]
STEEL = math.pi * 0.006**2 / 0.125
"""In each layer of `strip`, m2/m."""


def strip(width, diameter=0.012, shape=Shape.slab):
    outline = shape(width, THICKNESS)
    rows = [bar_row(outline, face, round(width / 0.125), diameter, COVER) for face in ("bottom", "top")]
    return Section(outline, CONCRETE, sum(rows, ()))


def by_hand():
    """Per unit width of `strip`: uncracked and cracked EI, and the cracking moment."""
    n, depth = 200e9 / E, THICKNESS - COVER
    uncracked = THICKNESS**3 / 12 + 2 * (n - 1) * STEEL * (THICKNESS / 2 - COVER) ** 2
    x = max(np.roots([0.5, (2 * n - 1) * STEEL, -STEEL * (n * depth + (n - 1) * COVER)]))
    top = (n - 1) if x > COVER else n
    x = max(np.roots([0.5, (n + top) * STEEL, -STEEL * (n * depth + top * COVER)]))
    cracked = x**3 / 3 + n * STEEL * (depth - x) ** 2 + top * STEEL * (x - COVER) ** 2
    return E * uncracked, E * cracked, FCT * uncracked / (THICKNESS / 2)


def written(cells=(4, 4), pitch=0.5, turn=0.0, across=0.012, parts=1):
    """A hand-written slab with no supports. Its strips along x are each `parts` members."""
    cos, sin = math.cos(turn), math.sin(turn)
    columns, rows = range(cells[0] * parts + 1), range(cells[1] + 1)
    nodes = {f"{i},{j}": (i * pitch / parts, j * pitch) for i in columns for j in rows}
    members = {}
    for j in rows:
        section = strip(pitch / (2 if j in (0, cells[1]) else 1))
        members |= {f"x{a},{j}": Member(f"{a},{j}", f"{b},{j}", section) for a, b in pairwise(columns)}
    for i in columns[::parts]:
        section = strip(pitch / (2 if i in (0, columns[-1]) else 1), across)
        members |= {f"y{i},{a}": Member(f"{i},{b}", f"{i},{a}", section) for a, b in pairwise(rows)}
    turned = {name: (x * cos - y * sin, x * sin + y * cos) for name, (x, y) in nodes.items()}
    return Model(nodes=turned, members=members, analysis=replace(QUICK, torsion="solid"))


def on_corners(force, parts=1, **options):
    corners = [f"{i},{j}" for i in (0, 4 * parts) for j in (0, 4)]
    model = written(parts=parts, **options)
    return replace(model, supports=dict.fromkeys(corners, PIN), loads=(NodeLoad(f"{parts},2", force),))


def total(model, **options):
    return redistribute(with_analysis(model, **options)).combinations["total"]


def codes(model, **options):
    return {notice.code for notice in redistribute(with_analysis(model, **options)).notices}


def check_bounds(row, cells):
    state = solved(row, cells)
    assert 0.9 * row["stiff"] <= deflection(state) <= 1.05 * row["soft"]
    return state


@pytest.mark.parametrize("row", [2, 11])
def test_a_coarse_slab_lies_between_the_cracked_plates(row):
    check_bounds(PLATES[row], 8)


@pytest.mark.slow
def test_every_slab_lies_between_the_cracked_plates_in_few_solves():
    assert np.median([check_bounds(row, 12).solves for row in PLATES]) <= 15


def test_pure_twist_cracks_both_faces_on_the_diagonals():
    """A square on three corners, loaded at the fourth, has mxy = P/2 everywhere.

    A grillage's edge strips bend as well, which makes 1% with four cells a side.
    """
    uncracked, cracked, cracking = by_hand()
    twist = 1.5 * cracking
    supports = dict.fromkeys(("0,0", "4,0", "0,4"), PIN)
    state = total(replace(written(), supports=supports, loads=(NodeLoad("4,4", 2 * twist),)))
    added = (1 - 1 / 1.5**2) * twist * (1 / cracked - 1 / uncracked)
    assert -state.nodes["4,4"].uz == pytest.approx(
        4 * (twist / (E * THICKNESS**3 / 12) + 2 * added), rel=0.015
    )
    for name in ("x1,2", "y3,1"):
        stations = state.members[name].stations
        assert stations.mxy == pytest.approx(-twist, rel=0.015)
        assert stations.crack_angle_top == pytest.approx(3 * math.pi / 4, abs=0.02)
        assert stations.crack_angle_bottom == pytest.approx(math.pi / 4, abs=0.02)
        # Wood and Armer: both sets of bars carry the whole twisting moment.
        assert stations.steel_stress == pytest.approx(twist / (STEEL * 0.92 * (THICKNESS - COVER)), rel=0.04)


STAGES = {
    "peak": Combination({"default": 1.0}),
    "light": Combination({"default": 0.5}, after="peak"),
    "long": Combination({"default": 0.7}, after="peak", creep=2.0, shrinkage=4e-4),
    "frequent": Combination({"default": 0.9}, sustained="long"),
    "multiplied": Combination({"default": 0.7}, multiplier=2.0),
}


@pytest.mark.parametrize(
    ("bending", "pressure", "count"), [("ec2", 25e3, 5), ("aci318", 25e3, 3), ("fibre", 35e3, 2)]
)
def test_a_one_way_slab_is_a_beam(bending, pressure, count):
    """The last one yields."""
    stages = dict(list(STAGES.items())[:count])
    slab = written((8, 1), across=0.006)
    slab = replace(
        slab,
        supports=dict.fromkeys(("0,0", "0,1", "8,0", "8,1"), PIN),
        loads=tuple(UniformLoad(name, pressure / 4) for name in slab.members if name[0] == "x"),
    )
    beam = line([4], strip(0.5, shape=Shape.rectangle), [UniformLoad("AB", pressure / 2)], divisions=16)
    found, wanted = (
        redistribute(replace(one, combinations=stages), bending=bending).combinations for one in (slab, beam)
    )
    for name in stages:
        assert deflection(found[name]) == pytest.approx(deflection(wanted[name]), rel=0.01), name
        widest = wanted[name].members["AB"].stations.crack_width.max()
        assert found[name].members["x3,0"].stations.crack_width.max() == pytest.approx(widest, rel=0.01), name


@pytest.mark.slow
def test_turning_a_slab_or_dividing_its_strips_changes_nothing():
    plain = total(on_corners(130e3, across=0.008))
    assert deflection(plain) > 2 * deflection(plain.uncracked)
    turned = total(on_corners(130e3, across=0.008, turn=0.5))
    assert deflection(turned) == pytest.approx(deflection(plain), rel=1e-3)
    angles = [state.members["x1,1"].stations.crack_angle_bottom[0] for state in (plain, turned)]
    assert (angles[1] - angles[0]) % math.pi == pytest.approx(0.5, abs=1e-3)
    for divided in (
        total(on_corners(130e3, parts=3, across=0.008)),
        total(on_corners(130e3, across=0.008), divisions=2),
    ):
        assert deflection(divided) == pytest.approx(deflection(plain), rel=0.005)


def test_a_square_has_the_plates_moment_and_cracks_along_its_diagonals():
    """Navier's series for nu = 0 gives 0.0368 q a^2 at the centre."""
    model = plate_model(SQUARE, 12)
    state = redistribute(model).combinations["total"]
    starts = {model.nodes[one.start]: name for name, one in model.members.items()}
    centre = state.uncracked.members[starts[3.0, 3.0]].stations
    middle = len(centre.x) // 2
    assert (centre.mx[middle] + centre.my[middle]) / 2 == pytest.approx(0.0368 * 17e3 * 36, rel=0.03)
    assert state.members[starts[2.0, 2.0]].stations.crack_angle_bottom[0] == pytest.approx(
        math.pi / 4, abs=0.1
    )
    assert not any(member.stations.torsion_use.any() for member in state.members.values())


@pytest.mark.parametrize("held", ["walls", "pins"])
def test_the_edges_of_a_simply_supported_square_carry_twist_and_no_moment(held):
    model = plate_model(PLATES[1], 8)
    if held == "pins":
        model = replace(model, supports=dict.fromkeys(model.supports, PIN))
    state = redistribute(model).combinations["total"]
    edge = [name for name, one in model.members.items() if {one.start, one.end} <= set(model.supports)]
    stations = [state.members[name].stations for name in edge]
    mx, mxy = (np.abs([getattr(one, key) for one in stations]).max() for key in ("mx", "mxy"))
    assert mx < 0.35 * mxy
    assert state.solves == 1


def test_both_layouts_of_a_skew_deck_agree():
    skew, square = (deflection(solved(DECK, 8, layout=layout)) for layout in ("skew", "orthogonal"))
    assert skew == pytest.approx(square, rel=0.1)


def test_strips_on_their_own_warn_only_where_they_miss_cracks():
    options = {"slab": "strips", "torsion": "uncracked"}
    assert "missed-slab-cracks" in codes(plate_model(SQUARE, 6), **options)
    assert "missed-slab-cracks" not in codes(plate_model(ONE_WAY, 6), **options)
    assert codes(plate_model(SQUARE, 6)) == {"no-self-weight"}


def test_the_baseline_providers_keep_their_GJ():
    state = total(on_corners(130e3), torsion={"name": "factor", "ratio": 0.3})
    for member in state.members.values():
        assert member.stations.GJ == pytest.approx(0.3 * member.GJ_uncracked)
    assert deflection(state) > 1.5 * deflection(state.uncracked)


def test_a_slab_needs_no_torsion_model(monkeypatch, tmp_path):
    monkeypatch.setenv("CRACKGRID_CACHE", str(tmp_path))
    assert total(on_corners(130e3, across=0.009)).solves > 1
    assert not any(path.is_file() for path in tmp_path.rglob("*"))


def test_cracks_are_remembered_with_their_direction():
    """Sagging along x leaves the slab stiff along y, and soft along x."""
    uncracked, cracked, cracking = by_hand()
    edges = [(0, 1), (4, -1)]
    widths = [0.25, 0.5, 0.5, 0.5, 0.25]
    loads = [
        NodeLoad(f"{i},{j}", my=sign * cracking * widths[j], case="x") for i, sign in edges for j in range(5)
    ]
    loads += [
        NodeLoad(f"{i},{j}", mx=-sign * cracking * widths[i], case="y") for j, sign in edges for i in range(5)
    ]
    combinations = {"peak": Combination({"x": 2.0}), "later": Combination({"x": 0.5, "y": 0.5}, after="peak")}
    supports = dict.fromkeys(("0,0", "4,0", "0,4"), PIN)
    model = replace(written(), supports=supports, loads=tuple(loads), combinations=combinations)
    later = redistribute(model).combinations["later"]
    assert later.members["y2,1"].EI_equivalent == pytest.approx(0.5 * uncracked, rel=1e-3)
    assert later.members["x1,2"].EI_equivalent == pytest.approx(
        0.5 / (0.25 / uncracked + 0.75 / cracked), rel=2e-3
    )


@pytest.mark.slow
def test_a_square_yields_and_fails_as_the_yield_lines_say():
    """Johansen's exact collapse load is 24 m/a^2. The rectangular stress block gives m."""
    force = 500e6 * math.pi * 0.006**2 / 0.150
    collapse = 24 * force * (0.165 - force / (2 * 38e6)) / 36 / 1e3

    def model(level, bending):
        return plate_model(SQUARE | {"pressure": level * collapse}, 6, bending=bending)

    assert "steel-stress" not in codes(model(0.6, "ec2"))
    assert "steel-stress" in codes(model(1.0, "ec2"))
    assert "past-yield" in codes(model(0.9, "fibre"))
    with pytest.raises(AnalysisError, match="runs out of"):
        redistribute(model(1.05, "fibre"))
