"""Numbers at which to draw a problem: its own values, and pleasing ones for the other symbols.

The others are found by a seeded search. It keeps every assumption with room to spare, keeps the
lengths that matter visible, and otherwise stays near the problem's own scale.
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Mapping
from copy import copy
from dataclasses import dataclass
from typing import Any

import numpy as np
from sympy import Add, Expr, Float, Rational, S, Symbol

from symmech.core.scope import Scope
from symmech.core.steps import Equation, equation
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import Shown
from symmech.numeric import arrays, precise

Array = Any
_SHARES = (1.0, 0.68, 0.86, 1.15, 0.77)  # unequal, so that nothing looks symmetric by accident
_TRIALS, _ROUNDS = 200, 40


@dataclass(frozen=True)
class Sample:
    """`sample(expr)` is a float. `values` are exact, and suit `Analysis.at`."""

    scope: Scope
    values: Mapping[Symbol, Expr]

    def __call__(self, expr: Any) -> float:
        return float(precise.evaluate(self.scope.expanded(S(expr)), self.values))

    def point(self, coordinates: Iterable[Any]) -> tuple[float, ...]:
        return tuple(map(self, coordinates))

    def along(self, expr: Expr, variable: Symbol, points: Array) -> Array:
        """An expression's values as one variable runs over an array."""
        values: dict[Expr, Array] = {s: np.float64(value) for s, value in self.values.items()}
        values[variable] = np.asarray(points, float)
        plain = self.scope.expanded(S(expr))
        found, error = arrays.rough(plain, values)
        if not (np.isfinite(found).all() and np.max(error) <= 1e-5 * np.max(np.abs(found))):
            found = arrays.evaluate(plain, values)
        return np.broadcast_to(found, np.shape(points)).astype(float)

    def shown(self, expr: Any, dimension: dim.Dimension | None = None) -> Shown:
        """For a label: the value where the problem gives one, or else the closed form."""
        scope = self.scope
        plain = scope.expanded(S(expr))
        numeric = scope.has_units or scope.style.decimals or plain.free_symbols or plain.has(Float)
        if plain != 0 and numeric and plain.free_symbols <= set(scope.values):
            return scope.measured(Float(self(plain), 15), dimension)
        return scope.tidy(plain)

    def named(self, expr: Any, dimension: dim.Dimension | None = None) -> Shown | Equation:
        """For an input's label: as `shown`, but a symbol keeps its name, as in a = 2 m."""
        value, form = self.shown(expr, dimension), self.scope.tidy(self.scope.expanded(S(expr)))
        return equation(form, value) if form.is_Symbol and form != value else value


def representative(
    scope: Scope,
    lengths: Iterable[Expr] = (),
    prefer: Mapping[Expr, float] | None = None,
    values: Mapping[Expr, Expr] | None = None,
) -> Sample:
    """Values that satisfy the assumptions.

    `lengths` should come out comparable in size: the gaps between a beam's stations, say.
    `prefer` gives positive expressions a size to aim at: {t / width: 0.1, angle: 1.0}.
    `values` stand in for the scope's own, as an analysis's do once a size has been found.
    """
    if values is not None:
        scope = copy(scope)
        scope.values = dict(values)
    coordinates = set(scope.symbols.coordinates.values())
    given = {s: value for s, value in scope.values.items() if s not in coordinates}
    gaps = [S(length) for length in lengths if length != 0]
    aims = {S(expr): size for expr, size in (prefer or {}).items() if S(expr).free_symbols}
    facts = [fact.expr for fact in scope.known.facts if not fact.expr.free_symbols & coordinates]
    symbols = set(scope.symbols.by_name.values()).union(
        *(expr.free_symbols for expr in (*gaps, *aims, *facts))
    )
    free = sorted(
        (s for s in symbols - coordinates - set(given) if s.name not in scope.variant.numbers),
        key=str,
    )
    if not free:
        return Sample(scope, given)
    facts = [fact for fact in facts if fact.free_symbols & set(free)]
    usual = _usual_sizes(scope, free, given)

    def holds(values: Mapping[Symbol, Expr]) -> bool:
        return all(precise.evaluate(fact, values) > 0 for fact in facts)

    def search(start: Array) -> dict[Symbol, Expr]:
        def cost(logs: Array) -> Array:
            values = {s: np.float64(value) for s, value in given.items()}
            values |= dict(zip(free, (start * np.exp(logs)).T, strict=True))
            drift = np.log(np.abs(start) / usual) + logs
            return 0.05 * (drift**2).sum(axis=1) + _ugliness(values, facts, gaps, aims)

        best = start * np.exp(_least(cost, len(free)))
        return given | {s: Rational(f"{v:.3g}") for s, v in zip(free, best, strict=True)}

    found = search(usual)
    if not holds(found):  # a symbol may have to be negative, or the room may be narrow
        proved = scope.known.sample(free, random.Random(1))
        options = search(np.array([float(proved[s]) for s in free])), proved | given
        found = next(filter(holds, options), {})
    if not found:
        raise InputError("no values to draw it at were found. Give each symbol one in [values].")
    return Sample(scope, found)


