"""The material's keys, and the rule that chooses a theory from them."""

from __future__ import annotations

from dataclasses import dataclass

from sympy import Expr, Rational, S

from symmech.core.parts import Value
from symmech.core.problem import Problem
from symmech.core.scope import Scope
from symmech.errors import InputError, NoClosedFormError, quoted
from symmech.notation import dimensions as dim

#: The true strain at fracture from which a material counts as ductile.
DUCTILE = Rational(1, 20)
KEYS = ("strength", "compressive_strength", "nu", "E", "fracture_strain", "conservative")


@dataclass(frozen=True)
class Material:
    tensile: Expr
    compressive: Expr
    nu: Expr
    E: Expr
    fracture_strain: Expr | None = None
    conservative: bool = False

    @property
    def even(self) -> bool:
        """Whether it is as strong in compression as in tension."""
        return bool(self.tensile == self.compressive)


@dataclass(frozen=True, kw_only=True)
class MaterialProblem(Problem):
    """A problem whose stress is judged against a strength."""

    strength: Value = None
    compressive_strength: Value = None
    nu: Value = None
    E: Value = None
    fracture_strain: Value = None
    conservative: bool = False


def read_material(problem: MaterialProblem, scope: Scope) -> Material:
    tensile = compressive = scope.positive(_or(problem.strength, "S_y"), dim.STRESS, "strength")
    if problem.compressive_strength is not None:
        key = "compressive_strength"
        compressive = scope.read(problem.compressive_strength, dim.STRESS, key)
        scope.require(S.Zero, compressive, lambda: f"{key}: give its magnitude, which is positive.")
    if not isinstance(problem.conservative, bool):
        raise InputError(f"conservative: give true or false, not {quoted(problem.conservative)}.")
    strain = None
    if problem.fracture_strain is not None:
        strain = scope.read(problem.fracture_strain, dim.NUMBER, "fracture_strain")
        negative = "fracture_strain: it cannot be negative. Correct it."
        scope.require(S.Zero, strain, lambda: negative, strict=False)
    modulus = scope.positive(_or(problem.E, "E"), dim.STRESS, "E", role="stiffness")
    nu = scope.read(_or(problem.nu, "nu"), dim.NUMBER, "nu")

    def refusal() -> str:
        return (
            f"nu: Poisson's ratio lies above -1 and at most at 1/2, and {scope.show(nu)} does "
            "not. Correct it."
        )

    scope.require(S.NegativeOne, nu, refusal)
    scope.require(nu, S.Half, refusal, strict=False, state=problem.nu is not None)
    return Material(tensile, compressive, nu, modulus, strain, problem.conservative)


def _or(raw: Value, default: str) -> Value:
    return default if raw is None else raw


def selection(material: Material, scope: Scope) -> tuple[str, str]:
    """The theory that the rule of Shigley's Figure 5-21 chooses, and why."""
    if material.fracture_strain is None:
        raise InputError(
            "name a theory, as in safety_factor(von_mises); or give the key fracture_strain, and "
            "one is chosen for the material."
        )
    sign = scope.known.sign(material.fracture_strain - DUCTILE)
    if sign is None:
        raise NoClosedFormError(
            "the choice of theory depends on whether fracture_strain reaches 0.05. Give it a value."
        )
    taste = (
        "the conservative theory" if material.conservative else "the theory that fits tests best"
    )
    if sign < 0:
        return (
            "coulomb_mohr" if material.conservative else "modified_mohr",
            f"The strain at fracture is below 0.05, so the material is brittle; we take {taste}.",
        )
    ductile = "The strain at fracture is at least 0.05, so the material is ductile"
    gap = scope.expanded(material.compressive - material.tensile)
    if gap != 0 and gap.xreplace(scope.values) == 0:
        raise NoClosedFormError("the two strengths have one value. Leave out compressive_strength.")
    if gap != 0:
        return "coulomb_mohr", f"{ductile}; its strengths differ, which calls for Coulomb-Mohr."
    theory = "tresca" if material.conservative else "von_mises"
    return theory, f"{ductile}; its strengths are equal, and we take {taste}."
