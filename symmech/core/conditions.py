"""The conditions under which an answer holds, as a reader should see them."""

from __future__ import annotations

from collections.abc import Iterable

from sympy import Add, Expr, Mul

from symmech.core.analysis import Analysis
from symmech.core.scope import Scope
from symmech.core.steps import Equation, supposed
from symmech.notation.display import Shown


def open_limits(limits: Iterable[Expr], solution: Analysis) -> list[Expr]:
    """Without those that the assumptions imply, or that only keep a position on the body."""
    scope, span = solution.scope, solution.span()
    coordinates = scope.symbols.coordinates.values()
    found = [
        limit
        for limit in dict.fromkeys(limits)
        if limit.free_symbols and limit.free_symbols.isdisjoint(coordinates)
    ]
    if span:
        found = [limit for limit in found if span[2] - limit not in found]
    return [limit for limit in found if scope.known.sign(limit) not in (0, 1)]


def sides(limit: Expr) -> tuple[Expr, Expr]:
    """limit >= 0, written as less <= more."""
    less = -Add(*(term for term in Add.make_args(limit) if term.could_extract_minus_sign()))
    return less, limit + less


def inequality(limit: Expr, scope: Scope) -> Equation:
    """With the shorter side first, and a plain bound in the user's units."""
    signed = (factor for factor in Mul.make_args(limit) if not factor.is_positive)
    less, more = sides(Mul(*(f.base if f.is_Pow and f.exp == -1 else f for f in signed)))
    if less.is_number or (not more.is_number and more.count_ops() < less.count_ops()):
        return supposed(more, ">=", _bound(less, more, scope))
    return supposed(less, "<=", _bound(more, less, scope))


def _bound(bound: Expr, subject: Expr, scope: Scope) -> Shown:
    size = scope.dimension(subject) if subject.is_Symbol and bound.is_number else None
    return bound if size is None else scope.described(bound, size)
