"""The greatest or least of several values, as far as the assumptions settle it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from sympy import Expr, Max, Min, S

from symmech.algebra import build
from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac

T = TypeVar("T")


def greatest(
    values: Iterable[Expr | Frac], known: Assumptions, write: Callable[[Frac], Expr], side: int = 1
) -> Expr:
    """The greatest value, or with `side` -1 the least, as `write` (such as `scope.tidy`) puts it.

    Where the assumptions leave it open it is a Max or a Min of those that may win, with their
    positive common factor outside: P max(a, b) / E.
    """
    return one_of(leaders(map(known.as_frac, values), known, side), known, write, side)


def one_of(
    kept: Sequence[Frac], known: Assumptions, write: Callable[[Frac], Expr], side: int = 1
) -> Expr:
    """The Max, or with `side` -1 the Min, of values that have already been compared."""
    if len(kept) == 1:
        return write(kept[0])
    shared = common_factor(kept, known)
    either = (Max if side > 0 else Min)(*(write(value / shared) for value in kept), evaluate=False)
    return build.product(S.One, [write(shared), either])


def least(values: Iterable[Expr | Frac], known: Assumptions, write: Callable[[Frac], Expr]) -> Expr:
    """The least value; see `greatest`."""
    return greatest(values, known, write, side=-1)


def leaders(values: Iterable[Frac], known: Assumptions, side: int = 1) -> list[Frac]:
    """The values that may be the greatest, or with `side` -1 the least. One, if that is settled."""
    return contenders(values, lambda first, second: known.sign((first - second) * side))


def contenders(options: Iterable[T], excess: Callable[[T, T], int | None]) -> list[T]:
    """The options, of any type, that no other is known to beat; of equals, the first.

    `excess(a, b)` is 1 if a beats b, 0 if they tie, -1 if b beats a, and None if it is open.
    """
    kept: list[T] = []
    for option in options:
        if not any(excess(other, option) in (0, 1) for other in kept):
            kept = [other for other in kept if excess(option, other) != 1]
            kept.append(option)
    return kept


def common_factor(values: Sequence[Frac], known: Assumptions) -> Frac:
    """A positive factor of them all, which may stand outside a Max or a Min; 1 for a lone value."""
    if len(values) < 2:
        return known.field.one
    split = [value.factors() for value in values if value]
    contents = {abs(content) for content, _ in split}
    shared = known.field.number(contents.pop() if len(contents) == 1 else 1)
    for factor, _ in split[0][1]:
        powers = [sum(n for other, n in factors if not other - factor) for _, factors in split]
        if min(powers) * max(powers) > 0 and (sign := known.sign(factor)):
            shared *= (factor * sign) ** min(powers, key=abs)
    return shared
