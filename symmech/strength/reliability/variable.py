"""The strength or the stress: its parameters and moments, as lines of the worksheet."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from sympy import Expr

from symmech.core.formula import Operand
from symmech.core.steps import Sentence, joined, say
from symmech.core.worksheet import Line, Worksheet
from symmech.notation import dimensions as dim
from symmech.strength.reliability.distributions import (
    ByMoments,
    Distribution,
    Gumbel,
    Lognormal,
    Weibull,
)

_WORDS = {
    "sd": "standard deviation",
    "cov": "coefficient of variation",
    "min": "least value",
    "max": "greatest value",
}


@dataclass(frozen=True)
class Given:
    family: type[Distribution] | None  # None for a value that is certain
    keys: Mapping[str, Expr]


class Variable:
    def __init__(self, noun: str, given: Given, sheet: Worksheet) -> None:
        self.noun, self.given, self.sheet = noun, given, sheet
        self._subscript = "S" if noun == "strength" else "sigma"
        self._heading = sheet.under(noun.capitalize(), self._reason())
        keys, family = given.keys, given.family
        self.is_certain = family is None
        self.parameters: list[Line] = []
        is_quoted = "mean" not in keys
        if family and is_quoted:
            self.parameters = self._parameters(family, tuple(keys.values()), quoted=False)
        mean, sd = self.distribution.moments() if is_quoted else (keys["mean"], keys.get("sd", 0))
        self.mean = self._line("mu", mean, quoted=is_quoted)
        if "cov" in keys:
            self.cov = self._line("C", keys["cov"], pure=True)
            self.sd = self._line("s", self.cov * self.mean)
        else:
            self.sd = self._line("s", sd, quoted=is_quoted)
            self.cov = self._line("C", self.sd / self.mean, pure=True)
        if family and issubclass(family, ByMoments):
            matched = family.matching(self.mean, self.sd, self.cov)
            self.parameters = self._parameters(family, matched, quoted=True)

    def _line(self, head: str, formula: Operand, pure: bool = False, quoted: bool = False) -> Line:
        size = dim.NUMBER if pure else dim.STRESS
        return self._heading.define(f"{head}_{self._subscript}", formula, size, quoted=quoted)

    def _parameters(
        self, family: type[Distribution], formulas: tuple[Operand, ...], quoted: bool
    ) -> list[Line]:
        pairs = zip(family.labels, formulas, strict=True)
        return [self._line(head, formula, head in family.pure, quoted) for head, formula in pairs]

    @property
    def distribution(self) -> Distribution:
        """In the labels of its parameters. A value that is certain has none."""
        assert self.given.family is not None
        return self.given.family(*self.parameters)

    @property
    def shown(self) -> list[Line]:
        """The lines of its own step."""
        if self.is_certain:
            return [self.mean]
        return [
            self.mean,
            self.sd,
            self.cov,
            *(p for p in self.parameters if p.value not in (0, 1)),
        ]

    def description(self) -> Sentence:
        keys, family, stated = self.given.keys, self.given.family, self.sheet.stated
        if family is None:
            return say("The {} is exactly {}.", self.noun, stated(keys["mean"], dim.STRESS))
        parts = [
            say(
                "{} {}",
                _WORDS.get(key, key),
                stated(value, dim.NUMBER if key in ("cov", "shape") else dim.STRESS),
            )
            for key, value in keys.items()
            if value != 0
        ]
        name = family.name.capitalize() if family in (Gumbel, Weibull) else family.name
        return say(f"The {self.noun} has a {name} distribution, with {{}}.", joined(parts))

    def _reason(self) -> Sentence | str:
        family = self.given.family
        if family is None:
            return "It has no scatter."
        if family is Lognormal:
            return say(
                "It has the median {}, and its logarithm is normal with standard deviation {}. "
                "The formulas for these two are quoted.",
                *(self.sheet.free_label(f"{head}_{self._subscript}") for head in family.labels),
            )
        if family is Gumbel:
            return "Quoted formulas give the mode and spread that have this mean and scatter."
        if issubclass(family, ByMoments):
            return "Its coefficient of variation is its standard deviation over its mean."
        return "The formulas for its mean and standard deviation are quoted."
