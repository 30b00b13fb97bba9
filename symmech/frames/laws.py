"""The energy in a unit length of a member whose internal forces are coupled.

The solver's stiffnesses are read off these laws: 1 / K is the second derivative of the energy by
the two forces that K joins.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

from sympy import Dummy, Expr

from symmech.core.formula import Formula


def thick_arc(M: Formula, N: Formula, EA: Formula, e: Formula, R: Formula) -> Formula:
    """Winkler's coupled terms (Shigley, Eq. 4-32), with e = R - r_n. M straightens the bar."""
    return M**2 / (2 * EA * e * R) - M * N / (EA * R)


def inclined_axes(
    M: Formula, M_lateral: Formula, E: Formula, I_x: Formula, I_y: Formula, I_xy: Formula
) -> Formula:
    """From M = E (I_x k + I_xy k') and M' = E (I_xy k + I_y k'), for the curvatures k and k'."""
    return (I_y * M**2 - 2 * I_xy * M * M_lateral + I_x * M_lateral**2) / (
        2 * E * (I_x * I_y - I_xy**2)
    )


def stiffness(law: Callable[..., Formula], first: int, second: int, *properties: Expr) -> Expr:
    """K for two of a law's forces, each 0 or 1."""
    general, letters = _stiffness(law, first, second, len(properties))
    return general.xreplace(dict(zip(letters, properties, strict=True)))


@cache
def _stiffness(
    law: Callable[..., Formula], first: int, second: int, count: int
) -> tuple[Expr, Sequence[Expr]]:
    letters = [Dummy() for _ in range(2 + count)]
    energy = law(*map(Formula, letters)).expr
    return (1 / energy.diff(letters[first], letters[second])).factor(), letters[2:]
