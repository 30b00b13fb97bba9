"""Two masses in a chain: mass 1, spring 1, mass 2, spring 2, and a rigid wall."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.problem import Problem
from symmech.core.scope import Scope
from symmech.notation import dimensions as dim
from symmech.springs import dynamics
from symmech.springs.model import TwoMassModel
from symmech.springs.vibration import TwoMassAnalysis


@dataclass(frozen=True, kw_only=True)
class TwoMass(Problem):
    """At t = 0 the springs are relaxed, and the masses move toward the wall at v1 and v2.

    >>> from symmech import TwoMass
    >>> TwoMass(m1="m", m2="2 m", k1="k", k2="2 k").solve().mode_ratio(1)
    1/2
    """

    kind: ClassVar[str] = "two_mass"
    _analysis: ClassVar[type[Analysis]] = TwoMassAnalysis

    m1: Value = "m1"
    m2: Value = "m2"
    k1: Value = "k1"
    k2: Value = "k2"
    v1: Value = "v"
    v2: Value = 0

    def _read(self, scope: Scope) -> TwoMassModel:
        numbers = (1, 2)
        masses = [scope.positive(getattr(self, f"m{n}"), dynamics.MASS, f"m{n}") for n in numbers]
        rates = [scope.positive(getattr(self, f"k{n}"), dim.INTENSITY, f"k{n}") for n in numbers]
        speeds = [
            scope.read(getattr(self, f"v{n}"), dynamics.VELOCITY, f"v{n}", role="load")
            for n in numbers
        ]
        places = [
            dynamics.variable(scope, dim.LENGTH, f"x{n}", f"z{n}", signed=True) for n in numbers
        ]
        accelerations = [
            dynamics.variable(scope, dynamics.ACCELERATION, f"{x}''", signed=True) for x in places
        ]
        t = dynamics.variable(scope, dim.TIME, "t", "tau")
        omega = dynamics.variable(scope, dim.SPEED, "omega", "Omega")
        return TwoMassModel(masses, rates, speeds, places, accelerations, t, omega)
