"""The Pynite adapter, on the real package."""

from pathlib import Path

import numpy as np
import pytest

from adapters.pynite import attach
from frames import Combination, NodeLoad, PointLoad, SelfWeight, SolverError, read_model, redistribute
from frames.testing import check_live
from stiffness import InputError, Units
from tests.adapters import scripts
from tests.adapters.scripts import BEAM, SI, one_combination

FEModel3D = pytest.importorskip("Pynite").FEModel3D

pytestmark = [pytest.mark.peers, pytest.mark.filterwarnings("error")]

EI = BEAM.EI_uncracked


def add_member(model, name, start, end, section=BEAM, units=SI, rotation=0.0):
    E, G = np.array([section.concrete.E, section.concrete.G]) / units.si(force=1, length=-2)
    inertia, J = np.array([section.EI_uncracked / E, section.GJ_uncracked / G]) / units.si(force=1, length=2)
    weak, strong = (inertia, 0.3 * inertia) if rotation % 180 else (0.3 * inertia, inertia)
    model.add_material(name, E, G, 0.2, 0.0)
    model.add_section(name, section.shape.area / units.si(length=2), weak, strong, J)
    model.add_member(name, start, end, name, name, rotation)


def transcribe(filed):
    """With Y up, so that the file's y is -Z."""
    model = FEModel3D()
    for name, (x, y) in filed.nodes.items():
        model.add_node(name, x, 0.0, -y)
    for name, support in filed.supports.items():
        z, rx, ry = (dof in support.fixed for dof in ("z", "rx", "ry"))
        model.def_support(name, True, z, True, rx, False, ry)
    for name, member in filed.members.items():
        add_member(model, name, member.start, member.end, member.section)
    for load in filed.loads:
        if isinstance(load, NodeLoad):
            for direction, size in (("FY", -load.force), ("MX", load.mx), ("MZ", -load.my)):
                model.add_node_load(load.node, direction, size)
        elif isinstance(load, PointLoad):
            model.add_member_pt_load(load.member, "FY", -load.force, load.at)
        else:
            weights = {name: member.section.weight for name, member in filed.members.items()}
            for name, w in (weights if isinstance(load, SelfWeight) else {load.member: load.uniform}).items():
                model.add_member_dist_load(name, "FY", -w, -w)
    return model


def test_one_floor_from_a_file_from_opensees_and_from_pynite():
    filed = one_combination(read_model(Path(__file__).parents[2] / "examples" / "floor.toml"))
    options = {"torsion": "stepped", "analysis": filed.analysis}
    [wanted] = redistribute(filed, solver="scipy", **options).combinations.values()
    sections = {name: member.section for name, member in filed.members.items()}
    pynite = redistribute(attach(transcribe(filed), sections, units=SI), **options).combinations["Combo 1"]
    mapping, _, tags = scripts.transcribe(filed, 1)
    opensees = scripts.crack(scripts.attach(mapping, units=SI), **options)
    scripts.ops.wipe()

    def values(members):
        stations = [member.stations for member in members]
        return {
            "moment": [[*one.moment[[0, -1]], one.moment.max()] for one in stations],
            "torque": [one.torque[0] for one in stations],
            "uz": [[*one.uz[[0, -1]], one.uz.min()] for one in stations],
        }

    reference = values(wanted.members.values())
    for members in (pynite.members.values(), [opensees.members[str(tag)] for [tag] in tags.values()]):
        found = values(members)
        errors = {
            key: np.abs(np.subtract(found[key], one)).max() / np.abs(one).max()
            for key, one in reference.items()
        }
        print(errors)
        assert max(errors.values()) < 0.005


def two_spans(units=SI, rotation=0.0):
    """One member over three supports."""
    model, metre = FEModel3D(), 1 / units.si(length=1)
    for name, x in zip("ABC", (0, 6, 12), strict=True):
        model.add_node(name, x * metre, 0.0, 0.0)
        model.def_support(name, name == "A", True, True, name == "A")
    add_member(model, "M", "A", "C", units=units, rotation=rotation)
    w = -20e3 / units.si(force=1, length=-1)
    model.add_member_dist_load("M", "FY", w, w, case="dead")
    model.add_load_combo("service", {"dead": 1.0})
    return model


def crack(model, **options):
    result = redistribute(attach(model, {"M": BEAM}, **{"units": SI, **options}), torsion="stepped")
    return list(result.combinations.values())[-1]


