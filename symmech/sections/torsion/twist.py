"""A section's twist under its torque, on the worksheet:

    T = G J theta

A theory works for G theta = 1, so each of its stresses and flows is then multiplied by G theta.
Source: Boresi and Schmidt, Advanced Mechanics of Materials, chapter 6.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property

from sympy import Expr, Piecewise, Symbol

from symmech.algebra import build
from symmech.algebra.frac import Frac
from symmech.core.formula import Formula, written
from symmech.core.steps import Equation, Sentence, Step, Table, equation, say, step
from symmech.core.worksheet import Heading, Line, Worksheet
from symmech.notation import dimensions as dim
from symmech.notation.display import Measure, Shown
from symmech.sections.torsion.estimate import in_decimals
from symmech.sections.torsion.theory import Loading, Torsion
from symmech.sections.torsion.thin_walled import ThinWalled

TWIST_RATE = dim.ANGLE / dim.LENGTH
PEAK = "tau_max tau_t"  # its label, and a second choice


class Twist:
    """`own_theta` is the rate of twist as a user's trial function names it."""

    def __init__(
        self, sheet: Worksheet, theory: Torsion, loading: Loading, own_theta: Symbol | None
    ) -> None:
        self.sheet, self.scope, self.theory = sheet, sheet.scope, theory
        self.x, self.y = self.scope.symbols["x"], self.scope.symbols["y"]
        self.phi, tidy = sheet.reserved("phi varphi", "stress function"), sheet.scope.tidy
        G = sheet.given("G", tidy(loading.G), dim.STRESS)
        J = self._line("J J_t", theory.constant, dim.SECOND_MOMENT)
        if loading.torque is not None:
            T = cause = sheet.given("T M_t", tidy(loading.torque), dim.MOMENT)
            heading = sheet.under("Rate of twist", "The twist is proportional to the torque.")
            theta = self._line("theta beta", T / (G * J), TWIST_RATE, heading, own_theta)
            unsigned = abs(T) / J
        else:
            assert loading.twist_rate is not None
            theta = cause = sheet.given("theta beta", tidy(loading.twist_rate), TWIST_RATE)
            heading = sheet.under("Torque", "The torque is proportional to the twist.")
            T = self._line("T M_t", G * J * theta, dim.MOMENT, heading)
            unsigned = G * abs(theta)
        self.T, self.J, self.theta = T, J, theta
        #: The equations of the inputs that were given as numbers or formulas.
        self.given = [*G.equations, *cause.equations]
        self.G_theta: Expr = G.label * theta.label
        sign = sheet.sign(cause)
        #: |G theta|, for a stress that has no direction.
        self.magnitude = unsigned.expr if sign is None else (sign or 1) * self.G_theta

    def _line(
        self,
        names: str,
        formula: Formula | Expr,
        dimension: dim.Dimension,
        heading: Heading | None = None,
        label: Symbol | None = None,
    ) -> Line:
        """It keeps its label even if it is a lone symbol, since the steps speak of it.

        A law shows no closed form beside it: that is left to the answer, which is fully tidied.
        """
        label, law = label or self.sheet.free_label(names), written(formula)
        line = self.sheet.line(names, law, dimension, heading, label=label)
        sides: list[Shown] = [in_decimals(law) if heading else self.shown(law, dimension)]
        if heading and line.value != 0 and (number := self.sheet.measure(line.value, dimension)):
            sides.append(number)
        line.equations = [equation(line.label, *sides, once=True)]
        return line

    # ---- stresses and flows under the load

    def flow(self, names: str, unit: Frac) -> Line:
        return self._line(names, self.G_theta * self.scope.tidy(unit), dim.INTENSITY)

    def stress(self, names: str, unit: Frac | Expr, heading: Heading | None = None) -> Line:
        return self._line(names, self.magnitude * self.scope.tidy(unit), dim.STRESS, heading)

    @cached_property
    def peak(self) -> Line:
        theory = self.theory
        if isinstance(theory, ThinWalled):
            words = "The most stressed wall governs."
            if len(theory.walls) == 1:
                words = "It is the same all along the wall."
            heading = self.sheet.under("Greatest torsional stress", words)
        else:
            words = "The resultant stress is the steepest slope of {}, which is greatest "
            reason = say(words + theory.steepest, self.phi)
            if not any(part.has(Piecewise) for part in theory.peak_at):
                x, y = (self.shown(part, dim.LENGTH) for part in theory.peak_at)
                reason += say(", as at {}, {}", equation(self.x, x), equation(self.y, y))
            heading = self.sheet.under("Where the stress is greatest", (*reason, "."))
        return self.stress(PEAK, theory.peak, heading)

    @cached_property
    def cells(self) -> list[tuple[Line, Line]]:
        """The area and the shear flow of each cell of thin walls."""
        assert isinstance(self.theory, ThinWalled)
        found, several = [], len(self.theory.cells) > 1
        for k, (area, flow) in enumerate(zip(self.theory.areas, self.theory.flows, strict=True), 1):
            A, q = (f"A_{k}", f"q_{k}") if several else ("A_m", "q q_t")
            found.append((self._line(A, self.scope.tidy(area), dim.AREA), self.flow(q, flow)))
        return found

    # ---- for the steps that solve for phi, whose equations are not lines of the sheet

    def step(
        self,
        title: str,
        reason: Sentence | str,
        equations: Iterable[Equation],
        means: Mapping[Expr, Expr] | None = None,
        table: Table | None = None,
    ) -> Step:
        """`means` says what its own labels stand for, and may use the sheet's."""
        usual = self.sheet.meanings
        own = {label: value.xreplace(usual) for label, value in (means or {}).items()}
        return step(title, reason, equations, meanings=usual | own, table=table)

    def tidy(self, value: Frac | Expr) -> Expr:
        if value is self.theory.constant and value.is_Add:  # cells' and fins' shares stay apart
            return build.total(map(self.scope.tidy, value.args))
        return in_decimals(self.scope.tidy(value))

    def shown(self, value: Frac | Expr, dimension: dim.Dimension) -> Shown:
        """Tidied, and with its unit if it is a number."""
        tidied = self.tidy(value)
        if not (tidied.is_number and tidied != 0 and self.scope.has_units):
            return tidied
        if dimension == dim.LENGTH:  # one unit throughout a table or a point
            return Measure(tidied, self.scope.units.coherent(dimension))
        return self.scope.measured(tidied, dimension)
