"""Refuses an outline that crosses itself, a hole that strays, and parts that overlap.

Each of these leaves some point covered twice, or taken away where there is nothing. So the cover
is counted along level lines, and it must everywhere be 0 or 1.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple

from sympy import Expr, Rational, Symbol

from symmech.algebra.assumptions import Assumptions
from symmech.sections.outline import Curved, Edge, Loop, symbols_in

Value = Callable[[Expr], float]
_TRIALS = 200
_SLIVER = 1e-10  # of the section's size


class Fault(NamedTuple):
    x: float
    y: float
    cover: int


class _Side(NamedTuple):
    """A piece of an edge that only rises or only falls."""

    start: float
    end: float
    x: Callable[[float], float]


def fault(loops: Sequence[Loop], known: Assumptions, given: Mapping[Symbol, Expr]) -> Fault | None:
    """A wrongly covered point; with symbols, only if no sizes that are tried avoid one."""
    found = None
    for point in trials(symbols_in(loops), known, given):
        found = fault_at(loops, valued(point))
        if found is None:
            break
    return found


def valued(point: Mapping[Symbol, Expr]) -> Value:
    return cache(lambda expr: float(expr.xreplace(point)))


def trials(
    symbols: set[Symbol], known: Assumptions, given: Mapping[Symbol, Expr]
) -> Iterator[Mapping[Symbol, Expr]]:
    """Numbers for the symbols: first the given values, if they are enough."""
    if symbols <= set(given):
        yield given
    rng = random.Random(0)
    for trial in range({0: 0, 1: 20}.get(len(symbols), _TRIALS)):
        point = known.sample(symbols, rng)
        apart = {s: v * Rational(3, 2) ** rng.randint(-7, 7) for s, v in point.items()}
        allowed = trial and all(fact.expr.xreplace(apart).is_positive for fact in known.facts)
        yield apart if allowed else point


def _sides(edge: Edge, value: Value) -> Iterator[_Side]:
    if not isinstance(edge, Curved):
        x0, y0, x1, y1 = map(value, (*edge.start, *edge.end))
        yield _Side(y0, y1, lambda y: x0 + (x1 - x0) * (y - y0) / (y1 - y0))
        return
    cx, cy, a, b, first, last = map(value, (*edge.centre, edge.a, edge.b, edge.first, edge.last))

    def half(reach: float) -> Callable[[float], float]:
        return lambda y: cx + reach * math.sqrt(max(0.0, 1 - ((y - cy) / b) ** 2))

    low, high = sorted((first, last))
    step = math.pi / 32  # short pieces, so that a shallow overlap meets a level line
    cuts = (k * step for k in range(math.floor(low / step) + 1, math.ceil(high / step)))
    for t, u in pairwise([low, *cuts, high][:: 1 if last > first else -1]):
        reach = math.copysign(a, math.cos((t + u) / 2))
        yield _Side(cy + b * math.sin(t), cy + b * math.sin(u), half(reach))


def fault_at(loops: Sequence[Loop], value: Value) -> Fault | None:
    for y, stretches in _covers(loops, value):
        for left, right, cover in stretches:
            if cover not in (0, 1):
                return Fault((left + right) / 2, y, cover)
    return None


def chords(loops: Sequence[Loop], value: Value) -> Iterator[list[float]]:
    """For each of many level lines, the x at which it enters and leaves the material, in turn."""
    for _, stretches in _covers(loops, value):
        runs = (list(run) for cover, run in groupby(stretches, lambda part: part[2]) if cover)
        yield [x for run in runs for x in (run[0][0], run[-1][1])]


def _covers(
    loops: Sequence[Loop], value: Value
) -> Iterator[tuple[float, list[tuple[float, float, int]]]]:
    """Heights, each with the stretches between edges, and how often each of those is covered."""
    sides = [side for loop in loops for edge in loop.edges for side in _sides(edge, value)]
    waiting = sorted(sides, key=lambda side: -min(side[:2]))
    levels = sorted({y for side in sides for y in side[:2]})
    size = max(map(abs, levels)) + max(abs(s.x(s.start)) for s in sides if s.start != s.end)
    active: list[_Side] = []
    for low, high in pairwise(levels):
        if high - low < _SLIVER * size:
            continue
        while waiting and min(waiting[-1][:2]) <= low:
            active.append(waiting.pop())
        active = [side for side in active if max(side[:2]) >= high]
        for y in (low + (high - low) * share for share in (0.5, 1e-3, 1 - 1e-3)):
            cover, stretches = 0, []
            crossings = sorted((s.x(y), 1 if s.end < s.start else -1) for s in active)
            for (left, change), (right, _) in pairwise(crossings):
                cover += change
                if right - left > 100 * _SLIVER * size:
                    stretches.append((left, right, cover))
            yield y, stretches
