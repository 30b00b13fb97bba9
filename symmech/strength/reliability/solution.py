"""The quantities of a reliability problem."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from sympy import Expr, Float

from symmech.core import narration
from symmech.core.analysis import Analysis
from symmech.core.formula import Formula
from symmech.core.problem import Problem
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step, say
from symmech.core.tables import word_of
from symmech.core.worksheet import Line
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import Style
from symmech.numeric import special
from symmech.strength.reliability.pairs import LognormalPair, pair_of
from symmech.strength.reliability.variable import Given, Variable
from symmech.strength.safety_factors import factors_first

if TYPE_CHECKING:
    from symmech.drawing import Figure
    from symmech.verification.points import Point
    from symmech.verification.route import Route


class ReliabilityAnalysis(Analysis):
    model: tuple[Given, Given]

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.strength = Variable("strength", self.model[0], self.sheet)
        self.stress = Variable("stress", self.model[1], self.sheet)
        self.pair = pair_of(self.strength, self.stress, self.sheet)

    def _variable(self, word: str) -> Variable:
        is_strength = word_of(word, "variable", ("strength", "stress")) == "strength"
        return self.strength if is_strength else self.stress

    @quantity(dim.NUMBER)
    def reliability(self) -> Answer:
        """R: the chance that the strength exceeds the stress."""
        return self.sheet.answer(self.pair.reliability(), numeric=self.pair.numeric)

    @quantity(dim.NUMBER)
    def failure_probability(self) -> Answer:
        """1 - R, which keeps its digits where R is nearly 1."""
        return self.sheet.answer(self.pair.failure, numeric=self.pair.numeric)

    @quantity(dim.NUMBER)
    def reliability_index(self) -> Answer:
        """beta, or -z, such that R = Phi(beta)."""
        heading = self.sheet.under("Reliability index", "It is the normal score of survival.")
        beta = heading.define("beta beta_R", -self.pair.normal_score(), dim.NUMBER)
        return self.sheet.answer(beta, numeric=self.pair.numeric, unbounded=True)

    @quantity(dim.NUMBER)
    def safety_factor(self) -> Answer:
        """The mean strength over the mean stress."""
        title, reason = "Factor of safety", "Divide the mean strength by the mean stress."
        ratio = self.strength.mean / self.stress.mean
        n = self.sheet.under(title, reason).define("n", ratio, dim.NUMBER)
        return self.sheet.answer(n, title)

    @quantity(dim.NUMBER, dim.NUMBER)
    def design_factor(self, R: Expr) -> Answer:
        """The `safety_factor` that gives reliability R, with each scatter in proportion."""
        sheet, words = self.sheet, "a reliability lies strictly between 0 and 1"
        if R.is_number and not all((sheet.number(gap) or 0) > 0 for gap in (R, 1 - R)):
            raise InputError(f'{words}. Give it as 0.999 or "99.9 %".')
        limits = [(R, words), (1 - R, words)]
        limits += [(sheet.value(room), why) for room, why in self.pair.design_limits(Formula(R))]
        for limit, why in limits:
            if (number := sheet.number(limit)) is not None and number <= 0:
                raise InputError(f"{why}. Change the target, or the scatter.")
        n = self.pair.design_factor(Formula(R))
        return sheet.answer(n, limits=tuple(limits), numeric=n.value.has(Float))

    @quantity(dim.NUMBER, dim.NUMBER)
    def Phi(self, z: Expr) -> Answer:
        """The standard normal distribution function, as in design_factor(1 - Phi(z))."""
        return Answer(special.Phi(z), special.Phi(z, evaluate=False), "Normal distribution")

    @quantity(dim.STRESS, Argument.WORD)
    def mean(self, variable: str) -> Answer:
        """The mean of the strength or the stress."""
        return self.sheet.answer(self._variable(variable).mean)

    @quantity(dim.STRESS, Argument.WORD)
    def sd(self, variable: str) -> Answer:
        """The standard deviation of the strength or the stress."""
        return self.sheet.answer(self._variable(variable).sd, "Standard deviation")

    @quantity(dim.NUMBER, Argument.WORD)
    def cov(self, variable: str) -> Answer:
        """The coefficient of variation, sd / mean, of the strength or the stress."""
        return self.sheet.answer(self._variable(variable).cov, "Coefficient of variation")

    def _quotient(self) -> tuple[Line, Line]:
        if not isinstance(self.pair, LognormalPair):
            raise InputError(
                "strength over stress has known moments only when both are lognormal. Ask for "
                "safety_factor."
            )
        return self.pair.quotient()

    @quantity(dim.NUMBER)
    def quotient_mean(self) -> Answer:
        """The mean of strength over stress, for a lognormal pair."""
        return self.sheet.answer(self._quotient()[0], "Moments of the quotient")

    @quantity(dim.NUMBER)
    def quotient_cov(self) -> Answer:
        """The coefficient of variation of strength over stress, for a lognormal pair."""
        return self.sheet.answer(self._quotient()[1], "Moments of the quotient")

    def default_queries(self) -> Iterable[str]:
        return "safety_factor", "failure_probability", "reliability"

    def steps(self) -> Iterable[Step]:
        strength, stress = self.strength, self.stress
        words = say("{} {}", strength.description(), stress.description())
        if not (strength.is_certain or stress.is_certain):
            words += say(" They are independent.")
        yield narration.given(self.scope, words)
        yield from self.sheet.steps(*strength.shown, *stress.shown)

    @property
    def style(self) -> Style:
        """A target's score reads best as a decimal."""
        values = (line.value for line in self.sheet.lines.values())
        has_score = any(s.is_number for value in values for s in value.atoms(special.Phi_inv))
        style = factors_first(self.scope)
        return replace(style, decimals=style.decimals or has_score)

    def route(self, point: Point) -> Route:
        from symmech.strength.reliability.verify import ReliabilityRoute  # noqa: PLC0415  (slow)

        return ReliabilityRoute(self.model, point, self.answer)

    def figures(self) -> Iterable[Figure]:
        from symmech.strength.reliability.figures import figures  # noqa: PLC0415  (drawing)

        return figures(self.pair, self.values)
