"""Load models against the statics of a beam, and their cracked envelopes against full solves."""

import json
import logging
from dataclasses import replace
from itertools import permutations

import numpy as np
import pytest

from frames import (
    AreaLoad,
    Arrangement,
    Check,
    Combination,
    Lane,
    Release,
    SelfWeight,
    SpotLoad,
    Traffic,
    Vehicle,
    generate_deck,
    hl93,
    load_model_1,
    load_model_2,
    read_result,
    redistribute,
    result_document,
)
from frames.traffic.search.lanes import LaneSearch
from stiffness import ElasticSection, InputError
from tests.builders import QUICK
from tests.generated import BEAM, ELASTIC, SLAB, deck

SOFT_SLAB = replace(SLAB, thickness=0.03, bars=(), concrete=replace(SLAB.concrete, E=3e9))
KIP, FOOT = 4448.2216, 0.3048


PAIR = deck(girders=2, width=4, mesh=3, diaphragm=BEAM)


def run(found, arrangements, **options):
    traffic = Traffic(arrangements=arrangements, permanent="total", **options)
    result = redistribute(replace(generate_deck(found, ()), traffic={"road": traffic}, analysis=ELASTIC))
    return result.traffic["road"]


def pair(arrangements, spans=(20,), **options):
    """Two tees, which share a central load equally."""
    return run(replace(PAIR, spans=spans, mesh=min(spans) / 4), arrangements, **options)


def two_beams(arrangements, spans=(20,), width=4.0, overhang=0.0, **options):
    """The slab is too soft to join them, so it shares loads by the lever rule."""
    girders = {"girders": 2, "overhang": overhang, "girder": ElasticSection(1e10, 2e4)}
    found = deck(spans=spans, width=width, slab=SOFT_SLAB, mesh=min(spans) / 2, **girders)
    return run(found, arrangements, **options)


def test_load_model_1_on_a_simple_span():
    road = pair(load_model_1((0.5, 3.5)))
    share = road.factors()["G1"].uncracked
    assert 2 * share.moment == pytest.approx(300e3 * (5 + 4.4) + 27e3 * 20**2 / 8, rel=2e-3)
    assert 2 * road.cracked.reactions["G1/A"].max_fz > 300e3 * 1.94 + 270e3 - 1e3
    factors = share.factor, share.lanes, share.shear_factor, share.shear_lanes
    assert factors == pytest.approx([0.5] * 4, rel=0.01)


def test_shear_at_mid_span_has_the_tandem_just_beyond_it():
    """The wheels are on the beams."""
    road = two_beams(load_model_1((0, 3), lane_factors=[0], remaining_factor=0), width=3, overhang=0.5)
    assert road.cracked.members["G1/A.1-G1/B"].max_shear.shear[0] == pytest.approx(150e3 * 0.94, rel=2e-3)


def test_keys_of_a_load_model_together():
    """The leading axle is held at 5 m, and the pressure lies on both spans, so it gives 3/8 q L."""
    loads = load_model_1((0, 3), axle_factors=[0.5], lane_factors=[2])
    road = two_beams(loads, spans=(20, 20), width=3, between=(5, 5), pattern=False, factor=1.5)
    tandem = sum(150e3 * (1 - 1.25 * share + 0.25 * share**3) for share in (5 / 20, 3.8 / 20))
    expected = 1.5 * (tandem + 3 / 8 * 54e3 * 20)
    assert 2 * road.cracked.reactions["G1/A"].max_fz == pytest.approx(expected, rel=5e-3)
    assert road.factors(1)
    assert not road.factors(2)


@pytest.mark.slow
def test_two_trucks_govern_over_a_pier():
    """A unit load at a from the end of a span L gives a (L² - a²)/(4 L²) of hogging."""
    road = run(replace(PAIR, spans=(30, 30), mesh=3.75), hl93([2]))
    a = np.arange(9, 25, 0.01)

    def truck(way):
        places = ((35e3, a + 4.3 * way), (145e3, a), (145e3, a - 4.3 * way))
        return sum(force * x * (900 - x**2) / 3600 for force, x in places).max()

    expected = 1.2 * 0.9 * (1.33 * (truck(1) + truck(-1)) + 9.3e3 * 30**2 / 8)
    peak = road.uncracked.peak("min_moment")
    assert -2 * peak.value == pytest.approx(expected, rel=3e-3)
    assert "two trucks" in road.positions[peak.position].label


