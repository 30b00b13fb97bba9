"""The stresses near a crack tip in mode I, from Westergaard's function.

For a crack from -a to a under remote tension, Z = sigma z / sqrt(z^2 - a^2) is quoted, and

    sigma_x = Re Z - y Im Z',    sigma_y = Re Z + y Im Z',    tau_xy = -y Re Z'.

Close to a tip only the leading term of Z matters, and it is the same for every geometry.
"""

from __future__ import annotations

from sympy import Dummy, Expr, S, cos, pi, sin, sqrt

_ORDER = -S.Half  # Z grows as this power of the distance from the tip


def westergaard(sigma: Expr, a: Expr, zeta: Expr) -> Expr:
    """Z, at z = a + zeta."""
    return sigma * (a + zeta) / (sqrt(zeta) * sqrt(2 * a + zeta))


def intensity(sigma: Expr, a: Expr) -> Expr:
    """K, the limit of sqrt(2 pi zeta) Z at the tip."""
    zeta, length = Dummy(positive=True), Dummy(positive=True)
    scaled = sqrt(2 * pi * zeta) * westergaard(sigma, length, zeta)
    return scaled.xreplace({zeta: S.Zero}).xreplace({length: a})


def angular(theta: Expr) -> dict[str, Expr]:
    """Each stress in the plane, over K / sqrt(2 pi r)."""
    t = Dummy(real=True)
    # With Z = zeta^p at unit distance: Re Z, then y Z' with y = sin t in half angles.
    real, slope = cos(_ORDER * t), 2 * sin(t / 2) * cos(t / 2) * _ORDER
    along, across = slope * cos((_ORDER - 1) * t), slope * sin((_ORDER - 1) * t)
    shapes = {
        "sigma_x": real * (1 - across / real),
        "sigma_y": real * (1 + across / real),
        "tau_xy": -along,
    }
    return {name: shape.xreplace({t: theta}) for name, shape in shapes.items()}


def mohr_circle(theta: Expr) -> tuple[Expr, Expr]:
    """The centre and the squared radius for `angular`, shortened by two identities."""
    t = Dummy(real=True)
    x, y, shear = angular(t).values()
    squared = (((x - y) / 2) ** 2 + shear**2).expand()
    squared = squared.xreplace({cos(3 * t / 2) ** 2: 1 - sin(3 * t / 2) ** 2}).expand()
    squared = squared.xreplace({sin(t / 2): sin(t) / (2 * cos(t / 2))})
    return ((x + y) / 2).expand().xreplace({t: theta}), squared.xreplace({t: theta})


def von_mises_squared(theta: Expr, constraint: Expr) -> Expr:
    """Over K^2 / (2 pi r), where sigma_z is `constraint` times sigma_x + sigma_y."""
    centre, radius_squared = mohr_circle(theta)
    return (centre - constraint * 2 * centre) ** 2 + 3 * radius_squared
