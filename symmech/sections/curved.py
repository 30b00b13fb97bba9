"""A curved bar's neutral radius is A over the integral of dA / r.

By Green's theorem that integral is the one of x dy / r round the outline.
"""

from __future__ import annotations

from sympy import Expr, atan, cos, log, sin, sqrt

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac
from symmech.errors import InputError
from symmech.sections.levels import compare, require_outline
from symmech.sections.outline import Curved, Straight
from symmech.sections.rounding import log_ratio
from symmech.sections.shape import Shape


def reciprocal_integral(shape: Shape, inner_radius: Expr) -> Frac:
    """The integral of dA / r, where the lowest fibre has this radius."""
    field = shape.scope.field
    if shape.known.sign(field(inner_radius)) in (0, -1):
        raise InputError("the inner radius must be positive. Correct it.")
    known = shape.known.given(inner_radius)
    require_outline(shape)
    base = field(inner_radius) - shape.sliced.bounds(1)[0]  # r = base + y
    return sum(
        (
            _straight(edge, base, shape.exact)
            if isinstance(edge, Straight)
            else _curved(edge, base, known)
            for loop in shape.sliced.loops
            for edge in loop.edges
        ),
        field.zero,
    )


def _straight(edge: Straight, base: Frac, exact: bool) -> Frac:
    (x0, y0), (x1, y1) = map(base.field, edge.start), map(base.field, edge.end)
    if (y1 - y0).is_zero():
        return base.field.zero
    slope = (x1 - x0) / (y1 - y0)
    return (x0 - slope * (base + y0)) * log_ratio(base + y1, base + y0, exact) + x1 - x0


def _curved(edge: Curved, base: Frac, known: Assumptions) -> Frac:
    """With r = rho + b sin t, it is cx log r plus a b times the integral of cos^2 t dt / r."""
    field = base.field
    x, y, a, b = map(field, (*edge.centre, edge.a, edge.b))
    rho = base + y
    total = x * log_ratio(base + field(edge.end[1]), base + field(edge.start[1]), exact=True)
    clear = edge.closed or compare(rho, b, known, "the neutral radius") >= 0
    root = field(sqrt(((rho - b) * (1 if clear else -1)).expr)) * field(sqrt((rho + b).expr))

    def primitive(t: Expr) -> Frac:
        """It has an arctangent if the whole ellipse clears the centre of curvature."""
        c, s = field(cos(t)), field(sin(t))
        plain = rho * field(t) + b * c
        if not root:
            return plain
        if clear:
            return plain - root * field(t + 2 * atan((b * c / (rho + root + b * s)).expr))
        return plain + root * field(log(((b + rho * s - root * c) / (rho + b * s)).expr))

    return total + a / b * (primitive(edge.last) - primitive(edge.first))
