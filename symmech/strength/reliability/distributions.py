"""Probability distributions, each in its own natural parameters. The formulas are quoted."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import ClassVar

import sympy
from sympy import Expr, S

from symmech.core.formula import Formula, exp, function, greatest, least, log, pi, sqrt
from symmech.numeric import special

Phi, Phi_inv, gamma = function(special.Phi), function(special.Phi_inv), function(sympy.gamma)
_EULER = Formula(S.EulerGamma)


@dataclass(frozen=True)
class Distribution(ABC):
    name: ClassVar[str]
    #: Each parameter's label. All are stresses but those in `pure`.
    labels: ClassVar[tuple[str, ...]]
    pure: ClassVar[tuple[str, ...]] = ()

    @property
    def parameters(self) -> tuple[Formula, ...]:
        return tuple(getattr(self, field.name) for field in fields(self))

    @property
    def support(self) -> tuple[Expr, Expr]:
        return -S.Infinity, S.Infinity

    @abstractmethod
    def below(self, x: Formula) -> Formula:
        """The probability of a value below x, for any x."""

    def above(self, x: Formula) -> Formula:
        return 1 - self.below(x)

    @abstractmethod
    def density(self, x: Formula) -> Formula:
        """Inside the support."""

    @abstractmethod
    def quantile(self, p: Formula) -> Formula: ...

    @abstractmethod
    def moments(self) -> tuple[Formula, Formula]:
        """The mean and the standard deviation."""


class ByMoments(Distribution):
    """A family that is given by its mean and its scatter."""

    @staticmethod
    @abstractmethod
    def matching(mean: Formula, sd: Formula, cov: Formula) -> tuple[Formula, Formula]:
        """The parameters that have these moments."""


@dataclass(frozen=True)
class Normal(ByMoments):
    name, labels = "normal", ("mu", "s")
    mean: Formula
    sd: Formula

    def below(self, x: Formula) -> Formula:
        return Phi((x - self.mean) / self.sd)

    def above(self, x: Formula) -> Formula:
        return Phi((self.mean - x) / self.sd)

    def density(self, x: Formula) -> Formula:
        return exp(-((x - self.mean) ** 2) / (2 * self.sd**2)) / (self.sd * sqrt(2 * pi))

    def quantile(self, p: Formula) -> Formula:
        return self.mean + self.sd * Phi_inv(p)

    def moments(self) -> tuple[Formula, Formula]:
        return self.mean, self.sd

    @staticmethod
    def matching(mean: Formula, sd: Formula, cov: Formula) -> tuple[Formula, Formula]:
        return mean, sd


@dataclass(frozen=True)
class Lognormal(ByMoments):
    name, labels, pure = "lognormal", ("m", "zeta"), ("zeta",)
    median: Formula
    zeta: Formula  # the standard deviation of the logarithm

    @property
    def support(self) -> tuple[Expr, Expr]:
        return S.Zero, S.Infinity

    def below(self, x: Formula) -> Formula:
        return Phi(log(_not_negative(x) / self.median) / self.zeta)

    def density(self, x: Formula) -> Formula:
        return Normal(Formula(S.Zero), self.zeta).density(log(x / self.median)) / x

    def quantile(self, p: Formula) -> Formula:
        return self.median * exp(self.zeta * Phi_inv(p))

    def moments(self) -> tuple[Formula, Formula]:
        mean = self.median * exp(self.zeta**2 / 2)
        return mean, mean * sqrt(exp(self.zeta**2) - 1)

    @staticmethod
    def matching(mean: Formula, sd: Formula, cov: Formula) -> tuple[Formula, Formula]:
        return mean / sqrt(1 + cov**2), sqrt(log(1 + cov**2))


@dataclass(frozen=True)
class Gumbel(ByMoments):
    """The distribution of the greatest of many values."""

    name, labels = "gumbel", ("u", "alpha")
    mode: Formula
    spread: Formula

    def below(self, x: Formula) -> Formula:
        return exp(-exp((self.mode - x) / self.spread))

    def density(self, x: Formula) -> Formula:
        return self.below(x) * exp((self.mode - x) / self.spread) / self.spread

    def quantile(self, p: Formula) -> Formula:
        return self.mode - self.spread * log(-log(p))

    def moments(self) -> tuple[Formula, Formula]:
        return self.mode + _EULER * self.spread, pi * self.spread / sqrt(6)

    @staticmethod
    def matching(mean: Formula, sd: Formula, cov: Formula) -> tuple[Formula, Formula]:
        spread = sqrt(6) * sd / pi
        return mean - _EULER * spread, spread


@dataclass(frozen=True)
class Weibull(Distribution):
    name, labels, pure = "weibull", ("x_0", "theta", "b"), ("b",)
    low: Formula
    scale: Formula
    shape: Formula

    @property
    def support(self) -> tuple[Expr, Expr]:
        return self.low.expr, S.Infinity

    def below(self, x: Formula) -> Formula:
        return 1 - self.above(x)

    def above(self, x: Formula) -> Formula:
        return exp(-((_not_negative(x - self.low) / self.scale) ** self.shape))

    def density(self, x: Formula) -> Formula:
        reduced = (x - self.low) / self.scale
        return self.shape / self.scale * reduced ** (self.shape - 1) * exp(-(reduced**self.shape))

    def quantile(self, p: Formula) -> Formula:
        return self.low + self.scale * (-log(1 - p)) ** (1 / self.shape)

    def moments(self) -> tuple[Formula, Formula]:
        first, second = (gamma(1 + k / self.shape) for k in (1, 2))
        return self.low + self.scale * first, self.scale * sqrt(second - first**2)


@dataclass(frozen=True)
class Uniform(Distribution):
    name, labels = "uniform", ("a", "b")
    low: Formula
    high: Formula

    @property
    def support(self) -> tuple[Expr, Expr]:
        return self.low.expr, self.high.expr

    def below(self, x: Formula) -> Formula:
        return least(1, greatest(0, (x - self.low) / (self.high - self.low)))

    def density(self, x: Formula) -> Formula:
        return 1 / (self.high - self.low)

    def quantile(self, p: Formula) -> Formula:
        return self.low + p * (self.high - self.low)

    def moments(self) -> tuple[Formula, Formula]:
        return (self.low + self.high) / 2, (self.high - self.low) / sqrt(12)


FAMILIES: tuple[type[Distribution], ...] = (Normal, Lognormal, Gumbel, Weibull, Uniform)


def _not_negative(x: Formula) -> Formula:
    return x if x.expr.is_nonnegative else greatest(0, x)
