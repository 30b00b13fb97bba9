"""Reads what may vary along one member: `x` is the distance from its start."""

from __future__ import annotations

from sympy import Expr

from symmech.algebra.frac import Frac
from symmech.core.scope import Role, Scope
from symmech.frames.geometry import in_sines
from symmech.frames.model import GivenArc
from symmech.frames.paths import Path
from symmech.members.model import Stretch
from symmech.members.reading import Member
from symmech.notation.dimensions import Dimension
from symmech.notation.operations import X


class Extent(Member):
    """On an arc, the symbol `angle` stands for x over the radius."""

    def __init__(self, scope: Scope, path: Path, curve: GivenArc | None = None) -> None:
        self.scope, self.noun, self.path, self.curve = scope, "member", path, curve
        self.length = path.length.expr
        self.angle = curve.theta if curve else None

    def in_x(self, value: Expr) -> Expr:
        return value.xreplace({self.angle: X / self.path.scale.expr}) if self.angle else value

    def varying(self, raw: object, dimension: Dimension, key: str, role: Role) -> Expr:
        return self.in_x(super().varying(raw, dimension, key, role))

    def positive(self, value: Expr, key: str) -> None:
        if not value.is_positive:
            self.check_positive(Stretch(self.scope.field.zero.expr, self.length, value, key))

    def in_t(self, value: Expr, reverse: bool = False) -> Expr:
        """In the path's own coordinate. With `reverse`, x ran from the member's end."""
        path = self.path
        if not value.has(X):
            return value
        t: Frac = self.scope.field(path.along.t)
        distance = (path.along.end - t if path.backward != reverse else t) * path.scale
        return in_sines(value.xreplace({X: distance.expr}))
