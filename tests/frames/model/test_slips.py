"""Input that was hardly meant: slips in tendons and settlements, and stages that follow themselves."""

from dataclasses import replace

import pytest

from frames import redistribute
from frames.model.validation.whole_model import check_model
from frames.modelfile import model_from_document
from stiffness import InputError
from tests.frames.modelfile.samples import beam, edited, refusal

# Two spans of 6 m, of a 300 x 600 mm section: 180,000 mm2.
TWO_SPANS = {
    "nodes.C": [12, 0],
    "supports.C": "pinned",
    "members.BC": {"from": "B", "to": "C", "section": "edge"},
    "tendons.T": {
        "case": "live",
        "members": ["AB", "BC"],
        "force": 500,
        "area": 500,
        "profile": [{"x": [0, 12], "e": [0, 100, 0]}],
    },
}
DECK = {
    "format": 1,
    "concrete": {"c": {"grade": "C30/37"}},
    "deck": {"spans": [4], "width": 3, "mesh": 2, "slab": {"thickness": 300, "concrete": "c"}},
    "loads": [{"case": "g", "self_weight": True}],
    "combinations": {"p": {"g": 1}},
    "vehicles": {"v": {"axles": [10], "track": 1}},
}


def warnings(changes):
    return {notice.code: notice.text for notice in check_model(beam(changes))}


def settlements(*sizes):
    nodes = zip("AB", sizes, strict=False)
    return {"loads": [{"case": "live", "node": node, "settlement": size} for node, size in nodes]}


def traffic(permanent):
    return {"permanent": permanent, "step": 1, "lanes": [{"y": 1.5, "vehicle": "v"}]}


@pytest.mark.parametrize(
    "changes",
    [
        TWO_SPANS,
        TWO_SPANS | {"tendons.T.force": [[0, 0], [1, 500], [12, 500]]},
        TWO_SPANS | {"tendons.T.profile.0.x": [5, 7]},
        settlements(1),
        settlements(0),
        settlements(0.01, -12),
    ],
)
def test_sound_input_gets_no_warning(changes):
    assert warnings(changes) == {}


def test_a_tendon_larger_than_its_section_is_refused():
    causes = refusal(TWO_SPANS | {"tendons.T.area": 500_000})
    assert "500000 mm2 is 2.8 times the whole section of member AB, 180000 mm2" in causes["tendons.T.area"]


def test_a_tendon_is_compared_with_the_smallest_section_that_it_passes():
    thin = {"shape": "rectangle", "concrete": "c30", "width": 100, "height": 300}
    large = TWO_SPANS | {"sections.thin": thin, "tendons.T.area": 6000, "tendons.T.force": 6000}
    large |= {"members.BC.segments": [{"start": 4, "section": "thin"}]}
    assert "20% of the whole section of member BC" in warnings(large)["tendon-area"]
    assert warnings(large | {"tendons.T.profile.0.x": [0, 9]}) == {}


def test_a_tendon_that_is_barely_stressed_gets_a_warning():
    found = warnings(TWO_SPANS | {"tendons.T.force": 0.5})
    assert "to only 1 MPa" in found["tendon-barely-stressed"]


@pytest.mark.parametrize(("last", "warned"), [(0.5, True), (0, False), (400, False)])
def test_one_force_in_another_unit_gets_a_warning(last, warned):
    found = warnings(TWO_SPANS | {"tendons.T.force": [500, last]})
    assert ("to only 1 MPa" in found.get("tendon-barely-stressed", "")) == warned


@pytest.mark.parametrize(("x", "missed"), [([0, 6], "BC (6 to 12 m)"), ([7, 12], "AB (0 to 6 m)")])
def test_a_profile_that_misses_a_member_gets_a_warning(x, missed):
    found = warnings(TWO_SPANS | {"tendons.T.profile.0.x": x})
    assert f"never enters member {missed}" in found["tendon-misses-member"]


def test_a_settlement_in_metres_gets_a_warning_in_the_result():
    model = beam(settlements(0.01, -0.025) | {"analysis": {"solver": "scipy", "torsion": "uncracked"}})
    start = "loads[1].settlement: the largest settlement of its load case is only 0.025 mm"
    assert any(text.startswith(start) for text in redistribute(model).warnings)


@pytest.mark.parametrize(
    ("changes", "place", "words"),
    [
        ({"traffic.a": traffic("a")}, "traffic.a.permanent", "unknown combination"),
        (
            {"traffic.a": traffic("b"), "traffic.b": traffic("a")},
            "traffic.a.permanent",
            "unknown combination",
        ),
        (
            {"traffic.a": traffic("a"), "combinations.p": {"cases": {"g": 1}, "after": "a"}},
            "traffic.a.permanent",
            "unknown combination",
        ),
        (
            {"traffic.a": traffic("p"), "combinations.p": {"cases": {"g": 1}, "after": "a"}},
            "combinations.p.after",
            "p after a after p",
        ),
        ({"traffic.p": traffic("p")}, "traffic.p", "a combination has this name too"),
        ({"combinations.p": {"cases": {"g": 1}, "sustained": "p"}}, "combinations.p.sustained", "p after p"),
    ],
)
def test_a_stage_cannot_follow_itself(changes, place, words):
    with pytest.raises(InputError) as raised:
        model_from_document(edited(changes, DECK), "deck.toml")
    assert raised.value.place == place
    assert words in raised.value.cause


def test_a_traffic_cannot_follow_itself_in_python():
    model = model_from_document(edited({"traffic.a": traffic("p")}, DECK), "deck.toml")
    circular = {"a": replace(model.traffic["a"], permanent="a")}
    with pytest.raises(InputError, match=r"traffic\.a\.permanent: unknown combination"):
        redistribute(replace(model, traffic=circular))
