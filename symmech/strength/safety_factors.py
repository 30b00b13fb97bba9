"""Factors of safety on a worksheet: n = strength / stress, which is infinite under no stress."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from sympy import Max, S

from symmech.core.formula import PI, Formula, greatest, least
from symmech.core.scope import Scope
from symmech.core.worksheet import Worksheet
from symmech.notation import dimensions as dim
from symmech.notation.display import Style

INFINITE = Formula(S.Infinity)


def factor_of_safety(strength: Formula, stress: Formula) -> Formula:
    return INFINITE if stress.written == 0 else strength / stress


def least_factor(sheet: Worksheet, factors: Iterable[Formula]) -> Formula:
    """The least of them, though any may be infinite, always or for some values."""
    finite = [factor for factor in factors if sheet.value(factor) is not S.Infinity]
    if len(finite) < 2:
        return finite[0] if finite else INFINITE
    if any(sheet.value(factor).has(Max) for factor in finite):  # its stress may be zero
        return 1 / greatest(*(1 / factor for factor in finite))
    return least(*finite)


def factors_first(scope: Scope) -> Style:
    """The style in which pure numbers lead a product, as in K_f sigma_a."""
    pure = [s for s in scope.symbols.by_name.values() if scope.dimension(s) == dim.NUMBER]
    return replace(scope.style, loads=frozenset(map(str, [PI, *pure])))
