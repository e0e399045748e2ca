"""Hardness on one scale, closely enough to tell the harder of two parts."""

from bisect import bisect
from typing import Any

from kincheck.design.numbers import split_number
from kincheck.design.units import RATIO, convert
from kincheck.problems import quoted

# Rockwell to Vickers for steels, after the usual conversion tables. The B scale is unconfirmed.
_ROCKWELL = {
    "HRC": ((20, 238), (30, 302), (40, 392), (50, 513), (55, 595), (60, 697), (65, 832), (68, 940)),
    "HRB": ((60, 107), (70, 125), (80, 150), (90, 185), (100, 240)),
}
_NEAR_VICKERS = ("HV", "HB", "HBW", "HK")
_TOP_OF_ROCKWELL_C = 72


def read_hardness(value: Any) -> float:
    """Return Vickers hardness. A bare number is Rockwell C up to 72, and Vickers above."""
    if isinstance(value, str):
        text = value.strip().upper().replace("HRC", "RC").replace("RC", "HRC")
        leading = next((s for s in (*_ROCKWELL, *_NEAR_VICKERS) if text.startswith(s)), "")
        number, scale, _ = split_number(text.removeprefix(leading))
        scale = scale or leading
    else:
        number, scale = convert(value, RATIO), ""
    scale = scale or ("HRC" if number <= _TOP_OF_ROCKWELL_C else "HV")
    if scale in _NEAR_VICKERS and 0.1 <= number <= 15000:
        return number
    if scale not in _ROCKWELL or not 0 < number <= (_TOP_OF_ROCKWELL_C if scale == "HRC" else 120):
        raise ValueError(f"expected a hardness in HRC, HRB, HV, HB or HK, not {quoted(value)}")
    table = _ROCKWELL[scale]
    upper = min(max(bisect(table, (number, 0)), 1), len(table) - 1)
    (x0, y0), (x1, y1) = table[upper - 1], table[upper]
    return max(y0 + (y1 - y0) * (number - x0) / (x1 - x0), 1.0)
