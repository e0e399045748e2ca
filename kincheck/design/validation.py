"""Pydantic's findings on plain data, in the words of kincheck's users."""

from typing import Any, TypeVar, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from kincheck.design.fields import Section
from kincheck.problems import InputError, Problem, pointer_to, quoted, refuse, unknown

MAX_PROBLEMS, MAX_VALUES = 20, 300_000
_Model = TypeVar("_Model", bound=Section)
_EXPECTED = {"model_type": "an object", "dict_type": "an object", "tuple_type": "a list"}


def validate(model: type[_Model], data: Any, prefix: tuple[str, ...] = ()) -> _Model:
    """Return `data` as `model`. Raises InputError, with pointers that start at `prefix`."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        details = error.errors(include_url=False)
    details.sort(key=lambda detail: detail["type"] == "missing")  # a misspelling explains those
    problems = [_problem(model, detail, prefix) for detail in details[:MAX_PROBLEMS]]
    if len(details) > MAX_PROBLEMS:
        problems.append(Problem(f"and {len(details) - MAX_PROBLEMS} more problems"))
    raise InputError(problems)


def refuse_bulk(data: dict[str, Any]) -> None:
    """Pydantic keeps an error for each bad value, so millions of them would exhaust memory."""
    pending: list[Any] = [data]
    count = 0
    for node in pending:
        count += len(node)
        if count > MAX_VALUES:
            raise refuse(f"the design holds too many values: the limit is {MAX_VALUES:,}")
        values = node.values() if isinstance(node, dict) else node
        pending += [value for value in values if isinstance(value, dict | list)]


def _problem(model: type[Section], detail: ErrorDetails, prefix: tuple[str, ...]) -> Problem:
    kind, path, context = detail["type"], detail["loc"], detail.get("ctx", {})
    if kind == "value_error":
        message = str(context["error"])
    elif kind == "missing":
        message, path = f"needs `{path[-1]}`", path[:-1]
        message = message if path or prefix else f"a design {message}"
    elif kind == "extra_forbidden":
        message = unknown("key", str(path[-1]), known_keys(model, path[:-1]))
    elif kind in _EXPECTED:
        message = f"expected {_EXPECTED[kind]}, not {quoted(detail['input'])}"
    elif kind == "too_long":
        message = f"has too many entries: the limit is {context['max_length']:,}"
    elif kind == "too_short":
        message = "must not be empty"
    else:
        message = detail["msg"]
    return Problem(message, pointer_to(*prefix, *path))


def known_keys(model: type[Section], path: tuple[int | str, ...]) -> list[str]:
    """Return the keys of the section at `path` below `model`."""
    is_entry_name = False
    for key in path:
        if is_entry_name or key not in model.model_fields:
            is_entry_name = False
            continue
        model = section_in(model.model_fields[str(key)].annotation) or model
        is_entry_name = key == "materials"
    return [field.alias or name for name, field in model.model_fields.items()]


def section_in(annotation: Any) -> type[Section] | None:
    """Return the section that a field holds, alone or in a list or mapping."""
    if isinstance(annotation, type) and issubclass(annotation, Section):
        return annotation
    return next(filter(None, map(section_in, get_args(annotation))), None)