def _usual_sizes(scope: Scope, free: list[Symbol], given: Mapping[Symbol, Expr]) -> Array:
    """Each symbol's size, from its dimension and the lengths and forces that have numbers."""
    known = []
    for entry in scope.entries:
        plain = scope.plain(entry.expr)
        if entry.dimension is not None and plain.free_symbols <= set(given):
            size = abs(float(precise.evaluate(plain, given)))
            if 0 < size < np.inf:
                known.append((entry.dimension, size))
    length = max((size for kind, size in known if kind == dim.LENGTH), default=1.0)
    forces = [size / length ** float(kind.length) for kind, size in known if kind.force == 1]
    force = min(forces, default=1.0)  # the least is a load; stiffnesses are far greater
    sizes = []
    for number, symbol in enumerate(free):
        kind = scope.dimension(symbol) or dim.NUMBER
        size = length ** float(kind.length) * force ** float(kind.force)
        sizes.append(0.3 if symbol.name == "nu" else size * _SHARES[number % len(_SHARES)])
    return np.array(sizes)


def _ugliness(
    values: Mapping[Expr, Array], facts: list[Expr], gaps: list[Expr], aims: Mapping[Expr, float]
) -> Array:
    def at(expr: Expr) -> Array:
        return np.broadcast_to(arrays.rough(expr, values)[0], _TRIALS)

    cost = np.zeros(_TRIALS)
    with np.errstate(all="ignore"):
        for fact in facts:
            room = at(fact) / sum(abs(at(term)) for term in Add.make_args(fact))
            cost += np.where(room > 0, -0.15 * np.log(room), 1e4 * (1 - room))
        sizes = [abs(at(gap)) for gap in gaps]
        for number, size in enumerate(sizes):
            cost -= 3 * _SHARES[number % len(_SHARES)] * np.log(size / sum(sizes) + 1e-9)
        for expr, size in aims.items():
            cost += 4 * np.log(abs(at(expr) / size) + 1e-30) ** 2
    return np.nan_to_num(cost, nan=1e9, posinf=1e9)


def _least(cost: Callable[[Array], Array], count: int) -> Array:
    """The cross-entropy method: draw trials, and centre the next draw on the best of them."""
    rng = np.random.default_rng(1)
    centre, best, shape = np.zeros(count), np.zeros(count), np.eye(count)
    for _ in range(_ROUNDS):
        trials = rng.multivariate_normal(centre, shape, _TRIALS, method="cholesky")
        trials[0] = best
        leaders = trials[np.argsort(cost(trials))[: _TRIALS // 6]]
        moves = leaders - centre
        shape = 0.3 * shape + 0.7 * moves.T @ moves / len(moves) + 1e-9 * np.eye(count)
        centre, best = leaders.mean(axis=0), leaders[0]
    return best
