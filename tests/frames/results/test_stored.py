"""Stored results outlive additions to format 1, in both directions."""

import csv
import io
import json
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pytest

from frames import read_result, result_document
from frames.report.csv.result_tables import tables
from frames.results import state
from frames.results.json import result_reader
from stiffness import InputError

RELEASED = Path(__file__).parents[2] / "formats" / "result-1.json"


@pytest.fixture
def stored():
    """The released result, with the keys that are always written now. tests/formats checks its values."""
    return json.loads(json.dumps(result_document(read_result(RELEASED))))


@pytest.fixture
def reopened(tmp_path):
    def read(data):
        (tmp_path / "result.json").write_text(json.dumps(data))
        return read_result(tmp_path / "result.json")

    return read


@pytest.fixture
def added_column(monkeypatch):
    """`Stations` with one more line."""

    @dataclass(frozen=True, eq=False)
    class Wider(state.Stations):
        slip: np.ndarray | None = field(default=None, metadata={"quantity": "section"})

    monkeypatch.setattr(state, "Stations", Wider)
    monkeypatch.setattr(result_reader, "Stations", Wider)


def holding(data, key):
    """Every object in a document that has this key."""
    if isinstance(data, dict):
        if key in data:
            yield data
        data = list(data.values())
    if isinstance(data, list):
        for value in data:
            yield from holding(value, key)


def first_member(result):
    return next(iter(next(iter(result.combinations.values())).members.values()))


def station_rows(result):
    return list(
        csv.DictReader(io.StringIO(b"".join(tables(result, None)["stations.csv"]).decode("utf-8-sig")))
    )


def test_a_result_with_only_the_texts_of_its_warnings_is_written_back_so(stored, reopened):
    result = reopened(stored)
    assert result.notices == ()
    assert list(result.warnings) == stored["warnings"] != []
    assert "notices" not in result_document(result)


@pytest.mark.usefixtures("added_column")
def test_a_column_that_was_not_stored_is_none_and_is_not_written(stored, reopened):
    result = reopened(stored)
    assert first_member(result).stations.slip is None
    assert result_document(result) == stored
    assert "slip [mm]" not in station_rows(result)[0]


@pytest.mark.usefixtures("added_column")
def test_an_added_column_reaches_the_json_and_the_table(stored, reopened):
    cracked = next(iter(stored["combinations"].values()))["members"]
    for stations in holding(cracked, "dowel_force"):
        stations["slip"] = [0.002] * len(stations["x"])
    result = reopened(stored)
    member = first_member(result)
    assert member.stations.slip.tolist() == [0.002] * len(member.stations.x)
    assert result_document(result) == stored
    rows = station_rows(result)
    assert rows[0]["slip [mm]"] == "2"
    assert {row["slip [mm]"] for row in rows if row["state"] == "uncracked"} == {""}


@pytest.mark.usefixtures("added_column")
def test_a_column_that_only_some_members_have_is_damage(stored, reopened):
    stations = next(holding(stored, "dowel_force"))
    stations["slip"] = stations["x"]
    with pytest.raises(InputError, match="damaged result: the key 'slip' is missing"):
        reopened(stored)


@pytest.mark.parametrize("column", ["moment", "dowel_force"])
def test_a_result_without_a_column_of_format_1_is_damaged(stored, reopened, column):
    for stations in list(holding(stored, "crack_top")):
        del stations[column]
    with pytest.raises(InputError, match=f"damaged result: the key '{column}' is missing"):
        reopened(stored)


def test_unknown_keys_are_passed_over_in_every_record(stored, reopened):
    notice = {"code": "c", "severity": "info", "members": [], "ratio": None, "combination": None}
    stored["notices"] = [notice | {"text": text} for text in stored["warnings"]]
    later = json.loads(json.dumps(stored))
    marks = "format code stress group converged uz fz stations label girder factor memory max_fz max_uz"
    for mark in marks.split():
        records = list(holding(later, mark))
        assert records, mark
        for record in records:
            record["from_a_later_release"] = [1, "two"]
    assert result_document(reopened(later)) == stored


def test_crack_widths_that_only_some_members_of_an_envelope_have_are_damage(stored, reopened):
    member = next(holding(stored, "max_uz"))
    member["crack_width"] = member["steel_stress"] = member["x"]
    with pytest.raises(InputError, match="damaged result: the key 'crack_width' is missing"):
        reopened(stored)


@pytest.mark.parametrize(("mark", "subject"), [("dowel_force", "stations"), ("position", "envelope")])
def test_a_list_that_is_too_short_is_damage(stored, reopened, mark, subject):
    lists = next(one for one in holding(stored, mark) if isinstance(one[mark], list))
    lists["moment"].pop()
    with pytest.raises(InputError, match=f"the lists of a member's {subject} differ in length"):
        reopened(stored)
