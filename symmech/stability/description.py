"""A column in words, to open its derivation."""

from __future__ import annotations

from symmech.core.scope import Scope
from symmech.core.steps import Sentence, joined, say
from symmech.members.description import MOST, place, supports_in_words
from symmech.notation import dimensions as dim
from symmech.stability.model import ColumnModel


def description(model: ColumnModel, scope: Scope) -> Sentence:
    supports = supports_in_words(model, scope)
    steps = [
        say("{} up to {}", scope.described(s.value, dim.RIGIDITY), place(s.end, scope))
        for s in model.rigidity
    ]
    stiffness = scope.described(model.reference, dim.RIGIDITY)
    words = say(
        "A column of length {} has {}{}.",
        scope.described(model.length, dim.LENGTH),
        say("bending stiffness {}", stiffness if model.uniform else joined(steps))
        if len(steps) <= MOST
        else f"{len(steps)} stretches of different stiffness",
        say(", and {}", supports) if supports else "",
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
