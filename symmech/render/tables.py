"""Fits a table to a width, by breaking the cells of its widest columns into lines."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from symmech.core.steps import Equation, Sentence, Table, equation
from symmech.notation.display import Style
from symmech.render.equations import as_lines
from symmech.render.sentences import TextLine, fragments, line_height, line_width, wrapped

Cell = Sequence[TextLine]
PADDING = 1.25  # em, between columns


@dataclass(frozen=True)
class Grid:
    header: Sequence[Cell]
    rows: Sequence[Sequence[Cell]]

    @property
    def width(self) -> float:
        return sum(_widths([self.header, *self.rows])) + PADDING * len(self.header)


def row_height(row: Sequence[Cell]) -> float:
    return max(sum(line_height(line) + 0.3 for line in cell) for cell in row) + 0.3


def fitted(table: Table, style: Style, room: float) -> Grid:
    def cells(limit: float) -> list[list[Cell]]:
        return [[_cell(c, style, limit) for c in row] for row in (table.header, *table.rows)]

    found = cells(float("inf"))
    spare, widths = room - PADDING * len(table.header), sorted(_widths(found))
    while widths and widths[0] * len(widths) <= spare:  # narrow columns keep their width
        spare -= widths.pop(0)
    if widths:
        found = cells(max(spare / len(widths), 8.0))
    return Grid(found[0], found[1:])


def _cell(sentence: Sentence, style: Style, room: float) -> Cell:
    if len(sentence) == 1 and not isinstance(alone := sentence[0], str):
        return as_lines(alone if isinstance(alone, Equation) else equation(alone), style, room)
    return wrapped(fragments(sentence, style), room)


def _widths(rows: Sequence[Sequence[Cell]]) -> list[float]:
    return [
        max((line_width(line) for cell in column for line in cell), default=0.0)
        for column in zip(*rows, strict=True)
    ]
