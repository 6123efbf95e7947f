"""A dataclass's declarations give its checks, its table and its schema."""

import re
from dataclasses import dataclass
from typing import Annotated

import pytest

from frames.modelfile import model_schema
from frames.modelfile.declared_table import DeclaredTable, table_of
from frames.modelfile.table import validate
from stiffness import InputError, Units
from stiffness.inputs.declarations import EXTENT, Key, check_fields
from stiffness.inputs.quantities import LENGTH, SIZE
from stiffness.inputs.rules import OneOf, Plausible


@dataclass(frozen=True)
class Kerb:
    """A kerb.

    Args:
        extent: Its least and greatest x, m; None is the
            whole edge.
        height: Above the slab, m.
        side: The edge that it stands on.
    """

    extent: Annotated[tuple[float, float] | None, LENGTH, EXTENT, Key("x")] = None
    height: Annotated[float, SIZE, Plausible(50, 500, "mm")] = 0.15
    side: Annotated[str, OneOf("side", ("left", "right"))] = "left"

    def __post_init__(self):
        check_fields(self)


def test_a_table_reads_the_declared_keys_in_the_files_units():
    data = {"X": [0, 10], "height": 6, "side": "Right"}
    kerb = validate(table_of(Kerb), data, Units(length="ft", section="in")).build()
    assert (*kerb.extent, kerb.height) == pytest.approx((0, 3.048, 0.1524))
    assert kerb.side == "right"
    assert validate(table_of(Kerb), {}).build() == Kerb()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"height": 150}, "height: 150000 mm is outside the plausible range of 50 to 500 mm"),
        ({"height": None}, "height: must be a finite number"),
        ({"extent": [2, 1]}, "extent: give the smaller value first"),
        ({"side": "lift"}, "side: unknown side 'lift'; did you mean 'left'"),
    ],
)
def test_the_declared_rules_hold_in_python(arguments, words):
    with pytest.raises(InputError, match=words):
        Kerb(**arguments)


def test_the_schema_speaks_of_a_files_units():
    keys = table_of(Kerb).model_json_schema()["properties"]
    assert keys["x"]["description"] == "Its least and greatest x, in length units; by default the whole edge."
    assert keys["height"]["description"] == "Above the slab, in section units. By default 150 mm."
    assert keys["height"]["default"] is None


def test_no_description_in_the_schema_keeps_an_si_unit_or_pythons_none():
    tables = model_schema()["$defs"].values()
    texts = [key.get("description", "") for table in tables for key in table["properties"].values()]
    of_python = re.compile(r"(,| in) (m[234]?|N|Pa|rad|radians)\b|\bNone\b")
    assert [text for text in texts if of_python.search(text)] == []


def test_a_table_cannot_be_written_after_its_plain_form_is_in_use():
    table_of(Kerb)
    with pytest.raises(TypeError, match="before any table that holds a Kerb"):

        class LateTable(DeclaredTable, declares=Kerb):
            pass
