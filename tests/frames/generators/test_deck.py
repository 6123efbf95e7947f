import math
from dataclasses import replace

import numpy as np
import pytest

from frames import SelfWeight
from frames.generators.deck.description import Deck
from frames.generators.deck.grillage import generate_deck
from frames.generators.slab.description import Slab
from frames.model.surface_loads import AreaLoad, LineLoad
from stiffness import InputError
from tests.builders import CONCRETE
from tests.generated import (
    BEAM,
    GIRDER,
    PIER_GIRDER,
    SLAB,
    assert_symmetric,
    deck,
    elastic,
    expected,
    length,
    random_deck,
    random_loads,
    reactions,
    statics,
    tee,
)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(20))
def test_random_decks_balance_their_loads_and_have_no_slivers(seed):
    rng = np.random.default_rng(seed)
    found, region = random_deck(rng)
    loads = random_loads(rng, region)
    model = generate_deck(found, loads)
    state, wanted = elastic(model), expected(loads, region)
    size = np.abs(wanted).max()
    assert statics(model) == pytest.approx(wanted, abs=1e-12 * size)
    assert reactions(model, state) == pytest.approx(wanted, abs=1e-9 * size)
    assert state.imbalance < 1e-9
    assert min(length(model, name) for name in model.members) > 0.1


PIERS = {"spans": (11, 11.5, 11), "pier_girder": PIER_GIRDER, "pier_length": 2.5, "diaphragm": BEAM}


@pytest.mark.parametrize("image", [lambda x, y: (33.5 - x, y), lambda x, y: (x, 8 - y)])
def test_spans_of_11_and_11_5_and_11_are_symmetric(image):
    model = generate_deck(deck(**PIERS, inner_diaphragms=2), [SelfWeight(), AreaLoad(5e3, y=(2.3, 5.7))])
    assert_symmetric(model, elastic(model), image)


@pytest.mark.parametrize("degrees", [15, 30, -45, 60])
def test_a_skew_deck_is_the_same_turned_half_round(degrees):
    skew = math.radians(degrees)
    model = generate_deck(deck(**PIERS, skew=skew, inner_diaphragms=1), [SelfWeight(), AreaLoad(5e3)])
    assert_symmetric(model, elastic(model), lambda x, y: (33.5 + 8 * math.tan(skew) - x, 8 - y))


@pytest.mark.parametrize("degrees", [0, 15, 40])
def test_each_piece_of_concrete_weighs_once(degrees):
    skew = math.radians(degrees)
    model = generate_deck(deck(skew=skew, width=9, overhang=1.2), [SelfWeight()])
    weight = 25e3 * 12 * (9 * 0.2 + 4 * 0.4 * 0.7)
    assert statics(model) == pytest.approx(weight * np.array([1, 6 + 4.5 * math.tan(skew), 4.5]), rel=1e-12)


def test_a_diaphragm_weighs_only_between_the_webs_and_below_the_slab():
    plain, braced = (generate_deck(deck(diaphragm=BEAM, inner_diaphragms=n), [SelfWeight()]) for n in (0, 1))
    assert statics(braced)[0] - statics(plain)[0] == pytest.approx(25e3 * 0.3 * 0.4 * 3 * (2 - 0.4))


def test_the_slab_resists_twist_once():
    """Hambly: a girder has its web's constant and b t^3/6, and the strips across have t^3/6 a metre."""
    model = generate_deck(deck(), [AreaLoad(1e3)])
    state = elastic(model)
    whole = sum(state.members[name].GJ_uncracked * length(model, name) for name in model.members)
    over_webs = 4 * 0.4 * CONCRETE.G * 0.2**3 / 6
    assert whole == pytest.approx(12 * (4 * GIRDER.GJ_uncracked + over_webs), rel=1e-6)


@pytest.mark.parametrize("degrees", [0, 15, 35, 55])
def test_the_strips_of_each_direction_cover_a_slab_deck_once(degrees):
    model = generate_deck(Deck(spans=(10, 12), width=7, slab=SLAB, skew=math.radians(degrees)))
    for group in ("longitudinal strip", "transverse strip"):
        members = {name: m for name, m in model.members.items() if m.group == group}
        volume = sum(m.section.shape.area * length(model, name) for name, m in members.items())
        assert volume == pytest.approx(22 * 7 * 0.2, rel=1e-3)


