"""Derivations as beamer slides: a step or two a frame, and a long step over several."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import replace

from symmech.core.contents import Contents
from symmech.notation.words import printable
from symmech.render import tex
from symmech.render.equations import Block, Row
from symmech.render.options import Options
from symmech.render.pages import Element, Heading, Paragraph, Picture, elements
from symmech.render.sentences import line_height, wrapped
from symmech.render.tables import Grid, row_height

_START = r"\documentclass[10pt,aspectratio=169,t,fleqn]{beamer}"
_PREAMBLE = r"""\usepackage{tikz}
\usefonttheme[onlymath]{serif}
\setbeamertemplate{navigation symbols}{}
\setbeamertemplate{footline}{\hfill\insertframenumber\hspace{1em}\vskip5pt}
\setbeamerfont{frametitle}{size=\large}
\setlength{\mathindent}{1.5em}
\setlength{\jot}{4pt}
\apptocmd\normalsize{\abovedisplayskip=5pt\belowdisplayskip=5pt}{}{}
\newcommand{\step}[1]{\par\medskip\structure{\textbf{#1}}\par\smallskip}"""
#: In em, which is 10 points.
_LINE, _ROOM = 39.7, 37.0  # of words, and of equations
_SURE, _HEIGHT = 20.6, 22.6
_JOT, _AROUND = 0.45, 1.4  # between rows, and above and below a display together
_MOST_STEPS = 2


def render(document: Contents, options: Options) -> str:
    frames = []
    if document.title and len(document.entries) > 1:
        frames.append(_title_frame(document.title))
    for derivation in document.derivations:
        frames.append(_title_frame(derivation.title))
        title = tex.heading(textwrap.shorten(printable(derivation.title), 64, placeholder=" ..."))
        found = elements(derivation, options, _ROOM, 2, width=385, height=165, limit=160, strip=42)
        frames += [_frame(title, contents) for contents in _frames(found)]
    return tex.document(_START, _PREAMBLE, "\n\n".join(frames))


def _title_frame(title: str) -> str:
    size = r"\LARGE" if len(title) < 200 else r"\small"
    words = rf"\centering{size}\structure{{{tex.heading(title)}}}\par"
    return f"\\begin{{frame}}[c,plain]\n{words}\n\\end{{frame}}"


def _frame(title: str, contents: list[Element]) -> str:
    def written(found: list[Element]) -> Iterator[str]:
        for element in found:
            if isinstance(element, Heading):
                yield rf"\step{{{tex.heading(element.words)}}}"
            else:
                yield tex.element(element, _ROOM)

    room = _beside(contents) if _height(*contents) > _HEIGHT else None
    # Heights are estimates, so beamer may shrink a frame that is nearly full.
    full = not room and _height(*contents) > _SURE
    lines = [r"\begin{frame}[shrink]" if full else r"\begin{frame}", rf"\frametitle{{{title}}}"]
    if room:
        lines += [r"\begin{columns}[T,onlytextwidth]", rf"\column{{{room:.1f}em}}"]
        lines += [*written(contents[:-1]), rf"\column{{{_LINE - room - 1:.1f}em}}"]
        lines += [*written(contents[-1:]), r"\end{columns}"]
    else:
        lines += written(contents)
    return "\n".join([*lines, r"\end{frame}"])


def _beside(contents: list[Element]) -> float | None:
    """The width left for the words, if the last element is a picture that can stand beside them."""
    *words, picture = contents
    if not isinstance(picture, Picture) or any(isinstance(e, (Picture, Grid)) for e in words):
        return None
    room = _LINE - max(float(picture.canvas.size[0]) / 10 + 1.5, 14)
    widths = [element.width + 2.5 for element in words if isinstance(element, Block)]
    widths += [
        part.width for e in words if isinstance(e, Paragraph) for part in e.line if part.maths
    ]
    if room < max([17, *widths]):
        return None
    heights = _height(*words, line=room), _height(picture, line=_LINE - room - 1)
    return room if max(heights) <= _SURE else None


def _frames(found: Iterable[Element]) -> Iterator[list[Element]]:
    steps: list[list[Element]] = []
    for element in found:
        if isinstance(element, Heading):
            steps.append([])
        steps[-1].append(element)
    frame: list[Element] = []
    for step in steps:
        words = [element for element in step if not isinstance(element, Picture)]
        crowded = sum(isinstance(element, Heading) for element in frame) >= _MOST_STEPS
        if frame and (crowded or _height(*frame, *words) > _HEIGHT):
            yield frame
            frame = []
        assert isinstance(step[0], Heading)
        again = Heading(f"{step[0].words} (continued)")
        for element in step:
            for piece in _pieces(element, _HEIGHT - _height(*frame), _HEIGHT - _height(again)):
                fits = _height(*frame, piece) <= _HEIGHT or _beside([*frame, piece])
                if frame and not isinstance(frame[-1], Heading) and not fits:
                    yield frame
                    frame = [] if isinstance(piece, Picture) else [again]
                frame.append(piece)
    yield frame


def _pieces(element: Element, left: float, whole: float) -> Iterator[Element]:
    """Parts of which the first fits what is left of this frame, and each other a whole frame."""
    if isinstance(element, Grid) and _height(element) > left:
        yield from tex.split_table(element, (left if left > whole / 2 else whole) - 3.1)
    elif isinstance(element, Block):
        rows: list[Row] = []
        for equation in _equations(element, whole):
            if _height(Block((*rows, *equation))) > left:
                yield from [replace(element, rows=tuple(rows))] if rows else []
                rows, left = [], whole
            rows += equation
        yield replace(element, rows=tuple(rows))
    else:
        yield element


def _equations(block: Block, whole: float) -> list[list[Row]]:
    """The rows that should stay together: each equation's, if a frame can hold them."""
    groups: list[list[Row]] = []
    for row in block.rows:
        if not row.continues:
            groups.append([])
        groups[-1].append(row)
    return [
        part
        for group in groups
        for part in (
            [group] if _height(Block(tuple(group))) < 0.6 * whole else ([r] for r in group)
        )
    ]


def _height(*found: Element, line: float = _LINE) -> float:
    def one(element: Element) -> float:
        if isinstance(element, Heading):
            return 0.9 + 1.2 * (1 + int(0.57 * len(element.words) / line))
        if isinstance(element, Paragraph):
            return sum(map(line_height, wrapped(element.line, line - 1)))
        if isinstance(element, Block):
            return _AROUND + sum(row.height + _JOT for row in element.rows)
        if isinstance(element, Grid):
            return 2.6 + sum(map(row_height, [element.header, *element.rows]))
        caption = 1.1 * len(wrapped(element.caption, line))
        return 2.1 + caption + float(element.canvas.size[1]) / 10

    return sum(map(one, found))
