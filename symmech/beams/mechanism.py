"""Says what can move in a beam that is not held."""

from __future__ import annotations

from symmech.algebra.frac import Frac
from symmech.algebra.macaulay import Series
from symmech.beams.model import BeamModel
from symmech.core.scope import Scope
from symmech.errors import MechanismError
from symmech.notation import dimensions as dim


def mechanism(model: BeamModel, scope: Scope, motion: Series) -> MechanismError:
    """`motion` is a deflection that strains nothing: straight between the hinges."""
    line = model.line

    def shown(position: Frac) -> str:
        return scope.show(position.expr, dim.LENGTH)

    moves = []
    for start, end, shape in motion.pieces():
        if shape:
            whole = start is line.start and end is line.end
            part = (
                "the whole beam"
                if whole
                else f"the part from {shown(start.frac)} to {shown(end.frac)}"
            )
            c = shape.coefficients(line.x)
            moves.append(
                f"{part} can turn about x = {shown(-c[0] / c[1])}"
                if len(c) > 1
                else f"{part} can move up and down"
            )
    remedy = "Add a support, or fix one against rotation" + ", or remove a hinge" * bool(
        model.hinges
    )
    return MechanismError(f"the beam is a mechanism: {', and '.join(moves[:4])}. {remedy}.")
