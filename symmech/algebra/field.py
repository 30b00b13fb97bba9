"""Rational functions over FLINT, with pi, roots, sines and logs as extra generators.

Roots and cosines carry their relation (g^2 = base, cos^2 = 1 - sin^2), and every result is
reduced by it. Identities that no relation states, such as sin 2t = 2 sin t cos t, are seen by
`Frac.is_zero`, which evaluates at fixed generic points.
"""

from __future__ import annotations

from flint import fmpq
from sympy import Add, Expr, Integral, Mul, Pow, Rational, S, cos, exp, factorint, log, sin

from symmech import limits
from symmech.algebra.frac import Frac, Generators


class Field(Generators):
    """Call it on a SymPy expression to get a `Frac`; it gains generators as they appear."""

    def __init__(self) -> None:
        super().__init__()
        self._known: dict[Expr, Frac] = {}

    def __call__(self, expr: Expr) -> Frac:
        """Raises ZeroDivisionError if the expression is not finite."""
        found = self._known.get(expr)
        if found is None:
            found = self._known[expr] = self._convert(expr)
        return found

    def _convert(self, expr: Expr) -> Frac:
        if expr.is_Rational or expr.is_Float:
            exact = Rational(expr)
            return self.number(fmpq(exact.p, exact.q))
        if expr.is_Symbol:
            return self.generator(expr)
        if expr.is_Add:
            return sum(map(self, expr.args), self.zero)
        if expr.is_Mul:
            product = self(expr.args[0])
            for factor in expr.args[1:]:
                product *= self(factor)
            return product
        if expr.is_Pow or isinstance(expr, exp) or expr is S.Exp1:
            base, exponent = expr.args if expr.is_Pow else (S.Exp1, expr.as_base_exp()[1])
            return self._power(base, exponent)
        if expr.has(S.NaN, S.ComplexInfinity, S.Infinity, S.NegativeInfinity):
            raise ZeroDivisionError
        if isinstance(expr, Integral) and any(
            len(set(ends)) < len(ends) for _, *ends in expr.limits
        ):
            return self.zero
        if isinstance(expr, (sin, cos, log)):
            return self._function(expr)
        return self.generator(expr)

    def _power(self, base: Expr, exponent: Expr) -> Frac:
        if base is not S.Exp1 and exponent.is_Rational:
            root = self(base) if exponent.q == 1 else self._root(base, exponent.q)
            return root ** int(exponent.p)
        product = self.one
        for term in Add.make_args(self(exponent).expr.expand()):
            scale, rest = term.as_coeff_Mul()
            if rest == 1 and base is not S.Exp1:
                product *= self._power(base, scale)
            elif abs(scale.p) > limits.EXPONENT:
                product *= self.generator(Pow(base, term))
            else:
                product *= self.generator(Pow(base, rest / scale.q)) ** int(scale.p)
        return product

    def _root(self, base: Expr, degree: int) -> Frac:
        """Takes out what is known to be positive, so that equal roots share a generator."""
        if degree > limits.EXPONENT:
            return self.generator(Pow(base, Rational(1, degree)))
        content, factors = self(base).factors()
        if not content:
            return self.zero
        product, inside = self.one, self.number(1 if content > 0 else -1)
        for whole, side in ((abs(int(content.p)), 1), (int(content.q), -1)):
            for prime, power in factorint(whole, limit=1000).items():
                product *= self._radical(self.number(int(prime)), degree) ** (side * int(power))
        for factor, power in factors:
            if factor.expr.is_positive:
                product *= self._radical(factor, degree) ** power
            else:
                inside *= factor**power
        return product * self._radical(inside, degree) if inside - 1 else product

    def _radical(self, base: Frac, degree: int) -> Frac:
        atom = Pow(base.expr, Rational(1, degree))
        if atom.is_Rational:
            return self(atom)
        new = atom not in self.atoms
        root = self.generator(atom)
        if new and base.parts()[1].is_one():
            self.relations.append(root.parts()[0] ** degree - base.parts()[0])
        return root

    def _function(self, expr: Expr) -> Frac:
        inner = self(expr.args[0])
        if isinstance(expr, log):
            return self._logarithm(inner)
        angle = inner.expr.expand()
        normal = expr.func(angle)
        if normal != expr:
            return self(normal)
        if sin(angle).func is sin and cos(angle).func is cos and expr not in self.atoms:
            sine, cosine = self.generator(sin(angle)), self.generator(cos(angle))
            self.relations.append(cosine.parts()[0] ** 2 + sine.parts()[0] ** 2 - 1)
        return self.generator(expr)

    def _logarithm(self, inner: Frac) -> Frac:
        if not inner:
            raise ZeroDivisionError
        content, factors = inner.factors()
        total, inside = self.zero, [S.One if content > 0 else S.NegativeOne]
        for whole, side in ((abs(int(content.p)), 1), (int(content.q), -1)):
            primes = factorint(whole) if whole < 1000 else {whole: 1}
            for prime, power in primes.items():
                total += self.generator(log(prime)) * (side * int(power))
        for factor, power in factors:
            if factor.expr.is_positive:
                single = log(factor.expr)
                total += (self.generator if isinstance(single, log) else self)(single) * power
            else:
                inside.append(factor.expr**power)
        rest = Mul(*inside)
        if rest == 1:
            return total
        side = 1 if self(rest).numerator.atoms() else -1  # log(1/u) is -log u
        return total + self.generator(log((self(rest) ** side).expr, evaluate=False)) * side