def test_hs20_on_a_span_of_60_feet():
    """With the middle axle 2.33 ft from mid-span, 72 x 27.67²/60 - 8 x 14 = 806.6 kip ft."""
    truck = Vehicle([8 * KIP, 32 * KIP, 32 * KIP], [14 * FOOT] * 2, 6 * FOOT)
    road = pair([Arrangement([Lane(2, truck)])], spans=(60 * FOOT,), step=0.02, between=(14, 14.24))
    assert 2 * road.cracked.peak("max_moment").value == pytest.approx(806.6 * KIP * FOOT, rel=2e-3)


def test_the_lanes_of_a_roadway_keep_their_width():
    """By the lever rule, with loads 1.5 and 5.1 m from the kerb."""
    road = two_beams(hl93(roadway=(0, 8), rear_spacings=[]), spans=(16,), width=8)
    assert road.factors()["G1"].uncracked.lanes == pytest.approx((6.5 + 2.9) / 8, rel=5e-3)


@pytest.mark.slow
@pytest.mark.parametrize(("lane_factor", "per_length"), [(1, 3e3 * 1 + 9e3 * 3), (0, 5e3 * 1)])
def test_footways_carry_a_crowd_alone_or_less_with_traffic(lane_factor, per_length):
    walks = [(0, 0.5), (3.5, 4)]
    loads = load_model_1(
        (0.5, 3.5), axle_factors=[1e-6], lane_factors=[lane_factor], remaining_factor=0, footways=walks
    )
    assert 2 * pair(loads).cracked.peak("max_moment").value == pytest.approx(per_length * 20**2 / 8, rel=5e-3)


def test_load_model_2_stands_against_the_kerb():
    """Its wheels are 0.3 and 2.3 m from the kerb, which is over girder 1; girder 2 is 4 m away."""
    road = two_beams(load_model_2((0, 4), axle_factor=0.9), (6,))
    assert road.cracked.reactions["G1/A"].max_fz == pytest.approx(180e3 * (3.7 + 1.7) / 4, rel=5e-3)


@pytest.mark.parametrize("seed", range(3))
def test_three_lanes_take_their_worst_places_and_order(seed):
    search = LaneSearch(load_model_1((0, 11))[0].code.groups[0], np.zeros(0), 0.5)
    gains = np.random.default_rng(seed).uniform(size=(3, 4, len(search.lines)))
    apart = [
        lines
        for lines in permutations(range(len(search.lines)), 3)
        if np.diff(np.sort(search.lines[list(lines)])).min() > 3 - 1e-9
    ]
    expected = np.max([gains[range(3), :, lines].sum(axis=0) for lines in apart], axis=0)
    choice = search.choose(gains)
    assert choice.total == pytest.approx(expected)
    assert gains[choice.kind, np.arange(4)[:, None], choice.line].sum(axis=1) == pytest.approx(expected)


def test_a_part_of_a_load_model_is_stepped_with_a_warning():
    model = generate_deck(deck(mesh=3), ())
    traffic = Traffic(arrangements=hl93([4])[-1:], permanent="total", step=1, between=(6, 6))
    result = redistribute(replace(model, traffic={"road": traffic}, analysis=ELASTIC))
    assert "part-of-load-model" in [notice.code for notice in result.notices]
    assert len(result.traffic["road"].positions) == 2


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: load_model_1((1, 7), footways=[(0, 1.5)]), r"footways\[0\]: it overlaps"),
        (lambda: hl93([2], roadway=(0, 8)), "roadway: give either"),
        (lambda: two_beams(load_model_1((0, 3), footways=[(3, 5)])), "a footway reaches from y = 3 to 5"),
        (lambda: two_beams(load_model_1((0, 3)), between=(40, 50)), "between: no wheel"),
        (lambda: Traffic(arrangements=hl93([2])[:1], permanent="total"), "step: is missing"),
    ],
)
def test_errors_name_the_key(make, message):
    with pytest.raises(InputError, match=message):
        make()


