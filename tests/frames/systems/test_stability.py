import math
from dataclasses import replace

import pytest

from frames import Member, NodeLoad, Support, UniformLoad, redistribute
from stiffness import InputError
from tests.builders import FIXED, PIN, beam_section, line, spandrel

SECTION = beam_section()
BEAM = line([6], SECTION, [UniformLoad("AB", 1e4)])
NO_TORSION = {"name": "factor", "ratio": 0}


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"supports": {"A": PIN, "B": PIN}}, r"node A is free to spin about x \(rx\)"),
        ({"supports": {"A": Support(("z", "rx"))}}, r"node B is free to move in z.*about y \(ry\)"),
        ({"supports": {"A": Support(("rx", "ry"))}}, r'free to move in z.*fix "z"'),
        ({"nodes": {**BEAM.nodes, "Q": (9, 9)}}, r"nodes\.Q: no member reaches"),
        (
            {
                "nodes": {**BEAM.nodes, "P": (0, 3), "Q": (6, 3)},
                "members": {**BEAM.members, "PQ": Member("P", "Q", SECTION)},
            },
            "node P has no support, so it is free to move in z",
        ),
    ],
)
def test_a_mechanism_names_its_node_and_movement(change, message):
    with pytest.raises(InputError, match=message):
        redistribute(replace(BEAM, **change))


def test_pins_on_a_skew_line_spin_even_with_rounded_coordinates():
    model = line([6, 6], SECTION, [UniformLoad("AB", 1e4)])
    turn = math.radians(30)
    nodes = {
        name: (round(x * math.cos(turn), 3), round(x * math.sin(turn), 3))
        for name, (x, _) in model.nodes.items()
    }
    with pytest.raises(InputError, match="spin about a line at 30 degrees"):
        redistribute(replace(model, nodes=nodes, supports=dict.fromkeys(nodes, PIN)))


def test_equilibrium_torsion_needs_a_stiffness():
    model = replace(BEAM, supports={"A": FIXED}, loads=(NodeLoad("B", 1e3, mx=10),))
    with pytest.raises(InputError, match=r"members\.AB: .*node B is free to turn \(rx\)"):
        redistribute(model, torsion=NO_TORSION)


def test_compatibility_torsion_does_not():
    result = redistribute(spandrel(SECTION, SECTION, 2e4), torsion=NO_TORSION).combinations["total"]
    assert result.reactions["D"].fz == pytest.approx(6e4, rel=1e-5)
    assert result.members["AB"].GJ_equivalent == 0
