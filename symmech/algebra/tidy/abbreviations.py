"""Writing a polynomial with the user's abbreviations, where that makes it shorter."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from sympy import Expr, S, Symbol

from symmech.algebra import build
from symmech.algebra.field import Field
from symmech.algebra.frac import Frac


def cost(expr: Expr) -> float:
    """Roughly the ink that an expression takes."""
    if expr.is_Rational:
        return sum(0.5 + 0.15 * n.bit_length() for n in (abs(expr.p), expr.q) if n != 1)
    if expr.is_Pow and expr.exp.is_Rational:
        return cost(expr.base) + (0 if expr.exp == -1 else 0.5)
    if not expr.args:
        return 1
    return sum(map(cost, expr.args)) + (0 if expr.is_Mul else len(expr.args))


def abbreviated(polynomial: Expr, let: Mapping[Symbol, Expr], field: Field) -> Expr:
    best = polynomial
    for name, meaning in let.items():
        if meaning.free_symbols & best.free_symbols:
            best = min([best, *_rewritten(best, name, meaning, field)], key=cost)
    return best


def _rewritten(expr: Expr, name: Symbol, meaning: Expr, field: Field) -> Iterator[Expr]:
    """The expression with each symbol in turn traded for the name."""
    value, definition = field(expr), field(meaning) - field(name)
    for atom in definition.atoms():
        line = definition.numerator.coefficients(atom)
        if atom != name and len(line) == 2 and atom in value.atoms():
            yield _factored(value.at(atom, -line[0] / line[1]))
    if meaning.is_Add:  # a^2 + h^2 = c, say, which no single symbol can be traded for
        field.slot(name)
        quotient, remainder = divmod(value.parts()[0], field(meaning).parts()[0])
        if quotient and value.parts()[1].is_one() and field(meaning).parts()[1].is_one():
            yield _factored(field.of_poly(quotient) * field(name) + field.of_poly(remainder))


def _factored(value: Frac) -> Expr:
    number, factors = value.factors()
    if len(factors) == 1 and factors[0][1] == 1 and abs(number) == 1:
        return value.expr
    made = [build.power(factor.expr, power) for factor, power in factors]
    return build.product(build.rational(number), made) if value else S.Zero
