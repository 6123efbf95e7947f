"""Spans follow from what really holds a beam in the state that is checked."""

import math
from dataclasses import replace
from itertools import pairwise

import pytest

from adapters.opensees import attach, ops
from frames import Combination, Member, Model, NodeLoad, Settlement, Support, UniformLoad, redistribute
from stiffness import ElasticSection, InputError
from stiffness.inputs.units import Units
from tests.builders import FIXED, PIN, line
from tests.frames.checks.span_models import EI, UNCRACKED, W, frame, run, sag, supported

ELASTIC = ElasticSection(EI, 1e7)
LIFTS = Support(("z",), lifts=True)
TWO_SPANS = line([4, 4], ELASTIC, [UniformLoad("AB", W), UniformLoad("BC", W)])
FREE_SAG = 5 * W * 8**4 / (384 * EI)
"""The sag of TWO_SPANS without its middle support."""


def stiffness_for(share, rigid_share, own_stiffness):
    """The stiffness of a prop that takes `share` of a load, of which a rigid one takes `rigid_share`."""
    return own_stiffness * share / (rigid_share - share)


@pytest.mark.parametrize("prop", ["spring", "beam"])
@pytest.mark.parametrize("share", [0.03, 0.06, 0.15, 0.3, 0.45])
def test_a_soft_prop_does_not_hide_the_whole_span(share, prop):
    stiffness = stiffness_for(share, 5 / 8, 48 * EI / 8**3)
    model = supported(TWO_SPANS, B=Support((), kz=stiffness))
    if prop == "beam":
        nodes = {**TWO_SPANS.nodes, "D": (4, -5), "E": (4, 5)}
        lines = {"ABC": EI, "DBE": stiffness * 10**3 / 48}
        model = frame(nodes, lines, dict.fromkeys("ACDE", PIN), ["AB", "BC"])
    check = sag(model)
    assert (check.place, check.limit) == ("beam A-C", pytest.approx(8 / 250))
    assert check.value == pytest.approx(FREE_SAG * (1 - share * 8 / 5), rel=0.01)


@pytest.mark.parametrize("end", [PIN, FIXED], ids=["pinned", "fixed"])
def test_the_utilisation_falls_without_a_jump_as_a_spring_stiffens(end):
    model = supported(TWO_SPANS, A=replace(end, fixed=tuple({*end.fixed, "rx"})), C=end)
    utilisations = [sag(supported(model, B=Support((), kz=1e6 * 1.3**i))).utilisation for i in range(26)]
    for softer, stiffer in pairwise(utilisations):
        assert 0.7 * softer < stiffer <= 1.001 * softer


@pytest.mark.parametrize("prop", ["spring", "fascia"])
@pytest.mark.parametrize("share", [0.03, 0.06, 0.15, 0.3])
def test_a_soft_prop_does_not_hide_a_cantilever(share, prop):
    stiffness = stiffness_for(share, 3 / 8, 3 * EI / 3**3)
    nodes = {"R": (0, 0), "T": (0, 3)}
    model = frame(nodes, {"RT": EI}, {"R": FIXED, "T": Support((), kz=stiffness)}, ["RT"])
    if prop == "fascia":
        lines = {"RT": EI, "ATB": stiffness * 8**3 / 48}
        model = frame(nodes | {"A": (-4, 3), "B": (4, 3)}, lines, {"R": FIXED, "A": PIN, "B": PIN}, ["RT"])
    check = sag(model)
    assert (check.place, check.limit) == ("cantilever R-T", pytest.approx(3 / 250))
    assert check.value == pytest.approx(W * 3**4 / (8 * EI) * (1 - share * 8 / 3), rel=0.01)


def brackets(fascia_EI, loaded):
    nodes = {tip: (4 * i, 3) for i, tip in enumerate("ABCDE")} | {"P": (4, 0), "Q": (8, 0), "R": (12, 0)}
    lines = {"ABCDE": fascia_EI, "PB": EI, "QC": EI, "RD": EI}
    return frame(nodes, lines, dict.fromkeys("PQR", FIXED) | dict.fromkeys("AE", PIN), loaded)


