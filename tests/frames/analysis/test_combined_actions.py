"""Combined actions in whole structures, against Mohr's circle and Timoshenko's 1:2 rectangle."""

from dataclasses import replace

import numpy as np
import pytest

from frames import Analysis, Member, Model, NodeLoad, Support, redistribute
from tests.builders import beam_section

BEAM = beam_section()
FCT = 2.9e6
TCR = 0.246 * 0.6 * 0.3**2 * FCT
VCR = FCT * 0.18 / 1.5
SHORT_SIDE = 0.795
"""The torsional shear stress on the top face, divided by the peak."""


def cantilever(length, *, force=0.0, torque=0.0, moment=0.0, axial=0.0, section=BEAM, **settings):
    model = Model(
        nodes={"A": (0, 0), "B": (length, 0)},
        members={"AB": Member("A", "B", section, axial=axial)},
        supports={"A": Support(("z", "rx", "ry"))},
        loads=(NodeLoad("B", force=force, mx=torque, my=moment),),
        analysis=Analysis(**{"torsion": "stepped", "solver": "scipy"} | settings),
    )
    return redistribute(model)


def member(result):
    return result.combinations["total"].members["AB"]


def GJ_ratio(result):
    return member(result).GJ_equivalent / member(result).GJ_uncracked


def EI_ratio(result):
    return member(result).EI_equivalent / member(result).EI_uncracked


def hogging_cracking_moment():
    """Of the transformed section, with Es/Ec - 1 times each bar."""
    areas = np.array([0.18, *((200 / 30 - 1) * bar.area for bar in BEAM.bars)])
    levels = np.array([0.3, *(bar.z for bar in BEAM.bars)])
    centroid = areas @ levels / areas.sum()
    inertia = 0.3 * 0.6**3 / 12 + areas @ (levels - centroid) ** 2
    return FCT * inertia / (0.6 - centroid)


@pytest.mark.parametrize("solver", ["scipy", "opensees"])
def test_moment_and_torque_crack_a_cantilever_at_its_principal_tension(solver):
    def loaded(share):
        onset = (1 - (SHORT_SIDE * 0.8) ** 2) * hogging_cracking_moment()
        return cantilever(2, moment=share * onset, torque=0.8 * TCR, solver=solver)

    assert (EI_ratio(loaded(0.97)), GJ_ratio(loaded(0.97))) == pytest.approx((1, 1))
    assert EI_ratio(loaded(1.05)) < 0.95
    assert GJ_ratio(loaded(1.05)) < 0.95


@pytest.mark.parametrize(
    "settings",
    [{"interaction": False}, {"torsion": "uncracked"}, {"torsion": {"name": "factor", "ratio": 0.2}}],
)
def test_interaction_can_be_switched_off(settings):
    result = cantilever(2, moment=0.9 * hogging_cracking_moment(), torque=0.95 * TCR, **settings)
    assert EI_ratio(result) == pytest.approx(1)


def test_shear_and_torque_crack_a_stub_on_a_circle():
    def loaded(share, **settings):
        return cantilever(0.1, force=share * 0.6 * VCR, torque=share * 0.8 * TCR, **settings)

    assert GJ_ratio(loaded(0.97, bending="uncracked")) == pytest.approx(1)
    assert GJ_ratio(loaded(1.15, bending="uncracked")) < 0.15
    assert GJ_ratio(loaded(1.15, bending="uncracked", interaction=False)) == pytest.approx(1)


def test_shear_and_torque_without_stirrups_are_told():
    result = cantilever(0.1, force=0.6 * VCR, torque=0.825 * TCR, section=replace(BEAM, stirrups=None))
    (notice,) = (notice for notice in result.notices if notice.code == "torsion-strength")
    assert notice.ratio == pytest.approx(np.hypot(0.6, 0.825), rel=0.005)


def test_compression_keeps_a_twisted_member_uncracked():
    """3 fct of compression doubles the cracking torque."""
    assert GJ_ratio(cantilever(2, torque=1.8 * TCR, axial=-3 * FCT * 0.19)) == pytest.approx(1)
    assert GJ_ratio(cantilever(2, torque=1.8 * TCR)) < 0.15


def test_an_overstressed_uncracked_member_is_told():
    (notice,) = cantilever(2, force=1e3, axial=-10e6).notices
    area = 0.18 + (200 / 30 - 1) * sum(bar.area for bar in BEAM.bars)
    assert notice.code == "uncracked-stress"
    assert notice.ratio == pytest.approx(10e6 / area / 38e6, rel=0.01)
