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

import numpy as np
from sympy import Expr

from symmech.algebra.precision import approximated, compiled, mp
from symmech.errors import InputError
from symmech.numeric import arrays
from symmech.numeric.bracketing import crossing
from symmech.springs.kinks import slope
from symmech.springs.laws import STRETCH, Node

Number = Any
Sloped = tuple[Number, Number]  # a value, and its derivative
_BEYOND = (mp.inf, mp.inf)
_DECADES, _GUARD, _ITERATIONS = 30, 25, 300


@lru_cache(maxsize=256)
def _compiled(*parts: Expr) -> Callable[[Number], Any]:
    return compiled(STRETCH, parts)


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
        with mp.workdps(100), suppress(ZeroDivisionError, TypeError):  # a pole, or not real
            return 1 if min(values(mp.mpf(y))) >= 0 else -1
        return -1

    for k in np.flatnonzero(doubtful):
        if rising(grid[k]) < 0:
            return values, crossing(rising, grid[k - 1], grid[k], 16) if k else 0
    return values, mp.inf


def _total(parts: Iterable[Sloped]) -> Sloped:
    values, slopes = zip(*parts, strict=True)
    return mp.fsum(values), mp.fsum(slopes)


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
    low, high, x = mp.mpf(0), mp.inf, mp.mpf(1)
    close = mp.mpf(10) ** (-2 * mp.dps // 3)  # the last step squares it
    for _ in range(_ITERATIONS):
        value, gain = f(x)
        low, high = (low, x) if value > target else (x, high)
        move = mp.inf
        if 0 < value < mp.inf and gain > 0:
            move = mp.log(target / value) * value / (x * gain)
            if abs(move) < close:
                return x * mp.exp(move), 1 / gain
            x *= mp.exp(max(-8, min(8, move)))
        if high - low < low * (close if move < mp.inf else 1e-18):
            break
        if mp.isinf(move) or not low < x < high:
            x = high / 64 if not low else low * 64 if mp.isinf(high) else mp.sqrt(low * high)
        if not 10.0 ** (-2 * _DECADES) < x < 10.0**_DECADES:
            break
    return _BEYOND


def _energy(node: Node, stored: Mapping[Node, Expr], y: Number) -> Number:
    if not node.parts:
        return _compiled(stored[node])(y)[0]
    load = force(node, y)[0] if node.series else None
    moves = (deflection(part, load)[0] if node.series else y for part in node.parts)
    return mp.fsum(map(_energy, node.parts, [stored] * len(node.parts), moves))


def _solved(f: Callable[..., Sloped], *given: Expr) -> Number:
    numbers = [approximated(number) for number in given]
    with mp.extradps(_GUARD):
        value = f(*numbers)[0]
    if mp.isinf(value):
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
        return _BEYOND if mp.isinf(load) else (_energy(node, stored, y), load)

    return _solved(partial(_inverse, held), energy)


def arrest(node: Node, stored: Mapping[Node, Expr], weight: Expr, height: Expr) -> Number:
    """The deflection at which the energy stored is what the weight has lost."""

    def stopped(drop: Number, y: Number) -> Sloped:
        """The weight that comes to rest at this deflection."""
        load = force(node, y)[0]
        if mp.isinf(load):
            return _BEYOND
        mean = _energy(node, stored, y) / (drop + y)
        return mean, (load - mean) / (drop + y)

    return _solved(lambda w, drop: _inverse(partial(stopped, drop), w), weight, height)
