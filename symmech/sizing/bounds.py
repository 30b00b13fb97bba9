"""An end of a range that was found in numbers, written as a formula with its conditions."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial

from sympy import Abs, And, Expr, Float, Ge, Max, Min, Mul, Piecewise, Pow, Rational, S

from symmech.algebra.extremes import contenders
from symmech.algebra.precision import Real, mp
from symmech.core.scope import Scope
from symmech.errors import needs_values
from symmech.numeric import precise
from symmech.numeric.bracketing import crossing
from symmech.sizing import formulas, ranges
from symmech.sizing.conditions import at_size, conditions
from symmech.sizing.constraint import DIGITS, Constraint
from symmech.sizing.ranges import Margin, Point


@dataclass(frozen=True)
class Bound:
    """unknown >= expr if `side` is 1, and unknown <= expr if it is -1."""

    expr: Expr
    side: int
    provided: tuple[Expr, ...] = ()  # must not be negative
    numeric: bool = False
    is_sufficient: bool = (
        True  # whether the requirement is met all the way from here, whatever the values
    )
    #: Values at which it is the root; they tell which branch of the requirement was solved.
    point: Point | None = None


def bound(
    constraint: Constraint, side: int, point: Point, end: Real, points: Sequence[Point]
) -> Bound:
    """The requirement's root that lies at `end` for this point. `points` are other trial values."""
    scope, margin, symbols = constraint.scope, constraint.margin, constraint.symbols
    if constraint.power_law:
        return Bound(constraint.power_law[0].expr, side)
    found = None
    if margin and not margin.expr.has(Float):
        trials = [point, *(other for other in points if other is not point)]
        if symbols and not constraint.equal:
            found = _of_every_branch(constraint, margin, side, trials, end)
        if not found and (found := closed_form(margin, scope, side, point, end)):
            found = _by_cases(constraint, margin, found, trials[1:])
    if found:
        return found
    if symbols & set(scope.values):  # it is found again with the values in
        raise needs_values(constraint.unknown.name, symbols - set(scope.values) or symbols)
    return _scaled(constraint, side, point, end, points)


def closed_form(margin: Margin, scope: Scope, side: int, point: Point, end: Real) -> Bound | None:
    point = {**point, margin.unknown: end}
    formula = formulas.root_near(margin.expr, margin.unknown, point, scope)
    if formula is None:
        return None
    root = scope.expanded(formula.expr)
    needs = formula.provided if margin.expr.free_symbols != {margin.unknown} else ()
    # Cut down before the root goes in, while the signs of its powers are plain to see.
    needs = tuple(need.xreplace({margin.unknown: root}) for need in conditions(needs, scope))
    is_sufficient = side not in formula.others
    return Bound(
        formula.expr, side, conditions(needs, scope), is_sufficient=is_sufficient, point=point
    )


def _of_every_branch(
    constraint: Constraint, margin: Margin, side: int, points: Sequence[Point], end: Real
) -> Bound | None:
    """For a limit on the greatest of several formulas: the tightest of their own roots."""
    scope, unknown = constraint.scope, constraint.unknown
    parts = formulas.conjuncts(margin.expr, unknown, scope)
    if parts is None or len(parts) < 2:
        return None
    found, unsettled = [], []
    for part in conditions(parts, scope):
        branch, root = Margin(part, unknown, scope.field), None
        for point in points:
            runs = branch.runs(point, [ranges.EVERYWHERE], side, 17)
            if len(runs) == 1 and runs[0].roots == {runs[0].end(side)}:
                root = closed_form(branch, scope, side, point, runs[0].end(side))
                break
        if root:
            found.append(root)
        if not (root and root.is_sufficient):
            unsettled.append(part)
    if not found:
        return None
    expr = tightest([b.expr for b in found], side, scope)
    size = scope.expanded(expr)
    needs = [n for b in found for n in b.provided]
    needs += [need for part in unsettled for need in at_size(part, unknown, size, scope)]
    inside = [at for at in points if _hold(needs, at)]
    if not inside or (inside[0] is points[0] and not _is_at(size, points[0], end)):
        return None
    return Bound(expr, side, conditions(needs, scope), is_sufficient=not unsettled)


