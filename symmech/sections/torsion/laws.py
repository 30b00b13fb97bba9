"""The laws of Saint-Venant torsion, in Prandtl's stress function phi.

Each serves twice: on exact fractions it gives a theory's value, and on labels the equation that is
shown. Source: Boresi and Schmidt, Advanced Mechanics of Materials, chapter 6.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from sympy import Expr

from symmech.algebra.frac import Frac

Value = TypeVar("Value", Frac, Expr)


def shear_stresses(dphi_dx: Value, dphi_dy: Value) -> tuple[Value, Value]:
    """tau_zx and tau_zy."""
    return dphi_dy, -dphi_dx


def laplacian(phi: Value, d: Callable[[Value, Expr], Value], x: Expr, y: Expr) -> Value:
    """The left side of Poisson's equation. `d` differentiates."""
    return d(d(phi, x), x) + d(d(phi, y), y)


def poisson(G_theta: Value) -> Value:
    """The right side of Poisson's equation."""
    return -2 * G_theta


def torque(volume: Value) -> Value:
    """The moment of the stresses, from the volume under phi."""
    return 2 * volume


def parabola(half_thickness: Expr, across: Expr) -> Expr:
    """Phi / (G theta) in a narrow strip, at a distance from its middle."""
    return half_thickness**2 - across**2


def strip_constant(k: Expr, b: Expr, t: Expr) -> Expr:
    """J of a strip of length b and thickness t. For a narrow one, k is a third."""
    return k * b * t**3


def circulation(G_theta: Value, area: Value) -> Value:
    """The integral of q ds / t round a cell, if its warping closes up (Bredt)."""
    return 2 * G_theta * area
