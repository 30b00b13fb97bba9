"""The greatest magnitude of a piecewise function, and the points where it changes sign."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cmp_to_key, partial
from itertools import pairwise

from sympy import Expr, Symbol

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.extremes import contenders
from symmech.algebra.frac import Frac
from symmech.algebra.integrals import value_at
from symmech.algebra.line import sides_of
from symmech.errors import InputError, NoClosedFormError
from symmech.numeric.roots import Root, roots_between

Piece = tuple[Frac, Frac, Frac]  # start, end, function


@dataclass(frozen=True)
class Peak:
    root: Root
    value: Frac
    #: The function whose derivative vanishes there; None at the end of a stretch.
    stationary: Frac | None = None


def greatest_peak(pieces: Iterable[Piece], x: Symbol, known: Assumptions) -> Peak:
    """The signed value of greatest magnitude; of equals, the one furthest left."""
    peaks: list[Peak] = []
    for low, high, f in pieces:
        roots = roots_between(f.diff(x), x, low, high, known)
        with _bounded():
            peaks.append(Peak(Root(low), value_at(f, x, low, "+")))
            peaks += [Peak(root, f.at(x, root.at), f) for root in _in_order(roots, known)]
            peaks.append(Peak(Root(high), value_at(f, x, high)))
    kept = contenders(peaks, partial(_excess, known=known))
    doubts = [need for peak in kept for need in peak.root.provided]
    if doubts or len(kept) > 1:
        raise _undecided(doubts or [kept[0].value ** 2 - kept[1].value ** 2], known)
    return kept[0]


def at_ends(f: Frac, x: Symbol, low: Frac, high: Frac) -> list[Peak]:
    """The values just inside the two ends of a stretch."""
    with _bounded():
        return [Peak(Root(at), value_at(f, x, at, side)) for at, side in ((low, "+"), (high, "-"))]


@contextmanager
def _bounded() -> Iterator[None]:
    try:
        yield
    except ZeroDivisionError:
        raise InputError("it grows without bound where the section vanishes.") from None


def _excess(first: Peak, second: Peak, known: Assumptions) -> int | None:
    """The sign of |first| - |second|, provided that the first surely exists."""
    if first.root.provided:
        return None
    a, b = first.value, second.value
    if a.is_zero() or b.is_zero():
        return b.is_zero() - a.is_zero()
    ratio = a / b
    if not (first.root.exact and second.root.exact):
        size = ratio.expr.evalf(45)
        if size.is_Number and abs(abs(size) - 1) < 1e-35:
            return 0
    if second.root.provided:
        try:
            known = known.given(*second.root.provided)
        except InputError:
            return 1
    below, above = known.sign(ratio - 1), known.sign(ratio + 1)
    if below == 0 or above == 0:
        return 0
    return below * above if below and above else known.sign(ratio**2 - 1)


def sign_changes(pieces: Iterable[Piece], x: Symbol, known: Assumptions) -> list[Root]:
    """Where the function passes from one sign to the other, by a jump or through zero."""
    spans: list[tuple[Root, Frac]] = []  # each start, with a value from inside the span
    for low, high, f in pieces:
        roots = roots_between(f, x, low, high, known)
        if doubts := [need for root in roots for need in root.provided]:
            raise _undecided(doubts, known)
        marks = [Root(low), *_in_order(roots, known), Root(high)]
        spans += [(a, f.at(x, (a.at + b.at) / 2)) for a, b in pairwise(marks)]
    found = []
    # A stretch that is zero throughout is a straight part, not a point of change.
    for (_, before), (root, after) in pairwise(spans):
        sign = known.sign(before * after)
        if sign is None:
            raise _undecided([before * after], known)
        if sign < 0:
            found.append(root)
    return found


def _in_order(roots: list[Root], known: Assumptions) -> list[Root]:
    def compare(first: Root, second: Root) -> int:
        sign = known.sign(first.at - second.at)
        if sign is None and not (first.provided or second.provided):
            raise _undecided([first.at - second.at], known)
        return sign or 0

    return sorted(roots, key=cmp_to_key(compare))


def _undecided(doubts: Sequence[Frac], known: Assumptions) -> NoClosedFormError:
    """Names the simplest comparison that stands in the way."""
    open_factors: list[Frac] = []
    for doubt in doubts:
        for atom in reversed(doubt.atoms()):
            parts = doubt.numerator.coefficients(atom) if atom.is_Pow else []
            if len(parts) == 2:
                doubt = parts[0] ** 2 - parts[1] ** 2 * known.field(atom) ** 2
        open_factors += [f for f, _ in doubt.factors()[1] if known.sign(f) is None]
    remedy = "Give the symbols values ([values] or --set)"
    if not open_factors or min(f.size for f in open_factors) > 6:
        return NoClosedFormError(f"its place depends on the sizes of the symbols. {remedy}.")
    b, a = map(_typed, sides_of(min(open_factors, key=lambda f: f.size).expr))
    return NoClosedFormError(
        f"its place depends on the order of {a} and {b}, which is open. {remedy}, "
        f'or add the line  assume = ["{a} < {b}"]  or  assume = ["{a} > {b}"].',
        orders=(f"{a} < {b}", f"{a} > {b}"),
    )


def _typed(expr: Expr) -> str:
    return str(expr).replace("**", "^")
