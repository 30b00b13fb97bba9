"""A bar in tension and compression."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import ClassVar

from sympy import Expr

from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.quantity import Answer, Argument, quantity
from symmech.core.tables import Choice
from symmech.members.problem import tables
from symmech.members.theories.stretching import STRETCHING, N, u
from symmech.members.theory import Theory
from symmech.notation import dimensions as dim
from symmech.shafts.rod import Rod
from symmech.shafts.solution import RodAnalysis


class BarAnalysis(RodAnalysis):
    @quantity(dim.FORCE, dim.LENGTH)
    def reaction(self, at: Expr) -> Answer:
        """The force that the support at this position exerts, positive along +x."""
        return self.reaction_at(self.model.pair, at)

    @quantity(dim.FORCE, dim.LENGTH, Argument.INDEX)
    def axial_force(self, x: Expr, part: int = 0) -> Answer:
        """The internal force, positive in tension; or the share of one part in parallel."""
        return self.resultant(x, part)

    @quantity(dim.LENGTH, dim.LENGTH)
    def displacement(self, x: Expr) -> Answer:
        """The displacement, positive along +x."""
        return self.along(u, x)

    @quantity(dim.NUMBER, dim.LENGTH)
    def strain(self, x: Expr) -> Answer:
        """The extension per unit length."""
        return self.curve("u'").at(x)

    @quantity(dim.STRESS, dim.LENGTH, Argument.INDEX)
    def stress(self, x: Expr, part: int = 0) -> Answer:
        """The normal stress, positive in tension."""
        return self.stress_at(x, part, "stress")

    @quantity(dim.STRESS)
    def max_stress(self) -> Answer:
        """The signed stress of greatest magnitude."""
        peak = self.stress_peak
        return self.peak_answer(self.scope.tidy(peak.value), "sigma_max", [peak])

    @quantity(dim.LENGTH)
    def max_stress_at(self) -> Answer:
        """Where the stress is greatest."""
        return self.stress_place()

    @quantity(dim.FORCE)
    def max_axial_force(self) -> Answer:
        """The signed axial force of greatest magnitude."""
        return self.greatest(N)

    @quantity(dim.LENGTH)
    def max_axial_force_at(self) -> Answer:
        """Where the axial force is greatest; the leftmost of equal peaks."""
        return self.greatest_at(N)

    @quantity(dim.LENGTH)
    def max_displacement(self) -> Answer:
        """The signed displacement of greatest magnitude."""
        return self.greatest(u)

    @quantity(dim.LENGTH)
    def max_displacement_at(self) -> Answer:
        """Where the displacement is greatest."""
        return self.greatest_at(u)

    @quantity(dim.INTENSITY, dim.LENGTH)
    def spring_rate(self, at: Expr) -> Answer:
        """The force at a point that moves it by one unit."""
        return self.rate_at(at)

    def optional_queries(self) -> Iterable[str]:
        return ("max_stress",)


@dataclass(frozen=True, kw_only=True)
class Bar(Rod):
    """A straight bar from x = 0 to x = length, loaded along its axis.

    >>> from symmech import Bar, Fixed, Force
    >>> bar = Bar(length="l", supports=[Fixed(0)], loads=[Force("l", value="F")])
    >>> bar.solve().displacement("l")
    F*l/(A*E)
    """

    kind: ClassVar[str] = "bar"
    _analysis: ClassVar[type[Analysis]] = BarAnalysis
    parts: ClassVar[Mapping[str, Choice]] = tables(STRETCHING, "EA E A section parallel")
    _theory: ClassVar[Theory] = STRETCHING

    EA: Value = None
    E: Value = None
    A: Value = None
