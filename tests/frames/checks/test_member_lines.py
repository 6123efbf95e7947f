"""Spans, the report's diagrams and the plots agree on which members form a line."""

import math
from dataclasses import replace

import numpy as np
import pytest

from frames import Member, Model, Support, UniformLoad, redistribute
from frames.checks.spans.member_lines import MemberAxis, join_members
from frames.report import plot_diagram, write_report
from frames.report.plots.chart_axis import chart_axis, line_through
from frames.results.state import arrays
from stiffness import ElasticSection
from tests.builders import QUICK

ELASTIC = ElasticSection(5e7, 1e7)


def polar(radius, degrees):
    return radius * math.cos(math.radians(degrees)), radius * math.sin(math.radians(degrees))


def solved(nodes, members):
    """Fixed at every node."""
    supports = dict.fromkeys(nodes, Support(("z", "rx", "ry")))
    loads = tuple(UniformLoad(name, 1e4) for name in members)
    return redistribute(
        replace(Model(nodes=nodes, members=members, supports=supports), loads=loads), analysis=QUICK
    )


def ends_on_axis(result, members):
    data = arrays(result.combinations["total"])
    axis = chart_axis(result, data.offsets, data.stations.x, members)
    return axis and np.array([member.distance[[0, -1]] for member in axis])


@pytest.mark.parametrize(
    ("turn", "branch", "joined"), [(19, True, True), (21, True, False), (49, False, True), (51, False, False)]
)
def test_a_line_may_turn_further_where_no_other_member_meets_it(turn, branch, joined):
    nodes = {"A": (-4, 0), "B": (0, 0), "C": polar(3, turn), "D": (0, -2)}
    names = ["AB", "CB", "BD"] if branch else ["AB", "CB"]
    first = join_members({name: MemberAxis(*name, 0.0) for name in names}, nodes)[0]
    assert first.nodes == (("A", "B", "C") if joined else ("A", "B"))


def test_a_kinked_beam_is_one_line_in_the_report_and_in_a_plot(tmp_path):
    nodes = {"A": (-4, 0), "B": (0, 0), "C": polar(3, 30)}
    result = solved(nodes, {"AB": Member("A", "B", ELASTIC), "CB": Member("C", "B", ELASTIC)})
    assert line_through(result.plan, "CB") == ("AB", "CB")
    assert ends_on_axis(result, ["AB", "CB"]) == pytest.approx(np.array([[0, 4], [7, 4]]))
    assert plot_diagram(result).lines[0].get_xdata()[-1] == pytest.approx(7)
    write_report(result, tmp_path)
    assert "Beam A to C" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_a_chart_crosses_a_gap_only_along_a_straight_line():
    nodes = {"A": (0, 0), "B": (4, 0), "C": (5, 0), "D": (8, 0), "E": (5, 1), "F": (8, 1)}
    result = solved(nodes, {name: Member(*name, ELASTIC) for name in ("AB", "DC", "EF")})
    assert ends_on_axis(result, ["DC", "AB"]) == pytest.approx(np.array([[8, 5], [0, 4]]))
    assert ends_on_axis(result, ["AB", "EF"]) is None


def test_a_chart_round_a_circle_opens_at_the_widest_gap():
    angles = {"A": 0, "B": 60, "C": 200, "D": 330}
    nodes = {name: polar(6, angle) for name, angle in angles.items()}
    members = {
        "AB": Member("A", "B", ELASTIC, through=polar(6, 30)),
        "DC": Member("D", "C", ELASTIC, through=polar(6, 270)),
    }
    expected = 6 * np.radians([[160, 220], [130, 0]])
    assert ends_on_axis(solved(nodes, members), ["AB", "DC"]) == pytest.approx(expected, abs=1e-9)
