"""The quantities of a reliability problem."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from sympy import Expr, Float

from symmech.core import narration
from symmech.core.problem import Problem, model_of
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.steps import Step, chain, joined, say
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import Style
from symmech.numeric import special
from symmech.strength.old_worksheet import Line, WorksheetAnalysis, word_of
from symmech.strength.reliability.pairs import LognormalPair, pair_of
from symmech.strength.reliability.variable import Variable

if TYPE_CHECKING:
    from symmech.verification.points import Point
    from symmech.verification.route import Route


class ReliabilityAnalysis(WorksheetAnalysis):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        given = zip(("strength", "stress"), model_of(problem), strict=True)
        self._variables = {noun: Variable(noun, keys, self._sheet) for noun, keys in given}
        self._pair = pair_of(self._variables["strength"], self._variables["stress"], self._sheet)

    def _variable(self, word: str) -> Variable:
        return self._variables[word_of(word, "variable", self._variables)]

    def _interference(self) -> list[Step]:
        return self._pair.steps()

    @property
    def style(self) -> Style:
        """A target's score reads best as a decimal."""
        scores = [
            s for line in self._sheet.lines.values() for s in line.value.atoms(special.Phi_inv)
        ]
        style = super().style
        return replace(style, decimals=style.decimals or any(s.is_number for s in scores))

    @quantity(dim.NUMBER)
    def reliability(self) -> Answer:
        """R: the chance that the strength exceeds the stress."""
        pair = self._pair
        return self._sheet.answer(
            pair.reliability, "Reliability", self._interference, numeric=pair.numeric
        )

    @quantity(dim.NUMBER)
    def failure_probability(self) -> Answer:
        """1 - R, which keeps its digits where R is nearly 1."""
        pair = self._pair
        return self._sheet.answer(
            pair.failure, "Reliability", self._interference, numeric=pair.numeric
        )

    @quantity(dim.NUMBER)
    def reliability_index(self) -> Answer:
        """beta, or -z, such that R = Phi(beta)."""
        pair = self._pair
        return self._sheet.answer(
            pair.index, "Reliability", self._interference, numeric=pair.numeric, unbounded=True
        )

    @quantity(dim.NUMBER)
    def safety_factor(self) -> Answer:
        """The mean strength over the mean stress."""
        pair = self._pair
        ratio = pair.number("n", pair.strength.mean.label / pair.stress.mean.label)
        return self._defined(
            ratio, "Factor of safety", "Divide the mean strength by the mean stress."
        )

    @quantity(dim.NUMBER, dim.NUMBER)
    def design_factor(self, R: Expr) -> Answer:
        """The `safety_factor` that gives reliability R, with each scatter in proportion."""
        sheet, words = self._sheet, "a reliability lies strictly between 0 and 1"
        if R.is_number and not (sheet.number(R) > 0 and sheet.number(1 - R) > 0):
            raise InputError(f'{words}. Give it as 0.999 or "99.9 %".')
        n = sheet.label("n_d")
        design = self._pair.design(R, n)
        limits = [(R, words), (1 - R, words), *((sheet.value(e), why) for e, why in design.limits)]
        for limit, why in limits:
            if (number := sheet.number(limit)) is not None and number <= 0:
                raise InputError(f"{why}. Change the target, or the scatter.")
        line = Line(n, design.formula, sheet.value(design.formula), dim.NUMBER)
        sheet.meanings[n] = line.value
        numeric = design.formula.has(Float)
        score = say(", whose normal score is {}", design.score.label) if design.score else ""
        reason = say("The target is {}{}. {}", sheet.stated(R, dim.NUMBER), score, design.reason)
        working = [*filter(None, [design.score]), *design.working]
        if design.solves and sheet.number(line.value) is not None:
            working.append(design.solves)
        elif design.solves:
            needs = joined(chain(limit, ">", 0) for limit, _ in design.limits if limit != 1)
            reason += say(" It reads {}, and has a root if {}.", design.solves, needs)
        working += sheet.concluding(line)
        return sheet.answer(
            line,
            "Design factor",
            lambda: [sheet.step("Target reliability", reason, working)],
            limits,
            numeric=numeric,
        )

    @quantity(dim.NUMBER, dim.NUMBER)
    def Phi(self, z: Expr) -> Answer:
        """The standard normal distribution function, as in design_factor(1 - Phi(z))."""
        return Answer(special.Phi(z), special.Phi(z, evaluate=False), "Normal distribution")

    @quantity(dim.STRESS, Argument.WORD)
    def mean(self, variable: str) -> Answer:
        """Of the strength or the stress."""
        return self._sheet.answer(self._variable(variable).mean, "Mean")

    @quantity(dim.STRESS, Argument.WORD)
    def sd(self, variable: str) -> Answer:
        """The standard deviation of the strength or the stress."""
        return self._sheet.answer(self._variable(variable).sd, "Standard deviation")

    @quantity(dim.NUMBER, Argument.WORD)
    def cov(self, variable: str) -> Answer:
        """The coefficient of variation, sd / mean, of the strength or the stress."""
        return self._sheet.answer(self._variable(variable).cov, "Coefficient of variation")

    def _quotient(self, which: int) -> Answer:
        pair = self._pair
        if not isinstance(pair, LognormalPair):
            raise InputError(
                "strength over stress has known moments only when both are lognormal. Ask for "
                "safety_factor."
            )
        lines = pair.quotient()
        reason = "It is lognormal too, and the formulas for its moments are quoted."
        found = self._sheet.step("Strength over stress", reason, lines)
        answer = self._sheet.answer(lines[which], "Moments of the quotient")
        return replace(answer, steps=lambda: [*pair.working(), found])

    @quantity(dim.NUMBER)
    def quotient_mean(self) -> Answer:
        """The mean of strength over stress, for a lognormal pair."""
        return self._quotient(0)

    @quantity(dim.NUMBER)
    def quotient_cov(self) -> Answer:
        """The coefficient of variation of strength over stress, for a lognormal pair."""
        return self._quotient(1)

    def default_queries(self) -> Iterable[str]:
        return "safety_factor", "failure_probability", "reliability"

    def steps(self) -> Iterable[Step]:
        strength, stress = self._variables.values()
        both = not (strength.is_certain or stress.is_certain)
        words = say(
            "{} {}{}",
            strength.description(),
            stress.description(),
            " They are independent." if both else "",
        )
        yield narration.given(self.scope, words)
        yield from strength.steps()
        yield from stress.steps()

    def route(self, point: Point) -> Route:
        from symmech.strength.reliability.verify import ReliabilityRoute

        return ReliabilityRoute(self.model, point, self.answer)

    def figures(self) -> Iterable[Any]:
        from symmech.strength.reliability.figures import figures

        return figures(self)
