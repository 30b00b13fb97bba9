"""A column's data on the worksheet, with k = sqrt(I / A) and the slenderness l / k.

Shigley's Mechanical Engineering Design, 8th ed., chapter 4.
"""

from __future__ import annotations

from functools import cached_property

from sympy import Expr, Max, Min

from symmech.core.formula import Formula, least, sqrt
from symmech.core.worksheet import Line, Worksheet
from symmech.errors import InputError, NoClosedFormError
from symmech.notation import dimensions as dim
from symmech.stability.model import ColumnModel


class DesignData:
    """Asking for what the problem does not give raises an error that says how to give it."""

    def __init__(self, model: ColumnModel, sheet: Worksheet) -> None:
        self.model, self.design, self.sheet = model, model.design, sheet

    def _given(self, names: str, value: Expr | None, size: dim.Dimension, need: str) -> Line:
        if value is None:
            raise InputError(f"this needs {need}.")
        return self.sheet.given(names, self.sheet.scope.tidy(value), size)

    def _require_uniform(self) -> None:
        if not self.model.uniform:
            raise InputError(
                "the design formulas hold for a uniform column, and this one is stepped. Ask for "
                "euler_load, or leave out the strength."
            )

    @cached_property
    def length(self) -> Line:
        return self._given("l L", self.model.length, dim.LENGTH, "the length")

    @cached_property
    def P(self) -> Line:
        return self._given("P F", self.design.load, dim.FORCE, 'the load. Add the line  load = "P"')

    @cached_property
    def e(self) -> Line:
        need = 'the offset of the load. Add the line  eccentricity = "e"'
        return self._given("e", self.design.eccentricity, dim.LENGTH, need)

    @cached_property
    def S_y(self) -> Line:
        need = 'the yield strength. Add the line  strength = "S_y"'
        return self._given("S_y", self.design.strength, dim.STRESS, need)

    @cached_property
    def A(self) -> Line:
        self._require_uniform()
        need = 'the area. Give the column a section, or add the line  A = "A"'
        return self._given("A", self.design.area, dim.AREA, need)

    @cached_property
    def second_moment(self) -> Line:
        self._require_uniform()
        need = "E and I apart. Give them in place of EI, or give E and a section"
        return self._given("I", self.design.second_moment, dim.SECOND_MOMENT, need)

    @cached_property
    def E(self) -> Line:
        I = self.design.second_moment or self.second_moment.value
        self._require_uniform()
        return self._given("E", self.model.reference / I, dim.STRESS, "the modulus")

    @cached_property
    def c(self) -> Line:
        need = 'the distance from the axis of bending to the farthest fibre. Add the line  c = "c"'
        return self._given("c", self.design.fibre or self._farthest(), dim.LENGTH, need)

    def _farthest(self) -> Expr | None:
        shape, known = self.design.shape, self.sheet.scope.known
        if shape is None or shape.I_xy != 0:
            return None
        side = {"x": -1, "y": 1}.get(self.design.axis or "") or known.sign(shape.I_x - shape.I_y)
        if side is None:
            raise NoClosedFormError(
                'which axis of the section is the weaker is open. Add  axis = "x"  or  axis = "y", '
                "or assume an order, or give values."
            )
        return shape.farthest(int(side < 0)) if side else Max(*map(shape.farthest, (0, 1)))

    @cached_property
    def k(self) -> Line:
        """Axis by axis, where it is open which is the weaker: min(b, h) / sqrt(12)."""
        I, A, either = self.second_moment, self.A, self.design.second_moment
        axes = map(Formula, either.args) if isinstance(either, Min) else [I]
        heading = self.sheet.under("Radius of gyration", "It is taken about the axis of buckling.")
        return heading.define("k r", least(*(sqrt(I / A) for I in axes)), dim.LENGTH)

    @cached_property
    def slenderness(self) -> Line:
        heading = self.sheet.under(
            "Slenderness ratio", "Divide the length by the radius of gyration."
        )
        return heading.define("s_c", self.length / self.k, dim.NUMBER)
