"""What follows from a section's area and second moments.

    I_p = I_x + I_y      Z = I / c      k = sqrt(I / A)

Source: Khurmi and Gupta, A Textbook of Machine Design, chapter 5.
"""

from __future__ import annotations

from functools import partial

from sympy import Expr, Max, Min, S, atan, atan2, pi

from symmech.core.formula import Formula, function, greatest, least, sqrt
from symmech.core.quantity import Answer
from symmech.core.steps import Sentence, say
from symmech.core.worksheet import Heading, Line, Worksheet
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.dimensions import Dimension
from symmech.sections.levels import compare
from symmech.sections.moment_steps import moment_steps
from symmech.sections.shape import Shape

TITLE = "Section properties"
#: The axis along which each side lies from the centroid, and which way.
SIDES = {"top": (1, 1), "bottom": (1, -1), "right": (0, 1), "left": (0, -1)}
MODULUS = dim.LENGTH**3


class Properties:
    def __init__(self, shape: Shape) -> None:
        self.shape, self.integrals = shape, moment_steps(shape)
        self.sheet = Worksheet(shape.scope)  # its own, since A means another area in torsion

    # ---- the integrals over the outline

    def area(self) -> Answer:
        return Answer(self.shown(self.shape.area), self.integrals.A, TITLE, self.integrals.area)

    def centroid(self, axis: int) -> Answer:
        value, name = self.integrals.shown(self.shape.centre(axis)), self.integrals.centre[axis]
        return Answer(value, name, TITLE, self.integrals.centroid)

    def second_moment(self, p: int, q: int) -> Answer:
        value, name = self.integrals.shown(self.shape.central(p, q)), self.integrals.names[p, q]
        return Answer(value, name, TITLE, self.integrals.second)

    def fibre_distance(self, side: str) -> Answer:
        value = self.integrals.shown(self.shape.reach(*SIDES[side]))
        name = self.shape.scope.symbols.unused(f"c_{side}")
        return Answer(value, name, TITLE, self.integrals.centroid)

    def moment(self, p: int, q: int) -> Line:
        """The integral of x^p y^q dA about the centroid, on the sheet."""
        value = self.shape.central(p, q)
        factored = S.Zero if value.is_zero() else self.shape.factored(value)
        return self.sheet.computed(self.integrals.names[p, q], factored, dim.SECOND_MOMENT)

    # ---- what follows from them

    def polar_moment(self) -> Answer:
        I_x, I_y = self.moment(0, 2), self.moment(2, 0)
        reason = "The squared distance from the centroid is the sum of the squared coordinates."
        return self._define(
            self._under("Polar moment", reason), "I_p", I_x + I_y, dim.SECOND_MOMENT
        )

    def principal_moment(self, n: int) -> Line:
        if n > 2:
            raise InputError("a section has two principal moments. Ask for number 1 or 2.")
        word, name, sign = ("Greatest", "I_max", 1) if n == 1 else ("Least", "I_min", -1)
        I_x, I_y, I_xy = self.moment(0, 2), self.moment(2, 0), self.moment(1, 1)
        if I_xy.value == 0:
            reason = "The product of area is zero, so the axes are already principal."
            law = (greatest if n == 1 else least)(I_x, I_y)
        else:
            reason = "It is an eigenvalue of the matrix of second moments."
            law = (I_x + I_y) / 2 + sign * sqrt((I_x - I_y) ** 2 / 4 + I_xy**2)
        heading, value = self._under(f"{word} second moment", reason), self.shape.principal[n - 1]
        sides = law, self.shown(value)
        return self.sheet.computed(self._name(name), value, dim.SECOND_MOMENT, heading, *sides)

    def principal_angle(self) -> Answer:
        I_x, I_y, I_xy = self.moment(0, 2), self.moment(2, 0), self.moment(1, 1)
        angle = self._angle()
        law = function(atan2)(-2 * I_xy, I_x - I_y) / 2 if I_xy.value != 0 else angle
        reason = "The product of area vanishes about the principal axes."
        heading, value = self._under("Principal axes", reason), self.shape.scope.expanded(angle)
        return self.answer(
            self.sheet.computed(self._name("theta_p"), value, dim.ANGLE, heading, law)
        )

    def _angle(self) -> Expr:
        """The principal angle, as a plain arctangent wherever the signs settle the quadrant."""
        shape, known, tidy = self.shape, self.shape.known, self.shape.scope.tidy
        across, up = shape.central(0, 2) - shape.central(2, 0), shape.central(1, 1) * -2
        if up.is_zero():
            sign = compare(across, up.field.zero, known, "the axis of the greatest moment")
            return pi / 2 if sign < 0 else S.Zero
        if known.sign(across) == 1:
            return atan(tidy(up / across)) / 2
        if side := known.sign(up):
            return side * pi / 4 - atan(tidy(across / up)) / 2
        return atan2(tidy(up), tidy(across), evaluate=False) / 2

    def section_modulus(self, axis: int, side: str = "") -> Answer:
        """I / c for a side that lies along this axis, or else for the farther of the two."""
        along, about = ("y", "x") if axis else ("x", "y")
        shape = self.shape
        distance = shape.factored(shape.reach(*SIDES[side])) if side else shape.farthest(axis)
        if distance == 0:
            raise InputError(
                f"the walls have no extent along {along}, so there is no such modulus. Describe "
                "the section as a solid shape."
            )
        name = self._name(f"c_{side or along}")
        c = self.sheet.computed(name, distance, dim.LENGTH, None, self.shown(distance))
        I = self.moment(0, 2) if axis else self.moment(2, 0)
        reason = say(
            "Divide the second moment by the distance to the {} fibre.", side or "farthest"
        )
        heading = self._under(f"Section modulus about {about}", reason + self.caution())
        return self._define(heading, f"Z_{side or about}", I / c, MODULUS)

    def radius_of_gyration(self, I: Line, name: str, axis: str) -> Answer:
        A = self.sheet.computed(self.integrals.A, self.shape.area, dim.AREA)
        reason = "The whole area at this distance would have the same second moment."
        heading = self._under(f"Radius of gyration about {axis}", reason)
        return self._define(heading, name, sqrt(I / A), dim.LENGTH)

    def caution(self) -> Sentence:
        """The warning, if any, for a formula that takes the axes to be principal."""
        if self.shape.central(1, 1).is_zero():
            return ()
        return say(
            " Since {} is not zero, this gives the stress only if the beam is held to bend in one "
            "plane.",
            self.integrals.names[1, 1],
        )

    # ---- showing

    def _name(self, name: str) -> Expr:
        return self.shape.scope.symbols.unused(name)

    def _under(self, title: str, reason: Sentence | str) -> Heading:
        return self.sheet.under(title, reason, before=self.integrals.second)

    def _define(self, heading: Heading, name: str, law: Formula, dimension: Dimension) -> Answer:
        """The law's answer. Only the result shows the value, tidied as a table would have it."""
        value = self.sheet.value(law)
        return self.answer(self.sheet.computed(self._name(name), value, dimension, heading, law))

    def shown(self, value: Expr) -> Expr:
        if isinstance(value, (Max, Min)):
            return value.func(*map(self.shape.tidy, value.args), evaluate=False)
        return self.shape.tidy(value)

    def answer(self, line: Line) -> Answer:
        return Answer(self.shown(line.value), line.label, TITLE, partial(self.sheet.steps, line))
