"""Every range of the unknown on which a margin is not negative, once the other symbols are numbers.

An algebraic margin can change sign only at a root of one of a few polynomials, so nothing is
missed. Any other is scanned, and the scan is refined wherever it turns back short of zero.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import islice, pairwise

import numpy as np
from flint import fmpq, fmpq_poly
from numpy.typing import NDArray
from sympy import (
    Abs,
    Expr,
    Integral,
    Max,
    Min,
    Piecewise,
    S,
    SingularityFunction,
    Symbol,
    preorder_traversal,
)
from sympy.core.relational import Relational

from symmech.algebra.field import Field
from symmech.algebra.frac import Frac
from symmech.algebra.precision import Real, mp
from symmech.errors import InputError
from symmech.numeric import arrays, precise
from symmech.numeric.bracketing import Function, Run, overlap, refined, runs

Point = Mapping[Expr, Real]
EVERYWHERE = Run(mp.mpf(0), mp.inf)
_DECADES = (-12, 16)
_MOST_BRANCHES = 48
_MOST_TERMS = 300
_MOST_TURNS = 24  # of a margin that swings without end, as a secant does


@dataclass
class Margin:
    """An expression that must not be negative; or, if `equal`, that must be zero."""

    expr: Expr
    unknown: Symbol
    field: Field
    equal: bool = False

    def at(self, point: Point, value: Real) -> Real:
        return precise.evaluate(self.expr, {**point, self.unknown: value}, max(mp.dps - 5, 10))

    def runs(self, point: Point, domain: Sequence[Run], side: int, digits: int) -> list[Run]:
        """The ranges on which it holds; of endless ones, the top (`side` 1) or bottom few."""
        f = partial(self.at, point)
        if self._polynomials is not None:
            found = _runs(f, self._at_roots(point), EVERYWHERE, digits, self.equal)
            return overlap(found, domain)
        found = []
        for run in domain:
            scan, within = _first_turns(self._scan(point, run), run, side)
            found += _runs(f, refined(f, scan, 40), within, digits, self.equal)
        return found

    @cached_property
    def _polynomials(self) -> list[list[Expr]] | None:
        """The coefficients of polynomials whose roots include its every zero, pole and jump."""
        branches = list(islice(_branches(self.expr, self.unknown), _MOST_BRANCHES))
        if len(branches) == _MOST_BRANCHES:
            return None
        found: dict[tuple[Expr, ...], None] = {}
        try:
            for branch in dict.fromkeys(branches):
                with suppress(ZeroDivisionError):  # as for 1/max(0, u), where it is infinite
                    for poly in _rationalised(self.field(branch), self.unknown):
                        found[tuple(c.expr for c in poly.coefficients(self.unknown))] = None
        except (_NotAlgebraicError, InputError):
            return None
        return list(map(list, found))

    def _at_roots(self, point: Point) -> dict[Real, Real]:
        """The margin on both sides of each place where it may change sign."""
        places = set()
        for coefficients in self._polynomials or ():
            places.update(_positive_roots([precise.evaluate(c, point, 30) for c in coefficients]))
        scan: dict[Real, Real] = {}
        for place in places or {1.0}:
            sides = {p: self.at(point, p) for p in (place * (1 - 1e-9), place * (1 + 1e-9))}
            scan |= sides
            below, above = sides.values()
            if below * above > 0:
                middle = self.at(point, place)
                scan[place] = 0 if abs(middle) < 1e-4 * min(abs(below), abs(above)) else middle
        return scan

    def _scan(self, point: Point, within: Run) -> dict[Real, Real]:
        quick = arrays.supports(self.expr)
        grid = _grid(within, 40 if quick else 1 if self.expr.has(Integral) else 3)
        floats = {symbol: float(value) for symbol, value in point.items()}
        found, error = arrays.rough(self.expr, {**floats, self.unknown: grid})
        found = np.array(np.broadcast_to(found, grid.shape))
        for k in np.flatnonzero(~(abs(found) > 1e10 * error)):
            found[k] = self.at(point, grid[k])
        return dict(zip(grid.tolist(), found.tolist(), strict=True))


def searched_runs(f: Function, domain: Sequence[Run], equal: bool) -> list[Run]:
    """The ranges of a margin that has no formula, and so costs a solution for each value."""
    found = []
    for run in domain:
        scan = {place: f(place) for place in _grid(run, 1).tolist()}
        for _ in range(3):  # look closer where it is nearest zero, and moves enough to get there
            gaps = sorted(
                (least, a, b)
                for a, b in pairwise(sorted(scan))
                if (least := min(abs(scan[a]), abs(scan[b]))) < 4 * abs(scan[a] - scan[b])
            )
            scan |= {(a * b) ** 0.5: f((a * b) ** 0.5) for _, a, b in gaps[:8]}
        found += _runs(f, refined(f, scan, 14), run, 14, equal)
    return found


def is_zero(f: Function, place: Real) -> bool:
    """Whether f has a root here, to about eleven digits of the place."""
    here = f(place)
    if not here or not mp.isfinite(here):
        return not here
    return any(abs(here) < 1e-3 * abs(f(place * (1 + step)) - here) for step in (1e-8, -1e-8))


def _runs(
    f: Function, scan: Mapping[Real, Real], within: Run, digits: int, equal: bool
) -> list[Run]:
    found = runs(f, scan, within, digits)
    if not equal:
        return found
    opposite = runs(lambda place: -f(place), {at: -v for at, v in scan.items()}, within, digits)
    both = overlap(found, opposite)
    return [run for run in both if not run.roots or any(is_zero(f, at) for at in run.roots)]


def _grid(within: Run, per_decade: int) -> NDArray[np.float64]:
    """Even in ratio, and also even in steps across a finite range; crowded at each finite end."""
    low, high = float(within.low), float(within.high)
    # The odd factor keeps round numbers, where poles and roots like to be, off the points.
    grid = 1.0123 * np.logspace(*_DECADES, per_decade * (_DECADES[1] - _DECADES[0]) + 1)
    crowded = 1.0123 * np.logspace(-10, -2, 4 * per_decade + 1)
    if np.isinf(high):
        return np.union1d(grid[grid > low], low * (1 + crowded)) if low else grid
    even = (np.arange(24 * per_decade) + 0.4877) / (24 * per_decade)
    places = low + (high - low) * np.concatenate([crowded, even, 1 - crowded])
    return np.union1d(places, grid[(grid > low) & (grid < high / 100)] if low else [])


def _first_turns(scan: dict[Real, Real], within: Run, side: int) -> tuple[dict[Real, Real], Run]:
    """The scan from one end, cut short if it keeps turning; and the range that it then covers."""
    grid = sorted(scan)[::-side]
    values = np.array([scan[place] for place in grid])
    with np.errstate(all="ignore"):
        rise = np.diff(values)
        turns = np.flatnonzero(rise[1:] * rise[:-1] < -1e-18 * values[1:-1] ** 2)
    if len(turns) <= _MOST_TURNS:
        return scan, within
    kept = grid[: turns[_MOST_TURNS]]
    within = replace(within, low=kept[-1]) if side == 1 else replace(within, high=kept[-1])
    return {place: scan[place] for place in kept}, within


def choice(expr: Expr, unknown: Symbol) -> tuple[Expr, list[Expr]] | None:
    """The outermost part that picks among formulas as the unknown changes, and those formulas."""
    for node in preorder_traversal(expr):
        if isinstance(node, (Abs, Max, Min, Piecewise, SingularityFunction)) and node.has(unknown):
            if isinstance(node, Abs):
                return node, [node.args[0], -node.args[0]]
            if isinstance(node, Piecewise):
                return node, [value for value, _ in node.args]
            if isinstance(node, SingularityFunction):
                return node, [S.Zero, (node.args[0] - node.args[1]) ** max(node.args[2], 0)]
            return node, list(node.args)
    return None


def _branches(expr: Expr, unknown: Symbol) -> Iterator[Expr]:
    """Each formula that the expression follows somewhere, and what vanishes where it may jump."""
    found = choice(expr, unknown)
    if found is None:
        yield expr
        return
    node, options = found
    switches = [test.lhs - test.rhs for test in sorted(node.atoms(Relational), key=str)]
    if isinstance(node, SingularityFunction):
        switches.append(node.args[0] - node.args[1])
    for branch in (*switches, *(expr.xreplace({node: option}) for option in options)):
        yield from _branches(branch, unknown)


class _NotAlgebraicError(Exception):
    pass


def _rationalised(value: Frac, unknown: Symbol) -> Iterator[Frac]:
    """Irreducible polynomials whose roots include its zeros, its poles and where it ends."""
    field = value.field
    if value.size > _MOST_TERMS:
        raise _NotAlgebraicError
    for factor, _ in value.factors()[1]:
        inner = [atom for atom in factor.atoms() if field.holds(atom, unknown)]
        if not inner:
            if factor.depends_on(unknown):
                yield factor
            continue
        root = inner[-1]
        if not (root.is_Pow and root.exp.is_Rational and root.exp.p == 1 and root.exp.q <= 4):
            raise _NotAlgebraicError
        base = field(root.base)
        top, bottom = base.parts()
        relation = field.generator(root).parts()[0] ** root.exp.q * bottom - top
        rest = field.of_poly(factor.parts()[0].resultant(relation, field.slot(root)))
        if not rest:
            raise _NotAlgebraicError
        yield from _rationalised(base, unknown)
        yield from _rationalised(rest, unknown)


def _positive_roots(coefficients: list[Real]) -> list[float]:
    """The positive roots, and nearly real ones: rounding may have split a double root."""
    if not all(map(mp.isfinite, coefficients)):
        return []
    exact = [fmpq(int(mp.sign(c)) * int(c.man)) * fmpq(2) ** int(c.exp) for c in coefficients]
    poly = fmpq_poly(exact)
    roots = [complex(root) for root, _ in poly.complex_roots()] if poly.degree() > 0 else []
    return [root.real for root in roots if abs(root.imag) < 1e-6 * root.real]
