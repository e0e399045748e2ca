"""Rule files, settings and baselines against their JSON Schemas."""

import json
import math
from collections.abc import Iterator
from functools import cache
from importlib.resources import files
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from kincheck.problems import InputError, Problem, pointer_to, quoted, unknown
from kincheck.read.document import Document

_TYPES = {
    "object": "a table", "array": "a list", "string": "text", "number": "a number",
    "boolean": "true or false", "null": "nothing", "integer": "a whole number",
}  # fmt: skip
_MAX_PROBLEMS, _MAX_DEPTH = 20, 16


@cache
def _validator(name: str) -> Draft202012Validator:
    text = files("kincheck.schemas").joinpath(f"{name}.schema.json").read_text(encoding="utf-8")
    return Draft202012Validator(json.loads(text))


def check_schema(document: Document, name: str) -> None:
    """Raise InputError unless the document follows `schemas/NAME.schema.json`."""
    problems = list(_unusable_values(document.data, ()))[:_MAX_PROBLEMS]
    if not problems:
        errors = _validator(name).iter_errors(document.data)
        first = [error for error, _ in zip(errors, range(_MAX_PROBLEMS), strict=False)]
        first.sort(key=lambda error: error.validator != "additionalProperties")
        problems = list(dict.fromkeys(map(_problem, first)))
    if problems:
        raise document.placed(InputError(problems))


def _unusable_values(node: Any, path: tuple[object, ...]) -> Iterator[Problem]:
    """A schema lets NaN through, and a limit of NaN would never fail."""
    if len(path) > _MAX_DEPTH:
        yield Problem("is nested too deeply", pointer_to(*path))
    elif isinstance(node, dict | list):
        for key, value in node.items() if isinstance(node, dict) else enumerate(node):
            yield from _unusable_values(value, (*path, key))
    elif isinstance(node, int | float) and not (abs(node) < 1e300 and math.isfinite(node)):
        yield Problem("must be a finite number", pointer_to(*path))


def _problem(error: ValidationError) -> Problem:
    path = list(error.absolute_path)
    schema: Any = error.schema
    instance: Any = error.instance
    expected: Any = error.validator_value
    if error.validator == "additionalProperties":
        key = next(key for key in instance if key not in schema["properties"])
        return Problem(unknown("key", key, schema["properties"]), pointer_to(*path, key))
    if error.validator == "required":
        message = f"needs `{next(key for key in expected if key not in instance)}`"
    elif error.validator == "type":
        kinds = [_TYPES[kind] for kind in ([expected] if isinstance(expected, str) else expected)]
        message = f"expected {' or '.join(kinds)}, not {quoted(instance)}"
    elif error.validator == "enum":
        message = unknown("value", str(instance), map(str, expected))
    else:  # such a schema says in `$comment` what it asks for
        message = schema.get("$comment", error.message[:200])
    return Problem(message, pointer_to(*path))
