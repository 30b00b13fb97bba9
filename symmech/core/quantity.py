"""How a topic declares the quantities that its solutions offer."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import Enum
from functools import partial
from typing import Any

from sympy import Expr

from symmech.core.steps import Step
from symmech.notation.dimensions import Dimension


class Argument(Enum):
    """An argument that is not an expression. An expression is declared by its dimension."""

    WORD = "word"  # a node, a direction, a theory: passed as text
    INDEX = "index"  # a whole number from 1


@dataclass(frozen=True)
class Answer:
    """What a quantity's method returns."""

    expr: Expr  # as it should be shown, so already tidied
    label: Expr  # the left side of its equation
    title: str = ""  # the heading of its step
    #: Working that belongs to this answer alone. Equal steps of several answers are shown once.
    steps: Callable[[], Iterable[Step]] | None = field(default=None, compare=False)
    #: What must not be negative for the answer to hold, with the words for when it is.
    limits: tuple[tuple[Expr, str], ...] = ()
    #: Warnings and remarks that go wherever the answer goes, as plain sentences.
    notes: tuple[str, ...] = field(default=(), kw_only=True)
    numeric: bool = False  # found by a numerical method, and so not exact
    dimension: Dimension | None = None  # where it differs from call to call
    #: Stands in the derivation for a formula that its steps have just shown, as max(d_1, d_2).
    summary: Expr | None = None
    #: The same in names that the working has defined. It is shown in place of `expr`.
    named: Expr | None = field(default=None, kw_only=True)
    reason: str = ""  # the sentence of its step, where the kind's usual one would not fit
    unbounded: bool = False  # infinity is a proper value, as for a factor of safety
    #: For what is fixed only up to a factor: (derived, printed) -> derived, at the printed scale.
    rescaled: Callable[[Expr, Expr], Expr] | None = field(default=None, compare=False)


class Quantity:
    """A method of an analysis that users may ask for. Its answers are remembered."""

    def __init__(
        self,
        method: Callable[..., Answer],
        dimension: Dimension | None,
        arguments: tuple[Any, ...],
        attribute: bool = False,
    ) -> None:
        self.method, self.dimension, self.arguments = method, dimension, arguments
        self.name = method.__name__
        self.parameters = list(inspect.signature(method).parameters.values())[1:]
        self.is_attribute = attribute or not self.parameters
        self.__doc__ = method.__doc__

    @property
    def required(self) -> int:
        return sum(p.default is p.empty for p in self.parameters)

    @property
    def usage(self) -> str:
        names = ", ".join(p.name for p in self.parameters)
        return f"{self.name}({names})" if names else self.name

    def __get__(self, analysis: Any, owner: type | None = None) -> Callable[..., Answer]:
        return partial(analysis.answer, self.name) if analysis else self.method


def quantity(
    dimension: Dimension | None, *arguments: Dimension | Argument | None, attribute: bool = False
) -> Callable[[Callable[..., Answer]], Quantity]:
    """Declares a method of an `Analysis` as a quantity, with its dimension and its arguments'.

    In Python an `attribute` takes no arguments, though a query may give it some.
    """
    return lambda method: Quantity(method, dimension, arguments, attribute)
