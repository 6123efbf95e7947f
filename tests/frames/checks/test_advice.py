"""Doing what a warning advises ends it, and moves the result the way that it says."""

import re
import tomllib
from dataclasses import replace

import pytest

from frames import (
    AreaLoad,
    Beam,
    Columns,
    Combination,
    Floor,
    Member,
    Model,
    Opening,
    Ribs,
    SelfWeight,
    SlabBars,
    Support,
    UniformLoad,
    generate_deck,
    generate_floor,
    redistribute,
)
from stiffness import Concrete, Crack, Section, Shape, section_response
from tests.builders import CONCRETE, beam_section
from tests.generated import BEAM, RIB, SLAB, deck, tee


def advised(warning, key):
    """The setting that the warning's text gives, read as a model file would read it."""
    setting = re.search(rf'{key} = ("\w+"|{{.*}})', warning)[0]
    return tomllib.loads(setting)[key]


def codes(warnings):
    return {warning.code for warning in warnings}


@pytest.mark.slow
@pytest.mark.parametrize("creep", [0, 2])
@pytest.mark.parametrize(
    "bending",
    [
        "ec2",
        {"name": "ec2", "beta": 1},
        {"name": "ec2", "beta": 0.5},
        "aci318",
        {"name": "aci318", "branson": True},
    ],
    ids=str,
)
def test_the_advised_law_adds_yield_and_keeps_the_tension_stiffening(bending, creep):
    """The first combination is just cracked, where tension stiffening counts most. The second yields."""
    model = Model(
        nodes={"A": (0, 0), "B": (6, 0)},
        members={"AB": Member("A", "B", beam_section())},
        supports={"A": Support(("z", "rx")), "B": Support()},
        loads=(UniformLoad("AB", 1e3),),
        combinations={
            "light": Combination({"default": 16}),
            "heavy": Combination({"default": 53.5}, creep=creep),
        },
    )
    linear = redistribute(model, bending=bending, torsion="uncracked", solver="scipy")
    (warning,) = (notice.text for notice in linear.notices if notice.code == "steel-stress")
    followed = redistribute(model, bending=advised(warning, "bending"), torsion="uncracked", solver="scipy")
    assert "steel-stress" not in codes(followed.notices)

    def sag(result, name):
        return -result.combinations[name].members["AB"].stations.uz.min()

    assert sag(followed, "light") == pytest.approx(sag(linear, "light"), rel=0.03)
    assert sag(followed, "heavy") > 0.99 * sag(linear, "heavy")


def test_a_concrete_without_fc_is_told_to_give_it():
    section = replace(beam_section(), concrete=Concrete(E=30e9, fct=2.9e6))
    (warning,) = section_response(section, 245e3, torsion="uncracked").warnings
    assert "give the concrete's fc" in warning
    cured = section_response(beam_section(), 245e3, torsion="uncracked", bending=advised(warning, "bending"))
    assert "steel-stress" not in codes(cured.warnings)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "torsion", "shape"),
    [
        ("stepped-too-soft", "stepped", Shape.rectangle(0.8, 0.3)),
        ("two-tee-thick-web", "two-tee", Shape.i(0.2, 0.6, 0.5, 0.12, 0.5, 0.12)),
    ],
)
def test_the_advised_torsion_method_takes_the_section(code, torsion, shape):
    def warnings(method):
        crack = Crack("bottom", shape.height / 2, 0.3)
        return section_response(Section(shape, CONCRETE), torque=100, crack=crack, torsion=method).warnings

    (warning,) = (one for one in warnings(torsion) if one.code == code)
    assert not warnings(advised(warning, "torsion"))


def test_stirrups_end_the_warning_of_web_shear():
    def warnings(section):
        return section_response(section, shear=400e3, torsion="stepped").warnings

    assert codes(warnings(beam_section(stirrups=None))) == {"web-shear"}
    assert not warnings(beam_section())


def test_the_width_that_a_warning_gives_is_accepted():
    warning = generate_deck(deck(spans=(5,))).warnings[0]
    width = int(re.search(r"counts (\d+) mm", warning)[1]) / 1e3
    assert not generate_deck(deck(spans=(5,), girder=tee(width))).warnings


def floor(loads=(), **changes):
    usual = {"bays_x": (6,), "bays_y": (5,), "slab": SLAB, "edge_beam": BEAM, "columns": [Columns("all")]}
    return generate_floor(Floor(**usual | {"mesh": 1.0} | changes), loads)


def banded(start):
    band = SlabBars("x", "top", 0.02, 0.1, 0.085, x=(1, 3), y=(start, 1))
    return floor(slab=replace(SLAB, bars=[band]))


def cut_ribs(*trimmers):
    beams = [Beam((1, y), (4, y), BEAM) for y in trimmers]
    ribbed = {"slab": replace(SLAB, bars=()), "mesh": None, "ribs": [Ribs("y", 1, RIB)]}
    return floor(openings=[Opening((1, 4), (2, 3))], beams=beams, **ribbed)


@pytest.mark.parametrize(
    ("code", "faulty", "cured"),
    [
        ("no-self-weight", lambda: floor([AreaLoad(1e3)]), lambda: floor([AreaLoad(1e3), SelfWeight()])),
        ("bars-left-out", lambda: floor(mesh=None), floor),
        ("bars-left-out", lambda: banded(0), lambda: banded(0.15)),
        ("cut-rib", cut_ribs, lambda: cut_ribs(2, 3)),
        ("flange-too-wide", lambda: generate_deck(deck(girder=tee(2.4))), lambda: generate_deck(deck())),
    ],
)
def test_a_generators_advice(code, faulty, cured):
    assert code in codes(faulty().warnings)
    assert not cured().warnings
