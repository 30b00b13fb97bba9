"""A shaft or a bar in words, to open its derivation."""

from __future__ import annotations

from sympy import Expr

from symmech.core.scope import Scope
from symmech.core.steps import Sentence, chain, joined, say
from symmech.notation import dimensions as dim
from symmech.notation.operations import X
from symmech.shafts.model import SHAFT, RodModel

_MOST = 8  # parts that are named one by one


def description(model: RodModel, scope: Scope) -> Sentence:
    terms = model.terms

    def place(position: Expr) -> Sentence:
        return say("{}", chain(X, "=", scope.described(position, dim.LENGTH)))

    supports = []
    for support in model.supports:
        kind = say("a fixed support")
        if support.k is not None:
            kind = say("a spring of rate {}", scope.described(support.k, terms.rate_size))
        supports.append(say("{} at {}", kind, place(support.at)))
    loads = []
    for load in model.point_loads:
        size = say(f"a {terms.load} {{}}", scope.described(load.value, terms.load_size))
        if load.drive:
            power, speed = (
                scope.described(load.drive[0], dim.POWER),
                scope.described(load.drive[1], dim.SPEED),
            )
            size = say("the torque of {} at a speed of {}, applied", power, speed)
        loads.append(say("{} at {}", size, place(load.at)))
    for spread in model.spread_loads:
        intensity = scope.described(spread.value, terms.load_size / dim.LENGTH)
        ends = place(spread.start), place(spread.end)
        loads.append(
            say(f"a {terms.load} {{}} per unit length from {{}} to {{}}", intensity, *ends)
        )
    signs = (
        "Torques and twists are positive along {}, by the right-hand rule."
        if terms is SHAFT
        else "Forces and displacements are positive along {}, and tension is positive."
    )
    return say(
        f"A {terms.noun} of length {{}} has {{}}. It carries {{}}. {signs}",
        scope.described(model.length, dim.LENGTH),
        (joined(supports) or "no support")
        if len(supports) <= _MOST
        else f"{len(supports)} supports",
        (joined(loads) or "no load") if len(loads) <= _MOST else f"{len(loads)} loads",
        X,
    )
