"""The conditions that a buckled shape must meet, from the theory of buckling.

With t = (x - start) / l and r = sqrt(EI / EI_span), each span has

    y = A sin(r u t) + B cos(r u t) + C t + D.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache

from sympy import Expr, S, cos, sin, sqrt

from symmech.members.fundamental import FAMILIES
from symmech.members.homogeneous import (
    DISTANCE,
    RATE,
    Condition,
    End,
    Joint,
    Number,
    conditions_at,
    evaluated,
    general_solution,
)
from symmech.members.theories.bending import ACROSS, EI, TURNING, M, V
from symmech.members.theories.buckling import BUCKLING, P
from symmech.members.theory import Variable
from symmech.stability.layout import Layout, Span


def wave_number(span: Span) -> Expr:
    return sqrt(1 / span.stiffness)


@cache
def _solution() -> dict[Variable, list[Expr]]:
    """With the efforts over P, which is EI times the square of the rate."""
    found = general_solution(BUCKLING, FAMILIES[2, 1])
    for effort in (V, M):
        found[effort] = [(f / P).xreplace({P: EI * RATE**2}).expand() for f in found[effort]]
    return found


def conditions(
    layout: Layout,
    u: Number,
    number: Callable[[Expr], Number],
    waves: Callable[[Span], tuple[Number, Number]],
) -> list[Condition]:
    """Left to right. `waves` gives the sine and cosine of r u t at a span's far end."""

    def end(index: int, far: bool) -> End:
        span = layout.spans[index]
        sine, cosine = waves(span) if far else (number(S.Zero), number(S.One))
        values = {sin(RATE * DISTANCE): sine, cos(RATE * DISTANCE): cosine}
        values |= {
            RATE: u * number(wave_number(span)),
            DISTANCE: number(span.length if far else S.Zero),
        }
        return {
            state: {4 * index + k: evaluated(f, values, number) for k, f in enumerate(shares) if f}
            for state, shares in _solution().items()
        }

    found: list[Condition] = []
    for k, node in enumerate(layout.nodes):
        ends = {
            span: end(span, far=span < k) for span in (k - 1, k) if 0 <= span < len(layout.spans)
        }
        joints = [Joint(ACROSS, node.lateral), Joint(TURNING, node.turning, node.hinge)]
        found += conditions_at(k, BUCKLING, joints, ends, number, u * u)
    return [replace(c, row={k: value for k, value in c.row.items() if value}) for c in found]
