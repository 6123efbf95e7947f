import math
import pickle
from dataclasses import replace
from pathlib import Path

import pytest

from frames import SelfWeight, Support, read_model, redistribute
from frames.model.surface_loads import AreaLoad, LineLoad, SpotLoad
from frames.model.validation.whole_model import check_model
from frames.model.vehicles import Lane, Vehicle
from frames.modelfile import model_from_document, read_document
from frames.traffic.codes.aashto import hl93
from stiffness import InputError
from tests.generated import expected, floor_region, statics

EXAMPLES = Path(__file__).parents[3] / "examples"


def edited(name, **tables):
    """An example with keys added to its tables; None takes a table away."""
    data = read_document(EXAMPLES / f"{name}.toml")
    for key, value in tables.items():
        data[key] = data.get(key, {}) | value if isinstance(value, dict) else value
    return model_from_document(data, "file")


def test_the_floors_loads_are_read_in_si():
    model = read_model(EXAMPLES / "generated_floor.toml")
    live = replace(model, loads=tuple(load for load in model.loads if load.case == "live"))
    wanted = [AreaLoad(3e3), AreaLoad(4e3, (12, 18), (0, 5)), SpotLoad(15e3, (9, 7.5))]
    assert statics(live) == pytest.approx(expected(wanted, floor_region(model)), rel=1e-12)
    assert model.supports["B2"] == Support(("z",), krx=4e7, kry=4e7)
    assert model.supports["A/1.1"] == Support(("z", "rx"), kry=2e7 * 1.25)


def test_a_line_load_in_other_units():
    load = {"case": "dead", "uniform": "1 kip/ft", "from": [2, 1], "to": ["30 ft", 7]}
    model = edited("bridge", loads=[load])
    wanted = [LineLoad(4448.2216152605 / 0.3048, (2, 1), (9.144, 7))]
    assert statics(model) == pytest.approx(expected(wanted, floor_region(model)))


@pytest.mark.parametrize("skew", [10, "10", "10°", "10 deg", f"{math.radians(10)} rad"])
def test_skew_is_in_degrees_unless_it_says_otherwise(skew):
    assert edited("bridge", deck={"skew": skew}).nodes["G1/A"] == pytest.approx(
        (math.tan(math.radians(10)), 1)
    )


def test_a_files_own_entries_join_the_generated_ones():
    cracked = {
        "from": "G1/A",
        "to": "G1/A.1",
        "section": "girder",
        "cracks": [{"height": 500, "spacing": 200}],
    }
    model = edited(
        "bridge",
        nodes={"tip": [-2, 1]},
        members={"nose": {"from": "tip", "to": "G1/A", "section": "girder"}, "G1/A-G1/A.1": cracked},
        supports={"G1/B": "fixed"},
        loads=[{"case": "dead", "pressure": 2}, {"case": "dead", "node": "G3/A.4", "force": 5}],
    )
    assert model.supports["G1/B"].fixed == ("z", "rx", "ry")
    assert model.members["nose"].end == "G1/A"
    assert model.members["G1/A-G1/A.1"].group == "girder 1"
    assert statics(model)[0] == pytest.approx(2e3 * 150 + 5e3)


def test_traffic_tables():
    common = {"permanent": "permanent", "step": 1}
    model = edited(
        "bridge",
        vehicles={"crane": {"axles": [100, 120], "spacings": [1.6], "track": 2.4}},
        traffic={
            "crane": {"lanes": [{"y": 5, "vehicle": "crane", "pressure": 2, "width": 3}], **common},
            "us": {"hl93": {"centres": [3, 7], "rear_spacings": ["14 ft"]}, "memory": True, **common},
        },
    )
    assert model.traffic["crane"].arrangements[0].lanes == (
        Lane(5, Vehicle((1e5, 1.2e5), (1.6,), 2.4), 2e3, 3),
    )
    assert [one.name for one in model.traffic["us"].arrangements] == [
        one.name for one in hl93([3, 7], rear_spacings=[4.2672])
    ]
    assert model.traffic["us"].memory


