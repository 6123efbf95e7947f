"""An element of any kind and length gives what a finely divided one does."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from frames import Analysis, Member, Model, NodeLoad, PointLoad, Support, UniformLoad, redistribute
from frames.contract import LiveModel
from frames.testing import check_live
from stiffness import Section, Shape, Units, bar_row
from tests.adapters.scripts import (
    BEAM,
    KINDS,
    SI,
    analyse,
    attach,
    crack,
    element,
    ops,
    span,
    start,
    transcribe,
    uniform,
)
from tests.builders import FIXED, beam_section, spandrel, with_analysis

pytestmark = [pytest.mark.usefixtures("ops"), pytest.mark.filterwarnings("error")]

FRAME = spandrel(BEAM, BEAM, 0.0, torsion="stepped")
FRAME = replace(FRAME, supports=dict.fromkeys(FRAME.supports, FIXED), loads=(NodeLoad("B", 25e4, 4e3, 9e3),))
FORK = Support(("z", "rx"))


@cache
def filed(far_end, load):
    model = Model(
        nodes={"A": (0, 0), "B": (6, 0)},
        members={"AB": Member("A", "B", BEAM)},
        supports={"A": FIXED, "B": far_end},
        loads=(load,),
        analysis=Analysis(torsion="stepped", solver="scipy", divisions=48),
    )
    return redistribute(model).combinations["total"].members["AB"].stations


def assert_same(found, wanted, within=0.005):
    for name in ("moment", "uz"):
        values = getattr(wanted, name)
        gap = getattr(found, name) - np.interp(found.x, wanted.x, values)
        assert np.abs(gap).max() < within * np.abs(values).max(), name


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
def test_one_clamped_element_redistributes(kind):
    mapping = span(1, kind, clamped=True)
    uniform(mapping, 35e3)
    found = crack(attach(mapping, units=SI)).members["1"].stations
    assert found.moment[0] > -0.9 * 35e3 * 36 / 12
    assert_same(found, filed(FIXED, UniformLoad("AB", 35e3)))


def test_one_released_element_redistributes():
    mapping = span(1, clamped=True, extra=("-releasey", 2))
    uniform(mapping, 25e3)
    assert_same(crack(attach(mapping, units=SI)).members["1"].stations, filed(FORK, UniformLoad("AB", 25e3)))


def test_a_point_load_on_one_element():
    mapping = span(1, clamped=True)
    ops.eleLoad("-ele", 1, "-type", "-beamPoint", 0.0, -1.1e5, 0.37)
    found = crack(attach(mapping, units=SI)).members["1"].stations
    assert_same(found, filed(FIXED, PointLoad("AB", 1.1e5, 2.22)))


def joined(stations):
    """Elements of one length, end to end."""
    x = np.concatenate([one.x + i * one.x[-1] for i, one in enumerate(stations)])
    columns = {name: np.concatenate([getattr(one, name) for one in stations]) for name in ("moment", "uz")}
    return replace(stations[0], x=x, **columns)


@pytest.mark.slow
def test_an_element_that_deforms_in_shear():
    found = []
    for count in (1, 12):
        mapping = span(count, "timoshenko", length=3.0, shear=0.1)
        ops.fix(1, 0, 0, 0, 0, 1, 0)
        uniform(mapping, 100e3)
        found.append(joined([one.stations for one in crack(attach(mapping, units=SI)).members.values()]))
    assert_same(*found)


@pytest.mark.parametrize("kind", ["elastic", pytest.param("force", marks=pytest.mark.slow)])
def test_joint_offsets_act_as_rigid_links_do(kind):
    def beam(build):
        span()
        ops.remove("element", 1)
        ops.fix(1, 0, 0, 0, 0, 1, 0)
        mapping = dict.fromkeys(build(), BEAM)
        uniform(mapping, 28e3)
        return joined([one.stations for one in crack(attach(mapping, units=SI)).members.values()])

    def offsets():
        ops.geomTransf("Linear", 2, 0.0, 0.0, 1.0, "-jntOffset", 0.4, 0.0, 0.0, -0.6, 0.0, 0.0)
        element(2, 1, 2, kind=kind, transf=2)
        return [2]

    def links():
        for i in range(11):
            ops.node(10 + i, 0.4 + 0.5 * i, 0.0, 0.0)
        ops.rigidLink("beam", 1, 10)
        ops.rigidLink("beam", 2, 20)
        for i in range(10, 20):
            element(i, i, i + 1)
        return range(10, 20)

    found = beam(offsets)
    assert found.uz[-1] < 0.1 * found.uz.min()
    assert_same(found, beam(links))


ODD = {"up": "y", "local": "-y", "units": Units(length="mm", force="kN"), "swap": True}


@pytest.mark.parametrize("style", [{"kind": "force"}, {"kind": "timoshenko", **ODD}], ids=["z", "y"])
def test_the_contract(style):
    mapping, nodes, _ = transcribe(FRAME, 2, **style)
    ops.load(nodes["B"], 5.0, 7.0, 9.0, 0.0, 0.0, 0.0)
    check_live(attach(mapping, units=style.get("units", SI), up=style.get("up", "z")))


def test_the_contract_with_offsets_in_every_direction():
    span(2, clamped=True)
    ops.remove("element", 2)
    ops.geomTransf("Linear", 2, 0.0, 0.0, 1.0, "-jntOffset", 0.3, 0.1, -0.2, -0.2, -0.1, -0.25)
    element(2, 2, 3, transf=2)
    ops.load(2, 3e3, 2e3, -1e4, 5e3, 0.0, 0.0)
    check_live(attach({1: BEAM, 2: BEAM}, units=SI))


def test_imposed_rotations_stress_a_propped_cantilever():
    mapping = span()
    ops.fix(1, 0, 0, 0, 0, 1, 0)
    live = attach(mapping, units=SI)
    live.solve(np.array([[3e-4, -1e-4]]))
    moment = live.forces(np.array([0.0, 1.0])).moment[0]
    assert moment == pytest.approx([-3 * BEAM.EI_uncracked / 6 * 3e-4, 0], abs=1e-6)


class Released(LiveModel):
    """A plugin with only what release 0.1.0 asked for."""

    def __init__(self, live, exact):
        self._live, self._exact = live, exact

    layout = property(lambda self: replace(self._live.layout, exact=self._exact, EA=None))

    def set_stiffness(self, EI, GJ):
        self._stiffness = np.column_stack([EI, GJ, self._live.layout.EA])

    def solve(self, rotations=None):
        imposed = np.zeros((len(self._stiffness), 4))
        imposed[:, :2] = 0 if rotations is None else rotations
        self.session.solve(self._stiffness, imposed)

    def forces(self, positions):
        count = len(self._stiffness)
        found = self.session.forces(np.repeat(np.arange(count), len(positions)), np.tile(positions, count))
        return type(found)(*(values.reshape(count, -1) for values in vars(found).values()))

    def nodes(self):
        return self.session.nodes()

    def restore(self):
        self._live.restore()


@pytest.mark.slow
def test_a_plugin_without_a_session_is_exact_or_warns_of_its_error():
    fine = redistribute(with_analysis(FRAME, divisions=32, solver="scipy")).combinations["total"]
    mapping, nodes, _ = transcribe(FRAME, 1)
    live = attach(mapping, units=SI)
    for exact in (np.ones(len(mapping), dtype=bool), None):
        plugin = Released(live, exact)
        plugin.session = live.open()
        result = redistribute(plugin, torsion="stepped")
        plugin.session.close()
        error = abs(result.combinations["total"].nodes[str(nodes["B"])].uz / fine.nodes["B"].uz - 1)
        assert (error > 0.005) == (exact is None)
        assert any("may cost about" in line for line in result.warnings) == (exact is None)


@pytest.mark.slow
def test_slab_strips_crack_as_a_plate_or_a_plugin_warns():
    shape = Shape.slab(1.0, 0.18)
    bars = bar_row(shape, "bottom", 6, 0.012, 0.03) + bar_row(shape, "top", 6, 0.012, 0.03)
    strip = Section(shape, BEAM.concrete, bars)
    nodes = {f"{i}{j}": (i, j) for i in range(5) for j in range(5)}
    pairs = [(f"{i}{j}", far) for i, j in nodes.values() for far in (f"{i + 1}{j}", f"{i}{j + 1}")]
    model = Model(
        nodes=nodes,
        members={a + b: Member(a, b, strip) for a, b in pairs if b in nodes},
        supports={name: Support(("z",)) for name in nodes if {"0", "4"} & set(name)},
        loads=tuple(NodeLoad(name, 40e3) for name in nodes),
    )
    wanted = redistribute(model, torsion="stepped", solver="scipy").combinations["total"].nodes["22"].uz
    mapping, tags, _ = transcribe(model, 1)
    live = attach(mapping, units=SI)
    assert crack(live).nodes[str(tags["22"])].uz == pytest.approx(wanted, rel=0.005)
    plugin = Released(live, np.ones(len(mapping), dtype=bool))
    plugin.session = live.open()
    result = redistribute(plugin, torsion="stepped")
    plugin.session.close()
    assert "plate-as-strips" in [notice.code for notice in result.notices]


@pytest.mark.slow
@pytest.mark.parametrize("transformation", ["PDelta", "Corotational"])
def test_a_compressed_determinate_beam(transformation):
    def sag(name):
        span(8)
        ops.geomTransf(name, 2, 0.0, 0.0, 1.0)
        for tag in range(1, 9):
            ops.remove("element", tag)
            element(tag, tag, tag + 1, transf=2)
        uniform(range(1, 9), 30e3)
        ops.load(9, -2e4, 0.0, 0.0, 0.0, 0.0, 0.0)
        state = crack(attach(dict.fromkeys(range(1, 9), BEAM), units=SI))
        assert state.solves < 12
        return state.nodes["5"].uz, state.members["4"].stations.moment[-1]

    (first_order, _), (second_order, moment) = sag("Linear"), sag(transformation)
    assert moment - 135e3 == pytest.approx(-2e4 * second_order, rel=0.1)
    assert 1 < second_order / first_order < 1.01


def building(count):
    """Three storeys of two bays by one, with rigid diaphragms and P-delta columns, under gravity and wind."""
    start()
    ops.geomTransf("Linear", 1, 0.0, 0.0, 1.0)
    ops.geomTransf("PDelta", 2, 1.0, 0.0, 0.0)
    plan = [(6.0 * i, 5.0 * j) for j in range(2) for i in range(3)]
    section, column = beam_section(top=(4, 0.020)), beam_section(0.45, 0.45)
    mapping, lines = {}, []
    for level in range(4):
        floor = [10 * level + i + 1 for i in range(6)]
        for tag, place in zip(floor, plan, strict=True):
            ops.node(tag, *place, 3.2 * level)
            element(tag, tag - 10, tag, column, transf=2) if level else ops.fix(tag, *[1] * 6)
        if not level:
            continue
        for i, j in ((0, 1), (1, 2), (3, 4), (4, 5), (0, 3), (1, 4), (2, 5)):
            tags = range(100 * (len(lines) + 1), 100 * (len(lines) + 1) + count)
            places = np.linspace(plan[i], plan[j], count + 1).tolist()
            chain = [floor[i], *tags[1:], floor[j]]
            for k, tag in enumerate(tags):
                if k + 1 < count:
                    ops.node(tag + 1, *places[k + 1], 3.2 * level)
                element(tag, *chain[k : k + 2], section)
            lines.append(tags)
            mapping |= dict.fromkeys(tags, section)
        ops.node(90 + level, 6.0, 2.5, 3.2 * level)
        ops.fix(90 + level, 0, 0, 1, 1, 1, 0)
        ops.rigidDiaphragm(3, 90 + level, *floor)
        ops.load(90 + level, 25e3 * level, 8e3 * level, 0.0, 0.0, 0.0, 0.0)
    uniform(mapping, 45e3)
    return mapping, lines


@pytest.mark.slow
def test_a_building_with_one_element_a_beam():
    def answers(count):
        mapping, lines = building(count)
        analyse()
        state = crack(attach(mapping, units=SI))
        beams = [joined([state.members[str(tag)].stations for tag in tags]) for tags in lines]
        assert min(beam.uz.min() for beam in beams) < 1.3 * min(n.uz for n in state.uncracked.nodes.values())
        return {
            "end moments": [beam.moment[[0, -1]] for beam in beams],
            "span moments": [beam.moment.max() for beam in beams],
            "sag": [beam.uz.min() for beam in beams],
            "base moments": [(held.mx, held.my) for name, held in state.reactions.items() if int(name) < 7],
        }

    one, many = answers(1), answers(32)
    errors = {key: np.abs(np.subtract(one[key], many[key])).max() / np.abs(many[key]).max() for key in one}
    print(errors)
    assert max(errors.values()) < 0.01
