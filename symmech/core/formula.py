"""A formula that keeps the order in which it was written, so that a law prints as a book has it.

    P / A * (1 + e * c / k**2 * sec(u))

Nothing is collected or multiplied out. Only a term of 0 and a factor of 1 are dropped, so a load
that is absent leaves no trace.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import sympy
from sympy import Add, Expr, Mul, Pow, S, Symbol

from symmech.notation.display import Style, WrittenProduct, WrittenSum
from symmech.notation.ordering import ordered_factors

Operand: TypeAlias = "Formula | Expr | int"
#: Stands for pi in what is shown, so that 32 / pi is not multiplied out among decimals.
PI = Symbol("pi", positive=True)


class Formula:
    def __init__(self, written: Expr) -> None:
        self.written = written

    @property
    def expr(self) -> Expr:
        """As SymPy would arrange it."""
        return _evaluated(self.written)

    def __repr__(self) -> str:
        return f"Formula({self.expr})"

    def __add__(self, other: Operand) -> Formula:
        return _sum(self.written, written(other))

    def __radd__(self, other: Operand) -> Formula:
        return _sum(written(other), self.written)

    def __sub__(self, other: Operand) -> Formula:
        return self + -Formula(written(other))

    def __rsub__(self, other: Operand) -> Formula:
        return other + -self

    def __neg__(self) -> Formula:
        return _product(S.NegativeOne, self.written)

    def __mul__(self, other: Operand) -> Formula:
        return _product(self.written, written(other))

    def __rmul__(self, other: Operand) -> Formula:
        return _product(written(other), self.written)

    def __truediv__(self, other: Operand) -> Formula:
        return _product(self.written, *map(_reciprocal, _factors(written(other))))

    def __rtruediv__(self, other: Operand) -> Formula:
        return Formula(written(other)) / self

    def __pow__(self, other: Operand) -> Formula:
        base, exponent = self.written, written(other)
        is_plain = exponent == 1 or base in (0, 1) or (base.is_Number and exponent.is_Integer)
        return Formula(Pow(base, exponent, evaluate=is_plain))

    def __abs__(self) -> Formula:
        return Formula(sympy.Abs(self.written, evaluate=self.written.is_Number))


def written(operand: Operand) -> Expr:
    return operand.written if isinstance(operand, Formula) else S(operand)


def _evaluated(expr: Expr) -> Expr:
    if expr == PI:
        return sympy.pi
    return expr.func(*map(_evaluated, expr.args)) if expr.args else expr


def _sum(*parts: Expr) -> Formula:
    terms = [term for part in parts for term in Add.make_args(part) if term != 0]
    if len(terms) < 2 or all(term.is_Number for term in terms):
        return Formula(Add(*terms))
    return Formula(WrittenSum(*terms))


def _product(*parts: Expr) -> Formula:
    factors = [factor for part in parts for factor in _factors(part)]
    number = Mul(*(factor for factor in factors if factor.is_Number))
    rest = [factor for factor in factors if not factor.is_Number]
    if number == 0 and S.ComplexInfinity in rest:
        return Formula(S.NaN)
    if number == 0 or not rest:
        return Formula(number)
    kept = rest if number == 1 else [number, *rest]
    return Formula(kept[0] if len(kept) == 1 else WrittenProduct(*kept))


def _factors(part: Expr) -> list[Expr]:
    """In the order written; those of a product that SymPy made, as they would be printed."""
    factors = list(Mul.make_args(part))
    is_in_order = len(factors) == 1 or isinstance(part, WrittenProduct)
    return factors if is_in_order else ordered_factors(factors, Style())


def _reciprocal(factor: Expr) -> Expr:
    if factor.is_Number:
        return 1 / factor
    base, exponent = factor.args if factor.is_Pow and factor.exp.is_Number else (factor, S.One)
    return base if exponent == -1 else Pow(base, -exponent, evaluate=False)


def function(of: Callable[..., Expr]) -> Callable[..., Formula]:
    """A SymPy function, for formulas."""

    def applied(*operands: Operand) -> Formula:
        arguments = [written(operand) for operand in operands]
        return Formula(of(*arguments, evaluate=all(a.is_Number for a in arguments)))

    return applied


pi = Formula(PI)
sqrt, exp, log = function(sympy.sqrt), function(sympy.exp), function(sympy.log)
sin, cos, tan, sec = map(function, (sympy.sin, sympy.cos, sympy.tan, sympy.sec))
acos, atan = function(sympy.acos), function(sympy.atan)
greatest, least = function(sympy.Max), function(sympy.Min)


def hypotenuse(first: Formula, second: Formula) -> Formula:
    """The root of the sum of the squares of two things that are not negative."""
    if 0 in (first.written, second.written):
        return first + second
    return sqrt(first**2 + second**2)
