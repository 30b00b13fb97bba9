"""The greatest bending stress, where the beam has sections, by Navier's flexure formula:

sigma = |M| / Z,   Z = I / c
"""

from __future__ import annotations

from dataclasses import replace

from sympy import Abs

from symmech.core.quantity import Answer
from symmech.core.scope import Scope
from symmech.core.steps import Step, equation, say, step
from symmech.errors import InputError
from symmech.members.curve import Curve
from symmech.members.model import MemberModel, switched
from symmech.members.theories.bending import EI
from symmech.notation.operations import X


def greatest_stress(model: MemberModel, scope: Scope, moment: Curve) -> tuple[Answer, Answer]:
    """Its magnitude, and where it is."""
    if any(stretch.shape is None for stretch in model.properties[EI]):
        raise InputError("a stress needs the shape of the beam. Give every stretch a `section`.")
    moduli = [
        replace(s, value=s.shape.I_x / s.shape.farthest()) for s in model.properties[EI] if s.shape
    ]
    modulus, title = moduli[0].value, "Greatest bending stress"
    unused = scope.symbols.unused
    if len(moduli) > 1 or modulus.has(X):
        curve = Curve(moment.series * switched(model.line, moduli, -1), scope, "sigma", "beam")
        peak = curve.greatest("bending stress")
        value = scope.known.magnitude(peak.expr, like=scope.expanded(peak.expr))
        return replace(peak, expr=value), curve.greatest_at("bending stress")
    peak, name, z = moment.greatest("bending moment"), unused("sigma_max"), unused("Z")
    value = scope.tidy(scope.known.magnitude(scope.expanded(peak.expr)) / modulus)

    def steps() -> list[Step]:
        reason = say("The stress peaks in the farthest fibre; {} is the section modulus.", z)
        shown = [
            equation(peak.label, peak.expr),
            equation(z, scope.tidy(modulus)),
            equation(name, Abs(peak.label) / z),
        ]
        return [
            *(peak.steps() if peak.steps else ()),
            step("Flexure formula", reason, shown, meanings={name: value}),
        ]

    place = replace(moment.greatest_at("bending moment"), title=title)
    return Answer(value, name, title, steps, numeric=peak.numeric), place
