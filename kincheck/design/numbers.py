"""Numbers as people type them: decimal commas, thousands, fractions and typographic signs."""

import re
import unicodedata

from kincheck.problems import quoted

MAX_LENGTH = 80

_TYPOGRAPHY = str.maketrans(
    {**dict.fromkeys("−–—‐‑", "-"), "⁄": "/", "”": '"', "“": '"', "″": '"', "’": "'", "º": "°"}
    | {"˚": "°", "\u200b": "", "\ufeff": ""}
    | {sign: " " + unicodedata.normalize("NFKC", sign).replace("⁄", "/") for sign in "¼½¾⅛⅜⅝⅞"}
)
_FRACTION = re.compile(r"(?:([0-9]+)[ -]+)?([0-9]+) ?/ ?([0-9]+)(?![0-9.,])")
_DECIMAL = re.compile(r"([.,]?[0-9](?:[0-9.,]|[ '](?=[0-9]{3}(?![0-9/])))*)([eE][+-]?[0-9]+)?")


def split_number(text: str) -> tuple[float, str, bool]:
    """Return the leading number of `text`, the rest, and whether the number was a fraction.

    Raises ValueError where there is no number, or where it could be read in two ways.
    """
    if len(text) > MAX_LENGTH:
        raise ValueError(f"{quoted(text)} is too long for a number")
    rest = " ".join(text.translate(_TYPOGRAPHY).split())
    sign = -1.0 if rest.startswith("-") else 1.0
    if rest.startswith(("-", "+")):
        rest = rest[1:].lstrip()
    if match := _FRACTION.match(rest):
        whole, above, below = (int(part or 0) for part in match.groups())
        if below == 0:
            raise ValueError(f"{quoted(text)} divides by zero")
        return sign * (whole + above / below), rest[match.end() :].strip(), True
    if match := _DECIMAL.match(rest):
        value = float(_plain_digits(match[1], text) + (match[2] or ""))
        return sign * value, rest[match.end() :].strip(), False
    raise ValueError(f"{quoted(text)} is not a number")


def _plain_digits(digits: str, text: str) -> str:
    """Return `digits` with a point for the decimal mark and nothing between thousands."""
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", digits):
        raise ValueError(
            f"{quoted(text)} is ambiguous: the comma may mark thousands or decimals; "
            f"write {digits.replace(',', '')} or {digits.replace(',', '.')}"
        )
    if re.fullmatch(r"[0-9]*[.,]?[0-9]*", digits):
        return digits.replace(",", ".")
    grouped = re.fullmatch(
        r"([1-9][0-9]{0,2}([., '])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]*))?", digits
    )
    if not grouped:
        raise ValueError(f"{quoted(text)} is not a number: check its points and commas")
    return f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}"
