"""A canvas drawn by matplotlib, as a figure, an SVG or a PNG.

The caller's settings neither shape it nor are changed.
"""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib import rc_context, rcParamsDefault
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.mathtext import MathTextParser
from matplotlib.patches import Circle, PathPatch, Polygon
from matplotlib.path import Path

from symmech.algebra.precision import exclusive
from symmech.notation.words import TEXT, unescaped
from symmech.render.figures.marks import (
    FILLS,
    PENS,
    Array,
    Canvas,
    Disc,
    Stroke,
    Text,
    across,
    unit,
)

_PARSER = MathTextParser("path")
#: What matplotlib's own typesetter spells differently.
_SPELLING = {r"\frac": r"\dfrac", r"\le": r"\leq", r"\ge": r"\geq", r"\ne": r"\neq"}
#: A name's characters that would be taken for mathematics.
_LITERAL = {
    **{c: rf"\{c}" for c in "_#$%{} "},
    "\\": r"\backslash ", "-": "\N{HYPHEN}", "^": "ˆ", "~": "˜", "'": "’",
}  # fmt: skip
_SETTINGS = {key: rcParamsDefault[key] for key in rcParamsDefault if key != "backend"}
_SETTINGS |= {"svg.fonttype": "path", "svg.hashsalt": "symmech"}
del _SETTINGS["interactive"]


@contextmanager
def _own_settings() -> Iterator[None]:
    with rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph")  # a letter that the font lacks
        yield


class Picture(Figure):
    """Shows itself in Jupyter whether or not pyplot has been set up."""

    @exclusive
    def draw(self, renderer: Any) -> None:
        with _own_settings():  # matplotlib typesets the labels only now
            super().draw(renderer)

    @exclusive
    def _repr_png_(self) -> bytes:
        return _saved(self, "png", dpi=130)


@_own_settings()
def draw(canvas: Canvas, scale: float = 1.0, into: Any = None) -> Any:
    """On a new figure, or on the empty one that is given."""
    (low, high), zoom = canvas.bounds, canvas.zoom * scale
    figure = Picture() if into is None else into
    figure.set_size_inches((high - low) * zoom / 72)
    axes = figure.add_axes((0, 0, 1, 1), xlim=(low[0], high[0]), ylim=(low[1], high[1]))
    axes.set_axis_off()
    for mark in canvas.marks:
        if isinstance(mark, Text):
            _text(axes, mark, canvas.font * zoom)
        elif isinstance(mark, Disc):
            axes.add_artist(Circle(mark.centre, mark.radius, **_paint(mark, zoom)))
        else:
            _stroke(axes, mark, zoom)
    return figure


def png(canvas: Canvas, dpi: int = 250) -> bytes:
    return _saved(draw(canvas), "png", dpi=dpi)


def svg(canvas: Canvas, prefix: str = "") -> str:
    """The `svg` element alone. `prefix` keeps its ids apart from others' on the same page."""
    blank = dict.fromkeys(("Creator", "Date", "Format", "Type"))
    found = _saved(draw(canvas, 1.15), "svg", metadata=blank).decode()
    found = re.sub(r"<!--.*?-->|<style.*?</style>", "", found[found.index("<svg") :], flags=re.S)
    found = re.sub(r'(\bid="|href="#|url\(#)', rf"\g<1>{prefix}", found)
    found = re.sub(r"(\.\d\d)\d+(?= +[-\d\"LMQCz])", r"\1", re.sub(r"\s+", " ", found))
    return found.replace("<svg ", '<svg stroke-linejoin="round" ', 1).replace("> <", "><").strip()


@_own_settings()
def _saved(figure: Any, format: str, **options: Any) -> bytes:
    buffer = io.BytesIO()
    figure.savefig(buffer, format=format, facecolor="white", **options)
    return buffer.getvalue()


def _paint(mark: Stroke | Disc, zoom: float) -> dict[str, Any]:
    ink = PENS[mark.pen] if mark.pen else None
    dashes = (0, [d / ink.width for d in ink.dashes]) if ink and ink.dashes else "solid"
    return {
        "edgecolor": ink.rgb if ink else "none",
        "facecolor": FILLS[mark.fill].rgb if mark.fill else "none",
        "linewidth": ink.width * zoom if ink else 0,
        "linestyle": dashes,
        "joinstyle": "round",
        "clip_on": False,
        "snap": False,
    }


def _stroke(axes: Any, stroke: Stroke, zoom: float) -> None:
    lines = [np.array(points) for points in stroke.lines]
    for end, before in ((0, 1), (-1, -2)):
        if stroke.heads[end] and stroke.pen and len(lines[0]) > 1:
            ink, tip = PENS[stroke.pen], lines[0][end].copy()
            back = unit(lines[0][before] - tip) * (3.2 + 3.2 * ink.width)
            corners = [tip, tip + back + 0.33 * across(back), tip + back - 0.33 * across(back)]
            axes.add_artist(Polygon(corners, color=ink.rgb, linewidth=0, clip_on=False))
            lines[0][end] = tip + 0.8 * back
    if stroke.closed:  # a hole must run the other way round
        lines = [p if (_area(p) > 0) == (k == 0) else p[::-1] for k, p in enumerate(lines)]
        lines = [np.vstack([points, points[0]]) for points in lines]
    path = Path.make_compound_path(*(Path(points, closed=stroke.closed) for points in lines))
    axes.add_artist(PathPatch(path, **_paint(stroke, zoom)))


def _area(loop: Array) -> float:
    return float(loop[:, 0] @ np.roll(loop[:, 1], -1) - loop[:, 1] @ np.roll(loop[:, 0], -1))


def _text(axes: Any, text: Text, size: float) -> None:
    font = FontProperties(family="STIXGeneral", size=size, math_fontfamily="cm")
    words = "".join(_part(part, maths) for part, maths in text.parts)
    typeset = any(maths for _, maths in text.parts)
    try:
        if typeset:
            _PARSER.parse(words, 72, font)
    except ValueError:
        typeset = False
    axes.text(
        *text.centre,
        words if typeset else "".join(unescaped(part) for part, _ in text.parts),
        color=PENS[text.pen].rgb,
        fontproperties=font,
        ha="center",
        va="center",
        parse_math=typeset,
        usetex=False,
    )


def _part(part: str, maths: bool) -> str:
    if not maths:
        return part.replace("$", r"\$")
    part = TEXT.sub(lambda found: _name(unescaped(found[1])), part)
    part = re.sub(r"\\[a-z]+", lambda found: _SPELLING.get(found[0], found[0]), part)
    return "$" + part.replace("{\\cdot}", r"\!\cdot\!") + "$"


def _name(words: str) -> str:
    """In the text font, since TeX's own has a dot where the underscore should be."""
    return r"\mathregular{" + "".join(f"{{{_LITERAL.get(c, c)}}}" for c in words) + "}"
