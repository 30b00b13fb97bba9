"""How near a state of stress comes to a theory's limit."""

from __future__ import annotations

from collections.abc import Iterable

from sympy import Expr, S

from symmech.strength.failure.material import Material
from symmech.strength.failure.theories import THEORIES, Theory
from symmech.strength.forms import Forms
from symmech.strength.point.state import State

_ONE, _ZERO = S.One, S.Zero


def usage(theory: Theory, state: State, material: Material) -> list[Expr]:
    """Options whose greatest is 1 / n, the share of the strength that is used."""
    if theory.quadratic:
        return [_quadratic(theory, state, material) / material.tensile]
    rising = bool(presumed(theory, state.forms, material))
    options = []
    for weights in theory.weights(material):
        a, b, c = (weight / material.tensile for weight in weights)
        # The middle stress is the trace less the other two, so only the extremes are needed.
        options += state.extreme(a - b, c - b, b * state.invariants[0], rising)
    if theory.mohr and not material.even and _ZERO not in state.roots:
        options.append(_ZERO)  # pressure from all sides may never reach the limit
    return options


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


def _quadratic(theory: Theory, state: State, material: Material) -> Expr:
    """The equivalent stress, from a part of distortion and a part of volume: no cubic is solved."""
    distortion = theory.equivalents((1, 0, -1), material)[0].expr ** 2 / 3
    volume = theory.equivalents((1, 1, 1), material)[0].expr ** 2 / 9
    if volume == 0:
        return state.forms.root(distortion) * state.von_mises
    square = distortion * sum(weight * term**2 for weight, term in state.distortion)
    return state.forms.root(square + volume * state.invariants[0] ** 2, constant=material.nu)


def equivalent_stress(theory: Theory, states: Iterable[State], material: Material) -> Expr:
    """The uniaxial tension that is as severe as the worst of these states."""
    forms, options = _options(theory, states, material)
    return forms.greatest(material.tensile * option for option in options)


def safety_factor(theory: Theory, states: Iterable[State], material: Material) -> Expr:
    """What the worst of these states may be multiplied by before it fails."""
    forms, options = _options(theory, states, material)
    return reciprocal(forms, options, material)


def reciprocal(forms: Forms, options: list[Expr], material: Material) -> Expr:
    scale = material.tensile if material.even else _ONE
    worst = forms.greatest(scale * option for option in options)
    return S.Infinity if forms.sign(worst) == 0 else forms.written(scale / worst)


def _options(
    theory: Theory, states: Iterable[State], material: Material
) -> tuple[Forms, list[Expr]]:
    found = list(states)
    return found[0].forms, [option for s in found for option in usage(theory, s, material)]


def shear_strength(theory: Theory, forms: Forms, material: Material) -> Expr:
    """The factor of safety of a unit pure shear."""
    return safety_factor(theory, [State(forms, {"tau_xy": _ONE})], material)
