"""How near a state of stress comes to a theory's limit: 1 / n = equivalent stress / strength."""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, S

from symmech.strength.failure.material import Material
from symmech.strength.failure.theories import THEORIES, Theory
from symmech.strength.forms import Forms
from symmech.strength.stress_state import StressState


def usage(theory: Theory, state: StressState, material: Material) -> list[Expr]:
    """Options whose greatest is 1 / n, the share of the strength that is used."""
    if theory.quadratic:
        return [_quadratic(theory, state, material) / material.tensile]
    rising = bool(presumed(theory, state.forms, material))
    options = []
    for weights in theory.weights(material):
        a, b, c = (weight / material.tensile for weight in weights)
        # The middle stress is the trace less the other two, so only the extremes are needed.
        options += state.extreme(a - b, c - b, b * state.invariants[0], rising)
    return [*options, S.Zero] if may_be_safe(theory, state, material) else options


def may_be_safe(theory: Theory, state: StressState, material: Material) -> bool:
    """Whether the state may lead away from the limit, as pressure from all sides does."""
    return theory.mohr and not material.even and S.Zero not in state.roots


def presumed(theory: Theory, forms: Forms, material: Material) -> tuple[tuple[Expr, str], ...]:
    """Modified Mohr is meant for a material that is stronger in compression.

    Where that is open it is presumed, which makes the formula far shorter.
    """
    gap = material.compressive - material.tensile
    if theory is not THEORIES["modified_mohr"] or forms.sign(gap) is not None:
        return ()
    if forms.sign(gap.xreplace(forms.scope.values)) == -1:
        return ()
    return ((gap, "the formula is for a compressive strength of at least the tensile strength"),)


def _quadratic(theory: Theory, state: StressState, material: Material) -> Expr:
    """The equivalent stress, from a part of distortion and a part of volume: no cubic is solved."""
    distortion = theory.equivalents((1, 0, -1), material)[0].expr ** 2 / 3
    volume = theory.equivalents((1, 1, 1), material)[0].expr ** 2 / 9
    if volume == 0:
        return state.forms.root(distortion) * state.von_mises
    square = distortion * sum(weight * term**2 for weight, term in state.distortion)
    return state.forms.root(square + volume * state.invariants[0] ** 2, constant=material.nu)


def equivalent_stress(theory: Theory, states: Sequence[StressState], material: Material) -> Expr:
    """The uniaxial tension that is as severe as the worst of these states."""
    options = [option for state in states for option in usage(theory, state, material)]
    return states[0].forms.greatest(material.tensile * option for option in options)


def safety_factor(theory: Theory, states: Sequence[StressState], material: Material) -> Expr:
    """What the worst of these states may be multiplied by before it fails."""
    options = [option for state in states for option in usage(theory, state, material)]
    return reciprocal(states[0].forms, options, material)


def reciprocal(forms: Forms, options: list[Expr], material: Material) -> Expr:
    """The factor of safety, from options whose greatest is 1 / n."""
    scale = material.tensile if material.even else S.One
    worst = forms.greatest(scale * option for option in options)
    return S.Infinity if forms.sign(worst) == 0 else forms.written(scale / worst)


def shear_strength(theory: Theory, forms: Forms, material: Material) -> Expr:
    """The factor of safety of a unit pure shear."""
    return safety_factor(theory, [StressState(forms, {"tau_xy": S.One})], material)
