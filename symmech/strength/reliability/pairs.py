"""The interference of a strength S with a stress: in closed form where the pair has one.

    p_f = integral of f_sigma(x) F_S(x) dx,    R = 1 - p_f

Shigley's Mechanical Engineering Design, chapter 5.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property

from sympy import Dummy, Integral, Poly, S, integrate

from symmech.core.formula import Formula, exp, hypotenuse, log, sqrt
from symmech.core.steps import Role, Sentence, say
from symmech.core.worksheet import Heading, Line, Worksheet
from symmech.notation import dimensions as dim
from symmech.notation.display import label
from symmech.notation.operations import X
from symmech.strength.reliability.design import searched_factor
from symmech.strength.reliability.distributions import Lognormal, Normal, Phi, Phi_inv, Weibull
from symmech.strength.reliability.overlap import Overlap
from symmech.strength.reliability.variable import Variable

#: What must be positive for a design factor to exist, with the words for when it is not.
Limits = list[tuple[Formula, str]]
_TOO_HIGH = "the strength scatters so widely that no design factor reaches this reliability"
_TOO_LOW = "the stress scatters so widely that every design factor exceeds this reliability"


class Pair:
    """Any two distributions, by quadrature."""

    numeric = True
    survival_reason = "A part that does not fail survives."

    def __init__(self, strength: Variable, stress: Variable, sheet: Worksheet) -> None:
        self.strength, self.stress, self.sheet = strength, stress, sheet

    @cached_property
    def failure(self) -> Line:
        strength, stress = self.strength.distribution, self.stress.distribution
        density, below, x = label("f_sigma", X), label("F_S", X), Formula(X)
        reason = say(
            "Failure needs a stress {} and a strength below it, so its chance is {}. The density "
            "of the stress and the distribution function of the strength are quoted.",
            X,
            Integral(density * below, (X, *stress.support)),
        )
        heading = self.sheet.under("Interference", reason, whole=True)
        factor = heading.state(density, stress.density(x), role=Role.QUOTED)
        heading.state(below, strength.below(x), role=Role.QUOTED)
        p_f = self.sheet.value(Overlap.of(strength, stress))
        return self.sheet.shown_elsewhere("p_f", p_f, dim.NUMBER).after(factor)

    def _failure(self, reason: Sentence | str, chance: Formula) -> Line:
        return self.sheet.under("Interference", reason).define("p_f", chance, dim.NUMBER)

    def survival(self) -> Formula:
        return 1 - self.failure

    def reliability(self) -> Line:
        p_f, heading = self.failure, self.sheet.under("Reliability", self.survival_reason)
        return heading.define("R R_0", self.survival(), dim.NUMBER).after(p_f)

    def normal_score(self) -> Formula:
        """The score below which a standard normal variable has the chance of failure."""
        return Phi_inv(self.failure)

    def design_limits(self, R: Formula) -> Limits:
        return []

    def design_factor(self, R: Formula) -> Line:
        """The ratio of the means that gives the reliability R."""
        how = "Scale the strength, keeping its shape, until the integral meets the target."
        n = searched_factor(self.strength, self.stress, R.expr)
        return self._target(R, how).define("n_d", n, dim.NUMBER)

    def _target(self, R: Formula, how: str) -> Heading:
        target = self.sheet.stated(R.written, dim.NUMBER)
        return self.sheet.under("Target reliability", say("The target is {}. {}", target, how))


class _OneCertain(Pair):
    numeric = False

    def _chances(self) -> tuple[Formula, Formula]:
        """Those of failure and of survival."""
        if self.stress.is_certain:
            strength, sigma = self.strength.distribution, self.stress.mean
            return strength.below(sigma), strength.above(sigma)
        stress, strength_level = self.stress.distribution, self.strength.mean
        return stress.above(strength_level), stress.below(strength_level)

    @cached_property
    def failure(self) -> Line:
        return self._failure(
            "One of the two is certain, so the other's quoted distribution function gives the "
            "chance.",
            self._chances()[0],
        )

    def survival(self) -> Formula:
        return self._chances()[1]

    def _ratio(self, R: Formula) -> Formula:
        if self.stress.is_certain:
            return self.strength.mean / self.strength.distribution.quantile(1 - R)
        return self.stress.distribution.quantile(R) / self.stress.mean

    def design_limits(self, R: Formula) -> Limits:
        return [(1 / self._ratio(R), _TOO_HIGH)]

    def design_factor(self, R: Formula) -> Line:
        how = "The strength must equal the stress that the target share of loads is below."
        if self.stress.is_certain:
            how = "The stress may equal the strength that the target share of parts exceeds."
        heading = self._target(R, f"{how} Its formula is quoted.")
        return heading.define("n_d", self._ratio(R), dim.NUMBER)


class _AlikeWeibulls(Pair):
    """With one shape and one least value, each survival function is a power of the other."""

    numeric = False

    @cached_property
    def failure(self) -> Line:
        (_, theta_S, b), (_, theta_sigma, _) = self.strength.parameters, self.stress.parameters
        power, chance = (theta_S / theta_sigma) ** b, self.sheet.free_label("t u")
        reason = say(
            "The two have one shape, so a level that the strength exceeds with chance {} is "
            "exceeded by the stress with chance {}. Failure is the integral of that from 0 to 1.",
            chance,
            (Formula(chance) ** power).written,
        )
        t, k = Dummy(positive=True), Dummy(positive=True)
        p_f = integrate(t**k, (t, 0, 1)).xreplace({k: power.expr})
        return self._failure(reason, Formula(p_f))

    def design_factor(self, R: Formula) -> Line:
        least, _, b = self.strength.parameters
        if least.value != 0:  # scaling the strength would move its least value
            return super().design_factor(R)
        how = "The means are in the ratio of the scales, which the odds of survival fix."
        odds = R / (1 - R)
        heading = self._target(R, how)
        return heading.solve("n_d", lambda n: (n**b, odds), dim.NUMBER, root=odds ** (1 / b))


class _NormalMargin(Pair):
    """A pair with a margin that is normal, so that one score z gives the chances."""

    numeric = False
    survival_reason = "Survival is the rest of the standard normal distribution."
    margin_name: str

    @property
    def coupling(self) -> Heading:
        reason = f"The {self.margin_name} is normal, and the part fails below zero."
        return self.sheet.under("Coupling equation", reason)

    @abstractmethod
    def margin(self) -> tuple[Line, Line]:
        """Its mean and standard deviation."""

    def normal_score(self) -> Line:
        mu_m, s_m = self.margin()
        return self.coupling.define("z z_0", -mu_m / s_m, dim.NUMBER).after(mu_m, s_m)

    @cached_property
    def failure(self) -> Line:
        z = self.normal_score()
        words = "Failure is the tail of the standard normal distribution below {}."
        return self._failure(say(words, z.label), Phi(z)).after(z)

    def survival(self) -> Formula:
        z = self.normal_score()
        is_safe = (self.sheet.number(z.value) or 0) < 0  # then 1 - R keeps every digit
        return 1 - Phi(z) if is_safe else Phi(-z)

    def _target_score(self, R: Formula, how: str) -> tuple[Heading, Line]:
        heading = self._target(R, how)
        return heading, heading.define(
            "beta_t", Phi_inv(R).expr, dim.NUMBER, note="its normal score"
        )


class _Normals(_NormalMargin):
    margin_name = "margin, strength less stress,"

    def margin(self) -> tuple[Line, Line]:
        strength, stress, define = self.strength, self.stress, self.coupling.define
        return (
            define("mu_m", strength.mean - stress.mean, dim.STRESS),
            define("s_m", hypotenuse(strength.sd, stress.sd), dim.STRESS),
        )

    def design_limits(self, R: Formula) -> Limits:
        beta, C_S, C_sigma = Phi_inv(R), self.strength.cov, self.stress.cov
        return [(1 - beta * C_S, _TOO_HIGH), (1 + beta * C_sigma, _TOO_LOW)]

    def design_factor(self, R: Formula) -> Line:
        heading, beta = self._target_score(
            R,
            "Divide the coupling equation by the mean stress, and solve it for the ratio of the "
            "means.",
        )
        C_S, C_sigma = self.strength.cov, self.stress.cov

        def coupling(n: Formula) -> tuple[Formula, Formula]:
            return (n - 1) / hypotenuse(n * C_S, C_sigma), beta

        if self.strength.is_certain or self.stress.is_certain:
            root = (1 + beta * C_sigma) / (1 - beta * C_S)
        else:
            root = _signed_root(coupling, beta)
        return heading.solve("n_d", coupling, dim.NUMBER, root=root)


def _signed_root(law: Callable[[Formula], tuple[Formula, Formula]], beta: Formula) -> Formula:
    """Squared, the law is a quadratic. Its root lies on the side of 1 that beta does of 0."""
    n, score = Dummy(), Dummy()
    above, below = (law(Formula(n))[0].expr ** 2).as_numer_denom()
    a, b, c = Poly(above - score**2 * below, n).all_coeffs()
    root = (-b / 2 + score * ((b**2 / 4 - a * c) / score**2).expand() ** S.Half) / a
    return Formula(root.xreplace({score: beta.written}))


class LognormalPair(_NormalMargin):
    margin_name = "logarithm of strength over stress"

    def _medians(self) -> Formula:
        """The ratio of the medians."""
        m_S, m_sigma = (
            v.mean if v.is_certain else v.parameters[0] for v in (self.strength, self.stress)
        )
        return m_S / m_sigma

    def margin(self) -> tuple[Line, Line]:
        zeta_S, zeta_sigma = (
            v.sd if v.is_certain else v.parameters[1] for v in (self.strength, self.stress)
        )
        return (
            self.coupling.define("mu_m", log(self._medians()), dim.NUMBER),
            self.coupling.define("s_m", hypotenuse(zeta_S, zeta_sigma), dim.NUMBER),
        )

    def quotient(self) -> tuple[Line, Line]:
        """The mean and the coefficient of variation of strength over stress."""
        mean, sd = Lognormal(self._medians(), self.margin()[1]).moments()
        reason = "It is lognormal too, and the formulas for its moments are quoted."
        define = self.sheet.under("Strength over stress", reason, whole=True).define
        return define("mu_n", mean, dim.NUMBER), define("C_n", (sd / mean).expr, dim.NUMBER)

    def design_factor(self, R: Formula) -> Line:
        s_m = self.margin()[1]
        heading, beta = self._target_score(
            R,
            "Write the medians in terms of the means, and solve the coupling equation for their "
            "ratio.",
        )
        skew = sqrt((1 + self.strength.cov**2) / (1 + self.stress.cov**2))
        return heading.solve(
            "n_d", lambda n: (log(n / skew) / s_m, beta), dim.NUMBER, root=skew * exp(beta * s_m)
        )


def pair_of(strength: Variable, stress: Variable, sheet: Worksheet) -> Pair:
    families = {strength.given.family, stress.given.family}
    if families <= {Normal, None}:
        return _Normals(strength, stress, sheet)
    if families <= {Lognormal, None}:
        return LognormalPair(strength, stress, sheet)
    if None in families:
        return _OneCertain(strength, stress, sheet)
    if families == {Weibull} and all(
        strength.given.keys[key] == stress.given.keys[key] for key in ("min", "shape")
    ):
        return _AlikeWeibulls(strength, stress, sheet)
    return Pair(strength, stress, sheet)
