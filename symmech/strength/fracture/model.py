"""A fracture problem once it is read."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction

from sympy import Dummy, Expr

from symmech.notation import dimensions as dim

TOUGHNESS = dim.STRESS * dim.LENGTH ** Fraction(1, 2)
SIZE = Dummy("size", positive=True)  # of a crack that grows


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
