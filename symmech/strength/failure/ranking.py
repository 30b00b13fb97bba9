"""The ways to rank states of stress. Each has its own worst point on a section."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from sympy import Expr

from symmech.strength.failure.criterion import equivalent_stress
from symmech.strength.failure.material import Material
from symmech.strength.failure.theories import Theory
from symmech.strength.stress_state import StressState


@dataclass(frozen=True)
class Ranking:
    tag: str
    #: A stress that grows with severity, for the worst of some states.
    worst: Callable[[Sequence[StressState]], Expr]
    even: bool = False  # tension and compression count alike
    theory: Theory | None = None

    @classmethod
    def of(cls, theory: Theory, material: Material) -> Ranking:
        worst = partial(equivalent_stress, theory, material=material)
        return cls(theory.tag, worst, material.even or not theory.uneven, theory)


def _tension(states: Sequence[StressState]) -> Expr:
    return states[0].tidier.greatest(state.principal[0] for state in states)


def _compression(states: Sequence[StressState]) -> Expr:
    return states[0].tidier.greatest(-state.principal[2] for state in states)


def _shear(states: Sequence[StressState]) -> Expr:
    tidier = states[0].tidier
    return tidier.greatest(tidier.absolute(state.components["tau_xy"]) for state in states)


TENSION, COMPRESSION, SHEAR = (
    Ranking("t", _tension),
    Ranking("c", _compression),
    Ranking("s", _shear),
)
