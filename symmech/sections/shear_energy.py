"""The factor C in the shear strain energy C V^2 / (2 G A) of a unit length.

It is A / V^2 times the integral of tau^2 dA. With tau = V Q / (I b) that is (A / I^2) times the
integral of Q^2 / b dy, which counts only the stress parallel to V. In a round tube the stress
runs along the wall instead, so there the whole field is found.
"""

from __future__ import annotations

from sympy import Dummy, Expr, Integral, Symbol, log, pi

from symmech.algebra.frac import Frac
from symmech.sections.profile import Band, Y
from symmech.sections.shape import Shape
from symmech.sections.shear import pieces

R = Dummy("r", positive=True)


def energy_factor(shape: Shape) -> Frac:
    if shape.name == "tube":
        total = _tube(shape)
    else:
        terms = (_integral(band, width, moment, shape) for band, width, moment in pieces(shape))
        total = sum(terms, shape.scope.field.zero)
    return total * shape.moment(0, 0) / shape.central(0, 2) ** 2


def _integral(band: Band, width: Frac, moment: Frac, shape: Shape) -> Frac:
    field = shape.scope.field
    if not band.bulges:
        return _straight(band, moment**2, shape)
    bulge = band.bulges[0]
    rest = moment**2 / width / bulge.root(field(Y)) if len(band.bulges) == 1 else None
    if rest is not None and rest.is_polynomial_in(Y):
        terms = rest.at(Y, field(Y) + bulge.centre).coefficients(Y)
        high, low = (bulge.powers(len(terms), end) for end in (band.high, band.low))
        return sum((c * (b - a) for c, a, b in zip(terms, low, high, strict=True)), field.zero)
    t = Symbol("xi", real=True)
    integrand = (moment.expr**2 / width.expr).xreplace({Y: t})
    return field(Integral(integrand, (t, band.low.expr, band.high.expr)))


def _straight(band: Band, square: Frac, shape: Shape) -> Frac:
    """The integral of a polynomial over b. If b varies, it is itself the variable."""
    field = shape.scope.field
    if not band.slope:
        return _polynomial(square.coefficients(Y), band.low, band.high) / band.constant
    first, *rest = square.at(Y, (field(Y) - band.constant) / band.slope).coefficients(Y)
    low, high = band.width(band.low), band.width(band.high)
    total = _polynomial(rest, low, high)
    if not first.is_zero():
        total += first * (field(log(high.expr)) - field(log(low.expr)))
    return total / band.slope


def _polynomial(coefficients: list[Frac], low: Frac, high: Frac) -> Frac:
    terms = (c * (high**n - low**n) / n for n, c in enumerate(coefficients, 1))
    return sum(terms, low.field.zero)


def tube_radii(shape: Shape) -> tuple[Expr, Expr]:
    return shape.sizes["inner_diameter"] / 2, shape.sizes["outer_diameter"] / 2


def tube_potential(shape: Shape) -> Expr:
    """f, where the stress is (V / I) grad(f(r) sin t), for Poisson's ratio 0.

    Equilibrium makes the Laplacian -r sin t, so f = -r^3 / 8 + a r + b / r. No stress crosses
    either face, so f' = -3 (r^2 - inner^2) (r^2 - outer^2) / (8 r^2), which gives a and b.
    """
    inner, outer = tube_radii(shape)
    return -(R**3) / 8 + 3 * (inner**2 + outer**2) * R / 8 + 3 * inner**2 * outer**2 / (8 * R)


def _tube(shape: Shape) -> Frac:
    """By Green's identity, the integral of the squared gradient is that of f sin t times y."""
    field = shape.scope.field
    density = field(pi * tube_potential(shape) * R**2)
    return _polynomial(density.coefficients(R), *map(field, tube_radii(shape)))
