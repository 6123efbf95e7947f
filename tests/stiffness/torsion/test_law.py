"""What a plugin gets from the base class, on a provider simple enough to solve in closed form."""

from dataclasses import dataclass, field, replace

import numpy as np
import pytest

from stiffness import Bar, Concrete, Crack, InputError, Section, Shape
from stiffness.sections.cracked_section import cracked_state
from stiffness.sections.cracks import CrackField
from stiffness.torsion.crack_flexibility import Flexibility, rigid_turn
from stiffness.torsion.cracked_provider import CrackedTorsion
from validation.sections import BEAM, STRIP

ONE_BAR = Section(Shape.rectangle(0.3, 0.6), Concrete(E=30e9, fct=3e6), (Bar(0, 0.05, 0.02),))
CRACK = Crack("bottom", 0.45, 0.2)


@dataclass(frozen=True, kw_only=True)
class Hinge(CrackedTorsion):
    """The crack adds the twist of a length hc^2/(h - hc) of whole beam."""

    solves: list = field(default_factory=list)

    def flexibility(self, section, crack):
        self.solves.append(crack)
        extra = crack.height**2 / (section.shape.height - crack.height)
        return rigid_turn(section, crack, section.GJ_uncracked * crack.spacing / (crack.spacing + extra))


def cracks(height, spacing=0.2, formed=1.0, face="bottom"):
    return CrackField(face, *np.broadcast_arrays(*np.atleast_1d(height, spacing, formed)))


def one_bar(torque):
    """The bar's force and GJ, from the quadratic equation of compatibility."""
    turn, arm = 1.35 / ONE_BAR.GJ_uncracked, 0.475
    a, b = 2000 / (0.02**3 * 15e9**2), 2 / (0.02 * 15e9) + turn * arm**2
    force = (np.sqrt(b**2 + 4 * a * turn * arm * torque) - b) / (2 * a)
    return force, 0.2 * torque / (0.2 * torque / ONE_BAR.GJ_uncracked + turn * (torque - force * arm))


def test_one_crack_in_closed_form():
    force, GJ = one_bar(1e4)
    found = Hinge().law(ONE_BAR).at_crack(CRACK, -1e4)
    assert pytest.approx(GJ) == found.GJ
    assert found.GJ_cut == pytest.approx(ONE_BAR.GJ_uncracked * 0.2 / 1.55)
    assert found.dowel_forces == pytest.approx(np.array([[-force, 0]]), abs=1e-3)
    assert found.dowel_share == pytest.approx(force * 0.475 / 1e4)
    # Timoshenko's alpha for sides of 2 to 1.
    left = found.torsion_limit - one_bar(found.torsion_limit)[0] * 0.475
    assert left == pytest.approx(0.246 * 0.3 * 0.15**2 * 3e6, rel=0.003)
    assert found.shear_limit == pytest.approx(3e6 * 0.3 * 0.15 * 0.475)


def test_the_tables_follow_the_closed_form_at_any_torque():
    torque = np.geomspace(1, 1e7, 50)
    law, field = Hinge(diagonal=False).law(ONE_BAR), cracks(np.full(50, 0.45))
    force, GJ = one_bar(torque)
    assert law.GJ(-torque, field) == pytest.approx(GJ, rel=0.003)
    check = law.check(-torque, field)
    assert check.dowel_force == pytest.approx(force, rel=0.005)
    assert check.dowel_share == pytest.approx(force * 0.475 / torque, rel=0.005)
    assert check.use == pytest.approx(torque / law.at_crack(CRACK, 0).strength, rel=0.005)


def test_flexibility_is_linear_in_how_far_the_cracks_have_formed():
    formed = np.array([0, 0.25, 1])
    GJ = Hinge(dowels="none").law(BEAM).with_surveyed((CRACK,)).GJ(np.zeros(3), cracks(0.45, 0.2, formed))
    assert BEAM.GJ_uncracked / GJ == pytest.approx(1 + formed * 1.35 / 0.2)


def test_no_crack_costs_no_solve_and_checks_nothing():
    provider = Hinge()
    law, torque = provider.law(BEAM), np.full(2, 1e3)
    field = cracks([np.nan, 0], 0.2, [0, 1])
    assert (law.GJ(torque, field) == BEAM.GJ_uncracked).all()
    assert not law.check(torque, field).use.any()
    assert law.warnings(torque, field) == {}
    assert pytest.approx(BEAM.GJ_uncracked) == law.at_crack(Crack("top", 0, 0.2), 1e3).GJ
    empty = CrackField("top", *np.zeros((3, 0)))
    assert law.GJ(np.zeros(0), empty).shape == law.check(np.zeros(0), empty).use.shape == (0,)
    assert law.warnings(np.zeros(0), empty) == {}
    assert provider.solves == []


