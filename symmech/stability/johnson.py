"""Johnson's parabola: it starts at the yield strength, and touches Euler's curve."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, Symbol, sqrt

from symmech.core.scope import Scope
from symmech.core.steps import Step, equation, say, step
from symmech.notation.display import label


@dataclass(frozen=True)
class Parabola:
    """P / A = strength - drop s^2 in the slenderness s, where Euler has euler / s^2."""

    strength: Expr
    euler: Expr
    drop: Expr
    transition: Expr  # the slenderness at which the two touch


def tangent_parabola(strength: Expr, euler: Expr, scope: Scope) -> Parabola:
    field = scope.field
    s, b = (scope.symbols.unused(name) for name in ("s", "b"))
    gap = field(strength - b * s**2 - euler / s**2)
    constant, linear = gap.diff(s).coefficients(b)
    drop = -constant / linear  # equal slopes
    constant, _, quadratic = gap.at(b, drop).coefficients(s)
    square = -constant / quadratic  # and equal values
    drop = drop.at(s, field(sqrt(square.expr)))
    return Parabola(strength, euler, drop.expr, sqrt(scope.tidy(square), evaluate=False))


def tangency_steps(parabola: Parabola, scope: Scope, touch: Symbol) -> list[Step]:
    s, b = (scope.symbols.unused(*names) for names in (("s",), ("b", "beta")))
    tidy, strength = scope.tidy, scope.tidy(parabola.strength)
    curves = {"sigma_E": tidy(parabola.euler / s**2), "sigma_J": strength - b * s**2}
    meanings = {b: parabola.drop, touch: parabola.transition}
    meanings |= {label(name, s): curve.xreplace(meanings) for name, curve in curves.items()}
    euler, johnson = (curve.xreplace({s: touch}) for curve in curves.values())
    return [
        step(
            "Johnson's parabola",
            say(
                "Euler's stress grows without limit as the slenderness {} falls, so a shorter "
                "column follows a parabola that starts at the yield strength.",
                s,
            ),
            [equation(label(name, s), curve) for name, curve in curves.items()],
            meanings=meanings,
        ),
        step(
            "Tangency",
            say("The parabola touches Euler's curve at {}, which settles {} too.", touch, b),
            [
                equation(johnson, euler, note="equal values"),
                equation(johnson.diff(touch), tidy(euler.diff(touch)), note="equal slopes"),
                equation(touch, parabola.transition),
                equation(b, tidy(parabola.drop)),
            ],
            meanings=meanings,
        ),
    ]
