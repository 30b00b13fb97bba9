"""A column under an eccentric load: the secant formula, P / A (1 + e c / k^2 sec u).

Measured from the line of the load, the column's offset w obeys w'' + m^2 w = 0, with m^2 = P / EI.
So it is a cosine about its crest, which is at midspan between pins, or else at the fixed end.
Shigley's Mechanical Engineering Design, 8th ed., chapter 4.
"""

from __future__ import annotations

from functools import cached_property

import sympy
from sympy import Expr, Rational

from symmech.core.formula import Formula, Operand, acos, cos, least, sec, sqrt
from symmech.core.steps import equation, say
from symmech.core.worksheet import Line
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.notation.operations import X
from symmech.stability.euler import EulerLoad

_PINNED = ("pinned", "pinned")
#: A strut is short while it bows by less than this share of the eccentricity.
_SHORT = Rational(1, 100)


def secant_stress(P: Formula, A: Line, e: Line, c: Line, k: Line, u: Operand) -> Formula:
    """The greatest compressive stress. With u = 0 it is that of a strut which does not bow."""
    return P / A * (1 + e * c / k**2 * sec(u))


class EccentricLoad:
    """On the column; or, given an end constant, on the pinned one of its effective length."""

    def __init__(self, elastic: EulerLoad) -> None:
        self.elastic, self.data, self.sheet = elastic, elastic.data, elastic.sheet
        model = elastic.model
        ends, taken = model.layout.ends, ""
        if model.end_constant is not None and model.uniform:
            self.ends, self.l = _PINNED, elastic.l_e
            taken = "Take the pinned column of the effective length. "
        elif ends and (ends == _PINNED or set(ends) == {"fixed", "free"}):
            self.ends, self.l = ends, self.data.length
        else:
            raise InputError(
                "the secant formula is derived for a uniform column that is pinned at both ends, "
                "or fixed and free. For other ends give end_constant, and the pinned column of "
                "the same effective length is used."
            )
        self.is_pinned = self.ends == _PINNED
        #: From the crest to a loaded end.
        self.reach = self.l / 2 if self.is_pinned else self.l
        self.heading = self.sheet.under(
            "Eccentric load",
            say(
                "{}Let {} be the distance from the line of the load to the bent axis. The bending "
                "moment is the load times it, so it is a cosine about its crest {}, and falls to "
                "the eccentricity at a loaded end.",
                taken,
                label("w", X),
                "at midspan" if self.is_pinned else "at the fixed end",
            ),
        )

    def _wave_number(self, P: Formula) -> Formula:
        return sqrt(P / self.elastic.EI)

    @cached_property
    def m(self) -> Line:
        return self.heading.define("m mu", self._wave_number(self.data.P), dim.LENGTH**-1)

    @cached_property
    def u(self) -> Line:
        return self.heading.define("u theta", self.m * self.reach, dim.NUMBER)

    def _offset(self, crest: Formula) -> Formula:
        """w(x), for this greatest value."""
        phase = self.m * X
        return crest * cos(phase if self.ends[0] == "fixed" else phase - self.u)

    @cached_property
    def w_max(self) -> Line:
        u, e, w = self.u, self.data.e, label("w", X)
        crest = self.heading.solve("w_max", lambda crest: (crest * cos(u), e), dim.LENGTH)
        offset = self._offset(Formula(crest.label))
        self.sheet.meanings["w"] = lambda at: self.sheet.value(offset).xreplace({X: at})
        crest.equations[:0] = [
            equation((label("w''", X) + self.m**2 * w).written, 0, once=True),
            equation(w, offset.written, once=True),
        ]
        return crest

    def deflection(self) -> Expr:
        """From the straight axis, in the sine and cosine of m x."""
        u, e = self.u.written, self.data.e
        w = self._offset(e * sec(u))
        y = w - e if self.is_pinned else e * sec(u) - w
        y = sympy.factor_terms(sympy.expand_trig(y.expr).expand())
        y = y.subs(sympy.sin(u) / sympy.cos(u), sympy.tan(u))
        return self.sheet.value(y.xreplace({1 / sympy.cos(u): sympy.sec(u)}))

    @cached_property
    def delta(self) -> Line:
        heading = self.sheet.under("Greatest deflection", "Take the eccentricity from the crest.")
        return heading.define("delta", self.w_max - self.data.e, dim.LENGTH)

    @cached_property
    def M_max(self) -> Line:
        moment = self.data.P * self.w_max
        heading = self.sheet.under("Greatest bending moment", "It is the load times its offset.")
        return heading.define("M_max", -moment if self.is_pinned else moment, dim.MOMENT)

    def _stress(self, P: Formula, u: Formula) -> Formula:
        data = self.data
        return secant_stress(P, data.A, data.e, data.c, data.k, u)

    @cached_property
    def sigma_c(self) -> Line:
        heading = self.sheet.under(
            "Secant formula",
            "Add the direct stress to the bending stress of the moment at the greatest offset.",
        )
        crest, stress = self.w_max, self._stress(self.data.P, self.u)
        return heading.define("sigma_c", stress, dim.STRESS).after(crest)

    @cached_property
    def P_y(self) -> Line:
        """The load at first yield."""
        S_y, A, P_E = self.data.S_y, self.data.A, self.elastic.P_E
        if self.data.e.value == 0:
            heading = self.sheet.under("First yield", "A central load crushes or buckles it.")
            return heading.define("P_y", least(S_y * A, P_E), dim.FORCE)
        heading = self.sheet.under(
            "First yield",
            "The load's offset from the bent axis is a cosine that falls to the eccentricity at a "
            "loaded end, so its crest grows as a secant. Set the greatest stress equal to the "
            "strength: there is one root below Euler's load.",
        )
        return heading.solve(
            "P_y",
            lambda P: (self._stress(P, self.reach * self._wave_number(P)), S_y),
            dim.FORCE,
            between=(0, P_E),
        )

    @cached_property
    def s_2(self) -> Line:
        """The greatest slenderness of a short strut."""
        u, s = self.u, self.data.slenderness
        heading = self.sheet.under(
            "Limit of a short strut",
            "A strut counts as short until it bows by 1% of the eccentricity, when the secant is "
            "1.01. Its angle grows in proportion to the slenderness.",
        )
        return heading.define("s_2", s * acos(1 / (1 + _SHORT)) / u, dim.NUMBER)
