"""What is wrong with an input, and where."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    """One fault in an input. `pointer` is a JSON Pointer; lines and columns start at 1."""

    message: str
    pointer: str = ""
    line: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        return f"{dotted(self.pointer)}: {self.message}" if self.pointer else self.message


class InputError(ValueError):
    """A design, rule file, settings file or option cannot be used."""

    def __init__(self, problems: Iterable[Problem], path: str = "") -> None:
        self.problems = tuple(problems)
        self.path = path
        super().__init__(self.problems, path)

    def __str__(self) -> str:
        def place(problem: Problem) -> str:
            where = ":".join(str(part) for part in (self.path, problem.line) if part)
            return f"{where}: " if where else ""

        return "\n".join(f"{place(problem)}{problem}" for problem in self.problems)


def refuse(message: str, pointer: str = "", line: int | None = None, path: str = "") -> InputError:
    """Return the error for a single problem."""
    return InputError([Problem(message, pointer, line)], path)


def pointer_to(*keys: object) -> str:
    return "".join("/" + str(key).replace("~", "~0").replace("/", "~1") for key in keys)


def keys_of(pointer: str) -> list[str]:
    return [key.replace("~1", "/").replace("~0", "~") for key in pointer.split("/")[1:]]


def dotted(pointer: str) -> str:
    """Return a pointer as people write it: `coupling.ball.diameter`."""
    return ".".join(key[:60] for key in keys_of(pointer))


def quoted(value: object) -> str:
    """Return a user's value, short enough to stand in a message."""
    if isinstance(value, str):
        return f'"{value[:57]}..."' if len(value) > 60 else f'"{value}"'
    if isinstance(value, dict):
        return "an object"
    if isinstance(value, list | tuple):
        return f"a list of {len(value)}"
    if value is None or isinstance(value, bool):
        return {None: "null", True: "true", False: "false"}[value]
    return str(value)[:60]


def nearest(word: str, known: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    by_folded = {name.casefold(): name for name in known}
    matches = get_close_matches(word[:80].casefold(), by_folded, n=1)
    return by_folded[matches[0]] if matches else None


def unknown(kind: str, word: str, known: Iterable[str], otherwise: str = "") -> str:
    """Return the message for a name that is not known, with the nearest that is."""
    names = list(known)
    if match := nearest(word, names):
        hint = f'; did you mean "{match}"?'
    elif otherwise:
        hint = f"; {otherwise}"
    else:
        hint = f"; expected one of: {', '.join(names)}" if 0 < len(names) <= 30 else ""
    return f"unknown {kind} {quoted(word)}{hint}"
