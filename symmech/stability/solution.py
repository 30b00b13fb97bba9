"""A solved column: what it shows by default, and its working."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

from sympy import Expr, S

from symmech.core import narration
from symmech.core.steps import Step
from symmech.notation.operations import X
from symmech.stability.description import description
from symmech.stability.eccentric import EccentricQuantities

if TYPE_CHECKING:
    from symmech.verification.points import Point
    from symmech.verification.route import Route


class ColumnAnalysis(EccentricQuantities):
    def span(self) -> tuple[Expr, Expr, Expr]:
        return S.Zero, X, self.model.length

    def default_queries(self) -> Iterator[str]:
        model = self.model
        if model.layout.symbols and model.end_constant is None:
            return  # the load may have no closed form
        yield "critical_load"

    def optional_queries(self) -> Iterator[str]:
        model, design = self.model, self.model.design
        if model.end_constant is None:
            if model.layout.symbols:
                yield from ("characteristic_equation", "critical_load")
            yield "end_constant"
            if design.strength is None and design.eccentricity is None:
                yield "mode(x)"
        if design.eccentricity is not None:
            yield from ("max_deflection", "max_stress", "secant_load")
        yield "safety_factor"

    def steps(self) -> Iterator[Step]:
        yield narration.given(self.scope, description(self.model, self.scope))
        if self.model.end_constant is None:
            yield from self._teller.steps()

    def route(self, point: Point) -> Route:
        from symmech.stability.verify import ColumnRoute

        return ColumnRoute(point, self.answer, self.model)

    def figures(self) -> Iterable[Any]:
        from symmech.stability.figures import figures

        return figures(self)
