"""k = F / y: the beam's own supports and stiffness, under one force at the point."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from sympy import Expr, S

from symmech.algebra.line import Line
from symmech.beams.model import BeamModel, PointLoad
from symmech.beams.solver import Working
from symmech.core.curve import Curve
from symmech.core.quantity import Answer
from symmech.core.scope import Scope
from symmech.core.steps import Step, equation, say, step
from symmech.errors import InputError, OpenOrderError
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.notation.operations import X


def under_unit_force(model: BeamModel, scope: Scope, at: Expr) -> BeamModel:
    words = (
        f"the position is off the beam, which runs from 0 to {scope.show(model.length, dim.LENGTH)}"
    )
    inside = [gap for gap in (at, model.length - at) if scope.known.sign(gap) != 0]
    try:
        known = scope.known.given(*inside)
    except InputError:
        raise InputError(f"{words}. Ask for a point on it.") from None
    held = [*(r.at for r in model.restraints), *model.hinges]
    held += [stretch.start for stretch in (*model.rigidity, *model.shear_rigidity)]
    return replace(
        model,
        line=Line(X, model.length, [*held, at], known),
        restraints=tuple(replace(restraint, imposed=S.Zero) for restraint in model.restraints),
        point_loads=(PointLoad(at, False, S.One, ""),),
        spread_loads=(),
    )


def spring_rate(
    model: BeamModel, scope: Scope, at: Expr, solve: Callable[[BeamModel, Scope], Working]
) -> Answer:
    words = (
        f"the position is off the beam, which runs from 0 to {scope.show(model.length, dim.LENGTH)}"
    )
    if at.has(X):
        raise InputError(
            "a rate is taken at one point. Name it with a number or a symbol other than x."
        )
    probed = under_unit_force(model, scope, at)
    try:
        give = Curve(solve(probed, scope).solved("y"), scope, "y").value(at)
    except OpenOrderError as error:
        error.values_may_help = True
        raise
    if give.is_zero():
        raise InputError(
            "a rigid support holds that point, so its rate is infinite. Ask for another point."
        )
    force, moved, name = scope.symbols.unused("Q", "P"), label("y_Q", at), label("k", at)
    rate = scope.tidy(1 / give)

    def steps() -> list[Step]:
        reason = say(
            "Solve the same beam again with a force {} at this point as its only load.", force
        )
        shown = [
            equation(moved, scope.tidy(give * scope.field(force))),
            equation(name, force / moved, rate),
        ]
        return [step("Deflection under one force", reason, shown, meanings={name: rate})]

    return Answer(rate, name, steps=steps, limits=((at, words), (model.length - at, words)))
