"""The answers of a sizing: the limiting value, each requirement's own, and the next stock size."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property, partial

from sympy import Expr, Float, Integer, Max, Min, S

from symmech.core import inputs
from symmech.core.analysis import Analysis
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.reply import general
from symmech.core.tables import listed
from symmech.errors import InputError, NoClosedFormError, located, quoted, suggest
from symmech.notation import dimensions as dim
from symmech.sizing import remarks
from symmech.sizing.bounds import Bound
from symmech.sizing.conditions import Limit, simplified
from symmech.sizing.design import Design, in_requirement
from symmech.sizing.requirements import introduce_symbols
from symmech.sizing.steps import sizing_steps, stock_step


class Sizing(Design):
    @cached_property
    def answer(self) -> Answer:
        remarks.refuse_if_unanswerable(self)
        pick = Max if self.side == 1 else Min
        name = self.unknown
        if name.name in self.scope.measures:  # the working has given the symbol itself a value
            name = self.scope.symbols.unused(f"{name}_{'min' if self.side == 1 else 'max'}")
        found = self._answer(self.size, name, "Size", [*self.contenders.values()], self.limits)
        return replace(
            found,
            summary=pick(*map(self.label, self.contenders), evaluate=False),
            notes=remarks.notes(self, list(self.constraints), self.size),
        )

    def _answer(
        self, expr: Expr, name: Expr, title: str, used: list[Bound], limits: tuple[Limit, ...]
    ) -> Answer:
        numeric = any(bound.numeric for bound in used)
        steps, reason = partial(sizing_steps, self), "This is the limiting value."
        return Answer(expr, name, title, steps, limits, numeric, self.dimension, reason=reason)

    def required(self, number: int) -> Answer:
        end = None
        if number in self.constraints:
            remarks.refuse_if_never_met(self, number)
            end = self.end(number, self.side) or self.end(number, -self.side)
        if end is None:
            raise InputError(
                f"requirement {number} sets no limit on {self.unknown}; there are "
                f"{len(self.texts)}. Ask for another."
            )
        size, requirement = self.scope.expanded(end.expr), self.constraints[number].requirement
        limits = self.provisos(number, end, size)
        if requirement is None or requirement.parts:  # "a <= 20 m" needs no beam to be that long
            limits += self.assumed(size)
        title = "Size for one requirement"
        found = self._answer(
            end.expr, self.label(number), title, [end], simplified(limits, self.scope)
        )
        return replace(found, notes=remarks.notes(self, [number], size))

    def _stock_values(self) -> Iterator[Expr]:
        for number, raw in enumerate(listed(self.solution.problem.size.stock, "size.stock"), 1):
            with located(f"size.stock[{number}]"):
                given = inputs.measure(raw)
                if self.scope.has_units and self.dimension not in (None, given.unit.dimension):
                    raise InputError(
                        f"{quoted(raw)} must be {self.dimension}. Give it a unit that fits."
                    )
            yield self.scope.number(given)

    def _stock_limits(self, size: Expr) -> tuple[Limit, ...] | None:
        """What symbols with no value must satisfy for this size to do; None if it cannot."""
        limits = [*self.limits, *self.assumed(size)]
        for number, constraint in self.constraints.items():
            limits += self.provisos(number, None, size)
            if constraint.margin and constraint.symbols:
                room = constraint.margin.expr.xreplace({self.unknown: size})
                words = f"the stock size breaks requirement {number}"
                limits.append((-abs(room) if constraint.equal else room, words))
            elif not constraint.is_met(self.points[0], self.number(size)):
                return None
        found = simplified(limits, self.scope)
        return found if all(limit.free_symbols for limit, _ in found) else None

    def stock_size(self) -> Answer:
        stock = list(self._stock_values())
        if not stock:
            raise InputError(
                '[size] lists no stock. Add a line such as  stock = ["40 mm", "45 mm"].'
            )
        if self.scope.expanded(self.answer.expr).free_symbols or self.symbols & set(self.values):
            raise NoClosedFormError("a stock size needs numbers. Give every symbol a value.")
        limit = self.number(self.size)
        for size in sorted(stock, key=lambda size: self.side * self.number(size)):
            safe = size > 0 and self.side * (self.number(size) / limit - 1) >= -1e-13
            if safe and (limits := self._stock_limits(size)) is not None:
                return Answer(
                    size,
                    self.scope.symbols.unused(f"{self.unknown}_stock"),
                    "Stock size",
                    lambda: [stock_step(self)],
                    limits,
                    dimension=self.dimension,
                    notes=remarks.notes(self, list(self.constraints), size),
                )
        raise InputError(
            f"no stock size meets every requirement: the limit on {self.unknown} is "
            f"{self.scope.show(S(limit), self.dimension)}. "
            + " ".join([*self.answer.notes, "Extend the list."])
        )


@quantity(None, Argument.INDEX)
def required(solution: Analysis, n: int) -> Answer:
    """The limit that requirement n alone sets on the unknown."""
    return solution.kept(Sizing).required(n)


@quantity(None)
def stock_size(solution: Analysis) -> Answer:
    """The stock size nearest the limit that meets every requirement."""
    return solution.kept(Sizing).stock_size()


@quantity(dim.NUMBER)
def governing_requirement(solution: Analysis) -> Answer:
    """The number of the requirement that sets the limit, counting from 1."""
    sizing = solution.kept(Sizing)
    limits = sizing.answer.limits
    if sizing.governing is None or (len(sizing.contenders) > 1 and sizing.values):
        raise NoClosedFormError(
            "which requirement governs depends on the values. Give every symbol one."
        )
    name = solution.scope.symbols.unused("governing")
    return Answer(Integer(sizing.governing), name, limits=limits)


QUANTITIES = {found.name: found for found in (required, stock_size, governing_requirement)}


def prepare(analysis: Analysis) -> None:
    """Lets the requirements bring in symbols of their own, and checks the unknown."""
    size, symbols = analysis.problem.size, analysis.scope.symbols.by_name
    for number, raw in enumerate(listed(size.require, "size.require"), 1):
        with in_requirement(number):
            introduce_symbols(analysis, raw)
    if (name := inputs.name_of(size.unknown)) not in symbols:
        raise InputError(
            f"size.unknown: the problem has no symbol {name}. {suggest(name, symbols)}"
        )


def found_size(analysis: Analysis) -> dict[Expr, Expr]:
    """The unknown with its number, unless it was given one or has none."""
    unknown, scope = analysis.unknown, analysis.scope
    if unknown is None or unknown in scope.values or unknown.name in scope.variant.numbers:
        return {}
    try:
        number = general(analysis, unknown.name).number(30)
    except NoClosedFormError:
        return {}
    return {} if number is None else {unknown: Float(number, 30)}
