"""The second route for a straight member: a solution that meets every equation is the solution.

The problem is solved again in numbers. Those curves are differentiated and put back, exactly, into
the differential equations and conditions, and the returned results are then read off them.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Protocol

import numpy as np
from sympy import Expr

from symmech.algebra.frac import Frac
from symmech.algebra.integrals import value_at
from symmech.algebra.line import Line, Station
from symmech.core.member import Stretch
from symmech.core.pieces import stretches
from symmech.core.quantity import Answer
from symmech.notation.operations import X
from symmech.notation.text import text
from symmech.numeric import arrays, precise
from symmech.verification.findings import Finding, check
from symmech.verification.points import Array, Point, share
from symmech.verification.route import Found, Route

_SCAN = np.linspace(0, 1, 18)[1:-1]
_NEAR = 1e-12  # of the length: a position this close to a station is at it
_STEP = 1e-4  # of the length, to look either side of a peak or a root


class Held(Protocol):
    """A support's condition: movement = imposed - reaction / k, with no k if it is rigid."""

    @property
    def at(self) -> Expr: ...
    @property
    def imposed(self) -> Expr: ...
    @property
    def k(self) -> Expr | None: ...


def number(value: Frac) -> float:
    return float(precise.evaluate(value.expr, {}))


class Trace:
    """A function of x alone, with one formula between each two stations of a line."""

    def __init__(self, line: Line, pieces: Sequence[Frac]) -> None:
        self.line, self.pieces = line, pieces
        self.stations = [number(station.frac) for station in line.chain]

    @classmethod
    def of(cls, expr: Expr, line: Line) -> Trace:
        breaks = [station.expr for station in line.chain]
        return cls(line, [f for _, _, f in stretches(expr, X, line.end.expr, line.known, breaks)])

    @classmethod
    def acting(cls, parts: Sequence[Stretch], line: Line, power: int = 1) -> Trace:
        """The sum of the parts that cover each stretch, or of their reciprocals."""
        pieces = [line.field.zero] * (len(line.chain) - 1)
        for part in parts:
            for k in range(line[part.start].rank or 0, line[part.end].rank or 0):
                pieces[k] += line.field(part.value**power)
        return cls(line, pieces)

    def __mul__(self, other: Trace) -> Trace:
        return Trace(self.line, [f * g for f, g in zip(self.pieces, other.pieces, strict=True)])

    def side(self, station: Station, right: bool) -> Frac:
        """Zero beyond the ends."""
        k = (station.rank or 0) - (0 if right else 1)
        if not 0 <= k < len(self.pieces):
            return self.line.field.zero
        return value_at(self.pieces[k], X, station.frac, "+" if right else "-")

    def jump(self, station: Station) -> Frac:
        return self.side(station, right=True) - self.side(station, right=False)

    def on(self, station: Station) -> Frac:
        return self.side(station, right=station is not self.line.end)

    def around(self, x: float) -> list[float]:
        """Its value, or at a station the values to the right and to the left."""
        line, length = self.line, self.stations[-1]
        for station, place in zip(line.chain, self.stations, strict=True):
            if abs(x - place) <= _NEAR * length:
                sides = [r for r in (True, False) if station is not (line.end if r else line.start)]
                return [number(self.side(station, right)) for right in sides]
        if not 0 < x < length:
            return []
        piece = self.pieces[int(np.searchsorted(self.stations, x)) - 1]
        return [float(precise.evaluate(piece.expr, {X: x}))]

    def _inside(self, shares: Array) -> Array:
        """A row for each stretch."""
        ends = pairwise(self.stations)
        return np.array(
            [
                arrays.evaluate(piece.expr, {X: start + (end - start) * shares})
                for piece, (start, end) in zip(self.pieces, ends, strict=True)
            ]
        )

    @cached_property
    def scan(self) -> Array:
        return self._inside(_SCAN)

    @property
    def scale(self) -> float:
        return float(abs(self.scan).max())

    def is_level_round(self, x: float) -> bool:
        margin = _NEAR * self.stations[-1]
        return any(
            start + margin < x < end - margin and not piece.depends_on(X)
            for piece, (start, end) in zip(self.pieces, pairwise(self.stations), strict=True)
        )

    def greatest_seen(self, x: float) -> float:
        """The greatest magnitude on the scan, at the stations, and either side of x."""
        step = _STEP * self.stations[-1]
        rivals = [value for at in (x - step, x + step, *self.stations) for value in self.around(at)]
        return max(self.scale, *map(abs, rivals))

    def integral(self, points: int) -> float:
        """Gauss's rule in t, where x = 3t^2 - 2t^3 smooths a square root at either end."""
        nodes, weights = np.polynomial.legendre.leggauss(points)
        t = (nodes + 1) / 2
        values = self._inside(3 * t**2 - 2 * t**3) @ (3 * t * (1 - t) * weights)
        return float(values @ np.diff(self.stations))


