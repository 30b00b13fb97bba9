"""The heights at which an outline turns, and their order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cmp_to_key, partial
from itertools import pairwise

from sympy import Expr, ceiling, floor, pi

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.extremes import leaders
from symmech.algebra.frac import Frac
from symmech.algebra.line import sides_of
from symmech.errors import OpenOrderError
from symmech.notation.text import text
from symmech.sections.outline import Curved, Edge


class OpenShapeError(OpenOrderError):
    """Two features of a section may lie either way round."""

    values_may_help = True
    #: What has no known sign, where one comparison would settle it.
    gap: Expr | None = None


def open_order(gap: Frac, known: Assumptions, what: str = "the section") -> OpenShapeError:
    """The error that names the comparison that would settle the sign of `gap`."""
    doubt = known.field.one
    for factor, power in gap.factors()[1]:
        if power % 2 and known.sign(factor) is None:
            doubt *= factor
    b, a = map(text, sides_of(doubt.expr))
    error = OpenShapeError(
        f"{what} depends on the order of {a} and {b}, which is open. Add the line  "
        f'assume = ["{a} < {b}"]  or  assume = ["{a} > {b}"], or give the symbols values.',
        orders=(f"{a} < {b}", f"{a} > {b}"),
    )
    error.gap = doubt.expr
    return error


def compare(first: Frac, second: Frac, known: Assumptions, what: str = "the section") -> int:
    sign = known.sign(first - second)
    if sign is None:
        raise open_order(first - second, known, what)
    return sign


def fingerprint(value: Frac) -> str:
    """A key that values share if they are formally equal."""
    return str(value.parts())


def distinct(values: Iterable[Frac]) -> list[Frac]:
    return list({fingerprint(value): value for value in values}.values())


def ordered(values: Iterable[Frac], known: Assumptions) -> list[Frac]:
    """The values in ascending order, without repeats."""
    rising = sorted(distinct(values), key=cmp_to_key(partial(compare, known=known)))
    return rising[:1] + [b for a, b in pairwise(rising) if not (b - a).is_zero()]


def extreme(values: Iterable[Frac], side: int, known: Assumptions) -> Frac:
    """The greatest (1) or least (-1). The order of the others may stay open."""
    first, *rivals = leaders(distinct(values), known, side)
    if rivals:
        raise open_order(first - rivals[0], known, "the extreme fibre")
    return first


def monotone(edge: Edge, axis: int, known: Assumptions) -> Iterator[Edge]:
    """The edge, cut wherever it turns back along this axis."""
    if not isinstance(edge, Curved):
        yield edge
        return
    field = known.field
    sense = compare(field(edge.last), field(edge.first), known)
    low, high = (edge.first, edge.last)[::sense]
    turns = range(floor(low / pi), ceiling(high / pi)) if (high * low).is_number else range(-3, 5)
    cuts: list[Expr] = []
    for t in (pi * (2 * k + axis) / 2 for k in turns):
        gaps = field(t - low), field(high - t)
        if not {0, -1} & set(map(known.sign, gaps)):
            for gap in gaps:
                compare(gap, field.zero, known)  # raises if the turn may lie outside the arc
            cuts.append(t)
    for first, last in pairwise([low, *cuts, high][::sense]):
        yield replace(edge, first=first, last=last)
