"""A small SVG drawing surface. All styling is inline, so a figure also stands alone as a file."""

import math
from collections.abc import Iterable
from html import escape
from typing import NamedTuple

from kincheck.output.escaping import plain

INK, GREY, PALE, METAL = "#1c2330", "#667085", "#d5d9e0", "#e4e7ec"
BLUE, RED, AMBER, GREEN = "#1f5fa8", "#b42318", "#a15c00", "#1a7040"
TINTS = {"pass": "#dcf2e3", "warning": "#fdeec4", "error": "#fad7d2", "invalid": METAL}
WIDTH = 440
DASHED, DOTTED = "6 4", "1.5 3"

XY = tuple[float, float]


class Figure(NamedTuple):
    title: str
    svg: str
    caption: str


class Scale(NamedTuple):
    """A linear map from values to pixels."""

    low: float
    high: float
    start: float
    end: float

    def __call__(self, value: float) -> float:
        return self.start + (value - self.low) / (self.high - self.low) * (self.end - self.start)

    def clipped(self, value: float) -> float:
        return self(min(max(value, self.low), self.high))

    def ticks(self, about: int = 6) -> list[float]:
        step = round_number((self.high - self.low) / about)
        return [
            step * n for n in range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        ]


def round_number(least: float) -> float:
    """Return the first of 1, 2, 5, 10, … times a power of ten that reaches `least`."""
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10) if factor * power >= least)


def cut(text: str, length: int) -> str:
    return text if len(text) <= length else text[: length - 1] + "…"


class Canvas:
    def __init__(self, height: float, width: float = WIDTH) -> None:
        self.width, self.height = width, height
        self._parts: list[str] = []

    def _add(self, tag: str, content: str = "", **attributes: float | str) -> None:
        shown = {k: escape(v) if isinstance(v, str) else f"{v:.1f}" for k, v in attributes.items()}
        pairs = " ".join(f'{key.replace("_", "-")}="{text}"' for key, text in shown.items() if text)
        self._parts.append(f"<{tag} {pairs}>{content}</{tag}>" if content else f"<{tag} {pairs}/>")

    def path(
        self,
        points: Iterable[XY],
        stroke: str = INK,
        width: float = 1,
        dash: str = "",
        fill: str = "none",
    ) -> None:
        """Draw a line through `points`; with a fill, a closed shape."""
        joined = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        self._add(
            "polyline" if fill == "none" else "polygon",
            points=joined,
            stroke=stroke,
            stroke_width=width,
            stroke_dasharray=dash,
            fill=fill,
            stroke_linejoin="round",
        )

    def box(self, one: XY, other: XY, fill: str, stroke: str = "none", dash: str = "") -> None:
        self.path([one, (other[0], one[1]), other, (one[0], other[1])], stroke, 1, dash, fill)

    def ellipse(
        self, centre: XY, radii: XY, fill: str = "none", stroke: str = INK, dash: str = ""
    ) -> None:
        self._add(
            "ellipse",
            cx=centre[0],
            cy=centre[1],
            rx=radii[0],
            ry=radii[1],
            fill=fill,
            stroke=stroke,
            stroke_dasharray=dash,
        )

    def dot(self, centre: XY, radius: float, fill: str = INK, stroke: str = "none") -> None:
        self.ellipse(centre, (radius, radius), fill, stroke)

    def text(
        self,
        at: XY,
        text: str,
        anchor: str = "start",
        fill: str = INK,
        size: float = 11,
        bold: bool = False,
    ) -> None:
        """Write text centred on its height, with a white rim that keeps it legible over lines."""
        self._add(
            "text",
            escape(plain(text)) or " ",
            x=at[0],
            y=at[1] + 0.35 * size,
            text_anchor=anchor,
            fill=fill,
            font_size=size,
            font_weight="bold" * bold,
            stroke="#fff",
            stroke_width=2.5,
            paint_order="stroke",
            stroke_linejoin="round",
        )

    def arrow(self, tail: XY, head: XY, stroke: str = INK, width: float = 1.5) -> None:
        angle = math.atan2(head[1] - tail[1], head[0] - tail[0])
        barbs = [
            (head[0] - 7 * math.cos(angle + t), head[1] - 7 * math.sin(angle + t))
            for t in (-0.4, 0.4)
        ]
        self.path([tail, head], stroke, width)
        self.path([head, *barbs], stroke, fill=stroke)

    def x_axis(self, scale: Scale, top: float, bottom: float, title: str) -> None:
        for tick in scale.ticks():
            self.path([(scale(tick), top), (scale(tick), bottom)], PALE)
            self.text((scale(tick), bottom + 10), f"{tick + 0:.6g}", "middle", GREY)
        self.text(((scale.start + scale.end) / 2, bottom + 26), title, "middle", GREY)

    def y_axis(self, scale: Scale, left: float, right: float, title: str) -> None:
        for tick in scale.ticks():
            self.path([(left, scale(tick)), (right, scale(tick))], PALE if tick else GREY)
            self.text((left - 6, scale(tick)), f"{tick + 0:.6g}", "end", GREY)
        self.text((left, scale.end - 12), title, fill=GREY)

    def scale_bar(self, at: XY, pixels_per_mm: float) -> None:
        length = round_number(35 / pixels_per_mm)
        (x, y), end = at, at[0] + length * pixels_per_mm
        self.path([(x, y - 3), (x, y), (end, y), (end, y - 3)])
        self.text((end + 5, y - 2), f"{length:g} mm", fill=GREY)

    def svg(self, title: str) -> str:
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {self.width:g} {self.height:g}" '
            f'role="img" font-family="system-ui, sans-serif"><title>{escape(plain(title))}</title>'
            f'<rect width="100%" height="100%" fill="#fff"/>{"".join(self._parts)}</svg>'
        )

    def figure(self, title: str, caption: str) -> Figure:
        return Figure(title, self.svg(title), caption)
