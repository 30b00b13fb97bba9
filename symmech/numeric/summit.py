"""The highest point of a function near a point that a scan has picked, by golden section."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from symmech.algebra.precision import mp

Real = Any  # mp.mpf


def summit(f: Callable[[Real], Real], middle: Real, reach: Real, steps: int) -> tuple[Real, Real]:
    """Its place and value, within `reach` of `middle`. Five steps gain a digit of the place."""
    near, far, size = middle - reach, middle + reach, f(middle)
    for _ in range(steps):
        if abs(far - middle) < abs(near - middle):
            near, far = far, near
        trial = middle + (far - middle) * (2 - mp.phi)
        if (there := f(trial)) > size:
            near, middle, size = middle, trial, there
        else:
            far = trial
    return middle, size
