"""A sum of Macaulay brackets as one local polynomial a stretch: a search, then Horner's rule.

The polynomials are found in exact rationals, so the brackets' huge terms cancel before anything
is rounded, however many spans there are.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from flint import fmpq, fmpq_poly
from sympy import Expr, Rational, SingularityFunction

from symmech.numeric import precise

Array = Any
_Switched = dict[fmpq | None, fmpq_poly]  # polynomials by where they switch on; None is always
_MOST_BUCKETS = 10_000
_DIGITS = 120  # for a constant that is not rational
_BLOCK = 16_384  # points at a time, to stay in the processor's cache


class _NotPolynomialError(Exception):
    pass


@dataclass(frozen=True)
class Stretches:
    starts: Array
    origins: Array  # both ends of each stretch, so that a zero at either is reproduced exactly
    coefficients: Array  # one row for each power, highest first

    @classmethod
    def of(
        cls, expr: Expr, x: Expr, values: Mapping[Expr, float], end: Expr | None
    ) -> Stretches | None:
        """None if the expression is not piecewise polynomial at these values."""
        walk = _Walk(x, values)
        try:
            changes = walk(expr)
            last = None if end is None else walk.constant(end)
        except (_NotPolynomialError, ZeroDivisionError):
            return None
        running = changes.get(None, fmpq_poly())
        points = sorted(
            p for p in {fmpq(0), *changes} if p is not None and (last is None or p < last)
        )
        halves: list[tuple[float, fmpq, fmpq_poly]] = []  # start, origin, polynomial
        for low, high in zip(points, [*points[1:], last], strict=True):
            if not halves and last is None:
                halves.append((-np.inf, low, running))
            running = running + changes.get(low, 0)
            halves.append((float(low), low, running))
            if high is not None:
                halves.append((float((low + high) / 2), high, running))
        rows = np.zeros((max(poly.degree() for _, _, poly in halves) + 2, len(halves)))
        for column, (_, origin, poly) in enumerate(halves):
            local = poly(fmpq_poly([fmpq(*float(origin).as_integer_ratio()), 1])).coeffs()
            rows[: len(local), column] = [float(c) for c in local]
        starts, origins = (np.array([float(half[k]) for half in halves]) for k in (0, 1))
        return cls(starts[1:], origins, rows[::-1][1:] if len(rows) > 1 else rows)

    @cached_property
    def _buckets(self) -> tuple[float, Array, Array] | None:
        """Equal buckets with at most one start in each, which make the search a look-up."""
        starts = self.starts
        if len(starts) < 2 or np.diff(starts).min() * _MOST_BUCKETS <= starts[-1] - starts[0]:
            return None
        scale = 2 / np.diff(starts).min()
        own = ((starts - starts[0]) * scale).astype(np.intp)
        before = own.searchsorted(np.arange(own[-1] + 1))
        return scale, before, starts.take(before)

    def _index(self, block: Array) -> Array:
        low, high = self.starts.searchsorted([block.min(), block.max()], "right")
        if low == high:
            return low
        if high - low < 3 or self._buckets is None:
            return low + self.starts[low:high].searchsorted(block, "right")
        scale, before, following = self._buckets
        bucket = ((block.clip(*self.starts[[0, -1]]) - self.starts[0]) * scale).astype(np.intp)
        return before.take(bucket) + (block >= following.take(bucket))

    def __call__(self, x: Array) -> Array:
        flat = np.ravel(x)
        result = np.empty(flat.shape)
        for first in range(0, flat.size, _BLOCK):
            block, out = flat[first : first + _BLOCK], result[first : first + _BLOCK]
            index = self._index(block)
            local = block - self.origins.take(index)
            out[:] = self.coefficients[0].take(index)
            for row in self.coefficients[1:]:
                out *= local
                out += row.take(index)
        return result.reshape(np.shape(x))


class _Walk:
    def __init__(self, x: Expr, values: Mapping[Expr, float]) -> None:
        self.x, self.values = x, values
        self.seen: dict[Expr, _Switched] = {
            k: {None: fmpq_poly([fmpq(*v.as_integer_ratio())])} for k, v in values.items()
        }
        self.seen[x] = {None: fmpq_poly([0, 1])}

    def __call__(self, expr: Expr) -> _Switched:
        if expr not in self.seen:
            self.seen[expr] = self._node(expr)
        return self.seen[expr]

    def constant(self, expr: Expr) -> fmpq:
        found = self(expr)
        if set(found) != {None} or found[None].degree() > 0:
            raise _NotPolynomialError
        return found[None][0]

    def _node(self, expr: Expr) -> _Switched:
        if expr.is_Rational:
            return {None: fmpq_poly([fmpq(expr.p, expr.q)])}
        if expr.is_Add:
            total: _Switched = {}
            for arg in expr.args:
                for at, poly in self(arg).items():
                    total[at] = total.get(at, 0) + poly
            return total
        if expr.is_Pow and expr.exp.is_Integer and expr.exp < 0:
            return {None: fmpq_poly([self.constant(expr.base) ** int(expr.exp)])}
        if expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer):
            first, *rest = expr.args if expr.is_Mul else [expr.base] * int(expr.exp)
            product = self(first)
            for factor in rest:
                product = _times(product, self(factor))
            return product
        if isinstance(expr, SingularityFunction) and expr.args[0] == self.x and expr.args[2] >= 0:
            at = self.constant(expr.args[1])
            return {at: fmpq_poly([-at, 1]) ** int(expr.args[2])}
        if expr.has(self.x):
            raise _NotPolynomialError
        value = precise.evaluate(expr, self.values, _DIGITS)
        if not np.isfinite(float(value)):
            raise _NotPolynomialError
        exact = Rational(int(value.man) * (-1 if value < 0 else 1)) * Rational(2) ** int(value.exp)
        return self._node(exact)


def _times(first: _Switched, second: _Switched) -> _Switched:
    product: _Switched = {}
    for a, p in first.items():
        for b, q in second.items():
            at = a if b is None or (a is not None and a > b) else b
            product[at] = product.get(at, 0) + p * q
    return product
