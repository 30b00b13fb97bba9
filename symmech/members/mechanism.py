"""Says what can move in a member that is not held."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import replace

from symmech.algebra.frac import Frac
from symmech.core.scope import Scope
from symmech.errors import MechanismError
from symmech.members.solved import Solved
from symmech.notation import dimensions as dim


def mechanism(solved: Solved, mode: Mapping[Hashable, Frac], scope: Scope) -> MechanismError:
    """`mode` gives the unknowns of a movement that strains nothing: straight between hinges."""
    model, line = solved.model, solved.model.line
    name = model.theory.pairs[0].movement.name
    loaded = replace(solved, values=dict.fromkeys(mode, scope.field.zero)).solved(name)
    motion = replace(solved, values=mode).solved(name) + -loaded

    def shown(position: Frac) -> str:
        return scope.show(position.expr, dim.LENGTH)

    moves = []
    for start, end, shape in motion.pieces():
        if shape.is_zero():
            continue
        part = f"the part from {shown(start.frac)} to {shown(end.frac)}"
        if start is line.start and end is line.end:
            part = f"the whole {model.theory.noun}"
        offset, *slope = shape.coefficients(line.x)
        how = f"turn about x = {shown(-offset / slope[0])}" if slope else "move up and down"
        moves.append(f"{part} can {how}")
    remedy = "Add a support, or fix one against rotation"
    if model.hinges:
        remedy += ", or remove a hinge"
    what = ", and ".join(moves[:4])
    return MechanismError(f"the {model.theory.noun} is a mechanism: {what}. {remedy}.")


def unbalanced(solved: Solved, scope: Scope) -> MechanismError:
    theory = solved.model.theory
    (pair,) = theory.pairs
    remedy = "Add a fixed support"
    if excess := solved.at(pair.effort.name, solved.model.line.end).get(None):
        total = scope.show(scope.tidy(excess * theory.jump(pair)), pair.effort.dimension)
        remedy += f", or balance its loads, which add up to {total}"
    return MechanismError(
        f"the {theory.noun} is a mechanism: it has no support, so it can "
        f"{'spin' if pair.turns else 'slide'} freely. {remedy}."
    )
