"""Antiderivatives of the functions that loads and tapers produce.

Polynomials, partial fractions, powers of a linear function, polynomials times sines or
exponentials, and logarithms are done here. Anything else goes to SymPy, on a budget; what SymPy
cannot do in real functions stays an `Integral`, to be evaluated by quadrature.
"""

from __future__ import annotations

import sympy
from sympy import Add, Dummy, Expr, Function, Integral, Mul, S, Symbol, log
from sympy.simplify.fu import TR8

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.budget import within_budget
from symmech.algebra.frac import Frac

_BY_PARTS = (log, sympy.atan, sympy.asin, sympy.asinh, sympy.erf, Integral)
_READABLE = (*_BY_PARTS[:-1], sympy.exp, sympy.sin, sympy.cos, sympy.sinh, sympy.cosh, sympy.tanh)


def value_at(f: Frac, x: Symbol, point: Frac, side: str = "-") -> Frac:
    """f at a point, as a limit where it must be. Raises ZeroDivisionError if it is infinite."""
    try:
        return f.at(x, point)
    except ZeroDivisionError:
        if f.is_rational_in(x):
            raise
    gap = Dummy("gap", positive=True)
    near = f.expr.xreplace({x: point.expr + (gap if side == "+" else -gap)})
    limit = within_budget(lambda: sympy.limit(near.expand(), gap, 0, "+"))
    if limit is None or limit.has(sympy.Limit, sympy.AccumBounds):
        raise ZeroDivisionError
    return f.field(limit)


def integral_from(f: Frac, x: Symbol, start: Frac, known: Assumptions) -> Frac:
    """The integral of f from `start` to x. Raises ZeroDivisionError if it diverges there."""
    found = antiderivative(f, x, start, known)
    return found - value_at(found, x, start, "+")


def antiderivative(f: Frac, x: Symbol, start: Frac, known: Assumptions) -> Frac:
    """An antiderivative that is real and continuous just to the right of `start`."""
    return _Integrator(x, start, known).of(f)


