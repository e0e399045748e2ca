"""The data files that ship with kincheck."""

import os
import tomllib
from functools import cache
from typing import Any

import kincheck.data


@cache
def library(name: str) -> dict[str, Any]:
    """Return one of `materials`, `friction`, `bolts`, `magnets` and `sources`."""
    with open(os.path.join(kincheck.data.__path__[0], f"{name}.toml"), "rb") as stream:
        return tomllib.load(stream)
