"""The conditions that a buckled shape must meet.

With t = (x - start) / l and r = sqrt(EI / EI_span), EI y'''' + P y'' = 0 gives on each span

    y = A sin(r u t) + B cos(r u t) + C t + D.

The bending moment is then -P times the first two terms, and the force across the undeflected
axis, EI y''' + P y', is P C / l. The conditions are linear in the constants, and are built here
in whatever arithmetic the caller brings: exact for the determinant, floating for a mode.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, Literal

from sympy import Expr, S, sqrt

from symmech.stability.layout import RIGID, Layout, Node, Span

Number = Any
#: The coefficient of each constant, numbered from 0: four to a span.
Row = dict[int, Number]
Subject = Literal["deflection", "slope", "moment", "force"]


@dataclass(frozen=True)
class Condition:
    """`row` sums to zero. `spans` are those that it speaks of, at their shared `node`."""

    node: int
    subject: Subject
    spans: tuple[int, ...]
    row: Row


def wave_number(span: Span) -> Expr:
    return sqrt(1 / span.stiffness)


def conditions(
    layout: Layout,
    u: Number,
    number: Callable[[Expr], Number],
    waves: Callable[[Span], tuple[Number, Number]],
) -> list[Condition]:
    """Left to right. `waves` gives the sine and cosine of r u t at a span's far end."""
    zero, one = number(S.Zero), number(S.One)

    def state(index: int, far: bool) -> dict[Subject, Row]:
        span, (a, b, c, d) = layout.spans[index], range(4 * index, 4 * index + 4)
        sine, cosine = waves(span) if far else (zero, one)
        rate = u * number(wave_number(span))
        return {
            "deflection": {a: sine, b: cosine, c: number(span.length) if far else zero, d: one},
            "slope": {a: rate * cosine, b: -rate * sine, c: one},
            "moment": {a: sine, b: cosine},
            "force": {c: one},
        }

    def at(k: int, node: Node) -> Iterator[Condition]:
        sides = {i: state(i, far=i < k) for i in (k - 1, k) if 0 <= i < len(layout.spans)}
        both = tuple(sides)

        def jump(subject: Subject, scale: Number = one) -> Row:
            signs = {i: scale if i == k else -scale for i in sides}
            return {j: v * signs[i] for i in sides for j, v in sides[i][subject].items()}

        pairs: tuple[tuple[Subject, Subject, Expr], ...] = (
            ("deflection", "force", node.lateral),
            ("slope", "moment", node.turning),
        )
        for movement, effort, rate in pairs:
            if rate is RIGID or (node.hinge and effort == "moment"):
                zeroed = movement if rate is RIGID else effort
                yield from (Condition(k, zeroed, (i,), sides[i][zeroed]) for i in sides)
                continue
            if len(sides) == 2:
                yield Condition(k, movement, both, jump(movement))
            row = jump(effort, one if rate == 0 else u * u)
            for j, value in sides[both[-1]][movement].items() if rate != 0 else ():
                row[j] = row.get(j, zero) + value * number(rate)
            yield Condition(k, effort, both, row)

    return [
        Condition(c.node, c.subject, c.spans, {j: v for j, v in c.row.items() if v})
        for k, node in enumerate(layout.nodes)
        for c in at(k, node)
    ]
