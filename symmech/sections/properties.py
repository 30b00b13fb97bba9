"""A section's area, second moments, and what follows from them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING

from sympy import Expr, Max, Min, S, atan, atan2, pi, sqrt

from symmech.algebra.frac import Frac
from symmech.algebra.tidy import shortest
from symmech.core.analysis import Analysis
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Equation, Sentence, Step, equation, say, step
from symmech.errors import InputError, quoted, suggest
from symmech.notation import dimensions as dim
from symmech.sections.levels import compare
from symmech.sections.moment_steps import MomentSteps, moment_steps

if TYPE_CHECKING:
    from symmech.sections.section import SectionModel
    from symmech.sections.shape import Shape

TITLE = "Section properties"
_SIDES = {"top": (1, 1), "bottom": (1, -1), "right": (0, 1), "left": (0, -1)}
_MODULUS = dim.LENGTH**3


class PropertyQuantities(Analysis):
    model: SectionModel

    @property
    def _shape(self) -> Shape:
        return self.model.shape

    @cached_property
    def _moments(self) -> MomentSteps:
        return moment_steps(self._shape)

    def shortest(self, value: Frac) -> Expr:
        return shortest(value, self._shape.tidy)

    def _property(
        self, value: Frac | Expr, name: Expr, steps: Callable[[], Iterable[Step]]
    ) -> Answer:
        if isinstance(value, (Max, Min)):
            shown = value.func(*map(self._shape.tidy, value.args), evaluate=False)
        else:
            shown = (
                S.Zero if isinstance(value, Frac) and value.is_zero() else self._shape.tidy(value)
            )
        return Answer(shown, name, TITLE, steps)

    def _following(
        self, value: Expr, name: str, title: str, reason: Sentence | str, law: Expr, *given: Answer
    ) -> Answer:
        """A property that one formula gives, from the second moments and from `given`."""
        label = self.scope.symbols.unused(name)
        meanings = {label: value} | {answer.label: answer.expr for answer in given}

        def steps() -> list[Step]:
            shown: list[Equation] = [equation(a.label, a.expr) for a in given]
            shown.append(equation(label, law))
            known = self._moments.meanings | meanings
            return [*self._moments.second(), step(title, reason, shown, meanings=known)]

        return self._property(value, label, steps)

    def _second(self, p: int, q: int) -> Answer:
        working = self._moments
        return self._property(self._shape.central(p, q), working.names[p, q], working.second)

    def _centre(self, axis: int) -> Answer:
        working = self._moments
        return self._property(self._shape.centre(axis), working.centre[axis], working.centroid)

    @quantity(dim.AREA)
    def area(self) -> Answer:
        """The area of the material."""
        return self._property(self._shape.moment(0, 0), self._moments.A, self._moments.area)

    @quantity(dim.LENGTH)
    def centroid_x(self) -> Answer:
        """The centroid's x, in the shape's own coordinates."""
        return self._centre(0)

    @quantity(dim.LENGTH)
    def centroid_y(self) -> Answer:
        """The centroid's y, in the shape's own coordinates."""
        return self._centre(1)

    @quantity(dim.SECOND_MOMENT)
    def I_x(self) -> Answer:
        """The integral of y^2 dA, about the centroid."""
        return self._second(0, 2)

    @quantity(dim.SECOND_MOMENT)
    def I_y(self) -> Answer:
        """The integral of x^2 dA, about the centroid."""
        return self._second(2, 0)

    @quantity(dim.SECOND_MOMENT)
    def I_xy(self) -> Answer:
        """The integral of x y dA, about the centroid."""
        return self._second(1, 1)

    @quantity(dim.SECOND_MOMENT)
    def polar_moment(self) -> Answer:
        """I_x + I_y. It is the torsion constant only for a circle or a tube."""
        names, shape = self._moments.names, self._shape
        reason = "The squared distance from the centroid is the sum of the squared coordinates."
        law = names[0, 2] + names[2, 0]
        return self._following(shape.I_x + shape.I_y, "I_p", "Polar moment", reason, law)

    @quantity(dim.SECOND_MOMENT, Argument.INDEX)
    def principal_moment(self, n: int) -> Answer:
        """The greatest (1) or least (2) second moment about an axis through the centroid."""
        if n > 2:
            raise InputError("a section has two principal moments. Ask for number 1 or 2.")
        x, y, xy = self._moments.names.values()
        law = (x + y) / 2 + (3 - 2 * n) * sqrt((x - y) ** 2 / 4 + xy**2)
        word, name = (("Greatest", "I_max"), ("Least", "I_min"))[n - 1]
        reason = "It is an eigenvalue of the matrix of second moments."
        value = self._shape.principal[n - 1]
        return self._following(value, name, f"{word} second moment", reason, law)

    @quantity(dim.ANGLE)
    def principal_angle(self) -> Answer:
        """Anticlockwise from x to the axis of the greatest second moment, from -90 to 90 deg."""
        shape, known = self._shape, self._shape.known
        across, up = shape.central(0, 2) - shape.central(2, 0), shape.central(1, 1) * -2
        if up.is_zero():
            sign = compare(across, up.field.zero, known, "the axis of the greatest moment")
            angle = pi / 2 if sign < 0 else S.Zero
        elif known.sign(across) == 1:
            angle = atan(self.scope.tidy(up / across)) / 2
        elif side := known.sign(up):
            angle = side * pi / 4 - atan(self.scope.tidy(across / up)) / 2
        else:
            angle = atan2(self.scope.tidy(up), self.scope.tidy(across), evaluate=False) / 2
        x, y, xy = self._moments.names.values()
        law = angle if up.is_zero() else atan2(-2 * xy, x - y, evaluate=False) / 2
        reason = "The product of area vanishes about the principal axes."
        angle = self.scope.expanded(angle)
        return self._following(angle, "theta_p", "Principal axes", reason, law)

    def _side(self, side: str) -> tuple[int, int]:
        if side not in _SIDES:
            raise InputError(f"there is no side {quoted(side)}. {suggest(side, _SIDES)}")
        return _SIDES[side]

    @quantity(dim.LENGTH, Argument.WORD)
    def fibre_distance(self, side: str) -> Answer:
        """From the centroid to the top, bottom, left or right of the section."""
        name = self.scope.symbols.unused(f"c_{side}")
        return self._property(self._shape.reach(*self._side(side)), name, self._moments.centroid)

    def _modulus(self, axis: int, distance: Answer, name: str, fibre: str) -> Answer:
        powers = (2 - 2 * axis, 2 * axis)
        value = self._shape.central(*powers).expr / self.scope.expanded(distance.expr)
        reason = say("Divide the second moment by the distance to the {} fibre.", fibre)
        law = self._moments.names[powers] / distance.label
        title = f"Section modulus about {'yx'[axis]}"
        return self._following(value, name, title, reason + self._caution(), law, distance)

    def _caution(self) -> Sentence:
        if self._shape.central(1, 1).is_zero():
            return ()
        return say(
            " Since {} is not zero, this gives the stress only if the beam is held to bend in one "
            "plane.",
            self._moments.names[1, 1],
        )

    @quantity(_MODULUS, Argument.WORD)
    def section_modulus(self, side: str) -> Answer:
        """I / c for the top, bottom, left or right fibre."""
        axis, _ = self._side(side)
        return self._modulus(axis, self.answer("fibre_distance", side), f"Z_{side}", side)

    def _governing(self, axis: int) -> Answer:
        name = self.scope.symbols.unused(f"c_{'xy'[axis]}")
        distance = self._property(self._shape.farthest(axis), name, self._moments.centroid)
        return self._modulus(axis, distance, f"Z_{'yx'[axis]}", "farthest")

    @quantity(_MODULUS)
    def section_modulus_x(self) -> Answer:
        """I_x / c for the farther of the top and bottom fibres."""
        return self._governing(1)

    @quantity(_MODULUS)
    def section_modulus_y(self) -> Answer:
        """I_y / c for the farther of the left and right fibres."""
        return self._governing(0)

    def _gyration(self, moment: Answer, name: str, axis: str, *given: Answer) -> Answer:
        value = sqrt(self.scope.expanded(moment.expr) / self._shape.area)
        reason = "The whole area at this distance would have the same second moment."
        law = sqrt(moment.label / self._moments.A)
        return self._following(value, name, f"Radius of gyration about {axis}", reason, law, *given)

    @quantity(dim.LENGTH)
    def radius_of_gyration_x(self) -> Answer:
        """sqrt(I_x / A)."""
        return self._gyration(self.answer("I_x"), "k_x", "x")

    @quantity(dim.LENGTH)
    def radius_of_gyration_y(self) -> Answer:
        """sqrt(I_y / A)."""
        return self._gyration(self.answer("I_y"), "k_y", "y")

    @quantity(dim.LENGTH)
    def least_radius_of_gyration(self) -> Answer:
        """About the weaker principal axis."""
        least = self.answer("principal_moment", 2)
        return self._gyration(least, "k_min", "the weaker axis", least)
