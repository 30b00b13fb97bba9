"""A beam in words, to open its derivation."""

from __future__ import annotations

from sympy import Expr

from symmech.beams.model import BeamModel
from symmech.core.scope import Scope
from symmech.core.steps import Sentence, chain, joined, say
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure
from symmech.notation.operations import X
from symmech.notation.ordering import is_negative

_MOST = 8  # parts that are named one by one


def _is_ramp(intensity: Expr) -> bool:
    return bool(intensity.has(X) and not intensity.diff(X).has(X))


def description(model: BeamModel, scope: Scope) -> Sentence:
    def at(position: Expr) -> Sentence:
        return say("at {}", chain(X, "=", scope.described(position, dim.LENGTH)))

    def directed(value: Expr, size: dim.Dimension, senses: tuple[str, str], noun: str) -> Sentence:
        flipped = is_negative(scope.tidy(value)) or value.could_extract_minus_sign()
        return say(
            "{} {} {}", senses[flipped], noun, scope.described(-value if flipped else value, size)
        )

    vertical, turning = ("an upward", "a downward"), ("an anticlockwise", "a clockwise")
    supports = {}
    for r in model.restraints:
        rate = (
            ()
            if r.k is None
            else say(" of rate {}", scope.described(r.k, dim.MOMENT if r.turns else dim.INTENSITY))
        )
        supports[r.key] = say("a {}{} {}", r.support, rate, at(r.at))
    held = [*supports.values(), *(say("a hinge {}", at(hinge)) for hinge in model.hinges)]
    loads = [
        say(
            "{} {}",
            directed(p.value, dim.MOMENT, turning, "couple")
            if p.turns
            else directed(p.value, dim.FORCE, vertical, "force"),
            at(p.at),
        )
        for p in model.point_loads[: _MOST + 1]
    ]
    for s in model.spread_loads[: _MOST + 1]:
        whole = s.start == 0 and s.end == model.length
        extent = (
            say("over its whole length")
            if whole
            else say(
                "from {} to {}",
                *(chain(X, "=", scope.described(e, dim.LENGTH)) for e in (s.start, s.end)),
            )
        )
        ends = (
            [scope.tidy(s.value.xreplace({X: end})) for end in (s.start, s.end)]
            if _is_ramp(s.value)
            else []
        )
        if ends:
            flipped = all(end == 0 or is_negative(end) for end in ends)
            first, last = (scope.described(-end if flipped else end, dim.INTENSITY) for end in ends)
            words = say(
                "{} load that changes linearly from {} to {},", vertical[flipped], first, last
            )
        else:
            words = directed(s.value, dim.INTENSITY, vertical, "load")
            words += say(" per unit length") * (not isinstance(words[-1], Measure))
        loads.append(say("{} {}", words, extent))
    stiffness = (
        say(" and stiffness {}", scope.described(model.rigidity[0].value, dim.RIGIDITY))
        if len(model.rigidity) == 1
        else ()
    )
    count = len(model.point_loads) + len(model.spread_loads)
    return say(
        "A beam of length {}{} has {}. It carries {}. Forces and deflections are positive upward, "
        "couples and slopes anticlockwise, and a sagging moment is positive.",
        scope.described(model.length, dim.LENGTH),
        stiffness,
        joined(held) if len(held) <= _MOST else f"{len(supports)} supports",
        (joined(loads) or "no load") if count <= _MOST else f"{count} loads",
    )
