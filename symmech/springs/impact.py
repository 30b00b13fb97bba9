"""A weight that falls on a spring, or is suddenly applied to it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from sympy import Expr, S

from symmech.core.analysis import Analysis
from symmech.core.parts import Value
from symmech.core.scope import Scope
from symmech.errors import InputError
from symmech.notation import dimensions as dim
from symmech.springs import dynamics
from symmech.springs.elements import Sprung, read_element, spring_of
from symmech.springs.impact_analysis import ImpactAnalysis
from symmech.springs.model import ImpactModel


@dataclass(frozen=True, kw_only=True)
class Impact(Sprung):
    """A rigid weight on a massless, undamped spring. With no height it is suddenly applied.

    >>> from symmech import Beam, Fixed, Impact
    >>> cantilever = Beam(length="l", supports=[Fixed(0)])
    >>> Impact(weight="W", structure=cantilever, at="l").solve().max_deflection
    2*W*l**3/(3*E*I)
    """

    kind: ClassVar[str] = "impact"
    _analysis: ClassVar[type[Analysis]] = ImpactAnalysis

    weight: Value = None
    mass: Value = None
    height: Value = None
    velocity: Value = None
    g: Value = None

    def _read(self, scope: Scope) -> ImpactModel:
        for first, second in (("weight", "mass"), ("height", "velocity")):
            if getattr(self, first) is not None and getattr(self, second) is not None:
                raise InputError(f'{first}: "{second}" is given as well. Give one of them.')

        def size(key: str, dimension: dim.Dimension) -> Expr | None:
            if getattr(self, key) is None:
                return None
            value = scope.read(getattr(self, key), dimension, key)
            refusal = f"{key}: it cannot be negative. Give its size, measured toward the spring."
            scope.require(S.Zero, value, refusal.__str__, strict=False)
            return value

        element = read_element(scope, spring_of(self), turning=False)
        height, velocity = size("height", dim.LENGTH), size("velocity", dynamics.VELOCITY)
        if self.mass is None:
            given = scope.positive("W" if self.weight is None else self.weight, dim.FORCE, "weight")
        else:
            given = scope.positive(self.mass, dynamics.MASS, "mass")
        g = dynamics.gravity(scope, self.g)
        if g == 0 and (self.mass is None or not velocity):
            raise InputError("g: with no gravity along the blow, give a mass and its velocity.")
        t = dynamics.variable(scope, dim.TIME, "t", "tau")
        return ImpactModel(element, given, self.mass is not None, height or S.Zero, velocity, g, t)
