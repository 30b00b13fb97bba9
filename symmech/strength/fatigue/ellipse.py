"""The elliptical hole in a wide plate under unit tension, by Muskhelishvili's potentials.

z = zeta + m / zeta maps the unit circle onto the hole. On it, a free edge needs

    phi(1 / zeta) + z(1 / zeta) phi'(zeta) / z'(zeta) + psi(zeta) = 0

which gives psi from phi = A zeta + B / zeta. Far away phi / z is (sigma_x + sigma_y) / 4, and
psi / z is (sigma_y - sigma_x) / 2. The hoop stress on the edge is 4 Re(phi' / z').
"""

from __future__ import annotations

from functools import cache

from sympy import Dummy, Expr, Poly, Rational, S

_ZETA, _M = Dummy("zeta"), Dummy("m")


def shape_parameter(across: Expr, along: Expr) -> Expr:
    """m, for semi-axes in the ratio of 1 + m across the load to 1 - m along it."""
    return (across - along) / (across + along)


def mapping(zeta: Expr, m: Expr) -> Expr:
    return zeta + m / zeta


@cache
def _coefficients() -> tuple[Expr, Expr]:
    """A and B, from the stresses far away."""
    A, B = Rational(1, 4), Dummy()
    z, phi = mapping(_ZETA, _M), A * _ZETA + B / _ZETA
    z_mirrored, phi_mirrored = (f.xreplace({_ZETA: 1 / _ZETA}) for f in (z, phi))
    psi = -phi_mirrored - z_mirrored * phi.diff(_ZETA) / z.diff(_ZETA)
    far = (psi / z).xreplace({_ZETA: 1 / _ZETA}).cancel().xreplace({_ZETA: S.Zero})
    slope, rest = Poly(far - S.Half, B).all_coeffs()
    return A, -rest / slope


def potential(zeta: Expr, m: Expr) -> Expr:
    """4 phi."""
    A, B = _coefficients()
    return 4 * A * zeta - (-4 * B).expand().xreplace({_M: m}) / zeta


def peak_hoop_stress(m: Expr) -> Expr:
    """At zeta = 1, the end of the axis that lies across the load."""
    hoop = potential(_ZETA, _M).diff(_ZETA) / mapping(_ZETA, _M).diff(_ZETA)
    return hoop.xreplace({_ZETA: 1, _M: m})


def factor(across: Expr, along: Expr) -> Expr:
    """Kt, for these semi-axes."""
    a, b = Dummy(positive=True), Dummy(positive=True)
    general = peak_hoop_stress(shape_parameter(a, b)).cancel().expand()
    return general.xreplace({a: across, b: along})
