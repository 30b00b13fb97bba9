"""What a solved shaft and a solved bar have in common. Each names the quantities in its own way."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property, partial
from typing import Any

from sympy import Expr

from symmech.algebra.macaulay import Series
from symmech.algebra.tidy import rounded
from symmech.core.quantity import Answer
from symmech.core.steps import Step
from symmech.errors import InputError
from symmech.members.curve import Curve
from symmech.members.solution import MemberAnalysis
from symmech.members.steps import MemberSteps
from symmech.notation.operations import X
from symmech.numeric.piecewise import Peak, greatest_peak
from symmech.numeric.roots import Root
from symmech.shafts import steps, stress
from symmech.shafts.model import RodModel


class RodAnalysis(MemberAnalysis):
    model: RodModel

    def _share(self, part: int, stressed: bool) -> Curve:
        """The effort in one part in parallel, or its stress."""
        model = self.model
        head = model.stress_name if stressed else model.pair.effort.name
        name = f"{head}_{part}" if part else head
        if name not in self.curves:
            series = stress.scaled(model, self._effort, part or 1, stressed)
            self.curves[name] = Curve(series, self.scope, name, model.theory.noun)
        return self.curves[name]

    @cached_property
    def _effort(self) -> Series:
        return self.solved.solved(self.model.pair.effort.name)

    def _shares(self, stressed: bool) -> list[Step]:
        return steps.shares(self.model, self.scope, stressed)

    def resultant(self, x: Expr, part: int) -> Answer:
        effort = self.model.pair.effort
        if not part:
            return self.along(effort, x)
        answer = self._share(part, stressed=False).at(x)
        return replace(answer, title=effort.noun.capitalize(), steps=partial(self._shares, False))

    def stress_at(self, x: Expr, part: int, name: str) -> Answer:
        if not part and stress.part_count(self.model) > 1:
            raise InputError(f"the parts in parallel differ in stress. Name one, as {name}(x, 1).")
        return replace(self._share(part, stressed=True).at(x), steps=partial(self._shares, True))

    @cached_property
    def stress_peak(self) -> Peak:
        peaks, zero = self.rivals, self.scope.field.zero
        if not peaks:
            return Peak(Root(zero), zero)
        best = greatest_peak(
            [(p.root.at, p.root.at, p.value) for p in peaks], X, self.model.line.known
        )
        return next(peak for peak in peaks if not peak.value - best.value)

    @cached_property
    def rivals(self) -> list[Peak]:
        return stress.rivals(self.model, self._effort)

    def peak_answer(self, expr: Expr, name: str, peaks: list[Peak], digits: int = 20) -> Answer:
        exact = all(peak.root.exact for peak in peaks)
        return Answer(
            expr if exact else rounded(expr, digits),
            self.scope.symbols.unused(name),
            "Greatest stress",
            partial(self._shares, True),
            numeric=not exact,
        )

    def stress_place(self) -> Answer:
        peak = self.stress_peak
        name = f"x_{self.model.stress_name}"
        return self.peak_answer(self.scope.tidy(peak.root.at), name, [peak], digits=11)

    def method_steps(self) -> Iterable[Step]:
        model, scope = self.model, self.scope
        yield from steps.torques_from_power(model, scope)
        yield from MemberSteps(self.solved, scope, self.names, steps.stiffness(model, scope))

    def meanings(self) -> Mapping[Any, Any]:
        def share(part: int, stressed: bool, at: Expr) -> Expr:
            return self._share(part, stressed).at(at).expr

        model, found = self.model, dict(super().meanings())
        found[model.stress_name] = partial(share, 0, True)
        for part in range(1, stress.part_count(model) + 1):
            found[f"{model.pair.effort.name}_{part}"] = partial(share, part, False)
            found[f"{model.stress_name}_{part}"] = partial(share, part, True)
        return found

    def route_type(self) -> Any:
        from symmech.shafts.verify import RodRoute  # noqa: PLC0415  (NumPy)

        return RodRoute

    def figures(self) -> Iterable[Any]:
        from symmech.shafts.figures import figures  # noqa: PLC0415  (NumPy)

        return figures(self.model, self.scope, self.curve)
