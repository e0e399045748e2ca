"""Plain data together with where it came from."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from kincheck.problems import InputError, Problem, keys_of, pointer_to

Place = tuple[int | None, int | None]  # line and column


def nowhere(pointer: str) -> Place:
    return None, None


def letters(number: int) -> str:
    """Count from 1 as a spreadsheet's columns do: A to Z, then AA, AB and so on."""
    before, last = divmod(number - 1, 26)
    return (letters(before) if before else "") + chr(ord("A") + last)


def cell_name(row: int, column: int) -> str:
    return f"{letters(column)}{row}"


@dataclass(frozen=True)
class Document:
    """The data of one design.

    `locate` finds a JSON Pointer's line and column. `part` tells one design of a table from the
    others, such as "row 4", and `notes` are remarks on the reading that the user should see.
    """

    data: Any
    path: str
    locate: Callable[[str], Place] = nowhere
    part: str = ""
    notes: tuple[str, ...] = ()
    faults: tuple[Problem, ...] = ()  # of a table's row that could not be read
    content: bytes | str = b""  # the file as it was read; for a table, only its SHA-256

    @property
    def name(self) -> str | None:
        """The design's name, if it can be had without validating anything."""
        name = self.data.get("name") if isinstance(self.data, dict) else None
        return name[:200] if isinstance(name, str) else None

    @property
    def sha256(self) -> str:
        from hashlib import sha256

        return self.content if isinstance(self.content, str) else sha256(self.content).hexdigest()

    def existing(self, pointer: str) -> str:
        """Return the longest start of `pointer` that the data holds."""
        node, keys = self.data, keys_of(pointer)
        for depth, key in enumerate(keys):
            if isinstance(node, dict) and key in node:
                node = node[key]
            elif isinstance(node, list) and key.isdecimal() and int(key) < len(node):
                node = node[int(key)]
            else:
                return pointer_to(*keys[:depth])
        return pointer

    def placed(self, error: InputError) -> InputError:
        """Return `error` with this document's path, and a line for each problem."""

        def place(problem: Problem) -> Problem:
            if problem.line is not None:
                return problem
            line, column = self.locate(problem.pointer)
            cell = f" (cell {cell_name(line, column)})" if self.part and line and column else ""
            return replace(problem, message=problem.message + cell, line=line, column=column)

        return InputError(map(place, error.problems), self.path)
