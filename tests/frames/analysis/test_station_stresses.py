"""Each face's crack width and the concrete's stress, at stations and in the envelopes of traffic."""

import json
from dataclasses import replace

import numpy as np
import pytest

from frames import (
    Combination,
    NodeLoad,
    SelfWeight,
    Traffic,
    UniformLoad,
    generate_deck,
    load_model_1,
    read_result,
    redistribute,
    result_document,
)
from frames.results.envelope import envelope_arrays
from frames.results.state import arrays
from stiffness import Section, Shape, Steel, bar_row, section_response
from tests.builders import CONCRETE, PIN, QUICK, beam_section, line
from tests.frames.analysis.prestress.layers import Rectangle, at, beam, tendon
from tests.frames.elements import test_slabs as slabs
from tests.generated import BEAM, SLAB, deck


def total(model):
    return redistribute(model).combinations["total"]


def test_each_face_has_its_own_width():
    section = beam_section(top=(3, 0.020))
    loads = [UniformLoad(name, 45e3) for name in ("AB", "BC")]
    stations = total(line([6, 6], section, loads, torsion="uncracked")).members["AB"].stations
    alone = section_response(section, stations.moment, torsion="uncracked").crack_width
    assert stations.crack_width_bottom == pytest.approx(alone * (stations.moment > 0))
    assert stations.crack_width_top == pytest.approx(alone * (stations.moment < 0))
    assert min(stations.crack_width_bottom.max(), stations.crack_width_top.max()) > 1e-4


def test_uncracked_concrete_has_the_stress_of_state_one():
    plain = beam_section(bottom=None, top=None, stirrups=None)
    state = total(line([4], plain, [UniformLoad("AB", 10e3)], torsion="uncracked"))
    for one in (state, state.uncracked):
        assert arrays(one).stations.concrete_stress.max() == pytest.approx(20e3 / (0.3 * 0.6**2 / 6))


@pytest.mark.parametrize("moment", [0.0, 850e3])
def test_prestressed_concrete_has_the_stress_of_its_compressed_face(moment):
    loads = [NodeLoad("A", my=moment), NodeLoad("B", my=-moment)]
    state = total(beam([8], Rectangle().section, loads, tendon([((0, 8), (0.2, 0.2))], 1000e3)))
    faces = [at(state, "AB", f"stress_{face}", 4) for face in ("bottom", "top")]
    assert at(state, "AB", "concrete_stress", 4) == pytest.approx(-min(faces))


def test_a_plate_has_the_stress_of_its_principal_moment():
    """A plate in pure twist has no moment along its strips."""
    corners = dict.fromkeys(("0,0", "4,0", "0,4"), PIN)
    model = replace(slabs.written(), supports=corners, loads=(NodeLoad("4,4", 10e3),))
    stations = total(model).members["x1,2"].stations
    principal = np.abs(stations.mx + stations.my) / 2 + np.hypot(
        (stations.mx - stations.my) / 2, stations.mxy
    )
    _, _, cracking_moment = slabs.by_hand()
    assert principal.min() > 4e3
    assert stations.concrete_stress == pytest.approx(slabs.FCT * principal / cracking_moment, rel=1e-6)


@pytest.mark.parametrize("seed", range(4))
def test_taking_bars_from_a_simple_span_never_narrows_a_crack(seed):
    rng = np.random.default_rng(seed)
    shape = Shape.slab(1, rng.uniform(0.18, 0.3)) if seed % 2 else Shape.rectangle(rng.uniform(0.3, 0.5), 0.6)
    load = UniformLoad("AB", rng.uniform(1.5, 2) * 2.9e6 * shape.area * shape.height / 6 * 8 / 25)
    found = []
    for count in range(7, 0, -1):
        section = Section(shape, CONCRETE, bar_row(shape, "bottom", count, 0.016, 0.04))
        found.append(
            total(line([5], section, [load], torsion="uncracked")).members["AB"].stations.crack_width
        )
    assert found[0].max() > 0
    assert (np.diff(found, axis=0) >= 0).all()


@pytest.fixture(scope="module")
def overloaded():
    """A deck with weak steel under a load model, on a permanent load that has crept."""
    steel = Steel(fy=200e6)
    girder = replace(BEAM, steel=steel)
    found = deck(girders=2, width=4, mesh=3, girder=girder, diaphragm=girder, slab=replace(SLAB, steel=steel))
    model = replace(
        generate_deck(found, [SelfWeight("dead")]),
        combinations={"dead": Combination({"dead": 1}, creep=2)},
        traffic={
            "road": Traffic(arrangements=load_model_1((0.25, 3.75), axle_factors=[0.5]), permanent="dead")
        },
        analysis=replace(QUICK, torsion="uncracked"),
    )
    return redistribute(model)


@pytest.mark.slow
def test_all_yield_in_an_envelope_is_warned_of(overloaded):
    members = overloaded.traffic["road"].cracked.members
    ratios = {name: member.steel_stress.max() / 200e6 for name, member in members.items()}
    (notice,) = [one for one in overloaded.notices if (one.code, one.combination) == ("steel-stress", "road")]
    past_yield = {name for name, ratio in ratios.items() if ratio > 1}
    assert 2 < len(past_yield) < len(members)
    assert past_yield <= set(notice.members)
    assert notice.ratio == pytest.approx(max(ratios.values()), rel=0.01)


@pytest.mark.slow
def test_an_envelope_has_the_stresses_of_its_moments(overloaded):
    road = overloaded.traffic["road"]
    for envelope, worst in ((road.cracked, road.worst), (road.uncracked, road.worst.uncracked)):
        largest, stations = envelope_arrays(envelope).largest, arrays(worst).stations
        assert (largest["concrete_stress"] >= stations.concrete_stress).all()
        both_faces = np.maximum(largest["crack_width_bottom"], largest["crack_width_top"])
        assert largest["crack_width"] == pytest.approx(both_faces)
    girder = road.uncracked.members["G1/A.1-G1/A.2"]
    per_moment = girder.concrete_stress / girder.max_moment.moment
    assert np.ptp(per_moment) < 0.05 * per_moment.mean()


@pytest.mark.slow
def test_a_stored_envelope_keeps_the_columns_that_it_has(overloaded, tmp_path):
    document = result_document(overloaded)
    for member in document["traffic"]["road"]["cracked"]["members"].values():
        for name in ("crack_width_bottom", "crack_width_top", "concrete_stress"):
            del member[name]
    (tmp_path / "result.json").write_text(json.dumps(document))
    stored = envelope_arrays(read_result(tmp_path / "result.json").traffic["road"].cracked).largest
    assert set(stored) == {"crack_width", "steel_stress"}
    assert stored["crack_width"].any()
