"""A straight member in words, to open its derivation."""

from __future__ import annotations

from sympy import Expr

from symmech.core.scope import Scope
from symmech.core.steps import Sentence, chain, joined, say
from symmech.members.model import MemberModel, PointLoad, Stretch
from symmech.members.theory import Pair
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure
from symmech.notation.operations import X
from symmech.notation.ordering import is_negative

MOST = 8  # parts that are named one by one
_SENSES = {
    "up": "an upward",
    "down": "a downward",
    "ccw": "an anticlockwise",
    "cw": "a clockwise",
    "value": "a",
}


def description(model: MemberModel, scope: Scope) -> Sentence:
    loads = [_point_load(load, scope) for load in model.point_loads[: MOST + 1]]
    loads += [_spread_load(load, model, scope) for load in model.spread_loads[: MOST + 1]]
    count = len(model.point_loads) + len(model.spread_loads)
    uniform = [
        say(f"{name.noun} {{}}", scope.described(stretches[0].value, name.dimension))
        for name, stretches in model.given.items()
        if [(s.start, s.end) for s in stretches] == [(0, model.length)]
    ]
    return say(
        f"A {model.theory.noun} of {{}} has {{}}. It carries {{}}. {model.theory.signs}",
        joined([say("length {}", scope.described(model.length, dim.LENGTH)), *uniform]),
        supports_in_words(model, scope)
        or ("no other support" if model.has_waves else "no support"),
        (joined(loads) or "no load") if count <= MOST else f"{count} loads",
    )


def place(position: Expr, scope: Scope) -> Sentence:
    return say("{}", chain(X, "=", scope.described(position, dim.LENGTH)))


def supports_in_words(model: MemberModel, scope: Scope) -> Sentence:
    supports = {}
    for r in model.restraints:
        rate = (
            () if r.k is None else say(" of rate {}", scope.described(r.k, r.pair.rate_dimension))
        )
        supports[r.key] = say("a {}{} at {}", r.support, rate, place(r.at, scope))
    held = [*supports.values(), *(say("a hinge at {}", place(h.at, scope)) for h in model.hinges)]
    return joined(held) if len(held) <= MOST else say(f"{len(supports)} supports")


def _directed(value: Expr, size: dim.Dimension, pair: Pair, noun: str, scope: Scope) -> Sentence:
    if len(pair.senses) == 2 and (
        is_negative(scope.tidy(value)) or value.could_extract_minus_sign()
    ):
        return say(f"{_SENSES[pair.senses[1]]} {noun} {{}}", scope.described(-value, size))
    return say(f"{_SENSES[pair.senses[0]]} {noun} {{}}", scope.described(value, size))


def _point_load(load: PointLoad, scope: Scope) -> Sentence:
    size = _directed(load.value, load.pair.effort.dimension, load.pair, load.pair.noun, scope)
    if load.drive:
        power, speed = map(scope.described, load.drive, (dim.POWER, dim.SPEED))
        size = say("the torque of {} at a speed of {}, applied", power, speed)
    return say("{} at {}", size, place(load.at, scope))


def _spread_load(load: Stretch, model: MemberModel, scope: Scope) -> Sentence:
    pair, size = model.theory.pairs[0], model.theory.load.dimension
    noun = "torque" if pair.turns else "load"
    extent = say("from {} to {}", place(load.start, scope), place(load.end, scope))
    if load.start == 0 and load.end == model.length:
        extent = say("over its whole length")
    if load.value.has(X) and not load.value.diff(X).has(X):
        ends = [scope.tidy(load.value.xreplace({X: end})) for end in (load.start, load.end)]
        flipped = len(pair.senses) == 2 and all(end == 0 or is_negative(end) for end in ends)
        first, last = (scope.described(-end if flipped else end, size) for end in ends)
        sense = _SENSES[pair.senses[flipped]]
        return say(
            f"{sense} {noun} that changes linearly from {{}} to {{}}, {{}}", first, last, extent
        )
    words = _directed(load.value, size, pair, noun, scope)
    return say(
        "{}{} {}", words, "" if isinstance(words[-1], Measure) else " per unit length", extent
    )
