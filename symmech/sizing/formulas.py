"""Closed forms for the value at which a requirement is just met."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import reduce
from math import gcd

from sympy import (
    Abs,
    And,
    Dummy,
    Expr,
    Max,
    Min,
    Mul,
    Piecewise,
    Pow,
    S,
    SingularityFunction,
    Symbol,
    sqrt,
)

from symmech.algebra.frac import Frac
from symmech.algebra.precision import mp
from symmech.algebra.tidy import Tidier, cost
from symmech.core.scope import Scope
from symmech.numeric import precise
from symmech.sizing.ranges import Point, choice

_LARGEST = 150  # terms in a polynomial whose roots are worth writing out
_BOTH = frozenset([1, -1])
_CHOSEN = Dummy("chosen", real=True)


@dataclass(frozen=True)
class RootFormula:
    expr: Expr
    #: What must not be negative for this to be the root; these may hold the unknown itself.
    provided: tuple[Expr, ...] = ()
    #: Where the margin may have another positive root: above this one (1), below it (-1).
    others: frozenset[int] = frozenset()


def degree(expr: Expr, unknown: Symbol) -> Expr | None:
    """n if the expression is a constant times unknown^n, however deep the unknown lies."""
    if unknown not in expr.free_symbols:
        return S.Zero
    if expr == unknown:
        return S.One
    found = [degree(arg, unknown) for arg in expr.args if arg != 0 and isinstance(arg, Expr)]
    parts = [part for part in found if part is not None]
    if len(parts) < len(found):
        return None
    if expr.is_Mul:
        return sum(parts, S.Zero)
    if expr.is_Pow:
        return parts[0] * expr.exp if expr.exp.is_Rational else None
    alike = expr.is_Add or isinstance(expr, (Abs, Max, Min))
    return parts[0] if len(set(parts)) == 1 and (alike or parts[0] == 0) else None


def power_law(
    lower: Expr, upper: Expr, unknown: Symbol, scope: Scope
) -> tuple[RootFormula, int] | None:
    """Where lower / upper = c unknown^n: the root, and 1 if larger values meet the requirement."""
    below, above = degree(lower, unknown), degree(upper, unknown)
    if below is None or above is None or below == above or 0 in (lower, upper):
        return None
    lower, upper = (side.xreplace({unknown: S.One}) for side in (lower, upper))
    if not all(_is_size(side, scope) for side in (lower, upper)):
        return None
    side = 1 if below < above else -1
    return RootFormula(_root((lower / upper) ** side, abs(above - below), scope)), side


def _is_size(expr: Expr, scope: Scope) -> bool:
    """Whether it cannot be negative. SymPy doubts that of an integral's magnitude."""
    rest = Mul(*(factor for factor in Mul.make_args(expr) if not isinstance(factor, Abs)))
    return scope.known.sign(rest) == 1 or bool(rest.is_nonnegative)


def _root(inside: Expr, order: Expr | int, scope: Scope, point: Point | None = None) -> Expr:
    """One fraction under one root, with each factor turned to be positive at the point."""
    known = scope.known
    for factor, _ in scope.field(inside).factors()[1] if point else ():
        if known.sign(factor) is None and (size := precise.evaluate(factor.expr, point or {})):
            known = known.given(factor if size > 0 else -factor)
    tidy = scope.tidier(known) if order == 1 else Tidier(known, scope.let)
    shown = tidy(inside)
    if order == 1 or shown.is_Rational:
        return shown ** (1 / S(order))
    whole = Pow(shown, 1 / S(order), evaluate=False)
    return min(whole, shown ** (1 / S(order)), key=cost) if order == 2 else whole


