"""Derivations as plain text."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby

from symmech.core.contents import Contents
from symmech.core.outline import outline
from symmech.core.steps import Equation, Sentence, Step, chain
from symmech.core.worked import WorkedSolution
from symmech.notation.display import Measure, Shown
from symmech.notation.text import TextPrinter
from symmech.notation.words import printable
from symmech.render.handbook import handbook
from symmech.render.options import Options

WIDTH = 96
_MARGIN = "     "
_SIGN = re.compile(" [-+] ")


def render(document: Contents, options: Options) -> str:
    if options.table:
        return "\n".join(_handbook(document)) + "\n"
    parts = ["\n".join(_title(document.title))] if document.title else []
    parts += ["\n".join(_derivation(found, options)) for found in document.derivations]
    return "\n\n\n".join(parts) + "\n"


def _title(title: str) -> list[str]:
    title = printable(title).strip()
    return [title, "=" * min(len(title), WIDTH)]


def _derivation(derivation: WorkedSolution, options: Options) -> Iterator[str]:
    printer = TextPrinter(derivation.style)
    yield from _title(derivation.title)
    for part in outline(derivation, options.detail):
        yield from ["", part.heading, *_step(part.step, printer)]


def _handbook(document: Contents) -> Iterator[str]:
    book = handbook(document)
    yield from _title(book.title)
    for case in book.cases:
        equations = tuple(found for cell in case.cells for found in cell)
        step = Step(case.title, case.conditions, equations)
        yield from ["", printable(case.title), *_step(step, TextPrinter(case.style))]


def _step(step: Step, printer: TextPrinter) -> Iterator[str]:
    words = sentence(step.reason, printer)
    yield from textwrap.wrap(
        words, WIDTH, initial_indent="   ", subsequent_indent="   ", break_on_hyphens=False
    )
    if step.table:
        rows = (step.table.header, *step.table.rows)
        yield from _columns([[sentence(cell, printer) for cell in row] for row in rows])
        if step.equations:
            yield ""
    for values, group in groupby(step.equations, _is_value):
        run = list(group)
        listed = values and len(run) > 2 and step.title == "Problem"
        yield from _listed(run, printer) if listed else _equations(run, printer)


def _is_value(found: Equation) -> bool:
    return len(found.sides) == 2 and isinstance(found.sides[1], Measure) and not found.note


def _listed(equations: list[Equation], printer: TextPrinter) -> Iterator[str]:
    cells = [inline(found, printer) for found in equations]
    count = max(1, (WIDTH - len(_MARGIN)) // (max(map(len, cells)) + 3))
    cells += [""] * (-len(cells) % count)
    yield from _columns([cells[k : k + count] for k in range(0, len(cells), count)])


def _columns(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        yield (_MARGIN + "   ".join(map(str.ljust, row, widths))).rstrip()


def _equations(equations: list[Equation], printer: TextPrinter) -> Iterator[str]:
    """The equations, with their remarks in a column, where there is room."""
    found = [(_lines(e, printer), _remark(e, printer)) for e in equations]
    column = max((len(lines[-1]) for lines, remark in found if remark), default=0)
    for lines, remark in found:
        yield from lines[:-1]
        last = lines[-1].ljust(min(column, WIDTH - len(remark) - 4))
        if len(last) + len(remark) + 4 <= WIDTH or not remark:
            yield f"{last}    {remark}".rstrip()
        else:
            yield from (lines[-1], f"{_MARGIN}    {remark}")


def _remark(found: Equation, printer: TextPrinter) -> str:
    remark = sentence(found.note, printer)
    if found.where:
        low, x, high = found.where
        remark = f"for {inline(chain(low, '<=', x, '<=', high), printer)} {remark}".strip()
    return remark and f"({remark})"


def _lines(found: Equation, printer: TextPrinter) -> list[str]:
    first, *rest = map(printer.show, found.sides)
    indent = _MARGIN + " " * (len(first) if len(first) < 16 else 3)
    lines = _broken(_MARGIN, first, indent)
    for number, (relation, side) in enumerate(zip(found.relations, rest, strict=True)):
        more = f" {relation} {side}"
        if len(lines[-1] + more) <= WIDTH or (not number and len(first) < 16):
            lines += _broken(lines.pop(), more, indent)
        else:
            lines += _broken(indent, more, indent)
    return lines


def _broken(start: str, text: str, indent: str) -> list[str]:
    """The text in lines, each broken at that sign in its latter half with fewest brackets open."""
    lines, line = [], start + text
    while len(line) > WIDTH:
        first = _SIGN.search(line, len(indent) + 5)
        if not first:
            break
        near = [m.start() for m in _SIGN.finditer(line, WIDTH // 2, WIDTH + 3)] or [first.start()]
        cut = min(near, key=lambda k: (_depth(line[:k]), -k))
        lines.append(line[:cut])
        line = f"{indent}  {line[cut:]}"
    return [*lines, line]


def _depth(text: str) -> int:
    return sum(map(text.count, "(<")) - sum(map(text.count, ")>"))


def inline(equation: Equation, printer: TextPrinter) -> str:
    first, *rest = map(printer.show, equation.sides)
    return first + "".join(f" {r} {side}" for r, side in zip(equation.relations, rest, strict=True))


def sentence(parts: Sentence, printer: TextPrinter) -> str:
    def shown(part: Shown | Equation) -> str:
        return inline(part, printer) if isinstance(part, Equation) else printer.show(part)

    return "".join(printable(part) if isinstance(part, str) else shown(part) for part in parts)
