"""The query language: any expression over a solution's quantities and its problem's symbols."""

from __future__ import annotations

import difflib
import re
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from sympy import Dummy, Expr, Float, S, Symbol, pi

from symmech.algebra.tidy import digits_of, rounded
from symmech.core import inputs
from symmech.core.analysis import Analysis
from symmech.core.quantity import Answer, Argument, Quantity
from symmech.core.steps import Step, equation, step
from symmech.errors import InputError, quoted, suggest
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension, dimension_of
from symmech.notation.parser import Vocabulary, parse
from symmech.notation.units import ORDINARY, Unit


class Query(Vocabulary):
    """Reads text against one solution. Each quantity met becomes a stand-in, kept in `found`."""

    def __init__(self, solution: Analysis) -> None:
        self.solution, self.scope = solution, solution.scope
        self.quantities = solution.quantities()
        self.found: dict[Expr, Answer] = {}
        self.units: list[Unit] = []
        self.introduces = False  # whether an unknown name becomes a new symbol
        #: Symbols that a Python caller passed as arguments, by name.
        self.callers: dict[str, Symbol] = {}

    def is_symbol(self, name: str) -> bool:
        return name in self.scope.symbols or name in self.scope.definitions or name in self.callers

    def symbol(self, name: str) -> Expr:
        if name in self.scope.definitions:
            return self.scope.definitions[name]
        if self.is_symbol(name):
            return self.scope.symbols.fresh(name)
        slip = len(name) > 4 and difflib.get_close_matches(name, self.quantities, cutoff=0.8)
        if self.introduces and not slip:
            return self.scope.symbols[name]
        options = [
            *self.scope.symbols.by_name,
            *self.scope.definitions,
            *self.scope.symbols.coordinates,
        ]
        options += self.quantities if len(name) > 3 else []
        raise InputError(
            f"the problem has no symbol or quantity {quoted(name)}. {suggest(name, options)}"
        )

    def is_unit(self, name: str) -> bool:
        return name in ORDINARY and not self.is_symbol(name)

    def unit(self, unit: Unit) -> Expr:
        if unit.dimension != dim.NUMBER and not self.scope.has_units:
            raise InputError(
                f'it has the unit "{unit}", but the problem has none. Use units everywhere or '
                "nowhere."
            )
        self.units.append(unit)
        return super().unit(unit)

    def callables(self) -> list[str]:
        return [*self.quantities, *super().callables()]

    def is_quantity(self, name: str, called: bool) -> bool:
        if name not in self.quantities:
            return False
        return not self.is_symbol(name) or (called and bool(self.quantities[name].parameters))

    def takes_arguments(self, name: str) -> bool:
        return bool(self.quantities[name].parameters)

    def quantity(self, name: str, arguments: list[str]) -> Expr:
        stand_in = Dummy(name, real=True)
        self.found[stand_in] = self.call(self.quantities[name], arguments)
        return stand_in

    def call(self, quantity: Quantity, arguments: list[Any]) -> Answer:
        if not quantity.required <= len(arguments) <= len(quantity.parameters):
            raise InputError(f"{quantity.name} is written {quantity.usage}.")
        inner = Query(self.solution)
        inner.introduces = quantity.name in self.solution.open_arguments
        read = tuple(map(partial(self.argument, inner), arguments, quantity.arguments))
        answer = self.solution.answer(quantity.name, *read)
        for part in inner.found.values():  # an argument passes on its conditions and its rounding
            answer = replace(
                answer, limits=answer.limits + part.limits, notes=answer.notes + part.notes
            )
            if part.numeric:
                answer = replace(
                    answer, expr=rounded(answer.expr, digits_of(part.expr)), numeric=True
                )
        return answer

    def argument(self, inner: Query, raw: Any, kind: Dimension | Argument | None) -> Any:
        if kind is Argument.WORD:
            return str(raw).strip().strip("\"'")
        given = inputs.text_or_expr(raw)
        if self.scope.has_units and kind == dim.LENGTH and re.fullmatch(r"[\d.]+ ?m", str(raw)):
            given = f"{str(raw)[:-1]} metre"  # even if m is also a symbol, such as a mass
        inner.callers |= self.callers
        if not isinstance(given, str):
            inner.callers |= {symbol.name: symbol for symbol in given.free_symbols}
            self.callers |= inner.callers
        if isinstance(given, str):
            marked = self.scope.parsed.get(given) or parse(given, inner)
        else:
            marked = self.scope.translated(given, inner)
        value = inner.expanded(marked)
        if kind is Argument.INDEX:
            if not (value.is_Integer and value > 0):
                raise InputError(f"{quoted(raw)} must be a whole number, counting from 1.")
            return int(value)
        size = inner.dimension(marked) if self.scope.has_units else None
        if isinstance(kind, Dimension) and size not in (None, kind):
            unit = self.scope.units.preferred(kind)
            # A bare number is safe only where SI and the user's own units agree.
            if size != dim.NUMBER or unit.scale != 1:
                raise InputError(f'{quoted(raw)} must be {kind}. Give it a unit, as "2 {unit}".')
        return value

    def expanded(self, marked: Expr) -> Expr:
        """A parsed expression with its quantities in, in plain symbols and coherent units."""
        expr = self.scope.plain(marked)
        if not self.found:
            return expr
        return expr.xreplace(
            {k: self.scope.expanded(answer.expr) for k, answer in self.found.items()}
        )

    def dimension(self, marked: Expr) -> Dimension | None:
        sizes = {key: answer.dimension for key, answer in self.found.items() if answer.dimension}
        if self.scope.has_units:
            size = dimension_of(marked, self.scope.dimensions | sizes)
        else:
            size = None
            with suppress(InputError):
                size = (
                    dimension_of(marked, self.scope.dimensions | sizes)
                    if marked.free_symbols
                    else None
                )
        # An angle times 180/pi is no longer in radians.
        return replace(size, angle=False) if size and marked.has(pi) else size

    def _tidied(self, expr: Expr) -> Expr:
        if expr.is_Atom or expr.has(Float, S.Infinity, S.NegativeInfinity):
            return self.scope.tidy(expr)
        try:
            return self.solution.shortest(self.scope.field(expr))
        except ZeroDivisionError:
            raise InputError("it divides by zero. Ask for its parts separately.") from None

    def evaluate(self, text: str) -> Answer:
        marked = parse(text, self)
        if marked in self.found:
            return self.found[marked]
        parts = list(self.found.values())
        expr, unknown = self.expanded(marked), self.solution.unknown
        limits = [limit for part in parts for limit in part.limits]
        if unknown in marked.free_symbols:  # named in a query, the unknown is its limiting value
            size = self.solution.sizing.answer
            if marked == unknown:
                return size
            parts.append(size)
            self.found[stand_in := Dummy(positive=True)] = size
            marked = marked.xreplace({unknown: stand_in})
            sized = {unknown: self.scope.expanded(size.expr)}
            expr = self.expanded(marked).xreplace(sized)
            limits = [*((limit.xreplace(sized), words) for limit, words in limits), *size.limits]
        if expr.has(S.NaN, S.ComplexInfinity):
            raise InputError("it divides by zero. Ask for its parts separately.")
        name = text.strip()
        label = (
            Symbol(name, real=True)
            if name in self.scope.definitions
            else self.scope.plain(marked).xreplace({k: a.label for k, a in self.found.items()})
        )
        if marked.is_Symbol:
            label = marked
        return Answer(
            self._tidied(expr) if name not in self.scope.definitions else expr,
            label,
            steps=lambda: [step for part in parts for step in _part_steps(part)],
            limits=tuple(limits),
            notes=tuple(note for part in parts for note in part.notes),
            numeric=any(part.numeric for part in parts),
            dimension=self.dimension(marked),
            unbounded=any(part.unbounded for part in parts),
        )


def _part_steps(answer: Answer) -> list[Step]:
    working = list(answer.steps()) if answer.steps else []
    shown = equation(answer.label, answer.expr)
    return [
        *working,
        step(
            answer.title,
            "The query needs this value.",
            [shown],
            meanings={answer.label: answer.expr},
        ),
    ]
