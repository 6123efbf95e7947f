"""The top level of a model file, and its JSON Schema."""

from typing import Any, Literal

from pydantic import Field
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from frames.modelfile.checks import CheckTable
from frames.modelfile.combinations import CombinationEntry, EnvironmentTable
from frames.modelfile.floors_and_decks import DeckTable, FloorTable
from frames.modelfile.loads import LoadEntry
from frames.modelfile.materials import ConcreteTable
from frames.modelfile.members import MemberTable, SupportEntry
from frames.modelfile.sections import SectionEntry
from frames.modelfile.table import Table
from frames.modelfile.tendons import TendonTable
from frames.modelfile.traffic import TrafficTable, VehicleTable
from frames.modelfile.units_and_analysis import AnalysisTable, UnitsTable
from frames.modelfile.value_types import Point, Text


class ModelFile(Table):
    """A crackgrid model: a concrete grillage with its loads."""

    schema_address: str | None = Field(None, alias="$schema")
    """For editors; it is not read."""
    format: Literal[1]
    """The version of the file format."""
    title: Text | None = None
    units: UnitsTable | None = None
    concrete: dict[str, ConcreteTable] | None = None
    sections: dict[str, SectionEntry] | None = None
    floor: FloorTable | None = None
    deck: DeckTable | None = None
    nodes: dict[str, Point] | None = None
    """[x, y] by name, in length units."""
    supports: dict[str, SupportEntry] | None = None
    """By node: "pinned", "fixed", a list of degrees of freedom, or a table with springs."""
    members: dict[str, MemberTable] | None = None
    loads: list[LoadEntry] | None = None
    tendons: dict[str, TendonTable] | None = None
    environment: EnvironmentTable | None = None
    combinations: dict[str, CombinationEntry] | None = None
    """Without any there is one, "total", with every case at 1."""
    checks: dict[str, CheckTable] | None = None
    vehicles: dict[str, VehicleTable] | None = None
    traffic: dict[str, TrafficTable] | None = None
    analysis: AnalysisTable | None = None


class _ForEditors(GenerateJsonSchema):
    """TOML has no null, and a title that repeats the key tells nobody anything."""

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        if schema.get("default") is None:
            return self.generate_inner(schema["schema"])
        return super().default_schema(schema)

    def field_title_should_be_set(self, schema: object) -> bool:
        return False


def model_schema() -> dict[str, Any]:
    """The JSON Schema of the model file, for editors. It knows keywords in their usual letter case only."""
    schema = ModelFile.model_json_schema(schema_generator=_ForEditors)
    for table in schema["$defs"].values():
        table.pop("title", None)
    return {"$schema": _ForEditors.schema_dialect, **schema, "title": "crackgrid model file, format 1"}