@pytest.mark.parametrize(("units", "rotation"), [(Units(length="in", force="kip"), 90.0), (SI, 180.0)])
def test_the_answer_does_not_depend_on_how_the_model_is_written(units, rotation):
    plain, found = crack(two_spans()), crack(two_spans(units, rotation), units=units)
    assert plain.uncracked.members["Ma"].stations.moment[-1] == pytest.approx(-20e3 * 36 / 8)
    assert plain.members["Ma"].stations.moment[-1] > -0.9 * 20e3 * 36 / 8
    for name in ("moment", "uz"):
        wanted = getattr(plain.members["Mb"].stations, name)
        assert getattr(found.members["Mb"].stations, name) == pytest.approx(
            wanted, abs=1e-3 * abs(wanted).max()
        )


@pytest.mark.parametrize("rotation", [0.0, 90.0])
@pytest.mark.parametrize("released", [{}, {"Ryj": True, "Rzj": True, "Rxj": True, "Dxj": True}])
def test_every_kind_of_member_load_and_the_contract(rotation, released):
    model = FEModel3D()
    for name, x, z in (("A", 0.0, 0.0), ("B", 4.0, 3.0)):
        model.add_node(name, x, 0.0, z)
    model.def_support("A", *[True] * 6)
    for dof in ("DX", "DY", "DZ", "RX", "RY", "RZ"):
        model.def_support_spring("B", dof, 3e7)
    add_member(model, "M", "A", "B", rotation=rotation)
    model.def_releases("M", **released)
    for i, direction in enumerate(("Fx", "Fy", "Fz", "Mx", "My", "Mz", "FY", "MX", "MZ")):
        model.add_member_pt_load("M", direction, 1e3 + 100 * i, 0.43 + 0.5 * i)
    for direction in ("Fx", "Fy", "Fz", "FY"):
        model.add_member_dist_load("M", direction, -200, -900, 1.1, 3.7)
    model.analyze_linear()
    member, found = model.members["M"], crack(model).uncracked.members["M"].stations
    about, along = ("My", "dz") if rotation else ("Mz", "dy")
    x = found.x[1:-1:7][np.abs((found.x[1:-1:7] - 0.43 + 0.25) % 0.5 - 0.25) > 1e-6]
    for name, read in (
        ("moment", lambda at: member.moment(about, at)),
        ("torque", member.torque),
        ("axial", member.axial),
        ("uz", lambda at: member.deflection(along, at)),
    ):
        wanted = np.abs([read(at) for at in x])
        assert np.abs(np.interp(x, found.x, getattr(found, name))) == pytest.approx(
            wanted, abs=1e-4 * wanted.max()
        ), name
    if not released:
        check_live(attach(model, {"M": BEAM}, units=SI))


def test_the_model_is_left_as_it_was_but_for_its_sections():
    model = two_spans()
    model.analyze_linear()
    own, elastic = model.members["M"].section, model.members["M"].min_deflection("dy", "service")
    live = attach(model, {"M": BEAM}, units=SI, combination="service")
    first = redistribute(live, torsion="stepped").combinations["service"]
    assert model.members["M"].min_deflection("dy", "service") < 1.2 * elastic
    assert (list(model.members), list(model.load_combos), model.load_cases) == (["M"], ["service"], ["dead"])
    assert crack(model, scale=True).reactions["B"].fz == pytest.approx(first.reactions["B"].fz, rel=1e-3)
    live.restore()
    assert (model.members["M"].section, list(model.sections), own.Iz * BEAM.concrete.E) == (
        own,
        ["M"],
        pytest.approx(EI),
    )
    assert model.members["M"].min_deflection("dy", "service") == pytest.approx(elastic)


def test_stages_by_load_case():
    stages = {"long": Combination({"dead": 0.5}, after="service", creep=2.0)}
    remembered = crack(two_spans(), combination="service", combinations=stages)
    fresh = crack(two_spans(), combinations={"long": {"cases": {"dead": 0.5}, "creep": 2.0}})
    assert sum(held.fz for held in remembered.reactions.values()) == pytest.approx(120e3)
    assert remembered.members["Ma"].stations.uz.min() < 1.05 * fresh.members["Ma"].stations.uz.min()


