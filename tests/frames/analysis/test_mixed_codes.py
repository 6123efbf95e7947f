"""An ACI concrete does not get EN 1992's bending law in silence."""

import json
import pickle
from dataclasses import replace

import pytest
from typer.testing import CliRunner

from frames import Analysis, Check, Combination, read_model, redistribute
from frames.cli.commands import app
from stiffness import section_response

BEAM = """
format = 1
analysis = { solver = "scipy", torsion = "uncracked" STATED }
concrete.c = { grade = "f'c 28 MPa" }
loads = [{ member = "AB", uniform = 6.695 }]
nodes = { A = [0, 0], B = [7, 0] }
supports = { A = ["z", "rx"], B = ["z", "rx"] }
members.AB = { from = "A", to = "B", section = "s" }

[sections.s]
concrete = "c"
shape = "rectangle"
width = 300
height = 500
bars = [{ face = "bottom", count = 3, diameter = 20, offset = 55 }]
"""


def written(folder, stated=""):
    path = folder / "beam.toml"
    path.write_text(BEAM.replace("STATED", stated), encoding="utf-8")
    return path


def codes(result):
    return [notice.code for notice in result.notices]


def test_an_unstated_law_is_warned_of_once_also_with_a_multiplier(tmp_path):
    stages = {"now": Combination({"default": 1}), "later": Combination({"default": 1}, multiplier=2)}
    (notice,) = redistribute(replace(read_model(written(tmp_path)), combinations=stages)).notices
    assert (notice.code, notice.severity, notice.members) == ("mixed-codes", "serious", ("AB",))
    assert notice.combination is None


def test_a_law_that_is_stated_in_any_way_is_not(tmp_path):
    model = read_model(written(tmp_path))
    assert not codes(redistribute(model, bending="ec2"))
    assert not codes(redistribute(model, analysis=replace(model.analysis, bending="ec2")))
    assert not codes(redistribute(read_model(written(tmp_path, ', bending = "ec2"'))))


@pytest.mark.parametrize(
    ("analysis", "expected"), [(Analysis(), ["mixed-codes"]), (Analysis(bending="ec2"), [])]
)
def test_copies_of_an_analysis_keep_what_was_stated(tmp_path, analysis, expected):
    assert analysis.bending == "ec2"
    copy = pickle.loads(pickle.dumps(replace(analysis, solver="scipy", torsion="uncracked")))
    assert codes(redistribute(read_model(written(tmp_path)), analysis=copy)) == expected


@pytest.mark.parametrize("command", [("run",), ("section", "s", "--moment", "40")])
@pytest.mark.parametrize(("flags", "expected"), [((), ["mixed-codes"]), (("--bending", "ec2"), [])])
def test_the_commands_warn_without_the_flag(tmp_path, command, flags, expected):
    name, *rest = command
    output = CliRunner().invoke(app, [name, str(written(tmp_path)), *rest, *flags, "--json"]).stdout
    assert [notice["code"] for notice in json.loads(output)["notices"]] == expected


def test_an_unstated_law_withholds_a_deflection_check(tmp_path):
    result = redistribute(read_model(written(tmp_path)), checks={"sag": Check(deflection="total", limit=250)})
    assert result.checks["sag"].verdict == "not verified"


@pytest.mark.parametrize(("share", "verdict"), [(0.8, "failed"), (0.99, "not verified"), (1.01, "passed")])
def test_no_span_passes_that_fails_with_the_inertia_of_mid_span(tmp_path, share, verdict):
    modulus, gross, area, depth = 4700e6 * 28**0.5, 0.3 * 0.5**3 / 12, 942.5e-6, 0.445
    steel = 200e9 / modulus * area
    axis = steel / 0.3 * ((1 + 0.6 * depth / steel) ** 0.5 - 1)
    cracked = 0.3 * axis**3 / 3 + steel * (depth - axis) ** 2
    moment, cracking_moment = 6695 * 7**2 / 8, 0.62e6 * 28**0.5 * gross / 0.25
    effective = cracked / (1 - (2 / 3 * cracking_moment / moment) ** 2 * (1 - cracked / gross))
    checks = {"sag": Check(deflection="total", limit=share * 5 * moment * 7**2 / (48 * modulus * effective))}
    result = redistribute(read_model(written(tmp_path)), bending="aci318", checks=checks)
    assert result.checks["sag"].verdict == verdict
    assert codes(result) == (["member-inertia"] if verdict == "not verified" else [])


def test_a_section_alone_is_warned_of(tmp_path):
    section = read_model(written(tmp_path)).sections["s"]
    assert [text.code for text in section_response(section, 40e3, torsion="uncracked").warnings] == [
        "mixed-codes"
    ]
    assert not section_response(section, 40e3, bending="ec2", torsion="uncracked").warnings
