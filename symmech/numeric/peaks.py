"""The highest point of a function of one number: a scan, refined by golden section."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from symmech.algebra.precision import Real, mp

Function = Callable[[Real], Real]  # NaN where it has no value


def brackets(
    f: Function, near: Real, middle: Real, far: Real
) -> Iterator[tuple[Real, Real, Real, Real]]:
    """Ever closer brackets of a peak: one end, the best place yet, the other end, and f there."""
    size = f(middle)
    while True:
        yield near, middle, far, size
        if abs(far - middle) < abs(near - middle):
            near, far = far, near
        trial = middle + (far - middle) * (2 - mp.phi)
        if (there := f(trial)) > size:
            near, middle, size = middle, trial, there
        else:
            far = trial


def peak_near(f: Function, middle: Real, reach: Real, steps: int) -> tuple[Real, Real]:
    """The place and value of the peak within `reach` of `middle`. Five steps gain a digit."""
    closing = brackets(f, middle - reach, middle, middle + reach)
    _, place, _, size = next(islice(closing, steps, None))
    return place, size


def highest(
    pieces: Iterable[tuple[Function, Real, Real]], count: int, steps: int, searches: int = 1
) -> tuple[Real, Real]:
    """The place and value of the highest point inside any piece (f, low, high).

    Each piece is scanned in `count` intervals, and the best `searches` of them are refined by
    `peak_near`. No end is evaluated, so the caller compares the result with the ends.
    """
    scans = []
    for f, low, high in pieces:
        reach = (high - low) / count
        size, middle = max((f(at), at) for at in (low + reach * k for k in range(1, count)))
        scans.append((size, f, middle, reach))
    scans.sort(key=lambda scan: -scan[0])
    peaks = (peak_near(f, middle, reach, steps) for _, f, middle, reach in scans[:searches])
    return max(peaks, key=lambda peak: peak[1])
