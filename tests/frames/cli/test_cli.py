"""The command, as users run it."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from typer.testing import CliRunner

from frames import read_result, result_document
from frames.cli.commands import app
from stiffness import InputError

EXAMPLES = Path(__file__).parents[3] / "examples"
BEAM = EXAMPLES / "beam.toml"


def crackgrid(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def document(*arguments):
    found = crackgrid(*arguments, "--json")
    assert found.exit_code == 0, found.output
    return json.loads(found.stdout)


def process(*arguments, before=""):
    script = f"import sys\n{before}\nfrom frames.cli import main\nmain()"
    return subprocess.run(
        [sys.executable, "-c", script, *map(str, arguments)], capture_output=True, text=True, check=False
    )


def edited(folder, source, old, new):
    assert old in source.read_text()
    (folder / "model.toml").write_text(source.read_text().replace(old, new))
    return folder / "model.toml"


@pytest.mark.slow
def test_the_floor_runs_on_opensees_with_nothing_but_json_on_standard_output():
    found = process("run", EXAMPLES / "floor.toml", "--json")
    assert found.returncode == 0, found.stderr
    result = json.loads(found.stdout)
    assert (result["format"], result["solver"], result["warnings"]) == (1, "opensees", [])
    assert [name for name, check in result["checks"].items() if check["passed"]] == [
        "sag",
        "damage",
        "cracks",
    ]
    service = result["combinations"]["service"]
    assert service["converged"]
    edge, inner = 0.4 * 0.75, 0.3 * 0.4 + 1.2 * 0.15
    weight = 25e3 * (32 * edge + 23 * inner) + 7e3 * 63 + 60e3
    for state in (service, service["uncracked"]):
        assert sum(reaction["fz"] for reaction in state["reactions"].values()) == pytest.approx(
            weight, rel=1e-9
        )
    assert (
        min(member["GJ_equivalent"] / member["GJ_uncracked"] for member in service["members"].values()) < 0.5
    )


def test_the_beam_table_is_in_the_files_units():
    found = crackgrid("run", BEAM)
    (row,) = (line for line in found.stdout.splitlines() if "Largest sagging moment" in line)
    assert row.split()[3:5] == ["kN", "m"]
    assert float(row.split()[6]) == pytest.approx(24.5 * 36 / 8, abs=0.051)


def test_cracks_relieve_the_spandrel():
    def torque(*flags):
        return abs(
            document("run", EXAMPLES / "spandrel.toml", *flags)["combinations"]["total"]["members"]["AB"][
                "stations"
            ]["torque"][0]
        )

    assert torque("--torsion", "factor:ratio=0.1") < torque() < torque("--torsion", "uncracked")


@pytest.mark.slow
def test_scipy_takes_over_where_openseespy_cannot_be_imported():
    blocked = "sys.modules['openseespy'] = sys.modules['openseespylinux'] = None"
    found = process("run", BEAM, "--json", "--torsion", "stepped", before=blocked)
    assert json.loads(found.stdout)["solver"] == "scipy"
    (notice,) = found.stderr.splitlines()
    assert "opensees cannot run" in notice


def test_help_imports_nothing_heavy():
    report = "import atexit; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    found = process("--help", before=report)
    assert "section" in found.stdout
    assert not {"scipy", "matplotlib", "openseespy"} & set(found.stderr.split())


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('A = ["z", "rx"]', 'A = "pinned"', "model.toml: nodes.A: mechanism: node A is free to spin"),
        ("width = 300", "width = 0.3", "m where mm are expected"),
        ("uniform = 20", "unifrom = 20", "did you mean 'uniform'"),
    ],
)
def test_bad_input_exits_with_2(tmp_path, old, new, message):
    found = crackgrid("run", edited(tmp_path, BEAM, old, new), "--json")
    assert (found.exit_code, found.stdout) == (2, "")
    assert message in found.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("run", "missing.toml"), "missing.toml"),
        (("run", BEAM, "--torsion", "sold"), "did you mean 'solid'"),
        (("run", BEAM, "--torsion", "factor"), "ratio"),
        (("section", BEAM, "bean"), "did you mean 'beam'"),
        (("section", BEAM, "beam", "--moment", "nan"), "--moment: must be a finite number"),
        (("section", BEAM, "beam", "--crack-height", 300), "needs both"),
        (("section", BEAM, "beam", "--crack-height", 600, "--crack-spacing", 200), "no uncracked zone"),
        (("example", "flor"), "did you mean 'floor'"),
    ],
)
def test_bad_flags_exit_with_2(arguments, message):
    found = crackgrid(*arguments)
    assert found.exit_code == 2
    assert message in found.stderr


def test_no_convergence_exits_with_3_and_gives_no_numbers(tmp_path):
    model = edited(tmp_path, EXAMPLES / "spandrel.toml", "[nodes]", "[analysis]\nmax_solves = 2\n[nodes]")
    found = crackgrid("run", model, "--json")
    assert found.exit_code == 3
    assert set(json.loads(found.stdout)["combinations"]["total"]) == {
        "converged",
        "solves",
        "residuals",
        "reason",
    }
    assert "not converged" in found.stderr


def test_a_section_at_a_surveyed_crack(tmp_path):
    """With the bars cut, 3D elasticity gives J = 5.551e8 of 3.706e9 mm4 for this crack."""
    text = BEAM.read_text()
    model = edited(tmp_path, BEAM, text[text.index("bars = [") : text.index("stirrups")], "")
    found = document("section", model, "beam", "--crack-height", 450, "--crack-spacing", 200, "--compare")
    assert found["GJ"] / found["GJ_uncracked"] == pytest.approx(5.551e8 / 3.706e9, rel=0.02)
    assert found["methods"]["lattice"]["GJ"] == pytest.approx(found["GJ"], rel=0.15)
    assert found["methods"]["two-tee"]["GJ"] is None


def test_the_dowels_of_a_section_balance_their_share_of_the_torque():
    found = document("section", BEAM, "beam", "--moment", 120, "--torque", 5)
    assert found["torque"] == 5e3
    assert len(found["at_crack"]["dowels"]) == 3
    assert 0 < found["dowel_share"] < 1
    assert found["torsion_use"] == pytest.approx(5e3 / found["at_crack"]["torsion_limit"], rel=1e-3)
    assert "Dowel forces" in crackgrid("section", BEAM, "beam", "--moment", 120, "--torque", 5).stdout


def test_an_example_never_overwrites_a_changed_file(tmp_path):
    assert crackgrid("example", "beam", tmp_path / "new").exit_code == 0
    written = tmp_path / "new" / "beam.toml"
    assert written.read_bytes() == BEAM.read_bytes()
    written.write_text("mine")
    assert crackgrid("example", "beam", tmp_path / "new").exit_code == 2
    assert written.read_text() == "mine"


def test_plugins_lists_every_built_in():
    words = crackgrid("plugins").stdout.split()
    assert {
        "ec2",
        "aci318",
        "fibre",
        "solid",
        "stepped",
        "two-tee",
        "lattice",
        "factor",
        "opensees",
        "scipy",
    } <= set(words)


def test_a_result_reads_back_whole(tmp_path):
    written = document("run", EXAMPLES / "spandrel.toml")
    (tmp_path / "result.json").write_text(json.dumps(written))
    assert result_document(read_result(tmp_path / "result.json")) == written
    (tmp_path / "result.json").write_text(json.dumps(written | {"format": 2}))
    with pytest.raises(InputError, match="format 2"):
        read_result(tmp_path / "result.json")


@pytest.mark.parametrize(("rule", "torque"), [("elastic", 38.5e3), ("ec2", 57.9e3), ("aci318", 32.5e3)])
def test_a_files_cracking_torque_reaches_a_sections_notices(tmp_path, rule, torque):
    """By hand for 300 x 600 in C30/37: 0.246 h b^2 fctm, 2 Ak t fctm and 0.33 sqrt(fck) Acp^2/pcp."""
    path = tmp_path / "model.toml"
    path.write_text(f"""
        format = 1
        concrete.c = {{ grade = "C30/37", tension = "flexural" }}
        sections.s = {{ shape = "rectangle", concrete = "c", width = 300, height = 600 }}
        analysis.torsion = {{ name = "stepped", cracking_torque = "{rule}" }}
    """)
    report = document("section", path, "s", "--torque", 70)
    (notice,) = report["notices"]
    assert [notice["text"]] == report["warnings"]
    assert (notice["code"], notice["severity"]) == ("torsion-strength", "serious")
    assert notice["ratio"] == pytest.approx(70e3 / torque, rel=0.005)


def test_the_version_is_later_than_every_recorded_release():
    found = CliRunner().invoke(app, ["--version"])
    name, number = found.stdout.split()
    released = [
        folder.name for folder in (EXAMPLES.parent / "tests" / "released").glob("*.*.*") if folder.is_dir()
    ]
    assert (found.exit_code, name) == (0, "crackgrid")
    assert "0.2.0" in released
    for old in released:
        assert [int(part) for part in number.split(".")] > [int(part) for part in old.split(".")]
