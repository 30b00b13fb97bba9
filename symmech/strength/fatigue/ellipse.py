"""The elliptical hole in a wide plate, from Muskhelishvili's complex potential.

z = R (zeta + m / zeta) maps the unit circle onto the hole. The edge is free, so the hoop stress
there is the whole of sigma_x + sigma_y = 4 Re(phi' / z').
"""

from __future__ import annotations

from sympy import Dummy, Expr

_ZETA, _M = Dummy("zeta"), Dummy("m")


def shape_parameter(across: Expr, along: Expr) -> Expr:
    """m, for the semi-axes R (1 + m) across the load and R (1 - m) along it."""
    return (across - along) / (across + along)


def peak_hoop_stress(m: Expr) -> Expr:
    """Per unit remote tension, at the end of the axis that lies across the load."""
    mapping = _ZETA + _M / _ZETA
    potential = (_ZETA - (2 + _M) / _ZETA) / 4
    hoop = 4 * potential.diff(_ZETA) / mapping.diff(_ZETA)
    return hoop.xreplace({_ZETA: 1, _M: m})


def factor(across: Expr, along: Expr) -> Expr:
    """Kt, for these semi-axes."""
    a, b = Dummy(positive=True), Dummy(positive=True)
    general = peak_hoop_stress(shape_parameter(a, b)).cancel().expand()
    return general.xreplace({a: across, b: along})
