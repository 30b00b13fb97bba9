"""Sections whose edge F(x, y) = 0 has a constant Laplacian, so that phi is a multiple of F:

    phi = -2 G theta F / (F_xx + F_yy)

They are the ellipse, the ellipse with a hole along one of phi's own contours, and the
equilateral triangle. Source: Boresi and Schmidt, Advanced Mechanics of Materials, chapter 6.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from sympy import Dummy, Expr, S, sqrt

from symmech.algebra.extremes import least
from symmech.algebra.frac import Frac
from symmech.sections.outline import Curved, Point
from symmech.sections.shape import Shape
from symmech.sections.torsion import laws
from symmech.sections.torsion.theory import OUTSIDE, Limits, Torsion, length, root

#: The section's own coordinates. Along a tapered member, x is taken.
U, V = Dummy("x", real=True), Dummy("y", real=True)


def in_own_axes(typed: Expr) -> Expr:
    axes = {"x": U, "y": V}
    return typed.xreplace({s: axes[s.name] for s in typed.free_symbols if s.name in axes})


def laplacian(f: Frac) -> Frac:
    return laws.laplacian(f, Frac.diff, U, V)


def multiplier(f: Frac) -> Frac:
    """What makes a function of constant Laplacian meet Poisson's equation, for G theta = 1."""
    return laws.poisson(f.field.one) / laplacian(f)


def is_uniform(f: Frac) -> bool:
    return f.diff(U).is_zero() and f.diff(V).is_zero()


def is_polynomial(f: Frac) -> bool:
    return f.is_polynomial_in(U) and f.is_polynomial_in(V)


def monomials(f: Frac) -> Iterator[tuple[int, int, Frac]]:
    for p, column in enumerate(f.coefficients(U)):
        yield from ((p, q, c) for q, c in enumerate(column.coefficients(V)) if c)


class FromEquation(Torsion):
    """`written` is F as it should be shown. `hole` is F's value on the hole, if there is one."""

    def __init__(self, shape: Shape, written: Expr, hole: Frac | None = None) -> None:
        super().__init__(shape)
        self.written, self.hole = written, hole
        self.equation = self.field(written)
        self.laplacian = laplacian(self.equation)
        self.factor = multiplier(self.equation)

    @cached_property
    def integral(self) -> Frac:
        """The integral of F over the material."""
        terms = (c * self._moment(p, q) for p, q, c in monomials(self.equation))
        return sum(terms, self.field.zero)

    def _moment(self, p: int, q: int) -> Frac:
        """A shape answers for its second moments only; higher ones come from its outline."""
        if p + q <= 2:
            return self.shape.moment(p, q)
        return sum((loop.moment(p, q, self.field) for loop in self.shape.loops), self.field.zero)

    @property
    def hole_area(self) -> Frac:
        holes = (loop.moment(0, 0, self.field) for loop in self.shape.loops if loop.hole)
        return -sum(holes, self.field.zero)

    @property
    def volume(self) -> Frac:
        """The volume under F, which is level over the hole."""
        return self.integral if self.hole is None else self.integral + self.hole * self.hole_area

    @cached_property
    def constant(self) -> Expr:
        return self.shape.factored(laws.torque(self.factor * self.volume))

    def at(self, f: Frac, x: Expr, y: Expr) -> Frac:
        return f.at(U, self.field(x)).at(V, self.field(y))

    def phi(self, x: Expr, y: Expr) -> Expr:
        return self.shape.factored(self.at(self.factor * self.equation, x, y))

    def stress(self, x: Expr, y: Expr) -> Point:
        phi = self.factor * self.equation
        zx, zy = laws.shear_stresses(self.at(phi.diff(U), x, y), self.at(phi.diff(V), x, y))
        return self.shape.factored(zx), self.shape.factored(zy)


