"""An expression's value in mpmath, right to the digits asked for.

The working precision rises until two runs agree, which defeats cancellation. Where the formula
reads 0/0, its limit is taken. A `Function` of our own supplies `mp_value(*arguments)`.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from fractions import Fraction
from operator import eq, ge, gt, le, lt, ne
from typing import Any

import sympy
from sympy import Expr, Integral, Piecewise, S, SingularityFunction

from symmech.algebra.precision import approximated, mp
from symmech.numeric.quadrature import integral

Number = Any  # mpf, or an exact value on its way to becoming one
_RENAMED = {"Abs": mp.fabs, "Max": max, "Min": min, "ceiling": mp.ceil}
_MOST_CANCELLED = 20_000  # digits
RELATIONS = {"<": lt, "<=": le, ">": gt, ">=": ge, "==": eq, "!=": ne}


def to_mpf(value: Number) -> Number:
    if isinstance(value, Fraction):
        return mp.mpf(value.numerator) / value.denominator
    if isinstance(value, Expr):
        return Walk({})(value)
    return mp.mpf(value)


def evaluate(expr: Expr, values: Mapping[Expr, Number], digits: int = 17) -> Number:
    """NaN where the expression has no real value, and infinity at a pole."""
    step = 5 if expr.has(Integral) else 20  # quadrature is slow at high precision
    previous, digits = None, digits + _cancelled_digits(expr, values)
    for extra in (step, 2 * step, 4 * step, 8 * step, 16 * step, 32 * step):
        with mp.workdps(digits + extra):
            try:
                current = Walk({key: to_mpf(value) for key, value in values.items()})(expr)
            except ZeroDivisionError:
                current = mp.nan
            if not mp.isfinite(current):
                if extra < 4 * step:
                    continue
                return current if mp.isinf(current) else _limit(expr, values, digits)
            settled = (
                previous is not None
                and abs(current - previous) <= abs(current) * mp.mpf(10) ** -digits
            )
            if settled and (current or extra >= 4 * step):
                return _real(current, digits)
            if (
                previous
                and extra >= 4 * step
                and abs(current) < abs(previous) * mp.mpf(10) ** (4 - extra // 2)
            ):
                return mp.mpf(0)  # it shrinks with the rounding error
            previous = current
    return _limit(expr, values, digits)


def _cancelled_digits(expr: Expr, values: Mapping[Expr, Number]) -> int:
    """What a difference of growing functions may lose, as cosh^2 u - sinh^2 u does."""
    if not expr.has(sympy.cosh, sympy.sinh):
        return 0
    growing = (f for f in expr.atoms(sympy.cosh, sympy.sinh) if f.free_symbols <= values.keys())
    with mp.workdps(15), suppress(ZeroDivisionError):
        walk = Walk({key: to_mpf(value) for key, value in values.items()})
        reach = max((abs(walk(f.args[0])) for f in growing), default=0)
        return int(min(2 * reach, _MOST_CANCELLED)) if reach > 10 else 0
    return 0


def _real(value: Number, digits: int) -> Number:
    real = abs(mp.im(value)) <= abs(value) * mp.mpf(10) ** (2 - digits)
    return mp.re(value) if real else mp.nan


def _limit(expr: Expr, values: Mapping[Expr, Number], digits: int) -> Number:
    for side in (1, -1):
        near = []
        for closeness in (digits + 10, 2 * digits + 20):
            with mp.workdps(8 * closeness):
                nudge = side * mp.mpf(10) ** -closeness
                moved = {key: to_mpf(value) for key, value in values.items()}
                moved = {
                    k: v + nudge * (abs(v) or 1) * mp.sqrt(n + 2)
                    for n, (k, v) in enumerate(moved.items())
                }
                try:
                    near.append(_real(Walk(moved)(expr), digits))
                except ZeroDivisionError:
                    near.append(mp.nan)
        far, close = near
        if abs(close - far) <= abs(close) * mp.mpf(10) ** -min(digits, 10):
            return close
        if abs(close) < abs(far) * 1e-5:
            return mp.mpf(0)
        if abs(close) > abs(far):
            return mp.inf * mp.sign(close)
    return mp.nan


class Walk:
    """One evaluation at the current precision."""

    def __init__(self, values: Mapping[Expr, Number]) -> None:
        self.values, self.seen = values, dict(values)

    def __call__(self, expr: Expr) -> Number:
        if expr not in self.seen:
            self.seen[expr] = self._node(expr)
        return self.seen[expr]

    def _node(self, expr: Expr) -> Number:
        if expr.is_Rational:
            return mp.mpf(expr.p) / expr.q
        if expr.is_Symbol:
            raise KeyError(f"{expr} has no value")
        if expr.is_Add:
            return mp.fsum(map(self, expr.args))
        if expr.is_Mul:
            # A closed bracket silences its coefficient, which may have no value there.
            if any(isinstance(arg, SingularityFunction) and not self(arg) for arg in expr.args):
                return mp.mpf(0)
            return mp.fprod(map(self, expr.args))
        if expr.is_Pow:
            if isinstance(expr.base, sympy.Max) and expr.exp.is_negative and not self(expr.base):
                return mp.inf  # 1 / max(0, u) is infinite on a whole region, and has no limit
            return self(expr.base) ** (int(expr.exp) if expr.exp.is_Integer else self(expr.exp))
        if isinstance(expr, SingularityFunction):
            gap = self(expr.args[0]) - self(expr.args[1])
            shut = gap < -4 * mp.eps * abs(self(expr.args[0])) or expr.args[2] < 0
            return mp.mpf(0) if shut else gap ** int(expr.args[2])
        if isinstance(expr, Piecewise):
            return next((self(value) for value, when in expr.args if self._holds(when)), mp.nan)
        if isinstance(expr, Integral):
            return self._integral(expr)
        name = expr.func.__name__
        known = getattr(expr, "mp_value", None) or _RENAMED.get(name)
        if known is None and expr.is_Function and expr.func is getattr(sympy, name, None):
            known = getattr(mp, name, None)
        if known is not None:
            try:
                return known(*map(self, expr.args))
            except TypeError:  # complex numbers have no order
                return mp.nan
        if expr in (S.NaN, S.ComplexInfinity):
            return mp.nan
        point = {s: sympy.Float(self(s), mp.dps) for s in expr.free_symbols}
        return approximated(expr.xreplace(point))

    def _holds(self, when: Expr) -> bool:
        if isinstance(when, (sympy.And, sympy.Or)):
            return (all if isinstance(when, sympy.And) else any)(map(self._holds, when.args))
        if isinstance(when, sympy.ITE):
            return self._holds(when.to_nnf())
        if when in (S.true, S.false):
            return bool(when)
        return bool(RELATIONS[when.rel_op](self(when.lhs), self(when.rhs)))

    def _integral(self, expr: Expr) -> Number:
        variable, low, high = expr.limits[-1]
        body = Integral(expr.function, *expr.limits[:-1]) if len(expr.limits) > 1 else expr.function
        bound = {limit[0] for limit in expr.limits}
        constant = (i for i in body.atoms(Integral) if i.free_symbols <= self.values.keys() - bound)
        known = {**self.values, **{inner: self(inner) for inner in constant}}
        return integral(lambda t: Walk({**known, variable: t})(body), self(low), self(high))
