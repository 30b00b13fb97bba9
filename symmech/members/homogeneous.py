"""A member with no load, stretch by stretch: the conditions whose determinant gives its modes.

The first movement on each stretch is a sum of the kernel's functions, and the laws give the other
states from it. The conditions are linear in the constants, and are built in whatever arithmetic
the caller brings: exact for the determinant, floating for a mode.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from typing import Any

from sympy import Dummy, Expr, S

from symmech.members.fundamental import Family
from symmech.members.theory import Pair, Theory, Variable

Number = Any
#: The coefficient of each constant, numbered from 0 along the whole member.
Row = dict[int, Number]
End = Mapping[Variable, Row]
RIGID = S.Infinity
RATE, DISTANCE = Dummy("rate"), Dummy("distance")


@dataclass(frozen=True)
class Joint:
    """What one pair meets at a node: a stiffness from 0 to `RIGID`, and perhaps a hinge."""

    pair: Pair
    stiffness: Expr
    hinged: bool = False


@dataclass(frozen=True)
class Condition:
    """`row` sums to zero. `spans` are those that it speaks of, at their shared `node`."""

    node: int
    subject: Variable
    spans: tuple[int, ...]
    row: Row


def general_solution(theory: Theory, family: Family) -> dict[Variable, list[Expr]]:
    """Each state's share of each constant: the waves, then the powers of the distance."""
    waves = [function(RATE * DISTANCE) for function in family.functions]
    powers = [DISTANCE**n for n in range(len(theory.laws) - family.order)]
    states = list(theory.laws)[::-1]
    found = {states[0]: [*waves[::-1], *powers[::-1]]}
    for state, source in pairwise(states):
        law = S(theory.laws[state])
        others = [
            law.xreplace({source: S.Zero, **{s: f[n] for s, f in found.items()}})
            for n in range(len(states))
        ]
        found[source] = [
            (f.diff(DISTANCE) - other) / law.diff(source)
            for f, other in zip(found[state], others, strict=True)
        ]
    return found


def evaluated(
    expr: Expr, values: Mapping[Expr, Number], number: Callable[[Expr], Number]
) -> Number:
    """In the caller's arithmetic."""
    if expr in values:
        return values[expr]
    if expr.is_Pow:
        return evaluated(expr.base, values, number) ** int(expr.exp)
    if expr.is_Add or expr.is_Mul:
        parts = (evaluated(part, values, number) for part in expr.args)
        return reduce(operator.add if expr.is_Add else operator.mul, parts)
    return number(expr)


def conditions_at(
    node: int,
    theory: Theory,
    joints: Sequence[Joint],
    ends: Mapping[int, End],
    number: Callable[[Expr], Number],
    effort_unit: Number,
) -> Iterator[Condition]:
    """`ends` has the states of the spans that meet here, with the efforts in `effort_unit`s."""
    both = tuple(ends)

    def jump(state: Variable, scale: Number = 1) -> Row:
        signs = {span: scale if span == node else -scale for span in ends}
        return {k: v * signs[span] for span in ends for k, v in ends[span][state].items()}

    for joint in joints:
        effort, movement = joint.pair.effort, joint.pair.movement
        if joint.stiffness is RIGID or joint.hinged:
            zeroed = movement if joint.stiffness is RIGID else effort
            yield from (Condition(node, zeroed, (span,), ends[span][zeroed]) for span in ends)
            continue
        if len(ends) == 2:
            yield Condition(node, movement, both, jump(movement))
        if joint.stiffness == 0:
            yield Condition(node, effort, both, jump(effort))
            continue
        row = jump(
            effort, effort_unit * theory.jump(joint.pair)
        )  # the reaction, -k times the movement
        for k, value in ends[both[-1]][movement].items():
            row[k] = value * number(joint.stiffness) + row.get(k, 0)
        yield Condition(node, effort, both, row)
