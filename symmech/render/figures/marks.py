"""A figure on paper, in points: the few kinds of mark that a back end has to draw."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

Array = Any
HEAD = 6.0  # the length of an arrowhead


class Ink(NamedTuple):
    colour: str  # as xcolor mixes it
    rgb: str
    width: float = 0.0
    dashes: tuple[float, ...] = ()


_BLACK, _GREY = ("black", "#000000"), ("black!55", "#737373")
_BLUE, _RED = ("blue!55!black", "#00008c"), ("red!70!black", "#b30000")
PENS = {
    "member": Ink("black!80", "#333333", 2.6),
    "outline": Ink(*_BLACK, 0.8),
    "support": Ink(*_BLACK, 0.6),
    "thin": Ink(*_BLACK, 0.35),
    "guide": Ink(*_GREY, 0.4, (2.5, 2)),
    "centre": Ink(*_GREY, 0.4, (7, 2, 1, 2)),
    "ghost": Ink("black!30", "#b3b3b3", 1.4),
    "load": Ink(*_RED, 1.0),
    "spread": Ink(*_RED, 0.5),
    "curve": Ink(*_BLUE, 1.1),
    "contour": Ink(*_BLUE, 0.5),
    "second": Ink(*_RED, 1.0, (5, 2.5)),
    "third": Ink("green!40!black", "#006600", 1.0, (6, 2, 1.2, 2)),
}
FILLS = {
    "body": Ink("black!10", "#e6e6e6"),
    "shade": Ink("blue!10", "#e6e6ff"),
    "load": Ink("red!7", "#ffeded"),
    "white": Ink("white", "#ffffff"),
    "black": Ink(*_BLACK),
}


@dataclass(frozen=True, eq=False)
class Stroke:
    """Lines drawn with one pen. Closed ones are filled together, so a second loop is a hole."""

    lines: Sequence[Array]
    pen: str | None
    fill: str | None = None
    closed: bool = False
    heads: tuple[bool, bool] = (False, False)

    def moved(self, by: Array) -> Stroke:
        return replace(self, lines=[line + by for line in self.lines])

    @property
    def points(self) -> Array:
        return np.concatenate(self.lines)


@dataclass(frozen=True, eq=False)
class Disc:
    centre: Array
    radius: float
    pen: str | None = "support"
    fill: str = "white"

    def moved(self, by: Array) -> Disc:
        return replace(self, centre=self.centre + by)

    @property
    def points(self) -> Array:
        return self.centre + self.radius * np.array([[-1, 0], [0, 1], [1, 0], [0, -1], [-1, 0]])


@dataclass(frozen=True, eq=False)
class Text:
    #: Runs of words, and of LaTeX mathematics (marked True).
    parts: tuple[tuple[str, bool], ...]
    half: Array  # half its width and height
    centre: Array
    pen: str = "thin"

    def moved(self, by: Array) -> Text:
        return replace(self, centre=self.centre + by)

    @property
    def points(self) -> Array:
        return self.centre + self.half * np.array([(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)])


Mark = Stroke | Disc | Text


@dataclass(frozen=True)
class Canvas:
    marks: Sequence[Mark]
    font: float
    zoom: float = 1.0  # below 1 where the marks would not fit their room

    @property
    def bounds(self) -> tuple[Array, Array]:
        return bounds(self.marks, margin=3)

    @property
    def size(self) -> Array:
        low, high = self.bounds
        return (high - low) * self.zoom


def bounds(marks: Iterable[Mark], margin: float = 0) -> tuple[Array, Array]:
    points = np.concatenate([mark.points for mark in marks])
    return points.min(axis=0) - margin, points.max(axis=0) + margin


def line(*points: Any, pen: str = "thin", heads: tuple[bool, bool] = (False, False)) -> Stroke:
    return Stroke([np.array(points, float)], pen, heads=heads)


def unit(vector: Any) -> Array:
    vector = np.asarray(vector, float)
    return vector / (np.hypot(*vector) or 1)


def across(vector: Array) -> Array:
    """A quarter turn anticlockwise."""
    return np.array([-vector[1], vector[0]])


def thinned(points: Array, tolerance: float = 0.06) -> Array:
    """The line without the points that the eye would not miss (Ramer, Douglas and Peucker)."""
    keep, spans = {0, len(points) - 1}, [(0, len(points) - 1)]
    while spans:
        first, last = spans.pop()
        if last - first > 1:
            chord, offsets = points[last] - points[first], points[first:last] - points[first]
            shares = np.clip(offsets @ chord / (chord @ chord or 1), 0, 1)
            gaps = np.hypot(*(offsets - np.outer(shares, chord)).T)
            if gaps.max() > tolerance:
                far = first + int(gaps.argmax())
                keep.add(far)
                spans += [(first, far), (far, last)]
    return points[sorted(keep)]


def evenly(points: Array, gap: float) -> Array:
    """Points along a line, about `gap` apart."""
    run = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(points, axis=0).T))])
    steps = np.linspace(0, run[-1], int(run[-1] / gap) + 2)
    return np.column_stack([np.interp(steps, run, column) for column in points.T])
