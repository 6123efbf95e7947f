"""Columns with a size, drop panels, zones, cantilevers, upstands and effective widths."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from frames import (
    AreaLoad,
    Beam,
    Cantilever,
    Columns,
    DropPanels,
    Floor,
    LineLoad,
    Ribs,
    SelfWeight,
    Support,
    Upstand,
    Wall,
    Zone,
    generate_deck,
    generate_floor,
    read_model,
    redistribute,
)
from frames.modelfile import model_from_document, read_document
from stiffness import Concrete, InputError, Section, Shape
from tests.builders import CONCRETE
from tests.generated import BEAM, RIB, SLAB, assert_symmetric, deck, elastic, reactions, statics, tee

EXAMPLES = Path(__file__).parents[3] / "examples"
PLAIN = replace(SLAB, bars=())
D = 30e9 * 0.2**3 / 12


def floor(**changes):
    usual = {"bays_x": (6,), "bays_y": (5,), "slab": PLAIN, "mesh": 1.0, "columns": [Columns("all")]}
    return Floor(**usual | changes)


def codes(model):
    return [warning.code for warning in model.warnings]


def flat_slab_figures(mesh, cracked):
    """The largest deflection; and at the inner column's face, the mean and the peak moment per unit width."""
    columns = [Columns("all", size=(0.4, 0.4), height=3, height_above=3)]
    slab = replace(SLAB, thickness=0.22)
    flat = floor(bays_x=(6, 6), bays_y=(6, 6), slab=slab, mesh=mesh, columns=columns)
    model = generate_floor(flat, [SelfWeight(), AreaLoad(5e3)])
    state = (
        redistribute(model, solver="scipy", torsion="stepped").combinations["total"]
        if cracked
        else elastic(model)
    )
    moments, widths = [], []
    for name, member in model.members.items():
        x, y = model.nodes[member.start]
        if member.group.endswith("along x") and abs(x - 6.2) < 1e-6 and abs(y - 6) < 0.21:
            moments.append(-state.members[name].stations.moment[0])
            widths.append(member.section.shape.area / 0.22)
    assert len(moments) == 3
    deflection = -min(node.uz for node in state.nodes.values())
    return deflection, sum(moments) / sum(widths), np.divide(moments, widths).max()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("mesh", "cracked"),
    [(1.5, False), (1.0, False), (0.5, False), pytest.param(1.5, True, marks=pytest.mark.slow)],
)
def test_a_flat_slab_converges(mesh, cracked):
    assert flat_slab_figures(mesh, cracked) == pytest.approx(flat_slab_figures(mesh / 2, cracked), rel=0.05)


def test_a_beam_between_clamped_columns_spans_between_their_faces():
    columns = [Columns("all", Support(("z", "rx", "ry")), size=(0.6, 0.3))]
    beams = [Beam("A1", "B1", BEAM), Beam("A2", "B2", BEAM)]
    model = generate_floor(floor(slab=None, mesh=None, beams=beams, columns=columns), [LineLoad(1e4, y=0)])
    moment = elastic(model).members["A.1/1-A.2/1"].stations.moment
    assert moment[0] == pytest.approx(-1e4 * 5.4**2 / 12, rel=2e-3)


@pytest.mark.parametrize(
    ("given", "about_x", "about_y"),
    [
        ({"size": (0.3, 0.6), "height": 3}, 4 / 3 * 0.3 * 0.6**3 / 12, 4 / 3 * 0.6 * 0.3**3 / 12),
        (
            {"diameter": 0.5, "height": 4, "far_end": "pinned", "height_above": 2},
            *[2.75 * math.pi / 1024] * 2,
        ),
    ],
)
def test_a_columns_springs_come_from_its_storeys(given, about_x, about_y):
    for concrete, modulus in ((None, 30e9), (Concrete(E=37e9, fct=4e6), 37e9)):
        support = generate_floor(floor(columns=[Columns("all", concrete=concrete, **given)])).supports["B2"]
        assert support.springs == pytest.approx((0, modulus * about_x, modulus * about_y))


def test_sized_columns_change_no_weight():
    sized = floor(edge_beam=BEAM, columns=[Columns("all", size=(0.5, 0.5))])
    volume = 6.3 * 5.3 * 0.6 - 5.7 * 4.7 * 0.4 - 4 * 0.15**2 * 0.2
    assert statics(generate_floor(sized, [SelfWeight()]))[0] == pytest.approx(25e3 * volume)


@pytest.mark.parametrize(("start", "end", "tip"), [("A2", "B2", 7), ("B1", "A1", -2)])
def test_a_cantilever_from_a_clamped_wall(start, end, tip):
    walls = [Wall(start, end, clamped=True)]
    model = generate_floor(
        floor(mesh=0.25, walls=walls, columns=[], cantilevers=[Cantilever(start, end, 2)]), [AreaLoad(1e3)]
    )
    state = elastic(model)
    tips = [-state.nodes[name].uz for name, (_, y) in model.nodes.items() if y == tip]
    assert tips == pytest.approx([1e3 * 2**4 / (8 * D)] * 25, rel=0.01)


