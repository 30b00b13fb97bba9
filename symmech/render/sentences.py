"""Sentences as fragments of words and of LaTeX mathematics, for every format that typesets."""

from __future__ import annotations

import re
from typing import NamedTuple

from symmech.core.steps import Equation, Sentence
from symmech.notation.display import Shown, Style
from symmech.notation.latex import RELATIONS, InlinePrinter, LatexPrinter
from symmech.notation.metrics import box, words_width
from symmech.notation.words import printable


class Fragment(NamedTuple):
    text: str
    maths: bool = False

    @property
    def width(self) -> float:
        return box(self.text).width if self.maths else words_width(self.text)


TextLine = tuple[Fragment, ...]
#: A space that stretches, where the format can, to set what follows flush right.
FILL = Fragment(r"\quad", True)


def inline(shown: Shown | Equation, printer: LatexPrinter) -> str:
    """An expression or an equation, on one line."""
    if not isinstance(shown, Equation):
        return printer.show(shown)
    first, *rest = map(printer.show, shown.sides)
    return first + "".join(
        f" {RELATIONS[r]} {side}" for r, side in zip(shown.relations, rest, strict=True)
    )


def fragments(sentence: Sentence | str | Shown | Equation, style: Style) -> TextLine:
    printer = InlinePrinter(style)
    return tuple(
        Fragment(printable(part))
        if isinstance(part, str)
        else Fragment(inline(part, printer), True)
        for part in (sentence if isinstance(sentence, tuple) else [sentence])
        if not isinstance(part, str) or part
    )


def line_width(line: TextLine) -> float:
    return sum(part.width for part in line)


def line_height(line: TextLine) -> float:
    return max([1.2, *(box(part.text).height for part in line if part.maths)])


def wrapped(line: TextLine, room: float) -> list[TextLine]:
    """Broken between words, into lines of at most `room` em."""
    found: list[list[Fragment]] = [[]]
    used, may_break = 0.0, False
    for part in line:
        for piece in [part] if part.maths else map(Fragment, re.findall(r"\S+ ?| ", part.text)):
            space = 0.33 if piece.text.endswith(" ") else 0  # it may hang over the end
            if may_break and used + piece.width > room + space:
                found.append([])
                used = 0.0
            if found[-1] and not piece.maths and not found[-1][-1].maths:
                found[-1][-1] = Fragment(found[-1][-1].text + piece.text)
            else:
                found[-1].append(piece)
            used += piece.width
            may_break = piece.text.endswith(" ")
    return [tuple(parts) for parts in found]
