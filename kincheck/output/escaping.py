"""Keeping users' text plain text, for each kind of reader."""

import re

# Controls, line and paragraph separators, direction overrides, and what XML or UTF-8 cannot hold.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def plain(text: str) -> str:
    """Return `text` on one line, with anything that could steer a terminal spelled out."""
    if text.isprintable():
        return text
    return _UNSAFE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def log_line(line: str) -> str:
    """Return a line that a CI runner will not take for a command."""
    if "::" in line and line.lstrip().startswith("::"):
        line = line.replace("::", ": :", 1)
    return line.replace("##[", "## [").replace("##vso[", "## vso[") if "##" in line else line


def markdown(text: str) -> str:
    """Escape markup, and break what a forge would turn into a link, a mention or an emoji."""
    text = plain(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    text = re.sub(r"[\\`*_\[\]|~$#!]", r"\\\g<0>", text)
    return re.sub(r"@(?=\w)|:(?=[^\s\d])|www(?=\.)", r"\g<0>&#8203;", text)


def markdown_table(header: list[str], rows: list[list[str]]) -> str:
    """Return a table of cells that are already escaped."""
    lines = [header, ["---"] * len(header), *rows]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def cell(value: object) -> object:
    """Return a value that a spreadsheet will not run as a formula. Numbers stay numbers."""
    if not isinstance(value, str):
        return "" if value is None else value
    text = plain(value)
    return f"'{text}" if text.lstrip().startswith(tuple("=+-@＝＋－＠")) else text
