"""A calculation as a designer writes it: each quantity named, and defined by the earlier ones.

A line's value comes from the very formula that is shown, so the two cannot part.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping
from copy import copy
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from sympy import Abs, Expr, Float, Max, Min, S, Symbol, pi

from symmech.algebra.build import renamed
from symmech.algebra.computed import Computed
from symmech.algebra.precision import mp
from symmech.algebra.tidy import gathered
from symmech.core import narration
from symmech.core.analysis import Analysis
from symmech.core.problem import Problem
from symmech.core.quantity import Answer
from symmech.core.scope import Scope
from symmech.core.steps import Equation, Role, Sentence, Step, equation, step
from symmech.errors import InputError, quoted, suggest
from symmech.notation.dimensions import NUMBER, Dimension
from symmech.notation.display import Shown, Style
from symmech.numeric import precise

if TYPE_CHECKING:
    from symmech.drawing import Sample

#: Stands for pi in a shown formula, so that 32 / pi is not multiplied out among decimals.
PI = Symbol("pi", positive=True)
_LONGEST = 14  # operations in a closed form that is worth showing beside its formula


@dataclass(frozen=True)
class Line:
    label: Expr
    formula: Expr  # in the labels of earlier lines
    value: Expr  # in the problem's symbols
    dimension: Dimension | None
    role: Role = Role.CLAIMED

    @property
    def term(self) -> Expr:
        """What later formulas hold: the label, unless the value is a plain 0 or 1."""
        return self.value if self.value in (0, 1) else self.label


class Worksheet:
    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.meanings: dict[Any, Any] = {PI: pi}
        self._declared: set[Line] = set()
        self.lines: dict[tuple[str, Expr], Line] = {}

    def line(
        self, names: str, formula: Expr, dimension: Dimension | None, role: Role = Role.CLAIMED
    ) -> Line:
        """Labelled by the first free one of the names. A lone symbol stays its own label."""
        if (names, formula) not in self.lines:
            value, shown = self.value(formula), gathered(formula, self.scope.known)
            own = [name for name, meaning in self.scope.let.items() if meaning == formula]
            if shown.is_Symbol or (own and formula.free_symbols):
                label = shown = shown if shown.is_Symbol else own[0]
            else:
                label = self.label(names)
                self.meanings[label] = value
            self.lines[names, formula] = Line(label, shown, value, dimension, role)
        return self.lines[names, formula]

    def label(self, names: str) -> Symbol:
        options = names.split()
        while (found := self.scope.symbols.unused(*options)) in self.meanings:
            options = [name for name in options if name != found.name] or [f"{found.name}'"]
        return found

    def value(self, formula: Expr) -> Expr:
        """With every label written out."""
        return gathered(self.scope.expanded(formula).xreplace(self.meanings), self.scope.known)

    def sign(self, formula: Expr) -> int | None:
        return self.scope.known.sign(self.value(formula))

    def magnitude(self, formula: Expr) -> Expr:
        sign = self.sign(formula)
        return Abs(formula, evaluate=False) if sign is None else sign * formula

    def positive_part(self, formula: Expr) -> Expr:
        """The formula where it is positive, and else zero."""
        sign = self.sign(formula)
        return Max(0, formula, evaluate=False) if sign is None else formula * int(sign > 0)

    def least(self, factors: Iterable[Expr]) -> Expr:
        """Of factors of safety. Any of them may be infinite, always or for some values."""
        finite = [factor for factor in factors if self.value(factor) is not S.Infinity]
        if len(finite) < 2:
            return finite[0] if finite else S.Infinity
        if any(self.value(factor).has(Max) for factor in finite):
            return 1 / Max(*(1 / factor for factor in finite), evaluate=False)
        return Min(*finite, evaluate=False)

    def number(self, value: Expr) -> Any:
        """At the problem's values; None if one is missing."""
        if not value.free_symbols <= set(self.scope.values):
            return None
        found = precise.evaluate(value, self.scope.values)
        return found if mp.isfinite(found) else None

    def equations(self, lines: Iterable[Line]) -> list[Equation]:
        """Label, formula, and then the number or a short closed form."""
        scope, found = self.scope, []
        for line in dict.fromkeys(lines):
            if line.label == line.formula or line in self._declared:
                continue
            named = line.formula.has(*self.meanings)
            spelt = (
                renamed(line.formula, {pi: PI})
                if line.formula.free_symbols and scope.style.decimals
                else None
            )
            number, sides = self.number(line.value), [spelt or line.formula]
            exact = line.value.is_number and not (scope.has_units or scope.style.decimals)
            if number is not None and not (exact and line.value.is_Rational):
                sides *= bool(line.formula.free_symbols) or exact
                sides.append(scope.measured(Float(number, 17), line.dimension))
            elif named and line.value.count_ops() <= _LONGEST:
                sides.append(line.value)
            found.append(equation(line.label, *sides, role=line.role))
        return found

    def concluding(self, line: Line) -> list[Equation]:
        """Its formula, and then its answer on a line that the result's own will replace."""
        number, closed = self.number(line.value), self._short(line.value)
        measure = [] if number is None else [self.scope.measured(Float(number, 17), line.dimension)]
        sides = [closed, *measure] if closed.free_symbols or not measure else measure
        needed = line.formula != closed and line.formula.free_symbols
        formula = [equation(line.label, line.formula, role=line.role)] if needed else []
        return [*formula, equation(line.label, *sides)]

    def opening(self, description: Sentence, inputs: Iterable[Line]) -> Step:
        """The problem's statement, with these lines of data. No later step repeats them."""
        given, lines = narration.given(self.scope, description), list(inputs)
        self._declared = set()
        shown = (*given.equations, *self.equations(lines))
        self._declared = set(lines)
        return replace(given, equations=shown, meanings={**given.meanings, **self.meanings})

    def step(
        self, title: str, reason: Sentence | str, parts: Iterable[Line | Equation], **more: Any
    ) -> Step:
        shown = [
            found
            for part in dict.fromkeys(parts)
            for found in (self.equations([part]) if isinstance(part, Line) else [part])
        ]
        meanings = {**self.meanings, **more.pop("meanings", {})}
        return step(title, reason, shown, meanings=meanings, **more)

    def answer(
        self,
        line: Line,
        title: str,
        steps: Callable[[], Iterable[Step]] | None = None,
        limits: Iterable[tuple[Expr, str]] = (),
        **more: Any,
    ) -> Answer:
        more["numeric"] = more.get("numeric") or line.value.has(Computed)
        return Answer(self._short(line.value), line.label, title, steps, tuple(limits), **more)

    def stated(self, value: Expr, dimension: Dimension | None) -> Shown:
        """An input, for a sentence."""
        return self.scope.measured(value, dimension) if value.is_number else self._short(value)

    def _short(self, value: Expr) -> Expr:
        """The tidied fraction, where that is much shorter or uses an abbreviation."""
        size = value.count_ops()
        if value is S.Infinity or size > 60:
            return value
        tidied = self.scope.tidy(value)
        gain = 1 if tidied.has(*self.scope.let) else 0.75
        return tidied if tidied.count_ops() < gain * size else value


