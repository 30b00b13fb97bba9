"""A state of stress, and its principal values.

They are the roots of s^3 - I1 s^2 + I2 s - I3 = 0. Where that cubic factors, the roots are
rational or centre +- radius of Mohr's circle; where it does not, they take the trigonometric form,
which is real and in order. Boresi and Schmidt, Advanced Mechanics of Materials.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, TypeVar

from sympy import Dummy, Expr, S, acos, atan, atan2, cos, pi, sin

from symmech.algebra.tidy import RadicalTidier, Squares
from symmech.core.formula import Formula
from symmech.core.scope import Scope

COMPONENTS = ("sigma_x", "sigma_y", "sigma_z", "tau_xy", "tau_yz", "tau_zx")
_PLANES = {"xy": "z", "yz": "x", "zx": "y"}

#: A law in these gives the answer from values, and the equation that is shown from labels.
Term = TypeVar("Term", Expr, Formula)


def traction(stress: Mapping[str, Term], normal: Sequence[Term]) -> list[Term]:
    """The force per unit area on the plane with this unit normal."""
    (sx, sy, sz, xy, yz, zx), (l, m, n) = (stress[name] for name in COMPONENTS), normal
    return [sx * l + xy * m + zx * n, xy * l + sy * m + yz * n, zx * l + yz * m + sz * n]


def invariants(stress: Mapping[str, Term]) -> tuple[Term, Term, Term]:
    """The trace, the sum of the principal minors and the determinant."""
    sx, sy, sz, xy, yz, zx = (stress[name] for name in COMPONENTS)
    return (
        sx + sy + sz,
        sx * sy + sy * sz + sz * sx - xy**2 - yz**2 - zx**2,
        sx * sy * sz + 2 * xy * yz * zx - sx * yz**2 - sy * zx**2 - sz * xy**2,
    )


def cosine_of_triple_phase(I1: Term, I2: Term, I3: Term, von_mises: Term) -> Term:
    return (2 * I1**3 - 9 * I1 * I2 + 27 * I3) / (2 * von_mises**3)


def trigonometric_roots(I1: Term, von_mises: Term, phase: Expr) -> list[Term]:
    angles = (phase, phase - 2 * pi / 3, phase + 2 * pi / 3)
    # In a label, SymPy would turn the cosines into a sine and hide their pattern.
    return [I1 / 3 + 2 * von_mises / 3 * cos(a, evaluate=not phase.is_Symbol) for a in angles]


def shear_angle(principal_angle: Expr) -> Expr:
    """The angle to the face of greatest shear stress."""
    return principal_angle - pi / 4


@dataclass(frozen=True)
class MohrCircle(Generic[Term]):
    """The stresses on a face that turns about one axis, from the first direction to the second."""

    first: Term
    second: Term
    shear: Term

    @property
    def centre(self) -> Term:
        return (self.first + self.second) / 2

    @property
    def half_difference(self) -> Term:
        return (self.first - self.second) / 2

    @property
    def radius_squared(self) -> Term:
        return self.half_difference**2 + self.shear**2

    def normal_stress(self, angle: Expr) -> Term:
        return self.centre + self.half_difference * cos(2 * angle) + self.shear * sin(2 * angle)

    def shear_stress(self, angle: Expr) -> Term:
        return self.shear * cos(2 * angle) - self.half_difference * sin(2 * angle)


@dataclass(frozen=True)
class SolvedCircle(MohrCircle[Expr]):
    """With the quantities whose form depends on the signs of the stresses."""

    tidier: RadicalTidier

    @cached_property
    def radius(self) -> Expr:
        return self.tidier.root(self.radius_squared, [(1, self.half_difference), (1, self.shear)])

    @cached_property
    def ends(self) -> tuple[Expr, Expr]:
        """The greatest and least normal stress."""
        tidier = self.tidier
        if tidier.sign(self.shear) == 0:
            pair = [self.first, self.second]
            return tidier.greatest(pair), tidier.least(pair)
        return tidier.written(self.centre + self.radius), tidier.written(self.centre - self.radius)

    @cached_property
    def angle(self) -> Expr:
        """From the first axis to the greatest normal stress, in (-pi/2, pi/2]."""
        tidier = self.tidier
        rise, run = tidier.written(2 * self.shear), tidier.written(self.first - self.second)
        up, along = tidier.sign(rise), tidier.sign(run)
        if along == 0 and up is not None:
            return up * pi / 4
        if along == 1 or (along == -1 and up is not None):
            half_turn = 0 if along == 1 else (up or 1) * pi / 2
            return atan(tidier.written(rise / run)) / 2 + half_turn
        return atan2(rise, run) / 2


class StressState:
    def __init__(self, scope: Scope, tidier: RadicalTidier, components: Mapping[str, Expr]) -> None:
        self.scope, self.tidier = scope, tidier
        self.components = {name: S(components.get(name, 0)) for name in COMPONENTS}

    def circle(self, plane: str) -> SolvedCircle:
        first, second = (self.components[f"sigma_{axis}"] for axis in plane)
        return SolvedCircle(first, second, self.components[f"tau_{plane}"], self.tidier)

    @cached_property
    def sheared(self) -> list[str]:
        """The coordinate planes that carry shear stress."""
        return [p for p in _PLANES if self.tidier.sign(self.components[f"tau_{p}"]) != 0]

    @cached_property
    def plane(self) -> str | None:
        """A coordinate plane whose normal is a principal direction."""
        return None if len(self.sheared) > 1 else next(iter(self.sheared), "xy")

    @property
    def normal_axis(self) -> str:
        return _PLANES[self.plane or "xy"]

    @cached_property
    def invariants(self) -> tuple[Expr, ...]:
        return tuple(map(self.tidier.written, invariants(self.components)))

    @property
    def mean(self) -> Expr:
        return self.tidier.written(self.invariants[0] / 3)

    @cached_property
    def distortion(self) -> Squares:
        """The squares whose sum is that of the von Mises stress."""
        sx, sy, sz, *shears = self.components.values()
        gaps = (sx - sy, sy - sz, sz - sx)
        return [*((S.Half, gap) for gap in gaps), *((3, shear) for shear in shears)]

    @cached_property
    def von_mises(self) -> Expr:
        return self.tidier.length(self.distortion)

    @cached_property
    def roots(self) -> tuple[Expr, ...]:
        """The principal stresses in no particular order."""
        if not self.sheared:
            return tuple(self.tidier.written(self.components[f"sigma_{axis}"]) for axis in "xyz")
        if self.plane:
            across = self.tidier.written(self.components[f"sigma_{self.normal_axis}"])
            return (*self.circle(self.plane).ends, across)
        if self.rational_root is not None:
            first, second, _ = self.invariants
            centre = (first - self.rational_root) / 2
            radius = self.tidier.root(centre**2 - second + 2 * centre * self.rational_root)
            ends = (centre + radius, centre - radius)
            return (*map(self.tidier.written, ends), self.rational_root)
        roots = trigonometric_roots(self.invariants[0], self.von_mises, self.phase)
        return tuple(map(self.tidier.written, roots))

    @cached_property
    def rational_root(self) -> Expr | None:
        """A root that factoring the cubic gives."""
        unknown = Dummy(real=True)
        s = self.tidier.value(unknown)
        first, second, third = map(self.tidier.value, self.invariants)
        for factor, _ in (s**3 - first * s**2 + second * s - third).factors()[1]:
            line = factor.coefficients(unknown)
            if len(line) == 2:
                return self.tidier.written(-line[0] / line[1])
        return None

    @property
    def trigonometric(self) -> bool:
        return self.plane is None and self.rational_root is None

    @cached_property
    def phase(self) -> Expr:
        """The angle of the trigonometric form, between 0 and pi/3."""
        first, second, third = self.invariants
        cosine = cosine_of_triple_phase(first, second, third, self.von_mises)
        return acos(self.tidier.written(cosine), evaluate=False) / 3

    @property
    def _straddles(self) -> bool:
        """Whether the third root is a normal stress of the plane, and so lies on its circle."""
        if not (self.plane and self.sheared):
            return False
        third = self.components[f"sigma_{self.normal_axis}"]
        return any(third == self.components[f"sigma_{axis}"] for axis in self.plane)

    def contenders(self, side: int) -> list[Expr]:
        """The roots that may be the greatest, or with `side` -1 the least."""
        if self.trigonometric:
            return [self.roots[1 - side]]
        if not self.sheared:
            return self.tidier.contenders(self.roots, side)
        if self._straddles:
            return [self.roots[side < 0]]
        return self.tidier.contenders([self.roots[side < 0], self.roots[2]], side)

    @cached_property
    def principal(self) -> tuple[Expr, ...]:
        """In descending order, whatever the signs of the components."""
        if self.trigonometric:
            return self.roots
        tidier = self.tidier
        return (
            tidier.greatest(self.contenders(1)),
            self._middle(),
            tidier.least(self.contenders(-1)),
        )

    def _middle(self) -> Expr:
        tidier, (a, b, c) = self.tidier, self.roots
        if self._straddles:
            return c
        if len({a, b, c}) < 3:
            return a if a in (b, c) else b
        for high, low, other in ((a, b, c), (a, c, b), (b, c, a), (b, a, c), (c, a, b), (c, b, a)):
            if self.sheared or tidier.at_least(high, low):
                if tidier.at_least(other, low):
                    return tidier.least([high, other])
                return tidier.greatest([low, tidier.least([high, other])])
        return tidier.greatest([tidier.least([a, b]), tidier.least([tidier.greatest([a, b]), c])])

    def extreme(
        self, high: Expr, low: Expr, rest: Expr = S.Zero, rising: bool = False
    ) -> list[Expr]:
        """Options whose greatest is high * sigma_1 + low * sigma_3 + rest.

        `rising` presumes that `high` is not negative, where that cannot be proved.
        """
        tidier = self.tidier
        rising = rising or tidier.at_least(high, S.Zero)
        tops = self.contenders(1) if rising else [self.principal[0]]
        bottoms = self.contenders(-1) if tidier.at_least(S.Zero, low) else [self.principal[2]]
        pairs = [(top, bottom) for top in tops for bottom in bottoms]
        # One root is both greatest and least only when all are equal; then any pair will do.
        pairs = [(top, bottom) for top, bottom in pairs if top != bottom] or pairs
        return [high * top + low * bottom + rest for top, bottom in pairs]
