"""Asking an analysis a query, and its reply: the answer with its value and conditions."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from math import isclose
from typing import Any

from sympy import Expr, Float, Integral, Symbol

from symmech.algebra.computed import Computed
from symmech.algebra.precision import exclusive, lazy, mp
from symmech.core.analysis import Analysis
from symmech.core.conditions import inequality, open_limits
from symmech.core.pieces import Piece, stretches
from symmech.core.quantity import Answer, Quantity
from symmech.core.query import Query
from symmech.core.steps import Equation
from symmech.errors import InputError, SymmechError, located, quoted
from symmech.notation.display import Measure
from symmech.notation.latex import latex
from symmech.notation.text import text
from symmech.notation.units import si_name
from symmech.numeric import precise


@dataclass(frozen=True, repr=False)
class Reply:
    quantity: str
    answer: Answer
    #: The solution that was asked, and the one that answered: with the values in, if need be.
    asked: Analysis = field(compare=False)
    analysis: Analysis = field(compare=False)
    callers: Mapping[str, Symbol] = field(default_factory=dict, compare=False)

    def outward(self, expr: Expr) -> Expr:
        """In the caller's own symbols."""
        return self.analysis.scope.symbols.outward(expr, self.callers)

    @lazy
    def plain(self) -> Expr:
        return self.analysis.scope.expanded(self.answer.expr)

    @lazy
    def latex(self) -> str:
        return latex(self.answer.expr, self.analysis.style)

    @lazy
    def text(self) -> str:
        return text(self.answer.expr, self.analysis.style)

    @property
    def method(self) -> str:
        """ "closed form", "quadrature" (it holds an integral) or "numeric" (found numerically)."""
        if self.answer.numeric or self.answer.expr.has(Computed):
            return "numeric"
        return "quadrature" if self.answer.expr.has(Integral) else "closed form"

    @property
    @exclusive
    def conditions(self) -> list[str]:
        """The inequalities that it needs, beyond the problem's own assumptions."""
        style = self.analysis.style
        return [
            f" {found.relations[0]} ".join(text(side, style) for side in found.sides)
            for found in self.inequalities
        ]

    @property
    def notes(self) -> list[str]:
        """Warnings and remarks, as sentences."""
        return list(dict.fromkeys(self.answer.notes))

    @lazy
    def limits(self) -> list[Expr]:
        """What must not be negative. A plain number needs none that the values have settled."""
        limits = list(self.answer.limits)
        if not self.plain.free_symbols:
            valued = set(self.analysis.scope.values)
            limits = [(limit, words) for limit, words in limits if not limit.free_symbols <= valued]
        return open_limits(limits, self.analysis)

    @lazy
    def inequalities(self) -> list[Equation]:
        scope = self.analysis.scope
        return list(dict.fromkeys(inequality(limit, scope) for limit in self.limits))

    @lazy
    def stretches(self) -> tuple[Piece, ...]:
        scope, span = self.analysis.scope, self.analysis.span()
        if span is None:
            raise InputError(
                f"{self.quantity} is not a function along a member, so it has no stretches."
            )
        _, x, length = span
        return tuple(
            Piece(
                low,
                high,
                scope.tidier(scope.known.within(x, scope.field(high), scope.field(low)))(f),
            )
            for low, high, f in stretches(self.plain, x, length, scope.known)
        )

    @property
    def value(self) -> float | None:
        """The number, once every symbol has one; in coherent SI where units were given."""
        number = self.number(17)
        return None if number is None else float(number)

    @property
    @exclusive
    def unit(self) -> str | None:
        """The SI unit of `value`, where units were given."""
        size = self.answer.dimension
        known = size is not None and self.asked.scope.has_units and self.number(17) is not None
        return si_name(size) if size and known else None

    @exclusive
    def number(self, digits: int) -> Any:
        """The value as an mpmath number, or None."""
        numbers = vars(self).setdefault("_numbers", {})
        if digits not in numbers:
            numbers[digits] = self._evaluated(digits)
        return numbers[digits]

    def _evaluated(self, digits: int) -> Any:
        solution, values = self.analysis, self.analysis.scope.values
        if solution.unknown in self.plain.free_symbols:
            values = dict(solution.values)
        is_limiting = self.is_limiting_case(values)
        if not self.plain.free_symbols <= set(values):
            return None
        if is_limiting:
            return find(solution.numbered, self.quantity).number(digits)
        number = precise.evaluate(self.plain, values, digits)
        if mp.isnan(number):
            raise InputError(f"{self.quantity} has no real value at the given values. Check them.")
        return number

    def is_limiting_case(self, values: Mapping[Symbol, Expr]) -> bool:
        """Whether the values only just meet a condition. Raises if they break one.

        Where two positions meet, a formula derived for distinct ones may not hold.
        """
        solution = self.analysis
        on_edge = solution.on_edge
        for limit, words in self.answer.limits:
            if limit.free_symbols <= set(values):
                room = precise.evaluate(limit, values)
                if room < 0:
                    raise InputError(f"{self.quantity}: with the given values, {words}.")
                on_edge |= bool(limit.free_symbols) and not room
        return on_edge and solution.numbered is not solution and not self.callers

    @lazy
    def true_to_values(self) -> Reply:
        """Itself; or the answer for the given values alone, where its formula fails at them."""
        solution, values = self.analysis, self.analysis.scope.values
        with suppress(SymmechError):  # asking for the value reports the error
            if values and self.is_limiting_case(values) and self.value is not None:
                general = precise.evaluate(self.plain, solution.values)
                if not isclose(float(general), self.value, rel_tol=1e-9):
                    return replace(find(solution.numbered, self.quantity), asked=self.asked)
        return self

    @property
    def measure(self) -> Measure | None:
        number = self.number(17)
        return (
            None
            if number is None
            else self.analysis.scope.measured(Float(number, 17), self.answer.dimension)
        )

    @exclusive
    def __str__(self) -> str:
        measure, sides = self.measure, [self.quantity]
        if self.plain.is_Integer and measure is not None and not measure.unit.parts:
            measure = None
        if measure is None or self.plain.free_symbols:
            sides.append(self.text)
        if measure is not None:
            sides.append(text(measure))
        remarks = [f"provided that {condition}" for condition in self.conditions] + self.notes
        return "\n  ".join([" = ".join(sides), *remarks])


