"""Small elastic structures for the tests of spans in a solved state."""

from dataclasses import replace
from itertools import pairwise

from frames import Check, Member, Model, UniformLoad, redistribute
from stiffness import ElasticSection
from tests.builders import QUICK

EI, W = 5e7, 1e4
UNCRACKED = replace(QUICK, bending="uncracked", torsion="uncracked", slab="strips")


def frame(nodes, lines, supports, loaded, GJ=1e3):
    """`lines` take a string of one-letter nodes to an EI. The members named in `loaded` carry W."""
    members = {
        a + b: Member(a, b, ElasticSection(stiffness, GJ))
        for names, stiffness in lines.items()
        for a, b in pairwise(names)
    }
    loads = tuple(UniformLoad(name, W) for name in loaded)
    return Model(nodes=nodes, members=members, supports=supports, loads=loads, analysis=UNCRACKED)


def supported(model, **supports):
    return replace(model, supports={**model.supports, **supports})


def run(model, **options):
    """The result with one check, "sag", of span/250 unless `options` say otherwise."""
    result = redistribute(model, checks={"sag": Check(**{"deflection": "total", "limit": 250} | options)})
    assert set(result.checks["sag"].spans) <= set(result.spans)
    return result


def sag(model, **options):
    return run(model, **options).checks["sag"]
