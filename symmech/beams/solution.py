"""The quantities of a solved beam."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from sympy import Expr, Integral, S

from symmech.beams import solver, steps
from symmech.beams.model import BeamModel
from symmech.core.curve import Curve
from symmech.core.member import working_style
from symmech.core.problem import Problem
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.solution import Solution
from symmech.core.steps import Step
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.notation.display import Style
from symmech.notation.operations import X

if TYPE_CHECKING:
    from symmech.verification.points import Point
    from symmech.verification.route import Route

_LABELS = {"V": "V", "M": "M", "theta": "theta", "slope": "y'", "y": "y"}


class BeamSolution(Solution):
    _result_reason = "Put the solved constants back in."
    _solver: Any = staticmethod(solver.solve)

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self._model: BeamModel = problem._model
        self._working: solver.Working = self._solver(self._model, self._scope)
        self._curves: dict[str, Curve] = {}

    def _curve(self, name: str) -> Curve:
        if name == "slope" and not self._model.shear_rigidity:
            name = "theta"
        if name not in self._curves:
            self._curves[name] = Curve(self._working.solved(name), self._scope, _LABELS[name])
        return self._curves[name]

    @cached_property
    def _names(self) -> dict[Hashable, Expr]:
        return steps.unknown_names(self._model, self._scope)

    @cached_property
    def _style(self) -> Style:
        constants = self._names["C1"], self._names["C2"]
        return working_style(self._scope, self._model.line, self._names.values(), constants)

    @cached_property
    def _supports(self) -> dict[tuple[Any, bool], list[Any]]:
        found: dict[tuple[Any, bool], list[Any]] = {}
        for restraint in self._model.restraints:
            found.setdefault((self._model.line[restraint.at], restraint.turns), []).append(
                restraint
            )
        return found

    def _reaction(self, at: Expr, turns: bool) -> Answer:
        line, scope = self._model.line, self._scope
        station = line.find(at)
        if (station, True) not in self._supports and (station, False) not in self._supports:
            places = ", ".join(
                dict.fromkeys(scope.show(r.at, dim.LENGTH) for r in self._model.restraints[:12])
            )
            error = InputError(
                f"there is no support at {scope.show(at, dim.LENGTH)}. The supports are at "
                f"{places}."
            )
            error.values_may_help = True
            raise error
        parts = self._supports.get((station, turns), [])
        total = sum((self._working.values[part] for part in parts), line.field.zero)
        name = (
            self._names[parts[0]]
            if len(parts) == 1
            else scope.symbols.unused("M_R" if turns else "R")
        )
        return Answer(scope.tidy(line.settled(total)), name, "Reactions")

    @quantity(dim.FORCE, dim.LENGTH)
    def reaction(self, at: Expr) -> Answer:
        """The force that the support at this position exerts, positive upward."""
        return self._reaction(at, turns=False)

    @quantity(dim.MOMENT, dim.LENGTH)
    def reaction_moment(self, at: Expr) -> Answer:
        """The couple that the support at this position exerts, positive anticlockwise."""
        return self._reaction(at, turns=True)

    @quantity(dim.FORCE, dim.LENGTH)
    def shear(self, x: Expr) -> Answer:
        """The shear force, V = M'."""
        return replace(self._curve("V").at(x), title="Shear force")

    @quantity(dim.MOMENT, dim.LENGTH)
    def moment(self, x: Expr) -> Answer:
        """The bending moment, positive sagging."""
        return replace(self._curve("M").at(x), title="Bending moment")

    @quantity(dim.ANGLE, dim.LENGTH)
    def slope(self, x: Expr) -> Answer:
        """dy/dx, positive anticlockwise."""
        return self._curve("slope").at(x)

    @quantity(dim.ANGLE, dim.LENGTH)
    def rotation(self, x: Expr) -> Answer:
        """The rotation of the cross-section: the slope, less the shear strain."""
        return self._curve("theta").at(x)

    @quantity(dim.LENGTH, dim.LENGTH)
    def deflection(self, x: Expr) -> Answer:
        """The deflection, positive upward."""
        return self._curve("y").at(x)

    @quantity(dim.LENGTH)
    def max_deflection(self) -> Answer:
        """The signed deflection of greatest magnitude."""
        return self._curve("y").greatest("deflection")

    @quantity(dim.LENGTH)
    def max_deflection_at(self) -> Answer:
        """Where the deflection is greatest; the leftmost of equal peaks."""
        return self._curve("y").greatest_at("deflection")

    @quantity(dim.ANGLE)
    def max_slope(self) -> Answer:
        """The signed slope of greatest magnitude."""
        return self._curve("slope").greatest("slope")

    @quantity(dim.LENGTH)
    def max_slope_at(self) -> Answer:
        """Where the slope is greatest."""
        return self._curve("slope").greatest_at("slope")

    @quantity(dim.MOMENT)
    def max_moment(self) -> Answer:
        """The signed bending moment of greatest magnitude."""
        return self._curve("M").greatest("bending moment")

    @quantity(dim.LENGTH)
    def max_moment_at(self) -> Answer:
        """Where the bending moment is greatest."""
        return self._curve("M").greatest_at("bending moment")

    @quantity(dim.FORCE)
    def max_shear(self) -> Answer:
        """The signed shear force of greatest magnitude."""
        return self._curve("V").greatest("shear force")

    @quantity(dim.LENGTH)
    def max_shear_at(self) -> Answer:
        """Where the shear force is greatest."""
        return self._curve("V").greatest_at("shear force")

    @cached_property
    def _stress(self) -> tuple[Answer, Answer]:
        from symmech.beams.stress import greatest_stress

        return greatest_stress(self._model, self._scope, self._curve("M"))

    @quantity(dim.STRESS)
    def max_bending_stress(self) -> Answer:
        """The magnitude of the greatest bending stress. It needs a section."""
        return self._stress[0]

    @quantity(dim.LENGTH)
    def max_bending_stress_at(self) -> Answer:
        """Where the bending stress is greatest."""
        return self._stress[1]

    @quantity(dim.LENGTH, Argument.INDEX)
    def contraflexure(self, n: int = 1) -> Answer:
        """The n-th point from the left at which the bending moment changes sign."""
        return self._curve("M").sign_change(n, "contraflexure")

    @quantity(dim.MOMENT)
    def strain_energy(self) -> Answer:
        """The energy stored in bending, in shear if GA is given, and in the springs."""
        from symmech.beams.energy import strain_energy

        return strain_energy(self._model, self._scope, self._working, self._names)

    @quantity(dim.INTENSITY, dim.LENGTH)
    def spring_rate(self, at: Expr) -> Answer:
        """The force at a point that deflects it by one unit."""
        from symmech.beams.rate import spring_rate

        return spring_rate(self._model, self._scope, at, self._solver)

    def _span(self) -> tuple[Expr, Expr, Expr]:
        return S.Zero, X, self._model.length

    def _default_queries(self) -> Iterable[str]:
        for station, turns in self._supports:
            yield f"reaction{'_moment' * turns}({self._scope.typed(station.expr, dim.LENGTH)})"
        yield from ("shear(x)", "moment(x)", "slope(x)", "deflection(x)")

    def _optional_queries(self) -> Iterable[str]:
        line, scope = self._model.line, self._scope
        symbols = {s for station in line.chain for s in station.expr.free_symbols} - set(
            scope.values
        )
        hard = any(isinstance(atom, Integral) for atom in scope.field.compound)
        if len(symbols) <= 3 and len(line.chain) <= 30 and not hard:
            yield from ("max_moment", "max_moment_at", "max_deflection", "max_deflection_at")
            yield "max_bending_stress"

    def _steps(self) -> Iterable[Step]:
        return steps.steps(self._model, self._scope, self._working, self._names)

    def _figures(self) -> Iterable[Any]:
        from symmech.beams.figures import figures

        return figures(self)

    def _meanings(self) -> Mapping[Any, Any]:
        return steps.meanings(self._model, self._working, self._names, self._curve)

    def _route(self, point: Point) -> Route:
        from symmech.beams.rate import under_unit_force
        from symmech.beams.verify import BeamRoute

        def route(solution: Any) -> BeamRoute:
            def probed(at: Expr) -> BeamRoute:
                model = under_unit_force(solution._model, solution._scope, at)
                return route(solution.problem._with(_model=model).solve())

            return BeamRoute(point, solution._answer, solution._model, probed)

        return route(self._at(point.values))