def test_cantilevers_all_round_are_symmetric_and_carry_their_load():
    sides = [((-1, 0), (7, 0)), ((-1, 5), (7, 5)), ("A1", "A2"), ("B1", "B2")]
    plate = floor(
        cantilevers=[Cantilever(*ends, 1) for ends in sides],
        columns=[Columns("all", diameter=0.45, height=3)],
        drop_panels=[DropPanels("all", (1.6, 1.6), 0.3)],
    )
    model = generate_floor(plate, [SelfWeight(), AreaLoad(1e3)])
    state = elastic(model)
    total = 6e3 * 8 * 7 + 4 * 1.6**2 * 2.5e3
    assert reactions(model, state) == pytest.approx(total * np.array([1, 3, 2.5]))
    assert model.surface.outline == ((-1, -1), (7, -1), (7, 6), (-1, 6))
    assert_symmetric(model, state, lambda x, y: (6 - x, y))
    assert not model.warnings


def test_ribs_carry_a_cantilever_without_a_mesh():
    ribbed = floor(
        mesh=None, edge_beam=BEAM, ribs=[Ribs("y", 1, RIB)], cantilevers=[Cantilever("A2", "B2", 1)]
    )
    model = generate_floor(ribbed, [AreaLoad(1e3, y=(5, 6))])
    assert reactions(model, elastic(model)) == pytest.approx(6e3 * np.array([1, 3, 5.5]))


def test_a_stepped_cantilever_under_its_own_weight():
    """By virtual work, for 1 m of 300 mm slab and then 1 m of 200 mm."""
    stepped = floor(bays_y=(2,), mesh=0.25, columns=[], walls=[Wall("A1", "B1", clamped=True)])
    model = generate_floor(replace(stepped, zones=[Zone((0, 6), (0, 1), 0.3)]), [SelfWeight()])
    root = 5e3 * (2**4 - 1) / 8 + 2.5e3 / 2 * (1 / 4 + 1 / 3)
    assert -elastic(model).nodes["A2"].uz == pytest.approx(5e3 / (8 * D) + root / (D * 1.5**3), rel=0.01)


def test_a_step_along_the_span_keeps_the_stiffness_of_both_sides():
    model = generate_floor(floor(zones=[Zone((0, 6), (0, 2), 0.3)]))
    cut = [m for m in model.members.values() if m.group.endswith("x") and model.nodes[m.start][0] == 0]
    assert sum(m.section.EI_uncracked for m in cut) == pytest.approx(D * (3 + 2 * 1.5**3), rel=1e-3)


def test_a_zone_takes_the_place_of_a_beams_web():
    model = generate_floor(floor(edge_beam=BEAM, zones=[Zone((0, 6), (0, 5), 0.3)]), [SelfWeight()])
    volume = 6.3 * 5.3 * 0.6 - 5.7 * 4.7 * 0.3 - 4 * 0.15**2 * 0.3
    assert statics(model)[0] == pytest.approx(25e3 * volume)


def test_bottom_bars_run_straight_through_a_drop_panel():
    model = generate_floor(floor(slab=SLAB, drop_panels=[DropPanels("all", (2, 2), 0.32)]))
    sections = [m.section for m in model.members.values() if m.group.endswith("x")]
    assert max(section.shape.height for section in sections) == 0.32
    for section in sections:
        assert {round(section.shape.top - bar.z, 3) for bar in section.bars} == {0.056, 0.144}


def upstand(flange):
    outline = [(-0.15, 0), (0.75, 0), (0.75, flange), (0.15, flange), (0.15, 0.7), (-0.15, 0.7)]
    return Section(Shape.from_outline(outline), CONCRETE)


def test_an_upstand_weighs_once():
    volume = 6.3 * 5.3 * 0.7 - 5.7 * 4.7 * 0.5 - 4 * 0.15**2 * 0.2
    rectangle = Section(Shape.rectangle(0.3, 0.7), CONCRETE)
    for changes in (
        {"edge_beam": upstand(0.2)},
        {"edge_beam": upstand(0.2), "upstands": [Upstand(upstand(0.2), 0.5)]},
        {"edge_beam": rectangle, "upstands": [Upstand(rectangle, 0.25)]},
    ):
        model = generate_floor(floor(**changes), [SelfWeight()])
        assert statics(model)[0] == pytest.approx(25e3 * volume)
        assert not model.warnings


