"""How many buckling loads lie below a trial load, by the algorithm of Wittrick and Williams.

The count is the number of negative pivots of the exact stiffness matrix at that load, plus the
buckling loads that the spans would have below it with their ends clamped. Bisecting on the count
cannot step over a root, as a search for a change of sign does at a double root or a close pair.
The arithmetic is in balls, so each pivot's sign is certain.
"""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from itertools import count, product
from typing import Any

from flint import arb, ctx, fmpq
from sympy import Expr, Rational

from symmech.algebra.precision import mp
from symmech.errors import InputError
from symmech.members.homogeneous import RIGID
from symmech.stability.layout import Layout

Ball = Any  # a flint.arb
#: Trial points are its simple multiples, which keeps them off roots and poles that are round.
_START = Fraction(10007, 3169)
_DOUBLINGS = 7  # of the precision, before a trial point is taken to be a root itself


class Counter:
    """For a layout in numbers. It remembers the tightest bracket on each root."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._brackets: dict[int, tuple[Fraction, Fraction]] = {}
        self._balls: dict[int, dict[Expr, Ball]] = {}
        self._spare = 64  # bits that the elimination loses
        numbers = count()
        #: Each node's slope to the left, deflection, and slope to the right; None where held.
        self._freedoms = []
        for node in layout.nodes:
            left = None if node.turning is RIGID else next(numbers)
            across = None if node.lateral is RIGID else next(numbers)
            self._freedoms.append((left, across, next(numbers) if node.hinge else left))

    def root(self, number: int) -> Any:
        """The u of the n-th buckling load, at mpmath's working precision."""
        low, high = self._brackets.get(number) or self._first_bracket(number)
        while (high - low) * 2 ** (mp.prec + 2) > low:
            bits = int(low / (high - low)).bit_length()
            middle, found = self._between(low, high, bits)
            low, high = (low, middle) if found >= number else (middle, high)
        self._brackets[number] = low, high
        return mp.mpf(low.numerator) / low.denominator

    def roots_at(self, u: Expr, bits: int) -> range:
        """The numbers of the roots that agree with u to this many bits."""
        near = Rational(u.evalf(bits // 3 + 10))
        centre, gap = Fraction(near.p, near.q), Fraction(1, 2**bits)
        ends = (sorted(centre * (1 + side * k * gap) for k in (1, 2)) for side in (-1, 1))
        below, above = (self._between(low, high, bits)[1] for low, high in ends)
        return range(below + 1, above + 1)

    def _first_bracket(self, number: int) -> tuple[Fraction, Fraction]:
        high, found = self._between(_START, 3 * _START, 0)
        while found < number:
            high, found = self._between(high, 7 * high, 0)
        low = high
        while found >= number:
            high, (low, found) = low, self._between(Fraction(0), low / 2, 0)
        return low, high

    def _between(self, low: Fraction, high: Fraction, bits: int) -> tuple[Fraction, int]:
        """A point between two others, and the count there."""
        for share in (Fraction(1, 2), Fraction(3, 8), Fraction(9, 16)):
            point = low + (high - low) * share
            for doubling in range(_DOUBLINGS):
                precision = 1 << ((bits + self._spare) << doubling).bit_length()
                with ctx.workprec(precision):
                    found = self._count(arb(fmpq(point.numerator, point.denominator)))
                if found is not None:
                    self._spare = max(self._spare, precision // 2 - bits)
                    return point, found
        raise InputError(
            "the column's lengths or stiffnesses differ too widely for its buckling load to be "
            "found. Use a rigid support in place of a very stiff spring."
        )

    def _count(self, u: Ball) -> int | None:
        """None if the precision does not settle it."""
        if ctx.prec not in self._balls:
            self._balls[ctx.prec] = {value: _ball(value) for value in self.layout.parameters}
        ball, clamped = self._balls[ctx.prec], 0
        rows: dict[int, dict[int, Ball]] = defaultdict(lambda: defaultdict(int))
        for node, (slope, across, _) in zip(self.layout.nodes, self._freedoms, strict=True):
            for freedom, rate in ((slope, node.turning), (across, node.lateral)):
                if freedom is not None:
                    rows[freedom][freedom] += ball[rate]
        known: dict[Any, Any] = {}
        for k, span in enumerate(self.layout.spans):
            if span not in known:
                known[span] = _span(u, ball[span.length], ball[span.stiffness])
            matrix, own = known[span]
            if own is None:
                return None
            clamped += own
            left, right = self._freedoms[k : k + 2]
            places = enumerate((left[1], left[2], right[1], right[0]))
            for (i, row), (j, column) in product([p for p in places if p[1] is not None], repeat=2):
                if row <= column:  # type: ignore[operator]
                    rows[row][column] += matrix[i][j]  # type: ignore[index]
        negative = _negative_pivots(rows)
        return None if negative is None else negative + clamped


def _ball(value: Expr) -> Ball:
    exact = value if value.is_Rational else Rational(value.evalf(ctx.prec // 3 + 10))
    return arb(fmpq(exact.p, exact.q))  # its rounding covers what evalf left out


def _span(u: Ball, length: Ball, stiffness: Ball) -> tuple[list[list[Ball]], int | None]:
    """A compressed span's stiffness matrix, and its count with both ends clamped."""
    half = u * length / (2 * stiffness.sqrt())
    sine, cosine = half.sin_cos()
    skew = sine - half * cosine  # zero at a clamped span's antisymmetric modes
    alike, opposed = 2 * half * half * sine / skew, 2 * half * cosine / sine
    scale = stiffness / length
    near, far = scale * (alike + opposed) / 2, scale * (alike - opposed) / 2
    mixed = scale * alike / length
    sway = (2 * mixed - u * u) / length
    matrix = [
        [sway, mixed, -sway, mixed],
        [mixed, near, -mixed, far],
        [-sway, -mixed, sway, -mixed],
        [mixed, far, -mixed, near],
    ]
    turns = (half / arb.pi()).floor().unique_fmpz()
    if turns is None or not (skew > 0 or skew < 0):
        return matrix, None
    return matrix, 2 * int(turns) - ((skew > 0) == (int(turns) % 2 == 1))


def _negative_pivots(rows: dict[int, dict[int, Ball]]) -> int | None:
    """Gaussian elimination on the upper triangle of a symmetric band."""
    negative = 0
    for k in sorted(rows):
        row = rows[k]
        pivot = row.pop(k)
        if pivot < 0:
            negative += 1
        elif not pivot > 0:
            return None
        for i, entry in row.items():
            factor = entry / pivot
            for j, other in row.items():
                if i <= j:
                    rows[i][j] -= factor * other
    return negative
