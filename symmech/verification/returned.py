"""Tests every result that a solution has returned, by its kind's second route."""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Any

from sympy import Add, Expr

from symmech.core.analysis import Analysis
from symmech.core.quantity import Answer
from symmech.core.query import Query
from symmech.core.reply import Replies, Reply, replies
from symmech.errors import SymmechError
from symmech.notation.parser import parse
from symmech.notation.text import text
from symmech.verification.dimensional import dimension_findings
from symmech.verification.findings import Finding, agree, check, unchecked
from symmech.verification.points import Point, Points, share
from symmech.verification.route import Found
from symmech.verification.sizes import SizeRoute

_POINTS = 2  # for an answer in symbols that have no value
_ATTEMPTS = 60  # to find numbers that meet an answer's conditions


def result_findings(solution: Analysis, results: Sequence[Reply]) -> Iterator[Finding]:
    """Of these results, and of every quantity that went into one or was asked for directly."""
    for result in results:
        yield from result.analysis.kept(_Examiner).query(result)
    involved = [solution, *(result.analysis for result in results)]
    involved += [one.numbered for one in involved if "numbered" in vars(one)]
    for one in dict.fromkeys(involved):
        yield from one.kept(_Examiner).quantities()


class _Examiner:
    def __init__(self, solution: Analysis) -> None:
        self.solution, self.scope = solution, solution.scope
        # Where the values make two positions meet, the numbers come from another solution.
        self.points = Points(solution.problem, {} if solution.on_edge else solution.values)
        self.route = cache(solution.route)
        self._findings: dict[tuple[Any, ...], list[Finding]] = {}

    def quantities(self) -> Iterator[Finding]:
        answers = dict(self.solution.answers)
        if "sizing" in vars(self.solution) and "answer" in vars(self.solution.sizing):
            answers["size",] = self.solution.sizing.answer
        for key, answer in answers.items():
            if key not in self._findings:
                subject = _written(key)
                found = list(dimension_findings(answer, self.solution))
                try:
                    found += self._quantity(key, answer)
                except SymmechError as error:  # as when a size puts a support off its beam
                    found.append(check(f"the problem can be solved with it ({error})", False))
                self._findings[key] = [finding.about(subject) for finding in found]
            yield from self._findings[key]
        if answers and () not in self._findings:
            limits = [limit for answer in answers.values() for limit, _ in answer.limits]
            point = next(self.points.meeting(limits), self.points.first)
            self._findings[()] = [*self.route(point).laws(), *self._residuals(point)]
        yield from self._findings.get((), ())
        for key in set(self.solution.answers) - set(answers):
            del self.solution.answers[key]  # a route asked for it, so it was never returned

    def _residuals(self, point: Point) -> Iterator[Finding]:
        """Each law that the worksheet solved, with its root put back."""
        for line, *sides in self.solution.sheet.residuals():
            if all(side.free_symbols <= set(point.values) for side in sides):
                left, right = map(point, sides)
                if math.isfinite(point(line.value)):
                    scale = max(abs(point(term)) for term in Add.make_args(sides[0]))
                    yield agree(f"{line.label} meets its law", left, right, scale=scale)

    def _quantity(self, key: tuple[Any, ...], answer: Answer) -> Iterator[Finding]:
        name, *arguments = key
        expressions = [answer.expr, *(a for a in arguments if isinstance(a, Expr))]
        limits = [limit for limit, _ in answer.limits]
        if any(limit.is_number and self.points.first(limit) < 0 for limit in limits):
            return  # it applies to no numbers, so it was never returned
        tried = False
        starts = list(islice(self.points.meeting(limits), _POINTS))
        if not starts:  # a formula that the given values do not use, such as Johnson's
            starts = list(islice(Points(self.solution.problem, {}).meeting(limits), 1))
        for start in starts:
            is_own = name in self.solution.declared
            route = self.route(start) if is_own else SizeRoute(self.solution, start)
            test = getattr(route, name, None)
            if test is None:
                yield unchecked("it has no second route")
                return
            for point in self._placed(start, expressions, limits, name):
                tried = True
                numbers = [point(a) if isinstance(a, Expr) else a for a in arguments]
                found = test(Found(answer, point, arguments), *numbers)
                yield from [found] if isinstance(found, Finding) else found
        if not tried and not self.points.all_given:  # or else it was refused, and never returned
            yield unchecked("no numbers were found that meet its conditions")

    def _placed(
        self, point: Point, expressions: Iterable[Expr], limits: Sequence[Expr], name: str = ""
    ) -> Iterator[Point]:
        """The point, with numbers for the coordinates and for any symbol that a query added."""
        rng = random.Random(0)
        symbols = set().union(*(self.scope.expanded(e).free_symbols for e in expressions))
        open_symbols = sorted(symbols - set(point.values), key=str)
        if not open_symbols:
            yield point
            return
        route = self.route(point)
        for place in getattr(route, f"{name}_places", route.places)(rng):
            for _ in range(_ATTEMPTS):
                placed = point.moved({**{s: share(rng) for s in open_symbols}, **place})
                if placed.allows(limits):
                    yield placed
                    break

    def query(self, result: Reply) -> Iterator[Finding]:
        """A result is what its query says, in the quantities that it names."""
        query = Query(self.solution)
        query.callers = dict(result.callers)
        marked = parse(result.quantity, query)
        expected = query.expanded(marked)
        if self.solution.unknown in marked.free_symbols:
            size = self.scope.expanded(self.solution.sizing.answer.expr)
            expected = expected.xreplace({self.solution.unknown: size})
        returned = result.plain
        if returned == expected:
            return
        limits = [limit for limit, _ in result.answer.limits]
        for start in islice(self.points.meeting(limits), 1):
            for point in self._placed(start, [returned, expected], limits):
                parts = (abs(point(query.expanded(term))) for term in marked.as_ordered_terms())
                what = f"{result.quantity}: it follows from its parts"
                yield agree(what, point(returned), point(expected), scale=1e-4 * sum(parts))


def default_results(solution: Analysis) -> list[Reply]:
    """The problem's own results, where it has any, and all that have been asked for since."""
    try:
        own = replies(solution)
    except SymmechError:
        own = []
    return [*own, *(r for r in solution.kept(Replies).values() if not any(r is o for o in own))]


def _written(key: tuple[Any, ...]) -> str:
    name, *arguments = key
    shown = ", ".join(text(a) if isinstance(a, Expr) else str(a) for a in arguments)
    return f"{name}({shown})" if arguments else str(name)
