"""A section problem once it has been read."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr

from symmech.sections.shape import Shape


@dataclass(frozen=True)
class SectionModel:
    shape: Shape
    torque: Expr | None  # None where the twist is given instead
    twist_rate: Expr | None
    shear_force: Expr
    G: Expr
    trial: Expr | None  # a stress function to be verified
    nu: Expr
