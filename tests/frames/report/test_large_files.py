"""What changes when a result is large: rounding, and more than one file for a table."""

import json

import numpy as np
import pytest

from frames import PointLoad, UniformLoad, read_result, redistribute, result_document
from frames.report import write_report
from frames.report.csv import sheets
from frames.results.json import rounding
from frames.results.state import arrays, station_columns
from tests.builders import beam_section, line
from tests.formats.test_released import RESULT, leaves
from tests.frames.report.test_report import rows


@pytest.fixture(scope="module")
def result():
    model = line([6, 2], beam_section(), [UniformLoad("AB", 25e3), PointLoad("AB", 9e3, 1 / 3)])
    return redistribute(model, solver="scipy", torsion="uncracked")


@pytest.fixture
def all_large(monkeypatch):
    monkeypatch.setattr(rounding, "_MOST_UNROUNDED", 0)


def test_a_small_result_is_stored_exactly(result, tmp_path):
    write_report(result, tmp_path)
    assert json.loads((tmp_path / "result.json").read_bytes()) == result_document(result)


@pytest.mark.usefixtures("all_large")
def test_a_large_result_reads_back_to_five_figures_with_its_jumps(result, tmp_path):
    write_report(result, tmp_path)
    stored = read_result(tmp_path / "result.json").combinations["total"]
    exact = result.combinations["total"]
    for ours, theirs in ((stored, exact), (stored.uncracked, exact.uncracked)):
        columns = station_columns(arrays(ours).stations)
        assert columns.keys() == station_columns(arrays(theirs).stations).keys()
        for key, values in station_columns(arrays(theirs).stations).items():
            assert columns[key] == pytest.approx(values, rel=5e-5, abs=5e-6 * np.abs(values).max()), key
    steps = np.diff(stored.members["AB"].stations.x)
    assert 0 < steps.min() < 2e-9
    uncracked = json.loads((tmp_path / "result.json").read_bytes())["combinations"]["total"]["uncracked"]
    assert "crack_width" not in uncracked["members"]["AB"]["stations"]


@pytest.mark.usefixtures("all_large")
def test_a_rounded_file_keeps_every_key_of_format_1(tmp_path):
    write_report(read_result(RESULT), tmp_path)
    before, after = (
        dict(leaves(json.loads(path.read_bytes()))) for path in (RESULT, tmp_path / "result.json")
    )
    for path, value in before.items():
        assert after[path] == (pytest.approx(value, rel=5e-5, abs=0.5) if isinstance(value, float) else value)


def test_a_table_too_long_for_a_sheet_goes_on_in_more_files(result, tmp_path, monkeypatch):
    write_report(result, tmp_path)
    whole = rows(tmp_path / "stations.csv")
    with monkeypatch.context() as patch:
        patch.setattr(sheets, "SHEET_ROWS", 30)
        paths = write_report(result, tmp_path)
    parts = [rows(path) for path in paths if path.name.startswith("stations")]
    assert max(map(len, parts)) == 29
    assert [row for part in parts for row in part] == whole
    write_report(result, tmp_path)
    assert [path.name for path in tmp_path.glob("stations*")] == ["stations.csv"]
