"""The numbers at which a stress is drawn, and the labels that go with them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from sympy import Expr, Float, S

from symmech.core.scope import Scope
from symmech.core.steps import equation, say
from symmech.drawing import Graph, Item, Sample, representative
from symmech.notation import dimensions as dim
from symmech.notation.display import Shown
from symmech.strength.failure.material import Material


class StressScale:
    """`scale(stress)` is a float in the user's own unit. `values` may include a size found."""

    def __init__(
        self,
        scope: Scope,
        values: Mapping[Expr, Expr],
        material: Material,
        stress: Expr | None,
        proportions: Mapping[Expr, float],
    ) -> None:
        """Symbols without values aim at the `proportions`, with `stress` well inside its limit."""
        self.scope, self.values = scope, values
        prefer = {material.compressive / material.tensile: 2.5, **proportions}
        if stress is not None:
            prefer[scope.expanded(stress / material.tensile)] = 0.55
        values = {**dict.fromkeys(scope.symbols.coordinates.values(), S.Half), **values}
        aims = {expr.xreplace(values): size for expr, size in prefer.items()}
        self.at = Sample(scope, {**representative(scope, prefer=aims).values, **values})
        one = scope.measured(S.One, dim.STRESS)
        self.factor, self.unit = float(one.number), str(one.unit)

    def __call__(self, stress: Expr) -> float:
        return self.at(stress) * self.factor

    def knows(self, stresses: Iterable[Expr]) -> bool:
        """Whether these have the problem's own values, so that numbers may be shown."""
        return all(self.scope.expanded(s).free_symbols <= set(self.values) for s in stresses)

    def measure(self, stress: Expr) -> Shown:
        number = self.at(stress)
        return self.scope.measured(Float(number), dim.STRESS) if number else S.Zero

    def named(self, label: Expr, stress: Expr) -> object:
        return equation(label, self.measure(stress)) if self.knows([stress]) else label

    def graph(self, items: list[Item], x: Expr, y: Expr, stresses: Iterable[Expr]) -> Graph:
        numbered = self.knows(stresses)
        name = f"{{}} ({self.unit})" if self.unit and numbered else "{}"
        ticks = None if numbered else ()
        return Graph(items, say(name, x), say(name, y), ticks, ticks, equal=True)
