"""A canvas as a TikZ picture that needs no library, with named styles for editing."""

from __future__ import annotations

import textwrap

from symmech.notation.words import escaped
from symmech.render.figures.marks import FILLS, PENS, Array, Canvas, Disc, Mark, Stroke, Text

_HEADS = {(False, True): "-latex", (True, False): "latex-", (True, True): "latex-latex"}
#: TikZ has its own "thin".
_NAMES = {"thin": "fine"}


def picture(canvas: Canvas) -> str:
    low, high = canvas.bounds
    marks = [mark.moved(-low) for mark in canvas.marks]
    pens = dict.fromkeys(m.pen for m in marks if m.pen and not isinstance(m, Text))
    font = rf"\normalfont\rmfamily\fontsize{{{canvas.font:g}}}{{{canvas.font + 2:g}}}\selectfont"
    options = ["x=1pt, y=1pt, line join=round"]
    if canvas.zoom < 1:
        options.append(f"scale={canvas.zoom:.3f}, transform shape")
    options += [f"every node/.style={{inner sep=0pt, font={font}}}", *map(_style, pens)]
    lines = ["\\begin{tikzpicture}[" + ",\n    ".join(options) + "]"]
    lines.append(rf"  \useasboundingbox (0,0) rectangle {_point(high - low)};")
    lines += ["  " + _mark(mark) for mark in marks]
    return "\n".join([*lines, r"\end{tikzpicture}"])


def _style(pen: str) -> str:
    ink = PENS[pen]
    dashes = " ".join(f"{('on', 'off')[k % 2]} {d:g}pt" for k, d in enumerate(ink.dashes))
    options = f"{ink.colour}, line width={ink.width:g}pt"
    if dashes:
        options += f", dash pattern={dashes}"
    return f"{_NAMES.get(pen, pen)}/.style={{{options}}}"


def _point(point: Array) -> str:
    return "({:g},{:g})".format(*(round(float(c), 2) + 0.0 for c in point))


def _mark(mark: Mark) -> str:
    if isinstance(mark, Text):
        colour = PENS[mark.pen].colour
        words = "".join(_part(part, maths) for part, maths in mark.parts)
        node = r"\node" if colour == "black" else rf"\node[{colour}]"
        return f"{node} at {_point(mark.centre)} {{{words}}};"
    options = [_NAMES.get(mark.pen, mark.pen)] if mark.pen else []
    options += [f"fill={FILLS[mark.fill].colour}"] if mark.fill else []
    if isinstance(mark, Disc):
        path = f"{_point(mark.centre)} circle ({mark.radius:g})"
    else:
        if mark.fill and len(mark.lines) > 1:
            options.append("even odd rule")
        options += [_HEADS[mark.heads]] if any(mark.heads) else []
        path = _path(mark)
    command = "\\draw" if mark.pen else "\\path"
    return textwrap.fill(
        f"{command}[{', '.join(options)}] {path};",
        96,
        subsequent_indent="    ",
        break_on_hyphens=False,
    )


def _path(stroke: Stroke) -> str:
    ending = " -- cycle" if stroke.closed else ""
    return " ".join(" -- ".join(map(_point, line)) + ending for line in stroke.lines)


def _part(part: str, maths: bool) -> str:
    if not maths:
        return escaped(part, keep_ends=True)
    return rf"$\displaystyle {part}$" if r"\frac" in part else f"${part}$"
