"""The shape `boundary`: the region inside a curve F(x, y) = 0 whose Laplacian is constant.

An ellipse and an equilateral triangle are recognised, and any other curve is followed numerically.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from sympy import Eq, Expr, S, atan2, cos, pi, sin

from symmech.algebra.frac import Frac
from symmech.errors import InputError
from symmech.notation.text import text
from symmech.sections.outline import Curved, Loop, polygon
from symmech.sections.reader import ShapeReader, refuse_keys
from symmech.sections.shape import Shape, Tracing
from symmech.sections.torsion.polynomial import (
    Conic,
    Ellipse,
    Triangle,
    U,
    V,
    in_own_axes,
    is_polynomial,
    is_uniform,
    laplacian,
    monomials,
    multiplier,
)
from symmech.sections.torsion.theory import length, root

if TYPE_CHECKING:
    from symmech.sections.torsion.implicit_boundary import ImplicitBoundary

OPEN_CURVE = "the curve encloses no region. Check its signs."


def boundary(read: ShapeReader) -> Shape:
    refuse_keys(read.table, ("shape", "equation", "at", "corner"), read.key, "the shape boundary")
    key, field = f"{read.key}.equation", read.scope.field
    written = in_own_axes(_equation(read, key))
    if not (written.has(U) and written.has(V)):
        raise InputError(f'{key}: it must hold both x and y, as "x^2/a^2 + y^2/b^2 - 1" does.')
    curvature = laplacian(field(written))
    if not is_uniform(curvature):
        shown = text(read.shape([]).factored(curvature))
        raise InputError(
            f"{key}: its Laplacian is {shown[:120]}, which is not constant, so no multiple of it "
            "can be a stress function. Describe the section as a named shape or a polygon instead."
        )
    if curvature.is_zero():
        raise InputError(f"{key}: its Laplacian is zero, so {OPEN_CURVE}")
    phi = field(written) * multiplier(field(written))
    degree = max(p + q for p, q, _ in monomials(phi)) if is_polynomial(phi) else None
    if degree == 2:
        return _ellipse(read, written, Conic(-phi))
    outline = _triangle(read.shape([]), phi) if degree == 3 else None
    if outline:
        return replace(read.shape([outline]), detail=partial(Triangle, written=written))
    return ImplicitShape(
        read.scope, read.name, {}, (), key=read.key, detail=_curve, written=written
    )


def _equation(read: ShapeReader, key: str) -> Expr:
    raw = read.raw("equation")
    sides: Any = (
        raw.args if isinstance(raw, Eq) else raw.split("=") if isinstance(raw, str) else [raw]
    )
    if len(sides) > 2:
        raise InputError(f'{key}: it has more than one "=". Give one equation.')
    if len(sides) == 2:
        raw = "{} - ({})".format(*sides) if isinstance(raw, str) else sides[0] - sides[1]
    symbols = read.scope.symbols
    was_known = "y" in symbols
    written = read.scope.read(raw, None, key, varying=True, role="stiffness")
    if not was_known:
        symbols.by_name.pop("y", None)  # it is the section's own axis, and no symbol of a member
    return written


def _ellipse(read: ShapeReader, written: Expr, conic: Conic) -> Shape:
    read.require(S.Zero, conic.determinant.expr, "equation", OPEN_CURVE)
    read.require(S.Zero, conic.depth.expr, "equation", OPEN_CURVE)
    shape, theory = read.shape([]), partial(Ellipse, written=written)
    if conic.xy:
        return TiltedEllipse(
            read.scope, read.name, {}, (), key=read.key, detail=theory, conic=conic
        )
    a, b = (root(shape, conic.depth / steepness) for steepness in (conic.xx, conic.yy))
    centre = shape.factored(conic.centre[0]), shape.factored(conic.centre[1])
    return replace(shape, loops=(Loop((Curved(centre, a, b),)),), detail=theory)


def _triangle(shape: Shape, phi: Frac) -> Loop | None:
    """From its centre, an equilateral triangle's phi is 2 h^2/27 - |w|^2/2 + Re(c w^3)."""
    field = phi.field
    terms: dict[tuple[int, int], Frac] = {(p, q): c for p, q, c in monomials(phi)}
    real, imag, xx, yy, xy = (
        terms.get(k, field.zero) for k in ((3, 0), (0, 3), (2, 0), (0, 2), (1, 1))
    )
    square, skew, twist = real**2 + imag**2, (xx - yy) / 2, -xy / 2
    x, y = -(skew * real + twist * imag) / square / 3, -(twist * real - skew * imag) / square / 3
    misfits = phi.diff(U), phi.diff(V), phi * square * 54 - 1
    if not all(misfit.at(U, x).at(V, y).is_zero() for misfit in misfits):
        return None
    size = field(length(shape, real, imag))
    turn = -atan2(shape.factored(imag / size), shape.factored(real / size)) / 3
    if not (turn / pi).is_Rational:
        return None
    angles = (turn + 2 * pi * k / 3 for k in range(3))
    return polygon(
        (shape.factored(x + field(cos(t)) / size / 3), shape.factored(y + field(sin(t)) / size / 3))
        for t in angles
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class TiltedEllipse(Shape):
    """An ellipse whose axes are not x and y: a stretched disc, with a disc's moments."""

    conic: Conic

    def _inverse(self, p: int, q: int) -> Frac:
        conic = self.conic
        return {2: conic.yy, 1: -conic.xy, 0: conic.xx}[p] * conic.depth / conic.determinant

    def integrate(self, p: int, q: int) -> Frac:
        conic, field = self.conic, self.scope.field
        area = field(pi) * conic.depth / field(root(self, conic.determinant))
        mean = conic.centre[0] ** p * conic.centre[1] ** q
        return area * (mean + self._inverse(p, q) / 4 if p + q == 2 else mean)

    def bounds(self, axis: int) -> tuple[Frac, Frac]:
        reach = self.scope.field(root(self, self._inverse(2 - 2 * axis, 2 * axis)))
        return self.conic.centre[axis] - reach, self.conic.centre[axis] + reach

    def tilted_ellipse(self) -> tuple[Expr, ...]:
        conic = self.conic
        return tuple(c.expr for c in (conic.xx, conic.xy, conic.yy, conic.depth, *conic.centre))


@dataclass(frozen=True, eq=False, kw_only=True)
class ImplicitShape(Shape):
    """Any other curve, which is followed numerically."""

    written: Expr

    @cached_property
    def curve(self) -> ImplicitBoundary:
        from symmech.sections.torsion import implicit_boundary  # noqa: PLC0415  (NumPy)

        return implicit_boundary.ImplicitBoundary(self, self.written)

    def integrate(self, p: int, q: int) -> Frac:
        return self.scope.field(self.curve.moment(p, q))

    def bounds(self, axis: int) -> tuple[Frac, Frac]:
        low, high = map(self.scope.field, self.curve.bounds(axis))
        return low, high

    def tracing(self, value: Callable[[Expr], float]) -> Tracing:
        contour, scale = self.curve.contour, value(self.curve.scale)
        return Tracing(contour.summit * scale, contour.z * scale, contour.dz * scale)


def _curve(shape: ImplicitShape) -> ImplicitBoundary:
    return shape.curve
