"""Systems of strict linear inequalities over the rationals.

A row {variable: coefficient} says that its sum is positive. The key `ONE` holds the constant.
"""

from __future__ import annotations

import random
from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction

ONE: tuple[()] = ()
Row = Mapping[Hashable, Fraction]
_MOST_ROWS = 3000
_MOST_RAYS = 24


def connected(rows: Iterable[Row], variables: Iterable[Hashable]) -> list[Row]:
    """The rows that bear on these variables, directly or through other rows."""
    reached, waiting, found = set(variables) - {ONE}, list(rows), []
    while touching := [row for row in waiting if not reached.isdisjoint(row)]:
        waiting = [row for row in waiting if reached.isdisjoint(row)]
        found += touching
        reached |= {key for row in touching for key in row if key != ONE}
    return found


def eliminate(rows: Iterable[Row]) -> list[tuple[Hashable, list[Row]]] | None:
    """Fourier-Motzkin: each variable with the rows that bound it, or None if none can hold."""
    stages: list[tuple[Hashable, list[Row]]] = []
    current = list(rows)
    while True:
        if any(row.get(ONE, 0) <= 0 for row in current if set(row) <= {ONE}):
            return None
        counts: dict[Hashable, list[int]] = {}
        for row in current:
            for key, value in row.items():
                if key != ONE:
                    counts.setdefault(key, [0, 0])[value > 0] += 1
        if not counts or len(current) > _MOST_ROWS:
            return stages
        variable = min(counts, key=lambda key: counts[key][0] * counts[key][1])
        bounds = [row for row in current if variable in row]
        stages.append((variable, bounds))
        merged = [
            _combined(low, -high[variable], high, low[variable])
            for low in bounds if low[variable] > 0
            for high in bounds if high[variable] < 0
        ]  # fmt: skip
        current = [row for row in current if variable not in row]
        current += {frozenset(row.items()): row for row in merged}.values()


def _combined(first: Row, a: Fraction, second: Row, b: Fraction) -> Row:
    row = {key: a * first.get(key, 0) + b * second.get(key, 0) for key in {**first, **second}}
    scale = max(map(abs, row.values()))
    return {key: value / scale for key, value in row.items() if value}


def interior_point(rows: Iterable[Row], rng: random.Random) -> dict[Hashable, Fraction] | None:
    """A random point that satisfies every row."""
    stages = eliminate(rows)
    if stages is None:
        return None
    point: dict[Hashable, Fraction] = {ONE: Fraction(1)}
    for variable, bounds in reversed(stages):
        lows: list[Fraction] = []
        highs: list[Fraction] = []
        for row in bounds:
            for key in row:
                if key != variable and key not in point:
                    point[key] = Fraction(rng.randrange(500, 3000), 1009)
            limit = -sum(v * point[k] for k, v in row.items() if k != variable) / row[variable]
            (lows if row[variable] > 0 else highs).append(limit)
        share = Fraction(rng.randrange(30, 980), 1009)
        if lows and highs:
            point[variable] = max(lows) + share * (min(highs) - max(lows))
        else:
            edge, side = (max(lows), 1) if lows else (min(highs), -1)
            point[variable] = edge + side * 3 * share * (abs(edge) or 1)
    return point


def rays(rows: list[Row], variables: list[Hashable], signed: set[Hashable]) -> list[Row] | None:
    """The cone's edges, by double description: its points are their positive combinations.

    Variables are positive unless `signed`. Gives None if there are too many edges to be of use.
    """
    axes = [(v, 1) for v in variables] + [(v, -1) for v in variables if v in signed]
    everything = frozenset(range(len(axes)))
    edges: list[tuple[Row, frozenset[int]]] = [
        ({v: Fraction(side)}, everything - {k}) for k, (v, side) in enumerate(axes)
    ]
    for number, row in enumerate(rows, len(axes)):
        heights = [sum((row.get(k, 0) * v for k, v in ray.items()), Fraction()) for ray, _ in edges]
        placed = [(ray, tight, h) for (ray, tight), h in zip(edges, heights, strict=True)]
        kept = [(ray, tight if h else tight | {number}) for ray, tight, h in placed if h >= 0]
        for above, first, up in placed:
            for below, second, down in placed:
                if up > 0 > down and sum(first & second <= tight for _, tight in edges) == 2:
                    ray = {k: up * below.get(k, 0) - down * above.get(k, 0) for k in variables}
                    kept.append((ray, first & second | {number}))
        edges = kept
        if len(edges) > _MOST_RAYS:
            return None
    return [ray for ray, _ in edges]