def root_near(margin: Expr, unknown: Symbol, point: Point, scope: Scope) -> RootFormula | None:
    """The formula for the root of `margin` that lies at this point, if it has one."""
    provided: list[Expr] = []
    value = scope.field(branch(margin, unknown, point, provided))
    poly, conjugate = value.numerator, scope.field.one
    while roots := [a for a in poly.atoms() if scope.field.holds(a, unknown)]:
        parts = poly.coefficients(roots[-1])
        if (
            not (roots[-1].is_Pow and roots[-1].exp == S.Half and len(parts) == 2)
            or poly.size > _LARGEST
        ):
            return None
        provided.append((-parts[0] * parts[1]).expr)  # squaring must add no false root
        squared = parts[0] ** 2 - parts[1] ** 2 * scope.field(roots[-1].base)
        poly, conjugate = (
            squared.numerator,
            conjugate * squared.denominator * (parts[0] or parts[1]),
        )
    for factor, _ in poly.factors()[1] if poly.size <= _LARGEST else ():
        for root in _roots(factor, unknown, scope, point):
            found = precise.evaluate(scope.expanded(root.expr), point)
            if abs(found / point[unknown] - 1) < 1e-12:
                rest = scope.known.undecided_part(poly / factor * value.denominator)
                others = _BOTH if rest.depends_on(unknown) else root.others
                # It is the same end of a range only while the margin crosses zero the same way.
                turn = (rest * conjugate).expr
                turn *= int(mp.sign(precise.evaluate(turn, point)))
                return RootFormula(root.expr, (turn, *root.provided, *provided), others)
    return None


def _roots(poly: Frac, unknown: Symbol, scope: Scope, point: Point) -> Iterator[RootFormula]:
    """The roots of a line or a quadratic in some power of the unknown."""
    coefficients = poly.coefficients(unknown)
    order = reduce(gcd, (k for k, c in enumerate(coefficients) if c), 0)
    c = coefficients[::order] if order else []
    if len(c) == 2:
        way = int(mp.sign(precise.evaluate(c[1].expr, point)))
        root = _root((-c[0] / c[1]).expr, order, scope, point)
        yield RootFormula(root, ((-c[0] * way).expr, (c[1] * way).expr))
    elif len(c) == 3:
        discriminant = (c[1] ** 2 - c[0] * c[2] * 4).expr
        alone, lead = scope.known.sign(c[0] * c[2]) == -1, scope.known.sign(c[2])
        for side in (1, -1):
            value = (side * sqrt(discriminant) - c[1].expr) / (2 * c[2].expr)
            root = _root(value, order, scope, point)
            others = frozenset([-side * lead]) if lead else _BOTH
            yield RootFormula(root, (discriminant, value), frozenset() if alone else others)


def conjuncts(margin: Expr, unknown: Symbol, scope: Scope) -> list[Expr] | None:
    """Margins with no maximum or magnitude in them, which all hold just where this one does.

    c >= max(a, b) is c >= a and c >= b. None if it cannot be taken apart in that way.
    """
    found = choice(margin, unknown)
    if found is None:
        return [margin]
    node, options = found
    value = scope.field(margin.xreplace({node: _CHOSEN}))
    if not (isinstance(node, (Abs, Max, Min)) and value.is_rational_in(_CHOSEN)):
        return None
    sign = scope.known.sign(value.denominator.expr.xreplace({_CHOSEN: node}))
    line = (value.numerator * (sign or 0)).coefficients(_CHOSEN)
    if len(line) != 2 or scope.known.sign(line[1]) != (1 if isinstance(node, Min) else -1):
        return None
    parts = [conjuncts(line[0].expr + line[1].expr * option, unknown, scope) for option in options]
    return None if None in parts else [piece for part in parts for piece in part or ()]


def branch(expr: Expr, unknown: Symbol, point: Point, provided: list[Expr]) -> Expr:
    """The formula that the expression follows at the point; `provided` gains its conditions."""
    if unknown not in expr.free_symbols or not expr.args:
        return expr
    if isinstance(expr, Piecewise):
        for value, when in expr.args:
            tests = (
                []
                if when is S.true
                else [t.gts - t.lts for t in And.make_args(when) if t.is_Relational]
            )
            failed = [test for test in tests if precise.evaluate(test, point) < 0]
            provided += [-failed[0]] if failed else tests
            if not failed:
                return branch(value, unknown, point, provided)
    parts = [branch(arg, unknown, point, provided) for arg in expr.args]
    if isinstance(expr, SingularityFunction) and parts[2] >= 0:
        gap = parts[0] - parts[1]
        reached = precise.evaluate(gap, point) >= 0
        provided.append(gap if reached else -gap)
        return gap ** parts[2] if reached else S.Zero
    if isinstance(expr, (Abs, Max, Min)):
        options = [parts[0], -parts[0]] if isinstance(expr, Abs) else parts
        side = -1 if isinstance(expr, Min) else 1
        chosen = max(options, key=lambda option: side * precise.evaluate(option, point))
        provided += [side * (chosen - option) for option in options if option != chosen]
        return chosen
    return expr.func(*parts)
