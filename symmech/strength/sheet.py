"""The labels of a piece of working, what each stands for, and the lines that show them."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from sympy import Expr, Float, S, Symbol

from symmech.algebra.computed import Computed
from symmech.algebra.precision import mp
from symmech.algebra.tidy import cost
from symmech.core.scope import Scope
from symmech.core.steps import Equation, Sentence, Step, equation, step
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension
from symmech.notation.display import Measure
from symmech.numeric import precise

_LONGEST = 90  # a longer closed form is left to the labels that define it


class Sheet:
    def __init__(self, scope: Scope, meanings: dict[Any, Any] | None = None) -> None:
        self.scope, self.meanings = scope, dict(meanings or {})

    def name(self, value: Expr, *names: str) -> Symbol:
        """A label for the value: the first name that is free, or that already means it."""
        scope = self.scope
        for name in names:
            known = name in scope.definitions or name in scope.symbols.by_name
            if known and scope.plain(scope.meaning(name)) == scope.expanded(value):
                label = scope.symbols.fresh(name)
                break
        else:
            label = scope.symbols.unused(*names)
        self.meanings[label] = value
        return label

    def known_as(self, value: Expr, *names: str) -> Symbol:
        """As `name`, but an input that is one symbol keeps it."""
        return (
            self.meanings.setdefault(value, value) if value.is_Symbol else self.name(value, *names)
        )

    def line(
        self,
        label: Symbol,
        *formulas: Expr,
        dimension: Dimension = dim.STRESS,
        note: Sentence | str = (),
    ) -> Equation:
        """label = formulas = closed form = value, as far as each adds something."""
        value = self.meanings[label]
        sides: list[Any] = [label, *formulas]
        measure = self.measure(value, dimension)
        plain_number = measure and (
            measure.unit.parts or self.scope.style.decimals or value.has(Computed)
        )
        if (value.free_symbols or not plain_number) and (
            cost(value) < _LONGEST or not (formulas or measure)
        ):
            sides.append(value)
        if measure and (plain_number or not value.is_Integer):
            sides.append(measure)
        return equation(*(s for k, s in enumerate(sides) if s not in sides[:k]), note=note)

    def measure(self, value: Expr, dimension: Dimension | None) -> Measure | None:
        scope = self.scope
        plain = scope.expanded(value)
        if not plain.free_symbols <= set(scope.values) or plain in (S.Zero, S.Infinity):
            return None
        number = precise.evaluate(plain, scope.values)
        if mp.isnan(number):
            return None
        return scope.measured(Float(number, 17), dimension)

    def step(
        self, title: str, reason: Sentence | str, lines: Iterable[Equation], **more: Any
    ) -> Step:
        shown = [line for line in lines if len(line.sides) > 1]
        return step(title, reason, shown, meanings=self.meanings, **more)


def principal_labels(sheet: Sheet, values: Iterable[Expr], suffix: str = "") -> list[Symbol]:
    """Numbered in Roman where the user's own symbols are called sigma_1 or sigma_2."""
    taken = any(sheet.scope.symbols.unused(f"sigma_{n}").name != f"sigma_{n}" for n in (1, 2, 3))
    numbers = ("I", "II", "III") if taken else ("1", "2", "3")
    return [sheet.name(v, f"sigma_{n}{suffix}") for n, v in zip(numbers, values, strict=True)]
