"""The factor C in the shear strain energy C V^2 / (2 G A) of a unit length.

It is A / V^2 times the integral of tau^2 dA. With tau = V Q / (I b) that is (A / I^2) times the
integral of Q^2 / b dy, which counts only the stress parallel to V. In a round tube the stress
runs along the wall instead, so there the whole field is found.
"""

from __future__ import annotations

from sympy import Dummy, Expr, Float, pi

from symmech.algebra.frac import Frac
from symmech.algebra.precision import mp
from symmech.algebra.tidy import rounded
from symmech.sections.profile import Band, Y
from symmech.sections.rounding import Real, at_unit_scale, function_of, log_ratio, scale_of
from symmech.sections.shape import Shape
from symmech.sections.shear import pieces

R = Dummy("r", positive=True)


def energy_factor(shape: Shape) -> Expr:
    """In decimals, if it was found numerically."""
    scale = shape.moment(0, 0) / shape.central(0, 2) ** 2
    if shape.name == "tube":
        return shape.factored(scale * _tube(shape))
    total, exact = shape.scope.field.zero, True
    for band, width, moment in pieces(shape):
        found = _elliptic(band, width, moment) if band.bulges else _straight(band, moment**2, shape)
        exact &= found is not None
        total += _quadrature(band, width, moment, shape) if found is None else found
    factor = shape.reported(scale * total)
    return factor if exact else rounded(factor, 20)


def _elliptic(band: Band, width: Frac, moment: Frac) -> Frac | None:
    """Between the two sides of one ellipse, Q^2 / b may be a polynomial times the root."""
    bulge, y = band.bulges[0], width.field(Y)
    if len(band.bulges) > 1 or not (rest := moment**2 / width / bulge.root(y)).is_polynomial_in(Y):
        return None
    terms = rest.at(Y, y + bulge.centre).coefficients(Y)
    high, low = (bulge.powers(len(terms), end) for end in (band.high, band.low))
    return sum((c * (b - a) for c, a, b in zip(terms, low, high, strict=True)), y.field.zero)


def _quadrature(band: Band, width: Frac, moment: Frac, shape: Shape) -> Frac:
    """With y = middle + half sin t, the square roots at the ends become smooth."""
    scale = scale_of(shape)
    with mp.workdps(70):
        b, q = (function_of(Y, value, scale) for value in (width, moment))
        low, high = (at_unit_scale(end, scale) for end in (band.low, band.high))

    def density(t: Real) -> Real:
        with mp.workdps(70):  # Q is a small difference near a rounded end
            y = (low + high) / 2 + (high - low) / 2 * mp.sin(t)
            return q(y) ** 2 / b(y) * mp.cos(t) / (high - low) ** 5 if b(y) > 0 else 0

    with mp.workdps(25):
        area = mp.quad(density, [-mp.pi / 2, 0, mp.pi / 2]) * (high - low) ** 6 / 2
        return shape.scope.field(Float(area, 25) * scale**6)


def _straight(band: Band, square: Frac, shape: Shape) -> Frac:
    """The integral of a polynomial over b. If b varies, it is itself the variable."""
    field = shape.scope.field
    if not band.slope:
        return _polynomial(square.coefficients(Y), band.low, band.high) / band.constant
    first, *rest = square.at(Y, (field(Y) - band.constant) / band.slope).coefficients(Y)
    low, high = band.width(band.low), band.width(band.high)
    total = _polynomial(rest, low, high)
    if not first.is_zero():
        total += first * log_ratio(high, low, shape.exact)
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