def _by_cases(
    constraint: Constraint, margin: Margin, first: Bound, points: Sequence[Point]
) -> Bound:
    """The bound with a case for each branch, such as Euler's and Johnson's, that a point shows."""
    scope, side, cases = constraint.scope, first.side, [first]
    for point in points if ranges.choice(margin.expr, margin.unknown) else ():
        if not any(_hold(case.provided, point) for case in cases):
            runs = constraint.runs(point)
            if len(runs) == 1 and runs[0].end(side) in runs[0].roots:
                case = closed_form(margin, scope, side, point, runs[0].end(side))
                cases += [case] if case and case.expr not in [c.expr for c in cases] else []
    shared = tuple(n for n in first.provided if all(n in case.provided for case in cases))
    own = [[_real(n) for n in case.provided if n not in shared] for case in cases]
    if len(cases) == 1 or not all(own):
        return first
    tests = [And(*(Ge(need, 0, evaluate=False) for need in needs)) for needs in own[:-1]]
    expr = Piecewise(*zip((c.expr for c in cases), [*tests, True], strict=True), evaluate=False)
    rooms = [Min(*needs, evaluate=False) for needs in own]
    if len(rooms) > 2 or scope.field(rooms[0] + rooms[1]):  # the cases may leave a gap
        shared += (Max(*rooms, evaluate=False),)
    return Bound(expr, side, shared, is_sufficient=all(case.is_sufficient for case in cases))


def _real(need: Expr) -> Expr:
    """The condition, real outside its own case too. What is under a root is another condition."""
    roots = (node for node in need.atoms(Pow) if not node.exp.is_Integer)
    return need.xreplace({root: Abs(root.base) ** root.exp for root in roots})


def _hold(needs: Iterable[Expr], point: Point) -> bool:
    return all(precise.evaluate(need, point) >= 0 for need in needs)


def _is_at(size: Expr, point: Point, end: Real) -> bool:
    return bool(abs(precise.evaluate(size, point) / end - 1) < 1e-12)


def beats(first: Expr, second: Expr, side: int, scope: Scope) -> int | None:
    """1 if the first bound is provably as tight as the second, whatever the values; else None."""
    first, second = scope.expanded(first), scope.expanded(second)
    order = max((e.exp.q for e in (first, second) if e.is_Pow and e.exp.is_Rational), default=1)
    return 1 if scope.known.sign(first**order - second**order) in (0, side) else None


def tightest(ends: Iterable[Expr], side: int, scope: Scope) -> Expr:
    pick = Max if side == 1 else Min
    flat = [part for end in ends for part in (end.args if isinstance(end, pick) else [end])]
    found = contenders(flat, partial(beats, side=side, scope=scope))
    return pick(*found, evaluate=False) if len(found) > 1 else found[0]


def _scaled(
    constraint: Constraint, side: int, point: Point, end: Real, points: Sequence[Point]
) -> Bound:
    """A number times powers of the symbols, as 0.223 L. Those that cancel have the power 0."""
    failure = needs_values(constraint.unknown.name, constraint.symbols)
    scale, step = S.One, Rational(1001, 1000)
    with mp.workdps(DIGITS + 5):
        for symbol in sorted(constraint.symbols, key=str):
            f = partial(constraint.at, {**point, symbol: point[symbol] * step})
            if not ranges.is_zero(f, end):
                ends = sorted((end * 0.99, end * 1.01), key=f, reverse=True)
                if not f(ends[0]) > 0 > f(ends[1]):
                    raise failure
                power = mp.log(crossing(f, ends[0], ends[1], 8) / end) / mp.log(float(step))
                scale *= symbol ** Rational(round(12 * power), 12)
        number = end / precise.evaluate(scale, point, DIGITS)
        for other in points if constraint.symbols else ():
            root = number * precise.evaluate(scale, other, DIGITS)
            if not ranges.is_zero(partial(constraint.at, other), root):
                raise failure
    factor = Float(number, DIGITS if constraint.margin else 14)
    return Bound(Mul(factor, scale), side, numeric=True, point={**point, constraint.unknown: end})
