"""Integrals over an interval: Gauss's rule in doubles, and an adaptive rule to any precision."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING

from symmech.algebra.precision import Real, mp

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


@cache
def gauss(count: int, crowded: bool = False) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Nodes and weights from 0 to 1, exact below degree 2 `count`. Do not change the arrays.

    `crowded` moves the nodes towards both ends by x = 3 t^2 - 2 t^3, which smooths a square root
    there.
    """
    from numpy.polynomial.legendre import leggauss  # noqa: PLC0415  (start-up time)

    nodes, weights = leggauss(count)
    t, weights = (nodes + 1) / 2, weights / 2
    if crowded:
        return 3 * t**2 - 2 * t**3, 6 * t * (1 - t) * weights
    return t, weights


def integral(f: Callable[[Real], Real], *places: Real) -> Real:
    """The integral from the first place to the last, at the working precision (tanh-sinh rule).

    f may be singular at the places, and must be smooth between them.
    """
    return mp.quad(f, list(places))
