"""What the LaTeX and text printers share: the structure of sums, products and numbers."""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from sympy import Add, Expr, Float, Integer, Mul, Pow, Rational, S, SingularityFunction
from sympy.core.function import AppliedUndef

from symmech.algebra import build
from symmech.algebra.computed import Computed
from symmech.notation.decimals import decimal_terms
from symmech.notation.display import Measure, Shown, Style, Substituted, WrittenProduct, WrittenSum
from symmech.notation.ordering import is_negative, ordered_factors, ordered_terms
from symmech.notation.units import Unit

_FEW_TERMS = 8
_FAMILIAR = {S.Pi, 1 / S.Pi, S.Pi**2, *(Pow(n, S.Half) for n in (2, 3, 5, 6))}


@dataclass(frozen=True)
class Product:
    negative: bool
    above: list[Expr]
    below: list[Expr]
    after: list[Expr]  # brackets, which stand beside the fraction


class Printer(ABC):
    #: Whether the style alone settles what is printed, so that it may be remembered.
    stateless = True

    def __init__(
        self, style: Style | None = None, values: Mapping[Expr, Measure] | None = None
    ) -> None:
        self.style = style or Style()
        self.values = values or {}

    def show(self, shown: Shown) -> str:
        if isinstance(shown, Measure):
            return self.measure(shown)
        self.values = shown.values if isinstance(shown, Substituted) else {}
        return self.expr(shown.expr if isinstance(shown, Substituted) else S(shown))

    def expr(self, expr: Expr) -> str:
        if not isinstance(expr, Expr) or expr.is_Matrix:
            return self.other(expr)
        if len(expr.args) > _FEW_TERMS and self.stateless and not self.values:
            return _remembered(type(self), self.style, expr)
        return self.summed(expr)

    def summed(self, expr: Expr) -> str:
        parts = [self.signed(term, first=not k) for k, term in enumerate(self.terms(expr))]
        return " ".join(parts)

    def terms(self, expr: Expr) -> list[Expr]:
        if isinstance(expr, (WrittenSum, WrittenProduct)):
            return list(Add.make_args(expr))
        if self.style.decimals and not expr.is_Atom and (number := self._real(expr)) is not None:
            return [number]
        if self.style.decimals and not self.values and (expr.is_Add or expr.is_Mul):
            terms = decimal_terms(expr)
            expr = Add(*terms, evaluate=False) if len(terms) > 1 else terms[0]
        return ordered_terms(expr, self.style) if expr.is_Add else [expr]

    def _real(self, expr: Expr) -> Expr | None:
        """Its decimal, if it has one. SymPy also calls the integral of a label f(r) a number."""
        if not expr.is_number or expr.is_finite is False or expr.has(AppliedUndef):
            return None
        real, rest = expr.evalf(self.style.digits + 5).as_coeff_Add()
        size, unit = rest.as_coeff_Mul()
        is_trace = unit is S.ImaginaryUnit and abs(size) < 1e-9 * abs(real)  # left by rounding
        return real if rest == 0 or is_trace else None

    def signed(self, term: Expr, first: bool) -> str:
        product = self.split(term)
        return self.sign(product.negative, first) + self.product(product)

    @staticmethod
    def sign(negative: bool, first: bool) -> str:
        return ("-" if negative else "") if first else ("- " if negative else "+ ")

    def split(self, term: Expr) -> Product:
        factors = [part for factor in Mul.make_args(term) for part in Mul.make_args(factor)]
        factors = list(map(written_out, factors))
        if self.style.decimals:
            factors = self._folded(factors)
        elif any(isinstance(f, Computed) for f in factors):
            numbers = [f for f in factors if f.is_Number or isinstance(f, Computed)]
            rest = [f for f in factors if f not in numbers]
            factors = [Mul(*numbers).evalf(self.style.digits + 5), *rest]
        factors = _under_one_root(factors)
        negative = sum(map(is_negative, factors)) % 2 == 1
        above, below, after = [], [], []
        if not isinstance(term, WrittenProduct):
            factors = ordered_factors(factors, self.style)
        for factor in factors:
            if factor.is_Rational:
                if abs(factor.p) != 1:
                    above.append(Integer(abs(factor.p)))
                if factor.q != 1:
                    below.append(Integer(factor.q))
            elif factor.is_Number:
                above.append(abs(factor))
            elif factor.is_Pow and is_negative(factor.exp):
                inverse = (
                    factor.base
                    if factor.exp == -1
                    else Pow(factor.base, -factor.exp, evaluate=False)
                )
                below.append(written_out(inverse))
            elif self.stands_beside(factor):
                after.append(factor)
            else:
                above.append(factor)
        return Product(negative, above, below, after)

    def stands_beside(self, factor: Expr) -> bool:
        return isinstance(factor, SingularityFunction)

    def _folded(self, factors: list[Expr]) -> list[Expr]:
        """The factors, with constants multiplied out unless they make a short, exact fraction."""
        rest = [f for f in factors if not f.is_Number and self._real(f) is None]
        number = Mul(*(factor for factor in factors if factor not in rest))
        ratio, constant = number.as_coeff_Mul()
        held = constant == 1 and any(f.is_Symbol and f.name == "pi" for f in rest)
        if (
            (held or constant in _FAMILIAR)
            and ratio.is_Rational
            and max(abs(ratio.p), ratio.q) <= 64
        ):
            return factors  # pi d^4 / 64 is clearer than 0.0490874 d^4
        if number.is_Rational and abs(number.p) < 10**6:
            ends = (
                number.q > 1
                and 10**4 % number.q == 0
                and not (rest and abs(number.p) == 1 and number.q < 10)
            )
            plain = 210**9 % number.q == 0 and max(abs(number.p), number.q) < 1000  # not 200/23
            if number.q == 1 or (plain and not ends):
                return factors
        return [self._real(number) or number.evalf(self.style.digits + 5), *rest]

    def decimal(self, value: Expr) -> str:
        """The value to the style's significant digits, without trailing zeros."""
        digits = max(self.style.digits, _digits_below_one(value))
        number = Decimal(str(Float(value.evalf(digits + 5), digits + 5)))
        if not number.is_finite():
            return self.other(value)
        mantissa, _, exponent = f"{number:.{digits - 1}e}".partition("e")
        if not number or -4 <= int(exponent) < 6:
            return f"{Decimal(f'{mantissa}e{exponent}').normalize():f}"
        return self.scientific(mantissa.rstrip("0").rstrip("."), int(exponent))

    def measure(self, measure: Measure) -> str:
        finite = measure.number.is_finite is not False
        number = self.decimal(measure.number) if finite else self.other(measure.number)
        return number + self.unit(measure.unit) if measure.unit.parts else number

    @abstractmethod
    def product(self, product: Product) -> str:
        """The product, without its sign."""

    @abstractmethod
    def scientific(self, mantissa: str, exponent: int) -> str: ...

    @abstractmethod
    def unit(self, unit: Unit) -> str:
        """The unit, with the space that goes before it."""

    @abstractmethod
    def other(self, expr: Expr) -> str:
        """Anything that this printer has no form of its own for."""


