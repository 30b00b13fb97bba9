"""The interference of a strength with a stress: in closed form where the pair has one."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, cached_property

from sympy import Dummy, Expr, Integral, Poly, Pow, S, exp, integrate, log, pi, sqrt

from symmech.algebra.build import product
from symmech.algebra.tidy import hypotenuse
from symmech.core.steps import Equation, Role, Step, equation, say, supposed
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.notation.operations import X
from symmech.numeric.special import Phi, Phi_inv
from symmech.strength.old_worksheet import PI, Line, Worksheet
from symmech.strength.reliability.design import searched_factor
from symmech.strength.reliability.distributions import Lognormal, Normal, Weibull
from symmech.strength.reliability.overlap import Overlap
from symmech.strength.reliability.variable import Variable


@dataclass(frozen=True)
class Design:
    """The ratio of the means that gives a target reliability."""

    formula: Expr
    reason: str
    working: tuple[Line | Equation, ...] = ()
    limits: tuple[tuple[Expr, str], ...] = ()
    #: What the formula solves, where that has a root only inside the limits.
    solves: Equation | None = None
    score: Line | None = None  # of the target


@dataclass(frozen=True)
class Pair:
    """Any two distributions, by quadrature."""

    strength: Variable
    stress: Variable
    sheet: Worksheet

    numeric = True
    reason = ""

    def number(self, names: str, formula: Expr) -> Line:
        return self.sheet.line(names, formula, dim.NUMBER)

    def chances(self) -> tuple[Expr, Expr]:
        """Of failure, and of survival."""
        failure = Overlap.of(self.strength.law, self.stress.law)
        return failure, 1 - self.number("p_f", failure).label

    @cached_property
    def failure(self) -> Line:
        return self.number("p_f", self.chances()[0])

    @cached_property
    def reliability(self) -> Line:
        return self.number("R R_0", self.chances()[1])

    @cached_property
    def index(self) -> Line:
        return self.number("beta beta_R", -Phi_inv(self.failure.label))

    def working(self) -> list[Step]:
        return []

    def steps(self) -> list[Step]:
        if not self.numeric:
            return [*self.working(), self.sheet.step("Interference", self.reason, [self.failure])]
        density, below = label("f_sigma", X), label("F_S", X)
        reason = say(
            "Failure needs a stress {} and a strength below it, so its chance is defined by {}. "
            "The density of the stress and the distribution function of the strength are quoted.",
            X,
            supposed(
                self.failure.label, "=", Integral(density * below, (X, *self.stress.law.support))
            ),
        )
        shown = [
            equation(density, _spelt(self.stress.law.density(X)), role=Role.QUOTED),
            equation(below, self.strength.law.below(X), role=Role.QUOTED),
        ]
        return [self.sheet.step("Interference", reason, shown)]

    def design(self, target: Expr, n: Expr) -> Design:
        reason = "Scale the strength, keeping its shape, until the integral meets the target."
        return Design(searched_factor(self.strength, self.stress, target), reason)


class _OneCertain(Pair):
    numeric = False
    reason = (
        "One of the two is certain, so the other's quoted distribution function gives the chance."
    )

    def chances(self) -> tuple[Expr, Expr]:
        if self.stress.is_certain:
            law, level = self.strength.law, self.stress.mean.label
            return law.below(level), law.above(level)
        law, level = self.stress.law, self.strength.mean.label
        return law.above(level), law.below(level)

    def design(self, target: Expr, n: Expr) -> Design:
        if self.stress.is_certain:
            formula = self.strength.mean.label / self.strength.law.quantile(1 - target)
            reason = "The stress may equal the strength that the target share of parts exceeds."
        else:
            formula = self.stress.law.quantile(target) / self.stress.mean.label
            reason = "The strength must equal the stress that the target share of loads is below."
        reason += " Its formula is quoted."
        return Design(formula, reason, limits=((1 / formula, _TOO_HIGH),))


_POWER = Dummy(positive=True)


@cache
def _mean_power() -> Expr:
    t = Dummy(positive=True)
    return integrate(t**_POWER, (t, 0, 1))


class _AlikeWeibulls(Pair):
    """With one shape and one least value, each survival function is a power of the other."""

    numeric = False

    @property
    def power(self) -> Expr:
        (_, strong, shape), (_, weak, _) = self.strength.law.parameters, self.stress.law.parameters
        return (strong / weak) ** shape

    def chances(self) -> tuple[Expr, Expr]:
        failure = _mean_power().xreplace({_POWER: self.power})
        return failure, 1 - self.number("p_f", failure).label

    def steps(self) -> list[Step]:
        t = self.sheet.label("t u")
        reason = say(
            "The two have one shape, so a level that the strength exceeds with chance {} is "
            "exceeded by the stress with chance {}. Failure is the integral of that from 0 to 1.",
            t,
            t**self.power,
        )
        return [self.sheet.step("Interference", reason, [self.failure])]

    def design(self, target: Expr, n: Expr) -> Design:
        least, _, shape = self.strength.law.parameters
        if least != 0:  # scaling the strength would move its least value
            return super().design(target, n)
        odds = target / (1 - target)
        reason = "The means are in the ratio of the scales, which the odds of survival fix."
        return Design(odds ** (1 / shape), reason, (equation(n**shape, odds),))


class _Scored(Pair):
    """A pair with a margin that is normal, so that one score z gives the chances."""

    numeric = False
    reason = "Failure is the tail of the standard normal distribution below z."
    margin_reason = ""

    @property
    def margin(self) -> tuple[Line, Line]:
        """Its mean and standard deviation."""
        raise NotImplementedError

    @cached_property
    def score(self) -> Line:
        return self.number("z z_0", -self.margin[0].label / self.margin[1].label)

    def chances(self) -> tuple[Expr, Expr]:
        z = self.score
        safe = (self.sheet.number(z.value) or 0) < 0  # then 1 - R keeps every digit
        return Phi(z.label), 1 - Phi(z.label) if safe else Phi(-z.label)

    @cached_property
    def index(self) -> Line:
        return self.number("beta beta_R", -self.score.label)

    def working(self) -> list[Step]:
        return [
            self.sheet.step(
                "Coupling equation", say(self.margin_reason), [*self.margin, self.score]
            )
        ]

    def target_index(self, target: Expr) -> Line:
        return self.number("beta_t", Phi_inv(target))


class _Normals(_Scored):
    margin_reason = "The margin, strength less stress, is normal, and the part fails below zero."

    @cached_property
    def margin(self) -> tuple[Line, Line]:
        strength, stress = self.strength, self.stress
        spread = hypotenuse(strength.sd.term, stress.sd.term)
        return (
            self.sheet.line("mu_m", strength.mean.label - stress.mean.label, dim.STRESS),
            self.sheet.line("s_m", spread, dim.STRESS),
        )

    def design(self, target: Expr, n: Expr) -> Design:
        index = self.target_index(target)
        beta, strong, weak = index.label, self.strength.cov.term, self.stress.cov.term
        spread = sqrt(n**2 * strong**2 + weak**2)
        a, b, c = Poly((n - 1) ** 2 - beta**2 * spread**2, n).all_coeffs()
        # The root that lies on the same side of 1 as beta does of 0.
        formula = (-b / 2 + beta * sqrt(((b**2 / 4 - a * c) / beta**2).expand())) / a
        if not (strong and weak):
            formula = (1 + beta * weak) / (1 - beta * strong)
        return Design(
            formula,
            "Divide the coupling equation by the mean stress, and solve it for the ratio of the "
            "means.",
            (),
            ((1 - beta * strong, _TOO_HIGH), (1 + beta * weak, _TOO_LOW)),
            equation((n - 1) / spread, beta),
            index,
        )


class LognormalPair(_Scored):
    margin_reason = (
        "The logarithm of strength over stress is normal, and the part fails below zero."
    )

    def _laws(self) -> list[tuple[Expr, ...]]:
        both = self.strength, self.stress
        return [(v.mean.label, S.Zero) if v.is_certain else v.law.parameters for v in both]

    @cached_property
    def margin(self) -> tuple[Line, Line]:
        (strong, first), (weak, second) = self._laws()
        return self.number("mu_m", log(strong / weak)), self.number(
            "s_m", hypotenuse(first, second)
        )

    def quotient(self) -> tuple[Line, Line]:
        """The mean and the coefficient of variation of strength over stress."""
        (strong, _), (weak, _) = self._laws()
        mean, sd = Lognormal(strong / weak, self.margin[1].label).moments()
        return self.number("mu_n", mean), self.number("C_n", sd / mean)

    def design(self, target: Expr, n: Expr) -> Design:
        index, spread = self.target_index(target), self.margin[1]
        skew = sqrt((1 + self.strength.cov.term**2) / (1 + self.stress.cov.term**2))
        return Design(
            skew * exp(index.label * spread.label),
            "Write the medians in terms of the means, and solve the coupling equation for their "
            "ratio.",
            (spread, equation(log(n / skew) / spread.label, index.label)),
            score=index,
        )


_TOO_HIGH = "the strength scatters so widely that no design factor reaches this reliability"
_TOO_LOW = "the stress scatters so widely that every design factor exceeds this reliability"


def _spelt(density: Expr) -> Expr:
    """With the root of 2 pi kept whole among decimals."""
    root = Pow(2 * PI, -S.Half, evaluate=False)
    return product(S.One, [density * sqrt(2 * pi), root]) if density.has(pi) else density


def pair_of(strength: Variable, stress: Variable, sheet: Worksheet) -> Pair:
    families = {strength.given.family, stress.given.family}
    chosen: type[Pair] = Pair
    if families <= {Normal, None}:
        chosen = _Normals
    elif families <= {Lognormal, None}:
        chosen = LognormalPair
    elif None in families:
        chosen = _OneCertain
    elif families == {Weibull} and all(
        strength.given.keys[key] == stress.given.keys[key] for key in ("min", "shape")
    ):
        chosen = _AlikeWeibulls
    return chosen(strength, stress, sheet)