class Ellipse(FromEquation):
    """With F = (r - c) . Q (r - c) - k, the slope is steepest along Q's greater eigenvector."""

    @property
    def steepest(self) -> str:
        is_circle = self.semi_axes and (self.semi_axes[0] - self.semi_axes[1]).is_zero()
        return "all round the outer edge" if is_circle else "at the ends of the minor axis"

    @classmethod
    def of(cls, shape: Shape, outer: Curved, inner: Curved | None = None) -> Ellipse:
        (x, y), a, b = outer.centre, outer.a, outer.b
        field = shape.scope.field
        round_ = field(a - b).is_zero()
        squares = (U - x) ** 2, (V - y) ** 2
        written = sum(squares) - a**2 if round_ else squares[0] / a**2 + squares[1] / b**2 - 1
        hole = field(written).at(U, field(x + inner.a)).at(V, field(y)) if inner else None
        return cls(shape, written, hole)

    @cached_property
    def conic(self) -> Conic:
        return Conic(self.equation * self.factor * -1)

    @cached_property
    def semi_axes(self) -> tuple[Frac, Frac] | None:
        """Along x and y, unless the ellipse is tilted."""
        edge = self.shape.loops[0].edges[0] if self.shape.loops else None
        return (self.field(edge.a), self.field(edge.b)) if isinstance(edge, Curved) else None

    @cached_property
    def peak(self) -> Expr:
        conic = self.conic
        if self.semi_axes is None:
            return root(self.shape, conic.depth * conic.eigenvalue * 4)
        minor = self.field(least(self.semi_axes, self.known, self.shape.factored))
        return self.shape.factored(conic.depth * 2 / minor)

    @cached_property
    def peak_at(self) -> Point:
        conic, show = self.conic, self.shape.factored
        x, y = conic.centre
        if self.semi_axes is None:
            along = conic.xy, conic.eigenvalue - conic.xx
            norm = conic.eigenvalue * (along[0] ** 2 + along[1] ** 2)
            reach = self.field(root(self.shape, conic.depth / norm))
            return show(x + along[0] * reach), show(y + along[1] * reach)
        a, b = self.semi_axes
        upright, flat = (show(x + a), show(y)), (show(x), show(y + b))
        return self.either(a, b, flat, upright)

    def inside(self, x: Expr, y: Expr) -> Limits:
        phi = self.phi(x, y)
        if self.hole is None:
            return ((phi, OUTSIDE),)
        return (phi, OUTSIDE), ((self.factor * self.hole).expr - phi, "the point lies in the hole")


class Conic:
    """xx u^2 + 2 xy u v + yy v^2 - depth, where u and v are measured from the centre."""

    def __init__(self, f: Frac) -> None:
        terms = {(p, q): c for p, q, c in monomials(f)}
        self.xx, xy, self.yy, x, y = (
            terms.get(key, f.field.zero) for key in ((2, 0), (1, 1), (0, 2), (1, 0), (0, 1))
        )
        self.f, self.xy, self._slope = f, xy / 2, (x / 2, y / 2)
        self.determinant = self.xx * self.yy - self.xy**2

    @cached_property
    def centre(self) -> tuple[Frac, Frac]:
        (x, y), size = self._slope, self.determinant
        return (self.xy * y - self.yy * x) / size, (self.xy * x - self.xx * y) / size

    @cached_property
    def depth(self) -> Frac:
        return -self.f.at(U, self.centre[0]).at(V, self.centre[1])

    @cached_property
    def eigenvalue(self) -> Frac:
        """The greater one, which belongs to the minor axis."""
        spread = ((self.xx - self.yy) / 2) ** 2 + self.xy**2
        return (self.xx + self.yy) / 2 + self.f.field(sqrt(spread.expr.factor()))


class Triangle(FromEquation):
    """Along a side the slope is the product of the other two factors: a parabola."""

    steepest = "at the middle of each side"

    @classmethod
    def of(cls, shape: Shape) -> Triangle:
        field, written = shape.scope.field, S.One
        for edge in shape.loops[0].edges:
            (x, y), (x1, y1) = map(field, edge.start), map(field, edge.end)
            a, b = y1 - y, x - x1
            lead = b if a.is_zero() else a
            p, q, r = (shape.factored(k / lead) for k in (a, b, -a * x - b * y))
            written *= p * U + q * V + r
        return cls(shape, written)

    @cached_property
    def peak_at(self) -> Point:
        """The middle of a side; of one that is parallel to an axis, if there is any."""
        edges = self.shape.loops[0].edges
        side = max(edges, key=lambda e: e.start[0] == e.end[0] or e.start[1] == e.end[1])
        x, y = (self.field(a + b) / 2 for a, b in zip(side.start, side.end, strict=True))
        return self.shape.factored(x), self.shape.factored(y)

    @cached_property
    def peak(self) -> Expr:
        return length(self.shape, *map(self.field, self.stress(*self.peak_at)))

    def inside(self, x: Expr, y: Expr) -> Limits:
        return tuple(
            (
                (e.end[0] - e.start[0]) * (y - e.start[1])
                - (e.end[1] - e.start[1]) * (x - e.start[0]),
                OUTSIDE,
            )
            for e in self.shape.loops[0].edges
        )
