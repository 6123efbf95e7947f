"""The JSON Schema still describes every file that the schema of release 0.2.0 accepted."""

import tomllib
from copy import deepcopy

import jsonschema
import pytest

from tests.released.records import FORMATS, read_record
from tests.released.schema import current_schema, narrowings

RELEASED = read_record("0.2.0", "model.schema.json")


def test_no_key_type_or_choice_is_gone():
    assert list(narrowings(RELEASED, current_schema())) == []


@pytest.mark.parametrize("name", ["model-1.toml", "deck-1.toml", "model-0.2.0.toml"])
def test_saved_models_are_valid(name):
    document = tomllib.loads((FORMATS / name).read_text(encoding="utf-8"))
    jsonschema.Draft202012Validator(current_schema()).validate(document)


@pytest.mark.parametrize(
    ("table", "change", "compatible"),
    [
        ("UniformLoadTable", lambda table: table["properties"].update(new={"type": "string"}), True),
        ("UniformLoadTable", lambda table: table["required"].clear(), True),
        ("UniformLoadTable", lambda table: table["properties"].pop("start"), False),
        ("UniformLoadTable", lambda table: table["required"].append("end"), False),
        ("UniformLoadTable", lambda table: table["properties"].update(uniform={"type": "number"}), False),
        ("VaryingLoadTable", lambda table: table["properties"]["varying"].update(maxItems=1), False),
        ("ColumnsTable", lambda table: table["properties"]["far_end"]["enum"].append("free"), True),
        ("ColumnsTable", lambda table: table["properties"]["far_end"]["enum"].pop(), False),
    ],
)
def test_the_comparison_tells_an_addition_from_a_loss(table, change, compatible):
    changed = deepcopy(RELEASED)
    change(changed["$defs"][table])
    assert any(narrowings(RELEASED, changed)) != compatible
