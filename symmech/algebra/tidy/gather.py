"""Common factors, for formulas that must keep their shape."""

from __future__ import annotations

from functools import reduce

from sympy import Abs, Add, Expr, Max, Min, Mul, Pow, S, gcd

from symmech.algebra import build
from symmech.algebra.assumptions import Assumptions

Powers = dict[Expr, Expr]


def gathered(expr: Expr, known: Assumptions) -> Expr:
    """With positive common factors taken out of sums, roots, maxima and magnitudes.

    Nothing is multiplied out, so sqrt((32 M / d^3)^2 + 4 (16 T / d^3)^2) becomes
    32 sqrt(M^2 + T^2) / d^3, whatever M and T are.
    """
    return _joined(*_Gatherer(known).split(expr))


def _joined(number: Expr, powers: Powers) -> Expr:
    return build.product(number, (Pow(base, n) for base, n in powers.items() if n))


class _Gatherer:
    def __init__(self, known: Assumptions) -> None:
        self.known = known

    def is_positive(self, base: Expr) -> bool:
        return bool(base.is_positive or (not base.is_Symbol and self.known.sign(base) == 1))

    def split(self, expr: Expr) -> tuple[Expr, Powers]:
        """A rational number, and each base with its power."""
        if expr.is_Number:
            return expr, {}
        if expr.is_Mul:
            number, powers = S.One, dict[Expr, Expr]()
            for scale, more in map(self.split, expr.args):
                number *= scale
                for base, n in more.items():
                    powers[base] = powers.get(base, S.Zero) + n
            return number, powers
        if expr.is_Pow and expr.exp.is_Rational and not expr.base.is_Number:
            return self._power(*self.split(expr.base), expr.exp)
        if expr.is_Add or isinstance(expr, (Abs, Max, Min)):
            return self._common(expr)
        return S.One, {expr: S.One}

    def _power(self, number: Expr, powers: Powers, exponent: Expr) -> tuple[Expr, Powers]:
        if exponent.is_Integer:
            return number**exponent, {base: n * exponent for base, n in powers.items()}
        # Only what leaves the root whole is taken out of it.
        free = {
            base: n * exponent
            for base, n in powers.items()
            if (n * exponent).is_Integer and self.is_positive(base)
        }
        roots = (abs(part) ** exponent for part in (number, *number.as_numer_denom()[:1], S.One))
        outside = next(root for root in roots if root.is_Rational)
        inside = _joined(
            number / outside ** (1 / exponent), {b: n for b, n in powers.items() if b not in free}
        )
        return outside, free | ({} if inside == 1 else {inside: exponent})

    def _common(self, expr: Expr) -> tuple[Expr, Powers]:
        terms = [self.split(arg) for arg in expr.args]
        live = [(number, powers) for number, powers in terms if number]
        if not live:
            return S.Zero, {}
        shared: Powers = {}
        for base in live[0][1]:
            exponents = [powers.get(base, S.Zero) for _, powers in live]
            if min(exponents) * max(exponents) > 0 and self.is_positive(base):
                shared[base] = min(exponents, key=abs)
        scale = _common_number([number for number, _ in live])
        if expr.is_Add and any(abs(number) == 1 and powers == shared for number, powers in live):
            scale = S.One  # a book leaves 1 - x/4 as it is
        parts = [
            _joined(number / scale, {b: n - shared.get(b, 0) for b, n in powers.items()})
            for number, powers in terms
        ]
        if expr.is_Add:
            rest = Add(*parts)
        else:
            rest = expr.func(*parts, evaluate=all(part.is_number for part in parts))
        if rest.is_Add or rest.func is expr.func:
            return scale, shared | {rest: shared.get(rest, S.Zero) + 1}
        return self.split(Mul(_joined(scale, shared), rest))


def _common_number(numbers: list[Expr]) -> Expr:
    """Their greatest common divisor, where that leaves small whole numbers."""
    if not all(number.is_Rational for number in numbers):
        return S.One
    common = abs(reduce(gcd, numbers))
    return common if max(abs(number) for number in numbers) <= 16 * common else S.One
