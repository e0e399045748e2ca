"""TOML files, with the line of each key."""

import re
import tomllib
from functools import partial

from kincheck.problems import InputError, keys_of, refuse
from kincheck.read.document import Document, Place
from kincheck.read.text import MEGABYTE, decode, read_bytes

MAX_KEY_PARTS = 32
_PART = r"""(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')"""
_DOTTED = rf"{_PART}(?:[ \t]*+\.[ \t]*+{_PART})*+"


def read_toml(path: str) -> Document:
    """Raises InputError with the file, the line and the cause."""
    try:
        text = decode(read_bytes(path, MEGABYTE))
        # The parser's time and memory grow with the square of a dotted key's length.
        if long_key := re.search(rf"(?:\.[ \t]*+{_PART}[ \t]*+){{{MAX_KEY_PARTS}}}", text):
            line = text.count("\n", 0, long_key.start()) + 1
            raise refuse(f"a key has more than {MAX_KEY_PARTS} parts", line=line)
        return Document(tomllib.loads(text), path, partial(_locate, text))
    except InputError as error:
        raise InputError(error.problems, path) from None
    except RecursionError:
        raise refuse("brackets are nested too deeply", path=path) from None
    except ValueError as error:
        cause, _, place = str(error).rpartition(" (at ")
        number = re.match(r"line (\d+)", place)
        line = int(number[1]) if number else text.count("\n") + 1
        raise refuse(f"not valid TOML: {cause or 'a number is too long'}", "", line, path) from None


def _locate(text: str, pointer: str) -> Place:
    """Return the line of the table or key that matches most of `pointer`."""
    wanted = keys_of(pointer)
    table: list[str] = []
    repeats: dict[tuple[str, ...], int] = {}
    best, best_line = 0, 1
    for number, line in enumerate(text.split("\n"), start=1):
        entry = re.match(rf"\s*(\[*)\s*({_DOTTED})\s*[\]=]", line)
        if not entry:
            continue
        keys = [part.strip("\"'") for part in re.findall(_PART, entry[2])]
        if entry[1] == "[[":
            index = repeats[tuple(keys)] = repeats.get(tuple(keys), -1) + 1
            keys.append(str(index))
        table, keys = (keys, keys) if entry[1] else (table, table + keys)
        common = next(
            (i for i, (a, b) in enumerate(zip(keys, wanted, strict=False)) if a != b), None
        )
        common = min(len(keys), len(wanted)) if common is None else common
        if common > best:
            best, best_line = common, number
    return best_line, None
