"""Each mistake gives one line, with its key path, its cause and no follow-on errors."""

import datetime
import pickle
from dataclasses import dataclass, field

import pytest

from frames.model import limits
from frames.modelfile import units_and_analysis
from stiffness import InputError
from tests.frames.modelfile.samples import GONE, beam, refusal

EDGE = "sections.edge"
ROW = {"face": "bottom", "count": 3, "diameter": 20, "offset": 50}
LOOSE_FLANGE = [[-150, 0], [150, 0], [150, 600], [151, 600], [151, 300], [400, 300], [400, 601], [-150, 601]]


def polygon(outline, **more):
    return {EDGE: {"shape": "polygon", "concrete": "c30", "outline": outline, **more}}


MISTAKES = [
    ({"format": GONE}, "format", "put `format = 1`"),
    ({"format": 2, "future": {}}, "format", "upgrade"),
    ({"format": "one"}, "format", "expected a number"),
    ({"nodes": GONE, "node": {"A": [0, 0]}}, "node", "did you mean 'nodes'"),
    ({"nodes": 5}, "nodes", "expected a table"),
    ({"loads": {"member": "AB"}}, "loads", "[[loads]]"),
    ({"title": datetime.date(2020, 1, 1)}, "title", "in quotes"),
    (
        {"units.section": "inchs", f"{EDGE}.width": 12, f"{EDGE}.height": 24},
        "units.section",
        "unknown section unit",
    ),
    ({"unit": {"section": "m"}, f"{EDGE}.width": 0.3}, "unit", "did you mean 'units'"),
    ({"concrete.c30.grade": "C31/37"}, "concrete.c30.grade", "unknown"),
    ({"concrete.c30.E": 30}, "concrete.c30.E", "GPa where MPa"),
    ({"concrete.c30.E": 4e6}, "concrete.c30.E", "psi where MPa"),
    ({"concrete.c30.E": 30e9}, "concrete.c30.E", "Pa where MPa"),
    ({"units.stress": "psi", "concrete.c30.E": 3600}, "concrete.c30.E", "ksi where psi"),
    ({"concrete.c30.unit_weight": 2500}, "concrete.c30.unit_weight", "kgf/m3 where kN/m3"),
    ({"concrete.c30": {"E": 30000}}, "concrete.c30", "both E and fct"),
    ({"concrete.c30": {"fc": 6}}, "concrete.c30.fct", "must be given"),
    ({"concrete.c30.fct": 19}, "concrete.c30.fct", "over a third of fc"),
    ({"concrete.c30.nu": None}, "concrete.c30.nu", "is null"),
    ({f"{EDGE}.width": 0.3}, f"{EDGE}.width", "m where mm"),
    ({f"{EDGE}.width": float("nan")}, f"{EDGE}.width", "finite"),
    ({f"{EDGE}.width": 10**5000}, f"{EDGE}.width", "finite"),
    ({f"{EDGE}.width": True}, f"{EDGE}.width", "finite"),
    ({f"{EDGE}.width": "300 kN"}, f"{EDGE}.width", "wrong kind of unit"),
    ({f"{EDGE}.width": GONE}, f"{EDGE}.width", "is missing"),
    ({f"{EDGE}.width": GONE, f"{EDGE}.widht": 300}, f"{EDGE}.widht", "did you mean 'width'"),
    ({f"{EDGE}.WIDTH": 300}, f"{EDGE}.WIDTH", "given twice"),
    ({f"{EDGE}.wall": 100}, f"{EDGE}.wall", "unknown key"),
    ({f"{EDGE}.shape": "rectangel"}, f"{EDGE}.shape", "did you mean 'rectangle'"),
    ({f"{EDGE}.shape": GONE}, f"{EDGE}.shape", "choose from rectangle"),
    ({f"{EDGE}.concrete": "C30"}, f"{EDGE}.concrete", "did you mean 'c30'"),
    ({f"{EDGE}.bars.1.offset": 650}, f"{EDGE}.bars[1]", "offset 650 mm lies outside the 600 mm deep"),
    ({f"{EDGE}.bars.1": ROW | {"offset": 60}}, f"{EDGE}.bars[1]", "of bars[0]"),
    ({f"{EDGE}.bars.1": {"y": 200, "z": 50, "diameter": 12}}, f"{EDGE}.bars[1]", "not wholly inside"),
    ({f"{EDGE}.bars.1.count": 30}, f"{EDGE}.bars[1]", "not wholly inside"),
    ({f"{EDGE}.bars.1.count": 2.5}, f"{EDGE}.bars[1].count", "whole number"),
    ({f"{EDGE}.bars.1.count": 10**9}, f"{EDGE}.bars[1].count", "from 1 to 1,000"),
    ({f"{EDGE}.bars.1.spacing": 0.1}, f"{EDGE}.bars[1].spacing", "m where mm"),
    ({f"{EDGE}.bars": ROW}, f"{EDGE}.bars", "expected a list"),
    ({f"{EDGE}.bars": [ROW | {"count": 900}] * 2}, f"{EDGE}.bars", "limit of 1,000"),
    (
        {f"{EDGE}.stirrups": {"diameter": 8, "spacing": 150, "cover": 150}},
        f"{EDGE}.stirrups.cover",
        "no room",
    ),
    ({f"{EDGE}.steel": {"E": 200}}, f"{EDGE}.steel.E", "GPa where MPa"),
    (polygon(LOOSE_FLANGE), f"{EDGE}.outline", "less than 2 mm"),
    (polygon([[0, 0], [300, 600], [300, 0], [0, 600]]), f"{EDGE}.outline", "crosses"),
    (polygon([[0, 0], [300, 0], [300]]), f"{EDGE}.outline[2]", "expected [y, z]"),
    (polygon([[0, 0]] * 501), f"{EDGE}.outline", "limit of 500"),
    ({EDGE: {"shape": "elastic", "EI": 1.6e14, "GJ": 1}}, f"{EDGE}.EI", "check the units"),
    ({"nodes.B": [6, 0, 0]}, "nodes.B", "no third coordinate"),
    ({"nodes.B": [6, "x"]}, "nodes.B[1]", "expected a number"),
    ({"nodes.B": [6000, 0]}, "members.AB", "mm where m"),
    ({"units.length": "mm", "units.force": "N"}, "nodes", "m where mm"),
    ({"nodes.B": [0, 0]}, "members.AB", "zero length"),
    ({"nodes.B ": [7, 0]}, 'nodes."B "', "given twice"),
    ({"nodes.a\0b": [7, 0]}, 'nodes."a\\u0000b"', "control character"),
    ({"supports.B": "roller"}, "supports.B", "choose from pinned, fixed"),
    ({"supports.B": ["z", "rz"]}, "supports.B[1]", "unknown degree of freedom"),
    ({"supports.B": {"krx": 500}}, "supports.B", "say whether z is held"),
    ({"supports.B": {"fixed": "pinned", "kz": 500}}, "supports.B.kz", "z is fixed"),
    ({"supports.C": "pinned"}, "supports.C", "unknown node"),
    ({"members.AB.to": "В"}, "members.AB.to", "not Latin"),
    ({"members.AB.from": GONE}, "members.AB.from", "is missing"),
    ({"members.AB.section": "egde"}, "members.AB.section", "did you mean 'edge'"),
    ({"members.AB.segments": [{"section": "x"}]}, "members.AB.segments[0].section", "unknown section"),
    (
        {"members.AB.cracks": [{"height": 600, "spacing": 200}]},
        "members.AB.cracks[0].height",
        "no uncracked zone",
    ),
    ({"members.AB.cracks": [{"height": 300, "spacing": 0.2}]}, "members.AB.cracks[0].spacing", "m where mm"),
    ({"loads.0.uniform": 20000}, "loads[0].uniform", "N/m where kN/m"),
    ({"loads.0.uniform": GONE, "loads.0.unifrom": 20}, "loads[0].unifrom", "did you mean 'uniform'"),
    ({"loads.0.uniform": GONE}, "loads[0]", "a load is one of"),
    ({"loads.0.uniform": GONE, "loads.0.force": 5}, "loads[0].at", "is missing"),
    ({"loads.0.end": 6.5}, "loads[0].end", "6 m long"),
    ({"loads.0": {"node": "A"}}, "loads[0]", "give a force"),
    ({"loads.0": {"self_weight": False}}, "loads[0].self_weight", "remove this load"),
    ({"combinations.service": {"lvie": 1}}, "combinations.service.lvie", "did you mean 'live'"),
    ({"combinations.service.creep": 2}, "combinations.service.creep", "cases = {"),
    ({"combinations.service.after": "x"}, "combinations.service", "cases = {"),
    (
        {"combinations.service": {"cases": {"x": 1}, "creep": 2}},
        "combinations.service.cases.x",
        "unknown load case",
    ),
    ({"combinations.service": 1}, "combinations.service", "factors by load case"),
    ({"analysis.torsion": "stepd"}, "analysis.torsion", "did you mean 'stepped'"),
    ({"analysis.torsion": "factor"}, "analysis.torsion.ratio", "needs this option"),
    ({"analysis.torsion": {"name": "factor", "ratio": 20}}, "analysis.torsion.ratio", "1"),
    (
        {"analysis.torsion": {"name": "factor", "raito": 0.2}},
        "analysis.torsion.raito",
        "did you mean 'ratio'",
    ),
    ({"analysis.torsion": {"name": "factor", "ratio": "2 mm"}}, "analysis.torsion.ratio", "a plain number"),
    ({"analysis.torsion": {"ratio": 0.2}}, "analysis.torsion.name", "is missing"),
    ({"analysis.solver": "ansys"}, "analysis.solver", "unknown solver"),
    ({"analysis.divisions": 10**9}, "analysis.divisions", "from 1 to 1,000"),
]


