"""A beam's group and a section's name are labels, and decide nothing about the grillage."""

import pytest

from frames import Beam, Columns, Floor, Opening, Ribs, generate_floor
from frames.generators.floor.grillage import floor_model
from stiffness.inputs.message_units import worded_in
from stiffness.inputs.units import Units
from tests.generated import BEAM, RIB, SLAB

OPENING = Opening((3, 5), (1.5, 4.5))


def bay(**changes):
    return Floor(bays_x=(8,), bays_y=(6,), slab=SLAB, edge_beam=BEAM, columns=[Columns("all")], **changes)


def warns(floor, text):
    return any(text in warning for warning in generate_floor(floor).warnings)


@pytest.mark.parametrize("group", ["beam", "ribbon", "rib along x"])
def test_only_a_rib_is_reported_as_a_cut_rib(group):
    stub = Beam((0, 3), (3.5, 3), BEAM, group)
    assert not warns(bay(mesh=2, openings=[OPENING], beams=[stub]), "a rib is cut")


def test_a_rib_that_ends_at_an_opening_is_reported():
    assert warns(bay(openings=[OPENING], ribs=[Ribs("x", 1, RIB)]), "a rib is cut")


@pytest.mark.parametrize("group", ["beam", "inner beam along x"])
def test_a_group_does_not_hide_an_unused_key(group):
    floor = bay(inner_beam_x=BEAM, beams=[Beam((0, 3), (8, 3), BEAM, group)])
    assert warns(floor, "floor.inner_beam_x: it has no effect")


def test_units_change_the_names_of_strips_and_nothing_else():
    floor = Floor(bays_x=(5.08,), bays_y=(5.08,), slab=SLAB, mesh=2.54, columns=[Columns("all")])
    inches = Units(section="in")
    metric, customary = generate_floor(floor), floor_model(floor, (), inches)
    assert "strip-x-2540" in metric.sections
    assert "strip-x-100" in customary.sections
    assert customary.members == metric.members
    with worded_in(inches):
        assert list(generate_floor(floor).sections) == list(metric.sections)