class WorksheetAnalysis(Analysis):
    """A solution whose working is a worksheet."""

    result_reason = "Put the earlier lines in."

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._sheet = Worksheet(self.scope)

    def meanings(self) -> Mapping[Any, Any]:
        return self._sheet.meanings

    @property
    def style(self) -> Style:
        """Pure numbers lead a product, as in n K_f sigma_a."""
        scope = self.scope
        names = {line.label for line in self._sheet.lines.values() if line.dimension == NUMBER}
        names |= {s for s in scope.symbols.by_name.values() if scope.dimension(s) == NUMBER}
        return replace(scope.style, loads=frozenset(map(str, {PI, *names})))

    def _drawn_at(self, aims: Mapping[Expr, float]) -> Sample:
        """Numbers for a figure: the given ones, the size that was found, and these aims."""
        from symmech.drawing import representative

        scope = copy(self.scope)
        vars(scope)["values"] = dict(self.values)
        return representative(scope, prefer=aims)

    def _defined(
        self,
        line: Line,
        title: str,
        reason: str,
        before: Callable[[], list[Step]] = list,
        limits: Iterable[tuple[Expr, str]] = (),
    ) -> Answer:
        """An answer with a step of its own, for a formula that no other step shows."""

        def steps() -> list[Step]:
            if line.label == line.formula:
                return before()
            return [
                *before(),
                self._sheet.step(title, reason, self._sheet.concluding(line)),
            ]

        return self._sheet.answer(line, title, steps, limits)


def word_of(raw: object, key: str, choices: Collection[str]) -> str:
    """One of a few words, however it is spaced or capitalised."""
    word = str(raw).strip().lower().replace(" ", "_").replace("-", "_")
    if word not in choices:
        raise InputError(f"{key}: {quoted(raw)} is not known. {suggest(word, choices)}")
    return word
