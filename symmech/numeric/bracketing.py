"""Where a function of one positive number stops being positive."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from symmech.algebra.precision import mp

Number = Any


@dataclass(frozen=True)
class Run:
    """A range on which the function is not negative. An end is None if the grid ends there."""

    low: Number | None
    high: Number | None


def crossing(f: Callable[[Number], Number], good: Number, bad: Number, digits: int) -> Number:
    """The edge between a point where f >= 0 and one where it is not.

    False position with the Illinois correction. Every fourth step bisects, so a jump or a
    stretch with no value is found as surely as a root.
    """
    with mp.workdps(digits + 5):
        good, bad = mp.mpf(good), mp.mpf(bad)
        above, below, last = f(good), f(bad), None
        for count in range(20 * digits):
            if not above or abs(good - bad) <= abs(good) * mp.mpf(10) ** -digits:
                break
            share = above / (above - below) if mp.isfinite(above - below) else 0
            point = good + (bad - good) * (share if 0 < share < 1 and count % 4 != 3 else 0.5)
            value = f(point)
            if value >= 0:
                good, above, below = point, value, below / 2 if last is True else below
            else:
                bad, below, above = point, value, above / 2 if last is False else above
            last = bool(value >= 0)
        return good


def outer_run(
    f: Callable[[Number], Number],
    grid: Sequence[float],
    holds: Sequence[bool],
    from_top: bool,
    digits: int,
) -> Run | None:
    """The run nearest one end of a rising grid, given where on it f >= 0; None if nowhere."""
    order = range(len(grid))[:: -1 if from_top else 1]
    first = next((k for k in order if holds[k]), None)
    if first is None:
        return None

    def edge(step: int) -> Number | None:
        k = first
        while 0 <= k + step < len(grid):
            if not holds[k + step]:
                return crossing(f, grid[k], grid[k + step], digits)
            k += step
        return None

    return Run(edge(-1), edge(1))
