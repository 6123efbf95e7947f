"""A floor's results do not depend in silence on its mesh, or on a mix of codes."""

import math
import re
from dataclasses import replace

import numpy as np
import pytest

from frames import (
    AreaLoad,
    Combination,
    Floor,
    SelfWeight,
    Slab,
    SlabBars,
    Wall,
    generate_floor,
    redistribute,
)
from stiffness import Concrete, section_response

CONCRETE = Concrete(E=33e9, fct=2.9e6, fc=38e6, nu=0)
THICKNESS, OFFSET = 0.2, 0.031
ENDS = [Wall("A1", "A2"), Wall("B1", "B2")]


def floor(mesh, width, layers=((0.012, 0.15),), walls=ENDS):
    slab = Slab(THICKNESS, CONCRETE, [SlabBars("x", "bottom", *layer, OFFSET) for layer in layers])
    layout = Floor(bays_x=[5], bays_y=[width], slab=slab, mesh=mesh, walls=walls)
    return generate_floor(layout, [SelfWeight(), AreaLoad(1e3)])


def crack_width_by_hand(layers, moment):
    """EN 1992-1-1, eqs. 7.8 to 7.14, for a metre of slab under a short-term load."""
    area = sum(math.pi * diameter**2 / 4 / spacing for diameter, spacing in layers)
    depth, ratio = THICKNESS - OFFSET, 200e9 / CONCRETE.E
    axis = ratio * area * (math.sqrt(1 + 2 * depth / (ratio * area)) - 1)
    stress = moment / (area * (depth - axis / 3))
    share = area / min(2.5 * OFFSET, (THICKNESS - axis) / 3)
    strain = max(stress - 0.6 * CONCRETE.fct * (1 / share + ratio), 0.6 * stress) / 200e9
    equivalent = sum(d**2 / s for d, s in layers) / sum(d / s for d, s in layers)
    cover = OFFSET - max(diameter for diameter, _ in layers) / 2
    pitch = 1 / sum(1 / spacing for _, spacing in layers)
    spacing = 3.4 * cover + 0.17 * equivalent / share
    if pitch > 5 * OFFSET:
        spacing = max(spacing, 1.3 * (THICKNESS - axis))
    return spacing * strain


@pytest.mark.parametrize("layers", [[(0.012, 0.15)], [(0.016, 0.2)], [(0.012, 0.2), (0.02, 0.3)]])
@pytest.mark.parametrize("width", [0.2, 0.44, 0.7, 1.0])
def test_a_strip_of_any_width_has_the_crack_width_of_the_real_bars(layers, width):
    members = floor(1.0, width, layers).members.values()
    strip = next(member.section for member in members if member.group == "slab strip along x")
    moment = 40e3 * strip.shape.area / THICKNESS
    found = section_response(strip, np.array([moment]), torsion="uncracked").crack_width
    assert found == pytest.approx(crack_width_by_hand(layers, 40e3), rel=2e-3)


@pytest.mark.parametrize("cells", [3, 5])
def test_a_mesh_that_misses_the_middle_of_a_panel_is_warned_of_and_the_advice_works(cells):
    walls = [*ENDS, Wall("A1", "B1"), Wall("A2", "B2")]
    (warning,) = floor(5.01 / cells, 5, walls=walls).warnings
    assert (warning.code, warning.severity) == ("coarse-mesh", "serious")

    finer = floor(float(re.search(r"mesh of ([\d.]+) m", warning)[1]), 5, walls=walls)
    assert not finer.warnings
    state = redistribute(finer, solver="scipy").combinations["total"].uncracked
    sag = max(-member.stations.uz.min() for member in state.members.values())
    navier = 0.00406 * 6e3 * 5**4 / (CONCRETE.E * THICKNESS**3 / 12)
    assert sag == pytest.approx(navier, rel=0.05)


@pytest.mark.parametrize(
    ("bending", "advice"),
    [
        ("ec2", '"aci318"'),
        ("fibre", '{ name = "fibre", stiffening = "aci318" }'),
        ("aci318", None),
        ({"name": "fibre", "stiffening": "aci318"}, None),
        ({"name": "ec2", "beta": 0.5}, None),
    ],
)
def test_the_multiplier_on_the_eurocodes_stiffness_is_warned_of(bending, advice):
    stages = {"now": Combination({"default": 0.4}), "later": Combination({"default": 0.4}, multiplier=2)}
    model = replace(floor(1.25, 1), combinations=stages)
    notices = redistribute(model, bending=bending, solver="scipy").notices
    assert [(one.code, one.combination) for one in notices] == ([("mixed-codes", "later")] if advice else [])
    assert all(f"use bending = {advice}," in one.text for one in notices)