@pytest.mark.parametrize(
    ("name", "tables", "message"),
    [
        ("bridge", {"deck": {"girder": "girdr"}}, "deck.girder: unknown section 'girdr'; did you mean"),
        ("bridge", {"deck": {"spams": [3]}}, "deck.spams: unknown key"),
        ("bridge", {"deck": {"width": 10000}}, "deck.width: .*mm where m"),
        ("bridge", {"concrete": {"c35": {"grade": "X"}}}, "concrete.c35"),
        ("bridge", {"nodes": {"G1/A": [0.268, 1]}}, "the generator has made a node"),
        ("bridge", {"floor": {"bays_x": [1], "bays_y": [1]}}, "not both"),
        ("bridge", {"traffic": {"t": {"permanent": "permanent", "step": 1}}}, "traffic.t: give exactly one"),
        ("bridge", {"combinations": {"frequent": {"dead": 1}}}, "traffic.frequent: a combination has this"),
        ("bridge", {"loads": [{"case": "dead", "presure": 2}]}, r"loads\[0\].presure: unknown key"),
        (
            "bridge",
            {"loads": [{"case": "dead", "pressure": 2}, {"case": "dead", "node": "nowhere", "force": 1}]},
            r"loads\[1\].node: unknown node",
        ),
        ("beam", {"loads": [{"pressure": 2}]}, r"loads\[0\]: .*needs a \[floor\] or a \[deck\]"),
        (
            "generated_floor",
            {"floor": {"walls": [{"from": "A1", "to": "A9"}]}},
            r"floor.walls\[0\].to: unknown",
        ),
    ],
)
def test_one_mistake_gives_one_error(name, tables, message):
    with pytest.raises(InputError, match=message) as caught:
        edited(name, **tables)
    assert len(caught.value.errors) == 1


@pytest.mark.slow
def test_the_bridge_runs_without_warnings():
    result = redistribute(read_model(EXAMPLES / "bridge.toml"), solver="scipy")
    traffic = result.traffic["frequent"]
    assert not result.warnings
    assert traffic.cracked.peak("min_uz").value < 1.5 * traffic.uncracked.peak("min_uz").value
    assert 1 <= sum(one.cracked.factor for one in traffic.distribution) < 1.5


@pytest.mark.parametrize(
    ("tables", "ending"),
    [
        (
            {"deck": {"mesh": 0.001}},
            "0.001 m is outside the plausible range of 0.05 to 30 m; check the units",
        ),
        ({"deck": {"mesh": 500}}, "it looks like mm where m are expected"),
        ({"deck": {"width": 480}, "units": {"length": "ft"}}, "it looks like in where ft are expected"),
    ],
)
def test_a_hint_expects_the_keys_own_unit(tables, ending):
    with pytest.raises(InputError) as raised:
        edited("bridge", **tables)
    assert raised.value.cause.endswith(ending)


def test_a_warning_keeps_its_code_on_its_way_to_the_model():
    half_off = {"case": "dead", "pressure": 1, "x": [-1, 1], "y": [1, 2]}
    data = read_document(EXAMPLES / "generated_floor.toml")
    data["loads"].insert(0, half_off)
    model = model_from_document(data, "file")
    (warning,) = pickle.loads(pickle.dumps(model.warnings))
    assert warning.startswith("loads[0]: 50.0% of the load")
    assert (warning.code, warning.severity) == ("load-off-surface", "serious")


def test_the_rules_warn_with_codes():
    model = read_model(EXAMPLES / "generated_floor.toml")
    forgotten = (SelfWeight("extra"), SelfWeight("extra"))
    warnings = check_model(replace(model, loads=(*model.loads, *forgotten)))
    found = {warning.code: warning.severity for warning in warnings}
    assert found == {"repeated-self-weight": "warning", "unused-load-case": "serious"}


@pytest.mark.parametrize(
    ("graded", "node", "x", "warned"),
    [
        (False, "B.1/1", 7.5, False),
        (True, "B.1/1", 6.2, False),
        (None, "B.1/1", 6.2, True),
        (None, "B1", 6, False),
    ],
)
def test_a_file_that_names_a_node_of_a_graded_mesh_must_say_which_mesh_it_means(graded, node, x, warned):
    """Ungraded, the lines are 1.5 m apart. Graded, the first lies one thickness from the point column."""
    floor = {"bays_x": [6, 6], "bays_y": [6], "mesh": 1.5, "columns": [{"at": "all"}]}
    floor |= {"slab": {"thickness": 200, "concrete": "c", "bars": []}}
    floor |= {} if graded is None else {"graded": graded}
    loads = [{"self_weight": True}, {"node": node, "force": 10}]
    data = {"format": 1, "concrete": {"c": {"grade": "C30/37"}}, "floor": floor, "loads": loads}
    model = model_from_document(data, "file")
    assert ("moved-mesh-name" in [warning.code for warning in model.warnings]) == warned
    assert model.nodes[node][0] == pytest.approx(x)


def test_a_name_that_only_the_ungraded_mesh_has_chooses_it():
    floor = {"bays_x": [6, 6], "bays_y": [6], "mesh": 1.5, "columns": [{"at": "all"}]}
    floor |= {"slab": {"thickness": 200, "concrete": "c", "bars": []}}
    loads = [{"member": "A.3/1-B1", "uniform": 10}]
    data = {"format": 1, "concrete": {"c": {"grade": "C30/37"}}, "floor": floor, "loads": loads}
    assert model_from_document(data, "file").nodes["A.3/1"] == pytest.approx((4.5, 0))
