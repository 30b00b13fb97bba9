"""The quantities of a solved beam."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, partial
from typing import Any

from sympy import Expr, Integral

from symmech.beams.stress import greatest_stress
from symmech.core.quantity import Answer, Argument, quantity
from symmech.members.curve import Curve
from symmech.members.solution import MemberAnalysis
from symmech.members.theories.bending import ACROSS, GA, TURNING, M, V, theta, y
from symmech.notation import dimensions as dim


class BeamAnalysis(MemberAnalysis):
    @property
    def _slope(self) -> Curve:
        return self.curve("y'" if GA in self.model.properties else theta)

    @quantity(dim.FORCE, dim.LENGTH)
    def reaction(self, at: Expr) -> Answer:
        """The force that the support at this position exerts, positive upward."""
        return self.reaction_at(ACROSS, at)

    @quantity(dim.MOMENT, dim.LENGTH)
    def reaction_moment(self, at: Expr) -> Answer:
        """The couple that the support at this position exerts, positive anticlockwise."""
        return self.reaction_at(TURNING, at)

    @quantity(dim.FORCE, dim.LENGTH)
    def shear(self, x: Expr) -> Answer:
        """The shear force, V = M'."""
        return self.along(V, x)

    @quantity(dim.MOMENT, dim.LENGTH)
    def moment(self, x: Expr) -> Answer:
        """The bending moment, positive sagging."""
        return self.along(M, x)

    @quantity(dim.ANGLE, dim.LENGTH)
    def slope(self, x: Expr) -> Answer:
        """dy/dx, positive anticlockwise."""
        return self._slope.at(x)

    @quantity(dim.ANGLE, dim.LENGTH)
    def rotation(self, x: Expr) -> Answer:
        """The rotation of the cross-section: the slope, less the shear strain."""
        return self.along(theta, x)

    @quantity(dim.LENGTH, dim.LENGTH)
    def deflection(self, x: Expr) -> Answer:
        """The deflection, positive upward."""
        return self.along(y, x)

    @quantity(dim.LENGTH)
    def max_deflection(self) -> Answer:
        """The signed deflection of greatest magnitude."""
        return self.greatest(y)

    @quantity(dim.LENGTH)
    def max_deflection_at(self) -> Answer:
        """Where the deflection is greatest; the leftmost of equal peaks."""
        return self.greatest_at(y)

    @quantity(dim.ANGLE)
    def max_slope(self) -> Answer:
        """The signed slope of greatest magnitude."""
        return self._slope.greatest("slope")

    @quantity(dim.LENGTH)
    def max_slope_at(self) -> Answer:
        """Where the slope is greatest."""
        return self._slope.greatest_at("slope")

    @quantity(dim.MOMENT)
    def max_moment(self) -> Answer:
        """The signed bending moment of greatest magnitude."""
        return self.greatest(M)

    @quantity(dim.LENGTH)
    def max_moment_at(self) -> Answer:
        """Where the bending moment is greatest."""
        return self.greatest_at(M)

    @quantity(dim.FORCE)
    def max_shear(self) -> Answer:
        """The signed shear force of greatest magnitude."""
        return self.greatest(V)

    @quantity(dim.LENGTH)
    def max_shear_at(self) -> Answer:
        """Where the shear force is greatest."""
        return self.greatest_at(V)

    @cached_property
    def _stress(self) -> tuple[Answer, Answer]:
        return greatest_stress(self.model, self.scope, self.curve(M))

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
        return self.curve(M).sign_change(n, "contraflexure")

    @quantity(dim.INTENSITY, dim.LENGTH)
    def spring_rate(self, at: Expr) -> Answer:
        """The force at a point that deflects it by one unit."""
        return self.rate_at(at)

    def default_queries(self) -> Iterable[str]:
        yield from self.reaction_queries()
        yield from ("shear(x)", "moment(x)", "slope(x)", "deflection(x)")

    def optional_queries(self) -> Iterable[str]:
        line, scope = self.model.line, self.scope
        symbols = {s for station in line.chain for s in station.expr.free_symbols} - set(
            scope.values
        )
        hard = any(isinstance(atom, Integral) for atom in scope.field.compound)
        if len(symbols) <= 3 and len(line.chain) <= 30 and not hard:
            yield from ("max_moment", "max_moment_at", "max_deflection", "max_deflection_at")
            yield "max_bending_stress"

    def figures(self) -> Iterable[Any]:
        from symmech.beams.figures import figures  # noqa: PLC0415  (NumPy)

        curves = {"shear": V, "moment": M, "deflection": y}
        drawn = {name: partial(self.curve, state) for name, state in curves.items()}
        return figures(self.model, self.scope, self.names, drawn | {"slope": lambda: self._slope})

    def route_type(self) -> Any:
        from symmech.beams.verify import BeamRoute  # noqa: PLC0415  (NumPy)

        return BeamRoute
