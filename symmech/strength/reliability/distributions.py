"""Probability distributions, each in its own natural parameters. The formulas are quoted."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, fields
from typing import ClassVar

from sympy import EulerGamma, Expr, Max, Min, S, exp, gamma, log, pi, sqrt

from symmech.numeric.special import Phi, Phi_inv


@dataclass(frozen=True)
class Distribution(ABC):
    name: ClassVar[str]
    #: Each parameter's label. All are stresses but those in `pure`.
    labels: ClassVar[tuple[str, ...]]
    pure: ClassVar[tuple[str, ...]] = ()

    @property
    def parameters(self) -> tuple[Expr, ...]:
        return tuple(getattr(self, field.name) for field in fields(self))

    @property
    def support(self) -> tuple[Expr, Expr]:
        return -S.Infinity, S.Infinity

    @abstractmethod
    def below(self, x: Expr) -> Expr:
        """The probability of a value below x, for any x."""

    def above(self, x: Expr) -> Expr:
        return 1 - self.below(x)

    @abstractmethod
    def density(self, x: Expr) -> Expr:
        """Inside the support."""

    @abstractmethod
    def quantile(self, p: Expr) -> Expr: ...

    @abstractmethod
    def moments(self) -> tuple[Expr, Expr]:
        """The mean and the standard deviation."""


@dataclass(frozen=True)
class Normal(Distribution):
    name, labels = "normal", ("mu", "s")
    mean: Expr
    sd: Expr

    def below(self, x: Expr) -> Expr:
        return Phi((x - self.mean) / self.sd)

    def above(self, x: Expr) -> Expr:
        return Phi((self.mean - x) / self.sd)

    def density(self, x: Expr) -> Expr:
        return exp(-((x - self.mean) ** 2) / (2 * self.sd**2)) / (sqrt(2 * pi) * self.sd)

    def quantile(self, p: Expr) -> Expr:
        return self.mean + self.sd * Phi_inv(p)

    def moments(self) -> tuple[Expr, Expr]:
        return self.mean, self.sd

    @classmethod
    def matching(cls, mean: Expr, sd: Expr, cov: Expr) -> Distribution:
        return cls(mean, sd)


@dataclass(frozen=True)
class Lognormal(Distribution):
    name, labels, pure = "lognormal", ("m", "zeta"), ("zeta",)
    median: Expr
    zeta: Expr  # the standard deviation of the logarithm

    @property
    def support(self) -> tuple[Expr, Expr]:
        return S.Zero, S.Infinity

    def below(self, x: Expr) -> Expr:
        return Phi(log(_not_negative(x) / self.median) / self.zeta)

    def density(self, x: Expr) -> Expr:
        return Normal(S.Zero, self.zeta).density(log(x / self.median)) / x

    def quantile(self, p: Expr) -> Expr:
        return self.median * exp(self.zeta * Phi_inv(p))

    def moments(self) -> tuple[Expr, Expr]:
        mean = self.median * exp(self.zeta**2 / 2)
        return mean, mean * sqrt(exp(self.zeta**2) - 1)

    @classmethod
    def matching(cls, mean: Expr, sd: Expr, cov: Expr) -> Distribution:
        return cls(mean / sqrt(1 + cov**2), sqrt(log(1 + cov**2)))


@dataclass(frozen=True)
class Gumbel(Distribution):
    """Of the greatest of many values."""

    name, labels = "gumbel", ("u", "alpha")
    mode: Expr
    spread: Expr

    def below(self, x: Expr) -> Expr:
        return exp(-exp((self.mode - x) / self.spread))

    def density(self, x: Expr) -> Expr:
        return self.below(x) * exp((self.mode - x) / self.spread) / self.spread

    def quantile(self, p: Expr) -> Expr:
        return self.mode - self.spread * log(-log(p))

    def moments(self) -> tuple[Expr, Expr]:
        return self.mode + EulerGamma * self.spread, pi * self.spread / sqrt(6)

    @classmethod
    def matching(cls, mean: Expr, sd: Expr, cov: Expr) -> Distribution:
        spread = sqrt(6) * sd / pi
        return cls(mean - EulerGamma * spread, spread)


@dataclass(frozen=True)
class Weibull(Distribution):
    name, labels, pure = "weibull", ("x_0", "theta", "b"), ("b",)
    least: Expr
    scale: Expr
    shape: Expr

    @property
    def support(self) -> tuple[Expr, Expr]:
        return self.least, S.Infinity

    def below(self, x: Expr) -> Expr:
        return 1 - exp(-((_not_negative(x - self.least) / self.scale) ** self.shape))

    def density(self, x: Expr) -> Expr:
        reduced = (x - self.least) / self.scale
        return self.shape / self.scale * reduced ** (self.shape - 1) * exp(-(reduced**self.shape))

    def quantile(self, p: Expr) -> Expr:
        return self.least + self.scale * (-log(1 - p)) ** (1 / self.shape)

    def moments(self) -> tuple[Expr, Expr]:
        first, second = (gamma(1 + k / self.shape) for k in (1, 2))
        return self.least + self.scale * first, self.scale * sqrt(second - first**2)


@dataclass(frozen=True)
class Uniform(Distribution):
    name, labels = "uniform", ("a", "b")
    least: Expr
    greatest: Expr

    @property
    def support(self) -> tuple[Expr, Expr]:
        return self.least, self.greatest

    def below(self, x: Expr) -> Expr:
        return Min(1, Max(0, (x - self.least) / (self.greatest - self.least)))

    def density(self, x: Expr) -> Expr:
        return 1 / (self.greatest - self.least)

    def quantile(self, p: Expr) -> Expr:
        return self.least + p * (self.greatest - self.least)

    def moments(self) -> tuple[Expr, Expr]:
        return (self.least + self.greatest) / 2, (self.greatest - self.least) / sqrt(12)


FAMILIES: tuple[type[Distribution], ...] = (Normal, Lognormal, Gumbel, Weibull, Uniform)


def _not_negative(x: Expr) -> Expr:
    return x if x.is_nonnegative else Max(0, x)
