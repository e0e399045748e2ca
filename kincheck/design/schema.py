"""The design file's JSON Schema. `kincheck schema` prints it, and `schemas/` keeps a copy."""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema

from kincheck.design.model import DesignFile


class _ForEditors(GenerateJsonSchema):
    """Leaves out what would clutter completion: titles, and null as a value or a default."""

    def nullable_schema(self, schema: core_schema.NullableSchema) -> JsonSchemaValue:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: core_schema.WithDefaultSchema) -> JsonSchemaValue:
        generated = super().default_schema(schema)
        return {key: value for key, value in generated.items() if (key, value) != ("default", None)}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def design_schema() -> str:
    schema = DesignFile.model_json_schema(schema_generator=_ForEditors)
    schema = {"$schema": _ForEditors.schema_dialect, **schema, "title": "kincheck design"}
    return json.dumps(schema, indent=2, ensure_ascii=False) + "\n"