@lru_cache(maxsize=256)
def _remembered(printer: type[Printer], style: Style, expr: Expr) -> str:
    """A long denominator comes back in every term of every result."""
    return printer(style).summed(expr)


def written_out(expr: Expr) -> Expr:
    """A function of our own may ask to be shown as the integral or series that defines it."""
    if not expr.is_Function:
        return expr
    return getattr(expr, "written_out", getattr(expr, "written", expr))


def _digits_below_one(value: Expr) -> int:
    """A reliability of 0.99999973 keeps its nines and three digits more."""
    gap = 1 - value if value.is_Number and value.is_finite else S.One
    if not (0 if value.is_Rational else 1e-14) < gap < 1e-3:
        return 0
    return 3 + min(int(-math.log10(max(float(gap), 1e-300))), 40)


def _under_one_root(factors: list[Expr]) -> list[Expr]:
    """SymPy gives each factor a root of its own; a book writes one."""
    roots = [f for f in factors if f.is_Pow and f.exp.is_Rational and 1 < f.exp.q <= 6]
    if len(roots) < 2 or not any(f.free_symbols for f in roots):
        return factors
    degree = max(
        {f.exp.q for f in roots if f.free_symbols},
        key=lambda q: (sum(f.exp.q % q == 0 for f in roots), q),
    )
    chosen = [f for f in roots if f.exp.q % degree == 0]
    kept, inside = [f for f in factors if f not in chosen], []
    side = -1 if all(root.exp < 0 for root in chosen) else 1
    for root in chosen:
        whole = int(root.exp)
        if whole:
            kept.append(Pow(root.base, whole))
        inside.append(Pow(root.base, (root.exp - whole) * degree * side))
    return [*kept, Pow(build.product(S.One, inside), Rational(side, degree), evaluate=False)]
