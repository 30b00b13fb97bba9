"""The figures alone, as one SVG or PNG."""

from __future__ import annotations

from typing import Any

from symmech.core.document import Document
from symmech.core.solution import Solution
from symmech.errors import InputError, quoted, suggest
from symmech.render.figures import pyplot
from symmech.render.figures.marks import Canvas
from symmech.render.figures.plates import sheet
from symmech.render.options import Options


def svg(document: Document, options: Options) -> str:
    return pyplot.svg(_canvas(document)) + "\n"


def png(document: Document, options: Options) -> bytes:
    return pyplot.png(_canvas(document))


def _canvas(document: Document) -> Canvas:
    return sheet([solution._in_own_units for solution, _ in document._entries])


def plot(
    solution: Solution, *names: str, scale: float = 1.3, figure: Any = None, **rest: Any
) -> Any:
    for name in rest:
        raise InputError(f"plot has no option {quoted(name)}. {suggest(name, ('scale', 'figure'))}")
    if not isinstance(scale, (int, float)) or not 0.1 <= scale <= 20:
        raise InputError(f"scale: expected a number from 0.1 to 20, not {quoted(scale)}.")
    return pyplot.draw(sheet([solution._in_own_units], names), scale, figure)
