"""The numbers at which a solution is verified: its own values, and seeded ones for the rest."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from sympy import Expr, Rational, S, Symbol

from symmech.algebra.assumptions import Assumptions
from symmech.core.problem import Problem, scope_of, variant_of
from symmech.core.scope import Scope
from symmech.errors import SymmechError
from symmech.numeric import arrays, precise

Array = NDArray[np.float64]
_ATTEMPTS = 60


@dataclass(frozen=True, eq=False)
class Point:
    """An exact number for each symbol. `point(expr)` is a float."""

    scope: Scope
    values: Mapping[Expr, Expr]

    def __call__(self, expr: Expr | int) -> float:
        return float(precise.evaluate(self.scope.expanded(S(expr)), self.values))

    def exact(self, expr: Expr | int) -> Expr:
        """With the numbers in. A coordinate that has none stays."""
        return self.scope.expanded(S(expr)).xreplace(self.values)

    def over(self, expr: Expr | int, ranges: Mapping[Symbol, ArrayLike]) -> Array:
        """An expression's values as some symbols run over arrays."""
        varying = {symbol: np.asarray(values, float) for symbol, values in ranges.items()}
        fixed = {symbol: value for symbol, value in self.values.items() if symbol not in varying}
        found = arrays.evaluate(self.scope.expanded(S(expr)).xreplace(fixed), varying)
        shape = np.broadcast_shapes(*(values.shape for values in varying.values()))
        return np.broadcast_to(found, shape).astype(float)

    def moved(self, more: Mapping[Expr, Expr]) -> Point:
        return Point(self.scope, {**self.values, **more})

    def allows(self, limits: Iterable[Expr]) -> bool:
        """Whether none is negative, of those that have a value here."""
        plain = (self.scope.expanded(limit) for limit in limits)
        return all(self(limit) >= 0 for limit in plain if limit.free_symbols <= set(self.values))


def share(rng: random.Random, low: float = 0.02, high: float = 0.98) -> Expr:
    """A fraction that is unlikely to be a special one."""
    return Rational(rng.randrange(int(1009 * low), int(1009 * high)), 1009)


class Points:
    """A seeded run of points, each of which makes a problem that would be accepted."""

    def __init__(self, problem: Problem, given: Mapping[Expr, Expr]) -> None:
        self.problem, self.given = problem, given
        self.first = _sampled(scope_of(problem), given, 0)
        names = {*(symbol.name for symbol in given), *scope_of(problem).variant.numbers}
        self.all_given = all(symbol.name in names for symbol in self.first.values)
        self._tried: list[Point | None] = []

    def meeting(self, limits: Sequence[Expr]) -> Iterator[Point]:
        """Those at which no limit is negative. There is one at most if all is given."""
        for seed in range(1 if self.all_given else _ATTEMPTS):
            if seed == len(self._tried):
                point = _sampled(scope_of(self.problem), self.given, seed) if seed else self.first
                self._tried.append(point if self._is_accepted(point) else None)
            if (tried := self._tried[seed]) and tried.allows(limits):
                yield tried

    def _is_accepted(self, point: Point) -> bool:
        if self.all_given:
            return True
        numbers = {symbol.name: value for symbol, value in point.values.items()}
        try:
            variant_of(self.problem, numbers={**point.scope.variant.numbers, **numbers})
        except SymmechError:
            return False
        return True


def _sampled(scope: Scope, given: Mapping[Expr, Expr], seed: int) -> Point:
    """Numbers that keep every assumption. From the third seed on they lie further apart."""
    rng = random.Random(seed)
    coordinates = set(scope.symbols.coordinates.values())
    values = {s: Rational(v) if v.is_Float else v for s, v in given.items() if s not in coordinates}
    values |= {scope.symbols.fresh(name): value for name, value in scope.variant.numbers.items()}
    symbols = sorted(set(scope.symbols.by_name.values()) - set(values), key=str)
    facts = [fact.expr.xreplace(values) for fact in scope.known.facts]
    facts = [fact for fact in facts if fact.free_symbols]
    point = Point(scope, {**Assumptions(scope.field).given(*facts).sample(symbols, rng), **values})
    for symbol in symbols if seed > 1 else ():
        size = _typical(symbol, scope, values) if seed % 2 else 1
        factor = size * Rational(2) ** rng.randint(-5, 5)
        spread = point.moved({symbol: point.values[symbol] * factor})
        if all(spread(fact) > 0 for fact in facts if fact.has(symbol)):
            point = spread
    return Point(scope, {s: value for s, value in point.values.items() if s not in coordinates})


def _typical(symbol: Symbol, scope: Scope, values: Mapping[Expr, Expr]) -> Expr:
    """The largest given input of its dimension, so that a strength can pass one of 400 MPa."""
    alike = (e.expr for e in scope.entries if e.dimension == scope.dimension(symbol))
    numbers = (scope.plain(expr).xreplace(values) for expr in alike)
    return max((abs(number) for number in numbers if number.is_Rational and number), default=S.One)
