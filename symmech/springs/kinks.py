"""The slope of a law and the area under it, where max and min may give it corners."""

from __future__ import annotations

from sympy import (
    Abs,
    Expr,
    Heaviside,
    Max,
    Min,
    Piecewise,
    SingularityFunction,
    Symbol,
    piecewise_fold,
)

from symmech.algebra.integrals import integral_from
from symmech.core.scope import Scope
from symmech.errors import InputError

_MOST = 6


def _corners(law: Expr, y: Symbol) -> list[Expr]:
    return sorted((part for part in law.atoms(Max, Min) if part.has(y)), key=str)


def with_plain_corners(law: Expr, y: Symbol, scope: Scope) -> Expr:
    """With max for each bracket. Refuses a jump, and a corner whose place is not plain."""
    if any(bracket.args[2] < 1 for bracket in law.atoms(SingularityFunction)):
        raise InputError("a spring's force cannot jump. Use brackets of power 1 or more.")
    law = law.replace(SingularityFunction, lambda v, start, power: Max(0, v - start) ** power)
    law = law.replace(
        lambda e: isinstance(e, Abs) and e.has(y), lambda e: Max(e.args[0], -e.args[0])
    )
    corners = _corners(law, y)
    for corner in corners:
        gain = (corner.args[0] - corner.args[1]).diff(y)
        if (
            len(corners) > _MOST
            or len(corner.args) > 2
            or gain.has(y)
            or not scope.known.sign(gain)
        ):
            raise InputError(
                f"write each corner of the law, up to {_MOST} of them, with max(0, y - a), where a "
                "is the deflection at which it comes."
            )
    return law


def slope(law: Expr, y: Symbol) -> Expr:
    """At a corner, the slope just beyond it."""

    def switch(gap: Expr, *_: Expr) -> Expr:
        beyond = y >= (y - gap / gap.diff(y)).expand()
        return Piecewise((1, ~beyond if gap.diff(y).is_negative else beyond), (0, True))

    found = law.diff(y)
    return piecewise_fold(found.replace(Heaviside, switch)) if found.has(Heaviside) else found


def area(law: Expr, y: Symbol, scope: Scope) -> Expr:
    """The integral from 0 to y, stretch by stretch."""
    field, corners = scope.field, _corners(law, y)
    if not corners:
        return integral_from(field(law), y, field.zero, scope.known).expr
    corner = corners[0]
    start, gain = field(corner.args[0] - corner.args[1]).coefficients(y)
    place = Max(0, (-start / gain).expr)
    first_later = (scope.known.sign(gain) == 1) == isinstance(corner, Max)
    options = corner.args[::-1] if first_later else corner.args
    before, after = (area(law.xreplace({corner: option}), y, scope) for option in options)
    return before.subs(y, Min(y, place)) + after.subs(y, Max(y, place)) - after.subs(y, place)
