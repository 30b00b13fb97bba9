"""The stresses near a crack tip in mode I, from Westergaard's function.

For a crack from -a to a under remote tension, Z = sigma z / sqrt(z^2 - a^2) is quoted, and

    sigma_x = Re Z - y Im Z',    sigma_y = Re Z + y Im Z',    tau_xy = -y Re Z'.

Close to a tip only the leading term of Z matters, and it is the same for every geometry.
Westergaard, Bearing Pressures and Cracks (1939).
"""

from __future__ import annotations

from sympy import Dummy, Expr, S, cos, sin, sqrt

from symmech.core.formula import PI, Formula, Operand, written
from symmech.strength.failure.theories import THEORIES

_ORDER = -S.Half  # Z grows as this power of the distance from the tip


def westergaard(sigma: Expr, a: Expr, zeta: Expr) -> Expr:
    """Z, at z = a + zeta."""
    return sigma * (a + zeta) / (sqrt(zeta) * sqrt(2 * a + zeta))


def wide_plate(a: Operand) -> Formula:
    """K for a unit stress: the limit of sqrt(2 pi zeta) Z at the tip, which is sqrt(pi a)."""
    zeta, length = Dummy(positive=True), Dummy(positive=True)
    scaled = sqrt(2 * PI * zeta) * westergaard(S.One, length, zeta)
    return Formula(scaled.xreplace({zeta: S.Zero}).xreplace({length: written(a)}))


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


def through_thickness(theta: Expr, constraint: Expr) -> Expr:
    """sigma_z over K / sqrt(2 pi r), where it is `constraint` times sigma_x + sigma_y."""
    x, y, _ = angular(theta).values()
    return constraint * (x + y).expand()


def von_mises(theta: Expr, constraint: Expr) -> Formula:
    """The equivalent stress over K / sqrt(2 pi r), shortened by two identities."""
    t = Dummy(real=True)
    x, y, shear = angular(t).values()
    radius_squared = (((x - y) / 2) ** 2 + shear**2).expand()
    radius_squared = radius_squared.xreplace({cos(3 * t / 2) ** 2: 1 - sin(3 * t / 2) ** 2})
    radius = sqrt(radius_squared.expand().xreplace({sin(t / 2): sin(t) / (2 * cos(t / 2))}))
    # Less its mean in the plane, which does not distort, it is a tension across a pure shear.
    across = ((x + y) / 2).expand() - through_thickness(t, constraint)
    return Formula(THEORIES["von_mises"].combined(across, radius).expr.xreplace({t: theta}))
