"""Johnson's parabola: it starts at the yield strength, and touches Euler's curve."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Dummy, Expr, Symbol, sqrt

from symmech.core.scope import Scope
from symmech.core.steps import Step, equation, say, step
from symmech.notation.display import label
from symmech.stability.letters import Letters

_S, _DROP = Dummy("s", positive=True), Dummy("b", positive=True)


@dataclass(frozen=True)
class Parabola:
    """P / A = strength - drop s^2 in the slenderness s, where Euler has euler / s^2."""

    strength: Expr
    euler: Expr
    drop: Expr
    transition: Expr  # the slenderness at which the two touch


def tangent_parabola(strength: Expr, euler: Expr, scope: Scope) -> Parabola:
    gap = scope.field(strength - _DROP * _S**2 - euler / _S**2)
    constant, linear = gap.diff(_S).coefficients(_DROP)
    drop = -constant / linear  # equal slopes
    constant, _, quadratic = gap.at(_DROP, drop).coefficients(_S)
    square = -constant / quadratic  # and equal values
    touch = sqrt(scope.tidy(square), evaluate=False)
    return Parabola(strength, euler, drop.expr.subs(_S**2, square.expr), touch)


def tangency_steps(parabola: Parabola, letters: Letters, touch: Symbol, b: Symbol) -> list[Step]:
    """`parabola` is written in the letters."""
    s, tidy = letters.scope.symbols.unused("s"), letters.scope.tidy
    curves = {"sigma_E": tidy(parabola.euler / s**2), "sigma_J": parabola.strength - b * s**2}
    known = dict(letters.meanings)
    known |= {b: parabola.drop.xreplace(known), touch: parabola.transition.xreplace(known)}
    known |= {label(name, s): curve.xreplace(known) for name, curve in curves.items()}
    euler, johnson = (curve.xreplace({s: touch}) for curve in curves.values())
    reason = say(
        "Euler's stress grows without limit as the slenderness {} falls, so a shorter column "
        "follows a parabola that starts at the yield strength.",
        s,
    )
    laws = [equation(label(name, s), curve) for name, curve in curves.items()]
    touching = [
        equation(johnson, euler, note="equal values"),
        equation(johnson.diff(touch), tidy(euler.diff(touch)), note="equal slopes"),
        equation(touch, parabola.transition),
        equation(b, tidy(parabola.drop)),
    ]
    why = say("The parabola touches Euler's curve at {}, which settles {} too.", touch, b)
    return [
        step("Johnson's parabola", reason, [*laws, *letters.definitions], meanings=known),
        step("Tangency", why, touching, meanings=known),
    ]
