"""No label changes a verdict: not a member's group, nor the name of a section, a case, a stage or a check."""

from dataclasses import replace

import numpy as np
import pytest

from frames import AnalysisError, Check, Combination, UniformLoad, redistribute
from frames.modelfile import model_from_document
from tests.builders import beam_section, line

LABELS = (
    *("", "column head", "wall", "rib", "diaphragm", "girder", "G1", "cantilever", "panel", "edge beam"),
    *("slab strip along x", "transverse strip", "uncracked", "elastic", "passed", "total", "permanent"),
)
"""Words that mean something elsewhere in the program."""


def random_beams(rng):
    spans = rng.uniform(3, 7, rng.integers(1, 4)).round(1)
    section = beam_section(bottom=(int(rng.integers(2, 5)), 0.016), top=(int(rng.integers(2, 5)), 0.016))
    model = line(spans, section, [])
    return replace(model, loads=tuple(UniformLoad(name, rng.uniform(1e4, 6e4)) for name in model.members))


def generated(rng, **tables):
    bars = [{"face": face, "count": 4, "diameter": 20, "offset": 50} for face in ("bottom", "top")]
    beam = {"concrete": "c", "shape": "rectangle", "width": 350, "height": 650, "bars": bars}
    document = {
        "format": 1,
        "analysis": {"solver": "scipy", "torsion": "stepped"},
        "concrete": {"c": {"grade": "C30/37"}},
        "sections": {"beam": beam | {"stirrups": {"diameter": 10, "spacing": 150, "cover": 30}}},
        "loads": [{"self_weight": True}, {"pressure": rng.uniform(2, 14)}],
    }
    return model_from_document(document | tables, "model")


def random_slab(rng):
    layer = {"diameter": 12, "spacing": int(rng.choice([100, 150, 250])), "offset": 35}
    bars = [layer | {"along": along, "face": face} for along in "xy" for face in ("bottom", "top")]
    return {"thickness": int(rng.choice([180, 220])), "concrete": "c", "bars": bars}


def random_floor(rng):
    floor = {"bays_x": rng.uniform(4, 6, 2).round(1).tolist(), "bays_y": [round(rng.uniform(4, 6), 1)]}
    floor |= {"slab": random_slab(rng), "mesh": 1.0}
    if rng.random() < 0.5:
        return generated(rng, floor=floor | {"edge_beam": "beam", "columns": [{"at": "all"}]})
    return generated(rng, floor=floor | {"columns": [{"at": "all", "size": [400, 400]}]})


def random_deck(rng):
    deck = {"spans": rng.uniform(5, 8, rng.integers(1, 3)).round(1).tolist(), "width": 5, "overhang": 0.7}
    deck |= {"girders": 3, "girder": "beam", "skew": int(rng.choice([0, 15])), "slab": random_slab(rng)}
    return generated(rng, deck=deck)


def outcomes(model, first, later):
    """The verdict and the utilisation of each kind of check, with the two stages under these names."""
    factors = {load.case: 1 for load in model.loads}
    stages = {first: Combination(factors), later: Combination(factors, creep=2, after=first)}
    checks = {
        first: Check(deflection=later, since=first, limit=500),
        later: Check(deflection=later, limit=250),
        f"{first} cracks": Check(crack_width=later, limit=0.3e-3),
        f"{later} stress": Check(stress=[first, later]),
    }
    try:
        result = redistribute(replace(model, combinations=stages), checks=checks)
    except AnalysisError as error:
        result = error.result
    return [(check.verdict, check.utilisation) for check in result.checks.values()]


def relabelled(model, rng):
    def label():
        return str(rng.choice(LABELS))

    distinct = {id(member.section): member.section for member in model.members.values()}
    sections = {key: replace(section, name=label()) for key, section in distinct.items()}
    members = {
        name: replace(member, group=label(), section=sections[id(member.section)])
        for name, member in model.members.items()
    }
    case = label() or "default"
    loads = tuple(replace(load, case=case) for load in model.loads)
    return replace(model, members=members, loads=loads, title=label())


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 4))])
@pytest.mark.parametrize(
    "random_model",
    [random_beams, *(pytest.param(make, marks=pytest.mark.slow) for make in (random_floor, random_deck))],
)
def test_no_label_changes_a_verdict(random_model, seed):
    rng = np.random.default_rng(seed)
    model = random_model(rng)
    expected = outcomes(model, "short", "long")
    first, later = map(str, rng.choice(LABELS[1:], 2, replace=False))
    found = outcomes(relabelled(model, rng), first, later)
    assert [verdict for verdict, _ in found] == [verdict for verdict, _ in expected]
    assert [value for _, value in found] == pytest.approx([value for _, value in expected], rel=1e-6)
