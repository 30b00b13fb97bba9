"""A solved section: the quantities that it offers, beside those of torsion."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from sympy import Expr, pi

from symmech.algebra.frac import Frac
from symmech.algebra.tidy import shortest
from symmech.core import narration
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Sentence, Step, joined, say
from symmech.core.tables import word_of
from symmech.notation import dimensions as dim
from symmech.notation.display import Shown
from symmech.sections.model import SectionModel
from symmech.sections.neutral_axis import CurvedBar
from symmech.sections.outline import symbols_in
from symmech.sections.properties import MODULUS, SIDES, Properties
from symmech.sections.shape import Shape
from symmech.sections.torsion.quantities import TorsionQuantities
from symmech.sections.transverse_shear import TransverseShear

if TYPE_CHECKING:
    from symmech.drawing import Figure
    from symmech.verification.points import Point
    from symmech.verification.route import Route


class SectionAnalysis(TorsionQuantities):
    model: SectionModel
    open_arguments = frozenset({"neutral_radius", "centroid_radius", "neutral_offset"})

    @cached_property
    def properties(self) -> Properties:
        return Properties(self.model.shape)

    @cached_property
    def shear(self) -> TransverseShear:
        return TransverseShear(self.properties, self.model.shear_force)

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

    # ---- properties of the area

    @quantity(dim.AREA)
    def area(self) -> Answer:
        """The area of the material."""
        return self.properties.area()

    @quantity(dim.LENGTH)
    def centroid_x(self) -> Answer:
        """The centroid's x, in the shape's own coordinates."""
        return self.properties.centroid(0)

    @quantity(dim.LENGTH)
    def centroid_y(self) -> Answer:
        """The centroid's y, in the shape's own coordinates."""
        return self.properties.centroid(1)

    @quantity(dim.SECOND_MOMENT)
    def I_x(self) -> Answer:
        """The integral of y^2 dA, about the centroid."""
        return self.properties.second_moment(0, 2)

    @quantity(dim.SECOND_MOMENT)
    def I_y(self) -> Answer:
        """The integral of x^2 dA, about the centroid."""
        return self.properties.second_moment(2, 0)

    @quantity(dim.SECOND_MOMENT)
    def I_xy(self) -> Answer:
        """The integral of x y dA, about the centroid."""
        return self.properties.second_moment(1, 1)

    @quantity(dim.SECOND_MOMENT)
    def polar_moment(self) -> Answer:
        """I_x + I_y. It is the torsion constant only for a circle or a tube."""
        return self.properties.polar_moment()

    @quantity(dim.SECOND_MOMENT, Argument.INDEX)
    def principal_moment(self, n: int) -> Answer:
        """The greatest (1) or least (2) second moment about an axis through the centroid."""
        return self.properties.answer(self.properties.principal_moment(n))

    @quantity(dim.ANGLE)
    def principal_angle(self) -> Answer:
        """The angle from x to the axis of the greatest second moment, from -90 to 90 deg."""
        return self.properties.principal_angle()

    @quantity(dim.LENGTH, Argument.WORD)
    def fibre_distance(self, side: str) -> Answer:
        """The distance from the centroid to the top, bottom, left or right of the section."""
        return self.properties.fibre_distance(word_of(side, "side", SIDES))

    @quantity(MODULUS, Argument.WORD)
    def section_modulus(self, side: str) -> Answer:
        """I / c for the top, bottom, left or right fibre."""
        side = word_of(side, "side", SIDES)
        return self.properties.section_modulus(SIDES[side][0], side)

    @quantity(MODULUS)
    def section_modulus_x(self) -> Answer:
        """I_x / c for the farther of the top and bottom fibres."""
        return self.properties.section_modulus(1)

    @quantity(MODULUS)
    def section_modulus_y(self) -> Answer:
        """I_y / c for the farther of the left and right fibres."""
        return self.properties.section_modulus(0)

    @quantity(dim.LENGTH)
    def radius_of_gyration_x(self) -> Answer:
        """sqrt(I_x / A)."""
        return self.properties.radius_of_gyration(self.properties.moment(0, 2), "k_x", "x")

    @quantity(dim.LENGTH)
    def radius_of_gyration_y(self) -> Answer:
        """sqrt(I_y / A)."""
        return self.properties.radius_of_gyration(self.properties.moment(2, 0), "k_y", "y")

    @quantity(dim.LENGTH)
    def least_radius_of_gyration(self) -> Answer:
        """sqrt(I / A) about the weaker principal axis."""
        least = self.properties.principal_moment(2)
        return self.properties.radius_of_gyration(least, "k_min", "the weaker axis")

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
        return CurvedBar(self.properties, inner_radius).neutral_radius()

    @quantity(dim.LENGTH, dim.LENGTH)
    def centroid_radius(self, inner_radius: Expr) -> Answer:
        """The radius of the centroid."""
        return CurvedBar(self.properties, inner_radius).centroid_radius()

    @quantity(dim.LENGTH, dim.LENGTH)
    def neutral_offset(self, inner_radius: Expr) -> Answer:
        """e: how far the neutral axis lies inside the centroid."""
        neutral = self.neutral_radius(inner_radius)
        return CurvedBar(self.properties, inner_radius).neutral_offset(neutral)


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
