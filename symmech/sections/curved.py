"""A curved bar's neutral radius is A over the integral of dA / r.

By Green's theorem that integral is the one of x dy / r round the outline.
"""

from __future__ import annotations

from sympy import Expr, Integral, Symbol, atan, cos, log, sin, sqrt

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac
from symmech.errors import InputError
from symmech.sections.levels import require_outline
from symmech.sections.outline import Curved, Straight
from symmech.sections.shape import Shape


def reciprocal_integral(shape: Shape, inner_radius: Expr) -> Frac:
    """The integral of dA / r, where the lowest fibre has this radius."""
    field = shape.scope.field
    if shape.known.sign(field(inner_radius)) in (0, -1):
        raise InputError("the inner radius must be positive. Correct it.")
    known = shape.known.given(inner_radius)
    require_outline(shape)
    base = field(inner_radius) - shape.bounds(1)[0]  # r = base + y
    return sum(
        (
            _straight(edge, base) if isinstance(edge, Straight) else _curved(edge, base, known)
            for loop in shape.loops
            for edge in loop.edges
        ),
        field.zero,
    )


def _log_ratio(outer: Frac, inner: Frac) -> Frac:
    field = outer.field
    return field(log(outer.expr)) - field(log(inner.expr))


def _straight(edge: Straight, base: Frac) -> Frac:
    (x0, y0), (x1, y1) = map(base.field, edge.start), map(base.field, edge.end)
    if (y1 - y0).is_zero():
        return base.field.zero
    slope = (x1 - x0) / (y1 - y0)
    return (x0 - slope * (base + y0)) * _log_ratio(base + y1, base + y0) + x1 - x0


def _curved(edge: Curved, base: Frac, known: Assumptions) -> Frac:
    """With r = rho + b sin t, it is cx log r plus a b times the integral of cos^2 t dt / r."""
    field = base.field
    x, y, a, b = map(field, (*edge.centre, edge.a, edge.b))
    rho = base + y
    total = x * _log_ratio(base + field(edge.end[1]), base + field(edge.start[1]))
    if not edge.closed and known.sign(rho - b) not in (0, 1):
        t = Symbol("xi", real=True)
        scale = (rho / b).expr
        return total + a * field(
            Integral(cos(t) ** 2 / (scale + sin(t)), (t, edge.first, edge.last))
        )
    root = field(sqrt((rho - b).expr)) * field(sqrt((rho + b).expr))

    def primitive(t: Expr) -> Frac:
        across, up = b * field(cos(t)), b * field(sin(t))
        swing = field(atan((across / (rho + root + up)).expr)) * 2 if root else field.zero
        return (rho - root) * field(t) + across - root * swing

    return total + a / b * (primitive(edge.last) - primitive(edge.first))
