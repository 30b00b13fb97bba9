"""A boundary equation of any other form: phi is exact, and its integrals are found numerically.

J = 1/4 of the integral of tau^2 (r x dr) round the edge (Pohozaev's identity), for G theta = 1.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from sympy import Expr, S, lambdify

from symmech.errors import InputError, needs_values
from symmech.numeric.quadrature import gauss
from symmech.sections.outline import ORIGIN
from symmech.sections.shape import Shape
from symmech.sections.torsion.approximate import Numerical
from symmech.sections.torsion.estimate import Estimate, digits_for
from symmech.sections.torsion.polygon.region import Array
from symmech.sections.torsion.polynomial import FromEquation, U, V
from symmech.sections.torsion.theory import OUTSIDE, Limits

#: Phi and its gradient, at complex points.
Surface = Callable[[Array], tuple[Array, Array]]
_INSET = 1e-12  # the contour followed lies just inside the edge, and so has no corners
_MOST_STEPS = 4000


class ImplicitBoundary(Numerical, FromEquation):
    def __init__(self, shape: Shape, written: Expr) -> None:
        super().__init__(shape, written)
        phi, field = self.factor * self.equation, shape.scope.field
        scale = next(iter(phi.expr.free_symbols - {U, V}), S.One)
        unit = field(phi.expr.xreplace({U: scale * U, V: scale * V}) / scale**2).expr
        if unit.free_symbols - {U, V} or not scale.is_positive:
            raise needs_values(
                f"{shape.key}.equation: the region inside this curve",
                phi.expr.free_symbols - {U, V, *shape.scope.values},
                "write it with one length as its only symbol",
            )
        found = Contour.of(unit)
        if len(found) != 1:
            count = "several regions" if found else "no region within which it is smooth"
            raise InputError(
                f"{shape.key}.equation: the curve encloses {count}. Check it, or describe the "
                "section as a polygon."
            )
        self.solved = self.contour = found[0]
        self.scale, self.origin = scale, ORIGIN

    def _estimate(self, value: float, power: int, digits: int) -> Expr:
        if abs(value) < 10.0**-digits * abs(self.contour.z).max() ** power:
            return S.Zero
        return int(np.sign(value)) * Estimate(abs(value), digits) * self.scale**power

    def moment(self, p: int, q: int) -> Expr:
        z, dz = self.contour.z, self.contour.dz
        value = (z.real ** (p + 1) * z.imag**q * dz.imag).sum() / (p + 1)
        return self._estimate(value, p + q + 2, digits_for(self.contour.error))

    def bounds(self, axis: int) -> list[Expr]:
        def end(side: int) -> float:
            way = side * (1j if axis else 1)
            return side * self.contour.greatest(lambda z: (z / way).real)[0]

        return [self._estimate(end(side), 1, 5) for side in (-1, 1)]  # the inset rounds corners

    def inside(self, x: Expr, y: Expr) -> Limits:
        return ((self.phi(x, y), OUTSIDE),)


class Contour:
    """The contour phi = 0 round one of phi's summits, with a quadrature rule along it."""

    reentrant: tuple[complex, ...] = ()  # a smooth phi has none

    def __init__(self, surface: Surface, summit: complex) -> None:
        self.surface, self.summit = surface, summit
        self.height = surface(summit)[0]
        self.points = self._followed()

    @classmethod
    def of(cls, phi: Expr) -> list[Contour]:
        parts = lambdify((U, V), [phi, phi.diff(U), phi.diff(V)], "numpy", cse=True)

        def surface(z: Array) -> tuple[Array, Array]:
            value, dx, dy = parts(np.real(z), np.imag(z))
            return value, dx + 1j * dy

        with np.errstate(all="ignore"):
            found = [cls(surface, summit) for summit in _summits(surface)]
            closed = [one for one in found if len(one.points) and one.error < 1e-6]
        return list({f"{one.z.real.min():.3g} {one.constant:.6g}": one for one in closed}.values())

    def _onto(self, z: Array, normal: Array) -> Array:
        for _ in range(5):
            value, slope = self.surface(z)
            z = z - normal * (value - _INSET * self.height) / (slope.conjugate() * normal).real
        return z

    def _followed(self) -> Array:
        """Anticlockwise, in steps that turn little. Empty if it does not close."""
        size, way = math.sqrt(self.height), np.exp(0.4j)
        ray = self.summit + way * size * 1.01 ** np.arange(-50, 900)
        beyond = ray[~(self.surface(ray)[0] > 0)]
        points, step = [self._onto(z, way) for z in beyond[:1]], size / 10
        for _ in range(_MOST_STEPS * len(points)):
            z, slope = points[-1], self.surface(points[-1])[1]
            inward = slope / abs(slope)
            home = (points[0] - z) / (-1j * inward)
            if len(points) > 5 and abs(home.imag) < 0.2 * home.real < 0.3 * step:
                return np.array([*points, points[0]])
            aim = z - 1j * inward * step
            reached = self._onto(aim, inward)
            change = self.surface(reached)[1] / slope
            if (
                abs(reached - aim) < 0.1 * step
                and abs(np.angle(change)) < 0.15
                and 0.7 < abs(change) < 1.4
            ):
                points.append(reached)
                step = min(1.4 * step, size / 3 + abs(z - self.summit) / 20)
            else:
                step /= 2
        return np.empty(0)

    def _at(self, t: Array) -> Array:
        """A row for each step: the curve's points above these shares of its chord."""
        chords = np.diff(self.points)[:, None]
        return self._onto(self.points[:-1, None] + chords * t, 1j * chords)

    @cached_property
    def _rule(self) -> tuple[Array, Array]:
        nodes, weights = gauss(10)
        z, chords = self._at(nodes), np.diff(self.points)[:, None]
        along = -1j * self.surface(z)[1]
        return z.ravel(), (along / (along / chords).real * weights).ravel()

    z = property(lambda self: self._rule[0])
    dz = property(lambda self: self._rule[1])

    @cached_property
    def constant(self) -> float:
        arm = ((self.z - self.summit).conj() * self.dz).imag
        return float((abs(self.surface(self.z)[1]) ** 2 * arm).sum() / 4)

    @cached_property
    def error(self) -> float:
        """Green's identity gives J again, and the two differ if phi is singular inside."""
        r, stress = self.z - self.summit, abs(self.surface(self.z)[1])
        again = (abs(r) ** 2 * (stress * abs(self.dz) / 2 - (r.conj() * self.dz).imag / 4)).sum()
        return float(abs(again / self.constant - 1) + 30 * _INSET)

    def greatest(self, measure: Callable[[Array], Array]) -> tuple[float, complex]:
        shares = np.linspace(0, 1, 17)[None, :] + np.zeros((len(self.points) - 1, 1))
        for reach in 16.0 ** -np.arange(1, 6):
            best = np.take_along_axis(shares, measure(self._at(shares)).argmax(axis=1)[:, None], 1)
            shares = np.clip(best + reach * np.linspace(-1, 1, 33), 0, 1)
        z = self._at(best).ravel()
        return float(measure(z).max()), complex(z[measure(z).argmax()])

    @cached_property
    def peak(self) -> tuple[float, complex, float]:
        return *self.greatest(lambda z: abs(self.surface(z)[1])), self.error


def _summits(surface: Surface) -> list[complex]:
    """The Laplacian is -2, so steps of half the slope climb steadily to a summit that is near."""
    z = (10.0 ** np.arange(-6, 6, 0.1)[:, None] * np.exp(1j * (0.1 + np.arange(24) / 3.82))).ravel()
    for _ in range(300):
        z = z + surface(z)[1] / 2
    value, slope = surface(z)
    settled = (value > 0) & np.isfinite(value) & (abs(slope) ** 2 < 1e-4 * value)
    found: list[complex] = []
    for point, height in sorted(zip(z[settled], value[settled], strict=True), key=lambda p: -p[1]):
        if len(found) < 8 and all(abs(point - other) ** 2 > height for other in found):
            found.append(point)
    return found
