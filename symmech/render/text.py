"""A derivation as plain text."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator

from symmech.core.derivation import Derivation
from symmech.core.steps import Equation, Sentence, Step, chain
from symmech.notation.text import TextPrinter

WIDTH = 96


def render(derivation: Derivation) -> str:
    printer = TextPrinter(derivation.style)
    title = " ".join("".join(c if c.isprintable() else " " for c in derivation.title).split())
    lines = [title, "=" * min(len(title), WIDTH)]
    for number, step in enumerate(derivation.steps, 1):
        lines += ["", f"{number}. {step.title}", *_step(step, printer)]
    return "\n".join(lines) + "\n"


def _step(step: Step, printer: TextPrinter) -> Iterator[str]:
    yield from textwrap.wrap(
        sentence(step.reason, printer),
        WIDTH,
        initial_indent="   ",
        subsequent_indent="   ",
        break_on_hyphens=False,
    )
    for equation in step.equations:
        remark = sentence(equation.note, printer)
        if equation.where:
            low, x, high = equation.where
            remark = f"for {inline(chain(low, '<=', x, '<=', high), printer)} {remark}".strip()
        line = "     "
        for part in re.split(r"(?= [-+=] )", inline(equation, printer)) + [
            f"    ({remark})"
        ] * bool(remark):
            if len(line + part) > WIDTH and line.strip():
                yield line
                line = "        "
            line += part
        yield line
    if step.table:
        rows = [
            [sentence(cell, printer) for cell in row]
            for row in (step.table.header, *step.table.rows)
        ]
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        for row in rows:
            yield "     " + "   ".join(map(str.ljust, row, widths)).rstrip()


def inline(equation: Equation, printer: TextPrinter) -> str:
    first, *rest = map(printer.show, equation.sides)
    return first + "".join(f" {r} {side}" for r, side in zip(equation.relations, rest, strict=True))


def sentence(parts: Sentence, printer: TextPrinter) -> str:
    return "".join(
        p
        if isinstance(p, str)
        else inline(p, printer)
        if isinstance(p, Equation)
        else printer.show(p)
        for p in parts
    )
