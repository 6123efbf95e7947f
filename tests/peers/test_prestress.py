"""Cracked prestressed sections against concreteproperties."""

import pytest

from frames import NodeLoad, redistribute
from stiffness import Concrete, Section, Shape, bar_row
from tests.frames.analysis.prestress.layers import at, beam, tendon

pytestmark = pytest.mark.peers

CONCRETE = Concrete(E=32e9, fct=3.2e6, fc=48e6)
RECTANGLE, TEE = Shape.rectangle(0.4, 0.9), Shape.tee(0.3, 0.9, 1.2, 0.12)


def peer(section, depth, area, stress):
    """In N and mm. A symmetric pair of strands, with `stress` at zero concrete strain."""
    from concreteproperties.material import SteelStrand
    from concreteproperties.pre import add_bar
    from concreteproperties.prestressed_section import PrestressedSection
    from concreteproperties.stress_strain_profile import StrandHardening

    from benchmarks.peer_sections import peer_section

    steel = SteelStrand("strand", 7.85e-6, StrandHardening(1637, 195e3, 0.035, 1860), "black", stress / 1e6)
    geometry = peer_section(section, nonlinear=False).compound_geometry
    for y in (-50, 50):
        geometry = add_bar(geometry, area * 1e6 / 2, steel, y, (section.shape.top - depth) * 1e3)
    return PrestressedSection(geometry)


@pytest.mark.parametrize(
    ("shape", "depth", "moment"),
    [(RECTANGLE, 0.7, 900e3), (RECTANGLE, 0.6, 1000e3), (TEE, 0.75, 1150e3), (TEE, 0.7, 1300e3)],
)
def test_cracked_stresses(shape, depth, moment):
    pytest.importorskip("concreteproperties")
    bars = bar_row(shape, "bottom", 2, 0.025, 0.05) + bar_row(shape, "top", 2, 0.016, 0.05)
    section, area, force = Section(shape, CONCRETE, bars), 1200e-6, 1300e3
    e = depth - (shape.top - shape.polygon.centroid.y)
    strand = tendon([((0, 8), (e, e))], force, area)

    # The stress at zero concrete strain, from the concrete's own under prestress alone.
    alone = redistribute(beam([8], section, [], strand)).combinations["total"]
    top, bottom = (at(alone, "AB", f"stress_{face}", 4) for face in ("top", "bottom"))
    stress = force / area - 195 / 32 * (top + (bottom - top) * depth / shape.height)
    theirs = peer(section, depth, area, stress)
    cracked = theirs.calculate_cracked_properties(m_ext=moment * 1e3)
    stresses = theirs.calculate_cracked_stress(cracked)

    loads = [NodeLoad("A", my=moment), NodeLoad("B", my=-moment)]
    state = redistribute(beam([8], section, loads, strand)).combinations["total"]
    columns = ("crack_bottom", "stress_top", "steel_stress", "tendon_stress")
    ours = [at(state, "AB", column, 4) for column in columns]
    expected = [
        shape.height - cracked.d_nc / 1e3,
        -1e6 * max(one.max() for one in stresses.concrete_stresses),
        -1e6 * min(stresses.lumped_reinforcement_stresses),
        -1e6 * min(stresses.strand_stresses),
    ]
    print([f"{a / b - 1:.3%}" for a, b in zip(ours, expected, strict=True)])
    assert ours == pytest.approx(expected, rel=0.01)
