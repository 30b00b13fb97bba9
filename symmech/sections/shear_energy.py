"""The factor C in the shear strain energy C V^2 / (2 G A) of a unit length.

It is A / V^2 times the integral of tau^2 dA. With tau = V Q / (I b) that is (A / I^2) times the
integral of Q^2 / b dy, which counts only the stress parallel to V. Where that formula does not
apply, tau is the whole stress of Saint-Venant's flexure problem. Its energy is then that for
Poisson's ratio 0, plus (nu / (1 + nu))^2 times another.

Source: Shigley's Mechanical Engineering Design, chapter 4, for C.
"""

from __future__ import annotations

from typing import TypeVar

from sympy import Dummy, Expr, Float, S, pi

from symmech.algebra.frac import Frac
from symmech.algebra.precision import mp
from symmech.algebra.tidy import rounded
from symmech.errors import NoClosedFormError
from symmech.numeric.quadrature import integral
from symmech.sections.profile import Band, Y
from symmech.sections.rounding import Real, at_unit_scale, function_of, log_ratio, scale_of
from symmech.sections.shape import Shape
from symmech.sections.shear import pieces
from symmech.sections.shear_theory import Theory, ring_radii, theory_of
from symmech.sections.torsion.estimate import Estimate, digits_for

_MOST_DIGITS = 7
R = Dummy("r", positive=True)
Term = TypeVar("Term", Frac, Expr)


def factor_of(A: Term, I: Term, squares: Term) -> Term:
    """C, from the integral of (I tau / V)^2 dA."""
    return A / I**2 * squares


def shear_factor(shape: Shape) -> Expr:
    """C under a force along y. Where it comes from elasticity, it is for Poisson's ratio 0."""
    return energy_factor(shape, theory_of(shape))


def energy_factor(shape: Shape, theory: Theory, nu: Expr = S.Zero) -> Expr:
    """C by this theory. It holds decimals or estimates, if it was found numerically."""
    field = shape.scope.field
    if theory is Theory.LEVEL_CUTS:
        return _of_level_cuts(shape)
    if theory is Theory.RING:
        plain, swirl = (_over_ring(shape, f) for f in ring_potentials(shape))
        return shape.factored(plain + field(nu / (1 + nu)) ** 2 * swirl)
    if theory is Theory.TURNED_RECTANGLE:
        half = field.one / 2
        return _polynomial((field(parabola(Y)) ** 2).coefficients(Y), -half, half).expr
    return _numerical(shape, nu)


def parabola(share: Expr) -> Expr:
    """A rectangle's stress over its mean, at this share of a side from the middle."""
    return 6 * (S.One / 4 - share**2)


def _numerical(shape: Shape, nu: Expr) -> Expr:
    from symmech.sections.torsion.approximate import Approximate  # noqa: PLC0415  (NumPy)
    from symmech.sections.torsion.polygon.flexure import shear_factors  # noqa: PLC0415  (NumPy)

    if shape.doubt:
        raise NoClosedFormError(shape.doubt)
    try:
        solved = Approximate(shape).solved
    except NoClosedFormError:
        raise NoClosedFormError(
            "V Q/(I b) does not apply to this outline, so its shear factor is found numerically, "
            "from elasticity. Give its symbols values, or write every length as a multiple of one."
        ) from None
    plain, swirl, error = shear_factors(solved.region, nu != 0)
    digits = min(digits_for(error), _MOST_DIGITS)
    extra = Estimate(swirl, digits) if swirl else S.Zero
    return Estimate(plain, digits) + extra * (nu / (1 + nu)) ** 2


def _of_level_cuts(shape: Shape) -> Expr:
    total, exact = shape.scope.field.zero, True
    for band, width, moment in pieces(shape):
        found = _elliptic(band, width, moment) if band.bulges else _straight(band, moment**2, shape)
        exact &= found is not None
        total += _quadrature(band, width, moment, shape) if found is None else found
    factor = shape.reported(factor_of(shape.moment(0, 0), shape.central(0, 2), total))
    return factor if exact else rounded(factor, 20)


def _elliptic(band: Band, width: Frac, moment: Frac) -> Frac | None:
    """The integral of Q^2 / b dy, if that is a polynomial times the root of one ellipse."""
    bulge, y = band.bulges[0], width.field(Y)
    if len(band.bulges) > 1 or not (rest := moment**2 / width / bulge.root(y)).is_polynomial_in(Y):
        return None
    terms = rest.at(Y, y + bulge.centre).coefficients(Y)
    high, low = (bulge.powers(len(terms), end) for end in (band.high, band.low))
    return sum((c * (b - a) for c, a, b in zip(terms, low, high, strict=True)), y.field.zero)


def _quadrature(band: Band, width: Frac, moment: Frac, shape: Shape) -> Frac:
    """The integral of Q^2 / b dy in numbers. y = middle + half sin t smooths the ends."""
    scale = scale_of(shape.loops)
    with mp.workdps(70):
        b, q = (function_of(Y, value, scale) for value in (width, moment))
        low, high = (at_unit_scale(end, scale) for end in (band.low, band.high))

    def density(t: Real) -> Real:
        with mp.workdps(70):  # Q is a small difference near a rounded end
            y = (low + high) / 2 + (high - low) / 2 * mp.sin(t)
            return q(y) ** 2 / b(y) * mp.cos(t) / (high - low) ** 5 if b(y) > 0 else 0

    with mp.workdps(25):
        area = integral(density, -mp.pi / 2, 0, mp.pi / 2) * (high - low) ** 6 / 2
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


def ring_potentials(shape: Shape) -> tuple[Expr, Expr]:
    """f and g: the stress is V / I times grad(f sin t) + nu / (1 + nu) curl(g cos t).

    The Laplacians are -r sin t and -r cos t, so each of f and g is -r^3 / 8 + a r + b / r. No
    stress crosses either face, so there f' = 0 and g = 0, which gives a and b.
    """
    inner, outer = (radius**2 for radius in ring_radii(shape))
    f = -(R**3) / 8 + 3 * (inner + outer) * R / 8 + 3 * inner * outer / (8 * R)
    return f, -(R**3) / 8 + (inner + outer) * R / 8 - inner * outer / (8 * R)


def _over_ring(shape: Shape, potential: Expr) -> Frac:
    """A potential's share of C. Its squared gradient integrates as f sin t times y does."""
    field = shape.scope.field
    density = field(pi * potential * R**2)
    energy = _polynomial(density.coefficients(R), *map(field, ring_radii(shape)))
    return factor_of(shape.moment(0, 0), shape.central(0, 2), energy)
