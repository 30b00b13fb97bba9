"""The usual letters for a column's data, so that the working reads as the textbook's does."""

from __future__ import annotations

from sympy import Expr, Symbol, pi

from symmech.core.scope import Scope
from symmech.core.steps import Equation, equation
from symmech.notation import dimensions as dim

#: Pi in a general formula, where it must not be multiplied out with a problem's numbers.
PI = Symbol("pi", positive=True)


class Letters:
    """For one step: it hands out letters, and keeps the equations that say what they are."""

    def __init__(self, scope: Scope) -> None:
        self.scope = scope
        self.meanings: dict[Expr, Expr] = {PI: pi}
        self.definitions: list[Equation] = []

    def __call__(self, value: Expr, size: dim.Dimension, *names: str) -> Expr:
        """The user's own symbol, if the value is one or came from one."""
        scope, tidied = self.scope, self.scope.tidy(value)
        if tidied.is_Symbol:
            return tidied
        if scope.variant.numbers.get(names[0]) == value:
            own = scope.symbols.fresh(names[0])
            self.meanings[own] = value
            return own
        name = Symbol(scope.symbols.unused(*names).name, positive=True)
        self.meanings[name] = value
        self.definitions.append(equation(name, scope.described(value, size)))
        return name
