"""The figures alone, as one SVG or PNG."""

from __future__ import annotations

from typing import Any

from symmech.core.analysis import Analysis
from symmech.core.contents import Contents
from symmech.errors import InputError, quoted, suggest
from symmech.render.figures import pyplot
from symmech.render.figures.marks import Canvas
from symmech.render.figures.plates import sheet
from symmech.render.options import Options


def svg(document: Contents, options: Options) -> str:
    return pyplot.svg(_canvas(document)) + "\n"


def png(document: Contents, options: Options) -> bytes:
    return pyplot.png(_canvas(document))


def _canvas(document: Contents) -> Canvas:
    return sheet([solution.in_own_units for solution, _ in document.entries])


def plot(
    solution: Analysis, *names: str, scale: float = 1.3, figure: Any = None, **rest: Any
) -> Any:
    for name in rest:
        raise InputError(f"plot has no option {quoted(name)}. {suggest(name, ('scale', 'figure'))}")
    if not isinstance(scale, (int, float)) or not 0.1 <= scale <= 20:
        raise InputError(f"scale: expected a number from 0.1 to 20, not {quoted(scale)}.")
    return pyplot.draw(sheet([solution.in_own_units], names), scale, figure)
