"""The highest point of a function near a point that a scan has picked, by golden section."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from symmech.algebra.precision import mp

Real = Any  # mp.mpf


def brackets(
    f: Callable[[Real], Real], near: Real, middle: Real, far: Real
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


def summit(f: Callable[[Real], Real], middle: Real, reach: Real, steps: int) -> tuple[Real, Real]:
    """Its place and value, within `reach` of `middle`. Five steps gain a digit of the place."""
    _, place, _, size = next(
        islice(brackets(f, middle - reach, middle, middle + reach), steps, None)
    )
    return place, size
