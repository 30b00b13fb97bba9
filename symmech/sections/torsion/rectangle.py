"""The rectangle, by separation of variables; and the narrow strip that it tends to.

With t across and b along it, phi is the strip's parabola t^2/4 - u^2, less the harmonic function
that cancels that parabola at the two ends. Then

    J = k1 b t^3,    tau_max = T / (k2 b t^2).

Source: Boresi and Schmidt, Advanced Mechanics of Materials, chapter 6.
"""

from __future__ import annotations

from functools import cached_property

from sympy import Expr, S

from symmech.algebra.extremes import least
from symmech.algebra.frac import Frac
from symmech.sections.levels import compare
from symmech.sections.outline import Point
from symmech.sections.shape import Shape
from symmech.sections.torsion import laws, rectangle_fields, series
from symmech.sections.torsion.theory import OUTSIDE, Limits, Torsion, length


class Rectangle(Torsion):
    steepest = "at the middle of each long side"

    def __init__(self, shape: Shape) -> None:
        super().__init__(shape)
        corners = [tuple(map(self.field, edge.start)) for edge in shape.loops[0].edges]
        self.centre = [(corners[0][k] + corners[2][k]) / 2 for k in (0, 1)]
        steps = [[corners[n + 1][k] - corners[n][k] for k in (0, 1)] for n in (0, 1)]
        sides = [self.field(length(shape, *step)) for step in steps]
        order = self.known.sign(sides[0] - sides[1])
        # If the order is open, `thickness` may be the longer side. The series holds either way.
        long = int(order == -1 if order else steps[0][0].is_zero())
        self.breadth, self.thickness = sides[long], sides[1 - long]
        self.along, self.across = (_forward(steps[n], sides[n]) for n in (long, 1 - long))

    @cached_property
    def ratio(self) -> Expr:
        return self.shape.factored(self.breadth / self.thickness)

    @cached_property
    def short(self) -> Frac:
        return self.field(least([self.thickness, self.breadth], self.known, self.shape.factored))

    def _times_area(self, coefficient: Expr, power: int) -> Frac:
        return self.field(coefficient) * self.breadth * self.thickness * self.short**power

    @cached_property
    def constant(self) -> Expr:
        return self.shape.factored(self._times_area(series.k1(self.ratio), 2))

    @cached_property
    def peak(self) -> Expr:
        modulus = self._times_area(series.k2(self.ratio), 1)
        return self.shape.factored(self.field(self.constant) / modulus)

    @cached_property
    def peak_at(self) -> Point:
        def middle(direction: list[Frac], side: Frac) -> Point:
            x, y = (c + d * side / 2 for c, d in zip(self.centre, direction, strict=True))
            return self.shape.factored(x), self.shape.factored(y)

        points = middle(self.across, self.thickness), middle(self.along, self.breadth)
        return self.either(self.breadth / 2, self.thickness / 2, *points)

    def local(self, x: Expr, y: Expr) -> Point:
        """From the centre: across the thickness, and along the breadth."""
        dx, dy = self.field(x) - self.centre[0], self.field(y) - self.centre[1]
        u, v = (self.shape.factored(dx * c + dy * s) for c, s in (self.across, self.along))
        return u, v

    @cached_property
    def half(self) -> Expr:
        return self.shape.factored(self.thickness / 2)

    def arguments(self, x: Expr, y: Expr) -> tuple[Expr, Expr, Expr]:
        u, v = (self.shape.factored(self.field(part / self.half)) for part in self.local(x, y))
        return u, v, self.ratio

    def parabola(self, x: Expr, y: Expr) -> Expr:
        return laws.parabola(self.half, self.local(x, y)[0])

    def phi(self, x: Expr, y: Expr) -> Expr:
        return self.half**2 * rectangle_fields.PhiSeries(*self.arguments(x, y))

    def _slopes(self, x: Expr, y: Expr) -> Point:
        across, along = rectangle_fields.falls(*self.arguments(x, y))
        return -self.half * across, -self.half * along

    def stress(self, x: Expr, y: Expr) -> Point:
        across, along = self._slopes(x, y)
        dx, dy = (across * self.across[k].expr + along * self.along[k].expr for k in (0, 1))
        return laws.shear_stresses(dx, dy)

    def inside(self, x: Expr, y: Expr) -> Limits:
        pairs = zip(self.local(x, y), (self.thickness, self.breadth), strict=True)
        return tuple((side.expr / 2 + way * u, OUTSIDE) for u, side in pairs for way in (1, -1))


class NarrowStrip(Rectangle):
    """The ends are ignored, so the parabola is all of phi."""

    steepest = "along the long sides"

    def __init__(self, shape: Shape) -> None:
        super().__init__(shape)
        compare(self.breadth, self.thickness, self.known, "a narrow strip's torsion")

    @cached_property
    def constant(self) -> Expr:
        constant = laws.strip_constant(S.One / 3, self.breadth.expr, self.thickness.expr)
        return self.shape.factored(self.field(constant))

    @cached_property
    def peak(self) -> Expr:
        return self.shape.factored(self.thickness)

    def phi(self, x: Expr, y: Expr) -> Expr:
        return self.parabola(x, y)

    def _slopes(self, x: Expr, y: Expr) -> Point:
        return -2 * self.local(x, y)[0], S.Zero


def _forward(step: list[Frac], side: Frac) -> list[Frac]:
    """A side's direction; one that lies along an axis points up it."""
    direction = [part / side for part in step]
    if any(part.is_zero() for part in direction):
        return [side.field.number(0 if part.is_zero() else 1) for part in direction]
    return direction
