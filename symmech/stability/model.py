"""A column once its inputs are read."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from sympy import Expr, Symbol

from symmech.members.model import MemberModel, Stretch
from symmech.members.theories.bending import EI
from symmech.sections.shape import Shape
from symmech.stability.layout import Layout


@dataclass(frozen=True)
class Design:
    """What the design formulas need; each is None where the problem does not give it."""

    second_moment: Expr | None
    area: Expr | None
    fibre: Expr | None  # c, if it is given; otherwise it comes from the shape
    shape: Shape | None
    axis: str | None
    strength: Expr | None
    load: Expr | None
    eccentricity: Expr | None


@dataclass(frozen=True)
class ColumnModel(MemberModel):
    reference: Expr  # the EI in u and in the end constant
    layout: Layout
    positions: tuple[Expr, ...]  # of the layout's nodes
    u: Symbol
    #: A given end constant, "conservative" or "recommended"; None to derive it.
    end_constant: Expr | str | None
    design: Design

    @property
    def rigidity(self) -> Sequence[Stretch]:
        return self.properties[EI]

    @property
    def uniform(self) -> bool:
        return all(span.stiffness == 1 for span in self.layout.spans)
