"""The roots of a function between two points: in radicals where possible, else numerically."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise

from sympy import Dummy, Expr, Float, Integral, Rational, Symbol, cos, cosh, sin, sinh, sqrt

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac
from symmech.algebra.precision import DIGITS, Real, approximated, compiled, mp
from symmech.errors import needs_values
from symmech.numeric.bracketing import crossing

_SCAN = 400
_ODDS = Dummy("odds", positive=True)
_SHARE = Dummy("share", positive=True)


@dataclass(frozen=True)
class Root:
    at: Frac
    exact: bool = True
    #: What must be positive for the root to be real and inside, where that is not known.
    provided: tuple[Frac, ...] = ()


def roots_between(f: Frac, x: Symbol, low: Frac, high: Frac, known: Assumptions) -> list[Root]:
    """The distinct roots strictly inside, in no order; none if f is zero throughout."""
    found: list[Root] = []
    for factor, _ in f.numerator.factors()[1] if f else []:
        if not factor.depends_on(x):
            continue
        radicals = _radicals(factor, x, low, high, known) if factor.is_rational_in(x) else None
        inside = []
        for at, real in radicals or []:
            needs = [*real, at - low, high - at]
            signs = [known.sign(need) for need in needs]
            if not {0, -1} & set(signs):
                inside.append(
                    Root(at, True, tuple(n for n, s in zip(needs, signs, strict=True) if not s))
                )
        if radicals is not None and not any(root.provided for root in inside):
            found += inside
        elif not _keeps_sign(factor, x, low, high, known):
            found += _numeric(factor, x, low, high) if radicals is None else inside
    return found


def _radicals(
    poly: Frac, x: Symbol, low: Frac, high: Frac, known: Assumptions
) -> list[tuple[Frac, list[Frac]]] | None:
    """Roots of a line, a quadratic or a shifted biquadratic, each with what is under its roots."""
    c = poly.coefficients(x)
    if len(c) <= 3:
        return _quadratic(c, known)
    if len(c) != 5:
        return None
    centre = -c[3] / c[4] / 4
    c = poly.at(x, poly.field(x) + centre).coefficients(x)
    if c[1]:
        return None
    return [
        (centre + offset, real + more)
        for square, real in _quadratic(c[::2], known)
        for offset, more in _quadratic([-square, poly.field.zero, poly.field.one], known)
    ]


def _quadratic(c: list[Frac], known: Assumptions) -> list[tuple[Frac, list[Frac]]]:
    if len(c) == 2:
        return [(-c[0] / c[1], [])]
    discriminant = c[1] ** 2 - c[0] * c[2] * 4
    if known.sign(discriminant) == -1:
        return []
    # Both signs of the root are used, so squares may leave it whatever their own sign.
    content, factors = discriminant.factors()
    outside, inside = known.field.one, known.field.number(content)
    for factor, power in factors:
        outside *= factor ** ((power + 1) // 2 if power < 0 else power // 2)
        if power % 2:
            outside /= factor if power < 0 else 1
            inside *= factor
    root = outside * known.field(sqrt(inside.expr))
    return [((root * side - c[1]) / c[2] / 2, [discriminant]) for side in (-1, 1)]


def _keeps_sign(f: Frac, x: Symbol, low: Frac, high: Frac, known: Assumptions) -> bool:
    if not f.is_rational_in(x):
        return False
    t = f.field(_ODDS)
    moved = f.at(x, (low + high * t) / (t + 1)).numerator
    # Descartes' rule: coefficients of one sign leave no positive root.
    return {known.sign(c) for c in moved.coefficients(_ODDS) if c} in ({1}, {-1})


def _numeric(f: Frac, x: Symbol, low: Frac, high: Frac) -> list[Root]:
    """Works when the roots lie at fixed fractions of the stretch, whatever the symbols are."""
    field = f.field
    scaled = f.at(x, low + (high - low) * field(_SHARE))
    shape = field.one
    for factor, _ in scaled.numerator.factors()[1]:
        if factor.depends_on(_SHARE):
            shape *= factor
    if missing := shape.expr.free_symbols - {_SHARE}:
        raise needs_values("this", missing)
    found = []
    with mp.workdps(DIGITS + 15):
        for share in _shares(shape):
            simple = Rational(Float(share, DIGITS)).limit_denominator(1000)
            exact = abs(share - mp.mpf(simple.p) / simple.q) < 1e-40
            exact = exact and shape.at(_SHARE, field(simple)).is_zero()
            at = low + (high - low) * field(simple if exact else Float(share, DIGITS + 10))
            found.append(Root(at, exact))
    return found


def _shares(shape: Frac) -> list[Real]:
    """The roots in (0, 1)."""
    edge = mp.mpf(10) ** -20

    def number(expr: Expr) -> Real:
        return mp.re(approximated(expr))

    if shape.is_rational_in(_SHARE):
        coefficients = [number(c.expr) for c in reversed(shape.coefficients(_SHARE))]
        roots = mp.polyroots(coefficients, maxsteps=500, extraprec=400)
        return [mp.re(r) for r in roots if abs(mp.im(r)) < edge < mp.re(r) < 1 - edge]
    formula = compiled(_SHARE, shape.expr)
    turns = [f.args[0].diff(_SHARE) for f in shape.expr.atoms(sin, cos, sinh, cosh)]
    reach = int(max((abs(number(turn)) for turn in turns if turn.is_number), default=0))

    def value(share: Real) -> Real:
        with mp.extradps(reach):  # cosh u - sinh u cancels
            return mp.re(formula(share))

    # An odd grid keeps simple fractions, where roots like to be, off the points.
    count = max(_SCAN, 4 * reach)  # a dozen points in each half wave
    grid = [edge * 1e10, *(mp.mpf(k) / (count + 1) for k in range(1, count + 1)), 1 - edge * 1e10]
    with mp.workdps(15 if shape.expr.has(Integral) else 45):
        signs = [value(point) > 0 for point in grid]
    return [
        crossing(value, *(ends if left else ends[::-1]), DIGITS + 10)
        for ends, (left, right) in zip(pairwise(grid), pairwise(signs), strict=True)
        if left != right
    ]
