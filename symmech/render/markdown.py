"""Derivations as Markdown whose mathematics both GitHub and Jupyter show.

GitHub reads backslash escapes and emphasis before it sees the mathematics, so none is left in.
"""

from __future__ import annotations

import base64
import re
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING
from urllib.parse import quote

from symmech.core.contents import Contents
from symmech.notation.words import TEXT, inert, printable, unescaped
from symmech.render.equations import Block, Row
from symmech.render.handbook import Handbook, handbook
from symmech.render.options import Options
from symmech.render.pages import Element, Heading, Paragraph, Picture, elements
from symmech.render.sentences import TextLine
from symmech.render.tables import Cell

if TYPE_CHECKING:
    from symmech.render.figures.marks import Canvas

_ROOM = 40.0


def render(document: Contents, options: Options) -> str:
    if not (options.folder or options.embed):
        options = Options(options.detail, figures=False, table=options.table)
    if options.table:
        return "\n".join(_handbook(handbook(document), options)) + "\n"
    parts = [f"# {_escaped(document.title)}"] if document.title else []
    for derivation in document.derivations:
        parts.append(f"## {_escaped(derivation.title).strip()}")
        parts += [_element(found, options) for found in elements(derivation, options, _ROOM)]
    return "\n\n".join(parts) + "\n"


def _element(found: Element, options: Options) -> str:
    if isinstance(found, Heading):
        return f"### {_escaped(found.words)}"
    if isinstance(found, Paragraph):
        return _line(found.line).strip()
    if isinstance(found, Block):
        rows = " \\cr\n".join(_row(row, found.column) for row in found.rows)
        return f"$$\n\\begin{{aligned}}\n{rows}\n\\end{{aligned}}\n$$"
    if isinstance(found, Picture):
        return f"{_image(found.name, found.canvas, options)}\n\n{_line(found.caption)}"
    return "\n".join(_table([list(map(_cell, row)) for row in (found.header, *found.rows)]))


def _escaped(words: str) -> str:
    return re.sub(
        r"[\\`*_\[\]<>&$#|~]",
        lambda found: f"&#{ord(found[0])};".replace("&#36;", "<span>&#36;</span>"),
        printable(words),
    )


def _maths(latex: str) -> str:
    latex = TEXT.sub(lambda found: rf"\text{{{inert(unescaped(found[1]))}}}", latex)
    latex = latex.replace(r"\,", r"\thinspace ").replace(r"\%", r"\text{％}")
    latex = latex.replace(r" \\ ", r" \cr ").replace("|", r"\vert ")
    latex = latex.replace(r"\operatorname", r"\mathrm")  # which GitHub refuses
    return re.sub(r"(?<!\w)_", " _ ", latex).strip()


def _line(fragments: TextLine, display: bool = False) -> str:
    opening = "$\\displaystyle " if display else "$"
    found = "".join(
        f"{opening}{_maths(part.text)}$" if part.maths else _escaped(part.text)
        for part in fragments
    )
    return found.replace("$$", "$ $")


def _row(row: Row, column: bool) -> str:
    found = r" &\quad ".join(f"{_maths(head)} &{_maths(body)}".strip() for head, body in row.cells)
    if row.remark:
        found += r" &\quad& " if column else r" \qquad "
        found += "".join(
            _maths(part.text) if part.maths else rf"\text{{{inert(part.text)}}}"
            for part in row.remark
        )
    return found


def _cell(lines: Cell) -> str:
    return " <br> ".join(_line(line, display=True) for line in lines)


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    for row in (rows[0], ["---"] * len(rows[0]), *rows[1:]):
        yield f"| {' | '.join(row)} |"


def _image(name: str, canvas: Canvas, options: Options) -> str:
    from symmech.render.figures import pyplot  # noqa: PLC0415  (matplotlib)

    if options.embed:
        data = base64.b64encode(pyplot.png(canvas, dpi=110)).decode()
        return f"![{_escaped(name)}](data:image/png;base64,{data})"
    file = f"{len(options.files) + 1}-{re.sub(r'[^A-Za-z0-9]+', '-', name)}.svg"
    options.files[file] = pyplot.svg(canvas)
    return f"![{_escaped(name)}]({quote(f'{options.folder}/{file}')})"


def _handbook(book: Handbook, options: Options) -> Iterator[str]:
    rows = [["Case", *map(_escaped, book.columns)]]
    for case in book.cases:
        first = [f"**{_escaped(case.title).strip()}**"]
        if sketch := case.sketch(options, 175):
            first.append(_image("problem", sketch, options))
        first += map(_line, case.notes(18))
        rows.append([" <br> ".join(first), *map(_cell, book.lines(case, 54))])
    yield f"## {_escaped(book.title)}\n"
    yield from _table(rows)
