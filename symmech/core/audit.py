"""Checks every equation that a derivation shows, by putting the solution into it.

A label (y(x), R_1) gets its meaning from the step, then from `Solution._meanings`: keyed by the
label itself, or by a function's name with a callable for its arguments. An equation that opens
with a label that has no meaning yet defines it for the rest of the derivation.
"""

from __future__ import annotations

import random
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from sympy import Add, Derivative, Expr, Float, Rational, S, Symbol
from sympy.core.function import AppliedUndef

from symmech.algebra.precision import mp
from symmech.core.steps import Equation, Step
from symmech.errors import SymmechError
from symmech.notation.display import Measure, Shown, Substituted
from symmech.notation.text import text
from symmech.numeric import precise

if TYPE_CHECKING:
    from symmech.core.solution import Solution


@dataclass(frozen=True)
class Verification:
    """True when every check holds. `checks` pairs each description with its outcome."""

    checks: tuple[tuple[str, bool], ...]

    @property
    def failures(self) -> list[str]:
        return [what for what, holds in self.checks if not holds]

    def __bool__(self) -> bool:
        return not self.failures

    def __repr__(self) -> str:
        failed = "".join(f"\n  fails: {what}" for what in self.failures)
        count = len(self.checks)
        return f"Verification({count - len(self.failures)} of {count} checks hold){failed}"


def audit(steps: Iterable[Step], solution: Solution) -> Verification:
    auditor = _Auditor(solution)
    return Verification(tuple(check for step in steps for check in auditor.step(step)))


class _Auditor:
    def __init__(self, solution: Solution) -> None:
        self.scope = scope = solution._scope
        self.meanings: dict[Any, Any] = {**solution._meanings(), **scope.let}
        self.span = solution._span()
        self.rng = random.Random(0)
        symbols = [*scope.symbols.by_name.values(), *scope.symbols.coordinates.values()]
        facts = [fact.expr for fact in scope.known.facts]
        if solution.problem.size:
            with suppress(SymmechError):  # a sized formula holds only within its provisos
                facts += [limit for limit, _ in solution._sizing.answer.limits]
        self.point = self._point(symbols, facts, solution._values)

    def _point(
        self, symbols: list[Symbol], facts: list[Expr], values: Mapping[Expr, Expr]
    ) -> dict[Expr, Expr]:
        """The given values, and seeded ones that suit them for the other symbols."""
        scope = self.scope
        facts = [fact.xreplace(values) for fact in facts]
        known = type(scope.known)(scope.field).given(*(f for f in facts if f.free_symbols))
        return {**known.sample(symbols, self.rng), **values}

    def step(self, step: Step) -> Iterator[tuple[str, bool]]:
        for equation in step.equations:
            what = f"{step.title}: {' = '.join(text(side)[:60] for side in equation.sides[:2])}"
            first = equation.sides[0]
            meanings = {**self.meanings, **step.meanings}
            if (
                self._is_new_label(first, meanings)
                and len(equation.sides) > 1
                and equation.relations[0] == "="
            ):
                self.meanings[first] = meanings[first] = self._resolved(equation.sides[1], meanings)
            yield what, self._holds(equation, meanings)

    def _is_new_label(self, side: Shown, meanings: Mapping[Any, Any]) -> bool:
        if isinstance(side, AppliedUndef):
            return side not in meanings and side.name not in meanings
        return isinstance(side, Symbol) and side not in meanings and side not in self.point

    def _resolved(self, side: Shown, meanings: Mapping[Any, Any]) -> Expr:
        if isinstance(side, Measure):
            return self.scope.number(side) * (1 if side.number.is_Rational else Float(1, 12))
        if isinstance(side, Substituted):
            numbers = {symbol: self.scope.number(given) for symbol, given in side.values.items()}
            valued = side.expr.xreplace(numbers)  # a factor of safety may read 1/0
            if valued.has(S.NaN):
                return Float(precise.evaluate(side.expr, numbers, 20), 20)
            return self._resolved(valued.xreplace({S.ComplexInfinity: S.Infinity}), meanings)

        def visit(node: Any) -> Any:
            if node in meanings:
                return self.scope.expanded(meanings[node])
            parts = [visit(arg) for arg in node.args]
            if isinstance(node, AppliedUndef) and node.name in meanings:
                return self.scope.expanded(meanings[node.name](*parts))
            if isinstance(node, Derivative):
                return parts[0].diff(*node.variable_count)
            return node if tuple(parts) == node.args else node.func(*parts)

        return visit(side)

    def _holds(self, equation: Equation, meanings: Mapping[Any, Any]) -> bool:
        sides = [self._resolved(side, meanings) for side in equation.sides]
        if any(side.has(AppliedUndef) for side in sides):
            return False
        stretch = equation.where or self.span
        for _ in range(3 if stretch else 1):
            point = dict(self.point)
            if stretch:
                low, coordinate, high = (self._resolved(part, meanings) for part in stretch)
                share = Rational(self.rng.randrange(1, 1009), 1009)
                point[coordinate] = precise.evaluate(low + (high - low) * share, self.point, 40)
            for symbol in sorted(
                set().union(*(side.free_symbols for side in sides)) - set(point), key=str
            ):
                point[symbol] = Rational(self.rng.randrange(300, 900), 1009)
            pairs = zip(pairwise(sides), equation.relations, strict=True)
            if not all(_related(left, relation, right, point) for (left, right), relation in pairs):
                return False
        return True


def _related(left: Expr, relation: str, right: Expr, point: Mapping[Expr, Any]) -> bool:
    if left == right:
        return relation != "!="
    terms = [
        [precise.evaluate(term, point, 20) for term in Add.make_args(side)]
        for side in (left, right)
    ]
    with mp.workdps(25):
        a, b = map(mp.fsum, terms)
        if mp.isinf(a) or mp.isinf(b):
            return bool(a == b or ((a < b) == (relation[0] == "<") and relation != "="))
        tolerance = (
            1e-2 if relation == "~" else 1e-6 if left.has(Float) or right.has(Float) else 1e-14
        )
        close = abs(a - b) <= tolerance * mp.fsum(terms[0] + terms[1], absolute=True)
        close |= (
            not a * b and (left + right).has(Float) and abs(a + b) < 1e-30
        )  # at a root found numerically
    return bool({"<": a < b or close, ">": a > b or close, "!": not close}.get(relation[0], close))
