"""Yield, collapse and diagonal cracking."""

from dataclasses import replace

import numpy as np
import pytest

from frames import AnalysisError, Member, NodeLoad, PointLoad, Segment, UniformLoad, redistribute
from stiffness import Section, Shape, bar_row
from tests.builders import CONCRETE, FIXED, beam_section, line, spandrel

DUCTILE = beam_section(top=(3, 0.020))


def plastic_moment(section):
    """A rectangular stress block at fc, with the bars' stresses from a crushing strain of 0.35%."""
    area, depths = section.bars[0].area * 3, np.array([0.05, 0.55])
    x = np.linspace(0.01, 0.3, 30001)
    steel = area * np.clip(200e9 * 0.0035 * (depths[:, None] / x - 1), -500e6, 500e6)
    i = np.abs(steel.sum(axis=0) - 0.8 * x * 0.3 * 38e6).argmin()
    return steel[:, i] @ (depths - 0.4 * x[i])


def two_spans(section, loads, **options):
    return line([6, 6], section, loads, bending="fibre", **options)


@pytest.mark.slow
@pytest.mark.parametrize("divisions", [None, 12, 60])
@pytest.mark.parametrize("kind", ["uniform", "point"])
def test_two_spans_reach_the_plastic_collapse_load_and_no_more(kind, divisions):
    def model(level):
        moment = level * plastic_moment(DUCTILE)
        if kind == "uniform":
            loads = [UniformLoad(name, (6 + 4 * 2**0.5) * moment / 36) for name in ("AB", "BC")]
        else:
            loads = [PointLoad(name, moment, 3) for name in ("AB", "BC")]
        return two_spans(DUCTILE, loads, divisions=divisions)

    result = redistribute(model(0.97))
    total = result.combinations["total"]
    assert -total.members["AB"].stations.moment[-1] == pytest.approx(plastic_moment(DUCTILE), rel=0.03)
    assert any("past first yield" in warning for warning in result.warnings)
    for level in (1.03, 1.5, 5):
        with pytest.raises(AnalysisError, match=r"section beam of member .* runs out of (rotation|strength)"):
            redistribute(model(level))


def test_a_brittle_support_runs_out_of_rotation_before_collapse():
    """Six 32 mm top bars and next to none below crush the concrete as they yield."""
    support = beam_section(bottom=(2, 0.010), top=(6, 0.032), name="support")
    span = beam_section(bottom=(6, 0.032), top=(6, 0.032))
    members = {
        "AB": Member("A", "B", span, segments=(Segment(5.5, 6, support),)),
        "BC": Member("B", "C", span, segments=(Segment(0, 0.5, support),)),
    }
    # Plastic collapse would need over 350 kN/m.
    model = two_spans(span, [UniformLoad("AB", 320e3), UniformLoad("BC", 320e3)])
    with pytest.raises(AnalysisError, match=r"section support .* runs out of rotation in hogging"):
        redistribute(replace(model, members=members))


def test_steel_past_yield_under_a_linear_law_is_warned_of():
    # Three 20 mm bars at a lever arm near 0.5 m yield at about 240 kN m.
    assert not redistribute(line([6], DUCTILE, [UniformLoad("AB", 220e3 * 8 / 36)])).warnings
    (warning,) = redistribute(line([6], DUCTILE, [UniformLoad("AB", 260e3 * 8 / 36)])).warnings
    assert "member AB: the steel passes yield" in warning


def test_a_tee_with_bottom_bars_only_cracks_on_top_under_hogging():
    shape = Shape.tee(0.3, 0.6, 1.0, 0.15)
    tee = Section(shape, CONCRETE, bar_row(shape, "bottom", 4, 0.025, 0.05))
    result = redistribute(line([6, 6], tee, [UniformLoad("AB", 45e3), UniformLoad("BC", 45e3)]))
    stations = result.combinations["total"].members["AB"].stations
    assert stations.crack_top[-1] > 0.5
    assert stations.crack_bottom[-1] == 0
    assert any("the top face cracks, and the section has no bars on that side" in w for w in result.warnings)


# Timoshenko's coefficient for a 1:2 rectangle.
CRACKING_TORQUE = 0.246 * 0.6 * 0.3**2 * 2.9e6


@pytest.mark.parametrize("stirrups", [True, False])
def test_a_spandrel_sheds_compatibility_torque(stirrups):
    edge = beam_section(bottom=(5, 0.032), top=(5, 0.025))
    edge = edge if stirrups else replace(edge, stirrups=None)
    floor_beam = beam_section(height=0.35, bottom=(5, 0.025), top=(5, 0.025))
    # Without interaction, since shear lowers the torque at which the diagonal cracks open.
    result = redistribute(spandrel(edge, floor_beam, 70e3, interaction=False))
    total = result.combinations["total"]
    assert abs(total.uncracked.members["AB"].stations.torque[0]) > 2 * CRACKING_TORQUE
    assert CRACKING_TORQUE < abs(total.members["AB"].stations.torque[0]) < 1.15 * CRACKING_TORQUE


def test_equilibrium_torsion_fails_without_closed_stirrups():
    def cantilever(section):
        return replace(line([3], section, [NodeLoad("B", mx=1.2 * CRACKING_TORQUE)]), supports={"A": FIXED})

    carried = redistribute(cantilever(DUCTILE)).combinations["total"].members["AB"]
    assert carried.GJ_equivalent < 0.2 * carried.GJ_uncracked
    with pytest.raises(AnalysisError, match="member AB failed in torsion"):
        redistribute(cantilever(replace(DUCTILE, stirrups=None)))
