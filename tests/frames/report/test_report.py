import csv
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure
from typer.testing import CliRunner

from frames import (
    AnalysisError,
    Combination,
    Member,
    NodeLoad,
    UniformLoad,
    read_model,
    read_result,
    redistribute,
)
from frames.cli.commands import app
from frames.report import plot_diagram, plot_envelope, plot_stiffness, write_report
from frames.report.csv.cells import csv_bytes
from frames.report.files import write_files
from stiffness import InputError
from tests.builders import beam_section, line, spandrel

EXAMPLES = Path(__file__).parents[3] / "examples"
SECTION = beam_section()


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.DictReader(stream))


def test_users_names_stay_text_and_warnings_come_first(tmp_path):
    name = '=1+1<script>alert("балка $\\frac$")</script>'
    model = line([6], replace(SECTION, name=name), [UniformLoad(name, 60e3)])
    model = replace(model, members={name: Member("A", "B", model.members["AB"].section)}, title=name)
    write_report(
        redistribute(replace(model, combinations={name: Combination({"default": 1})})), tmp_path, model
    )
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "<script>alert" not in page
    assert page.count("</script>") == 2
    assert "балка" in page
    assert page.index("passes yield") < page.index("Assumptions")
    assert not re.search(r"src=|href=|url\(|@import|https?:", page)
    assert rows(tmp_path / "modifiers.csv")[0]["member"] == f"'{name}"
    assert name in read_result(tmp_path / "result.json").combinations[name].members


@pytest.mark.parametrize(
    ("name", "cell"),
    [
        ("B2", "B2"),
        ("12", "12"),
        ("007", "'007"),
        ("1-2", "'1-2"),
        ("1E3", "'1E3"),
        ("MAR1", "'MAR1"),
        ("@x", "'@x"),
        ("a;=1", "a;'=1"),
    ],
)
def test_a_spreadsheet_leaves_names_alone(name, cell):
    assert csv_bytes(["name", "value"], [[name, -1.5]]).decode("utf-8-sig").splitlines()[1] == f"{cell},-1.5"


def test_modifiers_in_an_elastic_program_give_the_cracked_deflection(tmp_path):
    """Under a uniform moment the equivalent EI is exact, so M L^2/(8 E I modifier) must be the sag."""
    model = line([6], SECTION, [NodeLoad("A", my=120e3), NodeLoad("B", my=-120e3)])
    model = replace(model, combinations={"long": Combination({"default": 1}, creep=2)})
    write_report(redistribute(model), tmp_path, model)
    modifier = float(rows(tmp_path / "modifiers.csv")[0]["I_modifier"])
    sag = min(float(row["uz [mm]"]) for row in rows(tmp_path / "stations.csv") if row["state"] == "cracked")
    assert -sag / 1e3 == pytest.approx(120e3 * 36 / (8 * 30e9 * 0.0054 * modifier), rel=1e-6)


def test_a_failed_run_reports_its_reason_and_no_numbers(tmp_path):
    with pytest.raises(AnalysisError) as caught:
        redistribute(spandrel(SECTION, SECTION, 30e3, max_solves=2))
    write_report(caught.value.result, tmp_path)
    assert "total has no result" in (tmp_path / "report.html").read_text(encoding="utf-8")
    assert rows(tmp_path / "stations.csv") == []


def test_a_failed_write_leaves_the_old_files(tmp_path):
    write_files(tmp_path, {"a": b"old"})
    with pytest.raises(TypeError):
        write_files(tmp_path, {"a": b"new", "b": None})
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a": b"old"}


def test_plots_go_on_the_callers_axes_in_the_models_units():
    model = line([6, 6], SECTION, [UniformLoad("AB", 30e3), UniformLoad("BC", 30e3)])
    result = redistribute(replace(model, members={**model.members, "BC": Member("C", "B", SECTION)}))
    left, right = Figure().subplots(1, 2)
    assert plot_diagram(result, "shear", ax=left) is left
    x, shear = left.lines[0].get_data()
    assert np.interp([0, 5.999, 6.001, 12], x, shear) == pytest.approx([67.5, -112.5, 112.5, -67.5], abs=0.1)
    ratios = plot_stiffness(result, "GJ", ax=right).collections[-1].get_array()
    assert 0 < ratios.min() < 0.5 < ratios.max() <= 1 + 1e-12
    with pytest.raises(InputError, match="did you mean 'total'"):
        plot_stiffness(result, "GJ", "totl")


@pytest.mark.slow
def test_the_bridge_report_holds_its_traffic(tmp_path):
    model = read_model(EXAMPLES / "bridge.toml")
    result = redistribute(model, solver="scipy", torsion="stepped")
    write_report(result, tmp_path, model)
    peak = result.traffic["frequent"].cracked.peak("max_moment").value / 1e3
    envelope = [row for row in rows(tmp_path / "envelopes.csv") if row["state"] == "cracked"]
    assert max(float(row["moment [kN m]"]) for row in envelope) == pytest.approx(peak)
    assert np.nanmax(plot_envelope(result, "frequent").lines[2].get_ydata()) == pytest.approx(peak)
    bearing = result.traffic["frequent"].cracked.reactions["G1/A"]
    first = rows(tmp_path / "reaction_envelopes.csv")[0]
    assert float(first["max_fz [kN]"]) == pytest.approx(bearing.max_fz / 1e3)
    assert "Traffic: frequent" in (tmp_path / "report.html").read_text(encoding="utf-8")


@pytest.mark.slow
def test_the_commands_write_their_files(tmp_path):
    beam, out = str(EXAMPLES / "beam.toml"), ["--torsion", "stepped", "--out", str(tmp_path)]
    assert CliRunner().invoke(app, ["run", beam, *out]).exit_code == 0
    assert CliRunner().invoke(app, ["section", beam, "beam", "--moment", "120", *out]).exit_code == 0
    pictures = {path.stem for path in tmp_path.glob("*.png") if path.read_bytes().startswith(b"\x89PNG")}
    assert pictures == {"section", "torsion_stress", "moment_curvature", "torsional_stiffness"}
    assert {row["node"]: float(row["fz [kN]"]) for row in rows(tmp_path / "reactions.csv")} == {
        "A": 73.5,
        "B": 73.5,
    }