def test_an_upstand_does_not_raise_an_equal_section_of_another_name():
    """Beams 700 deep in a 200 slab: the edge ones stand 500 above it, and the inner one hangs 500 below."""
    up, down = (Section(Shape.tee(0.3, 0.7, 0.9, 0.2), CONCRETE, name=name) for name in ("up", "down"))
    wider = replace(down, shape=Shape.tee(0.3 + 1e-9, 0.7, 0.9, 0.2))
    changes = {"bays_y": (5, 5), "edge_beam": up, "upstands": [Upstand(up, 0.5)]}
    equal, unequal = (
        generate_floor(floor(**changes, inner_beam_x=inner), [SelfWeight()]) for inner in (down, wider)
    )
    assert statics(equal)[0] == pytest.approx(statics(unequal)[0], rel=1e-6)


def test_a_ledge_is_asked_about():
    ledge = upstand(0.15)
    assert codes(generate_floor(floor(edge_beam=ledge))) == ["upstand-not-stated"]
    assert not generate_floor(floor(edge_beam=ledge, upstands=[Upstand(ledge, 0)])).warnings


@pytest.mark.parametrize(("spans", "limit"), [((6,), 2.11), ((6, 6), 1.93), ((6, 6, 6), 1.75)])
def test_a_floors_flange_against_its_effective_width(spans, limit):
    """With b = 1.275 m: 0.4 + 2 (0.255 + 0.1 l0), for l0 = 6, 5.1 and 4.2 m."""

    def warnings(flange):
        changes = {"edge_beam": BEAM, "inner_beam_x": tee(flange)}
        return generate_floor(floor(bays_x=spans, bays_y=(2.9, 2.9), **changes)).warnings

    assert not warnings(limit)
    (warning,) = warnings(1.05 * limit)
    assert f"counts {limit * 1e3:.0f} mm" in warning


def test_a_decks_flange_against_its_effective_width():
    """With b = 0.8 m and l0 = 5 m: 0.4 + 2 (0.16 + 0.5)."""
    model = generate_deck(deck(spans=(5,)))
    assert codes(model) == ["flange-past-effective-width"] * 4
    assert "counts 1720 mm" in model.warnings[0]


def test_a_floor_without_its_weight_is_warned_of():
    (warning,) = generate_floor(floor(), [AreaLoad(1e3)]).warnings
    assert "150 kN" in warning
    data = read_document(EXAMPLES / "bridge.toml")
    del data["loads"][0]
    assert codes(model_from_document(data, "file")) == ["no-self-weight"]


@pytest.mark.slow
def test_the_flat_slab_example():
    model = read_model(EXAMPLES / "flat_slab.toml")
    surface = model.surface
    assert not model.warnings
    area = 18 * 12 + 12 * 1.8
    assert statics(model)[0] == pytest.approx(area * 10.5e3 + 2 * 2.4**2 * 2e3 + 12 * 1.5e3)
    assert surface.lines_x == {"A": 0, "B": 6, "C": 12, "D": 18}
    assert [panel.name for panel in surface.panels[:2]] == ["A1-B2", "A2-B3"]
    (balcony,) = surface.cantilevers
    assert (balcony.x, balcony.y, balcony.root) == ((6, 18), (12, 13.8), ((6, 12), (18, 12)))
    assert [column.size for column in surface.columns] == [(0.4, 0.4)] * 12


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (lambda: {"cantilevers": [Cantilever("A1", "B2", 1)]}, r"cantilevers\[0\]: both ends"),
        (lambda: {"cantilevers": [Cantilever("A1", (9, 0), 1)]}, r"cantilevers\[0\].to: .*outside"),
        (lambda: {"cantilevers": [Cantilever("A1", "B1", 1800)]}, "reach: .*mm where m"),
        (lambda: {"cantilevers": [Cantilever("A1", "B1", 1)], "mesh": None, "edge_beam": BEAM}, "a mesh"),
        (lambda: {"zones": [Zone((0, 7), (0, 1), 0.3)]}, r"zones\[0\].*outside"),
        (lambda: {"zones": [Zone((0, 2), (0, 1), 0.05)], "slab": SLAB}, r"zones\[0\].thickness"),
        (lambda: {"drop_panels": [DropPanels("all", (2, 2), 0.12)]}, "overall thickness"),
        (lambda: {"drop_panels": [DropPanels("all", (2, 2), 0.3)], "columns": []}, "there is none"),
        (lambda: {"columns": [Columns("all", height=3)]}, "size: is missing"),
        (lambda: {"columns": [Columns("all", size=(400, 400))]}, "size: "),
        (lambda: {"columns": [Columns("all", Support(krx=1), diameter=0.4, height=3)]}, "already restrains"),
        (lambda: {"upstands": [Upstand(BEAM, 0.2)]}, "no beam has this section"),
    ],
)
def test_errors_name_the_key(changes, message):
    with pytest.raises(InputError, match=message):
        generate_floor(floor(**changes()))


@pytest.mark.slow
def test_the_flat_slab_example_runs_without_warnings():
    assert not redistribute(read_model(EXAMPLES / "flat_slab.toml"), solver="scipy").warnings
