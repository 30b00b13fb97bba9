"""Puts a sized result back into its requirements, by solving the problem again at that size."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cache

from sympy import Expr, Rational

from symmech.core import inputs
from symmech.core.analysis import Analysis
from symmech.core.tables import listed
from symmech.errors import SymmechError
from symmech.sizing import requirements
from symmech.sizing.requirements import Requirement
from symmech.sizing.sizing import Sizing
from symmech.verification.findings import Finding, check
from symmech.verification.points import Point
from symmech.verification.route import Found, Route

_NUDGE = Rational(1, 10**7)


class SizeRoute(Route):
    """`size` tests the unknown itself; the other methods are named for the sizing's quantities."""

    def __init__(self, solution: Analysis, point: Point) -> None:
        super().__init__(point, solution.answer)
        self.solution, self.asked = solution, solution.problem.size
        self.texts = dict(enumerate(listed(self.asked.require, "require"), 1))
        self.side = 1 if self.asked.goal == "min" else -1
        self.unknown = solution.scope.symbols[inputs.name_of(self.asked.unknown)]
        fixed = solution.scope.variant.numbers
        values = {
            symbol: value for symbol, value in point.values.items() if symbol.name not in fixed
        }
        self._solved = cache(lambda size: solution.at({**values, self.unknown: size}))
        self._margin = cache(self._find_margin)

    def _find_margin(self, number: int, size: Expr) -> float:
        """NaN where the problem makes no sense, or a quantity is outside its range."""
        point = self.point.moved({self.unknown: size})
        found: Requirement | None
        try:
            found = requirements.read(self._solved(size), self.texts[number])
        except SymmechError:
            found = self._without_quantities(number)
        if found is None or size <= 0:
            return math.nan
        limits = [limit for part in found.parts for limit, _ in part.limits]
        return point(found.margin) if point.allows(limits) else math.nan

    def _without_quantities(self, number: int) -> Requirement | None:
        """A requirement such as a <= 20 m, which needs no beam to be that long."""
        try:
            found = requirements.read(self.solution.kept(Sizing).solution, self.texts[number])
        except SymmechError:
            return None
        return None if found.parts else found

    def _around(self, number: int, size: Expr) -> list[float]:
        """The margin a little to the safe side, and a little to the better one."""
        return [self._margin(number, size * (1 + way * _NUDGE)) for way in (self.side, -self.side)]

    def _is_root(self, number: int, size: Expr) -> bool:
        here = self._margin(number, size)
        return not here or any(abs(here) < abs(m - here) / 100 for m in self._around(number, size))

    def _meets(self, number: int, size: Expr) -> bool:
        if requirements.is_equation(self.texts[number]):
            return self._is_root(number, size)
        return self._margin(number, size) >= 0 or self._is_root(number, size)

    def _binds(self, number: int, size: Expr) -> bool:
        """Whether it is just met, and a slightly better value fails it. Its margin may jump."""
        safe, better = self._around(number, size)
        if requirements.is_equation(self.texts[number]):
            return self._is_root(number, size) and better != 0
        return not better >= 0 and (self._is_root(number, size) or safe >= 0 > better)

    def size(self, found: Found) -> Iterator[Finding]:
        size = _exact(found.value)
        binding = [number for number in self.texts if self._binds(number, size)]
        for number in self.texts:
            yield check(
                f"it meets requirement {number}", number in binding or self._meets(number, size)
            )
        yield check("it just meets one of them, which a slightly better value fails", binding)

    def required(self, found: Found, number: int) -> Finding:
        size, what = _exact(found.value), f"it just meets requirement {number}"
        safe, better = self._around(number, size)
        return check(what, self._is_root(number, size) or safe * better < 0)

    def governing_requirement(self, found: Found) -> Finding:
        binds = found.value in self.texts and self._binds(int(found.value), self._limit())
        return check("the size just meets it, and a slightly better value fails it", binds)

    def stock_size(self, found: Found) -> Iterator[Finding]:
        scope, size, limit = self.point.scope, self.point.exact(found.expr), self._limit()
        stock = [scope.number(inputs.measure(raw)) for raw in listed(self.asked.stock, "stock")]
        nearer = [s for s in stock if self.side * limit <= self.side * s < self.side * size]

        def does(size: Expr) -> bool:
            return all(self._meets(number, size) for number in self.texts)

        yield check("it is in stock, and meets every requirement", size in stock and does(size))
        yield check("no stock size nearer the limit does", not any(map(does, nearer)))

    def _limit(self) -> Expr:
        return _exact(self.point(self.solution.kept(Sizing).answer.expr))


def _exact(value: float) -> Expr:
    """What is not a size at all becomes one that meets nothing."""
    return Rational(repr(value)) if 0 < value < math.inf else Rational(-1)
