"""The command's output folder, its progress bar, and its ends when memory or the scheduler goes."""

import csv
import errno
import io
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest
from rich.console import Console
from typer.testing import CliRunner

from frames.cli.commands import app
from frames.cli.progress import progress_bar
from frames.report.output_folder import MANIFEST, RUN_OUTPUT, SECTION_OUTPUT, Output
from frames.study.case import analyse_case
from frames.study.code_digest import code_digest
from stiffness import InputError
from stiffness.inputs.progress import announce, tracked, working_on

BEAM = Path(__file__).parents[3] / "examples" / "beam.toml"
QUICK = ("--solver", "scipy", "--torsion", "stepped")


def crackgrid(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def too_much(*_, **__):
    return np.empty(2**58)


def study(folder, count):
    (folder / "beam.toml").write_bytes(BEAM.read_bytes())
    widths = list(range(300, 300 + count))
    vary = (
        f'"sections.beam.width" = {widths}\n"analysis.torsion" = ["stepped"]\n"analysis.solver" = ["scipy"]'
    )
    (folder / "study.toml").write_text(f'format = 1\nmodel = "beam.toml"\n[vary]\n{vary}')
    return folder / "study.toml"


def statuses(folder):
    with (folder / "study.csv").open(encoding="utf-8-sig") as stream:
        return list({row["case"]: row["status"] for row in csv.DictReader(stream)}.values())


@pytest.mark.parametrize(
    ("command", "name"),
    [("run", "nodes.csv"), ("run", "result.json"), ("section", "section.png"), ("study", "study.csv")],
)
def test_a_users_file_stops_the_command_before_any_work(tmp_path, monkeypatch, command, name):
    monkeypatch.setattr("frames.cli.run.redistribute", None)
    arguments = {"run": [BEAM], "section": [BEAM, "beam"], "study": [study(tmp_path, 1)]}[command]
    (tmp_path / name).write_text('{"format": 1, "title": "mine"}')
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    found = crackgrid(command, *arguments, "--out", tmp_path)
    assert (found.exit_code, found.stdout) == (2, "")
    assert f"{name}: was not written by crackgrid" in found.stderr
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_folder_is_tested_and_left_unmade(tmp_path):
    RUN_OUTPUT.check(tmp_path / "a" / "b")
    assert not list(tmp_path.iterdir())
    (tmp_path / "a").touch()
    with pytest.raises(InputError, match="a file is in its way"):
        RUN_OUTPUT.check(tmp_path / "a" / "b")


def test_own_files_are_replaced_or_removed_until_the_user_changes_them(tmp_path):
    output = Output("test", ("a",))
    output.write(tmp_path, {"a": b"1", "b": b"1", "c": b"1"})
    (tmp_path / "c").write_text("mine")
    output.write(tmp_path, {"a": b"2"})
    assert {path.name for path in tmp_path.iterdir()} == {MANIFEST, "a", "c"}
    (tmp_path / "a").write_text("mine")
    with pytest.raises(InputError, match="has changed since"):
        output.write(tmp_path, {"d": b"3", "a": b"3"})
    assert (tmp_path / "a").read_text() == "mine"
    assert not (tmp_path / "d").exists()


def test_the_files_of_the_first_release_are_known(tmp_path):
    (tmp_path / "result.json").write_bytes((BEAM.parents[1] / "tests/formats/result-1.json").read_bytes())
    (tmp_path / "nodes.csv").write_bytes(
        "combination,state,node,uz [in],rx [rad],ry [rad]\r\n".encode("utf-8-sig")
    )
    RUN_OUTPUT.write(tmp_path, {"result.json": b"new", "nodes.csv": b"new"})
    assert (tmp_path / "nodes.csv").read_bytes() == b"new"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("output", "arguments"), [(RUN_OUTPUT, ("run", BEAM)), (SECTION_OUTPUT, ("section", BEAM, "beam"))]
)
def test_every_file_that_a_command_writes_is_checked_beforehand(tmp_path, output, arguments):
    assert crackgrid(*arguments, "--torsion", "stepped", "--out", tmp_path).exit_code == 0
    assert {path.name for path in tmp_path.iterdir()} <= {MANIFEST, *output.names}


def test_the_summary_is_printed_when_the_disk_is_full(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    found = crackgrid("run", BEAM, *QUICK, "--out", tmp_path, "--json")
    assert found.exit_code == 2
    assert json.loads(found.stdout)["combinations"]
    assert found.stderr == f"{tmp_path}: cannot write here: No space left on device\n"
    assert not list(tmp_path.iterdir())


def test_out_of_memory_is_one_line(monkeypatch):
    monkeypatch.setattr("frames.cli.run.redistribute", too_much)
    found = crackgrid("run", BEAM)
    (line,) = found.stderr.splitlines()
    assert found.exit_code == 5
    assert "out of memory" in line


@pytest.mark.parametrize("where", ["frames.study.case.redistribute", "frames.study.saved_cases.write_files"])
def test_a_study_that_runs_out_of_memory_keeps_its_finished_cases(tmp_path, monkeypatch, where):
    code = {"code": code_digest()}
    monkeypatch.setattr("frames.study.run.run_case", lambda job: analyse_case(**json.loads(job)) | code)
    monkeypatch.setattr("frames.study.table_and_plot._plot", lambda *_: b"")
    assert crackgrid("study", study(tmp_path, 1), "--out", tmp_path).exit_code == 0
    monkeypatch.setattr(where, too_much)
    found = crackgrid("study", study(tmp_path, 2), "--out", tmp_path)
    assert (found.exit_code, len(found.stderr.splitlines())) == (5, 1)
    assert statuses(tmp_path) == ["ok", "failed"]


@pytest.mark.slow
def test_a_study_that_loses_its_scheduler_keeps_its_finished_cases(tmp_path):
    cluster = """
import time
from distributed import LocalCluster
cluster = LocalCluster(n_workers=1, threads_per_worker=1, processes=False, host="127.0.0.1", protocol="tcp",
    dashboard_address="127.0.0.1:0")
print(cluster.scheduler_address, flush=True)
time.sleep(120)
"""
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", cluster], **pipes) as scheduler:
        try:
            flags = ["--out", tmp_path, "--scheduler", scheduler.stdout.readline().strip()]
            command = [
                sys.executable,
                "-c",
                "from frames.cli import main; main()",
                "study",
                study(tmp_path, 300),
            ]
            run = subprocess.Popen([*command, *flags], **pipes)
            while run.poll() is None and len(list(tmp_path.glob("cases/*.json"))) < 2:
                time.sleep(0.02)
        finally:
            scheduler.kill()
    _, errors = run.communicate(timeout=60)
    assert (run.returncode, len(errors.splitlines())) == (6, 1), errors
    assert "was lost" in errors
    found = statuses(tmp_path)
    assert len(found) == 300
    assert 2 <= found.count("ok") == len(list(tmp_path.glob("cases/*.json"))) < 300


@pytest.mark.parametrize("terminal", [True, False])
def test_progress_shows_only_on_a_terminal(terminal):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    with progress_bar(Console(file=screen, width=100, _environ={})):
        announce("about 12 solves")
        for _ in tracked("abc", "lorry [1]", 3):
            working_on("a slow step")
    shown = screen.getvalue()
    if terminal:
        assert all(words in shown for words in ("12", "lorry [1]", "3/3"))
    else:
        assert not shown
