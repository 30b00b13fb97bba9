"""A column in words, to open its derivation."""

from __future__ import annotations

from sympy import Expr

from symmech.core.scope import Scope
from symmech.core.steps import Sentence, chain, joined, say
from symmech.notation import dimensions as dim
from symmech.notation.operations import X
from symmech.stability.model import ColumnModel

_MOST = 8  # parts that are named one by one


def description(model: ColumnModel, scope: Scope) -> Sentence:
    def at(position: Expr) -> Sentence:
        return say("{}", chain(X, "=", scope.described(position, dim.LENGTH)))

    held = {}
    for r in model.restraints:
        size = dim.MOMENT if r.turns else dim.INTENSITY
        rate = () if r.k is None else say(" of rate {}", scope.described(r.k, size))
        held[r.key] = say("a {}{} at {}", r.support, rate, at(r.at))
    nodes = zip(model.layout.nodes, model.positions, strict=True)
    parts = [*held.values(), *(say("a hinge at {}", at(x)) for node, x in nodes if node.hinge)]
    steps = [
        say("{} up to {}", scope.described(s.value, dim.RIGIDITY), at(s.end))
        for s in model.rigidity
    ]
    stiffness = scope.described(model.reference, dim.RIGIDITY)
    words = say(
        "A column of length {} has {}{}.",
        scope.described(model.length, dim.LENGTH),
        say("bending stiffness {}", stiffness if model.uniform else joined(steps))
        if len(steps) <= _MOST
        else f"{len(steps)} stretches of different stiffness",
        say(", and {}", joined(parts) if len(parts) <= _MOST else f"{len(held)} supports")
        if parts
        else "",
    )
    design = model.design
    if design.shape is not None:
        axis = f"the {design.axis} axis" if design.axis else "the weakest axis"
        words += say(f" It bends about {axis} of its section.")
    if design.strength is not None:
        words += say(" Its yield strength is {}.", scope.described(design.strength, dim.STRESS))
    if design.load is not None:
        offset = design.eccentricity
        words += say(
            " It carries an axial load {}{}.",
            scope.described(design.load, dim.FORCE),
            ""
            if offset is None
            else say(" at eccentricity {}", scope.described(offset, dim.LENGTH)),
        )
    return words
