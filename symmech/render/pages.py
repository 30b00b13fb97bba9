"""A derivation as the sequence of things on its pages, which each format then writes out."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from symmech.core.outline import outline
from symmech.core.steps import Detail
from symmech.core.worked import WorkedSolution
from symmech.render import tables
from symmech.render.equations import Block, blocks
from symmech.render.options import Options
from symmech.render.sentences import TextLine, fragments

if TYPE_CHECKING:
    from symmech.render.figures.marks import Canvas


@dataclass(frozen=True)
class Heading:
    words: str


@dataclass(frozen=True)
class Paragraph:
    line: TextLine


@dataclass(frozen=True)
class Picture:
    name: str
    canvas: Canvas
    caption: TextLine


Element = Heading | Paragraph | Block | tables.Grid | Picture


def elements(
    derivation: WorkedSolution, options: Options, room: float, strips: int = 4, **space: Any
) -> Iterator[Element]:
    """`room` is a line's width in em. `space` is the figures' `Room`."""
    style, parts = derivation.style, outline(derivation, options.detail)
    places: dict[int, list[Picture]] = {}
    if options.figures:
        from symmech.render.figures.layout import Room  # noqa: PLC0415  (NumPy)
        from symmech.render.figures.plates import plates  # noqa: PLC0415  (NumPy)

        for plate in plates(derivation.solution, Room(**space), strips):
            steps = (k for k, part in enumerate(parts) if plate.after in part.titles)
            place = next(steps, None)
            if place is not None or plate.after is None or options.detail is not Detail.ANSWER:
                picture = Picture(plate.name, plate.canvas, fragments(plate.caption, style))
                places.setdefault(len(parts) - 1 if place is None else place, []).append(picture)
    for index, part in enumerate(parts):
        yield Heading(part.heading)
        if part.step.reason:
            yield Paragraph(fragments(part.step.reason, style))
        if part.step.table:
            yield tables.fitted(part.step.table, style, room)
        yield from blocks(part.step.equations, style, room)
        yield from places.get(index, ())