def cracked_deck(found, carriageway, trials, **options):
    """Frequent traffic, and seeded placements of its loads in combinations that come after it."""
    rng, length = np.random.default_rng(1), sum(found.spans)
    low, high = carriageway
    loads, combinations = [SelfWeight("dead")], {"dead": Combination({"dead": 1})}
    for case in map(str, range(trials)):
        y = rng.choice([low + 1.5, high - 1.5, rng.uniform(low + 1.5, high - 1.5)])
        x = rng.uniform(0.1, length - 1.3)
        loads += [SpotLoad(112.5e3, (x + dx, y + dy), case) for dx in (0, 1.2) for dy in (-1, 1)]
        stretch = tuple(np.sort(rng.choice([0, *np.cumsum(found.spans)], 2, replace=False)))
        loads += [
            AreaLoad(2.6e3, stretch, (y - 1.5, y + 1.5), case),
            AreaLoad(1e3, stretch, carriageway, case),
        ]
        combinations[case] = Combination({"dead": 1, case: 1}, after="road")
    frequent = load_model_1(carriageway, axle_factors=[0.75], lane_factors=[0.4], remaining_factor=0.4)
    traffic = {"road": Traffic(arrangements=frequent, permanent="dead", **options)}
    return replace(generate_deck(found, loads), combinations=combinations, traffic=traffic, analysis=QUICK)


@pytest.fixture(scope="module")
def cracked():
    model = cracked_deck(PAIR, (0.25, 3.75), 3)
    return redistribute(replace(model, checks={"cracks": Check(crack_width="road", limit=0.3e-3)}))


def assert_agrees_with_full_solves(result):
    road = result.traffic["road"]
    assert "nonlinear-traffic" not in [notice.code for notice in result.notices]
    main = [one for one in road.governing if one.place.startswith("G") and "torque" not in one.bound]
    assert "G1, span 1" in {one.place for one in main}
    lines = {one.place[-1] for one in main if one.bound == "max_fz"}
    assert lines == {name[-1] for name in road.cracked.reactions}
    assert max(abs(one.difference) for one in main) < 0.03
    for state in result.combinations.values():
        for name, reaction in state.reactions.items():
            assert reaction.fz < 1.02 * road.cracked.reactions[name].max_fz
        for span in road.distribution:
            for effect in ("moment", "shear", "torque"):
                largest = max(
                    np.abs(getattr(state.members[one].stations, effect)).max() for one in span.members
                )
                assert largest < 1.02 * abs(road.cracked.peak(effect, span.members).value)


@pytest.mark.slow
def test_cracked_peaks_agree_with_full_solves(cracked):
    assert_agrees_with_full_solves(cracked)


@pytest.mark.slow
def test_no_random_placement_passes_the_peaks_of_two_spans():
    found = deck(spans=(10, 10), girders=3, width=6, mesh=2.5, diaphragm=BEAM)
    assert_agrees_with_full_solves(redistribute(cracked_deck(found, (0.5, 5.5), 30)))


def test_a_combination_after_a_traffic_finds_its_cracks(cracked):
    member = "G1/A.1-G1/A.2"
    envelope, later = (
        cracked.traffic["road"].cracked.members[member],
        cracked.combinations["0"].members[member],
    )
    assert later.EI_equivalent < 0.7 * cracked.combinations["dead"].members[member].EI_equivalent
    assert (envelope.crack_width >= later.stations.crack_width).all()
    assert cracked.checks["cracks"].value >= envelope.crack_width.max() > 0


def test_a_placed_traffic_comes_back_from_json(cracked, tmp_path):
    document = result_document(cracked)
    (tmp_path / "result.json").write_text(json.dumps(document, allow_nan=False))
    assert result_document(read_result(tmp_path / "result.json")) == document


