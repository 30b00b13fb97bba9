"""A solved section. Its quantities come from one class for each subject."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from sympy import Expr, pi

from symmech.core import narration
from symmech.core.problem import Problem, model_of
from symmech.core.steps import Sentence, Step, joined, say
from symmech.notation import dimensions as dim
from symmech.sections.curved_quantities import CurvedQuantities
from symmech.sections.outline import symbols_in
from symmech.sections.shape import Shape
from symmech.sections.shear_quantities import ShearQuantities
from symmech.sections.torsion.quantities import TorsionQuantities

if TYPE_CHECKING:
    from symmech.verification.points import Point
    from symmech.verification.route import Route


class SectionAnalysis(ShearQuantities, CurvedQuantities, TorsionQuantities):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.model = model_of(problem)

    def default_queries(self) -> Iterable[str]:
        return "area", "centroid_x", "centroid_y", "I_x", "I_y", "I_xy"

    def optional_queries(self) -> Iterable[str]:
        return self._torsion_queries()

    def steps(self) -> Iterator[Step]:
        yield narration.given(self.scope, description(self._shape))

    def route(self, point: Point) -> Route:
        from symmech.sections.route import SectionRoute

        return SectionRoute(point, self.answer, self.model)

    def figures(self) -> Iterable[Any]:
        from symmech.sections.figures import figures

        yield from figures(self)
        yield from self._torsion_figures()


_NOUNS = {
    **{f"{letter}_section": f"{letter.upper()}-section" for letter in "ithz"},
    "two_plates": "pair of plates",
    "composite": "built-up shape",
    "boundary": "shape bounded by a curve",
    "thin_walled": "thin-walled shape",
}


def description(shape: Shape) -> Sentence:
    scope = shape.scope

    def shown(word: str) -> Any:
        size = shape.sizes[word]
        kind = {"sides": dim.NUMBER, "angle": dim.ANGLE}.get(word, dim.LENGTH)
        return (
            scope.measured(size, kind) if size.is_number and scope.has_units else scope.tidy(size)
        )

    noun = _NOUNS.get(shape.name, shape.name.replace("_", " "))
    sizes = [
        say("{} sides", shown(word))
        if word == "sides"
        else say(f"{word.replace('_', ' ')} {{}}", shown(word))
        for word in shape.given or shape.sizes
    ]
    words = say(
        "The section is {} {}{}{}.",
        "an" if noun[0] in "aeiouIH" else "a",
        noun,
        say(" with {}", joined(sizes)) if sizes else "",
        say(", turned anticlockwise through {}", _degrees(shape.rotation))
        if shape.rotation
        else "",
    )
    free = symbols_in(shape.loops)
    if free and shape.name == "polygon":
        words += say(" Its sizes are such that no edges cross.")
    elif free and shape.name == "composite":
        words += say(" Its sizes are such that no parts overlap, and every cut lies inside.")
    return words


def _degrees(angle: Expr) -> Any:
    whole = angle * 180 / pi
    return say(f"{whole} degrees") if whole.is_Integer else angle
