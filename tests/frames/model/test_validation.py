"""`check_model` on models built in Python."""

import math
from dataclasses import replace

import numpy as np
import pytest

from frames import (
    Analysis,
    Combination,
    Member,
    Model,
    NodeLoad,
    PointLoad,
    Segment,
    SelfWeight,
    Support,
    SurveyedCracks,
    UniformLoad,
)
from frames.model import limits
from frames.model.validation.whole_model import check_model
from stiffness import Concrete, Crack, ElasticSection, InputError, Section, Shape, Units
from tests.builders import CONCRETE, FORK, PIN, beam_section, random_grillage

BEAM, DEEP, STEEL = beam_section(), beam_section(height=0.9), ElasticSection(1e7, 1e5)
NODES = {"A": (0, 0), "B": (6, 0)}
AB = Member("A", "B", BEAM)
MODEL = Model(
    nodes=NODES, members={"AB": AB}, supports={"A": FORK, "B": PIN}, loads=(UniformLoad("AB", 1e3),)
)
TALL_CRACK = Crack("bottom", 0.7, 0.2)
SQUARE = [(0, 0), (0.4, 0), (0.4, 0.4), (0, 0.4)]


def member(**changes):
    return {"members": {"AB": replace(AB, **changes)}}


def haunch(first, last):
    return member(segments=(Segment(0, 2, first, last),))


def plain(shape):
    return Section(shape, CONCRETE)


def plus(c, d, start="C"):
    return {"nodes": NODES | {"C": c, "D": d}, "members": {"AB": AB, "CD": Member(start, "D", BEAM)}}


def stage(after):
    return Combination({"default": 1}, after=after)


END = "members.AB.segments[0].end_section"
ERRORS = [
    ({"nodes": [(0, 0)]}, "nodes", "expected a dict"),
    ({"nodes": NODES | {3: (1, 1)}}, "nodes", "must be strings"),
    ({"nodes": NODES | {"B": (6, 0, 0)}}, "nodes.B", "expected (x, y)"),
    ({"nodes": NODES | {"B": (6, math.nan)}}, "nodes.B[1]", "finite"),
    ({"nodes": NODES | {"B": ("6", 0)}}, "nodes.B[0]", "finite"),
    ({"nodes": NODES | {"B": (0, 1e-5)}}, "members.AB", "zero length"),
    ({"nodes": NODES | {"B": (6000, 0)}}, "members.AB", "mm where m"),
    (
        {"nodes": NODES | {"C": (2, 0)}},
        "nodes.C",
        "lies on member AB without being joined to it, so it is free",
    ),
    (plus((3, 0.0005), (3, 4)), "nodes.C", "split that member"),
    (plus((9, 9), (4, 0), start="A"), "nodes.D", "lies on member AB"),
    ({"members": {"AB": ("A", "B")}}, "members.AB", "expected a Member"),
    (member(end="A"), "members.AB", "to itself"),
    (member(end=["B"]), "members.AB.to", "as a string"),
    (member(section="beam"), "members.AB.section", "expected a Section"),
    (member(axial=math.inf), "members.AB.axial", "finite"),
    (member(weight=-1), "members.AB.weight", "plausible range of 0"),
    (member(segments=Segment(0, 1, DEEP)), "members.AB.segments", "expected a tuple"),
    (member(segments=(Segment(0, 1, DEEP),) * 1001), "members.AB.segments", "limit"),
    (member(segments=(Segment(5, 7, DEEP),)), "members.AB.segments[0].end", "off the member"),
    (member(segments=(Segment(2, 2, DEEP),)), "members.AB.segments[0].start", "before the end"),
    (
        member(segments=(Segment(2, 4, DEEP), Segment(0, 3, DEEP))),
        "members.AB.segments[0]",
        "overlaps segments[1]",
    ),
    (haunch(BEAM, STEEL), END, "not rectangle and elastic"),
    (haunch(BEAM, beam_section(top=None)), END, "not 5 and 3"),
    (haunch(BEAM, replace(DEEP, bars=DEEP.bars[::-1])), END, "trade places"),
    (haunch(BEAM, replace(DEEP, concrete=Concrete(E=35e9, fct=3e6))), END, "same concrete"),
    (haunch(BEAM, replace(DEEP, stirrups=None)), END, "same stirrups"),
    (haunch(*(plain(Shape.from_outline(ring)) for ring in (SQUARE, SQUARE[:3]))), END, "as many corners"),
    (
        haunch(*(plain(Shape.from_outline(ring)) for ring in (SQUARE, np.roll(SQUARE, 1, 0)))),
        END,
        "same corner",
    ),
    (member(cracks=(TALL_CRACK,)), "members.AB.cracks[0]", "expected SurveyedCracks"),
    (member(cracks=(SurveyedCracks(TALL_CRACK),)), "members.AB.cracks[0].height", "600 mm deep"),
    (
        member(section=DEEP, cracks=(SurveyedCracks(TALL_CRACK, 6),)),
        "members.AB.cracks[0].start",
        "before the end",
    ),
    (member(section=STEEL, cracks=(SurveyedCracks(TALL_CRACK),)), "members.AB.cracks[0]", "never cracks"),
    (
        member(segments=(Segment(0, 3, DEEP, BEAM),), cracks=(SurveyedCracks(TALL_CRACK, 0, 2),)),
        "members.AB.cracks[0].height",
        "700 mm deep",
    ),
    ({"supports": {"A": "pinned"}}, "supports.A", "expected a Support"),
    ({"supports": {"A": Support((), kz=1e30)}}, "supports.A.kz", "plausible range"),
    ({"loads": UniformLoad("AB", 1)}, "loads", "expected a tuple"),
    ({"loads": (SelfWeight(),) * (limits.MAX_LOADS + 1)}, "loads", "limit"),
    ({"loads": (5,)}, "loads[0]", "expected a NodeLoad"),
    ({"loads": (NodeLoad("a", 1),)}, "loads[0].node", "did you mean 'A'"),
    ({"loads": (NodeLoad("A", mx=math.nan),)}, "loads[0].mx", "finite"),
    ({"loads": (PointLoad("AB", 1, -0.1),)}, "loads[0].at", "off the member"),
    ({"loads": (PointLoad("AB", 1, 6.096),), "units": Units(length="ft")}, "loads[0].at", "20 ft is off"),
    ({"loads": (UniformLoad("AB", 1, 4, 2),)}, "loads[0].start", "before the end"),
    ({"loads": (SelfWeight(case=1),)}, "loads[0].case", "as a string"),
    ({"combinations": {"a": {"default": 1}}}, "combinations.a", "expected a Combination"),
    ({"combinations": {"a": Combination({})}}, "combinations.a", "no load case"),
    ({"combinations": {"a": Combination({"default": math.inf})}}, "combinations.a.default", "finite"),
    ({"combinations": {"a": Combination({"default": 1}, creep=-1)}}, "combinations.a.creep", "0 to 10"),
    ({"combinations": {"a": stage("b")}}, "combinations.a.after", "unknown combination"),
    ({"combinations": {"a": stage("a")}}, "combinations.a.after", "(a after a)"),
    (
        {"combinations": {"a": stage("b"), "b": stage("c"), "c": stage("b")}},
        "combinations.b.after",
        "b after c after b",
    ),
    ({"analysis": {"tolerance": 1e-3}}, "analysis", "expected Analysis"),
    ({"analysis": Analysis(tolerance=math.nan)}, "analysis.tolerance", "must be a number"),
    ({"analysis": Analysis(max_solves=2.5)}, "analysis.max_solves", "whole number"),
    ({"analysis": Analysis(divisions=0)}, "analysis.divisions", "whole number"),
    ({"analysis": Analysis(crack_formation=0.3)}, "analysis.crack_formation", "from 1 to 10"),
    ({"analysis": Analysis(bending=5)}, "analysis.bending", "expected a BendingProvider"),
    ({"analysis": Analysis(torsion="sold")}, "analysis.torsion", "did you mean 'solid'"),
    ({"analysis": Analysis(start="half")}, "analysis.start", "unknown start"),
]


