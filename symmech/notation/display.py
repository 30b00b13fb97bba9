"""What an equation can show besides plain expressions, and the style it is shown in."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from sympy import Add, Expr, Function, Mul

from symmech.notation.units import Unit


@dataclass(frozen=True)
class Measure:
    """A number in a unit. It is shown as a decimal."""

    number: Expr
    unit: Unit = field(default_factory=Unit)


@dataclass(frozen=True)
class Substituted:
    """An expression with values in place of its symbols, each in its own brackets."""

    expr: Expr
    values: Mapping[Expr, Measure]


class JustAfter(Function):
    """A position approached from the right, as in V(l+)."""


class WrittenSum(Add):
    """A sum whose terms are printed in the order given. Any operation makes it an ordinary one."""

    func = Add

    def __new__(cls, *terms: Expr) -> Any:
        return cls._from_args(terms, True)


class WrittenProduct(Mul):
    """The same for a product."""

    func = Mul

    def __new__(cls, *factors: Expr) -> Any:
        return cls._from_args(factors, True)


Shown = Expr | Measure | Substituted


@dataclass(frozen=True)
class Style:
    loads: frozenset[str] = frozenset()  # these names come first in a product
    decimals: bool = False  # show fractions as decimals, because the problem is in numbers
    digits: int = 6
    trailing: frozenset[Expr] = frozenset()  # constants of integration, which end a sum
    positions: tuple[Expr, ...] = ()  # left to right, for the order of Macaulay brackets


def label(name: str, *arguments: Expr | int) -> Expr:
    """A named function for the left of an equation: label("y", l) shows as y(l)."""
    return _function(name)(*arguments)


@cache
def _function(name: str) -> Any:
    return Function(name)
