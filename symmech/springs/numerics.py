"""A nonlinear network in numbers, at mpmath's working precision.

A law is followed only while it rises from zero, since past a peak the spring snaps through.
Beyond that its force counts as infinite, which keeps every function here increasing. Each
returns its slope too, so that one Newton's method can run inside another.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from functools import lru_cache, partial
from typing import Any

import mpmath
import numpy as np
from sympy import Expr, lambdify

from symmech.errors import InputError
from symmech.numeric import arrays
from symmech.numeric.bracketing import crossing
from symmech.springs.kinks import slope
from symmech.springs.laws import STRETCH, Node

Number = Any
Sloped = tuple[Number, Number]  # a value, and its derivative
_BEYOND = (mpmath.inf, mpmath.inf)
_DECADES, _GUARD, _ITERATIONS = 30, 25, 300


@lru_cache(maxsize=256)
def _compiled(*parts: Expr) -> Callable[[Number], Any]:
    return lambdify([STRETCH], parts, "mpmath")


@lru_cache(maxsize=256)
def _law(law: Expr) -> tuple[Callable[[Number], Sloped], Number]:
    """The law with its slope, and the deflection up to which it rises."""
    parts = law, slope(law, STRETCH)
    values = _compiled(*parts)
    grid = 1.00123 * np.logspace(-_DECADES, 12, 200 * _DECADES)
    doubtful = np.zeros(grid.shape, bool)
    for part in parts:
        value, error = arrays.rough(part, {STRETCH: grid})
        doubtful |= np.isnan(value) | (value < -4 * error)

    def rising(y: Number) -> Number:
        with mpmath.workdps(100), suppress(ZeroDivisionError, TypeError):  # a pole, or not real
            return 1 if min(values(mpmath.mpf(y))) >= 0 else -1
        return -1

    for k in np.flatnonzero(doubtful):
        if rising(grid[k]) < 0:
            return values, crossing(rising, grid[k - 1], grid[k], 16) if k else 0
    return values, mpmath.inf


def _total(parts: Iterable[Sloped]) -> Sloped:
    values, slopes = zip(*parts, strict=True)
    return mpmath.fsum(values), mpmath.fsum(slopes)


def force(node: Node, y: Number) -> Sloped:
    if node.force is not None:
        values, reach = _law(node.force)
        return values(y) if y < reach else _BEYOND
    if node.series:
        return _inverse(partial(deflection, node), y)
    return _total(force(part, y) for part in node.parts)


def deflection(node: Node, load: Number) -> Sloped:
    if node.series:
        return _total(deflection(part, load) for part in node.parts)
    return _inverse(partial(force, node), load)


def _inverse(f: Callable[[Number], Sloped], target: Number) -> Sloped:
    """Newton's method on logarithms, which suits any scale, kept inside a shrinking bracket."""
    low, high, x = mpmath.mpf(0), mpmath.inf, mpmath.mpf(1)
    close = mpmath.mpf(10) ** (-2 * mpmath.mp.dps // 3)  # the last step squares it
    for _ in range(_ITERATIONS):
        value, gain = f(x)
        low, high = (low, x) if value > target else (x, high)
        move = mpmath.inf
        if 0 < value < mpmath.inf and gain > 0:
            move = mpmath.log(target / value) * value / (x * gain)
            if abs(move) < close:
                return x * mpmath.exp(move), 1 / gain
            x *= mpmath.exp(max(-8, min(8, move)))
        if high - low < low * (close if move < mpmath.inf else 1e-18):
            break
        if mpmath.isinf(move) or not low < x < high:
            x = (
                high / 64
                if not low
                else low * 64
                if mpmath.isinf(high)
                else mpmath.sqrt(low * high)
            )
        if not 10.0 ** (-2 * _DECADES) < x < 10.0**_DECADES:
            break
    return _BEYOND


def _energy(node: Node, stored: Mapping[Node, Expr], y: Number) -> Number:
    if not node.parts:
        return _compiled(stored[node])(y)[0]
    load = force(node, y)[0] if node.series else None
    moves = (deflection(part, load)[0] if node.series else y for part in node.parts)
    return mpmath.fsum(map(_energy, node.parts, [stored] * len(node.parts), moves))


def _solved(f: Callable[..., Sloped], *given: Expr) -> Number:
    numbers = [number.evalf(mpmath.mp.dps)._to_mpmath(mpmath.mp.prec) for number in given]
    with mpmath.extradps(_GUARD):
        value = f(*numbers)[0]
    if mpmath.isinf(value):
        raise InputError(
            "the spring cannot take this load: its force stops rising first, so it snaps through "
            "or never comes to rest. Lower the load, or check the law."
        )
    return value


def force_at(node: Node, y: Expr) -> Number:
    return _solved(partial(force, node), y)


def deflection_at(node: Node, load: Expr) -> Number:
    return _solved(partial(deflection, node), load)


def absorb(node: Node, stored: Mapping[Node, Expr], energy: Expr) -> Number:
    """The deflection at which this energy is stored."""

    def held(y: Number) -> Sloped:
        load = force(node, y)[0]
        return _BEYOND if mpmath.isinf(load) else (_energy(node, stored, y), load)

    return _solved(partial(_inverse, held), energy)


def arrest(node: Node, stored: Mapping[Node, Expr], weight: Expr, height: Expr) -> Number:
    """The deflection at which the energy stored is what the weight has lost."""

    def stopped(drop: Number, y: Number) -> Sloped:
        """The weight that comes to rest at this deflection."""
        load = force(node, y)[0]
        if mpmath.isinf(load):
            return _BEYOND
        mean = _energy(node, stored, y) / (drop + y)
        return mean, (load - mean) / (drop + y)

    return _solved(lambda w, drop: _inverse(partial(stopped, drop), w), weight, height)
