"""Puts a panel's items on a board."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from symmech import drawing
from symmech.drawing import Item
from symmech.render.figures import glyphs
from symmech.render.figures.board import Board
from symmech.render.figures.contours import level_lines
from symmech.render.figures.distances import draw_distances, draw_radii, extension_lines
from symmech.render.figures.marks import Array, Disc, Stroke, across, evenly, thinned, unit

_OBLIQUE = np.array([[1.0, 0.0], [0.0, 1.0], [-0.55, -0.42]])  # z points toward the reader
_BAND = 19.0  # the height of the greatest distributed load
_CLEAR = 1.6  # between an arrowhead and a member's centre line
_LAYERS = (drawing.Region, drawing.Contours, drawing.Spread, drawing.Path, drawing.Support)


def flat(points: Any) -> Array:
    """Points or vectors in the plane of the page."""
    points = np.asarray(points, float)
    return points @ _OBLIQUE[: points.shape[-1]]


def extent(items: Sequence[Item]) -> Array:
    """Every point that the items stand on."""

    def points() -> Iterator[Any]:
        for item in items:
            for name in ("points", "outline", "at", "start", "end"):
                if hasattr(item, name) and len(getattr(item, name)):
                    yield np.atleast_2d(flat(getattr(item, name)))

    found = np.concatenate(list(points()))
    return found[np.isfinite(found).all(axis=1)]


class Painter:
    def __init__(self, board: Board, to_paper: Callable[[Array], Array]) -> None:
        self.board, self._to_paper = board, to_paper
        self._bands: list[tuple[Array, Array]] = []  # the corners of each distributed load
        self._strongest = 1.0
        self._forces: list[Array] = []  # where loads act, which a band's label keeps away from
        self._names: list[tuple[Any, Array, Array]] = []  # the supports' labels

    def paper(self, points: Any) -> Array:
        return self._to_paper(flat(points))

    def paint(self, items: Sequence[Item]) -> None:
        loads = [flat(i.intensities) for i in items if isinstance(i, drawing.Spread)]
        self._strongest = max((np.hypot(*load.T).max() for load in loads), default=1.0)
        pointed = (drawing.Arrow, drawing.Turn)
        self._forces = [self.paper(item.at) for item in items if isinstance(item, pointed)]
        spans = [
            (self.paper(i.start), self.paper(i.end), i.label, _side(i.side))
            for i in items
            if isinstance(i, drawing.Distance)
        ]
        for item in sorted(items, key=_layer):
            if not isinstance(item, drawing.Distance):
                getattr(self, f"_{type(item).__name__.lower()}")(item)
        draw_radii(self.board, spans)
        for name in self._names:  # extension lines will start beyond these
            self.board.label_now(*name)
        with self.board.keeping_clear(extension_lines(spans)):
            self.board.settle()
        draw_distances(self.board, spans)
        self.board.settle()

    def _line(self, points: Any) -> Array:
        found = self.paper(points)
        return thinned(found[np.isfinite(found).all(axis=1)])

    def _path(self, item: drawing.Path) -> None:
        points = self._line(item.points)
        self.board.add(Stroke([points], item.pen, heads=(False, item.arrow)))
        dots = evenly(points, 2.0)
        middle = len(dots) // 2
        side = across(unit(dots[middle] - dots[middle - 1]))
        pen = item.pen if item.pen in ("load", "curve", "second", "third") else "thin"
        self.board.label(item.label, dots[middle], side if side[1] >= 0 else -side, pen=pen)

    def _region(self, item: drawing.Region) -> None:
        loops = [self._line(loop) for loop in (item.outline, *item.holes)]
        self.board.add(Stroke(loops, item.pen, item.fill, closed=True))

    def _contours(self, item: drawing.Contours) -> None:
        lines = [thinned(self.paper(points), 0.1) for points in level_lines(item)]
        if lines:
            self.board.add(Stroke(lines, "contour"))

    def _support(self, item: drawing.Support) -> None:
        ground = unit(flat(item.ground))
        marks, anchor, side = glyphs.support(item.type, self.paper(item.at), ground)
        self.board.add(*marks)
        self._names.append((item.label, anchor, side))

    def _hinge(self, item: drawing.Hinge) -> None:
        self.board.add(Disc(self.paper(item.at), 2.8, "outline"))

    def _arrow(self, item: drawing.Arrow) -> None:
        at, direction = self.paper(item.at), unit(flat(item.direction))
        outward = direction if item.pulls else -direction
        length = glyphs.ARROW * item.length
        while any(_within(at + (length - 11) * outward, band) for band in self._bands):
            length += 3
        near, far = at + _CLEAR * outward, at + length * outward
        tail, head = (near, far) if item.pulls else (far, near)
        self.board.add(*glyphs.arrow(tail, head, item.pen, item.double))
        self.board.label(item.label, far, outward, pen=item.pen, flat=True)

    def _turn(self, item: drawing.Turn) -> None:
        at, up = self.paper(item.at), np.array([0.0, 1.0])
        self.board.add(glyphs.turn(at, item.anticlockwise, item.pen))
        self.board.label(item.label, at + glyphs.TURN * up, up, pen=item.pen, flat=True)

    def _spread(self, item: drawing.Spread) -> None:
        points, vectors = self.paper(item.points), flat(item.intensities)
        if len(points) == 2:
            points, vectors = (np.linspace(pair[0], pair[1], 3) for pair in (points, vectors))
        sizes = np.hypot(*vectors.T)
        if not sizes.any():
            return
        outward, along = -unit(vectors[sizes.argmax()]), unit(points[-1] - points[0])
        straight = len(thinned(points, 0.5)) == 2
        if item.double or (straight and abs(outward @ along) > 0.95):
            forward = outward @ along < 0
            outward = across(along) * (1 if along[0] >= 0 else -1)
            tails = points + 7 * outward
            self.board.add(*glyphs.lengthwise(tails, forward, item.double))
        else:
            height = _BAND * max(sizes.max() / self._strongest, 0.5)  # a light load stays legible
            rise = -vectors * height / sizes.max()
            heads = points + _CLEAR * outward
            while any(_overlap(_corners(heads, heads + rise), band) for band in self._bands):
                if not straight or np.abs(outward).max() < 0.99 or abs(outward @ along) > 0.01:
                    break
                heads = heads + 2 * outward
            tails = heads + rise
            self._bands.append(_corners(heads, tails))
            self.board.add(*glyphs.spread(heads, tails))
            if np.hypot(*(heads[0] - points[0])) > 2 * _CLEAR:  # it rests on another load
                self.board.add(Stroke([thinned(heads)], "spread"))
        free = [tails[round(share * (len(tails) - 1))] for share in (0.5, 0.3, 0.7, 0.15, 0.85)]
        middle = next(
            (p for p in free if all(self._is_clear(p, f, outward) for f in self._forces)), free[0]
        )
        for words, anchor in zip(
            (item.label, *item.ends), (middle, tails[0], tails[-1]), strict=True
        ):
            self.board.label(words, anchor, outward, pen="load", flat=True)

    @staticmethod
    def _is_clear(point: Array, force: Array, outward: Array) -> bool:
        return bool(abs((point - force) @ across(outward)) > 22)

    def _label(self, item: drawing.Label) -> None:
        at = self.paper(item.at)
        self.board.label(item.words, at, _side(item.side), optional=item.optional, dot=item.dot)


def _side(side: Any) -> Array | None:
    return None if side is None else unit(flat(side))


def _layer(item: Item) -> int:
    return _LAYERS.index(type(item)) if type(item) in _LAYERS else len(_LAYERS)


def _corners(*lines: Array) -> tuple[Array, Array]:
    points = np.concatenate(lines)
    return points.min(axis=0), points.max(axis=0)


def _within(point: Array, band: tuple[Array, Array]) -> bool:
    return bool((band[0] - 0.5 <= point).all() and (point <= band[1] + 0.5).all())


def _overlap(first: tuple[Array, Array], second: tuple[Array, Array]) -> bool:
    return bool((np.minimum(first[1], second[1]) - np.maximum(first[0], second[0]) > 0.1).all())
