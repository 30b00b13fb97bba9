"""What one requirement, taken alone, allows the unknown to be."""

from __future__ import annotations

import random
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from sympy import Expr, Float, Integral, Rational, Symbol

from symmech.algebra.precision import mp
from symmech.core.scope import Scope
from symmech.core.sizing import formulas
from symmech.core.sizing.requirements import Requirement
from symmech.errors import NoClosedFormError, SymmechError
from symmech.numeric import arrays, precise
from symmech.numeric.bracketing import Run, crossing, outer_run

DIGITS = 30
_DECADES = (-12, 16)
_SAMPLES = 8


@dataclass(frozen=True)
class Bound:
    """unknown >= expr if `side` is 1, and unknown <= expr if it is -1."""

    expr: Expr
    side: int
    provided: tuple[Expr, ...] = ()  # must not be negative
    numeric: bool = False
    #: Values at which it is the root; they tell which branch of the requirement was solved.
    point: Mapping[Expr, Any] | None = None


def bounds(
    requirement: Requirement, unknown: Symbol, scope: Scope, least: bool
) -> list[Bound] | None:
    """Its ends, in closed form where they have one. None if no value meets it."""
    law = formulas.power_law(requirement.lower, requirement.upper, unknown, scope)
    if law:
        return [Bound(law[0].expr, law[1])]
    margin = requirement.margin
    limits = [fact.expr for fact in scope.known.facts]
    limits += [limit for part in requirement.parts for limit, _ in part.limits]
    limits = [limit for limit in limits if unknown in limit.free_symbols]
    symbols = margin.free_symbols.union(*(limit.free_symbols for limit in limits)) - {unknown}
    values = {symbol: value for symbol, value in scope.values.items() if symbol != unknown}
    valued = symbols <= set(values)
    rng = random.Random(0)
    points = [values] if valued else [scope.known.sample(symbols, rng) for _ in range(_SAMPLES)]
    runs = [
        (point, _run(margin, limits, unknown, point, least, 15 if symbols else DIGITS))
        for point in points
    ]
    ends = [
        (side, {**point, unknown: edge})
        for point, run in runs
        if run
        for side, edge in ((1, run.low), (-1, run.high))
        if edge is not None
    ]
    if not ends and (valued or scope.known.sign(margin)):
        return [] if runs[0][1] else None
    found = [
        _closed(margin, unknown, scope, side, [point for s, point in ends if s == side])
        for side in dict(ends)
    ]
    if found and all(found):
        return [bound for bound in found if bound]
    if not symbols:
        return [
            b or _numeric(point[unknown], side, DIGITS)
            for b, (side, point) in zip(found, ends, strict=True)
        ]
    missing = ", ".join(sorted(map(str, symbols - set(values) or symbols)))
    raise NoClosedFormError(
        f"{unknown} has no single closed form. Give values ([values] or --set) to {missing}, and "
        "it is found numerically."
    )


def _numeric(edge: Any, side: int, digits: int) -> Bound:
    return Bound(Float(edge, digits), side, numeric=True)


def _closed(
    margin: Expr, unknown: Symbol, scope: Scope, side: int, points: list[dict[Expr, Any]]
) -> Bound | None:
    formula = None if margin.has(Float) else formulas.near(margin, unknown, points[0], scope)
    if formula is None:
        return None
    root = scope.expanded(formula.expr)
    if not all(abs(precise.evaluate(root, point) / point[unknown] - 1) < 1e-12 for point in points):
        return None
    needs = (
        need.xreplace({unknown: root}) for need in formula.provided if scope.known.sign(need) != 1
    )
    return Bound(
        formula.expr, side, tuple(need for need in needs if need.free_symbols), point=points[0]
    )


def _run(
    margin: Expr,
    limits: Sequence[Expr],
    unknown: Symbol,
    point: Mapping[Expr, Any],
    least: bool,
    digits: int,
) -> Run | None:
    def exact(expr: Expr, value: Any) -> Any:
        return precise.evaluate(expr, {**point, unknown: value}, max(mp.dps - 5, 6))

    def holds(expr: Expr, grid: Any) -> Any:
        found, error = arrays.rough(
            expr, {**{s: float(v) for s, v in point.items()}, unknown: grid}
        )
        found = np.array(np.broadcast_to(found, grid.shape))
        for k in np.flatnonzero(~(abs(found) > 4 * error)):
            found[k] = exact(expr, grid[k])
        return found >= 0

    quick = arrays.supports(margin) and all(map(arrays.supports, limits))
    grid = _grid(40 if quick else 1 if margin.has(Integral) else 3)
    for limit in limits:  # a root may lie close to where the formula stops applying
        inside = holds(limit, grid)
        edges = []
        for k in np.flatnonzero(inside[1:] != inside[:-1]):
            good, bad = (grid[k], grid[k + 1]) if inside[k] else (grid[k + 1], grid[k])
            edge = float(crossing(partial(exact, limit), good, bad, 10))
            edges.append(edge + 1e-9 * (good - edge))
        grid = np.union1d(grid[inside], edges)
    return outer_run(partial(exact, margin), grid, holds(margin, grid), least, digits)


def _grid(per_decade: int) -> Any:
    # The odd factor keeps round numbers, where poles and roots like to be, off the points.
    return 1.0123 * np.logspace(*_DECADES, per_decade * (_DECADES[1] - _DECADES[0]) + 1)


def searched(margin_at: Callable[[Expr], Any], least: bool) -> list[Bound] | None:
    """For a requirement that has no formula: `margin_at` solves the problem for each value."""

    def margin(value: Any) -> Any:
        try:
            return margin_at(Rational(mp.nstr(mp.mpf(value), 17)))
        except SymmechError:
            return mp.nan  # the problem makes no sense at this value

    found = {float(value): margin(value) for value in _grid(1)}
    for _ in range(12):  # close in on each edge of the values that make sense
        grid = sorted(found)
        for a, b in pairwise(grid):
            if mp.isnan(found[a]) != mp.isnan(found[b]):
                found[(a * b) ** 0.5] = margin((a * b) ** 0.5)
    grid = [value for value in sorted(found) if not mp.isnan(found[value])]
    if not grid:
        margin_at(Rational(1))  # raises the reason
    run = outer_run(margin, grid, [found[value] >= 0 for value in grid], least, 14)
    ends = ((1, run.low), (-1, run.high)) if run else ()
    return [_numeric(edge, side, 14) for side, edge in ends if edge is not None] if run else None
