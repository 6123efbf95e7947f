"""Floors and decks that many tests share, and the statics of their loads."""

import math
from dataclasses import replace

import numpy as np
import shapely

from frames import Analysis, NodeLoad, PointLoad, SelfWeight, Support, redistribute
from frames.generators.deck.description import Deck
from frames.generators.floor.columns_and_walls import Columns, Wall
from frames.generators.floor.description import Beam, Floor, Opening, Ribs
from frames.generators.slab.description import Slab, SlabBars
from frames.model.surface_loads import AreaLoad, LineLoad, SpotLoad
from stiffness import Section, Shape, bar_row
from tests.builders import CONCRETE, STIRRUPS, beam_section

ELASTIC = Analysis(bending="uncracked", torsion="uncracked", solver="scipy", divisions=1)
LAYERS = tuple(
    SlabBars(along, face, 0.016, 0.15, offset)
    for along, offset in (("x", 0.056), ("y", 0.04))
    for face in ("bottom", "top")
)
SLAB = Slab(0.2, CONCRETE, LAYERS)
BEAM = beam_section(0.3, 0.6)


def tee(flange, web=0.4, height=0.9, top=8, name="girder"):
    shape = Shape.tee(web, height, flange, 0.2)
    bars = bar_row(shape, "bottom", 5, 0.032, 0.06) + bar_row(shape, "top", top, 0.025, 0.06)
    return Section(shape, CONCRETE, bars, STIRRUPS, name=name)


GIRDER, PIER_GIRDER, RIB = tee(2.0), tee(2.0, top=12, name="pier"), beam_section(0.15, 0.4, (2, 0.012), None)


def deck(**changes):
    """Four girders at 2 m, under a slab 8 m wide."""
    return Deck(
        **{"spans": (12,), "width": 8, "slab": SLAB, "girders": 4, "overhang": 1, "girder": GIRDER} | changes
    )


def elastic(model):
    return redistribute(replace(model, analysis=ELASTIC)).combinations["total"]


def statics(model):
    """The loads' force, and its first moments about x = 0 and y = 0, straight from their definitions."""
    total = np.zeros(3)

    def add(name, force, at):
        member = model.members[name]
        start, end = np.array(model.nodes[member.start]), np.array(model.nodes[member.end])
        total[:] += force * np.array([1, *(start + (end - start) * at / length(model, name))])

    for load in model.loads:
        if isinstance(load, NodeLoad):
            total += load.force * np.array([1, *model.nodes[load.node]])
        elif isinstance(load, PointLoad):
            add(load.member, load.force, load.at)
        elif isinstance(load, SelfWeight):
            for name, member in model.members.items():
                add(name, member.weight * length(model, name), length(model, name) / 2)
        else:
            end = length(model, load.member) if load.end is None else load.end
            add(load.member, load.uniform * (end - load.start), (load.start + end) / 2)
    return total


def length(model, name):
    return math.dist(model.nodes[model.members[name].start], model.nodes[model.members[name].end])


def reactions(model, state):
    """As `statics`, from the supports."""
    total = np.zeros(3)
    for name, found in state.reactions.items():
        x, y = model.nodes[name]
        total += found.fz, found.fz * x - found.my, found.fz * y + found.mx
    return total


def expected(loads, region):
    """As `statics`, for loads on a shapely region."""
    total = np.zeros(3)
    for load in loads:
        if isinstance(load, AreaLoad):
            (left, right), (bottom, top) = load.x or (-1e3, 1e3), load.y or (-1e3, 1e3)
            part = region.intersection(shapely.box(left, bottom, right, top))
            force = load.pressure * part.area
        elif isinstance(load, LineLoad):
            part = region.intersection(shapely.LineString([load.start, load.end]))
            force = load.uniform * part.length
        else:
            part, force = shapely.Point(load.at), load.force
        total += force * np.array([1, part.centroid.x, part.centroid.y])
    return total


def random_loads(rng, region):
    left, bottom, right, top = region.bounds
    points = [
        p for p in rng.uniform((left, bottom), (right, top), (400, 2)) if region.contains(shapely.Point(p))
    ]
    (a, b, c, d), sizes = points[:4], rng.uniform(0.1, 4, 2)
    return [
        AreaLoad(2e3),
        AreaLoad(5e3, (a[0], a[0] + sizes[0]), (a[1] - sizes[1], a[1])),
        LineLoad(-4e3, b, c),
        SpotLoad(3e4, d),
    ]


