"""Vectors of three exact components."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from symmech.algebra.field import Field
from symmech.algebra.frac import Frac

AXES = "xyz"


@dataclass(frozen=True, eq=False)
class Vector:
    x: Frac
    y: Frac
    z: Frac

    @classmethod
    def axis(cls, field: Field, index: int | None) -> Vector:
        """The unit vector along an axis; the zero vector for None."""
        return cls(*(field.one if k == index else field.zero for k in range(3)))

    def __iter__(self) -> Iterator[Frac]:
        return iter((self.x, self.y, self.z))

    def __add__(self, other: Vector) -> Vector:
        return Vector(self.x + other.x, self.y + other.y, self.z + other.z)

    def __neg__(self) -> Vector:
        return Vector(-self.x, -self.y, -self.z)

    def __sub__(self, other: Vector) -> Vector:
        return self + -other

    def __mul__(self, scale: Frac | int) -> Vector:
        return Vector(*(part * scale if part else part for part in self))

    def dot(self, other: Vector) -> Frac:
        return sum((a * b for a, b in zip(self, other, strict=True) if a and b), self.x.field.zero)

    def cross(self, other: Vector) -> Vector:
        if not any(self) or not any(other):
            return other if any(self) else self
        (a, b, c), (p, q, r) = self, other
        return Vector(b * r - c * q, c * p - a * r, a * q - b * p)

    def is_zero(self) -> bool:
        return all(part.is_zero() for part in self)

    @property
    def along(self) -> tuple[int, int] | None:
        """For a unit vector along an axis, that axis and its sign."""
        used = [(k, part) for k, part in enumerate(self) if part]
        for sign in (1, -1):
            if len(used) == 1 and not used[0][1] - sign:
                return used[0][0], sign
        return None
