"""A solved section: its properties, its torsion, and its stresses in shear and as a curved bar."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from sympy import Expr, pi

from symmech.algebra.frac import Frac
from symmech.algebra.tidy import shortest
from symmech.core import narration
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Sentence, Step, joined, say
from symmech.notation import dimensions as dim
from symmech.notation.display import Shown
from symmech.sections.neutral_axis import CurvedBar
from symmech.sections.outline import symbols_in
from symmech.sections.properties import PropertyQuantities
from symmech.sections.shape import Shape
from symmech.sections.torsion.quantities import TorsionQuantities
from symmech.sections.transverse_shear import TransverseShear

if TYPE_CHECKING:
    from symmech.drawing import Figure
    from symmech.verification.points import Point
    from symmech.verification.route import Route


class SectionAnalysis(PropertyQuantities, TorsionQuantities):
    open_arguments = frozenset({"neutral_radius", "centroid_radius", "neutral_offset"})

    @cached_property
    def shear(self) -> TransverseShear:
        return TransverseShear(self.moments, self.model.shear_force)

    def default_queries(self) -> Iterable[str]:
        return "area", "centroid_x", "centroid_y", "I_x", "I_y", "I_xy"

    def optional_queries(self) -> Iterable[str]:
        return self.torsion_queries()

    def steps(self) -> Iterator[Step]:
        yield narration.given(self.scope, description(self.model.shape))

    def shortest(self, value: Frac) -> Expr:
        return shortest(value, self.model.shape.tidy)

    def route(self, point: Point) -> Route:
        from symmech.sections.route import SectionRoute  # noqa: PLC0415  (NumPy)

        return SectionRoute(point, self.answer, self.model, self.problem.method)

    def figures(self) -> Iterable[Figure]:
        from symmech.sections.figures import figures, section_sample  # noqa: PLC0415  (NumPy)

        yield from figures(self, self.model.shape)
        yield from self.torsion_figures(section_sample)

    # ---- under a shear force along y; heights are measured up from the centroid

    @quantity(dim.LENGTH, dim.LENGTH, Argument.WORD)
    def width(self, y: Expr, side: str = "above") -> Answer:
        """The width of material at a height; at a step, just "above" it or just "below"."""
        return self.shear.at_height(self.shear.width, "b", y, side, "Width")

    @quantity(dim.LENGTH**3, dim.LENGTH)
    def first_moment(self, y: Expr) -> Answer:
        """Q: the first moment, about the neutral axis, of the area above a height."""
        return self.shear.at_height(self.shear.first_moment, "Q", y, "above", "First moment")

    @quantity(dim.STRESS, dim.LENGTH, Argument.WORD)
    def transverse_shear_stress(self, y: Expr, side: str = "above") -> Answer:
        """V Q / (I b) at a height; at a step in width, just "above" it or just "below"."""
        return self.shear.at_height(self.shear.stress, "tau", y, side, "Transverse shear stress")

    @quantity(dim.STRESS)
    def max_transverse_shear_stress(self) -> Answer:
        """The greatest magnitude of V Q / (I b)."""
        return self.shear.peak_stress()

    @quantity(dim.LENGTH)
    def max_transverse_shear_stress_at(self) -> Answer:
        """The height of that greatest stress above the centroid, which is not always zero."""
        return self.shear.peak_height()

    @quantity(dim.NUMBER)
    def shear_factor(self) -> Answer:
        """C, in the strain energy C V^2 / (2 G A) of a unit length."""
        return self.shear.factor(self.model.nu)

    # ---- in a curved bar, whose lowest fibre is the inner one

    @quantity(dim.LENGTH, dim.LENGTH)
    def neutral_radius(self, inner_radius: Expr) -> Answer:
        """The radius at which pure bending causes no stress."""
        return CurvedBar(self.moments, inner_radius).neutral_radius()

    @quantity(dim.LENGTH, dim.LENGTH)
    def centroid_radius(self, inner_radius: Expr) -> Answer:
        """The radius of the centroid."""
        depth = self.fibre_distance("bottom").expr
        return CurvedBar(self.moments, inner_radius).centroid_radius(depth)

    @quantity(dim.LENGTH, dim.LENGTH)
    def neutral_offset(self, inner_radius: Expr) -> Answer:
        """e: how far the neutral axis lies inside the centroid."""
        centroid, neutral = self.centroid_radius(inner_radius), self.neutral_radius(inner_radius)
        name = CurvedBar(self.moments, inner_radius).label("e")
        return replace(neutral, expr=centroid.expr - neutral.expr, label=name)


_NOUNS = {
    **{f"{letter}_section": f"{letter.upper()}-section" for letter in "ithz"},
    "two_plates": "pair of plates",
    "composite": "built-up shape",
    "boundary": "shape bounded by a curve",
    "thin_walled": "thin-walled shape",
}


def description(shape: Shape) -> Sentence:
    scope = shape.scope

    def shown(word: str) -> Shown:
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


def _degrees(angle: Expr) -> Sentence | Expr:
    whole = angle * 180 / pi
    return say(f"{whole} degrees") if whole.is_Integer else angle
