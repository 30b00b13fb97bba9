"""The direction that a query names."""

from __future__ import annotations

import re

from sympy import Expr, S, cos, sin

from symmech.core.analysis import Analysis
from symmech.core.query import Query
from symmech.errors import InputError, quoted
from symmech.frames import geometry
from symmech.frames.model import FrameModel
from symmech.frames.vectors import Vector
from symmech.notation import dimensions as dim


def direction(solution: Analysis, model: FrameModel, word: str) -> Vector:
    """A unit vector: an axis, a member's name, components, or an angle from x toward y."""
    scope = solution.scope
    if found := geometry.named_axis(scope, word):
        return found
    for element in model.elements:
        chord = model.nodes[element.nodes[1]] - model.nodes[element.nodes[0]]
        if word == element.name and not chord.is_zero():
            return chord * geometry.length(scope, chord) ** -1
    try:
        values = _components(solution, word)
    except InputError:
        values = []
    if len(values) in (2, 3):
        vector = Vector(*(scope.field(geometry.in_sines(v)) for v in [*values, S.Zero][:3]))
        if not vector.is_zero():
            return geometry.unit(scope, vector)
    raise InputError(
        f"{quoted(word)} is not a direction. Give x, y or z, a member's name, components such as "
        "[3, 4], or an angle from the x axis such as 30 deg."
    )


def _components(solution: Analysis, word: str) -> list[Expr]:
    scope = solution.scope
    if word[:1] in "[(" and "," in word:
        parts = (part.strip(" '\"") for part in word[1:-1].split(","))
        return [scope.expanded(Query(solution).evaluate(part).expr) for part in parts]
    answer = Query(solution).evaluate(word)
    # A bare number might mean degrees, radians or the number of an axis.
    if re.fullmatch(r"[-+\d.]+", word) or answer.dimension not in (None, dim.NUMBER):
        return []
    angle = scope.expanded(answer.expr)
    return [cos(angle), sin(angle)]
