"""A fracture problem once it is read, and the crack size at which it breaks."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from sympy import Dummy, Expr, S

from symmech.algebra.computed import computed
from symmech.algebra.precision import mp
from symmech.errors import InputError, NoClosedFormError
from symmech.notation import dimensions as dim
from symmech.numeric import arrays, precise
from symmech.numeric.bracketing import crossing
from symmech.strength.fracture.field import intensity

TOUGHNESS = dim.STRESS * dim.LENGTH ** Fraction(1, 2)
SIZE = Dummy("size", positive=True)  # of a crack that grows
_SCAN = np.logspace(-12, 6, 9001)  # times the size that beta = 1 would give


@dataclass(frozen=True)
class FractureModel:
    stress: Expr
    size: Expr
    beta: Expr
    toughness: Expr
    strength: Expr
    states_strength: bool
    constraint: Expr  # sigma_z over sigma_x + sigma_y
    polar: tuple[Expr, Expr]
    growing_beta: Expr | None  # in terms of SIZE; None if it is unclear how it follows the crack
    ranges: tuple[Expr, ...]  # what `assume` keeps positive, in terms of SIZE
    stress_holds_size: bool


def size_at(toughness: Expr, stress: Expr, beta: Expr) -> Expr:
    """For a constant beta."""
    return (toughness / (beta * intensity(stress, S.One))) ** 2


def first_critical_size(model: FractureModel, stress: Expr) -> Expr:
    """The least size at which K reaches the toughness, for a beta that follows the crack."""
    spare = 1 - model.growing_beta * intensity(stress, SIZE) / model.toughness
    usual = size_at(model.toughness, stress, S.One)
    missing = (spare.free_symbols | usual.free_symbols) - {SIZE}
    if missing:
        raise NoClosedFormError(
            "beta changes with the crack, so its size has no closed form. Give values to "
            f"{', '.join(sorted(map(str, missing)))}, and it is found numerically."
        )
    grid = _SCAN * float(precise.evaluate(usual, {}))
    left = arrays.rough(spare, {SIZE: grid})[0]
    last = int(np.argmin((left > 0) & (left <= 1)))

    def root() -> Any:
        def margin(size: Any) -> Any:
            found = precise.evaluate(spare, {SIZE: size}, mp.dps)
            return found if found <= 1 else mp.nan  # beta has no meaning past a pole or a zero

        return crossing(margin, grid[last - 1], grid[last], mp.dps)

    size = computed(root) if last else None
    if size is None or not abs(precise.evaluate(spare, {SIZE: size.evalf(40)})) < 1e-20:
        raise InputError(
            "beta: K never reaches the toughness while this formula has a positive value. Check "
            "the formula, or raise the stress."
        )
    return size
