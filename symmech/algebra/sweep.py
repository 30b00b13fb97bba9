"""Conditions on Macaulay series, solved in one pass along the line.

Written out, n conditions fill a triangle of n^2 / 2 entries. Here each series is carried as one
polynomial about the current station, and each condition removes an unknown from it at once, so
only two or three unknowns are ever live and the work grows as n.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from symmech.algebra.frac import Frac
from symmech.algebra.line import NumberLine, Station
from symmech.algebra.linear import Elimination, Form, accumulate
from symmech.algebra.macaulay import Series, Term


@dataclass(frozen=True)
class Condition:
    """The named series, just to the right of a station, equals a linear form."""

    series: str
    at: Station
    equals: Form = field(default_factory=dict)
    reason: str = ""


def impose(
    line: NumberLine,
    series: Mapping[str, Series],
    conditions: Sequence[Condition],
    system: Elimination,
) -> None:
    """Add the conditions to the system. Their stations must lie in the line's chain."""
    line.require_order([condition.at for condition in conditions])
    sweeps = {name: _Sweep(series[name], system) for name in {c.series: 0 for c in conditions}}
    for condition in sorted(conditions, key=lambda c: c.at.rank or 0):
        for sweep in sweeps.values():
            sweep.gather(condition.at)
        form = sweeps[condition.series].value(condition.at)
        accumulate(form, condition.equals, -line.field.one)
        system.impose(form)


class _Sweep:
    def __init__(self, series: Series, system: Elimination) -> None:
        self.series, self.system, self.line = series, system, series.line
        self.origin = self.line.start
        self.local: Form = {}  # polynomials in the distance from the origin
        self.direct: list[Term] = []
        self.waiting: list[Term] = []
        for term in series.regular().terms:
            plain = term.power is not None and term.at.rank is not None
            (self.waiting if plain else self.direct).append(term)
        self.waiting.sort(key=lambda term: -(term.at.rank or 0))

    def gather(self, point: Station) -> None:
        """Take in the terms up to a point, and drop the unknowns that are now determined."""
        x = self.line.field(self.line.x)
        while self.waiting and (self.waiting[-1].at.rank or 0) <= (point.rank or 0):
            unknown, at, power, coefficient = self.waiting.pop()
            if power:
                coefficient *= (x + self.origin.frac - at.frac) ** power
            accumulate(self.local, {unknown: coefficient})
        self.local = self.system.reduce(self.local)

    def value(self, point: Station) -> Form:
        x, field = self.line.x, self.line.field
        if point is not self.origin:
            moved = field(x) + point.frac - self.origin.frac
            self.local = {key: poly.at(x, moved) for key, poly in self.local.items()}
            self.origin = point
        form: dict[object, Frac] = {key: poly.at(x, field.zero) for key, poly in self.local.items()}
        if self.direct:
            accumulate(form, self.series.value(point, self.direct))
        return form