class _Integrator:
    def __init__(self, x: Symbol, start: Frac, known: Assumptions) -> None:
        self.x, self.start, self.known, self.field = x, start, known, known.field

    def of(self, f: Frac) -> Frac:
        return sum((self._term(r, kernel) for r, kernel in self._split(f)), self.field.zero)

    def _split(self, f: Frac) -> list[tuple[Frac, Expr]]:
        """f as a sum of rational functions of x, each times a kernel that holds the rest."""
        below = S.One
        for factor, power in f.denominator.factors()[1]:
            if not factor.is_rational_in(self.x):
                below *= factor.expr**power
        rest = f.denominator / self.field(below)
        terms = [(f.numerator, S.One)]
        for atom in f.numerator.atoms():
            if self.field.holds(atom, self.x):
                terms = [
                    (coefficient, kernel * atom**power)
                    for poly, kernel in terms
                    for power, coefficient in enumerate(poly.coefficients(atom))
                    if coefficient
                ]
        return [(poly / rest, kernel / below) for poly, kernel in terms]

    def _term(self, r: Frac, kernel: Expr) -> Frac:
        if kernel == 1:
            return self._rational(r)
        if isinstance(kernel, _BY_PARTS):
            outer = self._rational(r)
            if outer.is_rational_in(self.x):
                return outer * self.field(kernel) - self.of(outer * self.field(kernel.diff(self.x)))
        found = self._harmonic(r, kernel) if r.is_polynomial_in(self.x) else None
        if found is None:
            found = self._power(r, kernel)
        return self._general(r, kernel) if found is None else found

    def _polynomial(self, f: Frac) -> Frac:
        slot = self.field.slot(self.x)
        num, den = f.parts()
        return self.field.quotient(num.integral(slot), den)

    def _rational(self, f: Frac) -> Frac:
        x, total = self.x, self.field.zero
        if f.is_polynomial_in(x):
            return self._polynomial(f)
        for factor, order in f.denominator.factors()[1]:
            line = factor.coefficients(x)
            if len(line) != 2:
                continue
            root = -line[0] / line[1]
            gap = self.field(x) - root
            regular = f * gap**order
            for k in range(order):
                residue, power = regular.at(x, root), k - order
                f -= residue * gap**power
                total += residue * (
                    self._log(factor) if power == -1 else gap ** (power + 1) / (power + 1)
                )
                regular = regular.diff(x) / (k + 1)
        return total + (self._polynomial(f) if f.is_polynomial_in(x) else self._general(f, S.One))

    def _log(self, line: Frac) -> Frac:
        first = line.at(self.x, self.start) or line.diff(self.x)
        sign = self.known.sign(first)
        return self.field(log((line * sign if sign else line / first).expr, evaluate=False))

    def _harmonic(self, poly: Frac, kernel: Expr) -> Frac | None:
        """Where K'' = c K, the integral of P K is (P K' - P' K + integral of P'' K) / c."""
        x, field, total = self.x, self.field, self.field.zero
        for _ in range(8):
            if not kernel.has(sympy.sin, sympy.cos) or kernel == (kernel := TR8(kernel).expand()):
                break
        for term in Add.make_args(kernel):
            scale, wave = term.as_independent(x, as_Add=False)
            rest = poly * field(scale)
            if wave == 1:
                total += self._polynomial(rest)
                continue
            rate = field(wave.diff(x, 2)) / field(wave)
            if not rate or rate.depends_on(x):
                return None
            while rest:
                total += (rest * field(wave.diff(x)) - rest.diff(x) * field(wave)) / rate
                rest = rest.diff(x).diff(x) / rate
        return total

    def _power(self, r: Frac, kernel: Expr) -> Frac | None:
        """Where K is a power p of (x - root), and r is a sum of whole powers of the same."""
        x, field = self.x, self.field
        rate = field(Add(*(part.diff(x) / part for part in Mul.make_args(kernel))))
        if not rate or not (1 / rate).is_polynomial_in(x):
            return None
        line = (1 / rate).coefficients(x)
        if len(line) != 2:
            return None
        root, p = -line[0] / line[1], 1 / line[1]
        gap = field(x) - root
        lowest = len(r.denominator.coefficients(x)) - 1
        poly = r * gap**lowest
        if not poly.is_polynomial_in(x):
            return None
        total = field.zero
        for k, coefficient in enumerate(poly.at(x, field(x) + root).coefficients(x), 1 - lowest):
            if coefficient and not p + k:
                return None
            if coefficient:
                total += coefficient * gap**k / (p + k)
        return total * field(kernel)

    def _general(self, r: Frac, kernel: Expr) -> Frac:
        # Constants come out first, so that the same integral is the same generator.
        moving = [(f, n) for f, n in r.factors()[1] if f.depends_on(self.x)]
        integrand = Mul(*(factor.expr**power for factor, power in moving))
        scale = r / self.field(integrand)
        integrand *= kernel
        found = None if integrand.has(Integral) else within_budget(lambda: self._sympy(integrand))
        if found is None:
            depth = len(integrand.atoms(Integral))
            t = Symbol("xi" + "'" * depth, real=True)
            found = Integral(integrand.xreplace({self.x: t}), (t, self.start.expr, self.x))
        return scale * self.field(found)

    def _sympy(self, integrand: Expr) -> Expr | None:
        try:
            found = sympy.integrate(integrand, self.x, meijerg=False)
        except (NotImplementedError, sympy.PolynomialError):
            return None
        readable = all(isinstance(f, _READABLE) for f in found.atoms(Function))
        if not readable or found.has(Integral, S.ImaginaryUnit, sympy.RootSum):
            return None
        # A logarithm or root that is not real here belongs to another branch.
        inside = [f.args[0] for f in found.atoms(log)]
        inside += [p.base for p in found.atoms(sympy.Pow) if not p.exp.is_integer]
        first = (self.known.sign(part.xreplace({self.x: self.start.expr})) for part in inside)
        return found if all(sign in (0, 1) for sign in first) else None
