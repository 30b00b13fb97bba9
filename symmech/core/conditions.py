"""The conditions under which an answer holds, as a reader should see them."""

from __future__ import annotations

from collections.abc import Iterable

from sympy import Add, Expr, Mul

from symmech.core.analysis import Analysis
from symmech.core.scope import Scope
from symmech.core.steps import Equation, supposed
from symmech.notation.display import Shown

#: How a limit's words begin if it only bounds an argument: "the position is off the beam".
_ABOUT_AN_ARGUMENT = (
    "the position ", "the point ", "that height ", "the angle ", "a reliability ",
)  # fmt: skip


def bounds_an_argument(limit: Expr, words: str, solution: Analysis) -> bool:
    """Whether a limit says only that the position asked for, or other argument, exists."""
    return words.startswith(_ABOUT_AN_ARGUMENT) or _has_coordinate(limit, solution.scope)


def open_limits(limits: Iterable[tuple[Expr, str]], solution: Analysis) -> list[Expr]:
    """The limits that are worth stating: not those that the assumptions imply.

    Nor need it be said that a coordinate is in its range, or that a position is on its member.
    """
    scope, found = solution.scope, []
    for limit, words in limits:
        is_evident = solution.span() or _has_coordinate(limit, scope)
        if limit.free_symbols and not (is_evident and bounds_an_argument(limit, words, solution)):
            found.append(limit)
    return [limit for limit in dict.fromkeys(found) if scope.known.sign(limit) not in (0, 1)]


def _has_coordinate(limit: Expr, scope: Scope) -> bool:
    return not limit.free_symbols.isdisjoint(scope.symbols.coordinates.values())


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