def test_brackets_under_a_light_fascia_are_cantilevers_that_on_can_choose():
    model = brackets(EI / 100, ["PB", "QC", "RD"])
    for on in (None, "cantilever", "cantilever Q-C", "beam Q-C"):
        check = sag(model, on=on)
        assert check.place == "cantilever Q-C"
        assert check.value == pytest.approx(W * 3**4 / (8 * EI), rel=0.01)


def test_a_loaded_fascia_spans_between_the_brackets_that_it_rests_on():
    """The end span of four equal ones on rigid supports sags 0.0065 w L^4/EI."""
    check = sag(brackets(EI / 100, ["AB", "BC", "CD", "DE"]))
    assert (check.place, check.limit) == ("beam A-B", pytest.approx(4 / 250))
    assert check.value == pytest.approx(0.0065 * W * 4**4 / (EI / 100), rel=0.05)


def test_a_stiff_fascia_that_sags_under_its_own_load_props_nothing():
    """It is four times as stiff as the bracket, and its own load takes it just as far down."""
    tip, fascia_EI = W * 3**4 / (8 * EI), 4 * (3 * EI / 3**3) * 8**3 / 48
    nodes = {"R": (0, 0), "T": (0, 3), "A": (-4, 3), "B": (4, 3)}
    model = frame(nodes, {"RT": EI, "ATB": fascia_EI}, {"R": FIXED, "A": PIN, "B": PIN}, ["RT"])
    own_load = NodeLoad("T", tip * 48 * fascia_EI / 8**3)
    check = sag(replace(model, loads=(*model.loads, own_load)))
    assert (check.place, check.value) == ("cantilever R-T", pytest.approx(tip, rel=1e-3))


def test_a_light_tie_that_a_beam_drags_down_is_no_cantilever():
    nodes = {"A": (0, 0), "B": (5, 0), "C": (10, 0), "D": (5, 2)}
    model = frame(nodes, {"ABC": EI, "DB": EI / 3000}, {"A": PIN, "C": PIN, "D": FIXED}, ["AB", "BC"], GJ=1)
    assert list(sag(model).spans) == ["beam A-C", "beam D-B"]


def sunk(model, depth, case="default"):
    return replace(supported(model, B=LIFTS), loads=(*model.loads, Settlement("B", depth, case=case)))


@pytest.mark.parametrize("depth", [2.0, 1.01, 0.99, 0.7])
def test_a_support_that_sinks_clear_or_nearly_so_ends_no_span(depth):
    check = sag(sunk(TWO_SPANS, depth * FREE_SAG))
    assert (check.place, check.value) == ("beam A-C", pytest.approx(min(depth, 1) * FREE_SAG, rel=1e-3))


def test_each_combination_has_its_own_spans():
    cases = {"before": Combination({"default": 1}), "after": Combination({"default": 1, "sink": 1})}
    model = replace(sunk(TWO_SPANS, 0.1, "sink"), combinations=cases)
    result = run(model, deflection=["before", "after"])
    found = {name: worst.combination for name, worst in result.checks["sag"].spans.items()}
    assert found == {"beam A-B": "before", "beam B-C": "before", "beam A-C": "after"}
    assert list(redistribute(model).spans) == ["beam A-C"]
    assert sag(model, deflection="after", on="beam A-B").place == "beam A-C"
    assert "no span in before" in sag(model, deflection="before", on="beam A-C").reason


def test_a_beam_that_comes_down_on_its_support_is_measured_over_the_span_that_it_had():
    cases = {
        "early": Combination({"default": 0.1, "sink": 1}),
        "late": Combination({"default": 3, "sink": 1}),
    }
    model = replace(sunk(TWO_SPANS, FREE_SAG / 4, "sink"), combinations=cases)
    result = run(model, deflection="late", since="early", on="beam A-C")
    assert result.combinations["late"].reactions["B"].fz > 0
    assert result.checks["sag"].value >= (0.25 - 0.1) * FREE_SAG


