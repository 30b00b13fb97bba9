"""Equations and sentences in LaTeX, for every format that typesets."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from symmech.core.steps import Equation, Sentence, chain
from symmech.notation.breaking import lines, width
from symmech.notation.latex import RELATIONS, LatexPrinter, escaped


def inline(equation: Equation, printer: LatexPrinter) -> str:
    first, *rest = (printer.show(side) for side in equation.sides)
    return first + "".join(
        f" {RELATIONS[r]} {side}" for r, side in zip(equation.relations, rest, strict=True)
    )


def sentence(parts: Sentence, printer: LatexPrinter, words: Callable[[str], str]) -> str:
    def spaced(part: str) -> str:
        return (
            " " * part.startswith(" ")
            + words(part)
            + " " * (part.endswith(" ") and bool(part.strip()))
        )

    return "".join(
        spaced(p)
        if isinstance(p, str)
        else f"${inline(p, printer) if isinstance(p, Equation) else printer.show(p)}$"
        for p in parts
    )


def aligned_rows(equations: Iterable[Equation], printer: LatexPrinter, room: float) -> list[str]:
    """The rows of an `align*`, none wider than `room` em."""
    equations = list(equations)
    heads = [printer.show(equation.sides[0]) for equation in equations]
    margin = max((width(head) for head in heads if width(head) <= room / 4), default=0)
    flush = any(width(head) > room / 4 for head in heads)
    rows = []
    for equation, head in zip(equations, heads, strict=True):
        space = room if flush else room - margin
        found = lines(equation.sides[0], printer, space) if flush else [""]
        for relation, side in zip(equation.relations, equation.sides[1:], strict=True):
            sign = RELATIONS[relation]
            if found[-1] and width(f"{found[-1]} {sign} {printer.show(side)}") > space:
                found.append("")
            first, *rest = lines(side, printer, space - 2, width(found[-1]))
            found[-1] += f" {sign} {first}"
            found += [rf"\qquad {line}" for line in rest]
        remark = _remark(equation, printer)
        if remark and width(found[-1] + remark) > space:
            found.append("")
        found[-1] += remark
        rows += [f"{'' if flush or k else head} &{line}" for k, line in enumerate(found)]
    return rows


def _remark(equation: Equation, printer: LatexPrinter) -> str:
    remark = ""
    if equation.where:
        low, x, high = equation.where
        remark = rf" \qquad {inline(chain(low, '<=', x, '<=', high), printer)}"
    if equation.note:
        remark += rf" \qquad \text{{({sentence(equation.note, printer, escaped)})}}"
    return remark
