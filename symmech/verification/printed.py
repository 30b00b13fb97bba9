"""Tests what a derivation prints: equations, those inside sentences, joined chains and tables.

A label (y(x), R_1) gets its meaning from the step, then from `Solution._meanings`: keyed by the
label itself, or by a function's name with a callable for its arguments, which gives its
primed forms a meaning too. The first line that has a label as its subject defines it, and is no
check. The label then keeps that value: to the end if the working is shared, and else until the
result that the working leads to.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import pairwise
from typing import Any

from sympy import Add, Derivative, Expr, Float, S, Symbol
from sympy.core.function import AppliedUndef

from symmech.algebra.precision import mp
from symmech.core.outline import outline
from symmech.core.reply import find
from symmech.core.steps import Detail, Equation, Role, Step, Table, equation
from symmech.core.worked import WorkedSolution
from symmech.notation.display import Measure, Shown, Substituted
from symmech.notation.text import text
from symmech.numeric import precise
from symmech.verification.dimensional import alike, keeps_dimensions
from symmech.verification.findings import Finding, Status, check, quoted_law, unchecked
from symmech.verification.points import Point, Points, share

Meanings = Mapping[Any, Any]


def printed_findings(derivation: WorkedSolution) -> Iterator[Finding]:
    proofreader = _Proofreader(derivation)
    for step in derivation.steps:
        yield from proofreader.step(step)
    seen = [line for step in derivation.steps for line in step.equations]
    for detail in (Detail.MAIN, Detail.FULL):
        for part in outline(derivation, detail):
            for line in part.step.equations:
                if line not in seen:
                    seen.append(line)
                    yield proofreader.joined(line, part.step)


class _Proofreader:
    def __init__(self, derivation: WorkedSolution) -> None:
        solution = derivation.solution
        results = [find(solution, query) for query in derivation.queries]
        self.scope = scope = solution.scope
        solved = next((r.analysis for r in results if r.analysis is not solution), solution)
        self.route = cache(lambda: solved.route(Point(solved.scope, self.values)))
        self.span, self.rng = solution.span(), random.Random(0)
        # Numbers at which every result holds, if there are any.
        points = Points(solution.problem, solution.values)
        limits = [limit for result in results for limit, _ in result.answer.limits]
        self.values = {**next(points.meeting(limits), points.first).values, **solution.values}
        self.meanings: dict[Any, Any] = {**solution.meanings(), **scope.let}
        self.dimensional = all(keeps_dimensions(result.analysis) for result in results)
        #: A limiting case need not follow the general working, as when a load comes to an end.
        self.limiting = {
            r.answer.label for r in results if r.analysis is not solution and solution.on_edge
        }
        #: The value that each label was last shown to have, by label and stretch.
        self.shown: dict[tuple[Shown, Any], Expr] = {}
        self.shared: set[tuple[Shown, Any]] = set()
        self.settled: set[tuple[Shown, Any]] = set()

    def step(self, step: Step) -> Iterator[Finding]:
        sentences = [step.reason, *(line.note for line in step.equations)]
        if step.table:
            sentences += [cell for row in step.table.rows for cell in row]
        inline = [part for words in sentences for part in words if isinstance(part, Equation)]
        for line in (*step.equations, *inline):
            yield from (finding.about(step.title) for finding in self._line(line, step))
        if step.table:
            yield from (finding.about(step.title) for finding in self._table(step.table, step))
        if step.detail is Detail.ANSWER:
            self.settled.clear()

    def joined(self, line: Equation, step: Step) -> Finding:
        """A chain that the page makes of several lines. Each of them has tested its label."""
        rest = equation(*line.sides[1:], where=line.where)
        holds = self._holds(rest, {**self.meanings, **step.meanings})
        return check(f"{step.title}, as one chain: {_written(line)}", holds)

    def _line(self, line: Equation, step: Step) -> Iterator[Finding]:
        what, subject = _written(line), line.sides[0]
        is_place = subject in self.scope.symbols.coordinates.values()
        if line.role is Role.SUPPOSED or is_place or len(line.sides) < 2:
            return
        settled = {key[0]: self.shown[key] for key in self.settled if key[1] is None}
        meanings = {**settled, **self.meanings, **step.meanings}
        defines = False
        if isinstance(subject, (Symbol, AppliedUndef)) and line.relations[0] == "=":
            key = subject, line.where
            is_new = not self._has_meaning(subject, meanings)
            if is_new:
                meanings[subject] = self._resolved(line.sides[1], meanings)
                self.meanings[subject] = meanings[subject]
            value = self._resolved(subject, meanings)
            earlier = self._earlier(key, step)
            if earlier is not None and not self._agree([earlier, value], ["="], line, meanings):
                yield check(f"{text(subject)} keeps the value that it had", False)
            defines = earlier is None and (subject in meanings or subject in self.values)
            self.shown[key] = value
            (self.shared if step.shared else self.settled).add(key)
        holds = self._holds(line, meanings)
        if line.role is Role.QUOTED:
            yield quoted_law(what)
        elif defines:
            yield Finding(what, Status.DEFINITION)
        if not holds or len(line.sides) > 2 or not (defines or line.role is Role.QUOTED):
            yield check(what, holds)

    def _earlier(self, key: tuple[Any, Any], step: Step) -> Expr | None:
        """The value that a label must keep, if it has one."""
        subject = key[0]
        if subject in self.limiting and step.detail is Detail.ANSWER:
            return None
        if key in self.shared or key in self.settled:
            return self.shown[key]
        if isinstance(subject, AppliedUndef) and subject.name in self.meanings:
            is_own = subject in step.meanings and step.detail is not Detail.ANSWER
            return None if is_own else self._resolved(subject, self.meanings)
        return None

    def _table(self, table: Table, step: Step) -> Iterator[Finding]:
        if table.quoted:
            yield quoted_law("its table")
            return
        meanings = {**self.meanings, **step.meanings}
        for row, cells in enumerate(table.rows):
            for column, cell in enumerate(cells):
                shown = [part for part in cell if isinstance(part, (Expr, Measure, Substituted))]
                subjects = table.subjects.get((row, column))
                where = f"row {row + 1}, column {column + 1} of its table"
                if subjects is not None:
                    lines = (equation(*pair) for pair in zip(subjects, shown, strict=False))
                    holds = all(self._holds(line, meanings) for line in lines)
                    yield check(where, holds and len(subjects) == len(shown))
                elif shown and column:
                    yield unchecked(where)

    def _has_meaning(self, label: Expr, meanings: Meanings) -> bool:
        if isinstance(label, AppliedUndef):
            return label in meanings or label.name in meanings or label.name.rstrip("'") in meanings
        return label in meanings or label in self.values

    def _resolved(self, side: Shown, meanings: Meanings) -> Expr:
        if isinstance(side, Measure):
            return self.scope.number(side) * (1 if side.number.is_Rational else Float(1, 12))
        if isinstance(side, Substituted):
            numbers = {symbol: self.scope.number(given) for symbol, given in side.values.items()}
            valued = side.expr.xreplace(numbers)
            if valued.has(S.NaN):
                return Float(precise.evaluate(side.expr, numbers, 20), 20)
            return self._resolved(valued, meanings)

        def visit(node: Any) -> Any:
            if node in meanings:
                named = [arg for arg in node.args if arg.is_Symbol and arg in meanings]
                return self.scope.expanded(meanings[node]).xreplace({a: visit(a) for a in named})
            parts = [visit(arg) for arg in node.args]
            if isinstance(node, AppliedUndef) and node.name in meanings:
                return self.scope.expanded(meanings[node.name](*parts))
            if isinstance(node, AppliedUndef) and node.name.rstrip("'") in meanings and self.span:
                name, x = node.name.rstrip("'"), self.span[1]
                slope = self.scope.expanded(meanings[name](x)).diff(x, node.name.count("'"))
                return slope.xreplace({x: parts[0]})
            if isinstance(node, Derivative):
                return parts[0].diff(*node.variable_count)
            if node.is_Add and any(part.has(Float) for part in parts):
                return Add(*parts, evaluate=False)  # decimals that cancel are judged by their size
            return node if tuple(parts) == node.args else node.func(*parts)

        # A factor of safety may read 1/0.
        return visit(side).xreplace({S.ComplexInfinity: S.Infinity})

    def _holds(self, line: Equation, meanings: Meanings) -> bool:
        sides = [self._resolved(side, meanings) for side in line.sides]
        if any(side.has(AppliedUndef) for side in sides):
            return False
        if self.dimensional and line.role is not Role.QUOTED and not alike(sides, self.scope):
            return False
        return self._agree(sides, line.relations, line, meanings)

    def _agree(
        self, sides: Sequence[Expr], relations: Sequence[str], line: Equation, meanings: Meanings
    ) -> bool:
        """At a few places on the line's stretch, and with any number for a symbol that has none."""
        stretch = line.where or self.span
        symbols = set().union(*(side.free_symbols for side in sides))
        for _ in range(3 if stretch and stretch[1] in symbols else 1):
            point = dict(self.values)
            if stretch:
                low, coordinate, high = (self._resolved(part, meanings) for part in stretch)
                place = low + (high - low) * share(self.rng)
                point[coordinate] = precise.evaluate(place, self.values, 40)
            elif len(symbols.intersection(self.scope.symbols.coordinates.values())) > 1:
                # A function of x and y may have no value outside the material.
                point = {**next(iter(self.route().places(self.rng))), **point}
            point |= {s: share(self.rng, 0.3, 0.9) for s in sorted(symbols - set(point), key=str)}
            pairs = zip(pairwise(sides), relations, strict=True)
            if not all(_related(left, relation, right, point) for (left, right), relation in pairs):
                return False
        return True


def _written(line: Equation) -> str:
    first, *rest = (text(side)[:60] for side in line.sides)
    return " ".join([first, *(f"{r} {side}" for r, side in zip(line.relations, rest, strict=True))])


def _related(left: Expr, relation: str, right: Expr, point: Mapping[Expr, Any]) -> bool:
    if left == right:
        return relation != "!="
    terms = [
        [precise.evaluate(term, point, 20) for term in Add.make_args(side)]
        for side in (left, right)
    ]
    rounded = left.has(Float) or right.has(Float)
    with mp.workdps(25):
        a, b = map(mp.fsum, terms)
        if mp.isinf(a) or mp.isinf(b):
            return bool(a == b or ((a < b) == (relation[0] == "<") and relation != "="))
        tolerance = 1e-2 if relation == "~" else 1e-6 if rounded else 1e-14
        close = abs(a - b) <= tolerance * mp.fsum(terms[0] + terms[1], absolute=True)
        if rounded and not a * b and abs(a + b) < 1e-30:  # at a root found numerically
            close = True
    return bool({"<": a < b or close, ">": a > b or close, "!": not close}.get(relation[0], close))