def test_an_irregular_mesh_has_few_sections():
    model = generate_deck(deck(spans=(9, 7.3, 12.1), skew=math.radians(53), mesh=1.4))
    assert len(model.sections) < 15


def test_strips_turn_square_to_the_girders_past_20_degrees():
    def leans(degrees):
        model = generate_deck(deck(skew=math.radians(degrees), diaphragm=BEAM, overhang=0, width=6))
        strips = [m for m in model.members.values() if m.group == "transverse strip"]
        return [(model.nodes[m.end][0] - model.nodes[m.start][0]) / 2 for m in strips]

    assert leans(20) == pytest.approx([math.tan(math.radians(20))] * len(leans(20)))
    assert leans(30) == pytest.approx([0] * len(leans(30)), abs=1e-12)


def test_slab_that_no_flange_covers_becomes_strips():
    model = generate_deck(deck(girder=tee(1.2)))
    widths = {
        name: model.members[line[0]].section.shape.area / 0.2 for name, line in model.surface.girders.items()
    }
    strips = {name: width for name, width in widths.items() if not name.startswith("G")}
    assert strips == pytest.approx({"E1": 0.4, "S1": 0.8, "S2": 0.8, "S3": 0.8, "E2": 0.4})


def test_hogging_bars_lie_over_the_piers():
    model = generate_deck(deck(**PIERS))
    members = {name: model.members[name] for name in model.surface.girders["G2"]}
    whole = sum(length(model, name) for name, m in members.items() if m.section is PIER_GIRDER)
    parts = sum(part.end - part.start for m in members.values() for part in m.segments)
    assert whole + parts == pytest.approx(4 * 2.5)
    assert members["G2/B-G2/B.1"].section is PIER_GIRDER


def test_the_girders_together_act_as_one_continuous_beam():
    model = generate_deck(deck(spans=(20, 20), mesh=1), [AreaLoad(5e3)])
    state = elastic(model)
    hogging = sum(state.members[f"G{i}/B-G{i}/B.1"].stations.moment[0] for i in range(1, 5))
    assert hogging == pytest.approx(-5e3 * 8 * 20**2 / 8, rel=5e-3)


def test_an_overhang_carries_a_parapet_as_a_cantilever():
    model = generate_deck(deck(skew=0.2), [LineLoad(1e4, y=0)])
    state = elastic(model)
    roots = [state.members[name].stations.moment[-1] for name in model.members if name.startswith("E1/")]
    assert sum(roots) == pytest.approx(-1e4 * 12 * 1 / math.cos(0.2))
    assert [warning.code for warning in model.warnings] == ["no-self-weight"]


def test_a_flange_wider_than_the_slab_is_warned_of():
    assert "girder 2: the flange is wider" in generate_deck(deck(girder=tee(2.5))).warnings[1]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"spans": (12000,)}, r"spans\[0\].*mm where m"),
        ({"spans": 12}, "spans: expected a list"),
        ({"skew": 20}, "skew: .*past the limit"),
        ({"girders": 1}, "girders: give two"),
        ({"girder": None}, "girder: is missing"),
        ({"girder": "tee"}, "girder: expected a section"),
        ({"overhang": 4}, "girders: .*apart"),
        ({"pier_girder": PIER_GIRDER, "pier_length": 2}, "pier_girder: .*more than one span"),
        (PIERS | {"pier_length": 6}, "pier_length"),
        ({"inner_diaphragms": 1}, "diaphragm: is missing"),
        ({"edge_beam": BEAM, "overhang": 0}, "edge_beam"),
        ({"layout": "orthogonal", "skew": 0.01}, "layout"),
        ({"spans": (300,) * 100, "mesh": 0.05}, "mesh: .*limit"),
        ({"diaphragm": BEAM, "inner_diaphragms": 10**9}, "limit"),
    ],
)
def test_errors_name_the_key(changes, message):
    with pytest.raises(InputError, match=message):
        generate_deck(deck(**changes))


def test_bars_outside_the_slab_are_refused():
    with pytest.raises(InputError, match=r"bars\[0\].*outside"):
        Slab(0.2, CONCRETE, [replace(SLAB.bars[0], offset=0.25)])
