"""Checks on which keys a section has, where that depends on its type."""

from collections.abc import Iterable, Set

from kincheck.design.fields import Section
from kincheck.problems import quoted, refuse


def given_keys(section: Section) -> set[str]:
    return {key for key in section.__pydantic_fields_set__ if section.__dict__[key] is not None}


def allow_only(section: Section, allowed: Set[str], what: str, pointer: str) -> None:
    """Refuse a key that would be ignored, since its author believes that it counts."""
    if section.__pydantic_fields_set__ <= allowed:
        return
    for key in sorted(given_keys(section) - allowed):
        takes = ", ".join(name for name in type(section).model_fields if name in allowed)
        raise refuse(f"does not apply to {what}, which takes: {takes}", f"{pointer}/{key}")


def require(section: Section, keys: Iterable[str], what: str, pointer: str) -> None:
    for key in keys:
        if section.__dict__[key] is None:
            raise refuse(f"{what} needs `{key}`", pointer)


def require_unique(names: Iterable[str], what: str, pointer: str) -> None:
    seen = set()
    for index, name in enumerate(names):
        if name in seen:
            raise refuse(f"two {what} are named {quoted(name)}", f"{pointer}/{index}/name")
        seen.add(name)
