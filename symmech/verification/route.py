"""A kind's second route to its results, which shares no formula with its solver.

A route works in plain numbers, at one `Point`. It has a method for each quantity, of the same
name, which takes what was `Found` and the quantity's arguments (expressions as floats), and
gives one `Finding` or several:

    def area(self, found: Found) -> Finding:
        return found.equals(self.integral(lambda x, y: 1), "by quadrature over the outline")
"""

from __future__ import annotations

import random
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sympy import Expr

from symmech.core.quantity import Answer
from symmech.verification.findings import Finding, agree
from symmech.verification.points import Point


@dataclass(frozen=True)
class Found:
    """A returned answer, at a point that gives its coordinates and arguments numbers too."""

    answer: Answer
    point: Point
    #: The quantity's arguments as they were read, before they became floats.
    arguments: Sequence[Any] = ()

    @property
    def expr(self) -> Expr:
        return self.point.scope.expanded(self.answer.expr)

    @cached_property
    def value(self) -> float:
        return self.point(self.answer.expr)

    def equals(
        self, expected: float, how: str, tolerance: float = 1e-8, scale: float = 0.0
    ) -> Finding:
        return agree(how, self.value, float(expected), tolerance, scale)


class Route:
    def __init__(self, point: Point, answer: Callable[..., Answer]) -> None:
        """`answer(name, *arguments)` asks the solution for a quantity."""
        self.point, self._answer = point, answer

    def returned(self, name: str, *arguments: Any) -> Expr:
        """Another of the solution's results, to put into a law that ties them together."""
        return self.point.scope.expanded(self._answer(name, *arguments).expr)

    def laws(self) -> Iterable[Finding]:
        """What holds of the solution as a whole: its governing equations and conditions."""
        return ()

    def places(self, rng: random.Random) -> Iterable[Mapping[Expr, Expr]]:
        """Exact coordinates at which to try a result that varies from place to place.

        A quantity whose coordinates are measured otherwise has a method of its own: width_places.
        """
        return [{}]