def test_an_end_that_lifts_is_a_cantilever():
    check = sag(supported(line([6, 2], ELASTIC, [UniformLoad("AB", W)]), C=LIFTS))
    assert check.place == "cantilever B-C"
    assert check.value == pytest.approx(2 * W * 6**3 / (24 * EI))


@pytest.mark.parametrize("support", [PIN, Support((), kz=1e9)], ids=["rigid", "elastomeric"])
@pytest.mark.parametrize("light", [0, 1 / 7, 1])
def test_a_support_that_pulls_or_takes_nothing_still_holds(support, light):
    """With a seventh of the load on the second of two equal spans, its end support takes nothing."""
    model = line([6, 6], ELASTIC, [UniformLoad("AB", W), UniformLoad("BC", light * W)])
    assert list(sag(supported(model, C=support)).spans) == ["beam A-B", "beam B-C"]


def test_a_beam_on_many_springs_is_measured_over_its_dish_and_is_no_cantilever():
    """Hetenyi: a long beam on an elastic foundation sinks P b/(2 k) under a force."""
    bedding, spacing = 2e7, 0.5
    nodes = {f"N{i}": (spacing * i, 0.0) for i in range(41)}
    members = {f"M{i}": Member(f"N{i}", f"N{i + 1}", ELASTIC) for i in range(40)}
    supports = dict.fromkeys(nodes, Support(("rx",), kz=bedding * spacing))
    loads = (NodeLoad("N20", 3e5),)
    result = run(Model(nodes=nodes, members=members, supports=supports, loads=loads, analysis=UNCRACKED))
    check = result.checks["sag"]
    assert check.passed
    assert check.drop == pytest.approx(3e5 * math.pow(bedding / (4 * EI), 0.25) / (2 * bedding), rel=0.01)
    assert result.spans[check.place].length > 4 * spacing
    assert {span.kind for span in result.spans.values()} == {"beam"}


def test_a_name_that_no_state_can_have_is_refused_before_the_analysis():
    sprung = supported(TWO_SPANS, B=Support((), kz=1e5))
    for model, on in [
        (TWO_SPANS, "beam A-C"),
        (TWO_SPANS, "cantilever"),
        (sprung, "beam A-Z"),
        (sprung, "panel"),
    ]:
        with pytest.raises(InputError, match=r"checks\.sag\.on"):
            run(model, on=on)


@pytest.mark.parametrize(("spring", "place"), [(1e5, "beam 1-3"), (1e11, "beam 1-2")])
def test_a_live_models_spring_holds_only_if_it_is_stiff(spring, place):
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Linear", 1, 0, 0, 1)
    for tag, x in {1: 0.0, 2: 4.0, 3: 8.0, 4: 4.0}.items():
        ops.node(tag, x, 0.0, 0.0)
    for tag in (1, 2):
        ops.element("elasticBeamColumn", tag, tag, tag + 1, 0.18, 1e10, 1e10, 1e-3, 5e-3, 1e-3, 1)
    ops.uniaxialMaterial("Elastic", 1, spring)
    ops.element("zeroLength", 3, 4, 2, "-mat", 1, "-dir", 3)
    ops.fix(1, 1, 1, 1, 1, 0, 0)
    ops.fix(3, 0, 1, 1, 0, 0, 0)
    ops.fix(4, 1, 1, 1, 1, 1, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.eleLoad("-ele", 1, 2, "-type", "-beamUniform", 0, -W)
    check = sag(attach(dict.fromkeys((1, 2), ELASTIC), units=Units(length="m", force="N")))
    ops.wipe()
    assert check.place == place
    if place == "beam 1-3":
        assert check.value == pytest.approx(FREE_SAG / (1 + spring * 8**3 / (48 * EI)), rel=1e-3)
        assert list(check.spans) == [place]
