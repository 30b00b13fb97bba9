"""Euler's load, P = C pi^2 EI / l^2, and its end constant C: derived, advised or given.

Shigley's Mechanical Engineering Design, 8th ed., chapter 4. The advice is its Table 4-2.
"""

from __future__ import annotations

from functools import cached_property

from sympy import Expr, Rational, S

from symmech.algebra.build import renamed
from symmech.core.formula import PI, Formula, least, pi, sqrt
from symmech.core.worksheet import Line
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.stability.design import DesignData
from symmech.stability.steps import BucklingSteps

_ADVISED = {
    frozenset({"fixed", "free"}): {"conservative": "1/4", "recommended": "1/4"},
    frozenset({"pinned"}): {"conservative": "1", "recommended": "1"},
    frozenset({"fixed", "pinned"}): {"conservative": "1", "recommended": "1.2"},
    frozenset({"fixed"}): {"conservative": "1", "recommended": "1.2"},
}


def euler(C: Line, EI: Formula, l: Formula) -> Formula:
    """The buckling load; or, given E and the slenderness, the stress. C shows even if it is 1."""
    return Formula(C.label) * pi**2 * EI / l**2


class EulerLoad:
    def __init__(self, data: DesignData, working: BucklingSteps) -> None:
        self.data, self.working, self.model, self.sheet = data, working, data.model, data.sheet
        self.EI = working.stiffnesses[S.One]

    def constants(self, n: int) -> list[Line]:
        """C for the n-th load; several, of which the least holds, if symbols decide."""
        sheet, u, roots = self.sheet, self.model.u, self.working.buckling.roots(n)
        heading, found = self.working.root_heading(n), []
        for index, exact in enumerate(roots):
            value = renamed(exact, {pi.expr: PI})
            if len(roots) > 1:
                tag = chr(ord("a") + index)
                root, name = heading.define(f"{u}_{tag}", value, dim.NUMBER), f"C_{tag}"
            elif n > 1:
                root, name = heading.define(f"{u}_{n}", value, dim.NUMBER), f"C_b{n}"
            else:
                root, name = sheet.line("u", value, dim.NUMBER, heading, label=u), self._name
            found.append(heading.define(name, Formula(root.label) ** 2 / pi**2, dim.NUMBER))
        return found

    @property
    def _name(self) -> str:
        """Of the theoretical constant."""
        return "C" if self.model.end_constant is None else "C_0"

    @cached_property
    def theoretical(self) -> Line:
        options = (Formula(C.label) for C in self.constants(1))
        heading = self.sheet.under("End constant", "The least of the constants governs.")
        return heading.define(self._name, least(*options), dim.NUMBER)

    def advised(self, word: str) -> Line:
        ends = self.model.layout.ends or ()
        if frozenset(ends) not in _ADVISED:
            raise InputError(
                f"{word} end constants are tabulated only for a uniform column whose ends are "
                "fixed-free, pinned-pinned, fixed-pinned or fixed-fixed. Use the theoretical one, "
                "or give end_constant a number."
            )
        heading = self.sheet.under(
            "Design end constant",
            f"For {'-'.join(ends)} ends, design practice takes this {word} value, since a real "
            "end is never fully fixed.",
        )
        name = "C" if self.model.end_constant == word else f"C_{word[:3]}"
        value = Rational(_ADVISED[frozenset(ends)][word])
        return heading.define(name, value, dim.NUMBER, quoted=True)

    @cached_property
    def C(self) -> Line:
        """The end constant in use."""
        given = self.model.end_constant
        if isinstance(given, Expr):
            return self.sheet.given("C", given, dim.NUMBER)
        return self.theoretical if given is None else self.advised(given)

    def load(self, name: str, constants: list[Line]) -> Line:
        reason = "The end constant scales the load of a pinned column."
        loads = (euler(C, self.EI, self.data.length) for C in constants)
        return self.sheet.under("Euler's formula", reason).define(name, least(*loads), dim.FORCE)

    @cached_property
    def P_E(self) -> Line:
        name = "P_cr" if self.model.design.strength is None else "P_E"
        return self.load(name, self.constants(1) if self.model.end_constant is None else [self.C])

    @cached_property
    def l_e(self) -> Line:
        reason = "A pinned column of this length buckles at the same load."
        length = self.data.length / sqrt(self.C.label)
        return self.sheet.under("Effective length", reason).define("l_e", length, dim.LENGTH)
