"""Johnson's parabola, P / A = S_y - b s^2, which touches Euler's curve; and which of them applies.

Shigley's Mechanical Engineering Design, 8th ed., chapter 4.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property

from sympy import Expr, Float, Le, Piecewise

from symmech.core.formula import Formula
from symmech.core.solving import root_of
from symmech.core.steps import Step, chain, equation, say, step, supposed
from symmech.core.worksheet import Line
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure
from symmech.numeric import precise
from symmech.stability.euler import EulerLoad, euler


class ColumnCurve:
    """The critical stress against the slenderness s."""

    def __init__(self, elastic: EulerLoad) -> None:
        self.elastic, self.data, self.sheet = elastic, elastic.data, elastic.sheet
        self.S_y = self.data.S_y
        self.s_1, self.b = self._tangency()

    def euler_stress(self, s: Formula) -> Formula:
        return euler(self.elastic.C, self.data.E, s)

    def johnson_stress(self, s: Formula, b: Formula) -> Formula:
        return self.S_y - b * s**2

    def _tangency(self) -> tuple[Line, Line]:
        """The slenderness at which the curves have equal values and equal slopes, and b."""
        sheet = self.sheet
        s, b = sheet.free_label("s_1"), sheet.free_label("b beta")
        curves = self.johnson_stress(Formula(s), Formula(b)), self.euler_stress(Formula(s))
        values = [curve.written for curve in curves]
        slopes = [value.diff(s) for value in values]
        drop = root_of(slopes[0] - slopes[1], b, sheet.value)
        gap = ((values[0] - values[1]).xreplace({b: drop}) * s**2).expand()
        heading = sheet.under(
            "Johnson's parabola",
            say(
                "Euler's stress grows without limit as the slenderness falls, so a shorter column "
                "follows a parabola. That starts at the yield strength and touches Euler's curve "
                "at the slenderness {}, which settles its constant {} too.",
                s,
                b,
            ),
            whole=True,
        )
        touch = heading.define(s.name, root_of(gap, s, sheet.value), dim.NUMBER)
        touch.equations[:0] = [
            equation(*values, note="equal values", once=True),
            equation(*slopes, note="equal slopes", once=True),
        ]
        return touch, heading.define(b.name, drop, dim.STRESS)

    @cached_property
    def P_J(self) -> Line:
        load = self.data.A * self.johnson_stress(self.data.slenderness, self.b)
        reason = "Multiply the parabola's stress by the area. It applies up to the tangency."
        return self.sheet.under("Johnson's formula", reason).define("P_J", load, dim.FORCE)

    @cached_property
    def P_cr(self) -> Line:
        """Its working is `choice`, which waits for the values."""
        P_E, P_J, s = self.elastic.P_E, self.P_J, self.data.slenderness
        side = self.sheet.sign(s**2 - self.s_1**2)
        if side is None:
            load = _cases(P_J.value, s.value, self.s_1.value, P_E.value)
        else:
            load = P_E.value if side > 0 else P_J.value
        line = Line(self.sheet.free_label("P_cr"), load, dim.FORCE, None)
        self.sheet.meanings[line.label] = load
        return line

    def choice(self, values: Mapping[Expr, Expr]) -> Iterator[Step]:
        """Which formula applies. `values` include a size that has been found."""
        sheet, P_E, P_J = self.sheet, self.elastic.P_E, self.P_J
        s, s_1 = self.data.slenderness, self.s_1
        if not s.value.free_symbols | s_1.value.free_symbols <= set(values):
            yield from sheet.steps(s, s_1, P_E, P_J)
            short = supposed(s.label, "<=", s_1.label)
            reason = say("Johnson applies while {}, and Euler beyond.", short)
            shown = [equation(self.P_cr.label, _cases(P_J.label, s.label, s_1.label, P_E.label))]
        else:
            numbers = {line: precise.evaluate(line.value, values) for line in (s, s_1)}
            is_long = numbers[s] > numbers[s_1]
            relation, name, load = (">", "Euler", P_E) if is_long else ("<=", "Johnson", P_J)
            yield from sheet.steps(s, s_1, load)
            here = chain(s.label, relation, s_1.label)
            reason = say("Here {}, so {}'s formula applies.", here, name)
            shown = [equation(line.label, Measure(Float(n, 17))) for line, n in numbers.items()]
            shown.append(equation(self.P_cr.label, load.label))
        yield step("Euler or Johnson", reason, shown, meanings=sheet.meanings)


def _cases(johnson: Expr, s: Expr, s_1: Expr, euler: Expr) -> Expr:
    return Piecewise((johnson, Le(s, s_1, evaluate=False)), (euler, True), evaluate=False)
