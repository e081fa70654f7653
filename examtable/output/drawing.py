"""A few kinds of shape, which can be written as SVG or as PNG."""

import re
import unicodedata
from dataclasses import dataclass, field
from html import escape
from io import BytesIO
from typing import Literal, NamedTuple

INK = "#1f3a5f"
"""Navy, for titles and the main marks."""
QUIET = "#555555"
"""Gray, for labels."""
GRID = "#e3e8ef"
"""Pale gray, for grid lines."""
BAD = "#b3261e"
"""Red, for what breaks a hard rule."""
COSTLY = "#e08a00"
"""Orange, for what has a cost."""
CLEAR = "#4a7fb5"
"""Blue, for what has no problem."""
LETTER_WIDTH = 6.2
"""About how wide a letter of a label is."""
_HALO = 'stroke="#ffffff" stroke-width="2.5" paint-order="stroke"'
_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    color: str
    tip: str = ""
    round: bool = False


class Line(NamedTuple):
    ends: tuple[float, float, float, float]
    color: str
    width: float = 1
    tip: str = ""


class Text(NamedTuple):
    x: float
    y: float
    """The height of the text's middle."""
    text: str
    anchor: Literal["start", "middle", "end"] = "start"
    color: str = QUIET
    size: int = 11
    fallback: str = "?"
    """For a PNG, whose font has only Latin letters."""


@dataclass
class Drawing:
    title: str
    width: float
    height: float
    shapes: list[Box | Line | Text] = field(default_factory=list)

    def svg(self) -> str:
        size = (
            f'viewBox="0 0 {self.width:.0f} {self.height:.0f}" width="{self.width:.0f}" '
            f'height="{self.height:.0f}"'
        )
        shapes = "\n".join(map(_element, [Box(0, 0, self.width, self.height, "#ffffff"), *self.shapes]))
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} font-family="system-ui, sans-serif" role="img" '
            f'aria-label="{_safe(self.title)}">\n{shapes}\n</svg>'
        )

    def png(self) -> bytes:
        """At twice the size, so that it is sharp in print."""
        from PIL import Image, ImageDraw, ImageFont

        image = Image.new("RGB", (round(2 * self.width), round(2 * self.height)), "white")
        pen, sizes = ImageDraw.Draw(image), {each.size for each in self.shapes if isinstance(each, Text)}
        fonts = {size: ImageFont.load_default(2 * size) for size in sizes}
        for each in self.shapes:
            if isinstance(each, Box):
                corners = (
                    2 * each.x,
                    2 * each.y,
                    2 * each.x + max(0, 2 * each.width - 1),
                    2 * each.y + max(0, 2 * each.height - 1),
                )
                (pen.ellipse if each.round else pen.rectangle)(corners, each.color)
            elif isinstance(each, Line):
                pen.line([2 * end for end in each.ends], each.color, round(2 * each.width))
            else:
                bare = "".join(
                    c for c in unicodedata.normalize("NFKD", each.text) if not unicodedata.combining(c)
                )
                anchor = {"start": "lm", "middle": "mm", "end": "rm"}[each.anchor]
                shown = bare if bare.isascii() and bare.isprintable() else each.fallback
                pen.text(
                    (2 * each.x, 2 * each.y),
                    shown,
                    each.color,
                    fonts[each.size],
                    anchor,
                    stroke_width=2,
                    stroke_fill="white",
                )
        image.save(content := BytesIO(), "PNG", compress_level=3)
        return content.getvalue()


def _safe(text: str) -> str:
    return escape(_NOT_XML.sub("\N{REPLACEMENT CHARACTER}", text))


def _element(shape: Box | Line | Text) -> str:
    if isinstance(shape, Text):
        place = f'x="{shape.x:.1f}" y="{shape.y + 0.35 * shape.size:.1f}" text-anchor="{shape.anchor}"'
        return (
            f'<text {place} fill="{shape.color}" font-size="{shape.size}" {_HALO}>{_safe(shape.text)}</text>'
        )
    tip = f"<title>{_safe(shape.tip)}</title>" * bool(shape.tip)
    if isinstance(shape, Line):
        ends = 'x1="{:.1f}" y1="{:.1f}" x2="{:.1f}" y2="{:.1f}"'.format(*shape.ends)
        return f'<line {ends} stroke="{shape.color}" stroke-width="{shape.width:.1f}">{tip}</line>'
    place = 'x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}"'.format(*shape[:4])
    corner = f' rx="{shape.width / 2:.1f}"' * shape.round
    return f'<rect {place}{corner} fill="{shape.color}">{tip}</rect>'


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 2]}.."


def round_step(least: float) -> float:
    """The smallest round step (0.5, 1, 2, 5, 10, 20 and so on) that is at least `least`."""
    return next(
        each for power in range(-6, 12) for digit in (1, 2, 5) if (each := digit * 10.0**power) >= least
    )