def random_deck(rng):
    girders, spans = int(rng.choice([0, 2, 3, 5])), rng.uniform(6, 18, rng.integers(1, 4))
    overhang = float(rng.choice([0, 0.4, 1, 1.6])) if girders else 0
    piers = (
        {"pier_girder": PIER_GIRDER, "pier_length": rng.uniform(1, 3)} if girders and len(spans) > 1 else {}
    )
    diaphragms = {"diaphragm": BEAM, "inner_diaphragms": int(rng.integers(3))} if rng.random() < 0.6 else {}
    found = Deck(
        spans=spans,
        width=2 * overhang + (girders - 1 if girders else 3) * rng.uniform(2, 3),
        slab=SLAB,
        skew=math.radians(rng.choice([0, rng.uniform(-20, 20), rng.uniform(-55, 55), rng.uniform(-55, 55)])),
        girders=girders,
        girder=GIRDER if girders else None,
        overhang=overhang,
        edge_beam=BEAM if (overhang or not girders) and rng.random() < 0.5 else None,
        bearing=rng.choice([None, 1e9]),
        mesh=rng.uniform(1.2, 3),
        **piers,
        **diaphragms,
    )
    shift, end = found.width * math.tan(found.skew), sum(spans)
    return found, shapely.Polygon([(0, 0), (end, 0), (end + shift, found.width), (shift, found.width)])


def random_floor(rng):
    bays_x, bays_y = (rng.integers(8, 16, rng.integers(1, 4)) / 2 for _ in range(2))
    size, strips = np.array([bays_x.sum(), bays_y.sum()]), rng.random() < 0.6
    corner = np.round(rng.uniform(0.3, size - 2.5) * 5) / 5 + 0.03
    openings = [Opening((corner[0], corner[0] + 2), (corner[1], corner[1] + 1.4))] * int(rng.integers(2))
    framed = not strips or rng.random() < 0.6
    return Floor(
        bays_x=bays_x,
        bays_y=bays_y,
        slab=SLAB,
        mesh=rng.uniform(1, 2.5) if strips else None,
        edge_beam=BEAM if framed else None,
        inner_beam_x=rng.choice([None, BEAM, GIRDER]),
        inner_beam_y=BEAM if framed else None,
        ribs=[Ribs(along, rng.uniform(1.3, 2.5), RIB) for along in "xy" if rng.random() < 0.3],
        beams=[Beam((1.1, 0), (1.1, bays_y[0]), BEAM)] if rng.random() < 0.3 else [],
        openings=openings,
        columns=[
            Columns([(0, 0), (size[0], 0), (0, size[1]), size]),
            Columns("all", Support(krx=3e7, kry=2e7)),
        ],
        walls=[Wall((0, 0), (size[0], 0), spring=1e7)] if rng.random() < 0.5 else [],
    )


def floor_region(model):
    region = shapely.Polygon(model.surface.outline)
    for (left, right), (bottom, top) in model.surface.openings:
        region -= shapely.box(left, bottom, right, top)
    return region


def assert_symmetric(model, state, image):
    """Every node has an image that moves as it does, and every member one of the same section and moments."""

    def key(*points):
        return frozenset((round(x + 3.1e-8, 6), round(y + 3.1e-8, 6)) for x, y in points)

    nodes = {key(point): name for name, point in model.nodes.items()}
    uz = np.array(
        [(state.nodes[n].uz, state.nodes[nodes[key(image(*p))]].uz) for n, p in model.nodes.items()]
    )
    np.testing.assert_allclose(uz[:, 0], uz[:, 1], atol=1e-8 * np.abs(uz).max(), rtol=0)
    ends = {name: (model.nodes[m.start], model.nodes[m.end]) for name, m in model.members.items()}
    members = {key(*points): name for name, points in ends.items()}
    peaks = []
    for name, points in ends.items():
        twin = members[key(*(image(*point) for point in points))]
        assert model.members[twin].section == model.members[name].section
        peaks.append([np.abs(state.members[one].stations.moment).max() for one in (name, twin)])
    np.testing.assert_allclose(*np.transpose(peaks), atol=1e-7 * np.max(peaks), rtol=0)
