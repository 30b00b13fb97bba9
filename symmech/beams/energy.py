"""U = integral of M^2 / 2EI + integral of V^2 / 2GA + sum of R^2 / 2k, stretch by stretch."""

from __future__ import annotations

from collections.abc import Hashable, Mapping

from sympy import Add, Expr, Integral

from symmech.algebra.integrals import integral_from, value_at
from symmech.beams.model import BeamModel
from symmech.beams.solver import Working
from symmech.core.member import switched
from symmech.core.quantity import Answer
from symmech.core.scope import Scope
from symmech.core.steps import Step, equation, step
from symmech.errors import InputError
from symmech.notation.operations import X


def strain_energy(
    model: BeamModel, scope: Scope, working: Working, names: Mapping[Hashable, Expr]
) -> Answer:
    line, field = model.line, scope.field
    densities = []
    for name, stiffness in (("M", model.rigidity), ("V", model.shear_rigidity)):
        force = working.solved(name).inside()
        densities += [
            piece for piece in (force * force * switched(line, stiffness, -1)).pieces() if piece[2]
        ]
    springs = [(r, field(r.k) * 2) for r in model.restraints if r.k is not None]
    total = sum((line.settled(working.values[r]) ** 2 / k for r, k in springs), field.zero)
    try:
        for start, end, density in densities:
            total += value_at(integral_from(density / 2, X, start.frac, line.known), X, end.frac)
    except ZeroDivisionError:
        raise InputError(
            "the strain energy is infinite where the stiffness vanishes. Keep it above zero."
        ) from None
    name, energy = scope.symbols.unused("U"), scope.tidy(total)

    def steps() -> list[Step]:
        parts = [
            Integral(scope.tidy(density / 2), (X, start.expr, end.expr))
            for start, end, density in densities
        ]
        parts += [names[r] ** 2 / k.expr for r, k in springs]
        stores = (
            "the square of each internal force over twice its stiffness"
            if springs or model.shear_rigidity
            else "the square of the bending moment over twice the stiffness"
        )
        reason = f"The stored energy is {stores}, summed stretch by stretch."
        return [
            step("Energy integral", reason, [equation(name, Add(*parts))], meanings={name: energy})
        ]

    return Answer(energy, name, steps=steps)
