"""A network's force and deflection, each in terms of the other where that has a closed form."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count

from sympy import Add, Dummy, Expr, Pow, S, Symbol, sqrt

from symmech.core.scope import Scope
from symmech.sizing.formulas import degree
from symmech.springs.elements import Element, Group, Y
from symmech.springs.structures import Structure

#: The deflection and the force in the laws below. Neither is negative.
STRETCH, LOAD = Dummy("y", positive=True), Dummy("F", positive=True)


@dataclass(frozen=True, eq=False)
class Node:
    """One spring, with its `number`, or a group of `parts`."""

    force: Expr | None  # of STRETCH
    deflection: Expr | None  # of LOAD
    number: int = 0
    parts: tuple[Node, ...] = ()
    series: bool = False

    @property
    def rate(self) -> Expr | None:
        """None unless it is linear."""
        if self.force is None or degree(self.force, STRETCH) != 1:
            return None
        return self.force.xreplace({STRETCH: S.One})

    def walk(self) -> Iterator[Node]:
        """Parts before their group, and springs in the order that they were written."""
        for part in self.parts:
            yield from part.walk()
        yield self

    @property
    def springs(self) -> list[Node]:
        return [node for node in self.walk() if not node.parts]


def assemble(element: Element, scope: Scope) -> Node:
    numbers = count(1)

    def made(item: Element) -> Node:
        if not isinstance(item, Group):
            law = item.rate * Y if isinstance(item, Structure) else item
            force = law.xreplace({Y: STRETCH})
            return Node(force, inverse(force, STRETCH, LOAD, scope), next(numbers))
        parts = tuple(map(made, item.parts))
        shared, added = (LOAD, STRETCH) if item.series else (STRETCH, LOAD)
        terms = [part.deflection if item.series else part.force for part in parts]
        total = None if None in terms else Add(*terms)
        other = None if total is None else inverse(total, shared, added, scope)
        force, deflection = (other, total) if item.series else (total, other)
        return parts[0] if len(parts) == 1 else Node(force, deflection, 0, parts, item.series)

    return made(element)


def inverse(law: Expr, variable: Symbol, value: Expr, scope: Scope) -> Expr | None:
    """Where a power law or a quadratic, rising from zero, first reaches a value."""
    power = degree(law, variable)
    if power is not None and power > 0:
        return Pow(value / scope.field(law.xreplace({variable: S.One})).expr, 1 / power)
    poly = scope.field(law)
    c = poly.coefficients(variable) if poly.is_polynomial_in(variable) else []
    if len(c) != 3 or c[0] or scope.known.sign(c[1]) != 1:
        return None
    linear, square = c[1].expr, c[2].expr
    return (sqrt(linear**2 + 4 * square * value) - linear) / (2 * square)
