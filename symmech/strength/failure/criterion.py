"""How near a state of stress comes to a theory's limit: 1 / n = equivalent stress / strength."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, S

from symmech.algebra.tidy import RadicalTidier
from symmech.core.scope import Scope
from symmech.strength.failure.material import Material
from symmech.strength.failure.theories import THEORIES, Theory
from symmech.strength.stress_state import StressState


def usage(theory: Theory, state: StressState, material: Material) -> list[Expr]:
    """Options whose greatest is 1 / n, the share of the strength that is used."""
    if theory.quadratic:
        return [_quadratic(theory, state, material) / material.tensile]
    rising = bool(presumed(theory, state.scope, material))
    options = []
    for weights in theory.weights(material):
        a, b, c = (weight / material.tensile for weight in weights)
        # The middle stress is the trace less the other two, so only the extremes are needed.
        options += state.extreme(a - b, c - b, b * state.invariants[0], rising)
    return [*options, S.Zero] if may_be_safe(theory, state, material) else options


def may_be_safe(theory: Theory, state: StressState, material: Material) -> bool:
    """Whether the state may lead away from the limit, as pressure from all sides does."""
    return theory.mohr and not material.even and S.Zero not in state.roots


def presumed(theory: Theory, scope: Scope, material: Material) -> tuple[tuple[Expr, str], ...]:
    """Modified Mohr is meant for a material that is stronger in compression.

    Where that is open it is presumed, which makes the formula far shorter.
    """
    gap = material.compressive - material.tensile
    if theory is not THEORIES["modified_mohr"] or scope.known.sign(gap) is not None:
        return ()
    if scope.known.sign(gap.xreplace(scope.values)) == -1:
        return ()
    return ((gap, "the formula is for a compressive strength of at least the tensile strength"),)


def _quadratic(theory: Theory, state: StressState, material: Material) -> Expr:
    """The equivalent stress, from a part of distortion and a part of volume: no cubic is solved."""
    distortion = theory.equivalents((1, 0, -1), material)[0].expr ** 2 / 3
    volume = theory.equivalents((1, 1, 1), material)[0].expr ** 2 / 9
    if volume == 0:
        return state.tidier.root(distortion) * state.von_mises
    square = distortion * sum(weight * term**2 for weight, term in state.distortion)
    return state.tidier.root(square + volume * state.invariants[0] ** 2, constant=material.nu)


def equivalent_stress(theory: Theory, states: Sequence[StressState], material: Material) -> Expr:
    """The uniaxial tension that is as severe as the worst of these states."""
    options = [option for state in states for option in usage(theory, state, material)]
    return states[0].tidier.greatest(material.tensile * option for option in options)


def safety_factor(theory: Theory, states: Sequence[StressState], material: Material) -> Expr:
    """What the worst of these states may be multiplied by before it fails."""
    options = [option for state in states for option in usage(theory, state, material)]
    return reciprocal(states[0].tidier, options, material)


def reciprocal(tidier: RadicalTidier, options: list[Expr], material: Material) -> Expr:
    """The factor of safety, from options whose greatest is 1 / n."""
    scale = material.tensile if material.even else S.One
    worst = tidier.greatest(scale * option for option in options)
    return S.Infinity if tidier.sign(worst) == 0 else tidier.written(scale / worst)


def shear_strength(theory: Theory, scope: Scope, tidier: RadicalTidier, material: Material) -> Expr:
    """The factor of safety of a unit pure shear."""
    return safety_factor(theory, [StressState(scope, tidier, {"tau_xy": S.One})], material)
