"""A panel being drawn. It knows where the ink is, and finds each label a clear place."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from symmech.core.steps import Equation
from symmech.drawing.items import Words
from symmech.notation.display import Style
from symmech.notation.latex import InlinePrinter, LatexPrinter
from symmech.notation.metrics import Box, box, words_width
from symmech.render.figures.marks import Array, Disc, Mark, Stroke, Text, evenly, line, unit
from symmech.render.sentences import inline

_ANGLES = np.arange(16) * np.pi / 8
_DIRECTIONS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_GAPS = (3.0, 5.5, 9.0, 14.0, 21.0, 30.0, 44.0, 62.0)
_NEEDS_LEADER = 10.0
_CLASH = 100.0  # the cost of touching a line; touching another label costs far more
_FAINT = ("guide", "centre", "ghost", "contour")


@dataclass(frozen=True, eq=False)
class _Wish:
    text: Text  # centred on the point that it names
    side: Array | None
    optional: bool
    dot: bool


class Board:
    def __init__(self, style: Style, font: float) -> None:
        self.style, self.font = replace(style, digits=4), font
        self.marks: list[Mark] = []
        self._ink: list[Array] = [np.empty((0, 3))]  # x, y, and how much a clash matters
        self._wishes: list[_Wish] = []
        self._dots: list[Array] = []

    def add(self, *marks: Mark) -> None:
        self.marks += marks
        for mark in marks:
            if isinstance(mark, Disc):
                self.avoid(mark.points)
            elif isinstance(mark, Stroke) and mark.pen:
                for points in mark.lines:
                    loop = np.vstack([points, points[0]]) if mark.closed else points
                    self.avoid(loop, 0.12 if mark.pen in _FAINT else 1.0)

    def _dot(self, at: Array) -> None:
        self.add(Disc(at, 1.3, None, "black"))
        self._dots.append(at)

    @contextmanager
    def keeping_clear(self, lines: Iterable[Any]) -> Iterator[None]:
        """Labels that are placed meanwhile try to stay off these lines."""
        count = len(self._ink)
        for points in lines:
            self.avoid(points, 0.2)
        added = len(self._ink) - count
        yield
        del self._ink[count : count + added]

    def avoid(self, points: Array, weight: float = 1.0) -> None:
        dots = evenly(np.asarray(points, float), 2.0)
        self._ink.append(np.column_stack([dots, np.full(len(dots), weight)]))

    def text(self, words: Words, at: Any = (0, 0), pen: str = "thin", flat: bool = False) -> Text:
        """Words centred on a point. `flat` writes fractions with a slash."""
        parts = tuple(self._part(p, flat) for p in (words if isinstance(words, tuple) else [words]))
        boxes = [box(part) if maths else Box(words_width(part)) for part, maths in parts]
        size = (
            1.04 * sum(b.width for b in boxes),
            max(b.above for b in boxes) + max(b.below for b in boxes),
        )
        return Text(parts, self.font / 2 * np.array(size), np.array(at, float), pen)

    def _part(self, part: Any, flat: bool) -> tuple[str, bool]:
        if isinstance(part, str):
            return "".join(c if c.isprintable() else " " for c in part), False
        slashed = inline(part, InlinePrinter(self.style))
        if flat or (box(slashed).width < 5.2 and "(" not in slashed) or isinstance(part, Equation):
            return slashed, True
        return inline(part, LatexPrinter(self.style)), True

    def label(
        self,
        words: Words,
        at: Array,
        side: Array | None = None,
        *,
        pen: str = "thin",
        optional: bool = False,
        dot: bool = False,
        flat: bool = False,
    ) -> None:
        """Asks for a label near a point; `settle` places it."""
        if words is not None and words not in ("", ()):
            self._wishes.append(_Wish(self.text(words, at, pen, flat), side, optional, dot))
        if dot and not optional:
            self._dot(at)

    def label_now(self, words: Words, at: Array, side: Array) -> None:
        if words is not None and words not in ("", ()):
            self._place(_Wish(self.text(words, at, flat=True), side, False, False))

    def settle(self) -> None:
        """Places the waiting labels, those that must appear first."""
        for wish in sorted(self._wishes, key=lambda wish: wish.optional):
            self._place(wish)
        self._wishes = []

    def _place(self, wish: _Wish) -> None:
        text, at = wish.text, wish.text.centre
        side = np.array([0.6, 0.8]) if wish.side is None else unit(wish.side)
        directions = np.tile(np.vstack([side, _DIRECTIONS]), (len(_GAPS), 1))
        gaps = np.repeat(_GAPS, len(_DIRECTIONS) + 1)
        nearest = at + directions * gaps[:, None]
        centres = nearest + text.half * np.clip(1.6 * directions, -1, 1)
        stray = (1 - directions @ side) * (1.5 if wish.side is None else 7)
        costs = self._clashes(centres, text.half) + gaps + stray
        led = gaps > _NEEDS_LEADER
        for share in (0.25, 0.5, 0.75):  # a leader must not cross other words
            costs += 3 * _CLASH * led * self._covered(at + share * (nearest - at), np.zeros(2))
        for other in self._dots:  # nor may a label seem to belong to another point
            distance = np.hypot(*np.maximum(np.abs(centres - other) - text.half, 0).T)
            costs += 12 * ~led * (distance < gaps + 1) * (np.hypot(*(other - at)) > 1)
        best = int((costs + 1e4 * led * wish.optional).argmin())
        if wish.optional and costs[best] > 24:
            return
        if wish.optional and wish.dot:
            self._dot(at)
        self.marks.append(replace(text, centre=centres[best]))
        if led[best]:
            self.add(line(at + 2 * directions[best], nearest[best] - directions[best]))

    def _clashes(self, centres: Array, half: Array) -> Array:
        ink = np.concatenate(self._ink)
        ink = ink[(np.abs(ink[:, :2] - centres[0]) < 3 * half + _GAPS[-1] + 9).all(axis=1)]
        touched = _overlaps(centres, ink[:, :2], half + 1.8) * ink[:, 2]
        lines = _CLASH * touched.max(axis=1, initial=0) + 0.5 * touched.sum(axis=1)
        return lines + 20 * _CLASH * self._covered(centres, half + np.array([3.0, 1.0]))

    def _covered(self, centres: Array, half: Array) -> Array:
        """How many labels each of these boxes meets."""
        texts = [mark for mark in self.marks if isinstance(mark, Text)]
        places = np.reshape([text.centre for text in texts], (-1, 2))
        reach = half + np.reshape([text.half for text in texts], (-1, 2))
        return _overlaps(centres, places, reach).sum(axis=1)


def _overlaps(centres: Array, points: Array, reach: Array) -> Array:
    return (np.abs(centres[:, None] - points[None]) < reach).all(axis=2)