@pytest.mark.parametrize(("changes", "place", "words"), MISTAKES, ids=[row[1] for row in MISTAKES])
def test_one_mistake_gives_one_line(changes, place, words):
    found = refusal(changes)
    assert list(found) == [place]
    assert words in found[place]


def test_all_errors_come_at_once_and_survive_a_process_boundary():
    changes = {
        "titel": "x",
        "concrete.c30.E": 30,
        "concrete.c30.nu": 2,
        f"{EDGE}.width": 0.3,
        f"{EDGE}.height": 0.6,
        f"{EDGE}.steel.fy": 60,
        "supports.A": "hinge",
        "members.AB.to": "C",
        "members.AB.section": "beam",
        "loads.0.member": "BA",
        "combinations.service.wind": 1,
        "analysis.tolerance": 0,
    }
    with pytest.raises(InputError) as raised:
        beam(changes)
    lines = str(pickle.loads(pickle.dumps(raised.value))).splitlines()
    assert sorted(line.split(": ")[1] for line in lines) == sorted(
        key.replace(".0", "[0]") for key in changes
    )
    assert all(line.startswith("beam.toml: ") for line in lines)


def test_checking_stops_after_a_hundred_errors():
    with pytest.raises(InputError, match="stopped after 100 errors") as raised:
        beam({"loads": [{"member": "AB", "uniform": "much"}] * 5000})
    assert len(raised.value.errors) == 101


def test_too_long_a_table_is_refused_unread():
    found = refusal({"combinations": dict.fromkeys(map(str, range(limits.MAX_COMBINATIONS + 1)), "junk")})
    assert found == {"combinations": "10,001 combinations are more than the limit of 10,000"}


def test_a_dimensional_option_must_state_its_unit(monkeypatch):
    @dataclass(frozen=True)
    class Bedded:
        modulus: float = field(default=1e11, metadata={"unit": "N/m3"})

    monkeypatch.setattr(units_and_analysis, "offered", lambda *_: {"bedded": Bedded})
    choice = units_and_analysis.read_provider({"name": "bedded", "modulus": "400 N/mm3"}, "torsion")
    assert choice == {"name": "bedded", "modulus": pytest.approx(4e11)}
    with pytest.raises(InputError, match="modulus: write this option with its unit"):
        units_and_analysis.read_provider({"name": "bedded", "modulus": 400}, "torsion")