def test_a_traffic_cannot_come_after_itself():
    model = cracked_deck(PAIR, (0.25, 3.75), 0)
    with pytest.raises(
        InputError, match=r"dead.after: the stages run in a circle \(dead after road after dead"
    ):
        redistribute(replace(model, combinations={"dead": Combination({"dead": 1}, after="road")}))


@pytest.mark.slow
def test_without_memory_the_run_says_what_its_envelope_is(cracked, caplog):
    with caplog.at_level(logging.INFO, "crackgrid"):
        result = redistribute(cracked_deck(PAIR, (0.25, 3.75), 0, memory=False, step=6, between=(6, 6)))
    assert caplog.messages[0].startswith("About ")
    assert "new-deck-envelope" in [notice.code for notice in result.notices]
    fresh, kept = (one.traffic["road"].cracked for one in (result, cracked))
    assert fresh.peak("max_moment").value == pytest.approx(kept.peak("max_moment").value, rel=0.02)


@pytest.mark.slow
def test_bearings_that_lift_never_pull():
    """A short span beside a long one lifts off its end."""
    girders = {"girders": 2, "width": 4, "girder": ElasticSection(1e10, 1e8), "mesh": 4}
    traffic = {"road": Traffic(arrangements=load_model_1((0.5, 3.5)), permanent="total")}
    for lifts in (False, True):
        model = generate_deck(deck(spans=(4, 12), bearings_lift=lifts, **girders), [AreaLoad(2e3)])
        result = redistribute(replace(model, traffic=traffic, analysis=ELASTIC))
        codes = [notice.code for notice in result.notices if notice.combination == "road"]
        assert ("uplift" in codes, "nonlinear-traffic" in codes) == (not lifts, lifts)
        assert (result.traffic["road"].cracked.reactions["G1/A"].min_fz > -1) == lifts


def test_a_load_model_is_refused_on_a_hinge():
    model = generate_deck(PAIR, ())
    name = "G1/A.1-G1/A.2"
    members = {**model.members, name: replace(model.members[name], release=Release(end=("moment",)))}
    traffic = {"road": Traffic(arrangements=hl93([2]), permanent="total")}
    with pytest.raises(InputError, match=f"{name}, which has a hinge"):
        redistribute(replace(model, members=members, traffic=traffic))


@pytest.mark.slow
def test_a_curved_deck_has_the_reactions_of_statics():
    """One axle of 400 kN, anywhere. Every peak is a real placement, and the outer girder takes more."""
    found = replace(PAIR, spans=(9,), radius=20)
    road = run(found, load_model_2((0, 4)))
    assert max(abs(one.difference) for one in road.governing) < 1e-3
    assert sum(one.fz for one in road.worst.reactions.values()) == pytest.approx(400e3)
    outer, inner = (road.factors()[name].uncracked.moment for name in ("G1", "G2"))
    assert outer > inner


@pytest.mark.slow
def test_a_solve_that_passes_its_estimate_raises_the_envelope_around_it():
    """The plate law couples a solid slab's torque to its moments, which influence surfaces cannot."""
    bars = tuple(replace(layer, diameter=0.025, spacing=0.125) for layer in SLAB.bars)
    slab = replace(SLAB, thickness=0.45, bars=bars)
    found = deck(girders=0, girder=None, overhang=0, width=4, mesh=1.5, spans=(6,), slab=slab)
    model = cracked_deck(found, (0.25, 3.75), 0)
    result = redistribute(model)
    road = result.traffic["road"]
    worst = max(road.governing, key=lambda one: one.difference)
    assert (worst.bound[4:], worst.difference > 0.03) == ("torque", True)
    assert not result.warnings
    strips = [name for name, member in model.members.items() if member.group == worst.place]
    for bound in ("max_torque", "min_torque"):
        assert abs(road.cracked.peak(bound, strips).value) == pytest.approx(abs(worst.solved), rel=0.01)
