"""What every solution of the torsion problem offers. Each is worked out for G theta = 1."""

from __future__ import annotations

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Protocol

from sympy import Expr, Piecewise, S, sqrt

from symmech.algebra.frac import Frac
from symmech.sections.outline import Point
from symmech.sections.shape import Shape

Limits = tuple[tuple[Expr, str], ...]
OUTSIDE = "the point lies outside the section"


class Loading(Protocol):
    """What twists a section. Just one of the torque and the rate of twist is given."""

    @property
    def G(self) -> Expr: ...
    @property
    def torque(self) -> Expr | None: ...
    @property
    def twist_rate(self) -> Expr | None: ...


class Torsion(ABC):
    numeric = False

    def __init__(self, shape: Shape) -> None:
        self.shape, self.field, self.known = shape, shape.scope.field, shape.known

    @property
    @abstractmethod
    def constant(self) -> Expr:
        """J."""

    @property
    @abstractmethod
    def peak(self) -> Expr:
        """The greatest shear stress. It is infinite at a re-entrant corner."""

    @property
    @abstractmethod
    def peak_at(self) -> Point:
        """One of the points at which the stress is greatest."""

    @abstractmethod
    def phi(self, x: Expr, y: Expr) -> Expr:
        """The stress function, which is zero on the outer edge."""

    @abstractmethod
    def stress(self, x: Expr, y: Expr) -> Point:
        """tau_zx and tau_zy."""

    @property
    def steepest(self) -> str:
        """Where phi is steepest, in words."""
        return "on the edge"

    def inside(self, x: Expr, y: Expr) -> Limits:
        """What must not be negative at a point of the section."""
        return ()

    def is_singular_at(self, x: Expr, y: Expr) -> bool:
        return False

    @property
    def error(self) -> Expr:
        """The estimated relative error of J, as a solution of its theory."""
        return S.Zero

    @cached_property
    def stress_per_torque(self) -> Expr:
        if self.peak is S.Infinity:
            return self.peak
        return self.shape.factored(self.field(self.peak) / self.field(self.constant))

    def either(self, a: Frac, b: Frac, wide: Point, tall: Point) -> Point:
        """The first point if a >= b, and otherwise the second."""
        sign = self.known.sign(a - b)
        if sign is not None:
            return wide if sign >= 0 else tall
        when = self.shape.factored(a * 2) >= self.shape.factored(b * 2)
        x, y = (Piecewise((p, when), (q, True)) for p, q in zip(wide, tall, strict=True))
        return x, y


def length(shape: Shape, x: Frac, y: Frac) -> Expr:
    return root(shape, x**2 + y**2)


def root(shape: Shape, square: Frac) -> Expr:
    """The square root, with every factor of known sign taken out."""
    if square.is_zero():
        return S.Zero
    outside = shape.scope.field.one
    for factor, power in square.factors()[1]:
        if abs(power) > 1 and (sign := shape.known.sign(factor)):
            outside *= (factor * sign) ** int(power / 2)
    inside = shape.scope.field(sqrt(shape.factored(square / outside**2)))
    return shape.factored(outside * inside)