class Replies(dict[str, Reply]):
    """Those that an analysis has given, by query."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis

    def __missing__(self, query: str) -> Reply:
        with located(quoted(query)):
            self[query] = reply = asked(self.analysis, query, {})
        return reply


def asked(analysis: Analysis, text: str, callers: Mapping[str, Symbol]) -> Reply:
    answering = analysis
    while True:
        query = Query(answering)
        query.callers = dict(callers)
        try:
            return Reply(text, query.evaluate(text), analysis, answering, callers)
        except SymmechError as error:
            answering = answering.fallback(error)


def general(analysis: Analysis, query: str) -> Reply:
    """The formula, even where the given values are a limiting case in which it fails."""
    return analysis.kept(Replies)[query]


def find(analysis: Analysis, query: str) -> Reply:
    if not isinstance(query, str):
        raise InputError(f'a query is text, such as "deflection(x)", not {quoted(query)}.')
    return general(analysis, query).true_to_values


def replies(analysis: Analysis, queries: Sequence[str] = ()) -> list[Reply]:
    """To these queries; by default to the problem's `find`, or its kind's list."""
    problem = analysis.problem
    if queries := queries or problem.find:
        return [find(analysis, query) for query in queries]
    if analysis.unknown is not None:
        stock = ["stock_size"] if problem.size.stock else []
        return [find(analysis, query) for query in (analysis.unknown.name, *stock)]
    return [*(find(analysis, q) for q in analysis.default_queries()), *analysis.kept(_optional)]


def _optional(analysis: Analysis) -> list[Reply]:
    found = []
    for query in analysis.optional_queries():
        with suppress(SymmechError):
            found.append(find(analysis, query))
    return found


@exclusive
def call(analysis: Analysis, quantity: Quantity, /, *arguments: Any, **named: Any) -> Expr:
    """A quantity, for arguments from Python."""
    later = [p.name for p in quantity.parameters[len(arguments) :]][: len(named)]
    if set(later) != set(named):
        raise InputError(f"{quantity.name} is written {quantity.usage}.")
    answering = analysis
    while True:
        query = Query(answering)
        try:
            answer = query.call(quantity, [*arguments, *(named[name] for name in later)])
            return analysis.scope.symbols.outward(answer.expr, query.callers)
        except SymmechError as error:
            answering = answering.fallback(error)
