"""Springs in parallel add their forces, and springs in series their deflections:

    k = k_1 + k_2        1 / k = 1 / k_1 + 1 / k_2

Shigley's Mechanical Engineering Design, 8th ed., chapter 4.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from sympy import Add, Dummy, Expr, Pow, S, Symbol, sqrt

from symmech.core.formula import Formula, Operand
from symmech.core.scope import Scope
from symmech.core.steps import joined, say
from symmech.core.worksheet import Heading, Line, Worksheet
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.sizing.formulas import degree
from symmech.springs.elements import Element, Group, Y, leaves
from symmech.springs.structures import Structure

#: The deflection and the force in the laws below. Neither is negative.
STRETCH, LOAD = Dummy("y", positive=True), Dummy("F", positive=True)
MOST = 12  # springs that are named one by one


def combined(rates: Sequence[Formula], series: bool) -> Formula:
    """The rate of springs in series, or in parallel."""
    zero = Formula(S.Zero)
    return 1 / sum((1 / k for k in rates), zero) if series else sum(rates, zero)


@dataclass(eq=False)
class Node:
    """One spring, with its `number`, or a group of `parts`."""

    line: Line  # its rate if it is linear, and else what the working says of its law
    force: Expr | None  # of STRETCH, where that has a closed form
    deflection: Expr | None  # of LOAD, likewise
    rate: Expr | None = None  # None unless it is linear
    number: int = 0
    parts: tuple[Node, ...] = ()
    series: bool = False

    def walk(self) -> Iterator[Node]:
        """Parts before their group, and springs in the order that they were written."""
        for part in self.parts:
            yield from part.walk()
        yield self

    @property
    def springs(self) -> list[Node]:
        return [node for node in self.walk() if not node.parts]


class Assembly:
    """Writes a network on the worksheet: springs as k_1, k_2, ..., and groups as k_a, k_b, ..."""

    def __init__(self, element: Element, sheet: Worksheet, turning: bool) -> None:
        self.element, self.sheet, self.turning = element, sheet, turning
        self._group_numbers = count(1)
        laws = [s.rate * Y if isinstance(s, Structure) else s for s in leaves(element)]
        reason = "A linear spring is given by its rate, and any other by its law of force."
        if all(degree(law, Y) == 1 for law in laws):
            reason = "A rate is a load divided by the movement that it causes."
        heading = sheet.under("Springs" if len(laws) > 1 else "Spring", reason)
        self._springs = iter([self._spring(heading, n, law) for n, law in enumerate(laws, 1)])
        self.root = self._assembled(element)
        groups = [node for node in self.root.walk() if node.parts]
        for node in (*self.root.springs[4 * MOST :], *groups[: -2 * MOST]):  # too many to show
            node.line.heading, node.line.equations = None, []

    def _spring(self, heading: Heading, number: int, law: Expr) -> Node:
        force, tag = (
            law.xreplace({Y: STRETCH}),
            f"_{number}" if isinstance(self.element, Group) else "",
        )
        node = self._with_law(heading, tag, force, inverse(force, STRETCH, LOAD, self.sheet.scope))
        node.number = number
        return node

    def _assembled(self, element: Element) -> Node:
        if not isinstance(element, Group):
            return next(self._springs)
        parts, number = tuple(map(self._assembled, element.parts)), next(self._group_numbers)
        tag = f"_{chr(96 + number)}" if number <= 26 else f"_g{number}"
        node = self._combined(parts, element.series, "" if element is self.element else tag)
        node.parts, node.series = parts, element.series
        return node

    def _combined(self, parts: tuple[Node, ...], series: bool, tag: str) -> Node:
        if series:
            title, reason = "In series", "carry the same load, and their movements add."
        else:
            title, reason = "In parallel", "move together, and their loads add."
        if all(part.rate is not None for part in parts):
            rate = combined([part.line for part in parts], series)
            return self._linear(self.sheet.under(title, f"These {reason}"), tag, rate)
        numbers = [str(spring.number) for part in parts for spring in part.springs]
        heading = self.sheet.under(title, say("Springs {} {}", joined(numbers[:MOST]), reason))
        terms = [part.deflection if series else part.force for part in parts]
        if None in terms:
            return Node(heading.state(), None, None)
        total, scope = Add(*terms), self.sheet.scope
        if series:
            return self._with_law(heading, tag, inverse(total, LOAD, STRETCH, scope), total)
        return self._with_law(heading, tag, total, inverse(total, STRETCH, LOAD, scope))

    def _linear(self, heading: Heading, tag: str, rate: Operand) -> Node:
        names = f"k{tag} K{tag}" if tag else "k k_e"
        k = heading.define(names, rate, dim.MOMENT if self.turning else dim.INTENSITY)
        return Node(k, k.value * STRETCH, LOAD / k.value, k.value)

    def _with_law(
        self, heading: Heading, tag: str, force: Expr | None, deflection: Expr | None
    ) -> Node:
        if force is None:
            return Node(heading.state(), None, deflection)
        if degree(force, STRETCH) == 1:
            return self._linear(
                heading, tag, self.sheet.scope.tidy(force.xreplace({STRETCH: S.One}))
            )
        name = ("T" if self.turning else "F") + tag
        self.sheet.meanings[name] = lambda y: force.xreplace({STRETCH: y})
        return Node(heading.state(label(name, Y), force.xreplace({STRETCH: Y})), force, deflection)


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