def test_a_face_without_axial_force_costs_one_solve():
    provider, torque = Hinge(), np.linspace(0, 2e4, 100)
    state = cracked_state(BEAM, "bottom", np.linspace(6e4, 2e5, 100), np.zeros(100))
    law, field = provider.law(BEAM), cracks(state.crack_height, state.crack_spacing)
    for scale in (1, 0.5):
        law.GJ(scale * torque, field)
    law.check(torque, field)
    assert len(provider.solves) == 1


def test_a_station_does_not_depend_on_the_others_or_on_earlier_calls():
    rng = np.random.default_rng(0)
    height, spacing, torque = rng.uniform(0, 0.582, 12), rng.uniform(0.15, 0.25, 12), rng.uniform(0, 3e4, 12)
    together = Hinge().law(BEAM).GJ(torque, cracks(height, spacing))
    law = Hinge().law(BEAM)
    apart = [law.GJ(torque[i : i + 1], cracks(height[i], spacing[i]))[0] for i in reversed(range(12))]
    assert apart[::-1] == pytest.approx(together, rel=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("options", [{}, {"slip_rule": True}, {"dowels": "friberg"}])
def test_GJ_is_continuous_as_the_tip_passes_the_bars(options):
    height = np.linspace(0, 0.582, 20_000)
    GJ = Hinge(**options).law(BEAM).GJ(np.full(20_000, 5e3), cracks(height))
    assert np.abs(np.diff(np.log(GJ))).max() < 0.002
    assert GJ[0] == BEAM.GJ_uncracked


def test_the_origin_and_the_way_up_do_not_matter():
    outline = [(y + 5, 2 - z) for y, z in BEAM.shape.outline]
    bars = tuple(Bar(bar.y + 5, 2 - bar.z, bar.diameter) for bar in BEAM.bars)
    turned = replace(BEAM, shape=Shape.from_outline(outline), bars=bars)
    torque = np.array([1e4, 3e4, 6e4])
    assert Hinge().law(turned).cracking_torque == pytest.approx(Hinge().law(BEAM).cracking_torque, rel=1e-3)
    GJ = Hinge().law(turned).GJ(torque, cracks([0.06, 0.3, 0.56], face="top"))
    assert pytest.approx(Hinge().law(BEAM).GJ(torque, cracks([0.06, 0.3, 0.56])), rel=1e-3) == GJ


def test_creep_acts_as_a_lower_modulus():
    softer = replace(BEAM, concrete=replace(BEAM.concrete, E=11e9))
    crept, soft = (Hinge().law(section).at_crack(CRACK, 1e4) for section in (BEAM.with_creep(2), softer))
    assert pytest.approx(soft.GJ) == crept.GJ


def test_a_strip_behaves_as_its_rectangle_at_the_same_twist():
    rectangle, crack = replace(STRIP, shape=Shape.rectangle(1.0, 0.2)), Crack("bottom", 0.15, 0.2)
    # Timoshenko's beta for sides of 5 to 1, over the strip's 1/6.
    more = 0.291 * 6
    strip, whole = Hinge().law(STRIP).at_crack(crack, 2e3), Hinge().law(rectangle).at_crack(crack, 2e3 * more)
    assert pytest.approx(whole.GJ / more, rel=0.002) == strip.GJ
    assert strip.dowel_forces == pytest.approx(whole.dowel_forces, rel=0.002)
    assert strip.strength == pytest.approx(whole.strength / more, rel=0.002)
    law, torque = Hinge().law(STRIP), np.array([2e3])
    assert law.GJ(torque, cracks(0.15))[0] == pytest.approx(strip.GJ, rel=0.005)
    # The beam's strength at a normal crack does not apply, however high the torque.
    assert law.check(torque, cracks(0.15)).use[0] == 0
    assert not law.warnings(np.array([0.99 * law.cracking_torque]), cracks(0.19))
    assert law.cracking_torque == pytest.approx(2.9e6 * 0.2**2 / 6)


def test_passing_the_strength_at_a_crack_is_told():
    law = Hinge().law(ONE_BAR).with_surveyed((CRACK,))
    strength = law.at_crack(CRACK, 0).strength
    assert law.warnings(np.array([0.99 * strength]), cracks(0.45)) == {}
    ((text, where),) = law.warnings(np.array([0.99, -1.01]) * strength, cracks(0.45, 0.45)).items()
    assert "normal crack is passed" in text
    assert where.tolist() == [False, True]


@pytest.mark.parametrize("height", [0.59, -0.1, np.nan])
def test_an_impossible_crack_is_refused(height):
    with pytest.raises(InputError, match="height"):
        Hinge().law(BEAM).GJ(np.zeros(1), cracks(height))


def test_a_plugin_that_forgets_the_bars_is_named():
    class Forgetful(CrackedTorsion):
        def flexibility(self, section, crack):
            return Flexibility(1e-7, np.zeros(0), np.zeros((0, 0)))

    with pytest.raises(InputError, match=r"Forgetful.*6 components"):
        Forgetful().law(BEAM).at_crack(CRACK, 0)
