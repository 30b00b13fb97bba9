"""Sentences as runs of words and of LaTeX mathematics, for every format that typesets."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from symmech.core.steps import Equation
from symmech.notation.display import Style
from symmech.notation.latex import RELATIONS, InlinePrinter, LatexPrinter
from symmech.notation.metrics import box, words_width
from symmech.notation.words import printable


class Run(NamedTuple):
    text: str
    maths: bool = False

    @property
    def width(self) -> float:
        return box(self.text).width if self.maths else words_width(self.text)


Line = tuple[Run, ...]
#: A space that stretches, where the format can, to set what follows flush right.
FILL = Run(r"\quad", True)


def inline(shown: Any, printer: LatexPrinter) -> str:
    """An expression or an equation, on one line."""
    if not isinstance(shown, Equation):
        return printer.show(shown)
    first, *rest = map(printer.show, shown.sides)
    return first + "".join(
        f" {RELATIONS[r]} {side}" for r, side in zip(shown.relations, rest, strict=True)
    )


def runs(sentence: Any, style: Style) -> Line:
    printer = InlinePrinter(style)
    return tuple(
        Run(printable(part)) if isinstance(part, str) else Run(inline(part, printer), True)
        for part in (sentence if isinstance(sentence, tuple) else [sentence])
        if not isinstance(part, str) or part
    )


def line_width(line: Line) -> float:
    return sum(run.width for run in line)


def line_height(line: Line) -> float:
    return max([1.2, *(box(run.text).height for run in line if run.maths)])


def wrapped(line: Line, room: float) -> list[Line]:
    """Broken between words, into lines of at most `room` em."""
    found: list[list[Run]] = [[]]
    used, may_break = 0.0, False
    for run in line:
        for piece in [run] if run.maths else map(Run, re.findall(r"\S+ ?| ", run.text)):
            if may_break and used + piece.width > room + 0.33 * piece.text.endswith(" "):
                found.append([])
                used = 0.0
            if found[-1] and not piece.maths and not found[-1][-1].maths:
                found[-1][-1] = Run(found[-1][-1].text + piece.text)
            else:
                found[-1].append(piece)
            used += piece.width
            may_break = piece.text.endswith(" ")
    return [tuple(parts) for parts in found]
