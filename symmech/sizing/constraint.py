"""One requirement as a test of the unknown: its margin, and the ranges on which it is met."""

from __future__ import annotations

import random
from contextlib import suppress
from functools import cache, cached_property, partial
from typing import Any

from sympy import Abs, Expr, Pow, Rational, Symbol, cos, sec, tan

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.precision import Real, mp
from symmech.core.analysis import Analysis
from symmech.core.scope import Scope
from symmech.errors import NoClosedFormError, OpenOrderError, SymmechError, needs_values
from symmech.numeric import precise
from symmech.numeric.bracketing import Run, overlap
from symmech.sizing import formulas, ranges, requirements
from symmech.sizing.ranges import EVERYWHERE, Margin, Point
from symmech.sizing.requirements import Requirement

DIGITS = 30


class Constraint:
    """One requirement. If it has no formula, the problem is solved again for each value."""

    def __init__(self, solution: Analysis, raw: Any, unknown: Symbol, side: int) -> None:
        self.solution, self.raw, self.unknown, self.side = solution, raw, unknown, side
        self.scope = scope = solution.scope
        self.equal = requirements.is_equation(raw)
        self.requirement: Requirement | None = None
        self._found: dict[frozenset[tuple[Expr, Real]], list[Run]] = {}
        self._domains: dict[frozenset[tuple[Expr, Real]], list[Run]] = {}
        try:
            self.requirement = requirements.read(solution, raw)
        except SymmechError as error:
            if not (error.values_may_help or isinstance(error, OpenOrderError)):
                raise
            if set(scope.values) - {unknown}:  # it is read again with the values in
                raise NoClosedFormError(error) from None
        parts = self.requirement.parts if self.requirement else ()
        #: What must not be negative for its quantities to be right, with the words for when it is.
        self.limits = list(dict.fromkeys(limit for part in parts for limit in part.limits))
        domain_margins = [*(fact.expr for fact in scope.known.facts), *(e for e, _ in self.limits)]
        self.domain_margins = [
            Margin(e, unknown, scope.field) for e in domain_margins if e.has(unknown)
        ]
        self.power_law, self.margin = None, None
        if found := self.requirement:
            self.power_law = formulas.power_law(found.lower, found.upper, unknown, scope)
            self.margin = Margin(found.margin, unknown, scope.field, self.equal)

    @cached_property
    def symbols(self) -> set[Expr]:
        """The symbols that its margin depends on, besides the unknown."""
        if self.margin:
            return self.margin.expr.free_symbols - {self.unknown}
        scope = self.scope
        trial = scope.known.sample([self.unknown], random.Random(0))
        with suppress(SymmechError):
            margin = self.read_at({self.unknown: trial[self.unknown]}).margin
            return margin.free_symbols | set(trial) - {self.unknown}
        named = scope.symbols.by_name.items()
        return {s for name, s in named if name not in scope.variant.numbers} - {self.unknown}

    @cached_property
    def needed(self) -> set[Expr]:
        """The symbols that its ranges depend on."""
        return self.symbols.union(*(f.expr.free_symbols for f in self.domain_margins)) - {
            self.unknown
        }

    def read_at(self, point: Point) -> Requirement:
        exact = {
            s: v if isinstance(v, Expr) else Rational(mp.nstr(mp.mpf(v), 17))
            for s, v in point.items()
        }
        return requirements.read(self.solution.at(exact), self.raw)

    def _own(self, point: Point) -> Point:
        return {symbol: value for symbol, value in point.items() if symbol in self.needed}

    def at(self, point: Point, value: Real) -> Real:
        """Its margin; NaN if the problem makes no sense at this value."""
        if self.margin:
            return self.margin.at(point, value)
        try:
            found = self.read_at({**self._own(point), self.unknown: value})
        except SymmechError:
            return mp.nan
        if found.margin.free_symbols:
            raise needs_values(self.unknown.name, found.margin.free_symbols)
        limits = (limit for part in found.parts for limit, _ in part.limits if limit.is_number)
        if any(precise.evaluate(limit, {}) < 0 for limit in limits):
            return mp.nan
        return precise.evaluate(found.margin, {})

    def is_met(self, point: Point, value: Real) -> bool:
        with mp.workdps(DIGITS):
            f = cache(partial(self.at, point))
            return (not self.equal and f(value) >= 0) or ranges.is_zero(f, value)

    def domain(self, point: Point) -> list[Run]:
        """The ranges that the geometry and assumptions allow, and in which its quantities hold."""
        key = frozenset(self._own(point).items())
        if key not in self._domains:
            found = [EVERYWHERE]
            for border in self.domain_margins:
                found = border.runs(point, found, self.side, 17)
                found = [Run(run.low, run.high) for run in found]
            self._domains[key] = found
        return self._domains[key]

    def runs(self, point: Point) -> list[Run]:
        """The ranges on which it is met: a power law's whole, and any other within the domain."""
        key = frozenset(self._own(point).items())
        if key not in self._found:
            self._found[key] = self._runs(point)
        return self._found[key]

    def _runs(self, point: Point) -> list[Run]:
        if self.power_law:
            root = precise.evaluate(self.scope.expanded(self.power_law[0].expr), point)
            low, high = (root, mp.inf) if self.power_law[1] == 1 else (mp.mpf(0), root)
            if not 0 < root < mp.inf:
                return [EVERYWHERE] if low < high else []
            return [Run(*((root, root) if self.equal else (low, high)), frozenset([root]))]
        domain = self.domain(point)
        if self.margin:
            rough = self.symbols & set(self.scope.values)  # the root only picks a formula
            return self.margin.runs(point, domain, self.side, 17 if rough else DIGITS)
        f = cache(partial(self.at, point))
        found = ranges.searched_runs(f, domain, self.equal)
        if domain and not found:
            inside = domain[0].inside
            if mp.isnan(f(inside)):  # this raises the reason, if there is more to it than the value
                self.read_at({**self._own(point), self.unknown: inside})
        return found

    def feasible(self, point: Point) -> list[Run]:
        return overlap(self.runs(point), self.domain(point))

    def has_pole(self, point: Point, first: Run, second: Run) -> bool:
        """Whether its formula passes through infinity between two ranges."""
        if not self.margin:
            return False
        expr, gap = self.margin.expr, sorted([first.low, first.high, second.low, second.high])[1:3]
        bottoms = [node.base for node in expr.atoms(Pow) if node.exp.is_negative]
        bottoms += [cos(node.args[0]) for node in expr.atoms(sec, tan)]
        ends = [{**point, self.unknown: end} for end in (gap[0] * (1 - 1e-9), gap[1] * (1 + 1e-9))]
        return any(
            mp.fprod(precise.evaluate(b.args[0] if isinstance(b, Abs) else b, end) for end in ends)
            < 0
            for b in bottoms
            if b.has(self.unknown)
        )


def samples(scope: Scope, symbols: set[Expr], count: int) -> list[Point]:
    """The given values, with seeded ones for the other symbols: first close, then far apart."""
    values = {symbol: value for symbol, value in scope.values.items() if symbol in symbols}
    if len(values) == len(symbols):
        return [values]
    assumed = {s for fact in scope.known.facts for s in fact.expr.free_symbols}
    facts = [fact.expr.xreplace(values) for fact in scope.known.facts]
    known = Assumptions(scope.field).given(*(fact for fact in facts if fact.free_symbols))
    rng = random.Random(0)
    found: list[Point] = []
    for number in range(count):
        point = known.sample((symbols | assumed) - set(values), rng)
        for group in [[*point], *([symbol] for symbol in point)] if number >= count // 2 else ():
            factor = Rational(3) ** rng.randint(-4, 4)
            moved = point | {symbol: point[symbol] * factor for symbol in group}
            if all(precise.evaluate(fact, moved) >= 0 for fact in facts):
                point = moved
        found.append({symbol: (point | values)[symbol] for symbol in symbols})
    return found
