"""A regular polygon, as equal triangles round its centre.

Its corners hold sines that obey many hidden identities, so one triangle is integrated instead.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from sympy import Expr, cos, pi, sin, tan

from symmech.algebra.frac import Frac
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.sections.outline import polygon
from symmech.sections.reader import ShapeReader
from symmech.sections.shape import Shape

_MOST_SIDES = 60


@dataclass(frozen=True, eq=False)
class Regular(Shape):
    movable: ClassVar[bool] = True

    @property
    def apothem(self) -> Expr:
        return self.sizes["side"] / 2 * (1 / tan(pi / self.sizes["sides"])).radsimp().expand()

    def integrate(self, p: int, q: int) -> Frac:
        field, half, count = self.scope.field, self.sizes["side"] / 2, int(self.sizes["sides"])
        wedge = polygon([(0, 0), (half, self.apothem), (-half, self.apothem)])
        x, y = map(field, self.offset)
        total = wedge.moment(0, 0, field) * x**p * y**q
        if 2 in (p, q):  # every axis through the centre has half of the polar moment
            total += (wedge.moment(2, 0, field) + wedge.moment(0, 2, field)) / 2
        return total * count


def regular_polygon(read: ShapeReader) -> Shape:
    count = read.value(read.raw("sides"), "sides", dim.NUMBER)
    if not count.is_Integer or not 3 <= count <= _MOST_SIDES:
        raise InputError(f"{read.key}.sides: give a whole number from 3 to {_MOST_SIDES}.")
    read.sizes["sides"] = count
    field, side = read.scope.field, read.size("side")
    radius, turn = field(side / 2 / sin(pi / count)), pi / count
    x, y, right = field(side / 2), -radius * field(cos(turn)), []
    for k in range(1, (int(count) + 1) // 2 + 1):
        if count in (5, 8, 10, 12):  # by repeated turning, all corners share one set of surds
            right.append((x.expr, y.expr))
            c, s = field(cos(turn)) ** 2 * 2 - 1, field(sin(turn)) * field(cos(turn)) * 2
            x, y = x * c - y * s, x * s + y * c
        else:
            angle = (2 * k - 1) * turn
            right.append((radius.expr * sin(angle), -radius.expr * cos(angle)))
    left = [(-x, y) for x, y in reversed(right)]
    return read.shape([polygon([left[-1], *right, *left[:-1]])], kind=Regular)
