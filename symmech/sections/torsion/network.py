"""The centre lines of a thin-walled section, and the cells that they enclose."""

from __future__ import annotations

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from sympy import Expr

from symmech.algebra.field import Field
from symmech.algebra.frac import Frac
from symmech.sections.outline import Curved, Edge

Value = Callable[[Expr], float]
#: Walls by their place in the list, each with 1 if it runs anticlockwise round the cell, else -1.
Cell = tuple[tuple[int, int], ...]


@dataclass(frozen=True)
class Wall:
    start: str
    end: str
    edge: Edge
    length: Expr
    thickness: Expr
    number: int  # as it was listed; a wall that passes through a node is cut there
    whole: Expr  # the length as it was listed
    key: str = ""

    @property
    def name(self) -> str:
        return ("-" if len(self.start + self.end) > 2 else "").join((self.start, self.end))

    def trace(self, value: Value, count: int = 48) -> list[complex]:
        points = [*self.edge.points(value, count), tuple(map(value, self.edge.end))]
        return [complex(*point) for point in points]

    def leaving(self, way: int, value: Value) -> tuple[float, float]:
        """The heading and the curvature with which it leaves its start (1) or its end (-1)."""
        edge = self.edge if way > 0 else self.edge.reversed()
        if isinstance(edge, Curved):
            sense = math.copysign(1, value(edge.last - edge.first))
            heading, bend = value(edge.first) + sense * math.pi / 2, sense / value(edge.a)
        else:
            start, end = (complex(*map(value, point)) for point in (edge.start, edge.end))
            heading, bend = cmath.phase(end - start), 0
        return round((heading + 1e-7) % math.tau, 9), bend


def cells(walls: Sequence[Wall], value: Value) -> tuple[Cell, ...]:
    """The faces of the drawing, left to right: keep a face on the left, and walk round it."""
    fans: dict[str, list[tuple[int, int]]] = {}
    for index, wall in enumerate(walls):
        fans.setdefault(wall.start, []).append((index, 1))
        fans.setdefault(wall.end, []).append((index, -1))
    following: dict[tuple[int, int], tuple[int, int]] = {}
    for fan in fans.values():
        fan.sort(key=lambda half: walls[half[0]].leaving(half[1], value))
        following |= {(index, -way): fan[k - 1] for k, (index, way) in enumerate(fan)}
    found = []
    while following:
        half, face = next(iter(following)), []
        while half in following:
            face.append(half)
            half = following.pop(half)
        # A fin is walked along both of its sides, and bounds nothing.
        cell = tuple((index, way) for index, way in face if (index, -way) not in face)
        area, centre = measured(cell, walls, value)
        if area > 0:
            found.append((float(f"{centre.real:.6g}"), centre.imag, cell))
    return tuple(cell for *_, cell in sorted(found))


def pieces(walls: Sequence[Wall]) -> int:
    groups: list[set[str]] = []
    for wall in walls:
        ends = {wall.start, wall.end}
        groups = [g for g in groups if not g & ends] + [
            ends.union(*(g for g in groups if g & ends))
        ]
    return len(groups)


def measured(cell: Cell, walls: Sequence[Wall], value: Value) -> tuple[float, complex]:
    """Its signed area and its centroid, roughly."""
    area, moment = 0.0, 0j
    for index, way in cell:
        z = walls[index].trace(value)[::way]
        for a, b in pairwise(z):
            area += (a.conjugate() * b).imag / 2
            moment += (a.conjugate() * b).imag * (a + b) / 6
    centre = moment / area if area else 0j
    return area, 1j * centre.imag if abs(centre.real) < 1e-9 * abs(area) ** 0.5 else centre


def enclosed(cell: Cell, walls: Sequence[Wall], field: Field) -> Frac:
    return sum((walls[index].edge.moment(0, 0, field) * way for index, way in cell), field.zero)


def line_moment(wall: Wall, p: int, q: int, field: Field) -> Frac:
    """The integral of x^p y^q t ds along the centre line."""
    edge, total = wall.edge, field.zero
    if isinstance(edge, Curved):
        (x, y), u, v = map(field, edge.centre), field(edge.a), field(edge.a)
    else:
        x, y = map(field, edge.start)
        u, v = field(edge.end[0]) - x, field(edge.end[1]) - y
    for m, n in product(range(p + 1), range(q + 1)):
        if isinstance(edge, Curved):
            mean = edge.wave(m, n, field) / field(edge.last - edge.first)
        else:
            mean = field.one / (m + n + 1)
        ways = math.comb(p, m) * math.comb(q, n)
        total += ways * x ** (p - m) * u**m * y ** (q - n) * v**n * mean
    return total * field(wall.length) * field(wall.thickness)
