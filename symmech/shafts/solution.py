"""What a solved shaft and a solved bar have in common. Each names the quantities in its own way."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sympy import Expr, S

from symmech.algebra.extremes import Peak, greatest
from symmech.algebra.roots import Root
from symmech.algebra.tidy import rounded
from symmech.core.curve import Curve
from symmech.core.member import working_style
from symmech.core.problem import Problem
from symmech.core.quantity import Answer, quantity
from symmech.core.solution import Solution
from symmech.core.steps import Step
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import Style
from symmech.notation.operations import X
from symmech.shafts import solver, steps, stress
from symmech.shafts.model import RodModel

if TYPE_CHECKING:
    from symmech.verification.points import Point
    from symmech.verification.route import Route


class RodSolution(Solution):
    _result_reason = "Put the solved constants back in."

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._model: RodModel = problem._model
        self._terms = self._model.terms
        self._working = solver.solve(self._model, self._scope)
        self._curves: dict[tuple[str, int], Curve] = {}

    def _curve(self, name: str, part: int = 0) -> Curve:
        """The resultant, strain, movement or stress; of one part in parallel, if it is named."""
        if (name, part) not in self._curves:
            _, resultant, movement, stressed = self._terms.labels
            shown = {"resultant": resultant, "movement": movement, "stress": stressed}
            if name == "stress" or part:
                whole = self._working.solved("resultant")
                series = stress.scaled(self._model, whole, part or 1, name == "stress")
            else:
                series = self._working.solved(name)
            head = shown.get(name, f"{movement}'") + f"_{part}" * bool(part)
            self._curves[name, part] = Curve(series, self._scope, head, self._terms.noun)
        return self._curves[name, part]

    @cached_property
    def _names(self) -> dict[Hashable, Expr]:
        return steps.unknown_names(self._model, self._scope)

    @cached_property
    def _teller(self) -> steps.Teller:
        return steps.Teller(self._model, self._scope, self._working, self._names)

    @cached_property
    def _style(self) -> Style:
        constants = [self._names[solver.CONSTANT]]
        return working_style(self._scope, self._model.line, self._names.values(), constants)

    # ---- the answers that both kinds give

    def _reaction(self, at: Expr) -> Answer:
        model, scope = self._model, self._scope
        here = [s for s in model.supports if model.line[s.at] is model.line.find(at)]
        if not here:
            places = ", ".join(scope.show(s.at, dim.LENGTH) for s in model.supports[:12])
            error = InputError(
                f"there is no support at {scope.show(at, dim.LENGTH)}. "
                + (f"The supports are at {places}." if places else "Add one.")
            )
            error.values_may_help = True
            raise error
        total = sum((self._working.values[support] for support in here), scope.field.zero)
        name = self._names[here[0]] if len(here) == 1 else scope.symbols.unused("R")
        return Answer(scope.tidy(model.line.settled(total)), name, "Reactions")

    def _resultant(self, x: Expr, part: int) -> Answer:
        answer = self._curve("resultant", part).at(x)
        working = (lambda: self._teller.shares(False)) if part else None
        return replace(answer, title=self._terms.resultant.capitalize(), steps=working)

    def _stress(self, x: Expr, part: int, name: str) -> Answer:
        if not part and stress.part_count(self._model) > 1:
            raise InputError(f"the parts in parallel differ in stress. Name one, as {name}(x, 1).")
        return replace(self._curve("stress", part).at(x), steps=lambda: self._teller.shares(True))

    @cached_property
    def _stress_peak(self) -> Peak:
        peaks, zero = self._rivals, self._scope.field.zero
        if not peaks:
            return Peak(Root(zero), zero)
        best = greatest([(p.root.at, p.root.at, p.value) for p in peaks], X, self._model.line.known)
        return next(peak for peak in peaks if not peak.value - best.value)

    @cached_property
    def _rivals(self) -> list[Peak]:
        return stress.rivals(self._model, self._working.solved("resultant"))

    def _peak_answer(self, expr: Expr, name: str, peaks: list[Peak], digits: int = 20) -> Answer:
        exact = all(peak.root.exact for peak in peaks)
        return Answer(
            expr if exact else rounded(expr, digits),
            self._scope.symbols.unused(name),
            "Greatest stress",
            lambda: self._teller.shares(True),
            numeric=not exact,
        )

    def _stress_place(self) -> Answer:
        peak = self._stress_peak
        name = f"x_{self._terms.labels[3]}"
        return self._peak_answer(self._scope.tidy(peak.root.at), name, [peak], digits=11)

    def _spring_rate(self, at: Expr) -> Answer:
        from symmech.shafts.energy import spring_rate

        return spring_rate(self._model, self._scope, at)

    @quantity(dim.MOMENT)
    def strain_energy(self) -> Answer:
        """The energy stored in the member and in its springs."""
        from symmech.shafts.energy import strain_energy

        return strain_energy(self._model, self._scope, self._working, self._names)

    # ---- for the core

    def _span(self) -> tuple[Expr, Expr, Expr]:
        return S.Zero, X, self._model.length

    def _default_queries(self) -> Iterable[str]:
        line, terms = self._model.line, self._terms
        for station in dict.fromkeys(line[support.at] for support in self._model.supports):
            yield f"reaction({self._scope.typed(station.expr, dim.LENGTH)})"
        yield f"{terms.resultant.replace(' ', '_')}(x)"
        yield f"{terms.movement}(x)"

    def _steps(self) -> Iterable[Step]:
        return self._teller.steps()

    def _meanings(self) -> Mapping[Any, Any]:
        return steps.meanings(self._model, self._working, self._names, self._curve)

    def _route(self, point: Point) -> Route:
        from symmech.shafts.energy import under_unit_load
        from symmech.shafts.verify import RodRoute

        def route(solution: Any) -> RodRoute:
            def probed(at: Expr) -> RodRoute:
                model = under_unit_load(solution._model, solution._scope, at)
                return route(solution.problem._with(_model=model).solve())

            return RodRoute(point, solution._answer, solution._model, probed)

        return route(self._at(point.values))

    def _figures(self) -> Iterable[Any]:
        from symmech.shafts.figures import figures

        return figures(self)
