"""The second route for a straight member: a solution that meets every equation is the solution.

The problem is solved again in numbers. Those curves are differentiated and put back, exactly, into
the differential equations and conditions, and the returned results are then read off them.
"""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import pairwise, product
from typing import ClassVar

import numpy as np
from sympy import Expr

from symmech.algebra.frac import Frac
from symmech.algebra.integrals import value_at
from symmech.algebra.line import NumberLine, Station
from symmech.core.pieces import stretches
from symmech.core.quantity import Answer
from symmech.members.model import MemberModel, Restraint, Stretch
from symmech.members.theory import Pair, Variable
from symmech.notation.operations import X
from symmech.notation.text import text
from symmech.numeric import arrays, precise
from symmech.numeric.quadrature import gauss
from symmech.verification.findings import Finding, check
from symmech.verification.points import Array, Point, share
from symmech.verification.route import Found, Route

_SCAN = np.linspace(0, 1, 18)[1:-1]
_NEAR = 1e-12  # of the length: a position this close to a station is at it
_STEP = 1e-4  # of the length, to look either side of a peak or a root


def number(value: Frac) -> float:
    return float(precise.evaluate(value.expr, {}))


class Trace:
    """A function of x alone, with one formula between each two stations of a line."""

    def __init__(self, line: NumberLine, pieces: Sequence[Frac]) -> None:
        self.line, self.pieces = line, pieces

    @cached_property
    def stations(self) -> list[float]:
        return [number(station.frac) for station in self.line.chain]

    @classmethod
    def of(cls, expr: Expr, line: NumberLine) -> Trace:
        breaks = [station.expr for station in line.chain]
        return cls(line, [f for _, _, f in stretches(expr, X, line.end.expr, line.known, breaks)])

    @classmethod
    def acting(cls, parts: Sequence[Stretch], line: NumberLine, power: int = 1) -> Trace:
        """The sum of the parts that cover each stretch, or of their reciprocals."""
        pieces = [line.field.zero] * (len(line.chain) - 1)
        for part in parts:
            for k in range(line[part.start].rank or 0, line[part.end].rank or 0):
                pieces[k] += line.field(part.value**power)
        return cls(line, pieces)

    def __mul__(self, other: Trace | int) -> Trace:
        factors: Sequence[Frac | int] = (
            other.pieces if isinstance(other, Trace) else [other] * len(self.pieces)
        )
        return Trace(self.line, [f * g for f, g in zip(self.pieces, factors, strict=True)])

    def __add__(self, other: Trace) -> Trace:
        return Trace(self.line, [f + g for f, g in zip(self.pieces, other.pieces, strict=True)])

    def __sub__(self, other: Trace) -> Trace:
        return self + other * -1

    @property
    def derivative(self) -> Trace:
        return Trace(self.line, [f.diff(X) for f in self.pieces])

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
        t, weights = gauss(points, crowded=True)
        values = self._inside(t) @ weights
        return float(values @ np.diff(self.stations))