class MemberRoute(Route):
    def __init__(self, point: Point, answer: Callable[..., Answer], line: Line) -> None:
        """`answer` and `line` are those of the problem in numbers."""
        super().__init__(point, answer)
        self.line, self.field = line, line.field
        self._traces: dict[tuple[object, ...], Trace] = {}

    def places(self, rng: random.Random) -> list[Mapping[Expr, Expr]]:
        stretches = list(pairwise(station.expr for station in self.line.chain))
        chosen = stretches if len(stretches) <= 4 else rng.sample(stretches, 4)
        return [{X: start + (end - start) * share(rng)} for start, end in chosen]

    def trace(self, name: str, *more: int) -> Trace:
        """A returned function of x."""
        if (name, *more) not in self._traces:
            self._traces[name, *more] = Trace.of(self.returned(name, X, *more), self.line)
        return self._traces[name, *more]

    def station(self, x: float) -> Station:
        return min(self.line.chain, key=lambda station: abs(number(station.frac) - x))

    # ---- residuals

    def along(self, law: str, residuals: Iterator[Frac]) -> Finding:
        return check(f"{law} on every stretch", all(r.is_zero() for r in residuals))

    def held(self, supports: Sequence[Held], movement: Trace, reaction: Frac) -> Finding:
        """The supports at one station, which together exert this reaction."""
        field, place = self.field, self.line[supports[0].at]
        moved = movement.on(place)
        rigid = [field(support.imposed) - moved for support in supports if support.k is None]
        residuals = rigid or [reaction - self.spring_load(supports, movement)]
        what = f"the support's condition at {text(place.expr)}"
        return check(what, all(residual.is_zero() for residual in residuals))

    def spring_load(self, supports: Sequence[Held], movement: Trace) -> Frac:
        field, total = self.field, self.field.zero
        for spring in (support for support in supports if support.k is not None):
            total += field(spring.k) * (field(spring.imposed) - movement.on(self.line[spring.at]))
        return total

    def support_work(self, supports: Sequence[Held], movement: Trace, reaction: Frac) -> float:
        """Each reaction times the movement that is imposed on its support."""
        total = self.field.zero
        for support in supports:
            own = self.spring_load([support], movement)
            if support.k is None:
                own = reaction - self.spring_load(supports, movement)
            total += own * self.field(support.imposed)
        return number(total)

    # ---- results read off the curves

    def value(self, found: Found, trace: Trace, x: float) -> Finding:
        how = "it lies on the curve that meets the equations"
        return found.equals(trace.around(x)[0], how, scale=trace.scale)

    def balances(self, found: Found, reaction: Frac, force: Trace) -> Finding:
        return found.equals(number(reaction), "it balances the member", scale=force.scale)

    def greatest(
        self, found: Found, traces: Sequence[Trace], name: str, signed: bool = True
    ) -> Finding:
        peaks = _peaks(traces, self.point(self.returned(f"{name}_at")))
        options = peaks if signed else map(abs, peaks)
        expected = min(options, key=lambda value: abs(value - found.value), default=math.nan)
        return found.equals(expected, "it is the greatest on a scan of the member")

    def greatest_at(self, found: Found, traces: Sequence[Trace]) -> Finding:
        x = found.value
        is_first = not all(trace.is_level_round(x) for trace in traces)
        return check(
            "nothing on a scan is greater, or level with it", _peaks(traces, x) and is_first
        )

    def rate(
        self, found: Found, at: float, probed: MemberRoute, movement: str
    ) -> Iterator[Finding]:
        yield from (finding.about("under one load") for finding in probed.laws())
        give = probed.trace(movement).around(at)[0]
        yield found.equals(1 / give, "it is that load over its movement")

    def sign_change(self, found: Found, trace: Trace, count: int) -> Finding:
        step, x = _STEP * trace.stations[-1], found.value
        left, right = (trace.around(x + side * step)[:1] for side in (-1, 1))
        sides = [*left, *trace.around(x), *right]
        places = [a + (b - a) * t for a, b in pairwise(trace.stations) for t in _SCAN]
        earlier = [v for at, v in zip(places, trace.scan.flat, strict=True) if at < x - step and v]
        changes = sum(first * second < 0 for first, second in pairwise(earlier))
        crosses = bool(sides) and min(sides) <= 1e-9 * trace.scale >= -max(sides)
        return check(
            "the curve changes sign there, and not too often before", crosses and changes < count
        )

    def work(self, found: Found, at_points: Sequence[float], spread: Trace) -> Finding:
        """Clapeyron's theorem: the energy is half the work of the loads."""
        rough, fine = spread.integral(12), spread.integral(24)
        scale = sum(map(abs, at_points)) + abs(fine) + 1e8 * abs(fine - rough)
        return found.equals(
            (sum(at_points) + fine) / 2, "it is half the work of the loads", scale=scale
        )


def _peaks(traces: Sequence[Trace], x: float) -> list[float]:
    """The values at x, if no greater magnitude is seen anywhere."""
    top = max(trace.greatest_seen(x) for trace in traces)
    return [
        value for trace in traces for value in trace.around(x) if abs(value) >= (1 - 1e-9) * top
    ]


def read_off(name: str) -> Callable[..., Finding]:
    """The route's method for a function of x, at a position."""

    def method(route: MemberRoute, found: Found, x: float, *part: int) -> Finding:
        return route.value(found, route.trace(name, *part), x)

    return method


def peak_of(name: str) -> tuple[Callable[..., Finding], Callable[..., Finding]]:
    """The route's methods for the signed peak of a function of x, and for its place."""

    def value(route: MemberRoute, found: Found) -> Finding:
        return route.greatest(found, [route.trace(name)], f"max_{name}")

    def place(route: MemberRoute, found: Found) -> Finding:
        return route.greatest_at(found, [route.trace(name)])

    return value, place
