"""Several requirements together: the limiting value, which governs, and the next stock size."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from sympy import Expr, Integer, Max, Min, S

from symmech.core import inputs
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.sizing import requirements
from symmech.core.sizing.bounds import Bound, bounds, searched
from symmech.core.sizing.requirements import Requirement
from symmech.core.sizing.steps import sizing_steps, stock_step
from symmech.core.tables import listed
from symmech.errors import InputError, NoClosedFormError, SymmechError, located, quoted
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension, infer
from symmech.numeric import precise

if TYPE_CHECKING:
    from symmech.core.solution import Solution


class Sizing:
    def __init__(self, solution: Solution) -> None:
        size, numbers = solution.problem.size, solution._scope.variant.numbers
        name = inputs.name_of(size.unknown)
        if name in numbers:  # a value given to the unknown has no part in sizing it
            solution = solution._variant(numbers={k: v for k, v in numbers.items() if k != name})
        self.solution, self.scope = solution, solution._scope
        self.unknown = self.scope.symbols[name]
        self.side = 1 if size.goal == "min" else -1
        self.texts = listed(size.require, "size.require")
        self.stock = listed(size.stock, "size.stock")
        self.values = {s: v for s, v in self.scope.values.items() if s != self.unknown}

    @cached_property
    def solved(self) -> list[tuple[Requirement | None, list[Bound]]]:
        """Each requirement (None if it has no formula) with the bounds that it sets."""
        found = []
        for number, raw in enumerate(self.texts, 1):
            with located(f"size.require[{number}]"):
                requirement, ends = self._solve(raw)
                if ends is None:
                    raise InputError(
                        f"no value of {self.unknown} meets {quoted(raw)}. Relax the limit, or "
                        "change the design."
                    )
            found.append((requirement, ends))
        return found

    def _solve(self, raw: Any) -> tuple[Requirement | None, list[Bound] | None]:
        try:
            requirement = requirements.read(self.solution, raw)
        except SymmechError as error:
            if not error.values_may_help or self.values:
                raise
            return None, searched(lambda value: self._margin_at(raw, value), self.side == 1)
        return requirement, bounds(requirement, self.unknown, self.scope, self.side == 1)

    def _margin_at(self, raw: Any, value: Expr) -> Any:
        margin = requirements.read(self.solution._at({self.unknown: value}), raw).margin
        if margin.free_symbols:
            names = ", ".join(sorted(map(str, margin.free_symbols)))
            raise NoClosedFormError(f"{self.unknown} has no closed form. Give values to {names}.")
        return precise.evaluate(margin, {})

    def ends(self, side: int) -> dict[int, Bound]:
        """The bounds from one side, by the number of their requirement."""
        return {n: b for n, (_, ends) in enumerate(self.solved, 1) for b in ends if b.side == side}

    def number(self, expr: Expr) -> Any:
        """Its value, or None while a symbol has none."""
        expr = self.scope.expanded(expr)
        return (
            precise.evaluate(expr, self.values, 30)
            if expr.free_symbols <= set(self.values)
            else None
        )

    def _beats(self, first: Expr, second: Expr) -> bool:
        """Whether the first bound is provably the tighter, whatever the values."""
        first, second = self.scope.expanded(first), self.scope.expanded(second)
        order = max((e.exp.q for e in (first, second) if e.is_Pow and e.exp.is_Rational), default=1)
        return self.scope.known.sign(first**order - second**order) in (0, self.side)

    @cached_property
    def contenders(self) -> dict[int, Bound]:
        found: dict[int, Bound] = {}
        for number, bound in self.ends(self.side).items():
            if not any(self._beats(other.expr, bound.expr) for other in found.values()):
                found = {n: b for n, b in found.items() if not self._beats(bound.expr, b.expr)}
                found[number] = bound
        if not found:
            word, other = ("least", "max") if self.side == 1 else ("greatest", "min")
            raise InputError(
                f"size: no requirement limits {self.unknown} from "
                f"{'below' if self.side == 1 else 'above'}, so it has no {word} "
                f'value. Add one that does, or set  goal = "{other}".'
            )
        return found

    @cached_property
    def governing(self) -> int | None:
        """The number of the requirement that sets the answer; None until values settle it."""
        sizes = {n: self.number(bound.expr) for n, bound in self.contenders.items()}
        if len(sizes) > 1 and any(size is None for size in sizes.values()):
            return None
        return max(sizes, key=lambda n: self.side * (sizes[n] or 0))

    @cached_property
    def dimension(self) -> Dimension | None:
        known = dict(self.scope.dimensions)
        for requirement, _ in self.solved:
            if requirement:
                known = requirement.dimensions | known
                for side in (requirement.lower, requirement.upper):
                    if not self.scope.inline_units:
                        with suppress(InputError):
                            infer(side, requirement.dimension, known)
        return known.get(self.unknown)

    @cached_property
    def answer(self) -> Answer:
        scope, chosen = self.scope, list(self.contenders.values())
        pick = Max if self.side == 1 else Min
        expr = (
            pick(*(b.expr for b in chosen), evaluate=False) if len(chosen) > 1 else chosen[0].expr
        )
        plain = scope.expanded(expr)
        words = f"the formula for {self.unknown} does not apply"
        limits = [(need, words) for bound in chosen for need in bound.provided]
        for number, bound in self.ends(-self.side).items():
            clash = f"no value of {self.unknown} meets both requirement {number} and the others"
            limits.append((self.side * (scope.expanded(bound.expr) - plain), clash))
        for requirement, ends in self.solved:
            if requirement and not ends:  # met at the given values, but perhaps not at others
                limits.append(
                    (
                        requirement.margin.xreplace({self.unknown: plain}),
                        "another requirement is not met",
                    )
                )
        for fact in scope.known.facts:
            if self.unknown in fact.expr.free_symbols:
                broken = (
                    f"the limiting {self.unknown} breaks the assumption {scope.show(fact.expr)} > 0"
                )
                limits.append((fact.expr.xreplace({self.unknown: plain}), broken))
        for limit, reason in limits:
            if (self.number(limit) or 0) < 0:
                raise InputError(f"size: {reason}. Relax a limit, or change the design.")
        found = self._answer(expr, self.unknown, "Size", chosen, tuple(limits))
        return replace(found, summary=pick(*map(self.label, self.contenders), evaluate=False))

    def _answer(
        self,
        expr: Expr,
        name: Expr,
        title: str,
        used: list[Bound],
        limits: tuple[tuple[Expr, str], ...] = (),
    ) -> Answer:
        numeric = any(bound.numeric for bound in used)
        steps, reason = partial(sizing_steps, self), "This is the limiting value."
        return Answer(expr, name, title, steps, limits, numeric, self.dimension, reason=reason)

    def label(self, number: int) -> Expr:
        return self.scope.symbols.unused(f"{self.unknown}_{number}", f"{self.unknown}_r{number}")

    def required(self, number: int) -> Answer:
        bound = self.ends(self.side).get(number) or self.ends(-self.side).get(number)
        if bound is None:
            raise InputError(
                f"requirement {number} sets no limit on {self.unknown}; there are "
                f"{len(self.texts)}. Ask for another."
            )
        limits = tuple((need, "the formula does not apply") for need in bound.provided)
        return self._answer(
            bound.expr, self.label(number), "Size for one requirement", [bound], limits
        )

    def _stock_values(self) -> Iterator[Expr]:
        for number, raw in enumerate(self.stock, 1):
            with located(f"size.stock[{number}]"):
                given = inputs.measure(raw)
                if self.scope.has_units and self.dimension not in (None, given.unit.dimension):
                    raise InputError(
                        f"{quoted(raw)} must be {self.dimension}. Give it a unit that fits."
                    )
            yield self.scope.number(given)

    def stock_size(self) -> Answer:
        if not self.stock:
            raise InputError(
                '[size] lists no stock. Add a line such as  stock = ["40 mm", "45 mm"].'
            )
        if self.scope.expanded(self.answer.expr).free_symbols:
            raise NoClosedFormError("a stock size needs numbers. Give every symbol a value.")
        limit = self.number(self.answer.expr)
        far = [self.number(bound.expr) for bound in self.ends(-self.side).values()]
        fitting = [
            size
            for size in self._stock_values()
            if self.side * (self.number(size) / limit - 1) >= -1e-13
            and all(
                end is None or self.side * (end / self.number(size) - 1) >= -1e-13 for end in far
            )
        ]
        if not fitting:
            needed = self.scope.show(S(limit), self.dimension)
            raise InputError(
                f"no stock size meets every requirement: the limit on {self.unknown} is {needed}. "
                "Extend the list."
            )
        chosen = min(fitting, key=lambda size: self.side * self.number(size))
        name = self.scope.symbols.unused(f"{self.unknown}_stock")
        return Answer(
            chosen, name, "Stock size", lambda: [stock_step(self)], dimension=self.dimension
        )


@quantity(None, Argument.INDEX)
def required(solution: Solution, n: int) -> Answer:
    """The limit that requirement n alone sets on the unknown."""
    return solution._sizing.required(n)


@quantity(None)
def stock_size(solution: Solution) -> Answer:
    """The stock size nearest the limit that meets every requirement."""
    return solution._sizing.stock_size()


@quantity(dim.NUMBER)
def governing_requirement(solution: Solution) -> Answer:
    """The number of the requirement that sets the limit, counting from 1."""
    sizing = solution._sizing
    if sizing.governing is None or (len(sizing.contenders) > 1 and sizing.values):
        raise NoClosedFormError(
            "which requirement governs depends on the values. Give every symbol one."
        )
    return Answer(Integer(sizing.governing), solution._scope.symbols.unused("governing"))


QUANTITIES = {found.name: found for found in (required, stock_size, governing_requirement)}
