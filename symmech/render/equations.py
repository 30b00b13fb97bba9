"""Sets a step's equations in aligned rows of a given width, for every format that typesets."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, zip_longest

from sympy import Derivative, Expr, Piecewise, S, Symbol
from sympy.core.function import AppliedUndef

from symmech.core.steps import Equation, Sentence, chain, equation, say
from symmech.notation.breaking import lines
from symmech.notation.display import Measure, Style
from symmech.notation.latex import RELATIONS, LatexPrinter
from symmech.notation.metrics import box, width
from symmech.render.sentences import (
    FILL,
    Fragment,
    TextLine,
    fragments,
    inline,
    line_height,
    line_width,
    wrapped,
)

GUTTER = 2.0  # em, before a remark and between the columns of a grid


@dataclass(frozen=True)
class Row:
    #: What stands left and right of the alignment point; a grid has several such pairs.
    cells: tuple[tuple[str, str], ...]
    remark: TextLine = ()
    continues: bool = False  # it belongs to the equation above

    @property
    def height(self) -> float:
        parts = [box(head + " " + body).height for head, body in self.cells]
        return max(line_height(self.remark), *parts)


@dataclass(frozen=True)
class Block:
    rows: tuple[Row, ...]
    column: bool = False  # whether the remarks line up in a column of their own

    @property
    def width(self) -> float:
        pairs = zip_longest(*(row.cells for row in self.rows), fillvalue=("", ""))
        columns = [sum(max(map(width, side)) for side in zip(*pair, strict=True)) for pair in pairs]
        columns += filter(None, [max(line_width(row.remark) for row in self.rows)])
        return sum(columns) + GUTTER * (len(columns) - 1)


def blocks(equations: Sequence[Equation], style: Style, room: float) -> Iterator[Block]:
    """A run of short values becomes a grid, and everything else is aligned."""
    printer = LatexPrinter(style)

    def is_brief(found: Equation) -> bool:
        plain = found.relations == ("=",) and not found.note and not found.where
        named = plain and isinstance(found.sides[0], (Symbol, AppliedUndef, Derivative))
        return named and width(" = ".join(map(printer.show, found.sides))) <= room / 3.1

    waiting: list[Equation] = []
    for brief, group in groupby(equations, is_brief):
        run = list(group)
        values = sum(isinstance(found.sides[-1], Measure) for found in run)
        if brief and len(run) > 1 and (len(run) == len(equations) or values > 2 or len(run) > 5):
            yield from _aligned(waiting, printer, room)
            yield _grid(run, printer, room)
            waiting = []
        else:
            waiting += run
    yield from _aligned(waiting, printer, room)


def remark(found: Equation) -> Sentence:
    """The stretch on which an equation holds, and its note."""
    note = say("({})", found.note) if found.note else ()
    if not found.where:
        return note
    low, x, high = found.where
    stretch = chain(low, "<=", x, "<=", high)
    return (stretch, " ", *note) if note else (stretch,)


def _grid(equations: list[Equation], printer: LatexPrinter, room: float) -> Block:
    cells = [(printer.show(e.sides[0]), f"= {printer.show(e.sides[1])}") for e in equations]

    def needed(count: int) -> float:
        columns = (zip(*cells[k::count], strict=True) for k in range(count))
        widths = (max(map(width, part)) for column in columns for part in column)
        return sum(widths) + GUTTER * (count - 1)

    most = max(k for k in range(1, min(len(cells), 5) + 1) if k == 1 or needed(k) <= room)
    even = -(-len(cells) // -(-len(cells) // most))  # as many rows, and no straggler
    count = even if needed(even) <= room else most
    return Block(tuple(Row(tuple(cells[k : k + count])) for k in range(0, len(cells), count)))


def _aligned(equations: list[Equation], printer: LatexPrinter, room: float) -> Iterator[Block]:
    """A long equation stands apart, so that a column of remarks does not squeeze it."""
    equations = [case for found in equations for case in _cases(found)]
    widest = max(
        (line_width(fragments(remark(found), printer.style)) for found in equations), default=0
    )

    def is_long(found: Equation) -> bool:
        plain = widest > 0 and not remark(found)
        return plain and width(inline(found, printer)) > room - widest - GUTTER

    for _, group in groupby(equations, is_long):
        yield _block(list(group), printer, room)


def _block(equations: list[Equation], printer: LatexPrinter, room: float) -> Block:
    remarks = [fragments(remark(found), printer.style) for found in equations]
    widest = max(map(line_width, remarks)) + GUTTER
    plain = _rows(equations, printer, room)
    if any(remarks) and widest < 0.7 * room:
        narrow = _rows(equations, printer, room - widest)
        rows = [
            replace(row, remark=words) if row is own[-1] else row
            for own, words in zip(narrow, remarks, strict=True)
            for row in own
        ]
        cheap = len(rows) <= sum(map(len, plain)) + sum(map(bool, remarks))
        if cheap and Block(tuple(rows)).width <= room and _brackets(narrow) <= _brackets(plain):
            return Block(tuple(rows), column=True)
    margin = max(width(own[0].cells[0][0]) for own in plain)
    rows = []
    for own, words in zip(plain, remarks, strict=True):
        if words and width(own[-1].cells[0][1]) + GUTTER + line_width(words) <= room - margin:
            rows += [*own[:-1], replace(own[-1], remark=words)]
        else:
            below = wrapped(words, room - margin - GUTTER) if words else []
            rows += [*own, *(Row((("", ""),), line, True) for line in below)]
    return Block(tuple(rows))


def _brackets(rows: list[list[Row]]) -> int:
    """How many terms had to be broken open."""
    return sum(row.cells[0][1].count(r"\Bigl") for own in rows for row in own)


def _cases(found: Equation) -> Iterator[Equation]:
    """A formula with cases is given one case to a line, each at full size."""
    if len(found.sides) < 2 or not isinstance(found.sides[1], Piecewise):
        yield found
        return
    for value, when in found.sides[1].args:
        words = say("otherwise") if when is S.true else say("if {}", _condition(when))
        yield equation(found.sides[0], value, note=words, where=found.where)
    if len(found.sides) > 2:
        yield equation(found.sides[0], found.sides[-1], note=found.note or "with the given values")


def _condition(when: Expr) -> Sentence:
    if when.is_Relational:
        return (chain(when.lhs, when.rel_op.replace("==", "="), when.rhs),)
    word = f" {when.func.__name__.lower()} "
    return tuple(part for arg in when.args for part in (word, *_condition(arg)))[1:]


def _rows(equations: list[Equation], printer: LatexPrinter, room: float) -> list[list[Row]]:
    """Aligned at the first relation if the left sides leave room for that, or else flush left."""
    heads = [printer.show(found.sides[0]) for found in equations]
    margin = max(map(width, heads))
    tails = (width(f"= {printer.show(side)}") for found in equations for side in found.sides[1:])
    if margin <= room / 4 or (margin < 0.75 * room and margin + max(tails, default=0) <= room):
        bodies = [_bodies(found, [""], printer, room - margin, "") for found in equations]
    else:
        heads = [""] * len(equations)
        bodies = [
            _bodies(
                found, _indented(lines(found.sides[0], printer, room)), printer, room, r"\quad "
            )
            for found in equations
        ]
    return [
        [Row((("" if k else head, body),), continues=bool(k)) for k, body in enumerate(own)]
        for head, own in zip(heads, bodies, strict=True)
    ]


def _bodies(
    found: Equation, opening: list[str], printer: LatexPrinter, room: float, indent: str
) -> list[str]:
    """The lines of one equation. A relation stays with what follows it."""
    bodies = list(opening)
    for relation, side in zip(found.relations, found.sides[1:], strict=True):
        sign, whole = RELATIONS[relation], printer.show(side)
        if width(f"{bodies[-1]} {sign} {whole}") <= room:
            bodies[-1] = f"{bodies[-1]} {sign} {whole}".strip()
            continue
        first, *rest = _indented(lines(side, printer, room - 1.4 - width(indent)))
        bodies = [*filter(None, bodies), f"{indent}{sign} {first}", *rest]
    return bodies


def _indented(found: list[str]) -> list[str]:
    return [found[0], *(rf"\qquad {{}} {line}" for line in found[1:])]


def as_lines(found: Equation, style: Style, room: float) -> list[TextLine]:
    """One equation, flush left in a table's cell. Its remark stands to the right."""
    printer = LatexPrinter(style)
    result: list[TextLine] = []
    for case in _cases(found):
        opening = _indented(lines(case.sides[0], printer, room))
        own: list[TextLine] = [
            (Fragment(b, True),) for b in _bodies(case, opening, printer, room, r"\quad ")
        ]
        words = fragments(remark(case), style)
        if words and line_width((*own[-1], FILL, *words)) <= room:
            own[-1] += (FILL, *words)
        elif words:
            own += [(FILL, *line) for line in wrapped(words, room - 1)]
        result += own
    return result
