"""An expression as a rational function, on a region where none of its switches turns.

Brackets, Abs, Max, Min and Piecewise are resolved by proved signs. Roots, logarithms and
trigonometric functions are brought to shared generators, so that identities become formal.
Every step is an identity on the region, so a formal zero is a proof.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import reduce
from math import lcm

import sympy
from sympy import Abs, Add, Expr, Max, Min, Piecewise, Pow, Rational, S, SingularityFunction
from sympy.functions.elementary.hyperbolic import HyperbolicFunction
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac

_FINEST = 12  # the largest shared root, or division of an angle
_MULTIPLE = 48  # the largest multiple of an angle that is expanded
_RECENT = 6  # cuts
_FACTORED = 300  # terms


class OpenSwitch(Exception):
    """The region must be cut where this changes sign."""

    def __init__(self, condition: Frac) -> None:
        self.condition = condition


def _common(denominators: Iterable[int]) -> int:
    common = lcm(*denominators)
    return common if common <= _FINEST else 1


class RationalForm:
    """Call it on `whole` or any part of that. Raises ZeroDivisionError where it is not finite."""

    def __init__(self, known: Assumptions, whole: Expr) -> None:
        self.known, self.field = known, known.field
        self._seen: dict[Expr, Frac] = {}
        self._degree = _common(p.exp.q for p in whole.atoms(Pow) if p.exp.is_Rational)
        angles = whole.atoms(TrigonometricFunction, HyperbolicFunction, sympy.exp)
        terms = (term for f in angles for term in Add.make_args(f.args[0].expand()))
        self._division = _common(
            t.as_coeff_Mul(rational=True)[0].q for t in terms if t.free_symbols
        )

    def __call__(self, expr: Expr) -> Frac:
        if expr not in self._seen:
            self._seen[expr] = self._converted(expr)
        return self._seen[expr]

    def _converted(self, expr: Expr) -> Frac:
        if expr.is_Atom:
            return self.field(expr)
        if expr.is_Add:
            return sum(map(self, expr.args), self.field.zero)
        if expr.is_Mul:
            product = self.field.one
            # A closed bracket silences its coefficient, which may have no value there.
            for factor in sorted(expr.args, key=lambda f: not isinstance(f, SingularityFunction)):
                product = product and product * self(factor)
            return product
        if expr.is_Pow and expr.exp.is_Rational:
            return self._root(self(expr.base), expr.exp.q) ** int(expr.exp.p)
        switched = self._switched(expr)
        return self._function(expr) if switched is None else switched

    def _proved_sign(self, value: Frac) -> int | None:
        """`known.sign` gives 0 on numerical evidence too, which is no proof."""
        return (self.known.sign(value) or None) if value else 0

    def _sign(self, value: Frac) -> int:
        sign = self._proved_sign(value)
        if sign is None and self.field.compound:  # it may be an earlier cut, written another way
            ratios = (value / fact for fact in self.known.facts[-_RECENT:])
            sign = next(filter(None, (self._proved_sign(r) for r in ratios if r.size < 5)), None)
        if sign is None:
            raise OpenSwitch(value)
        return sign

    def _switched(self, expr: Expr) -> Frac | None:
        if isinstance(expr, SingularityFunction):
            gap, order = self(expr.args[0]) - self(expr.args[1]), int(expr.args[2])
            if order < 0:  # a spike is not zero, though no sample could show that
                return self.field.generator(expr)
            return gap**order if self._sign(gap) >= 0 else self.field.zero
        if isinstance(expr, Abs):
            return self(expr.args[0]) * self._sign(self(expr.args[0]))
        if isinstance(expr, sympy.sign):
            return self.field.number(self._sign(self(expr.args[0])))
        if isinstance(expr, (Max, Min)):
            side = 1 if isinstance(expr, Max) else -1
            return reduce(lambda a, b: a if self._sign(a - b) == side else b, map(self, expr.args))
        if isinstance(expr, Piecewise):
            return self(next((value for value, when in expr.args if self._holds(when)), S.NaN))
        return None

    def _holds(self, when: Expr) -> bool:
        if isinstance(when, (sympy.And, sympy.Or)):
            return (all if isinstance(when, sympy.And) else any)(map(self._holds, when.args))
        if when in (S.true, S.false):
            return bool(when)
        return bool(when.func(self._sign(self(when.lhs) - self(when.rhs)), 0))

    def _positive_factors(self, value: Frac) -> tuple[list[tuple[Frac, int]], Frac]:
        """Factors that are proved positive, with their powers, and what is left."""
        if value.size > _FACTORED:
            return [], value
        content, factors = value.factors()
        found = [(self.field.number(abs(content)), 1)]
        rest = self.field.number(1 if content > 0 else -1)
        for factor, power in factors:
            sign = self._proved_sign(factor) if power % 2 else self._sign(factor)
            if sign:
                found.append((factor * sign, power))
                rest *= sign ** abs(power)
            else:
                rest *= factor**power
        return found, rest

    def _root(self, base: Frac, degree: int) -> Frac:
        if degree == 1 or not base:
            return base
        finest = self._degree if self._degree % degree == 0 else degree
        factors, rest = self._positive_factors(base)
        product = self.field.one
        for factor, power in [*factors, (rest, 1)]:
            whole, part = divmod(power, degree)
            product *= factor**whole
            if part and factor - 1:
                root = self.field(Pow(factor.expr, Rational(1, finest), evaluate=False))
                product *= root ** (part * finest // degree)
        return product

    def _function(self, expr: Expr) -> Frac:
        if isinstance(expr, sympy.log) and self(expr.args[0]):
            factors, rest = self._positive_factors(self(expr.args[0]))
            logs = (self.field(sympy.log(f.expr)) * power for f, power in [*factors, (rest, 1)])
            return sum(logs, self.field.zero)
        if isinstance(expr, HyperbolicFunction):
            return self(expr.rewrite(sympy.exp, deep=False))
        if isinstance(expr, sympy.exp):
            product = self.field.one
            for angle, count in self._multiples(expr.args[0]):
                product *= self.field(sympy.exp(angle)) ** count
            return product
        if isinstance(expr, TrigonometricFunction):
            (cosine, sine), one = self._turned(expr.args[0]), self.field.one
            above, below = {
                "sin": (sine, one), "cos": (cosine, one), "tan": (sine, cosine),
                "csc": (one, sine), "sec": (one, cosine), "cot": (cosine, sine),
            }[expr.func.__name__]  # fmt: skip
            return above / below
        if (expr.is_Function or expr.is_Pow) and all(isinstance(a, Expr) for a in expr.args):
            expr = expr.func(*(self(argument).expr for argument in expr.args))
        return self.field(expr)

    def _multiples(self, argument: Expr) -> list[tuple[Expr, int]]:
        """An angle as a sum of whole multiples of shared angles."""
        found = []
        for term in Add.make_args(self(argument).expr.expand()):
            scale, rest = term.as_coeff_Mul(rational=True)
            count = scale * self._division
            shared = rest.free_symbols and count.is_Integer and abs(count) <= _MULTIPLE
            found.append((rest / self._division, int(count)) if shared else (term, 1))
        return found

    def _turned(self, argument: Expr) -> tuple[Frac, Frac]:
        """Cosine and sine, by the addition formulas."""
        cosine, sine = self.field.one, self.field.zero
        for angle, count in self._multiples(argument):
            c, s = self.field(sympy.cos(angle)), self.field(sympy.sin(angle))
            s = s if count > 0 else -s
            for _ in range(abs(count)):
                cosine, sine = cosine * c - sine * s, sine * c + cosine * s
        return cosine, sine
