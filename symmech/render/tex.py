"""The LaTeX for each thing on a page, which articles and slides share."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from symmech.notation.metrics import width
from symmech.notation.words import escaped, stand_ins
from symmech.render.equations import GUTTER, Block, Row
from symmech.render.pages import Element, Paragraph, Picture
from symmech.render.sentences import FILL, Fragment, TextLine, line_width
from symmech.render.tables import Cell, Grid, row_height

_TALLEST_TABLE = 42.0  # em; a longer one is set in parts, between which a page may end
#: LuaTeX and XeTeX drop a character that the font lacks, so it is made to ask the font first.
_STAND_IN = r"""\ifPDFTeX
  \let\StandIn\DeclareUnicodeCharacter
\else
  \newcommand\StandIn[2]{\catcode"#1=\active
    \begingroup\lccode`\~="#1 \lowercase{\endgroup\protected\def~}%
    {\iffontchar\font"#1 \symbol{"#1}\else#2\fi}}
\fi"""


def document(start: str, preamble: str, body: str) -> str:
    """A whole source for any engine, told what to print for characters that its fonts lack."""
    lines = [start, r"\usepackage{iftex}", r"\ifPDFTeX"]
    lines += [r"  \usepackage[T1]{fontenc}", r"  \usepackage{lmodern}", r"\fi"]
    if lacking := stand_ins(body):
        lines.append(_STAND_IN)
        lines += [rf"\StandIn{{{ord(c):04X}}}{{{other}}}" for c, other in lacking.items()]
    return "\n".join([*lines, preamble, r"\begin{document}", body, r"\end{document}", ""])


def heading(words: str) -> str:
    """A word too long for a line may break."""
    return r"\allowbreak{}".join(map(_escaped_run, re.split(r"(?<=\S{24})(?=\S)", words.strip())))


def _escaped_run(words: str) -> str:
    return escaped(words, keep_ends=True)


def line(fragments: TextLine, display: bool = False) -> str:
    def maths(text: str) -> str:
        if text == FILL.text:
            return r"\null\quad\hfill "
        tall = display and any(name in text for name in (r"\frac", r"\int", r"\sum"))
        return rf"$\displaystyle {text}$" if tall else f"${text}$"

    return "".join(
        maths(part.text) if part.maths else _escaped_run(part.text) for part in fragments
    )


def fitted_line(fragments: TextLine, room: float) -> str:
    found = line(fragments, display=True)
    return _shrunk(found, room) if line_width(fragments) > room else found


def _shrunk(source: str, room: float) -> str:
    """The last resort, for what cannot be broken."""
    return rf"\resizebox{{{room:.1f}em}}{{!}}{{{source}}}"


def element(found: Element, room: float) -> str:
    if isinstance(found, Paragraph):
        wide = any(part.width > room / 3 for part in found.line if part.maths)
        words = "".join(
            _shrunk(line((part,)), room) if _unbreakable(part, room) else line((part,))
            for part in found.line
        )
        return rf"{{\raggedright {words}\par}}" if wide else words
    if isinstance(found, Block):
        return _block(found, room)
    if isinstance(found, Grid):
        return "\n".join(_tabular(part, room) for part in split_table(found, _TALLEST_TABLE))
    assert isinstance(found, Picture)
    from symmech.render.figures.tikz import picture  # noqa: PLC0415  (NumPy)

    caption = rf"\par\nopagebreak\smallskip{{\small {line(found.caption)}\par}}"
    return f"\\begin{{center}}\n{picture(found.canvas)}\n{caption}\n\\end{{center}}"


def _unbreakable(part: Fragment, room: float) -> bool:
    if not part.maths or part.width <= room:
        return False
    return any(name in part.text for name in (r"\left", r"\sqrt")) or not re.search(
        " [-+] ", part.text
    )


def _block(block: Block, room: float) -> str:
    pairs = max(len(row.cells) for row in block.rows) + block.column
    margin = max(width(row.cells[0][0]) for row in block.rows)
    rows = [_row(row, block.column, room + 0.8 - margin) for row in block.rows]
    ends = [
        r" \\*" if row.continues and k % 8 else r" \\" for k, row in enumerate(block.rows[1:], 1)
    ]
    body = "\n".join(f"  {row}{end}" for row, end in zip(rows, [*ends, ""], strict=True))
    if pairs == 1:
        return f"\\begin{{align*}}\n{body}\n\\end{{align*}}"
    return f"\\begin{{alignat*}}{{{pairs}}}\n{body}\n\\end{{alignat*}}"


def _row(row: Row, column: bool, room: float) -> str:
    cells = []
    for head, body in row.cells:
        fits = width(body) <= room
        shown = body if fits else _shrunk(rf"$\displaystyle {{}}{body}$", room)
        cells.append(f"{head} &{shown}".strip())
    found = r" &\qquad ".join(cells)
    if row.remark:
        words = line(row.remark)
        if line_width(row.remark) > room - GUTTER:
            words = _shrunk(words, room - GUTTER)
        only_maths = len(row.remark) == 1 and words.startswith("$")
        found += r" &\qquad& " if column else r" \qquad "
        found += words[1:-1] if only_maths else rf"\text{{{words}}}"
    return found


def split_table(grid: Grid, tallest: float) -> Iterator[Grid]:
    rows: list[Sequence[Cell]] = []
    for row in grid.rows:
        if rows and sum(map(row_height, [grid.header, *rows, row])) > tallest:
            yield Grid(grid.header, rows)
            rows = []
        rows.append(row)
    yield Grid(grid.header, rows)


def _tabular(grid: Grid, room: float) -> str:
    def cell(lines: Cell) -> str:
        parts = [line(part, display=True) for part in lines]
        if len(parts) > 1:
            return r"\begin{tabular}[c]{@{}l@{}}" + r" \\ ".join(parts) + r"\end{tabular}"
        return "".join(parts)

    def row(cells: Sequence[Cell]) -> str:
        opening = "  " if cells[0] else "  {}  "
        return opening + " & ".join(map(cell, cells)) + r" \\ \noalign{\smallskip}"

    rule = r"  \hline\noalign{\smallskip}"
    rows = [rule, row(grid.header), rule, *map(row, grid.rows), r"  \hline"]
    found = "\n".join([rf"\begin{{tabular}}{{{'l' * len(grid.header)}}}", *rows, r"\end{tabular}"])
    found = _shrunk(found, room) if grid.width > room + 1 else found
    return f"\\begin{{center}}\n{found}\n\\end{{center}}"
