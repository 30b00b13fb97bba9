"""The size at which a crack runs, where the geometry factor changes as it grows."""

from __future__ import annotations

import numpy as np
from sympy import Expr

from symmech.algebra.computed import computed
from symmech.algebra.precision import Real, mp
from symmech.errors import InputError, needs_values
from symmech.numeric import arrays, precise
from symmech.numeric.bracketing import crossing
from symmech.strength.fracture.model import SIZE

_SCAN = np.logspace(-12.5, 5.5, 9001)


def first_size(share: Expr, scale: Expr) -> Expr:
    """The least SIZE at which `share`, which is K over the toughness, reaches 1.

    `scale` is a length of the order of that size.
    """
    if missing := (share.free_symbols | scale.free_symbols) - {SIZE}:
        raise needs_values("beta changes with the crack, so its size", missing)
    grid = _SCAN * float(precise.evaluate(scale, {}))
    shares = arrays.rough(share, {SIZE: grid})[0]
    last = int(np.argmin((shares >= 0) & (shares < 1)))

    def margin(size: Real) -> Real:
        found = precise.evaluate(1 - share, {SIZE: size}, mp.dps)
        return found if found <= 1 else mp.nan  # beta has no meaning past a pole or a zero

    size = computed(lambda: crossing(margin, grid[last - 1], grid[last], mp.dps)) if last else None
    if size is None or not abs(precise.evaluate(1 - share, {SIZE: size.evalf(40)})) < 1e-20:
        raise InputError(
            "beta: K never reaches the toughness while this formula has a positive value. Check "
            "the formula, or raise the stress."
        )
    return size
