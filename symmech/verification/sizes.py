"""Puts a sized result back into all its requirements."""

from __future__ import annotations

from collections.abc import Iterator

from sympy import Rational

from symmech.core.sizing import requirements
from symmech.core.solution import Solution
from symmech.verification.findings import Finding, check
from symmech.verification.points import Point
from symmech.verification.route import Found, Route

_NUDGE = Rational(1, 10**6)


class SizeRoute(Route):
    """`size` tests the unknown itself; the other methods are named for the sizing's quantities."""

    def __init__(self, solution: Solution, point: Point) -> None:
        super().__init__(point, solution._answer)
        self.solution, self.sizing = solution, solution._sizing

    def _margins(self, size: Rational) -> list[float]:
        point = self.point.moved({self.sizing.unknown: size})
        solved = self.solution._at(point.values)
        return [point(requirements.read(solved, raw).margin) for raw in self.sizing.texts]

    def size(self, found: Found) -> Iterator[Finding]:
        size, step = Rational(found.value), self.sizing.side * _NUDGE
        yield check("it meets every requirement", min(self._margins(size * (1 + step))) >= 0)
        yield check("no better value does", min(self._margins(size * (1 - step))) < 0)
