"""Transverse shear: the stress V Q / (I b), its peak, and the strain energy that it stores."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Integral, Symbol

from symmech.algebra.frac import Frac
from symmech.algebra.integrals import antiderivative
from symmech.errors import InputError
from symmech.sections.profile import Band, Y
from symmech.sections.shape import Shape


@dataclass(frozen=True)
class Peak:
    """The greatest Q / b, and its height above the centroid."""

    value: Frac
    at: Frac
    exact: bool = True


def pieces(shape: Shape) -> list[tuple[Band, Frac, Frac]]:
    """Each band, with b and Q as functions of y."""
    profile, y = shape.profile, shape.scope.field(Y)
    found = [(b, b.width(y), profile.first_moment(y, k)) for k, b in enumerate(profile.bands)]
    if not all(width for _, width, _ in found):
        raise InputError(
            "the section is in separate pieces, so no shear can pass between them. Add the web "
            "that joins them."
        )
    return found


def peak(shape: Shape) -> Peak:
    from symmech.algebra.extremes import greatest

    found = greatest(
        [(band.low, band.high, moment / width) for band, width, moment in pieces(shape)],
        Y,
        shape.known,
    )
    return Peak(found.value, found.root.at, found.root.exact)


def energy_factor(shape: Shape) -> Frac:
    """C = (A / I^2) times the integral of (Q / b)^2 dA."""
    total = shape.scope.field.zero
    for band, width, moment in pieces(shape):
        total += _integral(moment**2 / width, band, shape)
    return total * shape.moment(0, 0) / shape.central(0, 2) ** 2


def _integral(f: Frac, band: Band, shape: Shape) -> Frac:
    field = shape.scope.field
    if not band.bulges:
        found = antiderivative(f, Y, band.low, shape.known)
        return found.at(Y, band.high) - found.at(Y, band.low)
    bulge = band.bulges[0]
    rest = f / bulge.root(field(Y))
    if rest.is_polynomial_in(Y):
        terms = rest.at(Y, field(Y) + bulge.centre).coefficients(Y)
        high, low = (bulge.powers(len(terms), end) for end in (band.high, band.low))
        return sum((c * (b - a) for c, a, b in zip(terms, low, high, strict=True)), field.zero)
    t = Symbol("xi", real=True)
    return field(Integral(f.expr.xreplace({Y: t}), (t, band.low.expr, band.high.expr)))
