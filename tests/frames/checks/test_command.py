"""Checks at the command line, in a study, and on a live model."""

import csv
import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from adapters.opensees import attach, ops
from frames import Check, read_model, redistribute
from frames.cli.commands import app
from stiffness import ElasticSection, Units

EXAMPLES = Path(__file__).parents[3] / "examples"
QUICK = ("--solver", "scipy", "--torsion", "stepped")
CHECKS = """
[checks]
loose = { deflection = "total", limit = 100 }
tight = { deflection = "total", limit = "1 mm" }
"""


@pytest.fixture
def beam(tmp_path):
    path = tmp_path / "beam.toml"
    path.write_text((EXAMPLES / "beam.toml").read_text() + CHECKS)
    return path


def run(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)))


def test_the_summary_opens_with_the_verdicts_and_only_strict_changes_the_status(beam):
    found = run("run", beam, *QUICK)
    lines = found.stdout.splitlines()
    assert (found.exit_code, lines[0]) == (0, "Checks: 1 of 2 passed")
    assert [line.split()[:2] for line in lines[3:5]] == [["loose", "passed"], ["tight", "FAILED"]]
    assert "beam A-B" in lines[4]
    strict = run("run", beam, "--strict", "--json", *QUICK)
    assert strict.exit_code == 4
    assert json.loads(strict.stdout)["checks"]["tight"]["limit"] == pytest.approx(0.001)
    assert run("run", EXAMPLES / "beam.toml", "--strict").exit_code == 2


def test_a_range_is_printed(beam):
    found = run("run", beam, "--range", *QUICK)
    assert found.exit_code == 0
    for text in ("fct 5%", "GJ uncracked", "passes in every run", "FAILS in 6 of 6 runs"):
        assert text in found.stdout


@pytest.mark.slow
def test_checks_reach_a_studys_table(beam):
    study = beam.with_name("study.toml")
    study.write_text('format = 1\nmodel = "beam.toml"\n[vary]\n"analysis.torsion" = ["uncracked"]\n')
    assert run("study", study, "--out", beam.parent / "out", "--workers", 1).exit_code == 0
    row, *_ = csv.DictReader((beam.parent / "out" / "study.csv").read_text("utf-8-sig").splitlines())
    assert (row["loose_passed"], row["tight_passed"], row["tight_place"]) == ("yes", "no", "beam A-B")
    assert float(row["tight_utilisation"]) == pytest.approx(float(row["deflection [mm]"]))


@pytest.mark.slow
def test_traffic_is_checked_in_the_girders_and_the_rest_is_named():
    model = read_model(EXAMPLES / "bridge.toml")
    permanent = model.traffic["frequent"].permanent
    checks = {"total": Check(deflection="frequent", limit=250, on="girder")}
    checks["added"] = Check(deflection="frequent", since=permanent, limit=800)
    result = redistribute(model, bending="uncracked", torsion="uncracked", solver="scipy", checks=checks)
    girders = [name for names in model.surface.girders.values() for name in names]
    assert result.checks["total"].value == pytest.approx(
        -result.traffic["frequent"].cracked.peak("min_uz", girders).value
    )
    assert result.checks["added"].value < result.checks["total"].value
    assert [one.text[:12] for one in result.notices if one.code == "unchecked-members"] == ["checks.added"]


def test_a_live_models_beams_span_between_columns_that_are_not_mapped():
    """Two storeys, on columns too slender to hold the beams' ends, and soft enough to shorten."""
    ops.wipe()
    ops.model("basic", "-ndm", 3, "-ndf", 6)
    ops.geomTransf("Linear", 1, 0, 0, 1)
    ops.geomTransf("Linear", 2, 1, 0, 0)
    for level in range(3):
        for i in range(5) if level else (0, 4):
            ops.node(10 * level + i, 1.5 * i, 0, 3.0 * level)
    beams = [10 * level + i for level in (1, 2) for i in range(4)]
    for tag in beams:
        ops.element("elasticBeamColumn", tag, tag, tag + 1, 0.18, 1e10, 1e10, 1e-3, 5e-3, 1e-3, 1)
    for foot in (0, 4, 10, 14):
        ops.element("elasticBeamColumn", 100 + foot, foot, foot + 10, 1e-3, 1e10, 1e10, 1e-3, 1e-8, 1e-3, 2)
    for foot in (0, 4):
        ops.fix(foot, 1, 1, 1, 1, 1, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    ops.eleLoad("-ele", *beams, "-type", "-beamUniform", 0, -1e4)
    live = attach(dict.fromkeys(beams, ElasticSection(5e7, 1e7)), units=Units(length="m", force="N"))
    spans = redistribute(live, checks={"sag": Check(deflection="total", limit=250)}).checks["sag"].spans
    ops.wipe()
    sag = 5 * 1e4 * 6**4 / (384 * 5e7)
    assert {name: one.value for name, one in spans.items()} == pytest.approx(
        {"beam 10-14": sag, "beam 20-24": sag}, rel=1e-3
    )
