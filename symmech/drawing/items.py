"""What a figure is made of.

Points are in the problem's own coordinates, at any scale, with y up. A point with three
coordinates is shown in an oblique view. Supports, arrows and words keep their size on paper,
and the renderer chooses the scale and keeps labels clear of each other and of the lines.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

Point = Sequence[float]
Points = Sequence[Point] | Any  # or an array with a row for each point
#: Words, an expression, a measure, an equation, or a sentence of these.
Words = Any

#: member: a beam's centre line. outline: a body's edge. curve: a result. guide: thin and dashed.
#: centre: dash-dotted. ghost: the unloaded shape. second, third: further curves on one graph.
Pen = Literal[
    "member", "outline", "thin", "guide", "centre", "ghost", "load", "curve", "second", "third"
]
#: body: material. shade: under a curve, or a safe region. load: under a distributed load.
Fill = Literal["body", "shade", "load", "white"]

UP, DOWN, LEFT, RIGHT = (0.0, 1.0), (0.0, -1.0), (-1.0, 0.0), (1.0, 0.0)


@dataclass(frozen=True)
class Path:
    """A line through points. `label` is set beside its middle."""

    points: Points
    pen: Pen = "outline"
    label: Words = None
    arrow: bool = False  # a head at the last point


@dataclass(frozen=True)
class Region:
    outline: Points
    holes: Sequence[Points] = ()
    fill: Fill | None = "body"
    pen: Pen | None = "outline"


@dataclass(frozen=True)
class Contours:
    """Level lines of `field(x, y)`, which takes arrays and is asked only for points inside."""

    field: Callable[[Any, Any], Any]
    outline: Points
    holes: Sequence[Points] = ()
    levels: int = 9


@dataclass(frozen=True)
class Support:
    """`ground` points from the member to what holds it: LEFT for a wall at a beam's left end."""

    at: Point
    type: Literal["pin", "roller", "fixed", "guided", "spring", "rotational_spring", "clamp"]
    ground: Point = DOWN  # for a clamp, which grips a member in mid-length, across the member
    label: Words = None


@dataclass(frozen=True)
class Hinge:
    at: Point


@dataclass(frozen=True)
class Arrow:
    """A force. Its head is at the point, or its tail if it `pulls`."""

    at: Point
    direction: Point
    label: Words = None
    pulls: bool = False
    double: bool = False  # two heads: a moment or torque vector
    pen: Pen = "load"
    length: float = 1.0  # relative to the usual length


@dataclass(frozen=True)
class Turn:
    """A couple in the plane of the page."""

    at: Point
    anticlockwise: bool
    label: Words = None
    pen: Pen = "load"


@dataclass(frozen=True)
class Spread:
    """A distributed load: its intensity, as a vector, at each point of a line.

    All of a sketch's loads share one scale. `label` is set at the middle, `ends` at the two ends.
    """

    points: Points
    intensities: Points
    label: Words = None
    ends: tuple[Words, Words] = (None, None)
    double: bool = False  # a distributed torque


@dataclass(frozen=True)
class Distance:
    """A dimension line, moved toward `side` until it clears the sketch and other dimensions.

    It measures across `side`, so DOWN gives the horizontal distance between the two points.
    With no side it runs straight from start to end with one arrowhead, as a radius does.
    """

    start: Point
    end: Point
    label: Words
    side: Point | None = DOWN


@dataclass(frozen=True)
class Label:
    """Words near a point, toward `side` if there is room. With `dot`, it marks a key value."""

    at: Point
    words: Words
    side: Point | None = None
    dot: bool = False
    optional: bool = False  # left out if the figure is too crowded


Item = Path | Region | Contours | Support | Hinge | Arrow | Turn | Spread | Distance | Label


def arc(
    centre: Point, radius: float, start: float = 0.0, end: float = math.tau
) -> list[tuple[float, float]]:
    """Points along an arc between two angles in radians; by default a whole circle."""
    count = max(4, math.ceil(abs(end - start) * 14))
    angles = (start + (end - start) * k / count for k in range(count + 1))
    return [(centre[0] + radius * math.cos(t), centre[1] + radius * math.sin(t)) for t in angles]
