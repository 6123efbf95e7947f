import pytest

from frames.model.vehicles import Arrangement, Lane, Vehicle
from frames.traffic.codes.aashto import hl93
from frames.traffic.codes.eurocode import load_model_1
from stiffness import InputError


def table(arrangement):
    return [
        (one.y, one.width, one.pressure, one.vehicle.axles[0] if one.vehicle else 0)
        for one in arrangement.lanes
    ]


def test_load_model_1_follows_table_4_2():
    (found,) = load_model_1((1, 14), first_lane=[2.5])
    assert table(found) == [
        (2.5, 3, 9e3, 300e3),
        (5.5, 3, 2.5e3, 200e3),
        (8.5, 3, 2.5e3, 100e3),
        (11.5, 3, 2.5e3, 0),
        (13.5, 1, 2.5e3, 0),
    ]
    assert found.lanes[0].vehicle == Vehicle((300e3, 300e3), (1.2,), 2.0)


@pytest.mark.parametrize(
    ("width", "lanes"), [(3, [3]), (5, [3, 2]), (5.6, [2.8, 2.8]), (6, [3, 3]), (8, [3, 3, 2])]
)
def test_notional_lanes_follow_table_4_1(width, lanes):
    for found in load_model_1((0, width)):
        assert sorted((lane.width for lane in found.lanes), reverse=True) == pytest.approx(lanes)


@pytest.mark.parametrize("width", [7, 9, 10.5])
def test_lane_1_is_tried_from_both_kerbs(width):
    found = {frozenset((round(y, 6), *rest) for y, *rest in table(one)) for one in load_model_1((0, width))}
    assert found == {frozenset((round(width - y, 6), *rest) for y, *rest in one) for one in found}


def test_adjustment_factors():
    options = {"axle_factors": (0.9, 0.8), "lane_factors": (0.7, 1), "remaining_factor": 1.2}
    (found,) = load_model_1((0, 10), first_lane=[8.5], **options)
    assert [lane.pressure for lane in found.lanes] == pytest.approx([6.3e3, 2.5e3, 2.5e3, 3e3])
    assert [row[3] for row in table(found)] == pytest.approx([270e3, 160e3, 80e3, 0])


def test_hl93_has_dynamic_allowance_on_the_axles_and_multiple_presence_on_all():
    found = {one.name: one.lanes for one in hl93([2, 5.6, 9.2], truck_gaps=[15])}
    assert len(found) == 6 * 9
    for name, factor, axles, spacings in (
        ("truck of 4.3 m in lane 2", 1.2, (35, 145, 145), (4.3, 4.3)),
        ("truck of 9 m, reversed, in lanes 1 to 2", 1.0, (35, 145, 145), (4.3, 9)),
        ("tandem in lanes 1 to 3", 0.85, (110, 110), (1.2,)),
        ("two trucks 15 m apart in lanes 2 to 3", 0.9, (35, 145, 145) * 2, (4.3, 4.3, 15, 4.3, 4.3)),
    ):
        for lane in found[name]:
            assert lane.vehicle.axles == pytest.approx([1330 * factor * axle for axle in axles])
            assert (lane.vehicle.spacings, lane.vehicle.track) == (spacings, 1.8)
            assert lane.pressure * lane.width == pytest.approx(9.3e3 * factor)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: load_model_1((0, 2.5)), "carriageway"),
        (lambda: load_model_1((0, 8), first_lane=[1]), r"first_lane\[0\].*from y = 1.5 to 6.5"),
        (lambda: hl93([2, 4]), "centres"),
        (lambda: hl93([2], dynamic_allowance=33), "dynamic_allowance"),
        (lambda: hl93([2], rear_spacings=[12]), r"rear_spacings\[0\]"),
        (lambda: Vehicle((1e5, 1e5), (), 2), "spacings: give 1"),
        (lambda: Vehicle((1e5,), (), 1800), "track.*mm where m"),
        (lambda: Lane(2, pressure=1e3), "width"),
        (lambda: Arrangement([Lane(2, pressure=1e3, width=3)]), "no lane has a vehicle"),
    ],
)
def test_errors_name_the_key(make, message):
    with pytest.raises(InputError, match=message):
        make()
