"""A section's area and second moments, and what follows from them.

    I_p = I_x + I_y      Z = I / c      k = sqrt(I / A)

Source: Khurmi and Gupta, A Textbook of Machine Design, chapter 5.
"""

from __future__ import annotations

from functools import cached_property, partial

from sympy import Expr, Max, Min, S, atan, atan2, pi

from symmech.core.analysis import Analysis
from symmech.core.formula import Formula, function, greatest, least, sqrt
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Sentence, say
from symmech.core.tables import word_of
from symmech.core.worksheet import Heading, Line, Worksheet
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension
from symmech.sections.levels import compare
from symmech.sections.model import SectionModel
from symmech.sections.moment_steps import MomentSteps, moment_steps

TITLE = "Section properties"
#: The axis along which each side lies from the centroid, and which way.
_SIDES = {"top": (1, 1), "bottom": (1, -1), "right": (0, 1), "left": (0, -1)}
_MODULUS = dim.LENGTH**3


class PropertyQuantities(Analysis):
    model: SectionModel

    @cached_property
    def moments(self) -> MomentSteps:
        return moment_steps(self.model.shape)

    # ---- integrals over the outline

    @quantity(dim.AREA)
    def area(self) -> Answer:
        """The area of the material."""
        value = self.moments.shown(self.model.shape.moment(0, 0))
        return Answer(value, self.moments.A, TITLE, self.moments.area)

    @quantity(dim.LENGTH)
    def centroid_x(self) -> Answer:
        """The centroid's x, in the shape's own coordinates."""
        return self._centre(0)

    @quantity(dim.LENGTH)
    def centroid_y(self) -> Answer:
        """The centroid's y, in the shape's own coordinates."""
        return self._centre(1)

    def _centre(self, axis: int) -> Answer:
        value = self.moments.shown(self.model.shape.centre(axis))
        return Answer(value, self.moments.centre[axis], TITLE, self.moments.centroid)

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

    def _second(self, p: int, q: int) -> Answer:
        value = self.moments.shown(self.model.shape.central(p, q))
        return Answer(value, self.moments.names[p, q], TITLE, self.moments.second)

    @quantity(dim.LENGTH, Argument.WORD)
    def fibre_distance(self, side: str) -> Answer:
        """The distance from the centroid to the top, bottom, left or right of the section."""
        side = word_of(side, "side", _SIDES)
        value = self.moments.shown(self.model.shape.reach(*_SIDES[side]))
        return Answer(value, self.scope.symbols.unused(f"c_{side}"), TITLE, self.moments.centroid)

    # ---- what follows from them

    @quantity(dim.SECOND_MOMENT)
    def polar_moment(self) -> Answer:
        """I_x + I_y. It is the torsion constant only for a circle or a tube."""
        I_x, I_y = self._on_sheet(self.I_x()), self._on_sheet(self.I_y())
        reason = "The squared distance from the centroid is the sum of the squared coordinates."
        return self._law(self._under("Polar moment", reason), "I_p", I_x + I_y, dim.SECOND_MOMENT)

    @quantity(dim.SECOND_MOMENT, Argument.INDEX)
    def principal_moment(self, n: int) -> Answer:
        """The greatest (1) or least (2) second moment about an axis through the centroid."""
        if n > 2:
            raise InputError("a section has two principal moments. Ask for number 1 or 2.")
        word, name, sign = ("Greatest", "I_max", 1) if n == 1 else ("Least", "I_min", -1)
        I_x, I_y, I_xy = map(self._on_sheet, (self.I_x(), self.I_y(), self.I_xy()))
        if I_xy.value == 0:
            reason = "The product of area is zero, so the axes are already principal."
            law = (greatest if n == 1 else least)(I_x, I_y)
        else:
            reason = "It is an eigenvalue of the matrix of second moments."
            law = (I_x + I_y) / 2 + sign * sqrt((I_x - I_y) ** 2 / 4 + I_xy**2)
        heading = self._under(f"{word} second moment", reason)
        return self._law(heading, name, law, dim.SECOND_MOMENT, self.model.shape.principal[n - 1])

    @quantity(dim.ANGLE)
    def principal_angle(self) -> Answer:
        """The angle from x to the axis of the greatest second moment, from -90 to 90 deg."""
        shape, known, tidy = self.model.shape, self.model.shape.known, self.scope.tidy
        across, up = shape.central(0, 2) - shape.central(2, 0), shape.central(1, 1) * -2
        if up.is_zero():
            sign = compare(across, up.field.zero, known, "the axis of the greatest moment")
            angle = pi / 2 if sign < 0 else S.Zero
        elif known.sign(across) == 1:
            angle = atan(tidy(up / across)) / 2
        elif side := known.sign(up):
            angle = side * pi / 4 - atan(tidy(across / up)) / 2
        else:
            angle = atan2(tidy(up), tidy(across), evaluate=False) / 2
        I_x, I_y, I_xy = map(self._on_sheet, (self.I_x(), self.I_y(), self.I_xy()))
        law = Formula(angle) if up.is_zero() else function(atan2)(-2 * I_xy, I_x - I_y) / 2
        reason = "The product of area vanishes about the principal axes."
        return self._law(self._under("Principal axes", reason), "theta_p", law, dim.ANGLE, angle)

    @quantity(_MODULUS, Argument.WORD)
    def section_modulus(self, side: str) -> Answer:
        """I / c for the top, bottom, left or right fibre."""
        side = word_of(side, "side", _SIDES)
        return self._modulus(_SIDES[side][0], self.fibre_distance(side).expr, side)

    @quantity(_MODULUS)
    def section_modulus_x(self) -> Answer:
        """I_x / c for the farther of the top and bottom fibres."""
        return self._modulus(1, self._tidied(self.model.shape.farthest(1)))

    @quantity(_MODULUS)
    def section_modulus_y(self) -> Answer:
        """I_y / c for the farther of the left and right fibres."""
        return self._modulus(0, self._tidied(self.model.shape.farthest(0)))

    def _modulus(self, axis: int, distance: Expr, side: str = "") -> Answer:
        along, about = ("y", "x") if axis else ("x", "y")
        if distance == 0:
            raise InputError(
                f"the walls have no extent along {along}, so there is no such modulus. Describe "
                "the section as a solid shape."
            )
        reason = say(
            "Divide the second moment by the distance to the {} fibre.", side or "farthest"
        )
        heading = self._under(f"Section modulus about {about}", reason + self.moments.caution())
        I = self._on_sheet(self.I_x() if axis else self.I_y())
        c = heading.record(f"c_{side or along}", distance, dim.LENGTH)
        return self._law(heading, f"Z_{side or about}", I / c, _MODULUS)

    @quantity(dim.LENGTH)
    def radius_of_gyration_x(self) -> Answer:
        """sqrt(I_x / A)."""
        return self._gyration(self.I_x(), "k_x", "x")

    @quantity(dim.LENGTH)
    def radius_of_gyration_y(self) -> Answer:
        """sqrt(I_y / A)."""
        return self._gyration(self.I_y(), "k_y", "y")

    @quantity(dim.LENGTH)
    def least_radius_of_gyration(self) -> Answer:
        """sqrt(I / A) about the weaker principal axis."""
        return self._gyration(self.principal_moment(2), "k_min", "the weaker axis")

    def _gyration(self, moment: Answer, name: str, axis: str) -> Answer:
        I, A = self._on_sheet(moment), self._on_sheet(self.area())
        reason = "The whole area at this distance would have the same second moment."
        heading = self._under(f"Radius of gyration about {axis}", reason)
        return self._law(heading, name, sqrt(I / A), dim.LENGTH)

    # ---- the worksheet

    @cached_property
    def _properties(self) -> Worksheet:
        """A sheet of their own, since A means another area in torsion."""
        return Worksheet(self.scope)

    def _on_sheet(self, known: Answer) -> Line:
        value = self.scope.expanded(known.expr)  # whose sign is known, as a root needs
        return self._properties.shown_elsewhere(str(known.label), value, known.dimension)

    def _under(self, title: str, reason: Sentence | str) -> Heading:
        return self._properties.under(title, reason, before=self.moments.second)

    def _law(
        self, heading: Heading, name: str, law: Formula, size: Dimension, value: Expr | None = None
    ) -> Answer:
        """The law's answer. `value` is the same, where the signs let the shape simplify it."""
        found = self._properties.value(law) if value is None else value
        line = heading.record(name, self._tidied(self.scope.expanded(found)), size, law)
        return Answer(line.value, line.label, TITLE, partial(self._properties.steps, line))

    def _tidied(self, value: Expr) -> Expr:
        if isinstance(value, (Max, Min)):
            return value.func(*map(self.model.shape.tidy, value.args), evaluate=False)
        return self.model.shape.tidy(value)
