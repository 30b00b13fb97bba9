"""A shaft or a bar once its inputs are read. Loads and movements are positive along +x."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from sympy import Expr

from symmech.members.model import MemberModel, Stretch
from symmech.members.stiffness import Part, Span
from symmech.members.theory import Pair, Variable
from symmech.sections.shape import Shape


@dataclass(frozen=True)
class RodModel(MemberModel):
    spans: tuple[Span, ...]  # covering the member

    @property
    def pair(self) -> Pair:
        return self.theory.pairs[0]

    @property
    def rigidity(self) -> Variable:
        return self.theory.properties[0]

    @cached_property
    def properties(self) -> Mapping[Variable, Sequence[Stretch]]:
        """A torsion constant may be costly, so it is not found until it is needed."""
        return {self.rigidity: [span.stiffness(self.of_shape) for span in self.spans]}

    def of_shape(self, shape: Shape) -> Expr:
        """J or A."""
        if not self.pair.turns:
            return shape.area
        from symmech.sections.torsion.constants import torsion_constant  # noqa: PLC0415  (start-up)

        return torsion_constant(shape)

    def geometry(self, part: Part) -> Expr | None:
        return self.of_shape(part.shape) if part.shape else part.geometry

    def stiffness(self, part: Part) -> Expr:
        return part.stiffness(self.of_shape)

    @property
    def stress_name(self) -> str:
        return "tau" if self.pair.turns else "sigma"
