"""Closed outlines of straight and curved edges, and integrals over the area inside them.

By Green's theorem the integral of x^p y^q dA is that of x^(p+1) y^q dy / (p + 1) round the
outline, with the material on the left: anticlockwise outside, and clockwise round a hole.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from sympy import Expr, S, Symbol, cos, pi, sin

from symmech.algebra.field import Field
from symmech.algebra.frac import Frac
from symmech.errors import InputError

Point = tuple[Expr, Expr]
ORIGIN: Point = (S.Zero, S.Zero)


def placed(point: Point, angle: Expr, offset: Point) -> Point:
    """The point turned about the origin, and then moved."""
    x, y = point
    if angle:
        x, y = x * cos(angle) - y * sin(angle), x * sin(angle) + y * cos(angle)
    return x + offset[0], y + offset[1]


@dataclass(frozen=True)
class Straight:
    start: Point
    end: Point

    def reversed(self) -> Straight:
        return Straight(self.end, self.start)

    def placed(self, angle: Expr, offset: Point) -> Straight:
        return Straight(placed(self.start, angle, offset), placed(self.end, angle, offset))

    def moment(self, p: int, q: int, field: Field) -> Frac:
        """This edge's share of the integral of x^p y^q dA."""
        (x, y), (x1, y1) = map(field, self.start), map(field, self.end)
        dx, dy = x1 - x, y1 - y
        if not dy:
            return field.zero
        return (
            _expanded(x, dx, p + 1, y, dy, q, lambda m, n: field.one / (m + n + 1)) * dy / (p + 1)
        )

    def points(self, value: Callable[[Expr], float], count: int = 0) -> list[tuple[float, float]]:
        """Points along it, short of its end."""
        return [(value(self.start[0]), value(self.start[1]))]


@dataclass(frozen=True)
class Curved:
    """The points (cx + a cos t, cy + b sin t), as t runs from `first` to `last`."""

    centre: Point
    a: Expr
    b: Expr
    first: Expr = S.Zero
    last: Expr = 2 * pi

    def at(self, t: Expr) -> Point:
        return self.centre[0] + self.a * cos(t), self.centre[1] + self.b * sin(t)

    @property
    def start(self) -> Point:
        return self.at(self.first)

    @property
    def end(self) -> Point:
        return self.at(self.last)

    @property
    def closed(self) -> bool:
        return bool(abs(self.last - self.first) == 2 * pi)

    def reversed(self) -> Curved:
        return replace(self, first=self.last, last=self.first)

    def placed(self, angle: Expr, offset: Point) -> Curved:
        a, b, quarters = self.a, self.b, 2 * angle / pi
        if a != b and not quarters.is_Integer:
            raise InputError("an ellipse can be turned only through right angles. Use 90 deg.")
        if quarters.is_odd:
            a, b = b, a
        turn = S.Zero if self.closed else angle
        return Curved(placed(self.centre, angle, offset), a, b, self.first + turn, self.last + turn)

    def moment(self, p: int, q: int, field: Field) -> Frac:
        """This edge's share of the integral of x^p y^q dA."""
        x, y, a, b = map(field, (*self.centre, self.a, self.b))
        found = _expanded(x, a, p + 1, y, b, q, lambda m, n: self.wave(m + 1, n, field))
        return found * b / (p + 1)

    def wave(self, m: int, n: int, field: Field) -> Frac:
        """The integral of cos^m t sin^n t, by the reduction formulas."""

        def change(m: int, n: int) -> Frac:
            last, first = (field(cos(t)) ** m * field(sin(t)) ** n for t in (self.last, self.first))
            return last - first

        if m:
            lower = self.wave(m - 2, n, field) * (m - 1) if m > 1 else field.zero
            return (lower + change(m - 1, n + 1)) / (m + n)
        if n:
            lower = self.wave(0, n - 2, field) * (n - 1) if n > 1 else field.zero
            return (lower - change(1, n - 1)) / n
        return field(self.last - self.first)

    def points(self, value: Callable[[Expr], float], count: int = 96) -> list[tuple[float, float]]:
        """Points along it, short of its end."""
        x, y, a, b, first, last = map(value, (*self.centre, self.a, self.b, self.first, self.last))
        angles = (first + (last - first) * k / count for k in range(count))
        return [(x + a * math.cos(t), y + b * math.sin(t)) for t in angles]


Edge = Straight | Curved


def _expanded(
    x: Frac, u: Frac, p: int, y: Frac, v: Frac, q: int, integral: Callable[[int, int], Frac]
) -> Frac:
    """The integral of (x + u f)^p (y + v g)^q, given those of f^m g^n."""
    total = x.field.zero
    for m in range(p + 1):
        for n in range(q + 1):
            scale = x ** (p - m) * u**m * y ** (q - n) * v**n
            if scale:
                total += scale * integral(m, n) * (math.comb(p, m) * math.comb(q, n))
    return total


@dataclass(frozen=True)
class Loop:
    """A closed chain of edges. It runs anticlockwise, unless it is a hole."""

    edges: tuple[Edge, ...]
    hole: bool = False

    @property
    def corners(self) -> tuple[Point, ...] | None:
        """Its vertices, if it is a polygon."""
        straight = all(isinstance(edge, Straight) for edge in self.edges)
        return tuple(edge.start for edge in self.edges) if straight else None

    def lengths(self) -> Iterator[Expr]:
        """The coordinates and radii that define it."""
        for edge in self.edges:
            yield from (*edge.centre, edge.a, edge.b) if isinstance(edge, Curved) else edge.start

    def angles(self) -> list[Expr]:
        """Where its arcs start and end."""
        return [t for e in self.edges if isinstance(e, Curved) for t in (e.first, e.last)]

    def reversed(self) -> Loop:
        """A solid's outline as a hole's, or a hole's as a solid's."""
        return Loop(tuple(edge.reversed() for edge in reversed(self.edges)), not self.hole)

    def placed(self, angle: Expr, offset: Point) -> Loop:
        return Loop(tuple(edge.placed(angle, offset) for edge in self.edges), self.hole)

    def moment(self, p: int, q: int, field: Field) -> Frac:
        return sum((edge.moment(p, q, field) for edge in self.edges), field.zero)

    def points(self, value: Callable[[Expr], float], count: int = 96) -> list[tuple[float, float]]:
        """Its corners in floats, with `count` sides for each curved edge."""
        return [point for edge in self.edges for point in edge.points(value, count)]


def polygon(points: Iterable[tuple[Expr | int, Expr | int]]) -> Loop:
    """The loop through these points. A point that repeats the one before is dropped."""
    corners = [(S(x), S(y)) for x, y in points]
    pairs = zip(corners, corners[1:] + corners[:1], strict=True)
    return Loop(tuple(Straight(start, end) for start, end in pairs if start != end))


def symbols_in(loops: Iterable[Loop]) -> set[Symbol]:
    sizes = (size for loop in loops for size in (*loop.lengths(), *loop.angles()))
    return {symbol for size in sizes for symbol in size.free_symbols}
