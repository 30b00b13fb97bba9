"""A graph's scales, axes and ticks."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from sympy import Float, Integer, Pow

from symmech.drawing import Graph
from symmech.drawing.items import Words
from symmech.notation.display import Measure
from symmech.render.figures.board import Board
from symmech.render.figures.marks import Array, line
from symmech.render.figures.painter import Painter, extent

Ticks = Sequence[tuple[float, Words]]


@dataclass(frozen=True)
class _Axis:
    low: float  # these are logarithms on a logarithmic axis
    high: float
    log: bool

    @classmethod
    def over(cls, values: Array, ticks: Ticks | None, log: bool) -> _Axis:
        values = np.concatenate([values, [at for at, _ in ticks or ()]])
        values = np.log10(values[values > 0]) if log else values
        low, high = values.min(), values.max()
        span = (high - low) or abs(high) or 1.0
        if not log and min(abs(low), abs(high)) < 1.5 * span:
            low, high = min(low, 0), max(high, 0)
            span = (high - low) or 1.0
        margin = 0.06 * span
        return cls(low - margin if low or log else low, high + margin, log)

    @property
    def origin(self) -> float:
        """Where the other axis crosses."""
        return 0.0 if not self.log and self.low <= 0 <= self.high else self.low

    def scaled(self, values: Array) -> Array:
        with np.errstate(all="ignore"):
            return np.log10(values) if self.log else values

    def round_ticks(self, most: int) -> Ticks:
        if self.log and self.high - self.low > 2:
            step = math.ceil((self.high - self.low) / (most + 2))
            powers = range(math.ceil(self.low), math.floor(self.high) + 1, step)
            return [
                (10.0**n, Pow(10, n, evaluate=False) if n > 1 else Integer(10) ** n) for n in powers
            ]
        low, high = (10**self.low, 10**self.high) if self.log else (self.low, self.high)
        decade = 10.0 ** math.floor(math.log10((high - low) / most))
        gap = next(decade * k for k in (1, 2, 5, 10) if (high - low) / (decade * k) <= most)
        places = (gap * k for k in range(math.ceil(low / gap), math.floor(high / gap) + 1))
        return [(at, Measure(Float(at))) for at in places if at]


def draw_graph(board: Board, graph: Graph, room: Array) -> None:
    points = extent(graph.items)
    x = _Axis.over(points[:, 0], graph.x_ticks, graph.log_x)
    y = _Axis.over(points[:, 1], graph.y_ticks, graph.log_y)
    low, high = np.array([x.low, y.low]), np.array([x.high, y.high])
    scale = np.minimum(room, (1.7 * room[1], np.inf)) / (high - low)
    if graph.equal:
        scale = np.full(2, (room / (high - low)).min())

    def placed(scaled: Array) -> Array:
        return (scaled - (low + high) / 2) * scale

    def to_paper(found: Array) -> Array:
        return placed(np.stack([x.scaled(found[..., 0]), y.scaled(found[..., 1])], axis=-1))

    origin = placed(np.array([x.origin, y.origin]))
    sides = (x, graph.x_ticks, graph.x_label), (y, graph.y_ticks, graph.y_label)
    numbers, strokes = [], []
    for k, (axis, ticks, name) in enumerate(sides):
        along, outward = np.eye(2)[k], -np.eye(2)[1 - k]
        foot = origin * (1 - along)
        tip = foot + (placed(high) + 8) * along
        strokes.append(line(foot + placed(low) * along, tip, pen="support", heads=(False, True)))
        board.label(name, tip, along, flat=True)
        most = max(2, int((high - low)[k] * scale[k] / (42, 26)[k]))
        for at, words in axis.round_ticks(most) if ticks is None else ticks:
            point = foot + placed(np.full(2, axis.scaled(at))) * along
            strokes.append(line(point, point + 2.5 * outward))
            if ticks is None:
                numbers.append((board.text(words, point), outward))
            else:
                board.label(words, point + 2 * outward, outward)
    board.add(*strokes)
    board.add(*(text.moved(outward * (text.half + 4.5)) for text, outward in numbers))
    Painter(board, to_paper).paint(graph.items)
