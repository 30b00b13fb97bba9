"""Decimals, for results that are not exact."""

from sympy import Expr, Float, Mul, Pow


def digits_of(expr: Expr) -> int:
    """Of its least precise decimal; a constant that evaluates to any precision counts as 50."""
    return min((int(number._prec) * 3 // 10 for number in expr.atoms(Float)), default=50)


def rounded(expr: Expr, digits: int) -> Expr:
    """With its numbers as decimals, for a result that was found numerically."""
    if expr.is_number:
        return expr.evalf(digits)
    if expr.is_Mul or expr.is_Add:
        number, rest = expr.as_independent(*expr.free_symbols, as_Add=expr.is_Add)
        parts = [rounded(part, digits) for part in expr.func.make_args(rest)]
        if expr.is_Mul and abs(number) == 1:
            return Mul(number, *parts)
        return expr.func(number.evalf(digits), *parts)
    return Pow(rounded(expr.base, digits), expr.exp) if expr.is_Pow else expr
