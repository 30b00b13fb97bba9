"""Seeded points of a region: well inside it, far apart in size, and close to its edges."""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Mapping

from sympy import Add, Expr, Rational, Symbol

from symmech.algebra.precision import Real, mp
from symmech.checking.proof import assumed, is_linear
from symmech.errors import InputError
from symmech.numeric import precise

Point = dict[Symbol, Expr]
#: What mpmath raises at a pole, or for a complex argument where it needs a real one.
NO_VALUE = (ArithmeticError, ValueError, TypeError, AttributeError)
_SEARCH = 300  # steps of the walk that looks for a first point
_WIDEST = 10**6


def value_at(expr: Expr, point: Mapping[Symbol, Real]) -> Real:
    """One evaluation at the working precision. NaN where there is no real value."""
    try:
        value = precise.Walk({s: _number(v) for s, v in point.items()})(expr)
    except NO_VALUE:
        return mp.nan
    real = abs(mp.im(value)) <= 1000 * mp.eps * abs(value)
    return mp.re(value) if real else mp.nan


def _number(value: Real) -> Real:
    return mp.mpf(value.p) / value.q if isinstance(value, Rational) else precise.to_mpf(value)


class Region:
    """The points at which every fact is positive, and every symbol has its own sign."""

    def __init__(self, facts: Iterable[Expr], symbols: Iterable[Symbol]) -> None:
        reached, waiting = set(symbols), list(facts)
        self.facts: tuple[Expr, ...] = ()  # those that bear on the symbols
        while near := [fact for fact in waiting if not reached.isdisjoint(fact.free_symbols)]:
            waiting = [fact for fact in waiting if fact not in near]
            self.facts += tuple(near)
            reached.update(*(fact.free_symbols for fact in near))
        self.symbols = sorted(reached, key=str)
        self.rng = random.Random(0)
        numbers = (n for fact in self.facts for n in fact.atoms(Rational))
        self.digits = 50 + max((max(abs(n.p), n.q).bit_length() // 3 for n in numbers), default=0)

    def _held(self, point: Point) -> set[Expr]:
        with mp.workdps(self.digits):
            return {fact for fact in self.facts if value_at(fact, point) > 0}

    def contains(self, point: Point) -> bool:
        signed = all(value > 0 for symbol, value in point.items() if symbol.is_positive)
        return signed and len(self._held(point)) == len(set(self.facts))

    def points(self, count: int) -> Iterator[Point]:
        """Fewer, or none, if the region has no symbols or cannot be found."""
        first = self._first()
        if first is None:
            return
        yield first
        point = first
        for number in range(1, count if self.symbols else 0):
            spread = 0.4 if number < 8 else 2
            point = first if number % 8 == 0 else point
            for symbol in self.symbols:
                point = self._towards(point, self._moved(point, symbol, spread), number % 4 == 3)
            yield point

    def extremes(self, point: Point, factor: int) -> Iterator[Point]:
        """Each symbol in turn much larger and much smaller, or else close to the region's edge."""
        for symbol in self.symbols:
            for scale in (Rational(factor), Rational(1, factor)):
                yield self._towards(point, {**point, symbol: point[symbol] * scale}, True)

    def _first(self) -> Point | None:
        """Linear facts are met exactly. The others are then climbed towards, step by step."""
        try:
            point = assumed(filter(is_linear, self.facts)).sample(self.symbols, self.rng)
        except InputError:
            return None
        held, lack, stride = self._held(point), self._lack(point), 1.0
        for step in range(_SEARCH if self.symbols else 0):
            if not lack:
                break
            symbol = self.rng.choice(self.symbols)
            if step % 3:
                change = Rational(f"{self.rng.uniform(-0.9, 0.9) * stride:.2g}")
                moved = {**point, symbol: point[symbol] * (1 + change)}
            else:
                moved = self._moved(point, symbol, 1.5)
            moved = self._towards(point, moved, step % 2 == 0, held)
            less = self._lack(moved)
            stride = min(stride * 2, 1.0) if less < lack else stride * (0.8 if less > lack else 1)
            if less <= lack:
                point, held, lack = moved, self._held(moved), less
        return point if self.contains(point) else None

    def _lack(self, point: Point) -> Real:
        """How far the facts that fail are from holding, each as a share of its own terms."""
        total = 0
        with mp.workdps(self.digits):
            for fact in self.facts:
                terms = [value_at(term, point) for term in Add.make_args(fact)]
                value, size = mp.fsum(terms), mp.fsum(terms, absolute=True)
                if not value > 0:
                    total += mp.eps - value / size if mp.isfinite(value) and size else 2
        return total

    def _moved(self, point: Point, symbol: Symbol, decades: float) -> Point:
        size = abs(float(point[symbol])) * 10 ** self.rng.uniform(-decades, decades)
        size = size if 1 / _WIDEST < size < _WIDEST else self.rng.uniform(0.5, 2)
        negative = not symbol.is_positive and (point[symbol] < 0) != (self.rng.random() < 0.3)
        return {**point, symbol: Rational(f"{-size if negative else size:.7g}")}

    def _towards(
        self, start: Point, end: Point, to_edge: bool, kept: set[Expr] | None = None
    ) -> Point:
        """The end if it is allowed; else a point on the way, which may be close to the edge."""
        kept = set(self.facts) if kept is None else kept
        if self._held(end) >= kept:
            return end
        for step in range(20):
            middle = {s: v if v == end[s] else (v + end[s]) / 2 for s, v in start.items()}
            if self._held(middle) >= kept:
                start = middle
                if not to_edge or step > 14:
                    break
            else:
                end = middle
        return start

    def rounder(self, point: Point, units: Mapping[Symbol, Expr]) -> Iterator[Point]:
        """Points of the region with few digits in these units, so easy to try by hand."""
        for scale, digits in ((1, 0), (2, 0), (4, 0), (10, 0), (1, 1), (1, 2), (1, 3), (1, 5)):
            sizes = {s: float(value * scale / units.get(s, 1)) for s, value in point.items()}
            tried = {
                s: Rational(f"{size:.{digits}g}" if digits else round(size) or 1) * units.get(s, 1)
                for s, size in sizes.items()
            }
            if self.contains(tried):
                yield tried
