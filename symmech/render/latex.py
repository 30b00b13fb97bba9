"""Derivations as a LaTeX article, or as a fragment that needs amsmath, and TikZ for its figures."""

from __future__ import annotations

from collections.abc import Iterator

from symmech.core.derivation import Derivation
from symmech.core.document import Document
from symmech.notation.words import escaped
from symmech.render import tex
from symmech.render.handbook import Handbook, handbook
from symmech.render.options import Options
from symmech.render.pages import Heading, Picture, elements
from symmech.render.sentences import Run, wrapped

_PREAMBLE = r"""\usepackage{amsmath}
\usepackage{tikz}
\allowdisplaybreaks
\raggedbottom
\setlength{\parindent}{0pt}
\setlength{\mathindent}{1.5em}
\setlength{\jot}{5pt}
\setlength{\emergencystretch}{4em}"""
_ARTICLE = "\\documentclass[11pt,a4paper,fleqn]{article}", r"\usepackage[margin=25mm]{geometry}"
_LANDSCAPE = (
    "\\documentclass[10pt,a4paper,fleqn]{article}",
    r"\usepackage[landscape,margin=14mm,bottom=18mm,footskip=8mm]{geometry}",
)
#: A line's width in em, and a figure's in points. A fragment suits any standard class.
_ROOM, _FIGURE = 38.5, 430.0
_FRAGMENT_ROOM, _FRAGMENT_FIGURE = 30.5, 335.0
_TABLE_ROOM, _SKETCH = 57.0, 175.0


def render(document: Document, options: Options) -> str:
    if options.table:
        parts = list(_table(handbook(document), options))
    else:
        parts = []
        if document.title and len(document._entries) > 1:
            parts.append(rf"\begin{{center}}\LARGE {escaped(document.title)}\end{{center}}")
        for derivation in document._derivations:
            parts += _derivation(derivation, options)
    body = "\n".join(parts)
    if options.fragment:
        needs = "% Needs amsmath. Figures appear if tikz is loaded."
        return f"{needs}\n\\begingroup\\emergencystretch=4em\n{body}\n\\par\\endgroup\n"
    start, margins = _LANDSCAPE if options.table else _ARTICLE
    return tex.document(start, f"{margins}\n{_PREAMBLE}", body)


def _derivation(derivation: Derivation, options: Options) -> Iterator[str]:
    room, figure = (_FRAGMENT_ROOM, _FRAGMENT_FIGURE) if options.fragment else (_ROOM, _FIGURE)
    yield rf"\section*{{\raggedright {tex.heading(derivation.title)}}}"
    for element in elements(derivation, options, room, width=figure, limit=520):
        if isinstance(element, Heading):
            yield f"\n\\subsubsection*{{{tex.heading(element.words)}}}"
        elif isinstance(element, Picture) and options.fragment:
            yield _if_tikz(tex.element(element, room))
        else:
            yield tex.element(element, room)


def _if_tikz(source: str) -> str:
    return f"\\ifdefined\\tikzpicture\n{source}\n\\fi"


def _table(book: Handbook, options: Options) -> Iterator[str]:
    """Each row is a box of its own, so that the table runs over pages with no further package."""
    from symmech.render.figures.tikz import picture

    shares = [0.245, *(0.745 * share for share in book.columns.values())]

    def row(cells: list[str]) -> str:
        boxes = (
            f"\\parbox[c]{{{share:.3f}\\linewidth}}{{\\raggedright\\lineskiplimit=3pt\\lineskip=3pt\n{cell}}}"
            for share, cell in zip(shares, cells, strict=True)
        )
        return "\\par\\noindent" + "%\n".join(boxes) + r"\par\nobreak\smallskip\hrule\medskip"

    yield rf"\section*{{{tex.heading(book.title)}}}"
    yield r"\begingroup\small\hrule height 0.8pt\medskip"
    yield row([rf"\textbf{{{escaped(name)}}}" for name in ("Case", *book.columns)]) + r"\nobreak"
    for case in book.cases:
        first = [rf"\textbf{{{tex.line(part)}}}\par" for part in wrapped((Run(case.title),), 16)]
        if sketch := case.sketch(options, _SKETCH):
            first.append((_if_tikz if options.fragment else str)(picture(sketch) + r"\par"))
        first += [tex.line(line) + r"\par" for line in case.notes(18)]
        cells = [
            "\n".join(tex.fitted_line(line, share * _TABLE_ROOM + 1) + r"\par" for line in cell)
            for cell, share in zip(
                book.lines(case, _TABLE_ROOM), book.columns.values(), strict=True
            )
        ]
        yield row(["\n".join(first), *cells])
    yield r"\endgroup"
