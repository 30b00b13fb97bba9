"""The strength or the stress: its parameters and moments, as lines of the working."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sympy import Expr, S

from symmech.core.steps import Role, Sentence, Step, joined, say
from symmech.notation import dimensions as dim
from symmech.strength.old_worksheet import Line, Worksheet
from symmech.strength.reliability.distributions import Distribution, Gumbel, Lognormal, Weibull

_WORDS = {
    "mean": "mean",
    "sd": "standard deviation",
    "cov": "coefficient of variation",
    "min": "least value",
    "max": "greatest value",
}


@dataclass(frozen=True)
class Given:
    family: Any  # a Distribution class, or None for a value that is certain
    keys: Mapping[str, Expr]


@dataclass(frozen=True)
class Variable:
    noun: str
    given: Given
    sheet: Worksheet

    @property
    def is_certain(self) -> bool:
        return self.given.family is None

    def _line(
        self, head: str, formula: Expr, pure: bool = False, role: Role = Role.CLAIMED
    ) -> Line:
        name = f"{head}_{'S' if self.noun == 'strength' else 'sigma'}"
        return self.sheet.line(name, formula, dim.NUMBER if pure else dim.STRESS, role)

    def _natural(self, formulas: tuple[Expr, ...], role: Role = Role.CLAIMED) -> list[Line]:
        family = self.given.family
        pairs = zip(family.labels, formulas, strict=True)
        return [self._line(head, formula, head in family.pure, role) for head, formula in pairs]

    @cached_property
    def parameters(self) -> list[Line]:
        if "mean" not in self.given.keys:
            return self._natural(tuple(self.given.keys.values()))
        if self.is_certain:
            return []
        matched = self.given.family.matching(self.mean.label, self.sd.label, self.cov.label)
        return self._natural(matched.parameters, Role.QUOTED)

    @cached_property
    def law(self) -> Distribution:
        """In the labels of its parameters."""
        return self.given.family(*(line.term for line in self.parameters))

    @cached_property
    def mean(self) -> Line:
        keys = self.given.keys
        if "mean" in keys:
            return self._line("mu", keys["mean"])
        return self._line("mu", self.law.moments()[0], role=Role.QUOTED)

    @cached_property
    def sd(self) -> Line:
        keys = self.given.keys
        if "cov" in keys:
            return self._line("s", self.cov.label * self.mean.label)
        if "mean" in keys:
            return self._line("s", keys.get("sd", S.Zero))
        return self._line("s", self.law.moments()[1], role=Role.QUOTED)

    @cached_property
    def cov(self) -> Line:
        keys = self.given.keys
        return self._line(
            "C", keys["cov"] if "cov" in keys else self.sd.term / self.mean.label, True
        )

    def description(self) -> Sentence:
        keys, family = self.given.keys, self.given.family
        if self.is_certain:
            return say(
                f"The {self.noun} is exactly {{}}.", self.sheet.stated(keys["mean"], dim.STRESS)
            )
        parts = [
            say(
                f"{_WORDS.get(key, key)} {{}}",
                self.sheet.stated(value, dim.NUMBER if key in ("cov", "shape") else dim.STRESS),
            )
            for key, value in keys.items()
            if value != 0
        ]
        name = family.name.capitalize() if family in (Gumbel, Weibull) else family.name
        return say(f"The {self.noun} has a {name} distribution, with {{}}.", joined(parts))

    def steps(self) -> list[Step]:
        keys, family = self.given.keys, self.given.family
        scatter = [self.cov, self.sd] if "cov" in keys else [self.sd, self.cov]
        reason = "Its coefficient of variation is its standard deviation over its mean."
        if self.is_certain:
            lines, reason = [self.mean], "It has no scatter."
        elif "mean" not in keys:
            lines = [*(p for p in self.parameters if p.value not in (0, 1)), self.mean, *scatter]
            reason = "The formulas for its mean and standard deviation are quoted."
        else:
            lines = [self.mean, *scatter, *self.parameters]
            if family is Lognormal:
                median, zeta = (line.label for line in self.parameters)
                words = (
                    "It has the median {}, and its logarithm is normal with standard deviation {}. "
                    "The formulas for these two are quoted."
                )
                return self._step(say(words, median, zeta), lines)
            if family is Gumbel:
                reason = "Quoted formulas give the mode and spread that have this mean and scatter."
        return self._step(say(reason), lines)

    def _step(self, reason: Sentence, lines: list[Line]) -> list[Step]:
        found = self.sheet.step(self.noun.capitalize(), reason, lines)
        return [found] if found.equations else []
