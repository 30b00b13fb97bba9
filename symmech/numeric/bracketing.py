"""Where a function of one number is not negative, and where it stops being so."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from symmech.algebra.precision import Real, mp
from symmech.numeric.peaks import Function, brackets

Number = Real
_CLOSE = 1e-12  # places that differ by less than this share are one place


@dataclass(frozen=True)
class Run:
    """A range on which a function is not negative. It may be a single point."""

    low: Number
    high: Number
    #: The ends at which the function turns negative. At the others it, or the search, just stops.
    roots: frozenset[Number] = frozenset()

    def end(self, side: int) -> Number:
        """The end at which it is entered, going up if `side` is 1 and down if it is -1."""
        return self.low if side == 1 else self.high

    @property
    def is_point(self) -> bool:
        return bool(self.high - self.low <= _CLOSE * abs(self.low))

    @property
    def inside(self) -> Number:
        """Some place well within it, even if it has no upper end."""
        return min(self.low + max(abs(self.low), 1), (self.low + self.high) / 2)

    def holds(self, place: Number) -> bool:
        return bool(self.low - _CLOSE * abs(place) <= place <= self.high + _CLOSE * abs(place))


def overlap(first: Iterable[Run], second: Sequence[Run]) -> list[Run]:
    """What two rising lists of ranges have in common."""
    found = []
    for a in first:
        for b in second:
            low, high = max(a.low, b.low), min(a.high, b.high)
            if low - high <= _CLOSE * abs(low):
                found.append(Run(low, high, (a.roots | b.roots) & {low, high}))
    return found


def crossing(f: Function, good: Number, bad: Number, digits: int) -> Number:
    """The edge between a point where f >= 0 and one where it is not.

    As in Brent's method, it interpolates through the latest points, and bisects unless the steps
    keep halving. So a jump or a stretch with no value is found as surely as a root.
    """
    with mp.workdps(digits + 5):
        good, bad = mp.mpf(good), mp.mpf(bad)
        above = f(good)
        seen, steps = [(bad, f(bad)), (good, above)], [mp.inf, mp.inf]
        for _ in range(20 * digits):
            low, high = sorted((good, bad))
            tolerance = abs(good) * mp.mpf(10) ** -digits
            if not above or high - low <= tolerance:
                break
            point = _interpolated(seen[-3:])
            step = abs(point - seen[-1][0])
            if low - tolerance < point < high + tolerance and tolerance < steps[-2] > 2 * step:
                # A step of at least half the tolerance closes the bracket from its far side.
                point = min(max(point, low + tolerance / 2), high - tolerance / 2)
                steps.append(step)
            else:
                point = (low + high) / 2
                steps += [high - low] * 2
            seen.append((point, value := f(point)))
            if value >= 0:
                good, above = point, value
            else:
                bad = point
        return good


def _interpolated(points: Sequence[tuple[Number, Number]]) -> Number:
    """Where x, as a polynomial in f through these points, has f = 0; NaN if there is none."""
    values = [value for _, value in points]
    if len(set(values)) < len(values) or not all(map(mp.isfinite, values)):
        return mp.nan
    return mp.fsum(
        x * mp.fprod(other / mp.mpf(other - value) for other in values if other != value)
        for x, value in points
    )


def root_between(f: Function, first: Number, second: Number, digits: int) -> Number:
    """The root between two places at which f has opposite signs, either way round."""
    good, bad = (first, second) if f(first) >= 0 else (second, first)
    return crossing(f, good, bad, digits)


def first_root(f: Function, places: Iterable[Number], digits: int) -> Number | None:
    """The first root met on a walk through the places, which may be lazy; None if there is none.

    A place where f has no value counts as negative.
    """
    for (near, held), (far, holds) in pairwise((place, f(place) >= 0) for place in places):
        if held != holds:
            return crossing(f, near, far, digits) if held else crossing(f, far, near, digits)
    return None


def runs(f: Function, scan: Mapping[Number, Number], within: Run, digits: int) -> list[Run]:
    """Every run that a scan shows. `scan` holds the values of f at places inside `within`."""
    grid = sorted(scan)

    def edge(inside: int, outside: int) -> tuple[Number, bool]:
        if not 0 <= outside < len(grid):
            return within.end(inside - outside), False
        good, bad = grid[inside], grid[outside]
        if mp.isnan(scan[bad]):
            return mp.mpf(good), False
        return crossing(f, good, bad, digits) if scan[good] else mp.mpf(good), True

    found = []
    for holds, group in groupby(range(len(grid)), lambda k: scan[grid[k]] >= 0):
        if holds:
            indices = list(group)
            ends = edge(indices[0], indices[0] - 1), edge(indices[-1], indices[-1] + 1)
            found.append(Run(ends[0][0], ends[1][0], frozenset(at for at, root in ends if root)))
    return found


def refined(f: Function, scan: Mapping[Number, Number], depth: int) -> dict[Number, Number]:
    """The scan, with the places that show what it may have stepped over.

    Each edge of f's domain is bisected `depth` times. Each peak below zero and each dip above it
    is followed until it crosses zero, touches it (the value is then given as 0) or falls short.
    """
    found = dict(scan)

    def value(place: Number) -> Number:
        if place not in found:
            found[place] = f(place)
        return found[place]

    for a, b in pairwise(sorted(scan)):
        if mp.isnan(scan[a]) != mp.isnan(scan[b]):
            for _ in range(depth):
                middle = (a + b) / 2
                a, b = (middle, b) if mp.isnan(value(middle)) == mp.isnan(found[a]) else (a, middle)
    grid = sorted(found)
    for near, middle, far in zip(grid, grid[1:], grid[2:], strict=False):
        before, size, after = found[near], found[middle], found[far]
        if size < 0:
            before, size, after = -before, -size, -after
        if 0 < size <= before and size < after and max(before, after) > size * (1 + 1e-9):
            touch = _followed(value, near, middle, far)
            if touch is not None:
                found = {at: v for at, v in found.items() if not near < at < far} | {touch: 0}
    return found


def _followed(f: Function, near: Number, middle: Number, far: Number) -> Number | None:
    """Follows f towards zero. Gives the place if it gets there without crossing."""
    side = -1 if f(middle) > 0 else 1
    noise = 1e-13 * min(abs(f(near)), abs(f(far)))
    closing = brackets(lambda place: side * f(place), near, middle, far)
    for count, (near, middle, far, size) in enumerate(closing):
        if size > noise or not min(abs(near - middle), abs(far - middle)) > 1e-15 * abs(middle):
            break
        # A concave peak lies under its secants, continued. Allow four times that.
        slope = max((size - side * f(end)) / abs(middle - end) for end in (near, far))
        if count > 3 and size + 4 * slope * abs(far - near) < -noise:
            break
    return middle if abs(size) <= noise else None
