"""Load models are values: no name, label or unit of display changes what is placed or solved."""

import pickle
from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest

from frames import Columns, Floor, Traffic, generate_deck, generate_floor, hl93, load_model_1, load_model_2
from frames.solvers.registry import choose_solver
from frames.systems.grillage.system import GridSystem
from frames.traffic.girder_cuts import GirderCuts
from frames.traffic.placements import Placements
from frames.traffic.search.peak_regions import PeakRegions
from tests.generated import BEAM, ELASTIC, SLAB, deck


def whole_models(arrangements):
    return [code.name for code in Traffic(arrangements=arrangements, permanent="total", step=1).codes]


def test_a_load_model_is_whole_in_any_order_and_company():
    first, second = load_model_1((0, 7)), load_model_2((0, 7))
    assert whole_models(first[::-1] + second + first) == ["load model 1", "load model 2"]
    assert whole_models(first[:1] + load_model_1((0, 7))[1:]) == ["load model 1"]
    assert whole_models(pickle.loads(pickle.dumps(first))) == ["load model 1"]
    assert whole_models(first[1:] + second) == ["load model 2"]


def test_an_edited_arrangement_is_the_users_own():
    first, *others = load_model_1((0, 7))
    renamed = replace(first, name="mine")
    assert renamed.code is None
    assert whole_models([renamed, *others]) == []


def test_equal_labels_do_not_make_a_part_whole():
    arrangements = hl93([2], rear_spacings=[6.0, 6.0001])
    assert arrangements[0].name == arrangements[2].name
    assert whole_models(arrangements) == ["HL-93"]
    assert whole_models(arrangements[2:]) == []


def test_placements_with_one_label_but_other_loads_are_told_apart():
    groups = [load_model_1((0, 3), axle_factors=[factor])[0].code.groups[0] for factor in (1, 0.5, 1)]
    placements = Placements.empty(3, lanes=1, axles=2)
    placements.group[:], placements.kind[:], placements.train[:] = range(3), 0, 0
    placements.y[:], placements.x[:] = 1.5, (4, 5.2)
    placements.force[:, 0] = [[300e3], [150e3], [300e3]]
    assert len(set(placements.described(groups))) == 1
    full, half, full_again = placements.keys(groups)
    assert full == full_again != half


def peaks_to_solve(model):
    """The peaks of a seeded envelope, and the stations that each would raise."""
    with closing(GridSystem(replace(model, analysis=ELASTIC), choose_solver("scipy")[0])) as system:
        elements = system.elements
    regions = PeakRegions(model, elements, GirderCuts(model.surface, elements))
    stations = np.flatnonzero(elements.shown)
    totals = np.random.default_rng(0).uniform(size=(4, 2, len(stations))) * [[1], [-1]]
    peaks = list(regions.member_peaks(stations, totals))
    raised = [(peak.bound, peak.index, regions.nearby(peak, stations).tolist()) for peak in peaks]
    return raised, {peak.place for peak in peaks}


def small_deck():
    return generate_deck(deck(girders=2, width=4, mesh=3, diaphragm=BEAM), ())


def small_floor():
    return generate_floor(
        Floor(
            bays_x=(4, 4),
            bays_y=(4,),
            columns=[Columns("all")],
            slab=SLAB,
            mesh=2,
            edge_beam=BEAM,
            inner_beam_y=BEAM,
        )
    )


@pytest.mark.parametrize("make", [small_deck, small_floor])
def test_labels_of_members_only_name_the_peaks(make):
    model = make()
    expected, places = peaks_to_solve(model)
    girders = {name for names in model.surface.girders.values() for name in names}
    assert {member.group for name, member in model.members.items() if name not in girders} < places
    for label in ("", "G1", "all members", "{}"):
        members = {name: replace(member, group=label.format(name)) for name, member in model.members.items()}
        assert peaks_to_solve(replace(model, members=members))[0] == expected
