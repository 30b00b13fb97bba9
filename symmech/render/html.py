"""Derivations as one web page: MathML and inline SVG, with no script and nothing to fetch."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from html import escape
from itertools import count
from typing import TYPE_CHECKING

from symmech.core.contents import Contents
from symmech.notation.mathml import mathml
from symmech.notation.words import printable
from symmech.render.equations import Block
from symmech.render.handbook import Handbook, handbook
from symmech.render.options import Options
from symmech.render.pages import Element, Heading, Paragraph, Picture, elements
from symmech.render.sentences import FILL, TextLine
from symmech.render.tables import Cell

if TYPE_CHECKING:
    from symmech.render.figures.marks import Canvas

_ROOM, _TABLE_ROOM = 38.0, 52.0
_STYLE = """
body { font: 17px/1.5 "Latin Modern Roman", Cambria, "STIX Two Text", Georgia, serif;
  color: #111; background: #fff; max-width: 44em; margin: 2em auto; padding: 0 1em;
  overflow-wrap: anywhere; }
body.wide { max-width: 78em; font-size: 15px; }
h1, h2, h3 { line-height: 1.25; break-after: avoid; }
h1 { font-size: 1.6em; margin-top: 1.4em; }
h2 { font-size: 1.05em; margin: 1.5em 0 0.3em; }
p { margin: 0.3em 0; }
math { font-family: "Latin Modern Math", "STIX Two Math", "Cambria Math", math; }
p > .long { display: inline-block; max-width: 100%; overflow: auto hidden; vertical-align: bottom; }
.scroll { overflow: auto hidden; margin: 0.6em 0; padding: 0.15em 0; }
.equations { border-spacing: 0; margin-left: 1.5em; }
.equations td { padding: 0.25em 0; white-space: nowrap; vertical-align: baseline; }
.equations .left { text-align: right; }
.equations td + .left, .equations .remark { padding-left: 2em; }
.remark { color: #444; }
.ruled { border-collapse: collapse; margin: auto; border-block: 1.5px solid; }
.ruled th, .ruled td { padding: 0.3em 0.6em; text-align: left; white-space: nowrap; }
.ruled th, .wide .ruled td { border-bottom: 1px solid; }
.ruled div { margin: 0.3em 0; display: flex; align-items: baseline; white-space: pre; }
.wide .ruled div { margin: 0.6em 0; }
.fill { flex: 1 0 1em; }
.ruled b { display: block; max-width: 16em; white-space: normal; }
figure { margin: 1.2em 0; text-align: center; break-inside: avoid; }
figure svg { max-width: 100%; height: auto; }
figcaption { font-size: 0.9em; color: #444; }
@media (max-width: 30em) { body { font-size: 15px; } .equations { margin-left: 0; } }
"""


def render(document: Contents, options: Options) -> str:
    numbers = count(1)
    if options.table:
        book = handbook(document)
        title, parts = book.title, list(_handbook(book, options, numbers))
    else:
        title, parts = document.title or document.derivations[0].title, []
        if document.title:
            parts.append(f"<header><h1>{_words(title)}</h1></header>")
        for derivation in document.derivations:
            parts += ["<article>", f"<h1>{_words(derivation.title)}</h1>"]
            parts += [_element(found, numbers) for found in elements(derivation, options, _ROOM)]
            parts.append("</article>")
    head = [
        "<!DOCTYPE html>",
        '<html lang="en">',
        "<head>",
        '<meta charset="utf-8"/>',
        '<meta name="viewport" content="width=device-width, initial-scale=1"/>',
        f"<title>{_words(title)}</title>",
        f"<style>{_STYLE}</style>",
        "</head>",
        '<body class="wide">' if options.table else "<body>",
    ]
    return "\n".join([*head, *parts, "</body>", "</html>", ""])


def _words(words: str) -> str:
    return escape(printable(words))


def _displayed(latex: str) -> str:
    """MathML in display style, but in the flow of its cell, so that baselines line up."""
    if not latex:
        return ""
    # Something must stand before a sign, or it is spaced as a prefix.
    opening = "{}" if latex.startswith(("=", "<", ">", r"\le ", r"\ge ", r"\approx")) else ""
    return mathml(opening + latex, "inline").replace(">", ' displaystyle="true">', 1)


def _line(fragments: TextLine, display: bool = False) -> str:
    def maths(latex: str, long: bool) -> str:
        if latex == FILL.text:
            return '<span class="fill"></span>'
        found = _displayed(latex) if display else mathml(latex, "inline")
        return f'<span class="long">{found}</span>' if long and not display else found

    return "".join(maths(r.text, r.width > 16) if r.maths else _words(r.text) for r in fragments)


def _element(found: Element, numbers: Iterator[int]) -> str:
    if isinstance(found, Heading):
        return f"<h2>{_words(found.words)}</h2>"
    if isinstance(found, Paragraph):
        return f"<p>{_line(found.line)}</p>"
    if isinstance(found, Block):
        return _block(found)
    if isinstance(found, Picture):
        caption = f"<figcaption>{_line(found.caption)}</figcaption>"
        return f"<figure>{_svg(found.name, found.canvas, numbers)}{caption}</figure>"
    return _table([list(map(_cell, row)) for row in (found.header, *found.rows)])


def _block(block: Block) -> str:
    rows = []
    for row in block.rows:
        cells = "".join(
            f'</td><td class="left">{_displayed(head)}</td><td>{_displayed(body)}'
            for head, body in row.cells
        ).removeprefix("</td>")
        if row.remark:
            if block.column:
                cells += "</td><td>"
            cells += f'<span class="remark">{_line(row.remark)}</span>'
        rows.append(f"<tr>{cells}</td></tr>")
    body = "\n".join(rows)
    return (
        f'<div class="scroll"><table class="equations" role="presentation">\n{body}\n</table></div>'
    )


def _cell(lines: Cell) -> str:
    return "".join(f"<div>{_line(line, display=True)}</div>" for line in lines)


def _table(rows: Sequence[Sequence[str]]) -> str:
    body = "\n".join(
        "<tr>" + "".join(f"<{tag}>{cell}</{tag}>" for cell in row) + "</tr>"
        for tag, row in zip(["th", *["td"] * (len(rows) - 1)], rows, strict=True)
    )
    return f'<div class="scroll"><table class="ruled">\n{body}\n</table></div>'


def _svg(name: str, canvas: Canvas, numbers: Iterator[int]) -> str:
    from symmech.render.figures.pyplot import svg  # noqa: PLC0415  (matplotlib)

    found = svg(canvas, f"f{next(numbers)}-")
    return found.replace("<svg ", f'<svg role="img" aria-label="{_words(name)}" ', 1)


def _handbook(book: Handbook, options: Options, numbers: Iterator[int]) -> Iterator[str]:
    rows = [["Case", *map(_words, book.columns)]]
    for case in book.cases:
        sketch = case.sketch(options, 175)
        first = f"<b>{_words(case.title)}</b>" + (
            _svg("problem", sketch, numbers) if sketch else ""
        )
        rows.append([first + _cell(case.notes(17)), *map(_cell, book.lines(case, _TABLE_ROOM))])
    yield f"<h1>{_words(book.title)}</h1>"
    yield _table(rows)
