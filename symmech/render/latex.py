"""Derivations as a LaTeX article, or as a fragment that needs amsmath, and TikZ for its figures."""

from __future__ import annotations

from collections.abc import Iterator

from symmech.core.contents import Contents
from symmech.core.worked import WorkedSolution
from symmech.notation.words import escaped
from symmech.render import tex
from symmech.render.handbook import Handbook, handbook
from symmech.render.options import Options
from symmech.render.pages import Heading, Picture, elements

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
    "\\usepackage[landscape,margin=12mm,bottom=15mm,footskip=7mm]{geometry}\n"
    "\\usepackage{longtable}",
)
#: A line's width in em, and a figure's in points. A fragment suits any standard class.
_ROOM, _FIGURE = 38.5, 430.0
_FRAGMENT_ROOM, _FRAGMENT_FIGURE = 30.5, 335.0
_TABLE_ROOM, _SKETCH = 56.0, 175.0
_MOST_LINES = 14


def render(document: Contents, options: Options) -> str:
    if options.table:
        parts = list(_table(handbook(document), options))
    else:
        parts = []
        if document.title and len(document.entries) > 1:
            parts.append(rf"\begin{{center}}\LARGE {escaped(document.title)}\end{{center}}")
        for derivation in document.derivations:
            parts += _derivation(derivation, options)
    body = "\n".join(parts)
    if options.fragment:
        packages = "amsmath and longtable, and a landscape page" if options.table else "amsmath"
        if r"\resizebox" in body:
            packages += ", and graphicx"
        needs = f"% Needs {packages}. Figures appear if tikz is loaded."
        return f"{needs}\n\\begingroup\\emergencystretch=4em\n{body}\n\\par\\endgroup\n"
    start, margins = _LANDSCAPE if options.table else _ARTICLE
    return tex.document(start, f"{margins}\n{_PREAMBLE}", body)


def _derivation(derivation: WorkedSolution, options: Options) -> Iterator[str]:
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
    """Cells are boxes of fixed width, so that one run of LaTeX is enough."""
    from symmech.render.figures.tikz import picture  # noqa: PLC0415  (NumPy)

    def row(cells: list[str]) -> str:
        shares = (0.24, *(0.69 * share for share in book.columns.values()))
        boxes = (
            f"\\parbox[c]{{{share:.3f}\\linewidth}}{{\\raggedright\\lineskiplimit=4pt\\lineskip=4pt"
            f"\n\\smallskip {cell}\\smallskip}}"
            for share, cell in zip(shares, cells, strict=True)
        )
        return "\\makebox[\\linewidth][s]{" + "\\hfill\n".join(boxes) + r"} \\ \hline"

    yield rf"\section*{{{tex.heading(book.title)}}}"
    yield r"\begingroup\small\begin{longtable}{@{}l@{}}\hline"
    yield row([rf"\textbf{{\strut {escaped(name)}}}\par" for name in ("Case", *book.columns)])
    yield r"\endhead"
    for case in book.cases:
        first = [rf"\textbf{{{tex.heading(case.title)}}}\par"]
        if sketch := case.sketch(options, _SKETCH):
            first.append((_if_tikz if options.fragment else str)(picture(sketch) + r"\par"))
        first += [tex.fitted_line(line, 19) + r"\par" for line in case.notes(18)]
        columns = zip(book.lines(case, _TABLE_ROOM), book.columns.values(), strict=True)
        cells = [
            [tex.fitted_line(line, share * _TABLE_ROOM) + r"\par" for line in cell]
            for cell, share in columns
        ]
        # A row cannot run over a page, so a tall one is cut into several.
        for start in range(0, max(map(len, cells)) or 1, _MOST_LINES):
            parts = ("\n".join(cell[start : start + _MOST_LINES]) for cell in cells)
            yield row(["" if start else "\n".join(first), *parts])
    yield r"\end{longtable}\endgroup"
