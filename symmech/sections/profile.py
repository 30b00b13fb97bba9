"""A section in horizontal bands: its width b(y), and the first moment Q(y) of the area above.

Heights are measured from the centroid.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from sympy import Symbol, asin, cos, sqrt

from symmech.algebra.assumptions import Assumptions
from symmech.algebra.frac import Frac
from symmech.algebra.tidy import Tidier
from symmech.core.scope import Scope
from symmech.errors import InputError
from symmech.notation.dimensions import LENGTH
from symmech.sections.levels import compare, fingerprint, monotone, open_order, ordered
from symmech.sections.outline import Curved, Edge

Y = Symbol("y", real=True)


@dataclass(frozen=True)
class Bulge:
    """The width `size` * sqrt(b^2 - (y - centre)^2) that an arc adds."""

    size: Frac
    b: Frac
    centre: Frac

    def root(self, y: Frac) -> Frac:
        return y.field(sqrt((self.b**2 - (y - self.centre) ** 2).expr))

    def powers(self, count: int, y: Frac) -> list[Frac]:
        """Antiderivatives of u^n sqrt(b^2 - u^2), where u = y - centre, for n below `count`."""
        u, root, square = y - self.centre, self.root(y), self.b**2
        found = [(u * root + square * y.field(asin((u / self.b).expr))) / 2, -(root**3) / 3]
        for n in range(2, count):
            found.append((found[n - 2] * square * (n - 1) - u ** (n - 1) * root**3) / (n + 2))
        return found[:count]


@dataclass(frozen=True)
class Band:
    """Between two heights, the width is `constant` + `slope` y, and the bulges."""

    low: Frac
    high: Frac
    constant: Frac
    slope: Frac
    bulges: tuple[Bulge, ...]

    def width(self, y: Frac) -> Frac:
        return sum((b.size * b.root(y) for b in self.bulges), self.constant + self.slope * y)

    def moment_above(self, y: Frac) -> Frac:
        """The integral of y b(y) dy from here to the band's top."""
        return self._primitive(self.high) - self._primitive(y)

    def _primitive(self, y: Frac) -> Frac:
        total = self.constant * y**2 / 2 + self.slope * y**3 / 3
        for bulge in self.bulges:
            area, moment = bulge.powers(2, y)
            total += bulge.size * (area * bulge.centre + moment)
        return total


class Profile:
    def __init__(
        self, edges: Iterable[Edge], middle: Frac, known: Assumptions, scope: Scope
    ) -> None:
        """`middle` is the centroid's height."""
        self.scope, self.known, field = scope, known, scope.field
        pieces = (piece for edge in edges for piece in monotone(edge, 1, known))
        sides = [(e, field(e.start[1]), field(e.end[1])) for e in pieces]
        sides = [(e, start, end) for e, start, end in sides if not (end - start).is_zero()]
        levels = ordered((y for _, *ends in sides for y in ends), self.known)
        count = len(levels) - 1
        constants, slopes = [field.zero] * count, [field.zero] * count
        bulges: list[list[Bulge]] = [[] for _ in range(count)]
        ranks = {fingerprint(level): k for k, level in enumerate(levels)}

        def rank(y: Frac) -> int:
            if fingerprint(y) in ranks:
                return ranks[fingerprint(y)]
            return next(k for k, level in enumerate(levels) if (level - y).is_zero())

        for edge, *ends in sides:
            start, end = map(rank, ends)
            sense = 1 if end > start else -1  # a rising edge is a right-hand side
            bulge, slope = None, field.zero
            if isinstance(edge, Curved):
                x, y, a, b = map(field, (*edge.centre, edge.a, edge.b))
                side = compare(field(cos((edge.first + edge.last) / 2)), field.zero, self.known)
                bulge = Bulge(a / b * side * sense, b, y - middle)
            else:
                slope = field(edge.end[0] - edge.start[0]) / (ends[1] - ends[0])
                x = field(edge.start[0]) + slope * (middle - ends[0])
            for k in range(min(start, end), max(start, end)):
                constants[k] += x * sense
                slopes[k] += slope * sense
                bulges[k] = _with(bulges[k], bulge)
        self.bands: list[Band] = []
        for k, (low, high) in enumerate(pairwise(level - middle for level in levels)):
            band = Band(low, high, constants[k], slopes[k], tuple(bulges[k]))
            if self.bands and not self.bands[-1].width(field(Y)) - band.width(field(Y)):
                band = Band(self.bands.pop().low, high, band.constant, band.slope, band.bulges)
            self.bands.append(band)

    @cached_property
    def above(self) -> list[Frac]:
        """Q at the top of each band."""
        found = [self.scope.field.zero]
        for band in reversed(self.bands[1:]):
            found.append(found[-1] + band.moment_above(band.low))
        return found[::-1]

    def snapped(self, y: Frac) -> Frac:
        """The end of a band, if only the rounding of an intricate outline parts y from it."""
        ends = [self.bands[0].low, *(band.high for band in self.bands)]
        for end in ends:
            gap = ((y - end) / (ends[-1] - ends[0])).expr
            if gap.is_number and abs(gap.evalf(5, maxn=80)) < 1e-35:
                return end
        return y

    def index(self, y: Frac, side: int = 1) -> int:
        """The band that holds this height; at a step, the one above (1) or below (-1)."""
        doubt = None
        for k, band in list(enumerate(self.bands))[::-side]:
            gaps = y - band.low, band.high - y
            signs = [self.known.sign(gap) for gap in gaps]
            if k == 0 and signs[0] is None and not y:  # the centroid is above the lowest fibre
                signs[0] = 1
            if k == len(self.bands) - 1 and signs[1] is None and not y:
                signs[1] = 1
            if -1 not in signs:
                if None not in signs:
                    return k
                doubt = doubt or gaps[signs.index(None)]
        if doubt:
            raise open_order(doubt, self.known, "the width at that height")
        low, high = (Tidier(self.known)(y) for y in (self.bands[0].low, self.bands[-1].high))
        raise InputError(
            "that height is outside the section. Measure it up from the centroid, between "
            f"{self.scope.show(low, LENGTH)} and {self.scope.show(high, LENGTH)}."
        )

    def width(self, y: Frac, side: int = 1) -> Frac:
        return self.bands[self.index(y, side)].width(y)

    def first_moment(self, y: Frac, index: int | None = None) -> Frac:
        k = self.index(y) if index is None else index
        return self.above[k] + self.bands[k].moment_above(y)


def _with(bulges: list[Bulge], new: Bulge | None) -> list[Bulge]:
    """The bulges with a new one added. The two sides of one ellipse make a single term."""
    if new is None:
        return bulges
    for old in bulges:
        if not (old.b - new.b or old.centre - new.centre):
            size = old.size + new.size
            rest = [bulge for bulge in bulges if bulge is not old]
            return [*rest, Bulge(size, new.b, new.centre)] if size else rest
    return [*bulges, new]
