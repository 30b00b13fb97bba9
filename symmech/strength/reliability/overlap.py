"""The interference integral of any two distributions, as a function of their parameters."""

from __future__ import annotations

import inspect
import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from sympy import Expr, Integral, Max

from symmech.algebra.precision import mp
from symmech.core.formula import Formula
from symmech.notation.operations import X
from symmech.numeric.special import Special, elementwise
from symmech.strength.reliability import quadrature
from symmech.strength.reliability.distributions import FAMILIES, Distribution

Law = tuple[Any, ...]


def _laws(arguments: Sequence[Any]) -> tuple[Law, Law]:
    """Each family's place in FAMILIES is followed by its parameters."""
    cut = 1 + len(FAMILIES[int(arguments[0])].labels)
    first, second = ((FAMILIES[int(p[0])].name, *p[1:]) for p in (arguments[:cut], arguments[cut:]))
    return first, second


@lru_cache(maxsize=256)
def _chances(*arguments: float) -> tuple[float, float]:
    try:
        return quadrature.interference(*_laws(arguments))
    except (ValueError, ZeroDivisionError):  # a parameter is out of range
        return math.nan, math.nan


def integral(strength: Distribution, stress: Distribution) -> Expr:
    """Each stress, weighted by its density, times the chance of a strength below it."""
    body = stress.density(Formula(X)).expr * strength.below(Formula(X)).expr
    low, high = stress.support
    if low == 0 or (strength.support[0] == 0 and not low.is_finite):  # no strength is below zero
        return Integral(body.xreplace({Max(0, X): X}), (X, 0, high))
    return Integral(body, (X, low, high))


class Overlap(Special):
    """The chance that the strength is below the stress. It is shown as its integral."""

    is_nonnegative = True

    @classmethod
    def of(cls, strength: Distribution, stress: Distribution) -> Expr:
        first, second = (
            (FAMILIES.index(type(d)), *(p.written for p in d.parameters))
            for d in (strength, stress)
        )
        return cls(*first, *second)

    @property
    def written_out(self) -> Expr:
        families = {family.name: family for family in FAMILIES}
        both = (families[name](*map(Formula, rest)) for name, *rest in _laws(self.args))
        return integral(*both)

    def _sympystr(self, printer: Any) -> str:
        return str(printer._print(self.written_out))

    def mp_value(self, *arguments: Any) -> Any:
        if any(mp.im(argument) for argument in arguments):
            return mp.nan
        failure, survival = _chances(*map(float, arguments))
        return mp.mpf(failure) if failure < survival else 1 - mp.mpf(survival)

    @staticmethod
    def _imp_(*arguments: Any) -> Any:
        return elementwise(lambda *point: _chances(*point)[0], *arguments)

    @property
    def python_source(self) -> str:
        body = "".join(
            f"    {line}".rstrip() + "\n" for line in inspect.getsource(quadrature).splitlines()
        )
        sizes = [(family.name, len(family.labels)) for family in FAMILIES]
        return (
            f"def Overlap(*arguments):\n{body}\n"
            "    def failure(*point):\n"
            f"        families = {sizes}\n"
            "        name, count = families[int(point[0])]\n"
            "        stress = families[int(point[count + 1])][0], *point[count + 2 :]\n"
            "        return interference((name, *point[1 : count + 1]), stress)[0]\n\n"
            "    return np.vectorize(failure, otypes=[float])(*arguments)\n"
        )
