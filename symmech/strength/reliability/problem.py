"""A scattered strength against a scattered stress, as the user describes them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from sympy import Expr, S

from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.problem import Problem
from symmech.core.scope import Scope
from symmech.core.tables import Choice
from symmech.errors import InputError, located
from symmech.notation import dimensions as dim
from symmech.strength.reliability.distributions import (
    ByMoments,
    Gumbel,
    Lognormal,
    Normal,
    Uniform,
    Weibull,
)
from symmech.strength.reliability.solution import ReliabilityAnalysis
from symmech.strength.reliability.variable import Given


@dataclass(frozen=True)
class _Normal:
    family: ClassVar[type[ByMoments]] = Normal
    mean: Value
    sd: Value = None
    cov: Value = None

    def read(self, scope: Scope, key: str) -> Given:
        if (self.sd is None) == (self.cov is None):
            raise InputError(
                f'{key}: give its scatter as "sd" (standard deviation) or as "cov" (sd / mean), '
                "and not both."
            )
        mean = _level(self.mean, scope, f"{key}.mean")
        word, size = ("cov", dim.NUMBER) if self.sd is None else ("sd", dim.STRESS)
        scatter = scope.read(getattr(self, word), size, f"{key}.{word}")
        refusal = f"{key}.{word}: it cannot be negative. Correct it."
        scope.require(S.Zero, scatter, refusal.__str__, strict=False)
        return Given(self.family, {"mean": mean, word: scatter}) if scatter else _certain(mean)


class _Lognormal(_Normal):
    family = Lognormal


class _Gumbel(_Normal):
    family = Gumbel


@dataclass(frozen=True)
class _Weibull:
    scale: Value
    shape: Value
    min: Value = 0

    def read(self, scope: Scope, key: str) -> Given:
        least = _least(self.min, scope, f"{key}.min")
        scale = scope.positive(self.scale, dim.STRESS, f"{key}.scale")
        shape = scope.positive(self.shape, dim.NUMBER, f"{key}.shape")
        return Given(Weibull, {"min": least, "scale": scale, "shape": shape})


@dataclass(frozen=True)
class _Exponential:
    mean: Value

    def read(self, scope: Scope, key: str) -> Given:
        mean = _level(self.mean, scope, f"{key}.mean")
        return Given(Weibull, {"min": S.Zero, "scale": mean, "shape": S.One})


@dataclass(frozen=True)
class _Uniform:
    min: Value
    max: Value

    def read(self, scope: Scope, key: str) -> Given:
        least = _least(self.min, scope, f"{key}.min")
        greatest = scope.read(self.max, dim.STRESS, f"{key}.max")
        refusal = f"{key}.max: it must be greater than min. Correct one of them."
        scope.require(least, greatest, refusal.__str__)
        return Given(Uniform, {"min": least, "max": greatest})


_TYPES = Choice(
    {
        "normal": (_Normal, None),
        "lognormal": (_Lognormal, None),
        "weibull": (_Weibull, None),
        "gumbel": (_Gumbel, None),
        "exponential": (_Exponential, None),
        "uniform": (_Uniform, None),
    }
)
_MAGNITUDES = "For compression, give the magnitudes of the stress and the strength."


def _level(raw: Value, scope: Scope, key: str) -> Expr:
    value = scope.read(raw, dim.STRESS, key)
    scope.require(S.Zero, value, f"{key}: it must be positive. {_MAGNITUDES}".__str__)
    return value


def _least(raw: Value, scope: Scope, key: str) -> Expr:
    value = scope.read(raw, dim.STRESS, key)
    scope.require(S.Zero, value, f"{key}: it is negative. {_MAGNITUDES}".__str__, strict=False)
    return value


def _certain(value: Expr) -> Given:
    return Given(None, {"mean": value})


@dataclass(frozen=True, kw_only=True)
class Reliability(Problem):
    """The chance that a strength exceeds a stress, when the two scatter independently.

    >>> from symmech import Reliability
    >>> part = Reliability(strength={"type": "normal", "mean": 500, "sd": 40},
    ...                    stress={"type": "normal", "mean": 350, "sd": 30})
    >>> part.solve().reliability_index
    3
    """

    kind: ClassVar[str] = "reliability"
    _analysis: ClassVar[type[Analysis]] = ReliabilityAnalysis

    strength: Any
    stress: Any

    def _read(self, scope: Scope) -> tuple[Given, Given]:
        strength, stress = (self._variable(scope, key) for key in ("strength", "stress"))
        if strength.family is stress.family is None:
            raise InputError(
                "strength: neither it nor the stress scatters. Give one as a table such as  "
                '{ type = "normal", mean = "S", cov = 0.08 }.'
            )
        return strength, stress

    def _variable(self, scope: Scope, key: str) -> Given:
        raw = getattr(self, key)
        if not isinstance(raw, Mapping):
            return _certain(_level(raw, scope, key))
        with located(key):
            typed = _TYPES.one(raw)
        return typed.read(scope, key)
