"""The neutral radius of a curved bar, by Winkler's theory.

    r_n = A / A_m,  where A_m is the integral of dA / r

By Green's theorem A_m is the integral of x dy / r round the outline.
Source: Khurmi and Gupta, A Textbook of Machine Design, chapter 5.
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import TypeVar

from sympy import Expr, atan, cos, log, sin, sqrt

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac
from symmech.sections.levels import compare
from symmech.sections.outline import Curved, Edge, Straight
from symmech.sections.rounding import log_ratio

Term = TypeVar("Term", Frac, Expr)


def neutral_radius(A: Term, A_m: Term) -> Term:
    return A / A_m


def reciprocal_integral(edges: Iterable[Edge], base: Frac, known: Assumptions, exact: bool) -> Frac:
    """The integral of dA / r, where r = base + y."""
    shares = (
        _straight(edge, base, exact) if isinstance(edge, Straight) else _curved(edge, base, known)
        for edge in edges
    )
    return sum(shares, base.field.zero)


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
