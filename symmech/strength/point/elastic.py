"""Strain and energy at a point, by Hooke's law: e1 = (s1 - nu (s2 + s3)) / E.

The laws are those of the theories of failure that limit these quantities.
"""

from __future__ import annotations

from collections.abc import Sequence

from sympy import Expr, Mul, S

from symmech.core.formula import Formula, Operand
from symmech.strength.failure.criterion import equivalent_stress
from symmech.strength.failure.material import Material
from symmech.strength.failure.theories import THEORIES
from symmech.strength.stress_state import StressState


def strain(stresses: Sequence[Operand], material: Material) -> Formula:
    """The strain along the first of three principal stresses."""
    return THEORIES["saint_venant"].limited(stresses, material)[0]


def volumetric_energy(trace: Formula, material: Material) -> Formula:
    return (1 - 2 * material.nu) / (6 * material.E) * trace**2


def principal_strain(state: StressState, material: Material, index: int) -> Expr:
    """The other two stresses count only by their sum, which the trace gives."""
    stress = state.principal[index]
    return state.tidier.written(strain((stress, state.invariants[0] - stress, 0), material).written)


def octahedral_shear(state: StressState, material: Material) -> Expr:
    return state.tidier.written(THEORIES["octahedral"].in_tension(material) * state.von_mises)


def energies(state: StressState, material: Material) -> dict[str, Expr]:
    """The energy per unit volume, and its parts of volume and of distortion, by their labels.

    Each is a constant times the square of a stress, which is kept as it was written.
    """
    haigh, tidier = THEORIES["haigh"], state.tidier
    parts = {
        "u": (haigh.in_tension(material), equivalent_stress(haigh, [state], material)),
        "u_v": (volumetric_energy(Formula(S.One), material).expr, state.invariants[0]),
        "u_d": (THEORIES["von_mises"].in_tension(material), state.von_mises),
    }
    found = {name: Mul(tidier.written(scale), stress**2) for name, (scale, stress) in parts.items()}
    return {name: tidier.written(u) if u.is_number else u for name, u in found.items()}