class MemberRoute(Route):
    """A kind adds a method for each quantity, and its own statement of the laws."""

    #: The quantity of each state that is not named after its noun.
    names: ClassVar[Mapping[Variable, str]] = {}

    def __init__(
        self,
        point: Point,
        answer: Callable[..., Answer],
        model: MemberModel,
        probed: Callable[[Expr], MemberRoute],
    ) -> None:
        """Of the problem in numbers. `probed(at)` is the route of the same under a unit load."""
        super().__init__(point, answer)
        self.model, self.probed = model, probed
        self.line, self.field = model.line, model.line.field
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

    def state(self, state: Variable) -> Trace:
        return self.trace(self.names.get(state) or state.noun.replace(" ", "_"))

    def of(self, name: Variable, power: int = 1) -> Trace:
        """A property, or the load; zero where there is none."""
        model = self.model
        parts = model.spread_loads if name == model.theory.load else model.properties.get(name, ())
        return Trace.acting(parts, self.line, power)

    def applied(self, station: Station, pair: Pair) -> Frac:
        here = (load for load in self.model.point_loads if self.line[load.at] is station)
        return sum((self.field(load.value) for load in here if load.pair is pair), self.field.zero)

    def exerted(self, station: Station, pair: Pair) -> Frac:
        if not self.model.held(station, pair):
            return self.field.zero
        name = "reaction" if pair is self.model.theory.pairs[0] else "reaction_moment"
        return self.field(self.returned(name, station.expr))

    # ---- residuals

    def laws(self) -> Iterator[Finding]:
        for state in self.model.theory.laws:
            residual = self.state(state).derivative
            for term in self.model.terms(state):
                is_load = term.source == self.model.theory.load
                part = self.of(term.source) if is_load else self.state(term.source)
                for name, power in term.properties.items():
                    part *= self.of(name, power)
                residual -= part * int(term.number)
            yield vanishes(f"the law for the {state.noun}", residual)
        for station in self.line.chain:
            for pair in self.model.theory.pairs:
                yield from self._joint(station, pair)

    def _joint(self, station: Station, pair: Pair) -> Iterator[Finding]:
        effort, movement = self.state(pair.effort), self.state(pair.movement)
        load = self.applied(station, pair) + self.exerted(station, pair)
        residuals = {
            f"balance of {pair.noun}s": effort.jump(station) - load * self.model.theory.jump(pair)
        }
        if any(self.line[h.at] is station and h.pair is pair for h in self.model.hinges):
            residuals[f"no {pair.effort.noun} in the hinge"] = effort.on(station)
        elif station not in (self.line.start, self.line.end):
            residuals[f"continuous {pair.movement.noun}"] = movement.jump(station)
        shares = self._shares(station, pair)
        for support in (support for support in shares if support.k is None):
            residuals[support.reason] = self.field(support.imposed) - movement.on(station)
        if shares:
            residuals[f"the springs' {pair.noun}"] = sum(
                shares.values(), -self.exerted(station, pair)
            )
        for law, residual in residuals.items():
            yield check(f"{law} at {text(station.expr)}", residual.is_zero())

    def _shares(self, station: Station, pair: Pair) -> dict[Restraint, Frac]:
        """What each support exerts: a spring by its stretch, and a rigid one the rest."""
        field, held = self.field, self.model.held(station, pair)
        moved = self.state(pair.movement).on(station) if held else field.zero
        springs = {r: field(r.k) * (field(r.imposed) - moved) for r in held if r.k is not None}
        rest = self.exerted(station, pair) - sum(springs.values(), field.zero)
        return {r: springs.get(r, rest) for r in held}

    # ---- results read off the curves

    def value(self, found: Found, trace: Trace, x: float) -> Finding:
        how = "it lies on the curve that meets the equations"
        return found.equals(trace.around(x)[0], how, scale=trace.scale)

    def reaction(self, found: Found, at: float, order: int = 0) -> Finding:
        pair = self.model.theory.pairs[order]
        station = min(self.line.chain, key=lambda station: abs(number(station.frac) - at))
        expected, scale = number(self.exerted(station, pair)), self.state(pair.effort).scale
        return found.equals(expected, "it balances the member", scale=scale)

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

    def spring_rate(self, found: Found, at: float) -> Iterator[Finding]:
        probed = self.probed(found.point.exact(found.arguments[0]))
        yield from (finding.about("under one load") for finding in probed.laws())
        give = probed.state(self.model.theory.pairs[0].movement).around(at)[0]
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

    def strain_energy(self, found: Found) -> Finding:
        """Clapeyron's theorem: the energy is half the work of the loads."""
        theory, at_points = self.model.theory, []
        for station, pair in product(self.line.chain, theory.pairs):
            if load := self.applied(station, pair):
                at_points.append(number(load * self.state(pair.movement).on(station)))
            shares = self._shares(station, pair).items()
            at_points += [number(share * self.field(support.imposed)) for support, share in shares]
        spread = self.of(theory.load) * self.state(theory.pairs[0].movement)
        rough, fine = spread.integral(12), spread.integral(24)
        scale = sum(map(abs, at_points)) + abs(fine) + 1e8 * abs(fine - rough)
        return found.equals(
            (sum(at_points) + fine) / 2, "it is half the work of the loads", scale=scale
        )


def vanishes(law: str, residual: Trace) -> Finding:
    return check(f"{law} on every stretch", all(piece.is_zero() for piece in residual.pieces))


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