@pytest.mark.parametrize(("changes", "place", "words"), ERRORS, ids=[row[1] for row in ERRORS])
def test_one_mistake_gives_one_error(changes, place, words):
    with pytest.raises(InputError) as raised:
        check_model(replace(MODEL, **changes))
    assert [error.place for error in raised.value.errors] == [place]
    assert words in raised.value.cause


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (plus((6, 0), (9, 0)), "nodes.C: is at the same place as node B"),
        (plus((3, 0.005), (3, 4)), "nodes.C: is 5 mm from member AB"),
        (plus((3, -1), (4, 4)), "members.CD: crosses member AB"),
        (
            {"members": {"AB": AB, "BA": Member("B", "A", BEAM)}},
            "members.BA: joins the same nodes as member AB",
        ),
        ({"supports": {"A": Support(())}}, "holds nothing"),
        ({"loads": (SelfWeight(), SelfWeight())}, "self-weight 2 times"),
        (member(section=STEEL) | {"loads": (SelfWeight(),)}, "leaves out member AB"),
        (
            {"loads": (SelfWeight(), SelfWeight("g")), "combinations": {"a": Combination({"g": 1})}},
            "no `case`",
        ),
        (
            {"loads": (SelfWeight("G"), SelfWeight("g")), "combinations": {"a": Combination({"g": 1})}},
            "mean 'g'",
        ),
    ],
)
def test_what_may_be_meant_is_a_warning(changes, words):
    (warning,) = check_model(replace(MODEL, **changes))
    assert words in warning.text


@pytest.mark.parametrize(
    "changes",
    [
        {"nodes": {}, "members": {}, "supports": {}, "loads": ()},
        {"nodes": {"A": np.array([5e5, 6e6]), "B": [np.int64(500_006), np.float32(6e6)]}},
        {"nodes": {"A": (0, 0), "B": (3, 3)}, "loads": [PointLoad("AB", 1, 4.243)]},
        plus((3, 1), (6, 1)),
        plus((6, 0.5), (6.005, 0), start="B"),
        member(
            segments=[Segment(0, 2, DEEP, BEAM), Segment(2, 6, DEEP)], cracks=[SurveyedCracks(TALL_CRACK, 2)]
        ),
        {"combinations": {"late": stage("early"), "early": stage(None)}},
    ],
)
def test_sound_models_pass_in_silence(changes):
    assert check_model(replace(MODEL, **changes)) == []


@pytest.mark.parametrize("seed", range(10))
def test_skew_grillages_pass_in_silence(seed):
    assert check_model(random_grillage(seed)) == []


def test_a_tangle_is_not_compared_pair_by_pair():
    angles = np.linspace(0, 1.5, 3000)
    nodes = {"hub": (0, 0)} | {str(i): (100 * math.cos(a), 100 * math.sin(a)) for i, a in enumerate(angles)}
    model = Model(nodes=nodes, members={str(i): Member("hub", str(i), BEAM) for i in range(len(angles))})
    (warning,) = check_model(model)
    assert "too many run across one another" in warning.text
