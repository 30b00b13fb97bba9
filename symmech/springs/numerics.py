"""A nonlinear network in numbers, at mpmath's working precision.

A law is followed only while it rises from zero, since past a peak the spring snaps through.
Beyond that its force counts as infinite, which keeps every function here increasing.
"""

from __future__ import annotations

from bisect import bisect, insort
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache, lru_cache, partial

import numpy as np
from sympy import Expr, S

from symmech.algebra.precision import Real, approximated, compiled, mp
from symmech.errors import InputError
from symmech.numeric import arrays
from symmech.numeric.bracketing import crossing
from symmech.springs.kinks import slope
from symmech.springs.laws import STRETCH, Node

_DECADES, _GUARD = 30, 15


@lru_cache(maxsize=256)
def _compiled(law: Expr) -> Callable[[Real], Real]:
    return compiled(STRETCH, law)


@lru_cache(maxsize=256)
def _reach(law: Expr) -> Real:
    """The deflection up to which the law rises."""
    parts = law, slope(law, STRETCH)
    grid = 1.00123 * np.logspace(-_DECADES, 12, 200 * _DECADES)
    doubtful = np.zeros(grid.shape, bool)
    for part in parts:
        value, error = arrays.rough(part, {STRETCH: grid})
        doubtful |= np.isnan(value) | (value < -4 * error)

    def rising(y: Real) -> int:
        with mp.workdps(100), suppress(ZeroDivisionError, TypeError):  # a pole, or not real
            return 1 if min(_compiled(part)(mp.mpf(y)) for part in parts) >= 0 else -1
        return -1

    for k in np.flatnonzero(doubtful):
        if rising(grid[k]) < 0:
            return crossing(rising, grid[k - 1], grid[k], 16) if k else 0
    return mp.inf


def force(node: Node, y: Real) -> Real:
    if node.force is not None:
        return _compiled(node.force)(y) if y < _reach(node.force) else mp.inf
    if node.series:
        return _inverse(deflection, node, mp.dps)(y)
    return mp.fsum(force(part, y) for part in node.parts)


def deflection(node: Node, load: Real) -> Real:
    if node.rate is not None:
        return load / force(node, mp.one)
    if node.series:
        return mp.fsum(deflection(part, load) for part in node.parts)
    return _inverse(force, node, mp.dps)(load)


class _Inverse:
    """Of a rising function. Each search starts between the nearest places of the earlier ones.

    That keeps a search quick when it runs inside another, whose trials crowd together.
    """

    def __init__(self, rising: Callable[[Real], Real]) -> None:
        self.rising, self.places = cache(rising), [mp.one]

    def __call__(self, target: Real) -> Real:
        """Infinity if the function stops short of the target, or jumps past it."""

        def shortfall(x: Real) -> Real:
            insort(self.places, x)
            return target - self.rising(x)

        k = bisect(self.places, target, key=self.rising)
        low, high = self.places[max(k - 1, 0)], self.places[min(k, len(self.places) - 1)]
        while shortfall(low) < 0 and low > 10.0 ** (-2 * _DECADES):
            low, high = low / 8, low
        while shortfall(high) >= 0 and high < 10.0**_DECADES:
            low, high = high, high * 8
        while mp.isinf(shortfall(high)) and high - low > 1e-14 * high:  # back from beyond a peak
            middle = (low + high) / 2
            low, high = (low, middle) if shortfall(middle) < 0 else (middle, high)
        if not shortfall(low) >= 0 > shortfall(high) > -mp.inf:
            return mp.inf
        root = crossing(shortfall, low, high, mp.dps)
        return root if shortfall(root) < target * mp.cbrt(mp.eps) else mp.inf


@lru_cache(maxsize=64)
def _inverse(f: Callable[[Node, Real], Real], node: Node, digits: int) -> _Inverse:
    """One for each precision, since it remembers values."""
    return _Inverse(mp.workdps(digits + 5)(partial(f, node)))


def _energy(node: Node, stored: Mapping[Node, Expr], y: Real) -> Real:
    if not node.parts:
        return _compiled(stored[node])(y) if force(node, y) < mp.inf else mp.inf
    if not node.series:
        return mp.fsum(_energy(part, stored, y) for part in node.parts)
    load = force(node, y)
    if mp.isinf(load):
        return load
    return mp.fsum(_energy(part, stored, deflection(part, load)) for part in node.parts)


def solved(f: Callable[[Node, Real], Real], node: Node, given: Expr) -> Real:
    """`force` or `deflection` at an exact number. Raises where the spring has given way."""
    with mp.extradps(_GUARD):
        value = f(node, approximated(given))
    if mp.isinf(value):
        raise InputError(
            "the spring cannot take this load: its force stops rising first, so it snaps through "
            "or never comes to rest. Lower the load, or check the law."
        )
    return value


def arrest(node: Node, stored: Mapping[Node, Expr], lost: Expr) -> Real:
    """The deflection at which the energy stored is what the mass has `lost`, a law in STRETCH."""

    def at_share(node: Node, share: Real) -> Real:
        return _Inverse(lambda y: _energy(node, stored, y) / _compiled(lost)(y))(share)

    return solved(at_share, node, S.One)