def test_p_delta_follows_the_users_analysis():
    def sway_moment(analyse):
        model = FEModel3D()
        for name, x, y in (("A", 0, 0), ("B", 0, 5), ("C", 6, 5), ("D", 6, 0)):
            model.add_node(name, x, y, 0.0)
            model.def_support(name, y == 0, y == 0, True, True, True)
        for name, start, end in (("L", "A", "B"), ("M", "B", "C"), ("R", "D", "C")):
            add_member(model, name, start, end)
        model.add_node_load("B", "FX", 3e4)
        for node in "BC":
            model.add_node_load(node, "FY", -3e5)
        getattr(model, analyse)()
        return crack(model).members["M"].stations.moment[[0, -1]] @ [1, -1], model.nodes["B"].DX["Combo 1"]

    assert sway_moment("analyze_linear")[0] == pytest.approx(3e4 * 5)
    moment, sway = sway_moment("analyze_PDelta")
    assert moment - 3e4 * 5 == pytest.approx(6e5 * sway, rel=0.1)


def test_a_varying_load_that_pynite_divides_wrongly_is_mended_and_reported():
    model = two_spans()
    model.add_node("D", 9.0, 0.0, 0.0)
    model.add_member_dist_load("M", "FY", 0, -12e3, case="dead")
    model.analyze_linear()
    with pytest.warns(UserWarning, match="service: node .*your analysis moved it"):
        state = crack(model)
    assert sum(held.fz for held in state.reactions.values()) == pytest.approx(240e3 + 72e3)


def test_mistakes_are_named():
    model = two_spans()
    with pytest.raises(InputError, match="did you mean 'service'"):
        crack(model, combination="servce")
    with pytest.raises(InputError, match="did you mean 'dead'"):
        crack(model, combinations={"a": {"ded": 1}})
    with pytest.raises(InputError, match="FEModel3D"):
        crack("model")
    live = attach(model, {"M": BEAM}, units=SI)
    model.def_support("A", False, True)
    with pytest.raises(SolverError, match="attach again"):
        redistribute(live)
    with pytest.raises(SolverError, match="mechanism"):
        crack(model)
    model.add_member_pt_load("M", "FY", -1.0, 13.0)
    with pytest.raises(InputError, match="member M: a load from 13"):
        crack(model)


def test_a_load_case_in_no_combination_is_warned_of():
    model = two_spans()
    model.add_member_pt_load("M", "FY", -1e3, 3.0, case="wind")
    model.add_load_combo("storm", {"wind": 1.0})
    live = attach(model, {"M": BEAM}, units=SI, combination="service")
    assert redistribute(live, bending="uncracked", torsion="uncracked").notices == ()
    model.add_member_pt_load("M", "FY", -50e3, 3.0)
    [notice] = redistribute(live, bending="uncracked", torsion="uncracked").notices
    assert (notice.code, notice.severity) == ("unused-load-case", "serious")
    assert "'Case 1'" in notice.text


def test_a_combination_changed_after_attaching_is_refused():
    live = attach(model := two_spans(), {"M": BEAM}, units=SI)
    model.add_load_combo("service", {"dead": 1.35})
    with pytest.raises(SolverError, match="load combination 'service' has changed"):
        redistribute(live)


def test_the_notice_gives_the_gap_in_deflection_between_the_nodes():
    """The nodes of a simple span stay put and its moments are fixed, but one EI has no shrinkage."""
    model = two_spans()
    model.delete_node("B")
    model.members["M"].DistLoads.clear()
    model.add_member_dist_load("M", "FY", -4e3, -4e3, case="dead")
    model.analyze_linear()
    long = Combination({"dead": 1.0}, creep=2.0, shrinkage=500e-6)
    result = redistribute(
        attach(model, {"M": BEAM}, units=SI, combinations={"long": long}), torsion="stepped"
    )
    [member] = result.combinations["long"].members.values()
    gap = 1 - model.members["M"].deflection("dy", 6.0, "service") / member.stations.uz.min()
    assert gap > 0.05
    [notice] = result.notices
    assert f"its deflections by {gap:.0%}" in notice.text


def test_a_load_case_that_is_named_by_a_number_acts():
    model = FEModel3D()
    for name, x in (("A", 0), ("B", 6)):
        model.add_node(name, x, 0, 0)
        model.def_support(name, name == "A", True, True, name == "A")
    add_member(model, "AB", "A", "B")
    model.add_member_dist_load("AB", "FY", -1e3, -1e3, case=1)
    result = redistribute(attach(model, {"AB": BEAM}, units=SI, combinations={"one": {1: 1.5}}))
    assert result.combinations["one"].members["AB"].stations.moment.max() == pytest.approx(1.5e3 * 36 / 8)
    assert result.warnings == ()
